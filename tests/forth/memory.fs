\ The Memory-Allocation word set. tests/test_heap.py checks the heap against a model.
require support/checks.fs

: take ( u -- addr )  allocate throw ;
: release ( addr -- )  free throw ;
0 value a  0 value b  0 value c  0 value fence

testing blocks are aligned and apart
T{ 0 take to a  1 take to b  a b <>  a b or 15 and -> true 0 }T
a release  b release

testing freed blocks are used again, and merged
100 take to a  100 take to b  100 take to c  8 take to fence
T{ b release  100 take -> b }T
T{ a release  c release  b release  320 take -> a }T
T{ a release  100 take  100 take  100 take -> a b c }T

testing resize keeps the contents
T{ 77 a !  b release  a 200 resize  a @ -> a 0 77 }T
T{ a 8 resize  150 take dup release  a c within -> a 0 true }T
T{ a 5000 resize swap dup a <> swap to a  a @ -> 0 true 77 }T
T{ a 1000000 resize -> a 0 }T
T{ a -1 resize  a max-n resize  a @ -> a -61 a -61 77 }T
T{ 0 10 resize swap free -> 0 0 }T

testing a bad address gives an ior, and harms nothing
T{ here free  -1 free  1 free  min-n free -> -60 -60 -60 -60 }T
T{ a 1+ free  a 16 + free  a 2000000 + free -> -60 -60 -60 }T
T{ a 16 - a 48 + 16 move  a 64 + free  a 64 + 8 resize nip -> -60 -61 }T
T{ c free  c free  c 8 resize -> 0 -60 c -61 }T
T{ a free  a free  0 free -> 0 -60 0 }T

testing a request beyond the heap
T{ -1 allocate  max-n allocate  1 40 lshift allocate -> 0 -59 0 -59 0 -59 }T

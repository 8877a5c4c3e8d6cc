\ Gforth's everyday words.
require support/checks.fs

testing stacks and arithmetic
T{ 1 2 3 4 2nip  5 6 2tuck -> 5 6 3 4 5 6 }T
T{ [: 1 >r 2 3 2>r 2rdrop r> ;] execute -> 1 }T
T{ 1 2 clearstack depth -> 0 }T
T{ 1 2 3 under+ -> 4 2 }T
T{ min-n sgn 0 sgn 9 sgn -> -1 0 1 }T
T{ -9 1 arshift  9 1 arshift  -9 64 arshift -> -5 4 -1 }T
T{ -1 1 umin  -1 1 umax -> 1 -1 }T
T{ 1 1 <=  1 2 >=  -1 1 u<=  -1 1 u>=  0 0<=  -1 0>= -> true false false true true false }T
T{ 0 1 -1 0 d>  1. 1. d<=  -1. 1. d>=  1. 2. d<> -> true true false true }T
T{ -1 0 d0>  0. d0<=  -1. d0>=  0 1 d0<> -> true true false true }T
T{ -1. 1. du>  -1. 1. du<=  1. 1. du>= -> true false true }T

testing narrow cells
T{ -2 pad !  pad w@ pad sw@ pad l@ pad sl@ -> $fffe -2 $fffffffe -2 }T
T{ 0 pad !  $17fff pad w!  pad @ pad sw@ -> $7fff $7fff }T
T{ here 1 2 2, 2@ -> 1 2 }T

testing structures
struct  char% field >tag  cell% field >next  char% 3 * field >code  end-struct node%
T{ 0 >tag 0 >next 0 >code  node% %size  node% %alignment -> 0 8 16 24 8 }T
T{ 1 c, node% %allot  dup 7 and  here rot - -> 0 24 }T
T{ node% %alloc free -> 0 }T

testing strings
T{ 'a' toupper 'z' toupper '{' toupper -> 'A' 'Z' '{' }T
T{ s" abc" s" ab" string-prefix?  s" ab" s" abc" string-prefix?  s" a" s" b" str< -> true false true }T
T{ s" a,b" ',' scan is" ,b"  s" ab" ',' scan nip  s" ,,b" ',' skip is" b" -> true 0 true }T
T{ s" ab" pad place  s" cd" pad +place  pad count is" abcd" -> true }T
T{ s" pad 252 pad +place" throws  s" pad -1 pad +place" throws  pad c@ -> -18 -18 4 }T
T{ s" ab" s" c" s+ 2dup is" abc" nip swap free -> true 0 }T
T{ s" ab" save-mem 2dup is" ab" nip swap free -> true 0 }T
T{ here ," abc" count is" abc"  here 7 and -> true 0 }T
T{ newline swap c@ -> 1 #lf }T

testing numbers as text
T{ s" ff" ' evaluate 16 base-execute  base @ -> 255 10 }T
T{ [: ['] abort 2 base-execute ;] catch  base @ -> -1 10 }T
T{ s" -12" s>number?  s" 1x" s>number? nip nip  s" -1" s>unumber? nip nip -> -12. true false false }T
T{ <# 12. #s  <<# 345. #s #> is" 345" #>>  -rot 'x' hold #> is" x12" -> true true }T

testing loops
T{ [: 2 0 +do i loop  0 2 +do i loop  -1 0 +do i loop ;] execute -> 0 1 }T
T{ [: 0 -1 u+do i loop  -1 -3 u+do i loop ;] execute -> -3 -2 }T
T{ [: 0 4 -do i 2 -loop  4 0 -do i 1 -loop  -1 1 u-do i 1 -loop ;] execute -> 4 2 }T
T{ [: 2 for i next ;] execute -> 2 1 0 }T
T{ [: 6 5 do 4 3 do 2 1 do i' k loop loop loop ;] execute -> 2 5 }T
T{ [: 9 0 do i 2 = ?leave i loop ;] execute -> 0 1 }T
T{ [: 1 {: a :} 0 ?exit a 1 ?exit 2 ;] execute -> 1 }T
T{ [: 0 ?dup-if 1 endif  2 ?dup-if 3 endif ;] execute -> 2 3 }T

testing defining and compiling
T{ ' + alias plus  1 2 plus  ' plus -> 3 ' + }T
T{ : down recursive dup if dup 1- down then ;  2 down -> 2 1 0 }T
T{ s" made" nextname 5 constant  made  latest name>string is" made"  latestxt -> 5 true ' made }T
T{ marker undo  :noname ; drop  undo  latestxt >name -> latest }T
T{ [: ;] >name  ' made >body body> -> 0 ' made }T
T{ defer hook  ' 1+ is hook  :noname defers hook 2* ; is hook  3 hook -> 8 }T
T{ [: [ 2 3 + ]l ;] execute -> 5 }T
: unless-zero ( -- )  ]] ?dup if 10 * ( a comment )
  2. else [[ ; immediate
T{ 3 [: unless-zero 7 then ;] execute -> 30 2. }T
T{ s" : bad ]] dup" throws  s" : bad ]] nonesuch [[ ;" throws -> -22 -13 }T
T{ : inside ; compile-only  s" inside" throws -> -14 }T
T{ 6 s" six extra" ' constant execute-parsing  six -> 6 }T
T{ sourceline#
   sourceline# swap - -> 1 }T

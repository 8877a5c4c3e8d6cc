\ Gforth's words for memory. [gforth]

public

\ Subtract the size of a character, which is one.
: char- ( c-addr1 -- c-addr2 )  1- ;
\ Fetch 16 bits, unsigned.
synonym w@ uw@
\ Fetch 32 bits, unsigned.
synonym l@ ul@
\ Fetch 16 bits, signed.
: sw@ ( c-addr -- n )  uw@  $8000 xor $8000 - ;
\ Fetch 32 bits, signed.
: sl@ ( c-addr -- n )  ul@  $80000000 xor $80000000 - ;
\ Append a pair to data space, as `2@` reads it.
: 2, ( x1 x2 -- )  , , ;
\ Copy u bytes to a new block of the heap.
: save-mem ( addr1 u -- addr2 u )  dup allocate throw  swap 2dup 2>r move 2r> ;

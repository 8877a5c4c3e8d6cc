\ Gforth's words for structures. [gforth]
\
\ A type is a pair: its alignment and its size.

public

\ The type of a cell.
cell cell 2constant cell%
\ The type of a character.
1 1 2constant char%
\ The type of a double.
cell 2 cells 2constant double%
\ The type of a float.
synonym float% cell%
\ Round addr1 up to a multiple of n, which is a power of two.
: naligned ( addr1 n -- addr2 )  tuck 1- +  swap negate and ;
\ Start a structure, as a type that has no fields yet.
: struct ( -- align size )  1 0 ;
\ Add a field of the second type to the first, and define a word that adds its offset.
: field ( align1 size1 align2 size2 "name" -- align3 size3 )
  >r  tuck naligned  r> +field  -rot max swap ;
\ Define a word that pushes the finished type.
: end-struct ( align size "name" -- )  over naligned 2constant ;
\ The size of a type.
: %size ( align size -- size )  nip ;
\ The alignment of a type.
: %alignment ( align size -- align )  drop ;
\ Reserve data space for one item of a type.
: %allot ( align size -- addr )  here rot naligned here - allot  reserve ;
\ Take a block of the heap for one item of a type.
: %allocate ( align size -- addr ior )  nip allocate ;
\ `%allocate`, which throws if there is no room.
: %alloc ( align size -- addr )  %allocate throw ;

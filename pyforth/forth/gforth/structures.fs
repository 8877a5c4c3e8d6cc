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
\ The type of a 64-bit float.
synonym dfloat% cell%
\ The type of a 32-bit float.
4 4 2constant sfloat%
\ Round addr1 up to a multiple of n, which is a power of two.
: naligned ( addr1 n -- addr2 )  tuck 1- +  swap negate and ;
\ An older name of `naligned`.
synonym nalign naligned
\ Start a structure, as a type that has no fields yet.
: struct ( -- align size )  1 0 ;
\ Add a field of the second type to the first, and define a word that adds its offset.
: field ( align1 size1 align2 size2 "name" -- align3 size3 )
  >r  tuck naligned  r> +field  -rot max swap ;
\ `field`, which makes the word with `create` and stores the offset in it, for `does>` to use.
: create-field ( align1 size1 align2 size2 "name" -- align3 size3 )
  create  >r  tuck naligned  dup ,  r> +  -rot max swap ;
\ Define a word that pushes the finished type.
: end-struct ( align size "name" -- )  over naligned 2constant ;
\ The size of a type.
: %size ( align size -- size )  nip ;
\ The alignment of a type.
: %alignment ( align size -- align )  drop ;
\ Align `here` for a type.
: %align ( align size -- )  drop  here swap naligned here -  dup reserve swap blank ;
\ Reserve data space for one item of a type.
: %allot ( align size -- addr )  tuck %align reserve ;
\ Take a block of the heap for one item of a type.
: %allocate ( align size -- addr ior )  nip allocate ;
\ `%allocate`, which throws if there is no room.
: %alloc ( align size -- addr )  %allocate throw ;

\ === More fields for `begin-structure` ===

\ Start a structure whose first n bytes are those of another.
: extend-structure ( n "name" -- addr n )  begin-structure rot + ;
\ Define an aligned field of 16 bits.
: wfield: ( n1 "name" -- n2 )  2 naligned 2 +field ;
\ Define an aligned field of 32 bits.
: lfield: ( n1 "name" -- n2 )  4 naligned 4 +field ;
\ Define an aligned field of 64 bits.
synonym xfield: field:

private
\ Such a field's body holds its offset, and `to` gives that body to the word that stores.
: field! ( x addr body -- )  @ + ! ;
: field+! ( n addr body -- )  @ + +! ;
: cfield! ( char addr body -- )  @ + c! ;
: cfield+! ( n addr body -- )  @ + c+! ;
: 2field! ( x1 x2 addr body -- )  @ + 2! ;
: 2field+! ( d addr body -- )  @ + d+! ;
: ffield! ( addr body -- ) ( F: r -- )  @ + f! ;
: ffield+! ( addr body -- ) ( F: r -- )  @ + f+! ;
create field-stores   ' field! ,   ' field+! ,
create cfield-stores  ' cfield! ,  ' cfield+! ,
create 2field-stores  ' 2field! ,  ' 2field+! ,
create ffield-stores  ' ffield! ,  ' ffield+! ,
: value-field ( n1 u stores "name" -- n2 )  create assignable  over , + ;
public

\ Define a field of one cell that fetches itself, and that `to` can set: `5 addr to name`.
: value: ( n1 "name" -- n2 )  aligned cell field-stores value-field  does> @ + @ ;
\ `value:` for a byte.
: cvalue: ( n1 "name" -- n2 )  1 cfield-stores value-field  does> @ + c@ ;
\ `value:` for a pair.
: 2value: ( n1 "name" -- n2 )  aligned 2 cells 2field-stores value-field  does> @ + 2@ ;
\ `value:` for a float.
: fvalue: ( n1 "name" -- n2 )  faligned float ffield-stores value-field  does> @ + f@ ;
\ Define a field that holds an xt and runs it, and that `is` can set.
: defer: ( n1 "name" -- n2 )  aligned cell field-stores value-field  does> @ + perform ;

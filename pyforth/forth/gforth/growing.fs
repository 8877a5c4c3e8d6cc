\ Gforth's strings that grow, and the arrays and stacks that are made of them. [gforth]
\
\   $addr -> 0, or a block of the heap:  | length | bytes ... | room |
\
\ The size of the block follows from the length, in steps of up to a quarter, so adding seldom moves it.

private
: string-size ( u1 -- u2 )
  dup -1 2 rshift u> allocate-failed ?fault
  cell+  dup 256 u< if  32  else  1 over log2 2 - lshift  then  naligned ;
\ Is the block at $addr the right one for u bytes? Every step is a multiple of 32, which makes a quick test.
: fits? ( u $addr -- flag )
  @ dup 0= if  nip exit  then  @
  2dup 7 + swap 7 + xor 32 u<  2 pick 0>= and if  2drop true  else  string-size swap string-size =  then ;
public

\ The length of the string at $addr.
: $@len ( $addr -- u )  @ dup if  @  then ;
\ The string at $addr, or 0 0 if there is none.
: $@ ( $addr -- c-addr u )  @ dup if  text@  else  0  then ;
\ Give the string at $addr the length u. New bytes are undefined.
: $!len {: u $addr -- :}
  u $addr fits? 0= if  $addr @ u string-size resize throw $addr !  then  u $addr @ ! ;
\ Make the string at $addr u bytes longer, and give the address of those.
: $+!len ( u $addr -- c-addr )  dup $@len {: $addr old :}  old + $addr $!len  $addr @ cell+ old + ;
\ Free the string at $addr, and store 0 there.
: $free ( $addr -- )  0 swap !@ free throw ;
\ An older name of `$free`.
synonym $off $free
\ Store an empty string at $addr, without freeing what is there.
: $init ( $addr -- )  dup off  0 swap $!len ;
\ Define a word that pushes the address of a string, which at first is empty.
: $variable ( "name" -- )  variable ;

private
\ A string that is about to change may move, so text that is a part of it is copied first.
: inside? ( c-addr $addr -- flag )  $@ >r - r> u< ;
: with-copy {: c-addr u $addr xt -- :}  c-addr u save-mem  2dup $addr xt execute  drop free throw ;
: store-text {: c-addr u $addr -- :}  u $addr $!len  c-addr $addr $@ move ;
: add-text ( c-addr u $addr -- )  over swap $+!len swap move ;
: lengthen {: u $addr -- :}  u $addr $@len - 0 max  dup $addr $+!len swap blank ;
public

\ Store a copy of a string at $addr.
: $! ( c-addr u $addr -- )  third over inside? if  ['] store-text with-copy  else  store-text  then ;
\ Add a string to the end of that at $addr.
: $+! ( c-addr u $addr -- )  third over inside? if  ['] add-text with-copy  else  add-text  then ;
\ Add a character to the end of the string at $addr.
: c$+! ( char $addr -- )  1 swap $+!len c! ;
\ Put a string into that at $addr, at offset u2.
: $ins {: c-addr u1 $addr u2 -- :}
  c-addr u1 save-mem {: d: text :}
  u2 $addr lengthen  u1 $addr $+!len drop  text $addr $@ u2 /string insert  text drop free throw ;
\ Take u2 bytes out of the string at $addr, from offset u1.
: $del {: $addr u1 u2 -- :}
  $addr $@ u1 safe/string  dup u2 umin to u2  u2 delete  $addr $@len u2 - $addr $!len ;
\ Write a string over that at $addr, from offset u2.
: $over {: c-addr u1 $addr u2 -- :}
  c-addr u1 save-mem drop {: text :}
  u1 u2 + $addr lengthen  text $addr $@ drop u2 + u1 move  text free throw ;
\ Print the string at $addr.
: $. ( $addr -- )  $@ type ;
\ Run xt ( c-addr u -- ) on each part of the string at $addr, as char divides it.
: $iter {: $addr char xt -- :}
  $addr $@  begin  dup while  char $split 2>r  xt execute  2r>  repeat  2drop ;

\ Add the rest of an open file to the string at $addr.
: $+slurp ( fileid $addr -- )  >r slurp-fid  2dup r> $+!  drop free throw ;
\ Add all of the named file to the string at $addr.
: $+slurp-file ( c-addr u $addr -- )  >r slurp-file  2dup r> $+!  drop free throw ;
\ Make the rest of an open file the string at $addr.
: $slurp ( fileid $addr -- )  >r slurp-fid  2dup r> $!  drop free throw ;
\ Make all of the named file the string at $addr.
: $slurp-file ( c-addr u $addr -- )  >r slurp-file  2dup r> $!  drop free throw ;

\ === Arrays of strings ===
\
\ An array is a string of cells, each of which is the $addr of an element.

\ The number of elements of an array.
: $[]# ( $[]addr -- u )  $@len cell/ ;
\ The address of element u of an array, which grows to hold it.
: $[] {: u array -- $addr :}
  u -1 6 rshift u> " no array has such an element" invalid-number ?fail
  u array $[]# >= if  u 1+ array $[]# - cells  dup array $+!len swap erase  then  array $@ drop u th ;
\ The string that is element u of an array, or 0 0 if there is none.
: $[]@ ( u $[]addr -- c-addr u2 )  2dup $[]# u< if  $[] $@  else  2drop 0 0  then ;
\ Store a copy of a string as element u2 of an array.
: $[]! ( c-addr u1 u2 $[]addr -- )  $[] $! ;
\ Add a string to the end of element u2 of an array.
: $[]+! ( c-addr u1 u2 $[]addr -- )  $[] $+! ;
\ Add a copy of a string to an array, as its last element.
: $+[]! ( c-addr u $[]addr -- )  dup $[]# swap $[]! ;
\ Run xt ( c-addr u -- ) on each element of an array.
: $[]map {: array xt -- :}  array $[]# 0 ?do  i array $[]@ xt execute  loop ;
\ Print each element of an array, on a line of its own.
: $[]. ( $[]addr -- )  [: type cr ;] $[]map ;
\ Free an array and its elements.
: $[]free ( $[]addr -- )  dup $@ bounds ?do  i $free  cell +loop  $free ;
\ Define a word that pushes the address of an array of strings, which at first is empty.
: $[]variable ( "name" -- )  variable ;

private
: -return ( c-addr u1 -- c-addr u2 )  2dup s\" \r" string-suffix? + ;
: store-lines {: c-addr u array -- :}
  array $[]free  c-addr u  begin  dup while  #lf $split 2swap -return array $+[]!  repeat  2drop
  c-addr free throw ;
public
\ Make the rest of an open file's lines the elements of an array.
: $[]slurp ( fileid $[]addr -- )  >r slurp-fid r> store-lines ;
\ Make the lines of the named file the elements of an array.
: $[]slurp-file ( c-addr u $[]addr -- )  >r slurp-file r> store-lines ;

\ === Stacks ===
\
\ A stack is a string of cells too, with its top last. Any variable that starts at zero can hold one.

private
: ?filled ( stack -- stack )  dup $[]# 0= " that stack is empty" stack-underflow ?fail ;
public

\ Make an empty stack in data space. It grows, whatever n is.
: stack ( n -- stack )  drop  align here 0 , ;
\ Define a word that pushes an empty stack. It grows, whatever n is.
: stack: ( n "name" -- )  drop variable ;
\ The number of items on a stack.
synonym stack# $[]#
\ Push x onto a stack.
: >stack ( x stack -- )  cell swap $+!len ! ;
\ Pop the top of a stack.
: stack> ( stack -- x )  ?filled  dup $@ + cell- @  swap dup $@len cell- swap $!len ;
\ Put x at the bottom of a stack.
: >back ( x stack -- )  0 over >stack  $@ over dup cell+ rot cell- move  ! ;
\ Take the item at the bottom of a stack.
: back> ( stack -- x )  ?filled  dup $@ drop @  swap 0 cell $del ;
\ Copy the items of a stack, its top last.
: get-stack ( stack -- x1 ... xn n )  dup >r $@ bounds ?do  i @  cell +loop  r> $[]# ;
\ Make n items the contents of a stack, xn its top.
: set-stack ( x1 ... xn n stack -- )
  over depth 3 - u> stack-underflow ?fault  swap cells over $!len
  $@ {: items size :}  size 0 ?do  items size + i - cell- !  cell +loop ;

\ The words beyond the standard that everyday Gforth programs use. [gforth]

public

\ === Stacks ===

\ Remove the second pair.
: 2nip ( x1 x2 x3 x4 -- x3 x4 )  2swap 2drop ;
\ Copy the top pair below the second.
: 2tuck ( x1 x2 x3 x4 -- x3 x4 x1 x2 x3 x4 )  2swap 2over ;
\ Remove the return stack's top pair.
: 2rdrop ( -- ) ( R: x1 x2 -- )  postpone rdrop  postpone rdrop ; immediate compile-only
\ Empty the data stack.
: clearstack ( i*x -- )  sp0 @ sp! ;
\ Empty the data stack and the float stack.
: clearstacks ( i*x -- )  clearstack  fp0 @ fp! ;

\ === Arithmetic and comparison ===

\ Add n2 to the third item.
: under+ ( n1 x n2 -- n3 x )  rot + swap ;
\ -1, 0 or 1, as n1 is negative, zero or positive.
: sgn ( n1 -- n2 )  dup 0< swap 0> - ;
\ Shift right by u bits, keeping the sign.
: arshift ( n1 u -- n2 )  over 0< >r  swap r@ xor swap rshift  r> xor ;
\ The lesser of two unsigned numbers.
: umin ( u1 u2 -- u3 )  2dup u> if  swap  then  drop ;
\ The greater of two unsigned numbers.
: umax ( u1 u2 -- u3 )  2dup u< if  swap  then  drop ;
\ Is n1 at most n2?
: <= ( n1 n2 -- flag )  > 0= ;
\ Is n1 at least n2?
: >= ( n1 n2 -- flag )  < 0= ;
\ Is u1 at most u2, unsigned?
: u<= ( u1 u2 -- flag )  u> 0= ;
\ Is u1 at least u2, unsigned?
: u>= ( u1 u2 -- flag )  u< 0= ;
\ Is n zero or negative?
: 0<= ( n -- flag )  0> 0= ;
\ Is n zero or positive?
: 0>= ( n -- flag )  0< 0= ;
\ Do two doubles differ?
: d<> ( d1 d2 -- flag )  d= 0= ;
\ Is d1 greater than d2?
: d> ( d1 d2 -- flag )  2swap d< ;
\ Is d1 at most d2?
: d<= ( d1 d2 -- flag )  d> 0= ;
\ Is d1 at least d2?
: d>= ( d1 d2 -- flag )  d< 0= ;
\ Is the double other than zero?
: d0<> ( d -- flag )  or 0<> ;
\ Is the double greater than zero?
: d0> ( d -- flag )  0. d> ;
\ Is the double zero or negative?
: d0<= ( d -- flag )  d0> 0= ;
\ Is the double zero or positive?
: d0>= ( d -- flag )  d0< 0= ;
\ Is ud1 greater than ud2, unsigned?
: du> ( ud1 ud2 -- flag )  2swap du< ;
\ Is ud1 at most ud2, unsigned?
: du<= ( ud1 ud2 -- flag )  du> 0= ;
\ Is ud1 at least ud2, unsigned?
: du>= ( ud1 ud2 -- flag )  du< 0= ;

\ === Memory ===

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

\ === Structures ===
\
\ A type is a pair: its alignment and its size.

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

\ === Characters and strings ===

\ The character code of a backspace.
8 constant #bs
\ The character code of a tab.
9 constant #tab
\ The character code of a line feed.
10 constant #lf
\ The character code of a carriage return.
13 constant #cr
\ The character code of escape.
27 constant #esc
\ The string that ends a line.
: newline ( -- c-addr u )  s\" \n" ;
\ The capital of an ASCII letter; any other character stays as it is.
: toupper ( char1 -- char2 )  dup 'a' 'z' 1+ within $20 and - ;
\ Are two strings equal?
: str= ( c-addr1 u1 c-addr2 u2 -- flag )  compare 0= ;
\ Does the first string come before the second?
: str< ( c-addr1 u1 c-addr2 u2 -- flag )  compare 0< ;
\ Does the first string start with the second?
: string-prefix? ( c-addr1 u1 c-addr2 u2 -- flag )  2>r r@ umin 2r> str= ;
\ Drop what comes before the first char of a string; all of it if there is none.
: scan ( c-addr1 u1 char -- c-addr2 u2 )
  >r  begin  dup while  over c@ r@ <> while  1 /string  repeat  then  rdrop ;
\ Drop the chars at the start of a string.
: skip ( c-addr1 u1 char -- c-addr2 u2 )
  >r  begin  dup while  over c@ r@ = while  1 /string  repeat  then  rdrop ;
\ Add a string to the end of the counted string at c-addr2.
: +place ( c-addr1 u c-addr2 -- )  2dup c@ swap countable + countable  over 2>r  count + swap move  2r> c! ;
\ Join two strings in a new block of the heap.
: s+ {: c-addr1 u1 c-addr2 u2 -- c-addr3 u3 :}
  u1 u2 + allocate throw  c-addr1 over u1 move  c-addr2 over u1 + u2 move  u1 u2 + ;
\ Append a string to data space as a counted string.
: string, ( c-addr u -- )  dup countable 1+ reserve place ;
\ Append the input up to `"` to data space as a counted string, and align.
: ," ( "text<quote>" -- )  parse-string string,  align ;
\ Print the input up to `"`, with the escapes of `s\"`.
: .\" ( "text<quote>" -- )  parse-escaped type ;
compiles:  parse-escaped sliteral,  postpone type ;

\ === Numbers as text ===

\ Run xt with numbers read and printed in base u; restore the base even if xt throws.
: base-execute ( i*x xt u -- j*x )  base @ >r  base !  catch  r> base !  throw ;
\ Print a number in decimal, whatever the base.
: dec. ( n -- )  ['] . 10 base-execute ;
\ Print an unsigned number in hexadecimal after a `$`, whatever the base.
: hex. ( u -- )  '$' emit  ['] u. 16 base-execute ;
\ Convert a string as the text interpreter does an integer. False if it is none.
: s>number? ( c-addr u -- d flag )  (number) swap dpl ! ;
\ `s>number?`, which takes no sign.
: s>unumber? ( c-addr u -- ud flag )  2dup '-' scan nip if  2drop 0. false  else  s>number?  then ;

\ === Control structures ===

\ The same as `then`.
synonym endif then
\ Start a loop, unless the index n2 is at or above the limit n1.
: +do ( n1 n2 -- )  ['] (+do) skippable-do, ; immediate compile-only
\ Start a loop, unless the index u2 is at or above the limit u1, unsigned.
: u+do ( u1 u2 -- )  ['] (u+do) skippable-do, ; immediate compile-only
\ Start a loop that `-loop` ends, unless the index n2 is at or below the limit n1.
: -do ( n1 n2 -- )  ['] (-do) skippable-do, ; immediate compile-only
\ Start a loop that `-loop` ends, unless the index u2 is at or below the limit u1, unsigned.
: u-do ( u1 u2 -- )  ['] (u-do) skippable-do, ; immediate compile-only
\ Take u from the index, and repeat unless that reaches or passes the limit.
: -loop ( u -- )  ['] (-loop) loop, ; immediate compile-only
\ Start a loop that `next` ends, whose index runs from u down to 0.
: for ( u -- )  0 literal,  postpone swap  postpone do ; immediate compile-only
\ End a `for` loop.
: next ( -- )  -1 literal,  postpone +loop ; immediate compile-only
\ `?dup if`.
: ?dup-if ( x -- x | )  postpone ?dup  postpone if ; immediate compile-only
\ Return from the definition if x is not zero.
: ?exit ( x -- )  postpone if  postpone exit  postpone then ; immediate compile-only
\ End the innermost `do` loop if x is not zero.
: ?leave ( x -- )  postpone if  postpone leave  postpone then ; immediate compile-only

\ === Defining and compiling ===

\ Define another name for xt.
: alias ( xt "name" -- )  new-name header,  last-header @ >xt !  here code-end ! ;
\ Let the word being defined be called by its name.
: recursive ( -- )  controls >address @ >header @ ?dup if  reveal  then ; immediate compile-only

private
max-name system-buffer name-buffer
public
\ Give the next word that is defined this name, instead of one from the input.
: nextname ( c-addr u -- )
  dup 0= missing-name ?fault  dup max-name u> " the limit is 255 bytes" name-too-long ?fail
  name-buffer swap  2dup given-name 2!  move ;
\ The name token of the latest word.
: latest ( -- nt )  last-header @ ;
\ The execution token of the latest definition, with or without a name.
: latestxt ( -- xt )  last-noname @ last-header @ u> if  last-noname @  else  last-xt  then ;
\ The name token of xt, or 0 if it has no name.
: >name ( xt -- nt )  >header @ ;
\ Print the name of a word, and a space.
: id. ( nt -- )  name>string type space ;
\ The execution token of the word whose data is at addr.
: body> ( addr -- xt )  0 xt>body - ;
\ Compile the present action of the deferred word that is named next.
: defers ( "name" -- )  ' defer@ compile, ; immediate compile-only
\ `] literal`.
: ]l ( x -- )  ]  literal, ;

private
: postpone-number ( c-addr u -- )
  2dup (number) 0= if  drop 2drop undefined  then  >r 2nip
  r> 0< if  drop literal,  postpone literal,  else  postpone 2literal  ['] 2literal compile,  then ;
: postpone-word ( c-addr u -- )  2dup find-name ?dup if  nip nip postpone,  else  postpone-number  then ;
: next-postponed ( "name" -- c-addr u )
  begin  next-word  dup 0= " ]] has no [[" control-mismatch ?fail  2dup skip-comment while  2drop  repeat ;
public
\ Postpone each word and integer up to `[[`.
: ]] ( "words" -- )
  begin  next-postponed  2dup " [[" name= 0= while  postpone-word  repeat  2drop ; immediate compile-only

\ === The input ===

\ Run xt with the string as the input that it parses.
: execute-parsing ( i*x c-addr u xt -- j*x )  >r push-string  r> execute  pop-source ;
\ An older name of `parse-name`.
synonym parse-word parse-name
\ The number of the line that is being interpreted.
: sourceline# ( -- u )  source-line @ ;
\ The same as `\`. It marks a comment as documentation.
synonym \g \
\ An older name of `require`.
synonym needs require

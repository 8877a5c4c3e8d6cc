\ The Floating-Point word set, on IEEE doubles. [float]

public

\ === Floats in memory ===

\ The size of a float in bytes. [gforth]
8 constant float
\ The size of n1 floats in bytes.
: floats ( n1 -- n2 )  cells ;
\ Add the size of a float.
: float+ ( addr1 -- addr2 )  cell+ ;
\ Round `here` up to a multiple of the size of a float.
: falign ( -- )  align ;
\ Round addr1 up to a multiple of the size of a float.
: faligned ( addr1 -- addr2 )  aligned ;
\ Append a float to data space. [gforth]
: f, ( -- ) ( F: r -- )  float reserve f! ;

\ Fetch the 64-bit float at addr.
: df@ ( addr -- ) ( F: -- r )  f@ ;
\ Store a float at addr in 64 bits.
: df! ( addr -- ) ( F: r -- )  f! ;
\ The size of n1 64-bit floats in bytes.
: dfloats ( n1 -- n2 )  floats ;
\ Add the size of a 64-bit float.
: dfloat+ ( addr1 -- addr2 )  float+ ;
\ Round `here` up to a multiple of the size of a 64-bit float.
: dfalign ( -- )  falign ;
\ Round addr1 up to a multiple of the size of a 64-bit float.
: dfaligned ( addr1 -- addr2 )  faligned ;

\ The size of n1 32-bit floats in bytes.
: sfloats ( n1 -- n2 )  4 * ;
\ Add the size of a 32-bit float.
: sfloat+ ( addr1 -- addr2 )  1 sfloats + ;
\ Round addr1 up to a multiple of the size of a 32-bit float.
: sfaligned ( addr1 -- addr2 )  3 + -4 and ;
\ Round `here` up to a multiple of the size of a 32-bit float.
: sfalign ( -- )  here sfaligned dp ! ;

\ === Literals and defining words ===

private
float system-buffer float-scratch
: float>bits ( -- x ) ( F: r -- )  float-scratch f!  float-scratch @ ;
public

\ Compile a float, to be pushed when the definition runs.
: fliteral ( -- ) ( F: r -- )  postpone (flit)  f, ; immediate compile-only

private
: float-literal ( c-addr u -- ) ( F: -- | r )
  base @ 10 = if  2dup literal>float if
    2drop  state @ if  postpone fliteral  then  exit
  then then  undefined ;
' float-literal is other-literal

' f+ float-type >plus !
: f+! ( addr -- ) ( F: r -- )  dup f@ f+ f! ;
create fvalue-stores  ' f! ,  ' f+! ,
public

\ Define a word that pushes the address of a float, which starts at zero.
: fvariable ( "name" -- )  create 0e f, ;
\ Define a word that pushes a float.
: fconstant ( "name" -- ) ( F: r -- )  create f,  does> f@ ;
\ Define a word that pushes a float, until `to` changes it.
: fvalue ( "name" -- ) ( F: r -- )  create f,  fvalue-stores assignable  does> f@ ;

\ === Comparison [gforth] ===

\ Copy the top two floats.
: f2dup ( -- ) ( F: r1 r2 -- r1 r2 r1 r2 )  fover fover ;
\ Remove the top two floats.
: f2drop ( -- ) ( F: r1 r2 -- )  fdrop fdrop ;
\ Copy the float u places below the top.
: fpick ( u -- ) ( F: ru ... r0 -- ru ... r0 ru )
  dup fdepth u< 0= float-stack-underflow ?fault  floats fp@ + f@ ;

\ Is r1 greater than r2?
: f> ( -- flag ) ( F: r1 r2 -- )  fswap f< ;
\ Is r1 less than or equal to r2?
: f<= ( -- flag ) ( F: r1 r2 -- )  f2dup f< f= or ;
\ Is r1 greater than or equal to r2?
: f>= ( -- flag ) ( F: r1 r2 -- )  fswap f<= ;
\ Do two floats differ? A NaN differs from everything.
: f<> ( -- flag ) ( F: r1 r2 -- )  f= 0= ;
\ Is the float greater than zero?
: f0> ( -- flag ) ( F: r -- )  0e f> ;
\ Is the float less than or equal to zero?
: f0<= ( -- flag ) ( F: r -- )  0e f<= ;
\ Is the float greater than or equal to zero?
: f0>= ( -- flag ) ( F: r -- )  0e f>= ;
\ Is the float other than zero?
: f0<> ( -- flag ) ( F: r -- )  f0= 0= ;

\ The greater of two floats. [float]
: fmax ( -- ) ( F: r1 r2 -- r3 )  f2dup f< if  fnip  else  fdrop  then ;
\ The lesser of two floats. [float]
: fmin ( -- ) ( F: r1 r2 -- r3 )  f2dup f< if  fdrop  else  fnip  then ;

\ Do r1 and r2 differ by less than r3?
: f~abs ( -- flag ) ( F: r1 r2 r3 -- )  frot frot f- fabs f> ;
\ Do r1 and r2 differ by less than r3 times the sum of their magnitudes?
: f~rel ( -- flag ) ( F: r1 r2 r3 -- )  {: f: a f: b f: ratio :}  a b  a fabs b fabs f+ ratio f*  f~abs ;
\ Are r1 and r2 close? A positive r3 is an absolute bound, a negative one relative; 0 compares bits. [float]
: f~ ( -- flag ) ( F: r1 r2 r3 -- )
  fdup f0= if  fdrop float>bits float>bits = exit  then
  fdup f0< if  fnegate f~rel  else  f~abs  then ;

\ === Arithmetic [gforth] ===

\ The ratio of a circle's circumference to its diameter.
: pi ( -- ) ( F: -- r )  3.141592653589793e ;
\ Multiply a float by two.
: f2* ( -- ) ( F: r1 -- r2 )  2e f* ;
\ Divide a float by two.
: f2/ ( -- ) ( F: r1 -- r2 )  0.5e f* ;
\ Divide one by a float.
: 1/f ( -- ) ( F: r1 -- r2 )  1e fswap f/ ;
\ Raise ten to the power r1. [float]
: falog ( -- ) ( F: r1 -- r2 )  10e fswap f** ;
\ The sine and the cosine of an angle in radians. [float]
: fsincos ( -- ) ( F: r1 -- r2 r3 )  fdup fsin fswap fcos ;

\ === Output ===

private
800 constant max-precision
max-precision system-buffer digit-buffer
system-variable #digits
15 #digits !
public

\ The number of significant digits that `f.`, `fe.` and `fs.` print.
: precision ( -- u )  #digits @ ;
\ Set the number of significant digits, which is kept between 1 and 800.
: set-precision ( u -- )  1 max max-precision min #digits ! ;

private
: finite? ( -- flag ) ( F: r -- r )  fdup fdup f- f0= ;
: digits ( -- c-addr u )  digit-buffer precision ;
\ Print the sign and fill the digit buffer. The point belongs after n digits.
: start-float ( -- n ) ( F: r -- )  digits represent drop  if  '-' emit  then ;
: zeros ( n -- )  0 max 0 ?do  '0' emit  loop ;
: -zeros ( c-addr u1 -- c-addr u2 )  begin  dup while  2dup + 1- c@ '0' = while  1-  repeat then ;
: .pointed ( c-addr u n -- )
  2dup min {: text size point whole :}
  text whole type  point whole - zeros  '.' emit  text size whole /string type ;
: .exponent ( n -- )  'E' emit  base @ >r decimal  .  r> base ! ;
: .scaled ( n1 n2 -- )  digits 2 pick .pointed  - .exponent ;
public

\ Print a float without an exponent, and a space.
: f. ( -- ) ( F: r -- )
  finite? 0= if  .float-literal exit  then
  start-float >r  digits -zeros
  r@ 0> if  r> .pointed  else  ." 0."  r> negate zeros  type  then  space ;
\ Print a float with one digit before the point and an exponent, and a space.
: fs. ( -- ) ( F: r -- )  finite? if  start-float 1 .scaled  else  .float-literal  then ;
\ Print a float with an exponent that is a multiple of three, and a space.
: fe. ( -- ) ( F: r -- )  finite? if  start-float dup 1- 3 mod 1+ .scaled  else  .float-literal  then ;

\ Print the depth of the float stack and its floats, deepest first. [gforth]
: f.s ( -- )  '<' emit  fdepth 0 .r  ." > "  fdepth 0 ?do  fdepth i - 1- fpick .float-literal  loop ;

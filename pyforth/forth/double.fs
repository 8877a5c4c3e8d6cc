\ The Double-Number word set. [double]

public

\ Bring the third pair to the top.
: 2rot ( x1 x2 x3 x4 x5 x6 -- x3 x4 x5 x6 x1 x2 )  2>r 2swap 2r> 2swap ;
\ Is the double zero?
: d0= ( d -- flag )  or 0= ;
\ Is the double negative?
: d0< ( d -- flag )  nip 0< ;
\ Are two doubles equal?
: d= ( d1 d2 -- flag )  rot xor -rot xor or 0= ;
\ Is ud1 less than ud2, unsigned?
: du< ( ud1 ud2 -- flag )  rot 2dup = if  2drop u<  else  u> nip nip  then ;
\ Shift a double left by one bit.
: d2* ( d1 -- d2 )  2dup d+ ;
\ Shift a double right by one bit, keeping the sign.
: d2/ ( d1 -- d2 )  dup 63 lshift  rot 1 rshift or  swap 2/ ;
\ The low cell of a double.
: d>s ( d -- n )  drop ;
\ The greater of two doubles.
: dmax ( d1 d2 -- d3 )  2over 2over d< if  2swap  then  2drop ;
\ The lesser of two doubles.
: dmin ( d1 d2 -- d3 )  2over 2over d< 0= if  2swap  then  2drop ;
\ Add a number to a double.
: m+ ( d1 n -- d2 )  s>d d+ ;

private
\ The product of a double and a cell takes three cells, least significant deepest.
: ut* ( ud u -- lo mid hi )  tuck um* 2>r  um* 0 2r> d+ ;
: ut/mod ( lo mid hi u -- rem ud )  dup >r um/mod  r> swap >r  um/mod r> ;
public
\ Multiply d1 by n1, and divide the triple-length product by n2, rounding down.
: m*/ ( d1 n1 n2 -- d2 )
  {: d: d n divisor :}  d dabs n abs ut*  divisor abs ut/mod
  d nip n xor divisor xor 0< if  rot 0<> >r  dnegate r> m+  else  rot drop  then ;

\ Compile a pair, to be pushed when the definition runs.
: 2literal ( x1 x2 -- )  postpone (2lit)  swap , , ; immediate compile-only
\ Define a word that pushes a pair.
: 2constant ( x1 x2 "name" -- )  create , ,  does> 2@ ;
\ Define a word that pushes the address of two cells, which start at zero.
: 2variable ( "name" -- )  create 0 , 0 , ;

private
: d+! ( d addr -- )  dup >r 2@ d+ r> 2! ;
create 2value-stores  ' 2! ,  ' d+! ,
public
\ Define a word that pushes a pair, until `to` changes it.
: 2value ( x1 x2 "name" -- )  create , ,  2value-stores assignable  does> 2@ ;

\ Gforth's further words for floats. [gforth]

private
: bits>float ( x -- ) ( F: -- r )  float-scratch !  float-scratch f@ ;
public

\ Positive infinity.
: infinity ( -- ) ( F: -- r )  [ 1e 0e f/ ] fliteral ;
\ Negative infinity.
: -infinity ( -- ) ( F: -- r )  [ -1e 0e f/ ] fliteral ;

\ The square of a float.
: f**2 ( -- ) ( F: r1 -- r2 )  fdup f* ;
\ Multiply a float by n.
: fm* ( n -- ) ( F: r1 -- r2 )  s>f f* ;
\ Divide a float by n.
: fm/ ( n -- ) ( F: r1 -- r2 )  s>f f/ ;
\ Multiply a float by n1, and divide it by n2.
: fm*/ ( n1 n2 -- ) ( F: r1 -- r2 )  swap fm* fm/ ;
\ The remainder of dividing r1 by r2, rounding down.
: fmod ( -- ) ( F: r1 r2 -- r3 )  f2dup f/ floor f* f- ;
\ Give r1 the sign of r2.
: fcopysign ( -- ) ( F: r1 r2 -- r3 )  float>bits  fabs  0< if  fnegate  then ;
\ Add a float to that at addr.
synonym f+! f+!

\ The dot product of two vectors of u floats. Each has an address, and a step in bytes.
: v* ( addr1 n1 addr2 n2 u -- ) ( F: -- r )
  {: addr1 n1 addr2 n2 u :}  0e  u 0 ?do  addr1 i n1 * + f@  addr2 i n2 * + f@  f* f+  loop ;
\ Add r times the first vector to the second. Each has an address, a step in bytes, and u floats.
: faxpy ( addr1 n1 addr2 n2 u -- ) ( F: r -- )
  {: from from-step into into-step count f: factor :}
  count 0 ?do  from i from-step * + f@ factor f*  into i into-step * + f+!  loop ;

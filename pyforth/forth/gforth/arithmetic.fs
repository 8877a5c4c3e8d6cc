\ Gforth's words for arithmetic and comparison. [gforth]

public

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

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
\ The same as `=`.
synonym u= =
\ The same as `<>`.
synonym u<> <>
\ The same as `d=`.
synonym du= d=
\ The same as `d<>`.
synonym du<> d<>
\ Change the sign of d1 if n is negative.
: ?dnegate ( d1 n -- d2 )  0< if  dnegate  then ;

\ === Division ===

\ Divide unsigned numbers, with the remainder.
: u/mod ( u1 u2 -- rem quot )  0 swap um/mod ;
\ Divide unsigned numbers.
: u/ ( u1 u2 -- u3 )  u/mod nip ;
\ The remainder of dividing unsigned numbers.
: umod ( u1 u2 -- u3 )  u/mod drop ;
\ Multiply u1 by u2, and divide the double product by u3, with the remainder.
: u*/mod ( u1 u2 u3 -- rem quot )  >r um* r> um/mod ;
\ Multiply u1 by u2, and divide the double product by u3.
: u*/ ( u1 u2 u3 -- u4 )  u*/mod nip ;
\ Divide a signed double by an unsigned number, rounding down.
: du/mod ( d u -- rem quot )  over 0< if  tuck + swap  then  um/mod ;
\ Divide, rounding towards zero, with the remainder.
: /mods ( n1 n2 -- rem quot )  >r s>d r> sm/rem ;
\ Divide, rounding towards zero.
: /s ( n1 n2 -- n3 )  /mods nip ;
\ The remainder of `/s`, which has the sign of n1.
: mods ( n1 n2 -- n3 )  /mods drop ;
\ `*/mod`, rounding towards zero.
: */mods ( n1 n2 n3 -- rem quot )  >r m* r> sm/rem ;
\ `*/`, rounding towards zero.
: */s ( n1 n2 n3 -- n4 )  */mods nip ;
\ Divide, rounding down, with the remainder, as `/mod` does.
synonym /modf /mod
\ Divide, rounding down, as `/` does.
synonym /f /
\ The remainder of `/f`, which has the sign of n2.
synonym modf mod
\ The same as `*/mod`, which rounds down.
synonym */modf */mod
\ The same as `*/`, which rounds down.
synonym */f */

\ === Bits ===

\ Shift a double left by u bits.
: dlshift {: low high u -- ud :}
  u 64 u< if  low u lshift  high u lshift  low 64 u - rshift or  else  0  low u 64 - lshift  then ;
\ Shift a double right by u bits, filling with zeros.
: drshift {: low high u -- ud :}
  u 64 u< if  low u rshift  high 64 u - lshift or  high u rshift  else  high u 64 - rshift  0  then ;
\ Shift a double right by u bits, keeping the sign.
: darshift {: low high u -- d :}
  high 0< {: sign :}  low sign xor  high sign xor  u drshift  sign xor swap  sign xor swap ;
\ Rotate left by u bits.
: rol ( x1 u -- x2 )  63 and  2dup lshift  -rot 64 swap - rshift  or ;
\ Rotate right by u bits.
: ror ( x1 u -- x2 )  negate rol ;

private
\ If u1 has more than that many bits, move their count from it to n1.
: count-bits ( n1 u1 bits -- n2 u2 )  2dup rshift 0<> and  tuck rshift  -rot + swap ;
public
\ The place of the highest bit that is set, or -1 if u is zero.
: log2 ( u -- n )
  -1 swap  32 count-bits 16 count-bits 8 count-bits 4 count-bits 2 count-bits 1 count-bits + ;
\ The number of zero bits below the lowest one.
: ctz ( x -- u )  dup 1- swap invert and log2 1+ ;
\ Is exactly one bit set?
: pow2? ( u -- flag )  dup 1- over and 0=  swap 0<> and ;
\ The least power of two that is at least u1.
: >pow2 ( u1 -- u2 )  1- log2 1+  1 swap lshift ;

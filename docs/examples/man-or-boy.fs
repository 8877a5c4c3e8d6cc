\ Knuth's man-or-boy test. B changes the k of the activation of A that made it, and passes itself on.

: a ( k x1 x2 x3 x4 x5 -- n )  recursive
  << k x1 x2 x3 x4 x5 | b >>
  [[: -1 +to k  k b x1 x2 x3 x4 a ;]] to b
  k 0> if  b execute  else  x4 execute  x5 execute +  then ;

: man-or-boy ( k -- n )  [: 1 ;] [: -1 ;] [: -1 ;] [: 1 ;] [: 0 ;] a ;

10 man-or-boy . cr

\ Gforth's words for stacks. [gforth]

public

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
\ Empty the float stack.
: fclearstack ( -- ) ( F: i*r -- )  fp0 @ fp! ;
\ Copy the third item to the top.
: third ( x1 x2 x3 -- x1 x2 x3 x1 )  2 pick ;
\ Copy the fourth item to the top.
: fourth ( x1 x2 x3 x4 -- x1 x2 x3 x4 x1 )  3 pick ;
\ Put the top float in third place.
: f-rot ( -- ) ( F: r1 r2 r3 -- r3 r1 r2 )  frot frot ;
\ Copy the third float to the top.
: fthird ( -- ) ( F: r1 r2 r3 -- r1 r2 r3 r1 )  {: f: r :}  fover r fswap ;
\ Copy the fourth float to the top.
: ffourth ( -- ) ( F: r1 r2 r3 r4 -- r1 r2 r3 r4 r1 )  {: f: r :}  fthird r fswap ;
\ Keep x1 if the flag is not zero, and else x2.
: select ( x1 x2 flag -- x3 )  if  drop  else  nip  then ;
\ Take each bit from x1 where the mask has a one, and else from x2.
: mux ( x1 x2 mask -- x3 )  >r  tuck xor r> and xor ;

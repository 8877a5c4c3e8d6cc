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

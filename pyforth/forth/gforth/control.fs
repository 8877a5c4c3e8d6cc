\ Gforth's words for control structures. [gforth]

public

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

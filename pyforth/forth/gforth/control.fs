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
\ `?dup 0= if`.
: ?dup-0=-if ( x -- x | )  postpone ?dup  postpone 0=  postpone if ; immediate compile-only
\ Drop the top control-flow item, which `begin` or `cs-pick` has made.
: cs-drop ( -- )  0 branch-entry drop  drop-control ;
\ `1 cs-roll`.
: but ( -- )  1 cs-roll ; immediate compile-only
\ `0 cs-pick`.
: yet ( -- )  0 cs-pick ; immediate compile-only

\ === Loops over memory ===

\ Start a loop that a negative `+loop` ends, unless the index n2 is below the limit n1.
: -[do ( n1 n2 -- )
  postpone do  postpone i  postpone i'  postpone <  postpone ?leave ; immediate compile-only
\ Start a loop that a negative `+loop` ends, unless the index u2 is below the limit u1, unsigned.
: u-[do ( u1 u2 -- )
  postpone do  postpone i  postpone i'  postpone u<  postpone ?leave ; immediate compile-only
\ The limit of the innermost loop, less its index.
: delta-i ( -- n )  postpone i'  postpone i  postpone - ; immediate compile-only
\ Turn a number of elements and their size into what `mem+do` and `mem-do` take.
: array>mem ( u1 u2 -- u3 u2 )  tuck * swap ;

private
\ The step waits in a local. Its name holds a space, so no program can write it.
: step-name ( -- c-addr u )  " the step" ;
: step, ( -- )  step-name find-local fetching access ;
: end-stepping ( -- )
  " loop" as-begin  step,  postpone +loop  1 unlocals,  -1 #local-cells +!  -1 #names +!  as-end ;
: start-stepping ( -- )  step-name name-local bind-local ;
: last-element ( addr1 u n -- addr1 addr2 )  >r over + r> + ;
public

\ Start a loop that `loop` ends, whose index runs up through u bytes from addr, in steps of n.
: mem+do ( addr u n -- )
  " mem+do" as-begin  start-stepping  postpone bounds  postpone u+do  as-end
  ['] end-stepping top >finish ! ; immediate compile-only
\ Start a loop that `loop` ends, whose index runs down through u bytes at addr, in steps of n.
: mem-do ( addr u n -- )
  " mem-do" as-begin  postpone negate start-stepping  step, postpone last-element  postpone u-[do
  as-end-after-label  ['] end-stepping top >finish ! ; immediate compile-only

\ === The general `case` ===
\
\   case A ?of B contof    | (case) |1 A | (0branch) 2 | B | (endof) 1 |
\   C next-case            |2 C | (endof) 1 | (endcase) |

\ Start a clause of a `case` that runs if x is not zero.
: ?of ( x -- )  " ?of" as-begin  postpone if  as-end ; immediate compile-only
\ End a clause, and start its `case` again.
: contof ( -- )  end-clause,  1 control >address @ ,  resolve ; immediate compile-only
\ End a `case` by starting it again. Only `endof` leaves it.
: next-case ( -- )
  case-sys need-open  top end-scope,  postpone (endof)  top >address @ ,  postpone endcase
; immediate compile-only

\ === Scopes, and `done` ===

private
: scope-sys ( -- kind )  " scope" drop ;

\ Resolve those `leave`s of an entry that come after addr.
: resolve-leaves ( addr entry -- )
  >chain  begin  2dup @ u< while  dup @  dup @ 2 pick !  >resolve  repeat  2drop ;
\ Lay down the end that the loop would have had, and jump over it. It tells `see` where the loop ends.
: unreached-end, ( -- )
  postpone (branch) >mark  top-kind do-sys = if  postpone (loop)  else  postpone (branch)  then
  top >address @ ,  >resolve ;
: resolve-outer-leaves ( addr -- )
  do-sys enclosing ?dup if
    dup >cells @ #local-cells @ <> " done cannot follow locals inside a do loop" unsupported ?fail
    resolve-leaves
  else  drop  then ;
public

\ Start a stretch of code at whose end its locals go out of scope.
: scope ( -- )  " scope" as-begin as-end  0 scope-sys push-control ; immediate compile-only
\ End a `scope`.
: endscope ( -- )
  scope-sys need-open  " endscope" as-begin  top end-scope,  as-end  drop-control ; immediate compile-only
\ Say that control never gets here. Gforth's compiler uses that; this one has no need to.
: unreachable ( -- ) ; immediate compile-only
\ Say which locals a `begin` has. Gforth's compiler needs that; this one keeps all that are in scope.
synonym assume-live unreachable
\ End a `begin` or `do` without going round again. Its `leave`s come here, and `unloop` is up to the program.
: done ( -- )
  top-kind do-sys <> if  dest need-open  then
  " done" as-begin  top end-scope,  unreached-end,
  top-kind dest = if  top >address @ resolve-outer-leaves  then  resolve-chain  as-end-after-label
; immediate compile-only

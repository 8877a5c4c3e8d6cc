\ Cooperative tasks. Each runs until it calls `pause`, prints, or waits for a key.
\
\   4096 newtask constant ticker
\   : start ( -- )  ticker activate  3 0 do  i .  loop ;
\
\ All tasks use the same four stacks, which a switch copies out and in. So a task's stacks are as large as
\ the program's, and they wait on the heap, where the collector sees them. A task is the address of its
\ user area, which starts with the fields below. The tasks that are awake form a ring.

base @ decimal  get-current  get-order
get-order  s" pyforth-internals" environment? drop  forth-wordlist  wordlist dup set-current
3 roll 3 + set-order

0
field: >next-task   field: >previous-task
field: >awake       \ The running task stays in the ring until it has paused, even if it is asleep.
field: >data        field: >floats       field: >locals       field: >returns
field: >handler     field: >base         field: >sources      field: >controls
field: >code        \ Where it starts.
field: >failure     \ What another task has thrown, and not caught.
drop

\ === The ring ===

: join ( task1 task2 -- )  2dup >previous-task !  swap >next-task ! ;
: in-ring? ( task -- flag )  >next-task @ 0<> ;
: enter-ring ( task -- )  dup up@ >next-task @ join  up@ swap join ;
: leave-ring ( task -- )  dup >previous-task @  over >next-task @ join  >next-task off ;
: start-ring ( -- )  main-task dup join  main-task >awake on ;
start-ring

\ An error that no task could catch has left the main task running, wherever the ring stood.
: mend-ring ( -- )  up@ in-ring? 0= if  start-ring  then ;

\ === Switching ===

: save-stack ( top bottom $addr -- )  >r over - r> $! ;
: fill-stack ( top $addr -- )  $@ >r swap r> move ;
: free-stacks ( task -- )  dup >data $free  dup >floats $free  dup >locals $free  >returns $free ;

\ A catch frame notes how deep the input sources and the control-flow stack were. The task that interprets
\ may have changed that since, and a throw in another must not undo it.
: shift-frames {: controls sources -- :}
  handler @  begin  dup rp@ rp0 @ within while
    controls over cell+ +!  sources over 2 cells + +!  dup @ tuck u< and
  repeat  drop ;
: save-variables ( -- )
  handler @ up@ >handler !  base @ up@ >base !  #sources @ up@ >sources !  #controls @ up@ >controls ! ;
: restore-variables ( -- )
  up@ >handler @ handler !  up@ >base @ base !
  #controls @ up@ >controls @ -  #sources @ up@ >sources @ -  2dup or if  shift-frames  else  2drop  then ;
: pass-on-failure ( -- )
  0 up@ >failure !@ ?dup if  thrown !  handler? 0= if  thrown @ (uncaught)  then  unwind  then ;

\ This returns to where the task was suspended.
: resume ( i*x task -- j*x ) ( R: k*x -- l*x )
  up@ >awake @ 0= if  up@ leave-ring  then  'up !
  rp0 @ up@ >returns $@len - rp!  rp@ up@ >returns fill-stack
  'lp0 @ up@ >locals $@len - lp!  lp@ up@ >locals fill-stack
  fp0 @ up@ >floats $@len - fp!   fp@ up@ >floats fill-stack
  sp0 @ up@ >data $@len - sp!     sp@ up@ >data fill-stack
  restore-variables  pass-on-failure ;
: switch ( task -- )
  >r  sp@ sp0 @ up@ >data save-stack  r>
  fp@ fp0 @ up@ >floats save-stack  lp@ 'lp0 @ up@ >locals save-stack  rp@ rp0 @ up@ >returns save-stack
  save-variables  resume ;

: alone? ( -- flag )  up@ >next-task @ up@ = ;
: wake-up ( task -- )  dup >awake on  dup in-ring? if  drop  else  enter-ring  then ;
: fail-in-main ( n -- )  main-task >failure !  main-task wake-up ;
: all-asleep ( -- )  " every task is asleep, so none can wake another" unsupported fail ;

\ === The life of a task ===

: end-task ( n -- )
  up@ >awake off  up@ free-stacks  ?dup if  fail-in-main  main-task resume  then
  alone? if  ['] all-asleep catch fail-in-main  then  up@ >next-task @ resume ;
: enter-code ( -- ) ( R: -- addr )  up@ >code @ >r ;
: run-task ( i*x -- )  ['] enter-code catch end-task ;
create first-return  ' run-task >body ,
: ?other ( task -- task )  dup up@ =  over main-task = or " it must be another task" invalid-number ?fail ;

\ The code after the call goes to the task, with n1 items and n2 cells of locals. The caller's caller goes on.
: hand-over ( x1 ... xn1 n1 task n2 -- ) ( R: addr -- )
  mend-ring  swap ?other >r
  lp@ swap cells  2dup r@ >locals $!  + lp!
  dup depth 2 - u> stack-underflow ?fault  cells >r sp@ r>  2dup r@ >data $!  + sp!
  r@ >floats $free  first-return cell r@ >returns $!  r@ >handler off  base @ r@ >base !
  r> r> over >code !  wake-up ;
: hand-over, ( -- )  #local-cells @ literal,  postpone hand-over ;

forth-wordlist set-current

\ Make a task, which is asleep and has a copy of this one's user variables. Its stacks grow, whatever u is.
: newtask ( u -- task )  drop  up@ /user-area save-mem drop  dup /task erase ;
\ Let the next task that is awake run.
: pause ( -- )
  mend-ring  alone? 0= if  up@ >next-task @ switch exit  then
  up@ >awake @ 0= if  up@ >awake on  all-asleep  then ;
\ Let a task that is asleep go on, next after this one.
: wake ( task -- )  mend-ring  dup >returns @  over up@ = or if  wake-up  else  drop  then ;
\ Let a task run no more until it is woken.
: sleep ( task -- )  dup >awake off  dup up@ <> over in-ring? and if  leave-ring  else  drop  then ;
\ Put this task to sleep, and let the next run.
: stop ( -- )  up@ sleep  pause ;
\ End this task.
: kill-task ( -- )  up@ main-task = " the main task ends with bye" unsupported ?fail  0 end-task ;
\ End a task, and give back its memory.
: kill ( task -- )  dup up@ = if  kill-task  then  ?other  dup sleep  dup free-stacks  free throw ;
\ Let the task run the rest of this definition, with n items from the stack; and return to the caller.
: pass ( x1 ... xn n task -- )  " pass" as-begin  hand-over,  as-end ; immediate compile-only
\ Let the task run the rest of this definition, and return to the caller.
: activate ( task -- )
  " activate" as-begin  0 literal,  postpone swap  hand-over,  as-end ; immediate compile-only
\ Is this the only task that is awake?
: single-tasking? ( -- flag )  mend-ring alone? ;

:noname ( char -- )  defers emit  pause ; is emit
:noname ( c-addr u -- )  defers type  pause ; is type
:noname ( -- char )  begin  single-tasking? 0= while  key? 0= while  pause  repeat then  defers key ; is key

set-order set-current base !

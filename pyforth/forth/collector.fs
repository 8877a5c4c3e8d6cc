\ The closure heap and its collector: conservative mark and sweep, which never moves an object. [closures]
\
\   'closures-start -> objects      four cells each; number 0 is never used, so the region's own address
\                                   keeps nothing alive
\             marks -> a byte for each object: 1 if the last collection reached it
\                      the mark stack: a cell for each object, since none is pushed twice
\
\ Only the first `extent` objects are in play, so the pages of the others stay untouched. Sweeping is lazy:
\ the allocator looks for the next run of unmarked objects, and hands them out one after another.

private

4 cells constant /object
262144 constant least-room  \ Objects that can be made between two collections, however little is alive.

system-variable run-next      \ The next free object of the current run,
system-variable run-limit     \ and the end of that run.
system-variable swept         \ The mark at which the search for a run goes on,
system-variable sweep-limit   \ and where that search ends.
system-variable extent
system-variable #used         \ The objects that were last marked, and all runs found since.
system-variable #root-bytes
system-variable #waiting      \ The depth of the mark stack.
system-variable stressed
2 system-cells constant pyobj-range

\ Each collection works these out anew, so a wild store to them does no lasting harm.
system-variable capacity
system-variable marks
system-variable mark-stack
system-variable past-objects

: object ( u -- addr )  /object * 'closures-start @ + ;
: mark-byte ( u -- c-addr )  marks @ + ;

\ === Marking ===

: waiting ( -- addr )  #waiting @ cells mark-stack @ + ;
: mark ( addr -- )
  'closures-start @ - /object /  dup mark-byte c@ if  drop exit  then
  1 over mark-byte c!  waiting !  1 #waiting +!  1 #used +! ;
\ Python keeps the objects that a pyobj stands for, and has to hear of each one that is still held.
: mark-pyobjs ( addr1 addr2 -- )
  >r  begin  r@ pyobj-range 2@ find-cell  dup r@ u< while  r@ (reach-objects)  repeat  rdrop drop ;
\ Mark each object that a cell from addr1 up to addr2 points into.
: mark-cells ( addr1 addr2 -- )
  pyobj-range @ if  2dup mark-pyobjs  then
  >r  begin  r@ 1 object past-objects @ find-cell  dup r@ u< while  dup @ mark  cell+  repeat
  rdrop drop ;
: mark-waiting ( -- )
  begin  #waiting @ 0> while  -1 #waiting +!  waiting @ object  dup /object + mark-cells  repeat ;

: mark-range ( addr1 addr2 -- )  2dup swap - #root-bytes +!  mark-cells ;
: mark-allocated ( addr u -- )  over + mark-range ;
: mark-stacks ( -- )  sp@ sp0 @ mark-range  rp@ rp0 @ mark-range  lp@ 'lp0 @ mark-range ;
\ `trace`, which ends at 'argc, is an old copy of the return stack.
: mark-system ( -- )  system-start trace mark-range  'argc system-dp @ mark-range ;
: mark-pins ( -- )
  #pins 0 ?do  i pin@  dup 1 object past-objects @ within if  mark  else  drop  then  loop ;
: mark-roots ( -- )
  mark-stacks  mark-system  data-start here mark-range  ['] mark-allocated live-blocks  mark-pins ;

\ === Collecting ===

: unused-in-run ( -- u )  run-limit @ run-next @ - /object / ;
: drop-run ( -- )  unused-in-run negate #used +!  run-limit off  run-next off ;

: set-extent ( u -- )  capacity @ min  0 max  -8 and  extent ! ;
: lay-out ( -- )
  'closures-end @ 'closures-start @ -  /object 1+ cell + /  -8 and capacity !
  capacity @ object marks !  capacity @ mark-byte mark-stack !
  extent @ set-extent  extent @ object past-objects ! ;

\ Nothing is free until marking has ended, so a collection that is cut short by a throw is simply done again.
: start-marking ( -- )
  drop-run  sweep-limit off  lay-out  #used off  #root-bytes off  #waiting off  marks @ extent @ erase ;
\ The room that a collection leaves is in proportion to the work it did, which makes the total work linear.
: grow ( -- )  #used @ 2*  #root-bytes @ /object / +  least-room +  extent @ max set-extent ;
: start-sweeping ( -- )  1 mark-byte swept !  extent @ mark-byte sweep-limit ! ;
: collect ( -- )
  start-marking  (seek-objects) pyobj-range 2!  mark-roots  mark-waiting  grow  start-sweeping
  (release-objects) ;

\ === Allocating ===

: unswept? ( c-addr -- flag )  sweep-limit @ u< ;
: skip-marked ( c-addr1 -- c-addr2 )  begin  dup unswept? while  dup c@ while  1+  repeat then ;
: skip-unmarked ( c-addr1 -- c-addr2 )  sweep-limit @ over -  s\" \x01" search if  drop  else  +  then ;
: mark>object ( c-addr -- addr )  marks @ - object ;
: start-run ( c-addr1 c-addr2 -- )
  dup swept !  2dup swap - #used +!  swap mark>object run-next !  mark>object run-limit ! ;
: find-run ( -- flag )
  swept @ skip-marked  dup unswept? 0= if  drop false exit  then
  dup stressed @ if  1+  else  skip-unmarked  then  start-run  true ;

\ With less than this free, the program would do little but collect.
: full? ( -- flag )  capacity @ #used @ -  capacity @ 32 / < ;
: next-run ( -- )
  drop-run  stressed @ 0= if  find-run if  exit  then  then
  collect  full? if  true  else  find-run 0=  then
  " the closure heap is full of live objects; --memory makes it larger" allocate-failed ?fail ;

\ The caller must fill all four cells before it makes another object.
: new-cells ( -- addr )
  run-next @ run-limit @ u< 0= if  next-run  then  run-next @  dup /object + run-next ! ;

\ For tests: if flag is true, collect before every allocation.
: stress-collector ( flag -- )  stressed !  drop-run ;

\ An object that can be executed is laid out as a word that `does>` has changed:
\
\   xt -> (does)
\         the runner's thread, which gets the address of the next cell
\         x1
\         x2
: new-object ( x1 x2 runner-xt -- xt )
  new-cells >r  (lit) (does) r@ !  xt>body r@ >aux !  r@ xt>body cell+ !  r@ xt>body !  r> ;

public

\ Collect the closures, built quotations and Python objects that nothing refers to. It also happens by itself.
: gc ( -- )  collect ;
\ The bytes of the closure heap in use: what the last collection kept, and all that was made since.
: gc-used ( -- u )  #used @ unused-in-run - /object * ;

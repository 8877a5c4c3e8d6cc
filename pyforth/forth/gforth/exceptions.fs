\ Gforth's words for exceptions and assertions. [gforth]

\ === try ===
\
\ `try` lays down the frame of a `catch` in line. It returns to the code that builds it, so after a throw the
\ frame is built again, and the code of the throw leads to the handler:
\
\   try A iferror B then endtry
\
\   | 0 |1 build a frame that returns to 1 | dup 0= (0branch) 2 | drop A (branch) 3 |2 B |3 drop the frame |
\
\ Above the frame lie copies of the top three cells below it, so that `r@`, `i` and `j` go on working.

private
: try-sys ( -- kind )  " try" drop ;

\ The zero comes from a variable, as what reads the thread must not conclude that the handler never runs.
: no-throw-yet, ( -- )  ]] throw-depth off  throw-depth @ [[ ;
7 constant frame-cells
3 constant copied-cells
\ The frame returns to addr. The top n cells of the data stack are no part of what it restores.
: build-frame, ( addr n -- )
  swap literal,  ]] >r  sp@ [[ cells literal, ]] + >r [[
  ]] fp@ >r  lp@ >r  #sources @ >r  #controls @ >r  handler @ >r  rp@ handler ! [[ ;

: pushed-by ( opcode -- n )
  case
    (lit) >r of  1 endof   (lit) 2>r of  2 endof   (lit) r> of  -1 endof
    (lit) rdrop of  -1 endof   (lit) 2r> of  -2 endof   0 swap
  endcase ;
\ How many cells to copy: those that seem to be the definition's own, for a report would take the copy of a
\ return address for a caller.
: own-cells ( -- n )
  0  here this-xt xt>body ?do  i @ pushed-by +  cell +loop
  top cell+ innermost @ ?do  i >kind @ do-sys = 2 and +  /control +loop  0 max copied-cells min ;
: fetch-copies, ( n -- )
  dup 3 = if  postpone j  then  dup 1 = if  postpone r@  then  1 > if  postpone 2r@  then ;
: push-copies, ( n -- )
  copied-cells over ?do  0 literal,  postpone >r  loop
  dup 3 = if  ]] rot >r [[  then  dup 1 = if  postpone >r  then  1 > if  postpone 2>r  then ;
: drop-frame, ( -- )
  copied-cells 0 do  postpone rdrop  loop  ]] r> handler ! [[  frame-cells 1 do  postpone rdrop  loop ;
: start-handler ( -- )  try-sys need-open  orig top >kind ! ;
public

\ Start code from which a throw goes to the matching `iferror`, `restore` or `endtry-iferror`.
: try ( -- )
  own-cells {: n :}  " try" as-begin  no-throw-yet,  here n fetch-copies,  n build-frame,  n push-copies,
  ]] dup 0= if drop [[  as-end  try-sys top >kind ! ; immediate compile-only
\ Start code, up to `then`, that runs only after a throw, with the stacks as deep as at `try`, and its code.
: iferror ( -- n )
  start-handler  " iferror" as-begin  postpone else  as-end-after-label ; immediate compile-only
\ Start code that runs whether or not there is a throw. After one, its code is on the stack.
: restore ( -- )
  start-handler  " restore" as-begin  postpone then  as-end-after-label ; immediate compile-only
\ End the code that a `try` guards, which includes that after `iferror` or `restore`.
: endtry ( -- )  " endtry" as-begin  drop-frame,  as-end ; immediate compile-only
\ End the code that a `try` guards, and start code, up to `then`, that runs only after a throw.
: endtry-iferror ( -- n )
  start-handler  " endtry-iferror" as-begin  drop-frame,  postpone else  drop-frame,  as-end
; immediate compile-only
\ Forget the throw that was caught, so that the next is reported from its own place.
: nothrow ( -- )  throw-depth off ;

private
: ?warn ( x c-addr u -- )  rot 0<> warnings @ and if  warn  else  2drop  then ;
public
\ If x is not zero, print the input up to `"` as a warning.
: warning" ( x "text<quote>" -- )  parse-string ?warn ;
compiles:  parse-string  " warning" new-message  s\" \" " +message  2dup +message  s\" \"" +message
  message as-begin  -rot sliteral,  postpone ?warn  as-end ;

\ === Assertions ===

\ The variable that holds the highest level of the assertions that are compiled. It starts at 1.
system-variable assert-level
1 assert-level !

private
: assertion-sys ( -- kind )  " assert(" drop ;
: check-assertion ( x place -- )
  swap if  drop exit  then  " assertion failed" 2dup abort-text 2!  aborted-with-text fail-at ;
: opener-text ( level -- c-addr u )
  " assert" new-message  dup 1 <> if  " 0123" drop + 1 +message  else  drop  then  " (" +message  message ;
: open-assertion ( level -- )
  dup assert-level @ > if  drop postpone ( exit  then
  state @ if  opener-text as-begin as-end  else  drop  then  0 assertion-sys push-control ;
public

\ Start code, up to `)`, that must leave a true flag. It is always compiled.
: assert0( ( -- )  0 open-assertion ; immediate
\ Start an assertion that is a comment if `assert-level` is below 1.
: assert1( ( -- )  1 open-assertion ; immediate
\ Start an assertion that is a comment if `assert-level` is below 2.
: assert2( ( -- )  2 open-assertion ; immediate
\ Start an assertion that is a comment if `assert-level` is below 3.
: assert3( ( -- )  3 open-assertion ; immediate
\ The same as `assert1(`.
synonym assert( assert1(
\ End an assertion, which throws -2 if x is zero. Outside one, do nothing.
: ) ( x -- )
  assertion-sys enclosing 0= ?exit  assertion-sys need-open  top >start @  drop-control
  state @ if  " )" as-begin  swap literal,  postpone check-assertion  as-end  else  check-assertion  then
; immediate

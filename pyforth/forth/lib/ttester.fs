\ Tests in Forth: `T{ 1 2 + -> 3 }T` checks that the code before `->` leaves what the code after it does,
\ on the data stack and the float stack.

base @ decimal  get-current  get-order
get-order  s" pyforth-internals" environment? drop  forth-wordlist  wordlist dup set-current
3 roll 3 + set-order

\ What a test's code left. A count is negative if the code took items that were there before `T{`.
4096 constant max-results
create results  max-results cells allot
create float-results  max-results floats allot
variable #results
variable #float-results
variable start-depth
variable start-fdepth
variable arrow-seen
variable approximate
variable first-open   \ The place of the outermost test that is open.
#open-tests off

: result ( u -- addr )  cells results + ;
: float-result ( u -- addr )  floats float-results + ;
: #left ( -- n )  depth start-depth @ - ;
: #floats-left ( -- n )  fdepth start-fdepth @ - ;
: ?room ( n -- n )  dup max-results > abort" a test may leave at most 4096 items on each stack" ;
: times-left ( n -- limit 0 )  0 max 0 ;

\ Both keep the top item first.
: keep-results ( i*x -- )  #left ?room dup #results !  times-left ?do  i result !  loop ;
: keep-floats ( -- ) ( F: i*r -- )
  #floats-left ?room dup #float-results !  times-left ?do  i float-result f!  loop ;
: drop-expected ( i*x -- ) ( F: j*r -- )
  #left times-left ?do  drop  loop  #floats-left times-left ?do  fdrop  loop ;

get-current forth-wordlist set-current
\ The variable that counts the tests that have passed.
variable #passed
\ The variable that counts the tests that have failed.
variable #failed
\ The variable that makes `testing` print its line.
variable verbose
\ The variable that lets the tests go on after one has thrown. `--test` sets it.
variable isolate-tests
\ The variable that holds the relative difference which `set-near` allows.
fvariable rel-near  1e-12 rel-near f!
\ The variable that holds the absolute difference which `set-near` allows.
fvariable abs-near
set-current

: both-nan? ( -- flag ) ( F: r1 r2 -- )  fdup f<>  fdup f<> and ;
: near? ( -- flag ) ( F: r1 r2 -- )  f2dup f=  f2dup rel-near f@ f~rel or  abs-near f@ f~abs or ;
: same-float? ( -- flag ) ( F: r1 r2 -- )  f2dup both-nan?  approximate @ if  near?  else  0e f~  then  or ;
: results-match? ( i*x -- i*x flag )
  #left #results @ <> if  false exit  then
  #left times-left ?do  i pick i result @ <> if  false unloop exit  then  loop  true ;
: floats-match? ( -- flag )
  #floats-left #float-results @ <> if  false exit  then
  #floats-left times-left ?do  i fpick i float-result f@ same-float? 0= if  false unloop exit  then  loop
  true ;

: .shortfall ( n -- n )  dup 0< if  ." (" dup negate . ." taken from before T{) "  then ;
: .cells ( n xt -- )  {: n xt :}  n .shortfall times-left ?do  n i - 1- xt execute  loop ;
: .floats ( n xt -- )  over if  ." F: " .cells  else  2drop  then ;
: .none ( n1 n2 -- )  or 0= if  ." nothing"  then ;
: .expected ( -- )
  ."   expected: "  #left #floats-left .none
  #left [: pick . ;] .cells  #floats-left [: fpick .float-literal ;] .floats  cr ;
: .actual ( -- )
  ."   actual:   "  #results @ #float-results @ .none
  #results @ [: result @ . ;] .cells  #float-results @ [: float-result f@ .float-literal ;] .floats  cr ;
: failure ( -- )  1 #failed +!  cr .source-line cr ;
: failure-at ( place -- )  1 #failed +!  cr .line-at cr ;
: left-open ( place -- )  failure-at ."   the test did not reach its }T" cr ;

: open-test ( -- )
  #open-tests @ 0= if  source-place  dup first-open !  isolate-tests @ 0= and unclosed-test !  then
  1 #open-tests +! ;
: keep-open ( u -- )  0 max  dup #open-tests !  0= if  unclosed-test off  then ;
: close-test ( -- )  #open-tests @ 1- keep-open ;
: fail-open-tests ( -- )
  #open-tests @ if  first-open @ left-open  #open-tests @ 1- #failed +!  0 keep-open  then ;

\ === A test that throws fails alone ===

defer opener   defer closer
: names? ( c-addr u xt -- flag )  >r  find-name dup if  >xt @  then  r> defer@ = ;
: closes? ( c-addr u -- flag )  2dup ['] closer names?  -rot dup 2 - 0 max /string s" }T" name= or ;
: skip-text ( c-addr u -- )
  2dup skip-comment if  2drop exit  then  dup 1 > -rot last-char '"' = and if  '"' parse 2drop  then ;
\ Pass over the input up to the `}T`. If it has been forgotten, stop before the next test.
: skip-test ( "words" -- )
  token  begin  2dup closes? 0= while
    2drop next-word  dup while  2dup ['] opener names? if  token-start @ >in !  2drop exit  then
    2dup skip-text
  repeat then  2drop ;
: threw ( n place -- )
  over user-interrupt = if  1 (bye)  then
  failure-at  ."   the test threw " 0 dec.r cr  innermost @ 0= if  postpone [  then  skip-test ;
: run-isolated ( i*x "test" -- j*x )
  source-place #open-tests @ 1- {: start outer :}
  ['] interpret-test attempt  ?dup if  start threw  outer keep-open  exit  then
  #open-tests @ outer >  source-file @ and if  start left-open  outer keep-open  then ;
\ A `T{` that was compiled into a word has no text after it.
: isolate? ( -- flag )  isolate-tests @ 0<>  conversing? 0= and  dup if  drop token ['] opener names?  then ;

forth-wordlist set-current

\ Start a test.
: T{ ( -- )
  depth start-depth !  fdepth start-fdepth !  arrow-seen off  open-test  isolate? if  run-isolated  then ;
\ Take what the test's code has left. The expected results follow.
: -> ( i*x -- ) ( F: j*r -- )  keep-results keep-floats  arrow-seen on ;
\ End a test: count it, and show both stacks if it has failed.
: }T ( i*x -- ) ( F: j*r -- )
  arrow-seen @ 0= if  failure ."   the test has no ->" cr  else
    results-match? floats-match? and if  1 #passed +!  else  failure .expected .actual  then
  then  drop-expected  arrow-seen off  close-test ;
' T{ is opener  ' }T is closer

\ Let float results differ by `rel-near` or `abs-near`.
: set-near ( -- )  approximate on ;
\ Make float results match bit for bit, as they must at first. Any NaN matches any other.
: set-exact ( -- )  approximate off ;
\ Say what is being tested: the rest of the line is a comment, which is printed if `verbose` is on.
: testing ( "text" -- )  verbose @ if  source type cr  then  postpone \ ;
\ Print the counts of tests, on a line of their own. A test that is still open has failed.
: .tests ( -- )  fail-open-tests  base @ decimal  cr #passed @ . ." passed, " #failed @ . ." failed" cr  base ! ;

\ Systems that keep floats on the data stack end a test with a word that spells out the kinds of up to four
\ results, such as `RX}T`. Here each of them is `}T`.
[: 5 1 do  1 i lshift 0 do
    s" synonym " new-message
    j 0 do  j 1 i lshift and if  s" R"  else  s" X"  then  +message  loop
    s" }T }T" +message  message evaluate
  loop loop ;] execute

set-order set-current base !

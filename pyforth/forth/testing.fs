\ The system's part in running tests. lib/ttester.fs has the rest.

private

system-variable #open-tests
system-variable unclosed-test   \ The place of the outermost one, until it has been warned of.

\ Interpret the input until the innermost open test has ended, or the source has.
: interpret-test ( i*x -- j*x )
  #open-tests @ >r  begin  #open-tests @ r@ >= while  next-word dup while
    throw-depth off  state @ if  compile-word  else  interpret-word  then
  repeat  2drop  then  rdrop ;

:noname ( -- )
  defers check-finished
  unclosed-test @ ?dup if  " this test did not reach its closing `}T`" warn-at  unclosed-test off  then ;
is check-finished

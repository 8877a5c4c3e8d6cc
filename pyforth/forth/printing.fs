\ Words that print from Python, such as `see`, follow a redirection of `type` too. [tools]

private

: type-held ( -- )
  256 transient >r  begin  r@ 256 take-output dup while  r@ swap type  repeat  drop rdrop ;
\ Run a primitive that prints. If `type` is redirected, hold its output back, and then give it to `type`.
: printing ( i*x xt -- j*x )
  action-of type ['] (type) = if  execute exit  then  hold-output  catch  release-output type-held  throw ;

superseded .float-literal constant print-float-literal
: .float-literal ( -- ) ( F: r -- )  print-float-literal printing ;

:noname ( -- )  [ action-of reset-word-sets compile, ]  release-output ; is reset-word-sets

\ Gforth's words for compiling. [gforth]

public

\ Compile x as a literal. Unlike `literal`, it is not immediate.
: lit, ( x -- )  literal, ;
\ Compile a pair as a literal.
: 2lit, ( x1 x2 -- )  postpone 2literal ;
\ Compile a float as a literal.
: flit, ( -- ) ( F: r -- )  postpone fliteral ;
\ Compile a string as a literal.
: slit, ( c-addr u -- )  sliteral, ;
\ The same as `literal`, for an address.
synonym aliteral literal
\ `] literal`.
: ]l ( x -- )  ]  literal, ;
\ Compile what a word does while compiling, as `name>compile` gives it.
: postpone, ( xt1 xt2 -- )  dup ['] execute = if  drop  else  swap xt,  then  compile, ;
\ Compile the present action of the deferred word that is named next.
: defers ( "name" -- )  ' defer@ compile, ; immediate compile-only
\ Compile code that gives the deferred word that is named next the action that it has now.
: preserve ( "name" -- )  '  dup defer@ xt,  xt,  postpone defer! ; immediate compile-only
\ Run xt, and return from the definition.
: execute-exit ( i*x xt -- j*x )  postpone execute  postpone exit ; immediate compile-only
\ An older name of `action-of`.
synonym what's action-of
\ Give the deferred word that is named next its action, even while compiling.
: <is> ( xt "name" -- )  ' defer! ;
\ Compile `is` for the deferred word that is named next.
: [is] ( "name" -- )  storing assign, ; immediate compile-only

\ === Postponing ===
\
\ To postpone a literal is to compile it, and then what will compile it again. A local counts as one.

private
: postpone-local ( local -- )
  dup >access @ ['] access-xt = if  local-action,  postpone compile, exit  then
  dup fetching access  >type @ case
    double-type of  ['] 2literal  endof  float-type of  ['] fliteral  endof  ['] literal swap
  endcase compile, ;
: postpone-integer ( d n -- )  0< if  drop literal, ['] literal  else  2lit, ['] 2literal  then  compile, ;
: postpone-word ( c-addr u -- )
  2dup find-local ?dup if  nip nip postpone-local exit  then
  2dup find-name ?dup if  nip nip postpone-name exit  then
  2dup (number) if  postpone-integer 2drop exit  then  drop 2drop
  2dup float? if  2drop flit,  ['] fliteral compile, exit  then
  2dup closed-string? if  2drop parse-literal-string sliteral,  ['] sliteral compile, exit  then
  2dup ticked ?dup if  nip nip literal,  ['] literal compile, exit  then  undefined ;
: next-postponed {: start -- c-addr u :}
  begin  next-word  dup 0= if  start " this `]]` has no `[[`" control-mismatch fail-at  then
  2dup skip-comment while  2drop  repeat ;

\ For `postpone` a word comes before a local of its name, which only Gforth can postpone.
:noname ( c-addr u -- )  2dup find-name ?dup if  nip nip postpone-name  else  postpone-word  then ;
'postpone !
public

\ Postpone each word, literal and local up to `[[`.
: ]] ( "words" -- )
  source-place {: start :}  begin  start next-postponed  2dup " [[" name= 0= while  postpone-word  repeat
  2drop ; immediate compile-only

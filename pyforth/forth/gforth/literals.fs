\ Gforth's further syntax. It is tried for a word that is neither defined nor a number. [gforth]
\
\   "text"  `name  ``name  ${NAME}  .5e  nan         literals
\   ->name  +>name  =>name  @>name                   to, +to, is and action-of
\   vocabulary:name                                  a word of that vocabulary
\   x@  x!                                           @ and !

private

:noname ( xchar c-addr1 -- c-addr2 )  xc!+ ; is code-point!+

\ Go back in the input, to u bytes into the word that was parsed last.
: reparse ( u -- )  token-start @ + >in ! ;
: after-prefix ( c-addr1 u1 c-addr2 u2 -- c-addr3 u3 flag )
  2over 2over string-prefix? >r  nip safe/string  dup 0<> r> and ;
: run-or-compile ( i*x nt -- j*x )
  state @ 0= if  >xt @ execute exit  then  dup compiler ?dup if  nip execute  else  >xt @ compile,  then ;

\ === Literals ===

: closed-string? ( c-addr u -- flag )
  over c@ '"' <> if  2drop false exit  then
  drop 1+  source + over -  begin  dup while  over c@ '"' <> while
    over c@ '\' = 2 and 1 max safe/string
  repeat  then  nip 0<> ;
: parse-literal-string ( "text<quote>" -- c-addr u )  1 reparse parse-escaped ;

\ The xt for `name, the name token for ``name, or 0.
: ticked ( c-addr u -- x )
  2dup " ``" after-prefix if  2nip find-name exit  then  2drop
  " `" after-prefix if  find-name dup if  >xt @  then  else  2drop 0  then ;

: environment-name? ( c-addr u -- flag )  2dup " ${" string-prefix? -rot " }" string-suffix? and ;
: environment-literal ( c-addr1 u1 -- c-addr2 u2 | )
  2 /string 1-  state @ if  sliteral,  postpone getenv  else  getenv  then ;

\ Gforth also takes a float that starts with its point, which the standard's syntax does not allow.
: pointed? ( c-addr u -- flag )
  2dup '+' skip '-' skip " ." string-prefix?  -rot " e" capssearch nip nip and ;
\ These are no words, for they would hide the numbers that they spell in a base such as 24.
: named-float? ( c-addr u -- flag ) ( F: -- r | )
  2dup " inf" name= if  2drop infinity true exit  then
  2dup " -inf" name= if  2drop -infinity true exit  then
  " nan" name= dup if  [ 0e 0e f/ fabs ] fliteral  then ;
: float? ( c-addr u -- flag ) ( F: -- r | )
  base @ 10 <> if  2drop false exit  then
  2dup literal>float if  2drop true exit  then  2dup pointed? if  >float  else  named-float?  then ;

\ === Words with a prefix ===

: assignable-name? ( c-addr u -- flag )  2dup find-local -rot find-name or 0<> ;
\ The word that the first two characters stand for, or 0.
: assignment ( c-addr u -- nt )
  2dup 2 safe/string assignable-name? 0= if  2drop 0 exit  then  drop 2
  2dup " ->" str= >r  2dup " =>" str= r> or if  2drop [ ' to >header @ ] literal exit  then
  2dup " +>" str= if  2drop [ ' +to >header @ ] literal exit  then
  " @>" str= [ ' action-of >header @ ] literal and ;

: named-wordlist ( c-addr u -- wid | 0 )
  {: d: wanted :}  wordlists @  begin  dup while
    dup >list-name @ ?dup if  name>string wanted name= ?exit  then  older-list
  repeat ;
: qualified ( c-addr u -- nt | 0 )
  ':' $split 2swap named-wordlist  dup if  find-name-in  else  nip nip  then ;

\ Gforth's `x@` and `x!` fetch and store 64 bits. In a program that has an `x`, they lack a space instead.
: wide-access ( c-addr u -- nt | 0 )
  2dup " x@" name= >r  2dup " x!" name= r> or  " x" assignable-name? 0= and
  if  1 /string forth-list find-name-in  else  2drop 0  then ;

\ Plain floats are far more common than the rest, so they come first.
: gforth-literal ( c-addr u -- i*x )
  2dup float? if  2drop  state @ if  postpone fliteral  then  exit  then
  2dup closed-string? if  2drop parse-literal-string  state @ if  sliteral,  then  exit  then
  2dup ticked ?dup if  nip nip  state @ if  dup code-field? if  xt,  else  literal,  then  then  exit  then
  2dup assignment ?dup if  nip nip  2 reparse run-or-compile exit  then
  2dup environment-name? if  environment-literal exit  then
  2dup wide-access ?dup if  nip nip run-or-compile exit  then
  2dup qualified ?dup if  nip nip run-or-compile exit  then
  undefined ;
' gforth-literal is other-literal

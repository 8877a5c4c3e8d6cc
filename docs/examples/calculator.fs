\ A calculator made of parser combinators.
\
\ A parser is an xt ( c-addr1 u1 -- c-addr2 u2 x true | false ). It takes a string, and gives the rest of the
\ string and a result, or fails.

\ One character that passes the test, which is the result.
: satisfying ( test -- parser )
  << test >> [[: {: text length :}
    length if  text c@ test execute if  text length 1 /string  text c@  true exit  then  then  false ;]] ;
: character ( char -- parser )  << char >>  [[: char = ;]] satisfying ;
: nothing ( -- parser )  [: 0 true ;] ;

\ p, or else q.
: either ( p q -- parser )
  << p q >> [[: {: text length :}  text length p execute if  true  else  text length q execute  then ;]] ;
\ p and then q, with f ( x1 x2 -- x3 ) to join their results.
: both ( p q f -- parser )
  << p q f >> [[:
    p execute 0= if  false exit  then  {: x :}
    q execute if  x swap f execute  true  else  false  then ;]] ;
\ p, with f ( x1 -- x2 ) applied to its result.
: giving ( p f -- parser )  << p f >>  [[: p execute dup if  swap f execute swap  then ;]] ;
: meaning ( p x -- parser )  << x >>  [[: drop x ;]] giving ;
\ p, and then step as often as it matches. The result of a step is an xt that changes the result so far.
: folding ( p step -- parser )
  << p step >> [[:
    p execute 0= if  false exit  then  {: x :}
    begin  2dup step execute while  x swap execute to x  2swap 2drop  repeat  x true ;]] ;
\ Operands with operators between them, grouped from the left. The result of an operator is its xt.
: chain ( operand operator -- parser )  over [: swap curry ;] both  folding ;

\ === The grammar ===

: blanks ( -- parser )  nothing  bl character ['] noop meaning  folding ;
: token ( p -- parser )  blanks ['] drop both ;
: symbol ( char -- parser )  character token ;
: operator ( char xt -- parser )  swap symbol swap meaning ;

defer expression

[: '0' '9' 1+ within ;] satisfying  [: '0' - ;] giving                  constant digit
digit  nothing [: swap 10 * + ;] meaning  chain token                   constant number
'(' symbol  ' expression ' nip both  ')' symbol ' drop both             constant group
number group either                                                     constant atom
'-' symbol atom [: nip negate ;] both  atom either                      constant factor
factor  '*' ' * operator  '/' ' / operator  either  chain               constant term
term    '+' ' + operator  '-' ' - operator  either  chain               is expression
blanks  ' expression ' nip both                                         constant formula

: calculate ( c-addr u -- n )
  formula execute 0= abort" not a formula"  swap abort" the formula has text left over"  nip ;

s" 1 + 2 * 3" calculate .
s" (1 + 2) * -3" calculate .
s" 100 - 20 - 84 / (2 * 21)" calculate . cr

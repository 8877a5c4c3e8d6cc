\ What the tests of several word sets share.

-1 1 rshift constant max-n
max-n invert constant min-n

\ Interpret a string that leaves nothing, and give the code that it throws, or 0.
: throws ( c-addr u -- n )  ['] evaluate catch  dup if  nip nip  then ;
\ Is the string equal to the input up to `"`?
: is" ( c-addr u "text<quote>" -- flag )  '"' parse compare 0= ;
: defined? ( "name" -- flag )  parse-name find-name 0<> ;
warnings off

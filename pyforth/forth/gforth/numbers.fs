\ Gforth's words for numbers as text. [gforth]

public

\ Run xt with numbers read and printed in base u; restore the base even if xt throws.
: base-execute ( i*x xt u -- j*x )  base @ >r  base !  catch  r> base !  throw ;
\ Print a number in decimal, whatever the base.
: dec. ( n -- )  ['] . 10 base-execute ;
\ Print an unsigned number in hexadecimal after a `$`, whatever the base.
: hex. ( u -- )  '$' emit  ['] u. 16 base-execute ;
\ Convert a string as the text interpreter does an integer. False if it is none.
: s>number? ( c-addr u -- d flag )  (number) swap dpl ! ;
\ `s>number?`, which takes no sign.
: s>unumber? ( c-addr u -- ud flag )  2dup '-' scan nip if  2drop 0. false  else  s>number?  then ;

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
\ Print an unsigned number in hexadecimal after a `$`, as `hex.` does.
synonym h. hex.
\ Print n1 in decimal, whatever the base, right-aligned in n2 columns.
: dec.r ( n1 n2 -- )  ['] .r 10 base-execute ;
\ The value of a digit in the present base, and true; or false if it is none.
: digit? ( char -- u true | false )  digit  dup radix < if  true  else  drop false  then ;
\ The number at the start of a string, or zero.
: s>number ( c-addr u -- d )
  2dup s>number? if  2nip exit  then  2drop
  2dup " -" string-prefix? dup >r  negate /string  0. 2swap >number 2drop  r> ?dnegate ;
\ Convert a string to a number and -1, or to a double and one more than `dpl`; or give false.
: snumber? ( c-addr u -- n -1 | d n | false )
  s>number? 0= if  2drop false exit  then  dpl @ 0< if  drop -1  else  dpl @ 1+  then ;
\ `snumber?` for a counted string, which stays on the stack if it is no number.
: number? ( c-addr -- n -1 | d n | c-addr false )  dup >r count snumber?  dup 0= if  r@ swap  then  rdrop ;
\ Convert a counted string to a double, or throw if it is no number.
: number ( c-addr -- d )  count 2dup s>number? if  2nip  else  2drop invalid-number fail  then ;
\ Add the digits from c-addr1+1 on to ud1. c-addr2 is the address of the first character that is none.
: convert ( ud1 c-addr1 -- ud2 c-addr2 )  1+ max-line >number drop ;
\ Print an address, as `hex.` does.
synonym .addr. hex.

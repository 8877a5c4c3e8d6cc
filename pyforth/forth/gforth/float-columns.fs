\ Gforth's words for floats in a column of fixed width. [gforth]
\
\ The text is laid down from the left, by words that take and give the address of its next character.

private
\ Round to n1 digits, which go to the digit buffer, and give the power of ten.
: round-digits ( n1 -- n2 ) ( F: r -- r )  fdup digit-buffer swap 1 max max-precision min represent 2drop ;
: #minus ( -- u ) ( F: r -- r )  fdup float>bits 0< negate ;
: power-of-ten ( -- n ) ( F: r -- r )  20 round-digits ;
: +char ( c-addr1 char u -- c-addr2 )  0 ?do  tuck c!+ swap  loop  drop ;
: +start ( c-addr1 u -- c-addr2 ) ( F: r -- r )  bl swap +char  '-' #minus +char ;
\ Add the digits from n1 up to n2. Only the first u are in the buffer, and all others are zero.
: +digits {: text first last count -- c-addr :}
  text last first ?do  i count max-precision min 0 max u< if  digit-buffer i + c@  else  '0'  then  c!+  loop ;

\ Round to some decimals. Give the power of ten, and how many digits the buffer has.
: to-decimals ( u -- n1 n2 ) ( F: r -- r )
  power-of-ten tuck +  dup 0> if  nip dup round-digits swap exit  then
  0=  digit-buffer c@ '4' > and if  1+  '1' digit-buffer c!  1  else  0  then ;
: fixed-point ( c-addr u1 u2 -- flag ) ( F: r -- r )
  {: text width decimals :}  decimals to-decimals {: power count :}
  width decimals - 1- #minus -  power 0 max - {: spare :}
  power 1 <  spare 0> and negate {: zero :}
  spare 0<  power 1 < decimals 0= and zero 0= and  or if  false exit  then
  text spare zero - +start  '0' zero +char  0 power 0 max count +digits  '.' c!+
  power dup decimals + count +digits drop  true ;

: exponent-text ( n -- c-addr u )  base @ >r decimal  1- s>d d>string  r> base ! ;
\ A single digit goes without its point, if need be.
: with-exponent ( c-addr u -- flag ) ( F: r -- r )
  {: text width :}  width max-precision min 2 -  begin  dup 0> while
    dup round-digits exponent-text {: count d: exponent :}
    width #minus - count - 2 - exponent nip - {: spare :}
    spare count 1 = < 0= if
      text spare 0 max +start  0 1 count +digits  '.' spare 0< 1+ +char  1 count count +digits
      'E' c!+  exponent rot swap move  true exit
    then  count 1-
  repeat  drop false ;

: not-finite ( c-addr u -- flag ) ( F: r -- r )
  {: text width :}  fdup digit-buffer 4 represent 2drop drop  digit-buffer 4 -trailing  dup width u> if  2drop false exit  then
  text width 2 pick - bl swap +char  swap move  true ;
: significant? ( u1 u2 -- flag ) ( F: r -- r )  dup 0= if  2drop true  else  swap power-of-ten + > 0=  then ;
public

\ Store at c-addr the u1 characters that `f.rdp` would print.
: f>buf-rdp ( c-addr u1 u2 u3 -- ) ( F: r -- )
  {: text width decimals digits :}  text width '*' fill  decimals width u> if  width to decimals  then
  finite? 0= if  text width not-finite  else
    decimals digits significant? if  text width decimals fixed-point  else  false  then
    dup 0= if  drop text width with-exponent  then
  then  drop fdrop ;
\ The text that `f.rdp` would print, as a temporary string.
: f>str-rdp ( u1 u2 u3 -- c-addr u1 ) ( F: r -- )  2>r  dup transient swap  2dup 2r> f>buf-rdp ;
\ Print in u1 columns with u2 decimals; or with an exponent, if fewer than u3 digits would count.
: f.rdp ( u1 u2 u3 -- ) ( F: r -- )  f>str-rdp type ;

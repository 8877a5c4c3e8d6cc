\ Numbers to text and back: pictured output, `.` and its kin, and `>number`. [core]

public

\ Read and print numbers in base ten.
: decimal ( -- )  10 base ! ;
\ Read and print numbers in base sixteen.
: hex ( -- )  16 base ! ;
\ Change the sign of a double. [double]
: dnegate ( d1 -- d2 )  0. 2swap d- ;
\ The absolute value of a double. [double]
: dabs ( d -- ud )  dup 0< if  dnegate  then ;

private
1024 constant /picture
/picture system-buffer picture
system-variable #held
system-variable #held-outside   \ How much of that belongs to the pictures around one that `<<#` began.
: radix ( -- u )
  base @  dup 2 37 within 0= " base must be from 2 to 36" invalid-number ?fail ;
: held ( -- c-addr )  picture /picture + #held @ - ;
: ?fits ( u -- )  /picture #held @ - u> " the limit is 1024 bytes" picture-overflow ?fail ;
: >digit ( u -- char )  dup 9 > 7 and + '0' + ;
public

\ Divide an unsigned double by u, giving a double quotient. [gforth]
: ud/mod ( ud1 u -- rem ud2 )
  over if  >r 0 r@ um/mod  r> swap >r  um/mod r>  else  um/mod 0  then ;

\ Start a number's picture, which grows from right to left.
: <# ( -- )  #held off  #held-outside off ;
\ Put a character before the picture.
: hold ( char -- )  1 ?fits  1 #held +!  held c! ;
\ Put a string before the picture.
: holds ( c-addr u -- )  dup ?fits  dup #held +!  held swap move ;
\ Put the last digit of ud1 before the picture; ud2 is the rest.
: # ( ud1 -- ud2 )  radix ud/mod  rot >digit hold ;
\ Put all digits of ud1 before the picture, at least one; ud2 is zero.
: #s ( ud1 -- ud2 )  begin  #  2dup or 0= until ;
\ Put a minus sign before the picture if n is negative.
: sign ( n -- )  0< if  '-' hold  then ;
\ End the picture, and give it as a string.
: #> ( ud -- c-addr u )  2drop  held  #held @ #held-outside @ - ;
\ Start a picture, and keep the one that is under way. `#>>` must follow. [gforth]
: <<# ( -- )  0 hold 0 hold  #held-outside @ held w!  #held @ #held-outside ! ;
\ Give up the picture that `<<#` began, and return to the one before. [gforth]
: #>> ( -- )  #held-outside @ if  #held-outside @ #held !  held uw@ #held-outside !  -2 #held +!  then ;

private
: d>string ( d -- c-addr u )  tuck dabs  <# #s rot sign #> ;
: type-right ( c-addr u n -- )  over max over - spaces  type ;
public

\ Print a double, right-aligned in n columns. [double]
: d.r ( d n -- )  >r d>string r> type-right ;
\ Print a double and a space. [double]
: d. ( d -- )  d>string type space ;
\ Print n1, right-aligned in n2 columns.
: .r ( n1 n2 -- )  >r s>d r> d.r ;
\ Print u unsigned, right-aligned in n columns.
: u.r ( u n -- )  0 swap d.r ;
\ Print an unsigned double, right-aligned in n columns. [gforth]
: ud.r ( ud n -- )  >r <# #s #> r> type-right ;
\ Print an unsigned double and a space. [gforth]
: ud. ( ud -- )  0 ud.r space ;
\ Print a number and a space.
: . ( n -- )  s>d d. ;
\ Print an unsigned number and a space.
: u. ( u -- )  0 d. ;

private
: add-digit ( ud1 u -- ud2 )  swap radix * rot radix um* d+ ;
public
\ Add the digits at the start of a string to ud1, and give the rest of the string.
: >number ( ud1 c-addr1 u1 -- ud2 c-addr2 u2 )
  begin  dup while  over c@ digit  dup radix < while
    -rot 2>r add-digit 2r>  1 /string
  repeat  drop  then ;

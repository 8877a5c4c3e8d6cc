\ Gforth's words for the return stack, and its habit of using that stack while interpreting. [gforth]

public

\ Copy the item u places below the top of the return stack; `0 rpick` is `r@`.
: rpick ( u -- x )
  1+  dup rp0 @ rp@ - cell/ u< 0=  over 0= or return-stack-underflow ?fault  cells rp@ + @ ; compile-only
\ Copy the second item of the return stack.
: r'@ ( -- x1 ) ( R: x1 x2 -- x1 x2 )  ]] 2r@ drop [[ ; immediate compile-only
\ Move a float to the return stack.
: f>r ( -- ) ( F: r -- ) ( R: -- x )  " f>r" as-begin  ]] float>bits >r [[  as-end ; immediate compile-only
\ Move a float from the return stack.
: fr> ( -- ) ( F: -- r ) ( R: x -- )  " fr>" as-begin  ]] r> bits>float [[  as-end ; immediate compile-only
\ Copy a float from the return stack.
: fr@ ( -- ) ( F: -- r ) ( R: x -- x )  " fr@" as-begin  ]] r@ bits>float [[  as-end ; immediate compile-only

\ === While interpreting ===
\
\ The text interpreter needs the real return stack, so these words have a stand-in that uses a small one.
\ It stays an error to put an item there that the rest of the line does not fetch.

private
256 constant max-parked
max-parked cells system-buffer parked
system-variable #parked
: park ( x -- )
  #parked @ max-parked u< 0= " the limit is 256 items while interpreting" return-stack-overflow ?fail
  parked #parked @ th!  1 #parked +! ;
: unpark ( -- x )
  #parked @ 1- max-parked u< 0= return-stack-underflow ?fault  -1 #parked +!  parked #parked @ th@ ;

system-wordlist constant stand-ins
stand-ins current !
: >r ( x -- )  park ;
: r> ( -- x )  unpark ;
: r@ ( -- x )  unpark dup park ;
: rdrop ( -- )  unpark drop ;
: 2>r ( x1 x2 -- )  swap park park ;
: 2r> ( -- x1 x2 )  unpark unpark swap ;
: 2r@ ( -- x1 x2 )  unpark unpark  dup park  swap dup park ;
: 2rdrop ( -- )  unpark unpark 2drop ;
private

: stand-in ( nt1 -- nt2 | 0 )
  >xt @  dup data-start u< if  >header @ name>string stand-ins find-name-in  else  drop 0  then ;
: parks? ( nt -- flag )  name>string " >r" string-suffix? ;
: takes? ( c-addr u -- flag )  find-name dup if  stand-in  then  dup if  parks? 0=  then ;
: taken-in-line? ( -- flag )
  parse-area push-string  begin  parse-name dup while  takes? until  true  else  nip  then  pop-source ;
: usable? ( nt -- flag )  parks? if  taken-in-line?  else  #parked @ 0<>  then ;
:noname ( i*x c-addr u nt -- j*x )
  dup stand-in ?dup if  dup usable? if  nip nip nip >xt perform exit  then  drop  then
  defers interpret-compile-only ; is interpret-compile-only
:noname ( -- )  defers reset-word-sets  #parked off ; is reset-word-sets

public
\ A variable of Gforth's compiler, which some programs reset. This compiler does not use it.
system-variable leave-sp

\ Each mistake gives its standard code, can be caught, and leaves a working system.
require ../forth/support/checks.fs

\ The code that xt throws. It runs thrice, since code is compiled, or compiled better, after a first run.
: fault {: xt -- n :}  xt catch drop  xt catch drop  xt catch ;
: scrap ( -- addr )  pad 64 erase  pad ;

testing overflow and underflow of each stack
T{ [: drop ;] fault -> -4 }T
T{ [: 1 + ;] fault -> -4 }T
T{ [: 1 pick ;] fault -> -4 }T
T{ [: -1 pick ;] fault -> -4 }T
T{ [: max-n roll ;] fault -> -4 }T
T{ [: min-n roll ;] fault -> -4 }T
T{ [: 9 n>r ;] fault -> -4 }T
T{ [: 5 set-order ;] fault -> -4 }T
T{ [: {: a :} ;] fault -> -4 }T
T{ [: begin 1 again ;] fault -> -3 }T
T{ [: begin 1 ?dup again ;] fault -> -3 }T
T{ [: begin depth s" 1" evaluate again ;] fault -> -3 }T
T{ [: recurse ;] fault -> -5 }T
T{ [: begin 1 >r again ;] fault -> -5 }T
T{ [: {: | a b c d e f g h :} recurse ;] fault -> -5 }T
T{ [: fdrop ;] fault -> -45 }T
T{ [: 1e f+ ;] fault -> -45 }T
T{ [: 3 fpick ;] fault -> -45 }T
T{ [: begin 1e again ;] fault -> -44 }T
defer circle  ' circle is circle
T{ ' circle fault -> -5 }T
T{ [: begin r> drop again ;] fault -> -6 }T

testing bad addresses and lengths
T{ [: 0 @ ;] fault  [: -1 c@ ;] fault  [: max-n 2@ ;] fault  [: min-n f@ ;] fault -> -9 -9 -9 -9 }T
T{ [: 1 0 ! ;] fault  [: 1 -1 c! ;] fault  [: 1 max-n +! ;] fault  [: 1e 8 f! ;] fault -> -9 -9 -9 -9 }T
T{ [: pad -1 erase ;] fault  [: pad max-n blank ;] fault  [: pad pad 1+ -1 move ;] fault -> -9 -9 -9 }T
T{ [: pad pad 1+ -1 cmove ;] fault  [: pad 1+ pad max-n cmove> ;] fault -> -9 -9 }T
T{ [: pad -1 type ;] fault  [: pad -1 evaluate ;] fault  [: 0 5 find-name ;] fault -> -9 -9 -9 }T
T{ [: pad -1 pad 1 compare ;] fault  [: pad -1 pad 1 search ;] fault  [: pad -1 accept ;] fault -> -9 -9 -9 }T
T{ [: 0 sp! ;] fault  [: sp@ 1+ sp! ;] fault  [: sp@ rp! ;] fault  [: 0 fp! ;] fault -> -9 -9 -9 -9 }T

testing a length beyond memory is refused at once
T{ [: pad max-n x-width ;] fault -> -9 }T
T{ [: pad -1 x-width ;] fault -> -9 }T
T{ [: pad max-n dump ;] fault -> -9 }T
T{ [: pad max-n -trailing ;] fault -> -9 }T
T{ [: pad max-n pad unescape ;] fault -> -18 }T

testing the kernel is read-only
T{ [: 0 ['] dup ! ;] fault  [: ['] if 64 erase ;] fault  [: 0 sp0 ! ;] fault -> -9 -9 -9 }T
T{ [: pad ['] : 8 move ;] fault  [: 1 ['] bl >body c! ;] fault  bl -> -9 -9 32 }T

testing bad execution tokens and return addresses
T{ [: 0 execute ;] fault  [: -1 execute ;] fault  [: scrap execute ;] fault -> -9 -9 -9 }T
T{ [: ['] dup 1+ execute ;] fault  [: ['] noop >body execute ;] fault -> -9 -9 }T
T{ [: 7 catch throw ;] fault -> -9 }T
T{ [: 1 2 curry ;] fault  [: ['] dup 0 compose ;] fault -> -9 -9 }T
T{ s" : t [ 5 compile, ] ;" throws  s" : t [ scrap compile, ] ;" throws -> -9 -9 }T
T{ [: 3 >r ;] fault  [: 0 >r ;] fault  [: scrap >r ;] fault  [: r> 1+ >r ;] fault -> -9 -9 -9 -9 }T
T{ [: 5 0 do exit loop ;] fault -> -9 }T
defer unset  defer wild  5 is wild
T{ ' unset fault  ' wild fault -> -21 -9 }T

testing division
T{ [: 1 0 / ;] fault  [: 1 0 mod ;] fault  [: 1 0 /mod ;] fault  [: 1 1 0 */ ;] fault -> -10 -10 -10 -10 }T
T{ [: 1. 0 um/mod ;] fault  [: 1. 0 fm/mod ;] fault  [: 1. 0 sm/rem ;] fault -> -10 -10 -10 }T
T{ [: 1. 1 0 m*/ ;] fault  [: 1. 0 ud/mod ;] fault -> -10 -10 }T
T{ [: min-n -1 / ;] fault  [: min-n -1 /mod ;] fault  [: max-n 4 2 */ ;] fault -> -11 -11 -11 }T
T{ [: 0 1 1 um/mod ;] fault  [: 0 1 1 fm/mod ;] fault  [: 0 1 1 sm/rem ;] fault -> -11 -11 -11 }T

testing a full dictionary
T{ here  [: unused 1+ allot ;] fault  [: min-n allot ;] fault  rot drop -> -8 -8 }T
: when-full ( c-addr u -- n )  unused dup >r allot  throws  unused r> - allot ;
T{ s" 1 ," when-full  s" 1 c," when-full  s" variable t" when-full  s" : t ;" when-full -> -8 -8 -8 -8 }T
T{ s" :noname ;" when-full  s" [: ;]" when-full  s" wordlist" when-full -> -8 -8 -8 }T
T{ defined? t  state @ -> false 0 }T
\ Whatever room is left, the word is made whole or not at all.
: cramped ( c-addr u room -- flag )
  s" marker undo" evaluate  unused swap - allot  throws 0=  s" t" find-name 0<> =  s" undo" evaluate ;
: whole? ( c-addr u -- flag )  true  260 0 do  2 pick 2 pick i cramped and  4 +loop  nip nip ;
T{ s" : t 1 if [: 2 ;] then ;" whole?  s" variable t" whole?  s" 1 2 2value t" whole? -> true true true }T

testing a full heap
T{ max-n allocate  -1 allocate -> 0 -59 0 -59 }T
T{ [: pad max-n save-mem ;] fault -> -59 }T

testing the search order
T{ get-order  [: begin also again ;] catch  constant code  set-order  code -> -49 }T
T{ [: get-order n>r  [: begin previous again ;] catch  nr> set-order ;] execute -> -50 }T
T{ [: 33 set-order ;] fault  [: 5 set-current ;] fault -> -49 -24 }T

testing pictured output
T{ [: <# begin 'x' hold again ;] fault  [: <# pad 2000 holds ;] fault -> -17 -17 }T
T{ [: <# pad -1 holds ;] fault -> -17 }T
T{ [: <# begin <<# again ;] fault  12. <# #s #> is" 12" -> -17 true }T

testing a wild base or >in
T{ [: [: 5 . ;] 0 base-execute ;] fault  [: [: 5 u. ;] 1 base-execute ;] fault -> -24 -24 }T
T{ [: [: s" 12" evaluate ;] 37 base-execute ;] fault -> -24 }T
T{ [: [: 0. s" 1" >number ;] min-n base-execute ;] fault -> -24 }T
T{ s" 1 -1 >in ! 2" evaluate  s" 3 max-n >in ! 4" evaluate  s" 5 min-n >in ! 6" evaluate -> 1 3 5 }T
T{ [: >in @  -9 >in !  bl word c@  '"' parse nip  rot >in ! ;] execute -> 0 0 }T

testing compile-only words
T{ s" if" throws  s" >r" throws  s" i" throws  s" exit" throws  s" ;" throws -> -14 -14 -14 -14 -14 }T
T{ s" {: a :}" throws  s" recurse" throws  s" postpone dup" throws  s" loop" throws -> -14 -14 -14 -14 }T

testing unbalanced control structures
T{ s" : t if ;" throws  s" : t then ;" throws -> -22 -22 }T
T{ s" : t else ;" throws  s" : t begin ;" throws -> -22 -22 }T
T{ s" : t do ;" throws  s" : t loop ;" throws -> -22 -22 }T
T{ s" : t leave ;" throws  s" : t until ;" throws -> -22 -22 }T
T{ s" : t do if loop then ;" throws  s" : t begin repeat ;" throws  s" : t endof ;" throws -> -22 -22 -22 }T
T{ s" : t case 1 of endcase ;" throws  s" : t [: ;" throws  s" : t ;] ;" throws -> -22 -22 -22 }T
T{ s" : t [ 3 cs-roll ] ;" throws  s" : t [ -1 cs-pick ] ;" throws -> -22 -22 }T
T{ [: s" ] ;" throws  postpone [ ;] execute -> -22 }T
T{ state @  defined? t -> 0 false }T

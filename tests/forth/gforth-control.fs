\ Gforth's control structures, exceptions, locals and closures.
require support/checks.fs

testing the general case
: gcd ( n1 n2 -- n )  case  2dup > ?of  tuck -  contof  2dup < ?of  over -  contof  endcase ;
T{ 12 18 gcd -> 6 }T
: halvings ( u -- u2 )  0 swap  case  1 of endof  {: n :}  1+ n 2/  next-case ;
T{ 40 halvings -> 5 }T
T{ [: 0 ?dup-0=-if 1 then  2 ?dup-0=-if 3 then ;] execute -> 1 2 }T
T{ s" : x 1 contof ;" throws  s" : x begin next-case ;" throws -> -22 -22 }T
T{ [: 0 begin [ 0 cs-pick ] 1+ dup 3 = until [ cs-drop ] ;] execute -> 3 }T

testing loops
T{ [: 100 6 3 array>mem mem+do i loop ;] execute -> 100 103 106 109 112 115 }T
T{ [: 100 24 8 mem-do i loop  100 0 8 mem-do i loop  100 0 8 mem+do i loop ;] execute -> 116 108 100 }T
T{ [: 7 {: a :} 0 4 2 mem+do  0 9 3 mem+do  i j + dup 4 > ?leave loop loop a ;] execute -> 0 3 6 2 5 7 }T
T{ [: 0 4 -[do i -2 +loop  4 0 -[do i -1 +loop  1 1 u-[do delta-i -1 +loop ;] execute -> 4 2 0 0 }T
: sign-of ( n -- n2 )  begin  dup 0< if  drop -1 leave  then  0= if  0 leave  then  1  done ;
T{ -5 sign-of 0 sign-of 5 sign-of -> -1 0 1 }T
T{ [: 5 begin 1- dup 2 = ?leave [ 0 cs-pick ] again done ;] execute -> 2 }T
T{ [: 2 0 do  begin  i ?leave 7  done  i loop ;] execute -> 7 0 1 }T
T{ [: 9 4 ?do i leave 0 done unloop ;] execute -> 4 }T
T{ s" : x leave ;" throws  s" : x begin leave again ;" throws -> -22 -22 }T

testing interpreted loops
T{ 3 0 [do] [i] [loop]  0 4 [do] [i] -2 [+loop]  2 [for] [i] [next] -> 0 1 2 4 2 0 2 1 0 }T
T{ 0 0 [?do] 2 0 [do] 9 [loop] [loop]  2 1 [?do] [i] [loop] -> 1 }T
T{ 2 0 [do]  [i] 10 *
     2 0 [do]  [i]
   [loop] [loop] -> 0 0 1 10 0 1 }T
T{ 2 [begin] dup [while] dup 1- [repeat]  [begin] 1+ dup 3 = [until] -> 2 1 3 }T
T{ [: [ 3 0 ] [do] [i] [loop] ;] execute -> 0 1 2 }T
T{ 2 0 [do]  s" 5 0 [do] abort [loop]" throws [i] [loop] -> -1 0 -1 1 }T
T{ s" [loop]" throws  s" 0 0 [?do]" throws -> -22 -39 }T

testing try
: guarded ( xt -- n )  {: xt :}  try  xt execute 0  iferror  nothrow  then  endtry ;
T{ ' noop guarded  [: 5 throw ;] guarded  [: 1 0 / ;] guarded  [: 0 @ ;] guarded -> 0 5 -10 -9 }T
T{ [: [: 1 throw ;] guarded 1+ throw ;] guarded -> 2 }T
: in-hex ( xt -- )  base @ {: xt old :}  try  hex xt execute 0  restore  old base !  endtry  throw ;
T{ [: ['] abort in-hex ;] catch  base @  [: base @ ;] in-hex -> -1 10 16 }T
: retried ( -- u )  0 {: tries :}  try  0  restore  drop  1 +to tries  tries 3 < throw  endtry  tries ;
T{ retried -> 3 }T
: once ( n -- n2 )  {: n :}  try  n throw  endtry-iferror  1+ throw  else  7  then ;
T{ 0 once  [: 4 once ;] catch -> 7 5 }T
T{ [: 1 2e try 3 4e {: a :} 9 throw endtry-iferror then ;] execute -> 1 9 2e }T
T{ [: 0 3000 0 do  i ['] throw curry guarded +  loop ;] execute -> 4498500 }T
T{ [: 5 >r try 1 throw restore r@ endtry rdrop ;] execute -> 1 5 }T
T{ [: 2 0 do 7 6 do try i j try i 1+ throw endtry-iferror then 0 restore drop endtry loop loop ;] execute
   -> 6 0 7 6 1 7 }T
T{ s" : x try ;" throws  s" : x if iferror then ;" throws -> -22 -22 }T

testing assertions
: half ( n -- n2 )  assert( dup 1 and 0= ) 2/ ;
T{ 8 half  s" 7 half" throws -> 4 -2 }T
T{ [: assert2( false ) assert3( false
   ) 1 ;] execute -> 1 }T
0 assert-level !
T{ [: assert( false ) ;] catch  [: assert0( false ) ;] catch -> 0 -2 }T
1 assert-level !
T{ assert( true )  s" assert( false )" throws  ( a ( b ) )  [: 1 ) ;] execute -> -2 1 }T
T{ s" : x assert( 1 ;" throws  s" : x assert( if ) then ;" throws -> -22 -22 }T

testing kinds of local
T{ 300 [: { c: ch } ch  258 to ch ch  255 +to ch ch ;] execute -> 44 2 1 }T
T{ 7 [: { w^ a | w^ b } 1 a +!  a @ b @ ;] execute -> 8 0 }T
T{ 'x' 1 2 3e [: { c^ c d^ d f^ r } c c@  d 2@  r f@ ;] execute -> 'x' 1 2 3e }T
T{ 3 ' negate [: {: xt: f :} f  action-of f  ['] abs is f  -2 f ;] execute -> -3 ' negate 2 }T
T{ s" hello" drop [: {: text[ 5 ] | room[ 2 cells ] n :} text[ 5 "hello" str=  room[ 2@ n ;] execute
   -> true 0 0 0 }T
: total ( u -- u2 )  0 {: w^ sum :}  0 ?do  i sum +!  loop  sum @ ;
T{ 5000 total -> 12497500 }T
T{ s" : x { w^ a } 1 to a ;" throws  s" : x { xt: } ;" throws  s" : x << c: a >> ;" throws -> -32 -16 -21 }T

testing the end of a declaration
T{ 1 [: {: a } a ;] execute  2 [: { a :} a ;] execute -> 1 2 }T
T{ 1 [: { a -- b \ c } a ;] execute  2 [: {: a -- ( b :} a ;] execute -> 1 2 }T
T{ 1 [: {: a -- b } a ;] execute  2 [: { a -- b} a ;] execute -> 1 2 }T
T{ 1 [: {: a -- { b -- c } :} a ;] execute  2 [: { a -- {b} } a ;] execute -> 1 2 }T

testing the scope of locals
T{ 3 [: begin {: n :} n 1- dup 0= until n ;] execute -> 0 1 }T
T{ 3 [: begin {: n :} n while n 1- {: m :} m repeat n ;] execute -> 0 }T
T{ [: 1 {: a :} scope 2 {: a :} a endscope a ;] execute -> 2 1 }T
T{ s" : x begin 1 while 2 {: m :} repeat m ;" throws -> -13 }T

testing closures
: adder ( n -- xt )  [{: n :}h n + ;] ;
T{ 5 adder  3 over execute  swap free-closure -> 8 }T
: mixed ( a d -- xt ) ( F: r1 r2 -- )  [{: a f: r d: d f: s | z :}d  a d z r s  1 +to a ;] ;
T{ 1 2 3 4e 5e mixed  dup >r execute r> execute -> 1 2 3 0 1 2 3 0 4e 5e 4e 5e }T
T{ [: 4 6 [n:l * ;] execute  1 2 [d:h + ;] execute  2e [f:d f2* ;] execute ;] execute -> 24 3 4e }T
T{ 5 [n:h1 1+ ;] execute  6 [{: n :}l n ;] gc execute -> 6 6 }T
T{ 1 [: [{: a :}h a [{: b :}h b 1+ ;] ;] ;] execute execute execute -> 2 }T
T{ s" : x {: a :} [n:h a ;] ;" throws  s" : x [{: b[ 8 ] :}h ;] ;" throws -> -13 -21 }T

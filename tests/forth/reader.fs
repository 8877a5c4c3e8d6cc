\ Quotations as values: their source, their equality, and taking them apart.

: shows ( xt "text<bar>" -- flag )  quot>string '|' parse -trailing compare 0= ;
: sq dup * ;
: counter << n >> [[: 1 +to n  n ;]] ;
: run-apart ( i*x xt -- j*x )  quot-uncons >r call r> call ;
0 value v
defer later

testing source
T{ [: ;] shows [: ;] | -> true }T
T{ ' sq shows [: sq ;] | -> true }T
T{ ' + shows [: + ;] | -> true }T
T{ ' if shows [: postpone if ;] | -> true }T
T{ :noname 1 if 2 then ; shows [: 1 if 2 then ;] | -> true }T
T{ 1 2 ' + curry curry ' sq compose shows [: 1 2 + sq ;] | -> true }T
T{ ' sq ' call curry shows [: ['] sq call ;] | -> true }T
T{ 3 ' + curry ' call curry shows [: [: 3 + ;] call ;] | -> true }T
T{ 0 counter shows [[: 1 +to n n ;]] | -> true }T
T{ 0 counter ' sq compose shows [: [[: 1 +to n n ;]] call sq ;] | -> true }T
T{ 5 ' quot>string catch nip -> -9 }T

testing equality
T{ ' sq [: sq ;] quot= -> true }T
T{ ' sq [: dup * ;] quot= -> false }T
T{ [: ;] [: ;] [: ;] compose quot= -> true }T
T{ [: 1 ;] [: 1 2 ;] quot= -> false }T
T{ [: [: 1 ;] 2 ;] [: [: 1 2 ;] ;] quot= -> false }T
T{ [: [: 1 ;] call ;]  1 [: ;] curry ' call curry  quot= -> true }T
T{ [: ['] sq call ;]  ' sq ' call curry  quot= -> true }T
T{ [: ." a" ;]  [: s" a" ;] ' type compose  quot= -> true }T
T{ [: s" a" ;] [: s" b" ;] quot= -> false }T
T{ [: 0e ;] [: -0e ;] quot= -> false }T
T{ [: 1 if 2 then 3 ;] [: 1 if 2 3 then ;] quot= -> false }T
T{ [: 1 if 2 then ;]  1 [: if 2 then ;] curry  quot= -> true }T
T{ [: {: a b :} a ;] [: {: x y :} x ;] quot= -> true }T
T{ [: {: a b :} a ;] [: {: b a :} a ;] quot= -> false }T
T{ [: recurse ;] [: recurse ;] quot= -> true }T
T{ [: 1 to v ;] [: 1 +to v ;] quot= -> false }T
T{ 0 counter 0 counter quot= -> false }T
: twins << n >> 2 0 do [[: n ;]] loop ;
T{ 0 twins 2dup = -rot quot= -> false true }T
T{ :noname [ dup ] literal ; :noname [ dup ] literal ; quot= -> true }T
T{ 0 ' sq ' quot= catch nip nip -> -9 }T

testing taking apart
T{ [: 1 + ;] quot-uncons  [: + ;] quot=  swap [: 1 ;] quot= -> true true }T
T{ ' sq quot-uncons  [: ;] quot=  swap ' sq quot= -> true true }T
T{ [: ;] [: 1 2 ;] compose quot-uncons  shows [: 2 ;] | swap shows [: 1 ;] | -> true true }T
T{ [: ." a" 2. 1.5e to v postpone sq ;] dup quot-uncons compose quot= -> true }T
T{ [: s" a" [: 1 ;] ;] quot-uncons  shows [: [: 1 ;] ;] | swap shows [: s" a" ;] | -> true true }T
T{ 3 [: sq 1+ ;] run-apart -> 10 }T
T{ [: 2. 1.5e s" abc" nip c" de" c@ ;] run-apart -> 2. 1.5e 3 2 }T
T{ 7 [: to v 2 +to v v ['] sq is later later ;] run-apart -> 81 }T
T{ [: 1 abort" no" ;] ' run-apart catch nip -> -2 }T
T{ 4 counter ' sq compose run-apart -> 25 }T
: refusal ( xt -- n )  ['] quot-uncons catch nip ;
T{ [: ;] refusal  [: ;] dup compose refusal  [: 1 ;] quot-uncons nip refusal -> -21 -21 -21 }T
T{ [: 1 if then ;] refusal  [: begin again ;] refusal  [: 1 exit ;] refusal -> -21 -21 -21 }T
T{ [: {: a :} ;] refusal  [: >r r> ;] refusal  [: 1 recurse ;] refusal -> -21 -21 -21 }T
T{ [: 1 ;] [: if then ;] compose refusal -> -21 }T

testing the parts are on the collected heap
T{ [: 1 s" a" + ;] here swap quot-uncons 2drop here = -> true }T
T{ [: s" abc" nip 2 + ;] quot-uncons gc compose call -> 5 }T

testing long chains
: chain ( u -- xt )  [: ;] swap 0 do  ['] 1+ compose  loop ;
: items ( xt -- u )  0 begin  swap ['] quot-uncons catch 0= while  nip swap 1+  repeat  drop ;
T{ 3000 chain 3000 chain quot= -> true }T
T{ 3000 chain 3001 chain quot= -> false }T
T{ 3000 chain quot>string nip -> 9005 }T
T{ 2000 chain items -> 2000 }T

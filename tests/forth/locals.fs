\ Locals, with each control structure.
require support/checks.fs

testing declarations
T{ 1 2 [: {: a b | c -- comment :} a b c ;] execute -> 1 2 0 }T
T{ 1 2 [: { a b } b a ;] execute -> 2 1 }T
T{ 1 2 [: locals| a b | a b ;] execute -> 2 1 }T
T{ [: {: :} {: | :} {: -- x :} ;] execute -> }T
: local ( "name" -- )  parse-name (local)  0 0 (local) ; immediate
T{ 1 2 [: local b local a  a b ;] execute -> 1 2 }T
: spread {: a  \ the first
            b  ( the second )
         :} a b - ;
T{ 5 3 spread -> 2 }T
T{ 1. 2 [: {: d: big n | d: sum :} big +to sum  big +to sum  sum n ;] execute -> 2. 2 }T
T{ 1 2e [: {: n f: r | f: z :} r +to z  r +to z  z n ;] execute -> 1 4e }T

testing names
T{ 7 [: {: dup :} dup DUP ;] execute -> 7 7 }T
T{ 7 [: {: 5 :} 5 ;] execute -> 7 }T
T{ 1 2 [: {: a :} {: a :} a ;] execute -> 1 }T
T{ 1 [: {: a :} [defined] a literal ;] execute -> true }T
T{ defined? big -> false }T

testing a local lasts to the end of its structure
: either {: n :}  n if  n 1+ {: a :} a  else  5 6 {: b c :} b c +  then  n ;
T{ 1 either 0 either -> 2 1 11 0 }T
T{ s" : bad if {: a :} then a ;" throws -> -13 }T
T{ s" : bad if {: a :} else a then ;" throws -> -13 }T
T{ 1 [: {: a :} true if  2 {: a :} a  then  a ;] execute -> 2 1 }T
: countdown {: n :}  begin  n {: a :} a while  a 1- {: b :}  b to n  a  repeat  n ;
T{ 3 countdown -> 3 2 1 0 }T
: two-ways {: n :}
  begin  n {: a :} a 9 < while  a {: b :} b 4 mod while  1 +to n  repeat  1  else  2  then  n ;
T{ 1 two-ways 9 two-ways -> 1 4 2 9 }T
T{ 3 [: {: n :} begin  n 1- {: m :}  m to n  m 0= until  n ;] execute -> 0 }T
: leaving {: n :}  9 0 ?do  i {: a :}  a n = if  a {: b :} b leave  then  loop  n ;
T{ 4 leaving 20 leaving -> 4 4 20 }T
T{ 7 [: {: n :} 6 0 do  2 {: step :} i step +loop  n ;] execute -> 0 2 4 7 }T
: choosing {: n :}
  n case  10 {: a :}  1 of  a {: b :} b  endof  20 {: c :}  2 of  a c +  endof  c swap  endcase  n ;
T{ 1 choosing 2 choosing 3 choosing -> 10 1 30 2 20 3 }T

testing every way out drops them
: early {: a :}  3 0 do  i {: b :}  b a = if  b unloop exit  then  loop  -1 ;
T{ 8 [: {: x :} 1 early 5 early x ;] execute -> 1 -1 8 }T
: throwing {: a b :}  a throw ;
T{ 8 [: {: x :} 5 6 ['] throwing catch nip nip x ;] execute -> 5 8 }T
: sum-to {: n :}  n if  n 1- recurse n +  else  0  then ;
T{ 1000 sum-to -> 500500 }T
: adder {: n :}  create n ,  does> {: x addr :} addr @ x + ;
T{ 3 adder 3+  4 3+ -> 7 }T
T{ 1 2 [: >r {: a :} r> a ;] execute -> 2 1 }T

testing misuse
T{ s" : bad {: a ;" throws  s" : bad {: a" throws -> -22 -22 }T
T{ s" : bad {: f: :} ;" throws -> -16 }T
T{ s" : bad {: a :} [ a ] ;" throws -> -13 }T
T{ s" : bad {: a :} create does> a ;" throws -> -13 }T
T{ s" {: a :}" throws -> -14 }T
T{ s" : bad {: lost :} nonesuch ;" throws  s" : bad lost ;" throws -> -13 -13 }T

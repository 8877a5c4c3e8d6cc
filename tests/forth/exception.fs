\ catch and throw.
require support/checks.fs

testing the stacks after a throw
T{ 1 [: 2 0 throw ;] catch -> 1 2 0 }T
T{ 1 [: 2 3 99 throw ;] catch -> 1 99 }T
T{ 1 2 [: 2drop 5 throw ;] catch nip nip -> 5 }T
T{ 1e [: 2e 3e 5 throw ;] catch -> 5 1e }T
T{ [: 4 >r  [: 5 >r 6 throw ;] catch  r> ;] execute -> 6 4 }T
T{ [: 3 0 do  [: 9 0 do 7 throw loop ;] catch i  loop ;] execute -> 7 0 7 1 7 2 }T
T{ [: min-n throw ;] catch -> min-n }T

testing nesting
T{ [: [: 1 throw ;] catch 1+ throw ;] catch -> 2 }T
T{ [: [: ;] catch drop 3 throw ;] catch -> 3 }T
: nest ( u -- )  ?dup if  1- [ latestxt ] literal catch nip 1+ throw  else  1 throw  then ;
T{ 2000 ' nest catch nip -> 2001 }T

testing abort
T{ ' abort catch -> -1 }T
T{ [: false abort" no" 1 ;] catch  [: true abort" yes" ;] catch -> 1 0 -2 }T

testing faults are throws
T{ [: 0 @ ;] catch  [: 1 0 / ;] catch  0 catch -> -9 -10 -9 }T
T{ [: 0 ['] dup ! ;] catch -> -9 }T

testing the input source comes back
T{ [: s" 1 nonesuch 2" evaluate ;] catch 3 -> -13 3 }T
: deep ( -- )  s" deep" evaluate ;
T{ ' deep catch  source-id 0> -> -256 true }T

testing a definition that fails is taken back
T{ here  s" : broken 1 if nonesuch" throws  swap here -  state @ -> -13 0 0 }T
T{ here  s" :noname [: nonesuch" throws  swap here -  state @ -> -13 0 0 }T
: attempt ( "text<bar>" -- )  '|' parse throws drop ; immediate
T{ : survivor 1 attempt nonesuch| attempt [: 5 nonesuch| 2 ;  survivor -> 1 2 }T

testing exception
T{ s" one" exception s" one" exception 2dup <> -rot max -255 < -> true true }T
T{ s" 0 5 exception" throws -> -9 }T

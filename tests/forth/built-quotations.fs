\ call, curry and compose.

T{ 1 2 ' + call -> 3 }T
T{ 5 3 ' - curry call -> 2 }T
T{ 5 3 ' - curry curry call -> 2 }T
T{ 0 ' 0= curry call -> true }T
T{ 3 [: 1+ ;] [: 2* ;] compose call -> 8 }T
T{ [: 1 exit 2 ;] [: 3 ;] compose call -> 1 3 }T
T{ [: 1 ;] [: 2 ;] compose [: 3 ;] [: 4 ;] compose compose call -> 1 2 3 4 }T
T{ 1  2 [: 3 ;] curry  4 [: 5 ;] curry compose curry call -> 1 2 3 4 5 }T
T{ [: 1 ;] [: 7 throw ;] compose [: 2 ;] compose catch -> 7 }T

\ Every kind of word can be a part.
7 constant seven  8 value eight  defer later
: doubler create , does> @ 2* ;  5 doubler ten
: holder << n >> [[: n ;]] ;
T{ ' seven ' eight compose ' ten compose 11 holder compose call -> 7 8 10 11 }T
T{ ' seven ' later compose  ' eight is later  call -> 7 8 }T
T{ : compiled [ 2 ' * curry ' 1+ compose compile, ] ;  gc 4 compiled -> 9 }T

\ What is not an xt is refused at once.
T{ 1 0 ' curry catch nip nip -> -9 }T
T{ ' dup 12345 ' compose catch nip nip -> -9 }T
T{ here ' dup ' compose catch nip nip -> -9 }T

\ Quotations, `[: ;]`, as definitions inside definitions.
require support/checks.fs

testing while interpreting and while compiling
T{ 2 [: 3 + ;] execute -> 5 }T
T{ :| 1 |; execute  :[ 2 ]: execute -> 1 2 }T
T{ [: [: [: 4 ;] ;] ;] execute execute execute -> 4 }T
T{ [: 1
      2 ;] execute -> 1 2 }T
: early-made ( -- xt )  [ [: 6 ;] ] literal ;
T{ early-made execute -> 6 }T
: picked ( flag -- xt )  if  [: 1 ;]  else  [: 2 ;]  then ;
T{ true picked execute  false picked execute -> 1 2 }T
T{ true picked -> true picked }T

testing recurse, exit and does> belong to the quotation
T{ [: 3 [: dup if  dup 1- recurse  then ;] execute 9 ;] execute -> 3 2 1 0 9 }T
T{ [: [: 1 exit 2 ;] execute 3 ;] execute -> 1 3 }T
: boxed ( x "name" -- n )  [: create ,  does> @ ;] execute  7 ;
T{ 5 boxed five  five -> 7 5 }T

testing the outer definition goes on as it was
: around {: a :}  1 [: {: a :} a ;] execute  a ;
T{ 2 around -> 1 2 }T
: down ( n -- i*x )  dup if  dup [: 1- ;] execute recurse  then ;
T{ 2 down -> 2 1 0 }T
T{ [: 9 0 do  [: 9 0 do leave loop ;] execute  i 2 = if leave then  i loop ;] execute -> 0 1 }T
: now ( -- n )  [: 8 ;] execute ; immediate
T{ [: now literal ;] execute -> 8 }T
T{ :noname [: ;] drop ; latestxt = -> true }T

testing an outer local is out of sight
: outside ( -- n )  11 ;
T{ 1 [: {: outside :} [: outside ;] execute ;] execute -> 11 }T
T{ s" : bad {: a :} [: a ;] ;" throws -> -13 }T
T{ s" : bad {: a :} [: to a ;] ;" throws -> -13 }T

testing nothing crosses the border
T{ s" ;]" throws  s" : bad ;] ;" throws  s" : bad [: ;" throws -> -22 -22 -22 }T
T{ s" : bad if [: then ;] ;" throws -> -22 }T
T{ s" : bad [: if ;] then ;" throws -> -22 }T
T{ s" : bad do [: leave ;] loop ;" throws -> -22 }T
T{ s" : bad if [: [ 0 cs-pick ] ;] then ;" throws -> -22 }T
T{ align here  s" [: 1 [: nonesuch ;] ;]" throws  swap here - -> -13 0 }T

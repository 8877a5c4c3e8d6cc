\ The combinator library.

: order-depth ( -- n )  get-order dup >r 0 ?do drop loop r> ;
order-depth constant depth-before  get-current constant current-before
require combinators.fs
T{ order-depth get-current -> depth-before current-before }T
T{ s" merge" find-name -> 0 }T

T{ 1 2 zap -> 1 }T
T{ 1 2 peek -> 1 2 1 }T
T{ 1 2 3 dig -> 2 3 1 }T
T{ 1 2 3 bury -> 3 1 2 }T

T{ 7 mono call -> 7 }T
T{ 5 1 ' - cons call -> 4 }T
T{ 5 ' negate 1 tack call -> -5 1 }T
T{ ' noop duco call -> ' noop }T
T{ [: 1 ;] [: 2 ;] cat call -> 1 2 }T
T{ [: 1 ;] [: 2 ;] swat call -> 2 1 }T

T{ 1 ' 1+ run -> 2 ' 1+ }T
T{ [: 1 ;] [: 2 ;] sap -> 2 1 }T
T{ 1 2 3 ' + dip -> 3 3 }T
T{ 1 2 3 ' negate 2dip -> -1 2 3 }T
T{ 1 2 ' + keep -> 3 2 }T
T{ 2 ' negate sip -> -2 2 }T
T{ 4 ' 1+ ' 2* bi -> 5 8 }T
T{ 4 6 ' 1+ ' 2* bi* -> 5 12 }T
T{ 4 6 ' negate bi@ -> -4 -6 }T
T{ 4 ' 1+ ' 2* ' negate tri -> 5 8 -4 }T

T{ 2 [: 1 ;] [: 2 ;] ifte  0 [: 1 ;] [: 2 ;] ifte -> 1 2 }T
T{ 2 [: 1 ;] when  0 [: 2 ;] when -> 1 }T
T{ 2 [: 1 ;] unless  0 [: 2 ;] unless -> 2 }T
T{ 1 4 ' 2* times  0 ' 2* times -> 16 }T
T{ 0 3 [: 4 ['] 1+ times ;] times -> 12 }T

T{ [: 1 ;] [: 2 ;] recover -> 1 }T
T{ 5 [: 1 2 7 throw ;] ' negate recover -> 5 -7 }T
T{ [: 1 ;] [: 2 ;] finally -> 1 2 }T
variable torn-down
T{ [: [: 9 throw ;] [: torn-down on ;] finally ;] catch  torn-down @ -> 9 true }T
T{ [: [: 9 throw ;] [: 8 throw ;] finally ;] catch -> 8 }T

create xs 5 cells allot
: xs! ( x1 x2 x3 x4 x5 -- addr u )  5 0 do  xs 4 i - cells + !  loop  xs 5 ;
: spread ( addr u -- i*x )  ['] noop each ;
T{ 1 2 3 4 5 xs! spread -> 1 2 3 4 5 }T
T{ 10  1 2 3 4 5 xs! [: over * ;] map  xs 5 spread -> 10 10 20 30 40 50 }T
T{ 2  1 5 2 4 3 xs! [: over > ;] filter spread -> 2 5 4 3 }T
T{ 1 2 3 4 5 xs! 0 [: swap 10 * + ;] reduce -> 12345 }T
T{ xs 0 ' abort each  xs 0 ' abort map  xs 0 ' abort sort-by -> }T
T{ xs 0 ' abort filter  xs 0 7 ' abort reduce -> xs 0 7 }T

T{ 4 1 5 3 2 xs! ' < sort-by  xs 5 spread -> 1 2 3 4 5 }T
T{ 10  21 12 23 14 25 xs! [: 2 pick / swap 2 pick / > ;] sort-by  xs 5 spread -> 10 12 14 21 23 25 }T
: patient ( u -- xt )  << u >> [[: u 0= 3 and throw  -1 +to u  < ;]] ;
T{ [: 16 8 4 2 1 xs! 5 patient sort-by ;] catch  xs 5 0 ' or reduce -> 3 31 }T

\ Keys in the high bits and first positions in the low bits: a stable sort by key sorts the whole cell.
500 constant #many  create many #many cells allot
: scatter ( -- )  #many 0 do  i i * 7919 * 37 mod 16 lshift i +  many i cells + !  loop ;
: rising? ( -- flag )  true  #many 1 do  many i 1- cells + 2@ > and  loop ;
T{ scatter rising?  many #many [: 16 rshift swap 16 rshift > ;] sort-by  rising? -> false true }T

also combinatory
T{ [: 1 ;] i -> 1 }T
T{ ' noop m -> ' noop }T
T{ 9 [: 3 ;] k -> 3 }T
T{ [: 4 ;] 9 z -> 4 }T
T{ ' 1+ 4 t -> 5 }T
T{ 3 ' * w -> 9 }T
T{ 3 ' 1+ [: swap call * ;] s -> 12 }T
previous

\ Persistent locals and closures.

: fails ( c-addr u -- n )  ['] evaluate catch  dup if  nip nip  postpone [  then ;

\ Persistent locals behave as ordinary ones do.
T{ : p1 << a b c >> c b a ;  1 2 3 p1 -> 3 2 1 }T
T{ : p2 << a | b c -- ignored words >> a b c ;  7 p2 -> 7 0 0 }T
T{ : p3 {{ a }} 5 to a  2 +to a  a ;  0 p3 -> 7 }T
T{ : p4 << >> << -- >> 4 ;  p4 -> 4 }T
T{ : p5 << a b c d e f g h >> h g f e d c b a ;  1 2 3 4 5 6 7 8 p5 -> 8 7 6 5 4 3 2 1 }T
T{ : p6 << a >> {: b :} << c >> {: d :} a b c d ;  1 2 3 4 p6 -> 4 3 2 1 }T
T{ : p7 << a >> 1 << a >> a ;  9 p7 -> 1 }T
T{ : p8 << a >> a if 5 << a >> a else 6 << b >> b then a ;  1 p8 0 p8 -> 5 1 6 0 }T
T{ : p9 << n >> 9 0 do i << m >> m n = if m unloop exit then loop -1 ;  4 p9 20 p9 -> 4 -1 }T
T{ : p10 << n >> 9 0 do i << m >> m n = if leave then loop n ;  4 p10 -> 4 }T
T{ : p11 << n >> n if n 1- recurse n + else 0 then ;  10 p11 -> 55 }T
: p12 << a      \ A declaration may take several lines.
         b >> a b - ;
T{ 5 3 p12 -> 2 }T

\ Doubles and floats, wherever they fall in a node.
T{ : d1 << d: a >> [[: 1. +to a  a ;]] ;  -1 0 d1 execute -> 0 1 }T
T{ : d2 << a b d: c d: d e >> [[: a b c d e ;]] ;  1 2 3 4 5 6 7 d2 execute -> 1 2 3 4 5 6 7 }T
T{ : d3 << | a d: b >> [[: b  8 9 to b ;]] ;  d3 dup execute rot execute -> 0 0 8 9 }T
T{ : f1 << f: x n f: y >> [[: 2e +to x  x y f* f>s n ;]] ;  1e 7 4e f1 execute -> 12 7 }T
T{ : f2 << | f: x >> [[: x f>s  5e to x ;]] ;  f2 dup execute swap execute -> 0 5 }T

\ Capture is by reference, one frame for each run of the declaration.
: counter ( n -- xt )  << n >>  [[: 1 +to n  n ;]] ;
T{ 0 counter constant c1  10 counter constant c2  c1 execute c1 execute c2 execute -> 1 2 11 }T
T{ : s1 << x >> [[: x ;]] [[: to x ;]] ;  1 s1  9 swap execute execute -> 9 }T
T{ : s2 << x >> [[: 1 +to x ;]] 5 << y >> execute  x y ;  1 s2 -> 2 5 }T
T{ : s3 3 0 do i << n >> [[: n ;]] loop ;  s3 execute rot execute rot execute -> 2 0 1 }T
T{ : s4 << sum >> 4 0 do i << n >> [[: n +to sum ;]] execute loop sum ;  10 s4 -> 16 }T

\ Closures nest, and have locals of both kinds.
T{ : n1 << a >> [[: [[: [[: a ;]] ;]] ;]] ;  3 n1 execute execute execute -> 3 }T
: n2 << a b c d >> [[: {: e :} << f g h j >> [[: << m >> a d f j m ;]] e ;]] ;
T{ 5 6 7 8 9  1 2 3 4 n2 execute  10 rot execute -> 9 1 4 5 8 10 }T
T{ : n3 [[: 1 ;]] [[: << a >> [[: a ;]] ;]] ;  n3 5 swap execute execute swap execute -> 5 1 }T
T{ : n4 [: << a >> [[: a ;]] ;] ;  6 n4 execute execute -> 6 }T
T{ : n5 << a >> [[: 2 {: a :} a ;]] execute a ;  1 n5 -> 2 1 }T
T{ : n6 create , does> @ << a >> [[: a ;]] ;  8 n6 n7  n7 execute -> 8 }T

\ A closure made while interpreting has nothing around it to capture.
T{ 4 [[: << a >> [[: a ;]] ;]] execute execute -> 4 }T
T{ 3 [[: dup if 1- recurse then ;]] execute -> 0 }T

\ exit and recurse apply to the closure.
T{ : e1 << a >> [[: a exit 9 ;]] execute 2 ;  1 e1 -> 1 2 }T
T{ : r1 << step >> [[: << n >> n 0> if n step - recurse n then ;]] ;  6 2 r1 execute -> 2 4 6 }T
T{ : r2 << a >> [[: [: dup if 1- recurse then ;] execute a ;]] ;  3 7 r2 execute -> 0 7 }T
T{ : r3 << n >> [[: n ;]] n if n 1- recurse then ;  1 r3 execute swap execute -> 0 1 }T
: again, postpone recurse ; immediate
T{ : r4 << n >> [[: n if n -1 +to n again, then ;]] ;  3 r4 execute -> 3 2 1 }T

\ A closure is an ordinary xt.
T{ defer tick  5 counter is tick  tick tick -> 6 7 }T
T{ : x1 [ 5 counter compile, ] ;  gc x1 x1 -> 6 7 }T
T{ : x2 << n >> [[: n throw ;]] ;  3 x2 catch -> 3 }T

\ Misuse.
T{ s" : m {: a :} [[: a ;]] ;" fails -> -13 }T
T{ s" : m {: a :} [[: 1 to a ;]] ;" fails -> -13 }T
T{ s" : m << a >> [: a ;] ;" fails -> -13 }T
T{ s" : m << a >> [: [[: a ;]] ;] ;" fails -> -13 }T
T{ s" : m << a >> create does> a ;" fails -> -13 }T
T{ s" : m if << a >> then a ;" fails -> -13 }T
T{ s" : m [[: ;" fails -> -22 }T
T{ s" : m [: ;]] ;" fails -> -22 }T
T{ s" : m [[: ;] ;" fails -> -22 }T
T{ s" : m [[: if ;]] then ;" fails -> -22 }T
T{ s" : m do [[: leave ;]] loop ;" fails -> -22 }T
T{ s" ;]]" fails -> -22 }T
T{ s" : m << a ;" fails -> -22 }T
T{ s" : m {{ a" fails -> -22 }T
T{ s" << a >>" fails -> -14 }T
T{ : after-errors << a >> [[: a ;]] ;  1 after-errors execute -> 1 }T

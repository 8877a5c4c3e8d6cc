\ The Double-Number word set.
require support/checks.fs

-1 max-n 2constant max-d
0 min-n 2constant min-d

testing carries cross the cells
T{ -1 0 1. d+  0 1 1. d- -> 0 1 -1 0 }T
T{ -1 0 1 m+  0 1 -1 m+ -> 0 1 -1 0 }T
T{ min-n 0 d2*  0 1 d2/  -1. d2/ -> 0 1 min-n 0 -1. }T
T{ 0 1 dnegate  min-d dabs  -5. dabs -> 0 -1 min-d 5. }T
T{ 170141183460469231731687303715884105727. -> max-d }T

testing comparison
T{ -1 0 0 1 d<  min-d max-d d<  1. 1. d< -> true true false }T
T{ max-d min-d du<  1 0 -1 0 du<  -1. 1. du< -> true true false }T
T{ 0 1 d0=  0. d0=  -1 0 d0<  1 2 1 3 d= -> false true false false }T
T{ min-d 1. dmax  min-d 1. dmin -> 1. min-d }T

testing m*/ keeps three cells, and rounds down
T{ max-d max-n max-n m*/ -> max-d }T
T{ min-d 3 3 m*/ -> min-d }T
T{ 7. 1 2 m*/  -7. 1 2 m*/  7. -1 2 m*/  7. 1 -2 m*/  -8. 1 2 m*/ -> 3. -4. -4. -4. -4. }T
T{ s" 1. 1 0 m*/" throws  s" max-d 4 1 m*/" throws -> -10 -11 }T

testing pairs in the dictionary
T{ 2variable pair  pair 2@  1 2 pair 2!  pair @ -> 0 0 2 }T
T{ 1. 2value total  -1 0 to total  [: 1. +to total ;] execute  total -> 0 1 }T
T{ [: [ 1 2 ] 2literal 3. ;] execute -> 1 2 3 0 }T
T{ 1 2 3 4 5 6 2rot -> 3 4 5 6 1 2 }T

\ The Floating-Point word set.

: inf ( F: -- r )  1e 0e f/ ;
: nan ( F: -- r )  0e 0e f/ ;
: code-for ( c-addr u -- n )  ['] evaluate catch  dup if  nip nip  then ;

testing literals
T{ 1e 1.e 1.0E0 +1e+0 10e-1 1e- -> 1 s>f fdup fdup fdup fdup fdup }T
T{ : half 0.5e ;  half -> 1e 2e f/ }T
T{ : third [ 1e 3e f/ ] fliteral ;  third -> 1e 3e f/ }T
T{ -0e -> 0e fnegate }T
T{ 1e999 1e-999 1e99999999999999999999 -> inf 0e inf }T
T{ s" .e" code-for  s" 1d0" code-for  s" 1+1" code-for  s" 1_0e" code-for -> -13 -13 -13 -13 }T
T{ s" inf-e" code-for  s" e5" code-for  s" 1e5e" code-for -> -13 -13 -13 }T
T{ hex 1e decimal -> 30 }T
T{ s" hex 1.5e-1" code-for decimal -> -13 }T

testing conversion is correctly rounded
T{ 9007199254740993e f>s -> 9007199254740992 }T
T{ 9007199254740993.00000000000000000001e f>s -> 9007199254740994 }T
T{ 9007199254740995 s>f f>s -> 9007199254740996 }T
T{ 2049 1 d>f f>d -> 4096 1 }T
T{ 2048 1 d>f f>d -> 0 1 }T
T{ 4.9406564584124654e-324 pad f!  pad @ -> 1 }T
T{ s" -.25d+1" >float -> -2.5e true }T
T{ s" 15-1" >float -> 1.5e true }T
T{ s"   " >float -> 0e true }T
T{ s" nan" >float  s" 1 " >float  s" ." >float  s\" 1\n" >float -> false false false false }T
T{ -2.9e f>s  2.9e f>d -> -2 2. }T
T{ -9223372036854775808e f>s -> 1 63 lshift }T
T{ [: 9223372036854775808e f>s ;] catch  [: inf f>d ;] catch  [: nan f>s ;] catch -> -11 -11 -46 }T

testing represent
: digits? ( c-addr u -- n flag1 flag2 flag3 ) ( F: r -- )  2>r  pad r@ represent  pad r@ 2r> compare 0= ;
T{ 9.996e s" 100" digits? -> 2 false true true }T
T{ -0.125e s" 12" digits? -> 0 true true true }T
T{ 0.1e s" 1000000000000000055511" digits? -> 0 false true true }T
T{ 0e s" 000" digits? -> 1 false true true }T
T{ inf s" inf  " digits? -> 0 false false true }T
T{ 5e s" " digits? -> 1 false true true }T
T{ [: 1e pad -1 represent ;] catch -> -9 }T

testing faults give infinities and NaNs
T{ -1e 0e f/  1e -0e f/ -> inf fnegate fdup }T
T{ -1e fsqrt  -1e fln  2e fasin  inf fsin  0e facosh  -8e 0.5e f** -> nan nan nan nan nan nan }T
T{ 1000e fexp  1000e fcosh  1e fatanh  0e -1e f**  10e 400e f** -> inf inf inf inf inf }T
T{ 0e fln  0e flog  -1e flnp1  -1000e fsinh -> inf fnegate fdup fdup fdup }T
T{ nan nan f=  nan 1e f<=  nan 1e f>=  nan f0>  nan nan f<> -> false false false false true }T
T{ 1e300 pad sf!  pad sf@ -> inf }T

testing rounding
T{ 0.5e fround  1.5e fround  -2.5e fround  -0.3e fround -> 0e 2e -2e -0e }T
T{ -1.5e floor  -1.5e ftrunc  1e300 floor  inf ftrunc -> -2e -1e 1e300 inf }T

testing comparison
T{ 1e 2e fmax  1e 2e fmin -> 2e 1e }T
T{ 0e -0e 0e f~  2e 2e 0e f~ -> false true }T
T{ 1e 1.5e 0.6e f~  1e 1.5e 0.5e f~ -> true false }T
T{ 100e 101e -0.005e f~  100e 101e -0.004e f~ -> true false }T

testing the stack
T{ 1e 2e 3e frot -> 2e 3e 1e }T
T{ 1e 2e ftuck  3e fnip -> 2e 1e 3e }T
T{ 1e 2e 1 fpick fdepth -> 1e 2e 1e 3 }T
T{ [: 0 fpick ;] catch  [: 1e f+ ;] catch -> -45 -45 }T

testing variables, values and locals
T{ fvariable v  v f@  2e v f!  v df@ -> 0e 2e }T
T{ 3e fconstant three  three -> 3e }T
T{ 1e fvalue x  2e to x  0.5e +to x  x -> 2.5e }T
T{ : bump 4e to x  1e +to x ;  bump x -> 5e }T
T{ : sum {: f: a | f: b :}  a +to b  a +to b  b ;  1.5e sum -> 3e }T
T{ 0.1e pad sf!  pad sf@ -> 13421773e 134217728e f/ }T
T{ 5 sfaligned  5 dfaligned  9 faligned  3 sfloats -> 8 8 16 12 }T
T{ [: 0 f@ ;] catch  [: 1e ['] dup f! ;] catch -> -9 -9 }T

testing the mathematical functions
set-near
T{ pi 6e f/ fsincos -> 0.5e 3e fsqrt f2/ }T
T{ 1e -1e fatan2 -> pi 0.75e f* }T
T{ 3e falog  1e-20 fexpm1  4e 1/f -> 1000e 1e-20 0.25e }T
set-exact

testing fixed-width text
: rdp? ( c-addr u u1 u2 u3 -- flag ) ( F: r -- )  f>str-rdp compare 0= ;
T{ 12.3456e s"  12.346" 7 3 1 rdp? -> true }T
T{ 1e10 s" 1.00E10" 7 3 1 rdp? -> true }T
T{ 1e-5 s" 1.00E-5" 7 3 1 rdp? -> true }T
T{ 0.0998e s" 9.980E-2" 8 3 3 rdp? -> true }T
T{ 999.996e s" 1000.00" 7 2 1 rdp? -> true }T
T{ -0.5e s" -.500" 5 3 1 rdp? -> true }T
T{ 0.006e s"  0.01" 5 2 0 rdp? -> true }T
T{ -1e 0e f/ s"  -inf" 5 2 1 rdp? -> true }T
T{ 1e100 s" ****" 4 1 1 rdp? -> true }T

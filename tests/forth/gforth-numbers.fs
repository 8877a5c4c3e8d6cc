\ Gforth's words for stacks, arithmetic, bits, floats and numbers as text.
require support/checks.fs

testing stacks
T{ 1 2 3 third  4 fourth -> 1 2 3 1 4 2 }T
T{ 1e 2e 3e fthird  4e ffourth -> 1e 2e 3e 1e 4e 2e }T
T{ 1e 2e 3e f-rot -> 3e 1e 2e }T
T{ 1e 2e fclearstack fdepth -> 0 }T
T{ 1 2 5 select  1 2 0 select  %0011 %1100 %1010 mux -> 1 2 %0110 }T

testing the return stack
T{ [: 7 >r 8 >r  0 rpick 1 rpick r'@  2rdrop ;] execute -> 8 7 7 }T
T{ [: -1 rpick ;] catch  [: 99999999 rpick ;] catch -> -6 -6 }T
T{ [: 1e f>r 2e f>r  fr@ fr> fr> ;] execute -> 2e 2e 1e }T
T{ 1 2 3 >r swap r@ r> -> 2 1 3 3 }T
T{ 1 2 2>r 3 >r rdrop 2r@ 2r>  4 5 2>r 2rdrop -> 1 2 1 2 }T
T{ s" r>" throws  s" 1 >r" throws  s" r@" throws  s" i" throws -> -14 -14 -14 -14 }T
T{ : >r 5 ; compile-only  s" >r" throws  forget >r -> -14 }T

testing division
T{ -1 2 u/  -1 10 umod  7 2 u/mod -> max-n 5 1 3 }T
T{ -1 4 8 u*/  7 3 4 u*/mod -> max-n 1 5 }T
T{ 7. 2 du/mod  -7. 2 du/mod -> 1 3 1 -4 }T
T{ -7 2 /s  -7 2 mods  -7 2 /mods  -7 3 2 */s  -7 3 2 */mods -> -3 -1 -1 -3 -10 -1 -10 }T
T{ -7 2 /f  -7 2 modf  -7 2 /modf -> -4 1 1 -4 }T
T{ s" 1 0 u/" throws  5. -1 ?dnegate  5. 0 ?dnegate -> -10 -5. 5. }T

testing bits
T{ 1. 0 dlshift  -1 0 4 dlshift  1. 64 dlshift  1. 127 dlshift  1. 128 dlshift -> 1. -16 15 0 1 0 min-n 0. }T
T{ 3 1 0 drshift  0 1 1 drshift  0 -1 68 drshift -> 3 1 min-n 0 -1 4 rshift 0 }T
T{ -8. 1 darshift  8. 1 darshift  0 min-n 127 darshift -> -4. 4. -1. }T
T{ min-n 1 rol  1 1 ror  5 0 rol  1 65 rol -> 1 min-n 5 2 }T
T{ 0 log2  1 log2  255 log2  256 log2  -1 log2 -> -1 0 7 8 63 }T
T{ 0 ctz  1 ctz  40 ctz  min-n ctz -> 64 0 3 63 }T
T{ 0 pow2?  1 pow2?  6 pow2?  min-n pow2? -> false true false true }T
T{ 0 >pow2  1 >pow2  5 >pow2  8 >pow2 -> 0 1 8 8 }T
T{ $1ff c>s  $7f c>s  $18000 w>s  $ffffffff l>s -> -1 127 -32768 -1 }T
T{ $1234 wbe  $12345678 lbe  $0102030405060708 xbe -> $3412 $78563412 $0807060504030201 }T

testing floats
T{ 3e f**2  2e 3 4 fm*/  2e 3 fm*  2e 4 fm/  -7e 2e fmod -> 9e 1.5e 6e 0.5e 1e }T
T{ 2e -0e fcopysign  -2e 1e fcopysign -> -2e 2e }T
T{ inf -inf  24 base ! inf decimal -> 10935 infinity -infinity }T
T{ infinity -infinity  nan fdup f= -> false 1e 0e f/ -1e 0e f/ }T
create xs 1e f, 2e f, 3e f,  create ys 10e f, 20e f, 30e f,
T{ xs float ys float 3 v*  xs 2 floats ys float 2 v*  xs 0 ys 0 0 v* -> 140e 70e 0e }T
T{ 2e xs float ys float 2 faxpy  1e ys f+!  ys f@ ys float+ f@ ys 2 floats + f@ -> 13e 24e 30e }T

testing numbers as text
T{ 1.234.567 dpl @ -> 1234567. 3 }T
T{ c" 42" number -> 42. }T
T{ [: c" x" number ;] catch -> -24 }T
T{ c" 42" number?  c" 4.2" number?  c" x" dup number? -rot = -> 42 -1 42. 2 false true }T
T{ s" x" snumber?  s" -4x" s>number  s" $10" s>number -> false -4. 16. }T
T{ '7' digit?  'a' digit?  'a' ' digit? 16 base-execute -> 7 true false 10 true }T
T{ 0. s" 123 " drop convert c@ -> 23. bl }T
T{ hex [: -1F 4 dec.r 1F h. ;] decimal $tmp is"  -31$1F " -> true }T

testing random numbers
T{ 1 seed! rnd rnd 100 random -> 272958470 74506326071782431 17 }T
T{ seed-init  0 random  1 random -> 0 0 }T

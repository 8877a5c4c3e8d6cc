\ Gforth's words for memory, structures and strings.
require support/checks.fs

testing cells and bytes
create row 5 , 6 , 7 ,
T{ row 1 th@  9 row 2 th!  row 2 th cell- @  row 2 th@ -> 6 6 9 }T
T{ 17 cell/  -7 cell/  16 float/  16 sfloat/  nil -> 2 -1 2 4 0 }T
T{ 1 row !@  3 row +!@  row @ -> 5 1 4 }T
T{ 5 pad c!  2 pad cset pad c@  1 pad creset pad c@  3 pad ctoggle pad c@  255 pad c+! pad c@ -> 7 6 5 4 }T
T{ $1234 pad be-w!  pad c@ pad be-uw@  $12345678 pad be-l!  pad c@ pad be-ul@ -> $12 $1234 $12 $12345678 }T
T{ 10 3 bounds unbounds -> 10 3 }T

testing data space
T{ here  1 w, 2 l,  here over -  swap 2 + l@ -> 6 2 }T
T{ here s" abc" mem, 3 is" abc"  s" de" save-mem-dict  2dup + here = -rot is" de" -> true true true }T
T{ align 1 c,  here maxalign  7 is"        "  9 maxaligned -> true 16 }T
T{ [: s" ab" + c@ ;] execute -> bl }T
T{ here 3 dp +!  here swap -  align -> 3 }T
: made-and-dropped ( n -- n )  here swap  >r :noname r> postpone literal postpone ;  execute  swap dp ! ;
T{ 1 made-and-dropped  2 made-and-dropped -> 1 2 }T
T{ s" ab" save-mem 1 extend-mem  'c' 3 roll c!  2dup is" abc" -rot pad 2!  pad free-mem-var pad 2@ -> true 0 0 }T

testing structures
T{ sfloat% dfloat% -> 4 4 8 8 }T
T{ 1 c,  sfloat% %align here 3 and  align -> 0 }T
T{ 1 1 cell% create-field >second  >second @ -> 8 16 8 }T
T{ 3 extend-structure wide  wfield: >w  lfield: >l  end-structure  wide 0 >w 0 >l -> 12 4 8 }T
0  cvalue: tag  value: size  2value: label  fvalue: weight  defer: action  buffer: item
T{ 300 item to tag  5 item to size  2 item +to size  item tag item size -> 44 7 }T
T{ [: 1 2 item to label  1e item to weight  2e item +to weight ;] execute  item label item weight -> 1 2 3e }T
T{ ' negate item is action  4 item action -> -4 }T

testing strings
T{ s" abc" s" bc" string-suffix?  s" c" s" bc" string-suffix?  s" a" s" " string-suffix? -> true false true }T
T{ s" AB" s" ab" capscompare  s" a" s" B" capscompare  s" _" s" a" capscompare  s" ab" s" A" capscompare
   -> 0 -1 1 1 }T
T{ s" aBc" s" bC" capssearch -rot is" Bc"  s" ab" s" x" capssearch -rot is" ab" -> true true false true }T
T{ s" abc" 5 safe/string nip  s" abc" -1 safe/string is" abc" -> 0 true }T
T{ s" a/b/c" '/' scan-back is" a/b/"  s" abc" '/' scan-back nip -> true 0 }T
T{ s" a,b,c" ',' $split is" b,c" -rot is" a"  s" ab" ',' $split nip -rot is" ab" -> true true 0 true }T
T{ s" abcd" pad swap move  s" XY" pad 4 insert  pad 4 is" XYab"  pad 4 1 delete  pad 4 is" Yab " -> true true }T
T{ s" ab" save-mem s" cd" append  2dup append  2dup is" abcdabcd" nip swap free -> true 0 }T
T{ s\" \0\7\033\1234\8" s\" \x00\x07\eS48" str= -> true }T
T{ s\" \u00e9\U0001F600\up" is" é😀up"  s" é" drop xc@ -> true $e9 }T
T{ #eof #bell #ff #del -> 4 7 12 127 }T

testing strings that grow
$variable s
T{ s $@  s $@len -> 0 0 0 }T
T{ s" abc" s $!  s" def" s $+!  'g' s c$+!  s $@ is" abcdefg" -> true }T
T{ s 1 2 $del  s" XY" s 2 $ins  s $@ is" adXYefg"  s 5 99 $del  s 99 1 $del  s $@ is" adXYe" -> true true }T
T{ s" 123" s 3 $over  s" !" s 7 $ins  s $@ is" adX123 !" -> true }T
T{ s $@ 3 /string s $!  s $@ is" 123 !"  2 s $!len  s $@ is" 12" -> true true }T
T{ [: 12 0 do  s $@ s $+!  loop ;] execute  s $@len  s $@ s" 121212" string-suffix? -> 8192 true }T
T{ [: -1 s $!len ;] catch  s $@len -> -59 8192 }T
T{ s" a,,bc," s $!  s ',' ' nip $iter -> 1 0 2 }T
T{ s" a" s $!  s" -1 s $!len" throws -> -59 }T
T{ s $free s @  s $init s $@len s @ 0<> -> 0 0 true }T

testing arrays of strings
$[]variable names
T{ s" x" names $+[]!  s" y" 2 names $[]!  s" z" 2 names $[]+!  names $[]# -> 3 }T
T{ 2 names $[]@ is" yz"  1 names $[]@  9 names $[]@  names $[]# -> true 0 0 0 0 3 }T
T{ names ' nip $[]map  names ' $[]. $tmp s\" x\n\nyz\n" str= -> 1 0 2 true }T
T{ s" -1 names $[]" throws  names $[]free  names @ -> -24 0 }T
s" lines.txt" w/o create-file throw  dup s\" one\r\n\nthree" rot write-file throw  close-file throw
T{ s" lines.txt" names $[]slurp-file  names ' nip $[]map -> 3 0 5 }T
T{ s" lines.txt" s $slurp-file  s" lines.txt" s $+slurp-file  s $@len -> 22 }T

testing stacks in memory
4 stack: pile
T{ 1 pile >stack  2 pile >stack  0 pile >back  pile get-stack -> 0 1 2 3 }T
T{ pile stack>  pile back>  pile stack# -> 2 0 1 }T
T{ 7 8 9 3 pile set-stack  pile stack>  0 pile set-stack  s" pile stack>" throws -> 9 -4 }T

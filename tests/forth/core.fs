\ The Core words, at their edges.
require support/checks.fs

testing division is floored, and cells wrap
T{ -7 2 /mod -> 1 -4 }T
T{ 7 -2 /mod -> -1 -4 }T
T{ -7 s>d 2 sm/rem -> -1 -3 }T
T{ max-n 6 12 */ -> max-n 2/ }T
T{ -5 3 4 */mod -> 1 -4 }T
T{ max-n 1+ -> min-n }T
T{ min-n abs -> min-n }T
T{ min-n -1 mod -> 0 }T
T{ 1 64 lshift  -1 64 rshift -> 0 0 }T
T{ s" min-n -1 /" throws -> -11 }T
T{ s" 1 0 mod" throws -> -10 }T
T{ min-n max-n min-n 1+ within -> true }T

testing number literals
T{ #-12 $-c %1100 -$c 0xC 'a' 'b -> -12 -12 12 -12 12 97 98 }T
T{ 1.50 dpl @ -> 150 0 2 }T
T{ s" $" throws  s" 7-" throws  s" 12a" throws -> -13 -13 -13 }T

testing pictured output
T{ min-n s>d tuck dabs <# #s rot sign #> is" -9223372036854775808" -> true }T
T{ 1234. <# # # s" ::" holds #s #> is" 12::34" -> true }T
T{ 35. 36 base ! <# #s #> decimal is" Z" -> true }T
T{ -1 -1 2 base ! <# #s #> decimal nip -> 128 }T
T{ [: <# 2000 0 do 'x' hold loop ;] catch -> -17 }T
T{ [: 1 base ! 5. <# # ;] catch decimal -> -24 }T
T{ 0. s" 18446744073709551617x" >number is" x" -> 1 1 true }T
T{ 7. s" " >number nip -> 7. 0 }T

testing counted loops
: indices ( step limit start -- i*x )  do  i swap dup +loop  drop ;
T{ 3 7 0 indices -> 0 3 6 }T
T{ -2 0 4 indices -> 4 2 0 }T
T{ 1 min-n 1+ max-n indices -> max-n min-n }T
T{ max-n -1 0 indices -> 0 max-n -2 }T
T{ [: 5 5 ?do i loop ;] execute -> }T
T{ [: 3 0 do 3 0 do i j = if leave then j i loop loop ;] execute -> 1 0 2 0 2 1 }T
T{ [: 9 0 ?do i 1 = if leave then i 5 = if leave then i loop ;] execute -> 0 }T
T{ [: 9 0 do i case 2 of leave endof endcase i loop ;] execute -> 0 1 }T
T{ [: 9 0 do begin leave again loop 7 ;] execute -> 7 }T
: below? ( n -- flag )  3 0 do  dup i <> while  loop  false  else  unloop true  then  nip ;
T{ 2 below? 3 below? -> true false }T

testing indefinite loops and case
: first-end ( n -- n2 x )  begin  dup 10 < while  dup 3 mod while  1+  repeat  'a'  else  'b'  then ;
T{ 4 first-end  10 first-end -> 6 'a' 10 'b' }T
: classify ( n -- n2 )  case  1 of 10 endof  dup 0< if drop 20 endof  30 swap  endcase ;
T{ 1 classify -5 classify 2 classify -> 10 20 30 }T
T{ 5 [: case endcase ;] execute -> }T

testing mismatched structures
T{ s" : bad if ;" throws -> -22 }T
T{ s" : bad then ;" throws -> -22 }T
T{ s" : bad begin if again then ;" throws -> -22 }T
T{ s" : bad do if loop then ;" throws -> -22 }T
T{ s" : bad leave ;" throws -> -22 }T
T{ s" : bad 1 of endof ;" throws -> -22 }T
T{ s" : bad while ;" throws -> -22 }T
T{ s" : bad [ 0 cs-pick ] ;" throws -> -22 }T
T{ s" : bad if [ -1 cs-roll ] ;" throws -> -22 }T
T{ s" : bad if does> then ;" throws -> -22 }T
T{ s" : bad [ : worse" throws -> -29 }T
T{ s" 1 if" throws  s" :" throws -> -14 -16 }T
T{ defined? bad -> false }T

testing defining words
: stepper ( n "name" -- )  create ,  does> @ 1+  does> @ 2 + ;
T{ 5 stepper twice  twice twice twice -> 6 7 7 }T
T{ create lone 4 ,  does> @ negate ;  lone -> -4 }T
: lay-does ( -- )  postpone does> ;
T{ : maker create 8 , [ lay-does ] @ ;  maker made  made -> 8 }T
: attach ( -- )  does> ;
T{ s" : plain ; attach" throws -> -31 }T
T{ 1 c, 9 buffer: nine  nine aligned  here nine - -> nine 9 }T
T{ : shadow 1 ;  : shadow shadow 1+ ;  SHADOW -> 2 }T
T{ 3 value v  4 to v  v  [: 5 to v  2 +to v ;] execute v -> 4 7 }T
T{ s" 1 to dup" throws  s" : bad to nine ;" throws -> -32 -32 }T
defer action
T{ ' action catch -> -21 }T
T{ ' + is action  1 2 action  action-of action  [: action-of action ;] execute -> 3 ' + dup }T
T{ s" ' dup defer@" throws -> -32 }T

testing postpone and find
: lay-string ( "text<quote>" -- )  postpone s" ; immediate
T{ [: lay-string ab" ;] execute is" ab" -> true }T
: lay-to ( "name" -- )  postpone to ; immediate
T{ [: 9 lay-to v ;] execute v -> 9 }T
T{ c" dup" find  c" (" find -> ' dup -1 ' ( 1 }T
T{ c" does>" find nip  s" to" sfind nip -> 1 1 }T   \ They run while compiling, whatever the state is now.
T{ c" nonesuch" dup find -rot = -> 0 true }T
T{ [: 1 [compile] dup ;] execute -> 1 1 }T

testing marker and allot
T{ here  marker undo  : shadow 3 ;  100 allot  undo  here =  shadow  defined? undo -> true 2 false }T
T{ marker outer  marker inner  outer  defined? inner -> false }T
T{ marker undo  s" : bad [ undo ] ;" throws  undo -> -15 }T
T{ here  : doomed ;  here - allot  defined? doomed -> false }T
T{ create kept 16 allot -16 allot  kept -> here }T
T{ s" unused 1+ allot" throws  s" min-n allot" throws -> -8 -8 }T

testing parsing
T{ s\" \x41\q\\\m\z" drop dup c@ swap 3 + dup c@ swap 1+ c@ -> 'A' 13 10 }T
T{ s" one" s" two" is" two" -rot is" one" -> true true }T
T{ char , word ,,ab, count is" ab" -> true }T
T{ s\" bl parse ab\tnip" evaluate -> 2 }T
T{ char é  [: [char] €uro ;] execute  s\" char \xe9" evaluate -> $e9 $20ac $e9 }T
T{ char » parse a«b» is" a«b"  s" char » parse to the end" evaluate is" to the end" -> true true }T
T{ s" parse-name   " evaluate nip -> 0 }T
T{ s" source-id refill" evaluate -> -1 false }T
T{ s" 1 -1 >in ! 2" evaluate -> 1 }T
T{ 1 ( a comment over
two lines ) 2 -> 1 2 }T
variable rounds
: twice-over ( i*x -- i*x | )  1 rounds +!  rounds @ 1 = if  restore-input throw  then ;
T{ save-input
twice-over rounds @ -> 2 }T
T{ save-input s" restore-input" evaluate -> true }T

testing environment?
T{ s" MAX-N" environment?  s" floored" environment? -> max-n true true true }T
T{ s" max-d" environment? -> -1 max-n true }T
T{ s" /pad" environment?  s" stack-cells" environment? -> 65536 true 1048576 true }T
T{ s" gforth" environment?  s" dup" environment?  s" " environment? -> false false false }T
T{ marker undo  environment-wordlist set-current  4 constant legs  s" legs" environment?  undo -> 4 true }T
T{ s" legs" environment? -> false }T
T{ s" max-float" environment? -> 1.7976931348623157e308 true }T

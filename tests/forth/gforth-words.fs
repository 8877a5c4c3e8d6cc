\ Gforth's literals, and its words for defining, compiling, word lists and the input.
require support/checks.fs

testing literals
T{ "a b\t\"" s\" a b\t\"" str=  "" nip  [: "hello" ;] execute is" hello" -> true 0 true }T
T{ s\" \"open" throws  s\" \"open\\\"" throws -> -13 -13 }T
T{ `dup  [: `+ ;] execute  ``if  s" `nonesuch" throws -> ' dup ' + s" if" find-name -13 }T
0 value v  defer d
T{ 7 ->v  2 +>v  v  `abs =>d  @>d  s" 1 ->nonesuch" throws -> 9 ' abs -13 }T
T{ 1 [: {: a :} 2 ->a 3 +>a a ->v ;] execute v -> 5 }T
T{ .5e -.25e1  s" .5" throws -> -13 0.5e -2.5e }T
T{ ${PATH} s" PATH" getenv str= -> true }T
vocabulary kitchen  also kitchen definitions  : spoon 5 ;  previous definitions
T{ kitchen:spoon  [: kitchen:spoon forth:dup ;] execute  s" kitchen:fork" throws -> 5 5 5 -13 }T

testing words without names
T{ noname : 6 7 * ; lastxt execute  latest  latestxt >name -> 42 0 0 }T
: counter ( -- xt )  noname create 0 , latestxt  does> 1 swap +!@ ;
T{ counter  dup execute swap execute -> 0 1 }T
T{ marker undo  noname 5 constant  undo  latest name>string is" counter" -> true }T
T{ : down [ reveal ] dup if 1- down then ;  3 down -> 0 }T

testing what a word does
: sum ( n1 n2 -- ) ( F: r -- )  2 1 const-does> - ;
T{ 5 3 1e sum two  two -> 2 1e }T
T{ create three 3 ,  ' @ set-does>  three -> 3 }T
T{ 1 [n:h swap @ + ;]  create four  set-does>  3 ,  gc four -> 4 }T
T{ [: 1 ;] [: 2 lit, ;] interpret/compile: both  both  [: both ;] execute -> 1 2 }T
T{ : either 3 ;  compsem: 4 lit, ;  either  [: either ;] execute -> 3 4 }T
T{ : plain 5 ;  opt: drop 5 lit, ;  [: plain ;] execute  latestxt -> 5 ' plain }T
T{ ' 1+ is d  :is d defers d 2* ;  3 d  ' abs <is> d  what's d -> 8 ' abs }T
T{ : restore-d preserve d ;  ' drop is d  restore-d  @>d -> ' abs }T
T{ [: ['] abs execute-exit 0 ;] -3 swap execute -> 3 }T
T{ inline: square ]] dup * [[ ;inline  4 square -> 16 }T
forward odd?
: even? ( u -- flag )  dup if  1- odd?  else  0=  then ;
T{ s" 1 even?" throws  ' .unresolved $tmp s\" odd? is unresolved\n" str= -> -21 true }T
: odd? ( u -- flag )  dup if  1- even?  then ;
T{ 10 even?  7 even?  ' .unresolved $tmp nip -> true false 0 }T
T{ user mine  5 mine !  uvalue ours  6 to ours  mine @ ours  user' mine up@ + -> 5 6 mine }T
T{ s" 99999 uallot" throws -> -8 }T

testing name tokens
T{ ``>r name>int  ``>r compile-only?  ``dup compile-only? -> ' >r true false }T
T{ ``if immediate?  ``s" immediate?  ``dup immediate? -> true true false }T
T{ defined dup  defined nonesuch  s" dup" sfind -> true false ' dup -1 }T
T{ : first ; : second ;  latest name>link  ' first xt>name -> ``first dup }T

testing compiling
T{ [: [ 1 lit, 2 3 2lit, 4e flit, s" x" slit, ] ;] execute is" x" -> 1 2 3 true 4e }T
T{ comp' dup  [: [comp'] dup ;] execute -> ' dup ' compile, 2dup }T
: twin ( -- )  [ comp' dup postpone,  comp' if postpone, ] ; immediate
T{ 3 [: twin 1+ then ;] execute -> 4 }T
: scaled ( n xt -- ) ( F: r -- )  {: n xt: f f: r :}  ]] n f r 1.5e "ab" nip `dup [[  postpone 7 ; immediate
T{ [: [ 3 ' negate 2e ] scaled ;] execute -> -3 2 ' dup 7 2e 1.5e }T

testing word lists
table constant cased
get-current cased set-current  1 constant Ab  2 constant aB  synonym Dup dup  set-current
T{ s" Ab" cased search-wordlist drop execute  s" ab" cased search-wordlist -> 1 0 }T
T{ s" dup" cased find-name-in  cased wordlist-id @ name>string is" Dup" -> 0 true }T
T{ cased [: name>string nip ;] map-wordlist  cased ' wordlist-words $tmp s\" Dup aB Ab\n" str= -> 3 2 2 true }T
T{ wordlist dup in-wordlist : inner 4 ;  s" inner" rot search-wordlist drop execute  defined inner -> 4 0 }T
cs-vocabulary strict  also strict definitions  : DUP 9 ;
T{ 1 DUP dup  current @ -> 1 9 9 context @ }T
previous definitions
T{ [: get-order n>r  seal get-order  nr> set-order ;] execute -> forth-wordlist 1 }T
T{ ' vocs $tmp  2dup s" strict " string-prefix? -rot s" root forth " string-suffix? -> true true }T

testing the input
T{ name abc is" abc"  tib #tib @ source d= -> true true }T
T{ s" *)" string-parse a*b*) is" a*b" -> true }T
T{ s" 1 2 +" ' interpret execute-parsing -> 3 }T
T{ s" lines.txt" w/o create-file throw  dup s\" 1 2\n\\\\\\ 3\n4\n" rot write-file throw  close-file -> 0 }T
T{ include lines.txt -> 1 2 }T
T{ s" lines.txt" r/o open-file throw  [: begin refill while source nip repeat ;] execute-parsing-file -> 3 5 1 }T
T{ s" a bc d" [: name 2drop name 2drop input-error-data 2drop drop ['] .error-line $tmp ;] execute-parsing
   is" a >>>bc<<< d" -> true }T

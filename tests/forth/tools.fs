\ The Programming-Tools word set. What its words print is in tests/cases/words.toml.
require support/checks.fs

testing conditional compilation
T{ 0 [if] 1 [ifdef] x 2 [else] 3 [endif] [ELSE] 4 [then] -> 4 }T
T{ 1 [if] 1 [else]
   2 [if] 3 [then]
   [then] -> 1 }T
T{ [ifdef] dup 1 [then]  [ifundef] dup 2 [then]  [undefined] nonesuch -> 1 true }T

testing the control-flow stack
T{ [: 1 ahead 2 then 3 ;] execute -> 1 3 }T
T{ [: 3 ahead begin 1- [ 1 cs-roll ] then dup dup 0= until drop ;] execute -> 3 2 1 0 }T
T{ [: 0 begin 1+ dup 2 mod [ 0 cs-pick ] until dup 4 > until ;] execute -> 5 }T

testing n>r and nr>
T{ [: 1 2 3 3 n>r 9 nr> ;] execute -> 9 1 2 3 3 }T
T{ [: 0 n>r 5 1 n>r nr> nr> ;] execute -> 5 1 0 }T
T{ [: 5 n>r ;] catch -> -4 }T

testing synonym
synonym text" s"  synonym when if  3 value v  synonym w v
T{ text" a" is" a"  [: text" b" ;] execute is" b" -> true true }T
T{ 0 [: when 1 else 2 then ;] execute  s" when" throws -> 2 -14 }T
T{ 4 to w  v -> 4 }T

testing name tokens
: nt ( "name" -- nt )  parse-name find-name ;
T{ nt DUP name>string is" dup" -> true }T
T{ nt dup name>interpret  nt if name>interpret -> ' dup 0 }T
T{ 1 [: [ nt dup name>compile execute ] ;] execute -> 1 1 }T
T{ [: [ nt s" name>compile execute ab" ] ;] execute is" ab" -> true }T
wordlist constant list
list set-current  : a ;  : bb ;  : ccc ;  forth-wordlist set-current
T{ [: name>string nip true ;] list traverse-wordlist -> 3 2 1 }T
T{ [: name>string nip dup 2 > ;] list traverse-wordlist -> 3 2 }T
T{ ' abort wordlist traverse-wordlist -> }T

testing forget
T{ align here  : old ;  : new ;  forget old  here =  defined? old  defined? new -> true false false }T
T{ s" forget dup" throws  s" forget nonesuch" throws -> -15 -13 }T
T{ list >order  s" forget bb" throws  previous -> -15 }T

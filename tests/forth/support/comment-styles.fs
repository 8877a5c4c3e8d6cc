\ Correct definitions in the styles that people use. `pyforth --check` must report none of them.

require combinators.fs

\ Short names, as in the classic books.
: square ( n -- n^2 )  dup * ;
: cubed ( n -- n*n*n )  dup square * ;
: average ( a b - avg )  + 2/ ;
: gcd ( a b --- gcd )  begin ?dup while  tuck mod  repeat ;
: lcm ( a b -> lcm )  2dup gcd */ ;
: sum3 ( n1 n2 n3 -- n1+n2+n3)  + + ;
: between? ( n lo hi -- f )  1+ within ;
: even? ( n -- ? )  1 and 0= ;
: odd? ( n -- t/f )  1 and 0<> ;
: signum ( n -- -1/0/1 )  dup 0< swap 0> - ;
: stars ( #stars -- )  0 ?do  [char] * emit  loop ;
: rectangle ( w h -- )  0 ?do  cr dup stars  loop drop ;
: quadratic ( a b c x -- n )  >r swap rot r@ * + r> * + ;
: days>hours ( d -- h )  24 * ;
: day-number ( d m y -- n )  372 * swap 31 * + + ;
: cylinder ( d h -- volume )  swap square * 355 452 */ ;
: >seconds ( d h m s -- n )  >r >r swap 24 * + 60 * r> + 60 * r> + ;
: rgb ( r g b -- colour )  swap 8 lshift or  swap 16 lshift or ;
: circle-area ( r -- area )  square 355 113 */ ;
: divide ( n d -- r q )  /mod ;
: celsius ( F -- C )  32 - 5 9 */ ;
: 3drop ( _ _ _ -- )  drop 2drop ;
: 3dup ( a b c -- a b c a b c )  dup 2over rot ;
: percent ( n % -- n' )  100 */ ;
: next-pair ( a b -- a' b' )  tuck + ;
: both ( a, b -- a, b, a+b )  2dup + ;
: dist ( x1,y1 x2,y2 -- n )  rot - abs -rot - abs + ;
: origin ( -- x,y )  0 0 ;
: nothing-in ( nothing -- n )  42 ;
: hello ( none -- none )  ." hello" ;
: hi ( void -- void )  ." hi" ;
: hey ( - -- - )  ." hey" ;
: greet ( -- ) ( prints a greeting )  ." hello" ;
: show ( n -- , print n )  . ;
: show2 ( n -- ; prints n )  . ;
: show3 ( n -- \ prints n )  . ;
: show4 ( n --  prints the number )  . ;
: show5 ( n -- prints n in decimal )  . ;
: twice ( n -- 2n, doubles it )  2* ;
: twice2 ( doubles a number: n -- 2n )  2* ;
: twice3 ( S: n -- 2n )  2* ;
: twice4 ( stack: n -- 2n )  2* ;
: twice5 \ n -- 2n
  2* ;
: twice6 ( n -- n times 2 )  2* ;
: total ( a b -- sum of a and b )  + ;
: typed ( a: int b: int -- sum: int )  + ;
: typed2 ( a:int b:int -- sum:int )  + ;
: bracketed ( <a> <b> -- <sum> )  + ;
: bracketed2 ( <n> -- )  drop ;
: quoted ( 'c' -- )  emit ;
: tick-name ( 'buf 'end -- n )  swap - ;
: bar ( -- '|' )  [char] | ;
: later-input ( a b -- c ) ( c is the sum )  + ;
: 2nd ( x y -- x y x )  over ;
: first-step ( n ) dup ( n n ) * ;

\ Looser dashes, and remarks that look like them.
: triple ( n - n )  3 * ;
: minus ( a - b )  - ;
: pair-up ( n->n n )  dup ;
: blank-lines ( n--)  0 ?do  cr  loop ;
: bell ( helper - rings once )  7 emit ;
: percent? ( 0 - 100 )  101 u< ;

\ The effects of quotations.
: under ( a b {a -- a'} -- a' b )  dip ;
: bump-under ( a b -- a+1 b )  ['] 1+ under ;
: adding ( n -- { n -- n } )  ['] + curry ;
: add-five ( n -- n )  5 adding execute ;
: on-text ( str {str -- } -- )  execute ;
: shout ( -- )  s" hey" ['] type on-text ;

\ Doubles and strings.
: d>cents ( d -- d' )  100 1 m*/ ;
: dsquare ( n -- ud )  dup m* ;
: dhalf ( d1 -- d2 )  d2/ ;
: dsum ( da db -- dsum )  d+ ;
: dtwice ( double -- double )  d2* ;
: dprint ( dbl -- )  d. ;
: dprint2 ( dn -- )  d. ;
: dprint3 ( dval -- )  d. ;
: dprint4 ( d# -- )  d. ;
: low-cell ( d.lo d.hi -- d.lo )  drop ;
: halves ( ud -- udlo udhi ) ;
: .money ( d -- )  tuck dabs <# # # [char] . hold #s rot sign #> type ;
: n>text ( n -- addr len )  dup abs 0 <# #s rot sign #> ;
: n>text2 ( n -- str )  0 <# #s #> ;
: n>text3 ( n -- s )  0 <# #s #> ;
: n>text4 ( n -- addr,len )  0 <# #s #> ;
: n>text5 ( n -- addr/len )  0 <# #s #> ;
: n>text6 ( n -- sd )  0 <# #s #> ;
: same? ( s1 s2 -- flag )  compare 0= ;
: same2? ( $1 $2 -- flag )  compare 0= ;
: same3? ( str1 len1 str2 len2 -- flag )  compare 0= ;
: upper ( c -- C )  dup [char] a [char] z between? 32 and - ;
: upcase ( c-addr u -- )  bounds ?do  i c@ upper i c!  loop ;
: index-of ( c-addr u char -- n | -1 )
  -rot 0 ?do  2dup i + c@ = if  2drop i unloop exit  then  loop  2drop -1 ;
: skip-blanks ( a n -- a' n' )  begin  dup while  over c@ bl = while  1 /string  repeat then ;
: palindrome? ( addr len -- f )
  over + 1-  begin  2dup < while  over c@ over c@ <> if  2drop false exit  then  1- swap 1+ swap  repeat  2drop true ;
: text>number ( c-addr u -- n true / false )  0 0 2swap >number nip if  2drop false  else  drop true  then ;
: text>number2 ( c-addr u -- n t or f )  text>number ;
: text>number3 ( c-addr u -- [n] flag )  text>number ;
: text>number4 ( c-addr u -- n? flag )  text>number ;
: text>number5 ( c-addr u -- n -1 ) ( c-addr u -- 0 )  text>number ;
: text>number6 ( c-addr u -- n true , c-addr u -- false )  text>number ;
: text>number7 ( c-addr u -- n true ; c-addr u -- false )  text>number ;
: text>number8 ( c-addr u -- n true/false )  text>number ;
: text>number9 ( c-addr u -- n true, false )  text>number ;
: number-or-zero ( c-addr u -- n )  text>number 0= if  0  then ;
: must-be-number ( c-addr u -- n )  text>number 0= abort" not a number" ;
: digit>n ( char -- n )  [char] 0 - dup 10 u< 0= if  ." bad digit" quit  then ;

\ Floats.
: hypot ( F: x y -- r )  fdup f* fswap fdup f* f+ fsqrt ;
: fsquare ( r -- r^2 )  fdup f* ;
: fmean ( f1 f2 -- f3 )  f+ 2e f/ ;
: fcube ( x -- x^3 )  fdup fdup f* f* ;
: area ( radius -- area )  fsquare 3.14159e f* ;
: fscale ( n -- ) ( f: x -- y )  s>f f* ;
: fscale2 ( n -- / F: x -- y )  s>f f* ;
: fscale3 ( F: x n -- F: y )  s>f f* ;
: fscale4 ( f: x -- y ; n -- )  s>f f* ;
: fscale5 ( n -- ) ( FS: x -- y )  s>f f* ;
: fscale6 ( n -- ) ( fp: x -- y )  s>f f* ;
: fscale7 ( r n -- r' )  s>f f* ;
: fshow ( F: r width -- )  spaces f. ;
: small? ( r -- f )  fabs 1e f< ;
: fpositive? ( f -- f )  f0< 0= ;
: fclose? ( f1 f2 -- f )  f- small? ;
: fsum ( addr n -- ) ( F: -- sum )  0e  floats bounds ?do  i f@ f+  1 floats +loop ;
: lerp {: f: a f: b f: t -- r :}  b a f- t f* a f+ ;
: fzero {: n -- sum :}  n s>f ;
: power ( F: r -- r^n ) ( n -- )  1e 0 ?do  fover f*  loop  fswap fdrop ;

\ Parsing and defining words.
: array ( n "name" -- ) ( i -- addr )  create cells allot  does> swap cells + ;
: array2 ( n -- ) ( Run-time: i -- addr )  create cells allot  does> ( i pfa -- addr ) swap cells + ;
: array3 ( compile: n -- ; run: i -- addr )  create cells allot  does> swap cells + ;
: const ( n name -- )  create ,  does> @ ;
: const2 ( n <name> -- )  create ,  does> ( -- n ) @ ;
: const3 ( n -<name>- -- )  create , ;
: const4 ( n -- <name> )  create , ;
: const5 ( n 'name' -- )  create , ;
: const6 ( n «name» -- )  create , ;
: const7 ( n “name” -- )  create , ;
: comment: ( "ccc<eol>" -- )  0 parse 2drop ;
: comment2: ( text -- )  0 parse 2drop ;
: enum ( n "name" -- n+1 )  dup constant 1+ ;
: member ( offset size "name" -- offset' )  create over , +  does> ( base -- addr ) @ + ;
: if-not ( flag -- )  postpone 0= postpone if ; immediate
: fi ( -- )  postpone then ; immediate
: repeatedly ( n -- )  0 postpone literal  postpone swap  postpone ?do ; immediate
: [square] ( n -- ) ( -- n*n )  square postpone literal ; immediate
: say ( "text" -- )  [char] " parse  state @ if  postpone sliteral postpone type  else  type  then ; immediate
: ascii ( "c" -- char )  char  state @ if  postpone literal  then ; immediate
: ascii2 ( -- c )  char  state @ if  postpone literal  then ; immediate
: macro ( "name" -- )  : postpone immediate ;
: def ( "name" -- )  : ;
: action: ( -- )  :noname ;
: end-def ( -- )  postpone ; ; immediate
: constant-maker ( n "name" -- )  >r : r> postpone literal postpone ; ;
: adder-xt ( n -- xt )  >r :noname r> postpone literal postpone + postpone ; ;

\ Control.
variable hits  variable verbose  0 value handle  defer hook
: factorial ( n -- n! )  dup 2 < if  drop 1 exit  then  dup 1- recurse * ;
: hanoi ( n from to via -- )
  3 pick 0= if  2drop 2drop exit  then  {: n a b c :}  n 1- a c b recurse  1 hits +!  n 1- c b a recurse ;
: collatz ( n -- steps )  0 swap  begin  dup 1 > while  dup odd? if  3 * 1+  else  2/  then  swap 1+ swap  repeat drop ;
: colour ( n -- c-addr u )  case  0 of s" red" endof  1 of s" green" endof  s" other" rot  endcase ;
: strict ( n -- m )  case  0 of 10 endof  1 of 20 endof  true abort" bad case"  endcase ;
: fatal ( c-addr u -- )  type cr abort ;
: strict2 ( n -- m )  case  0 of 10 endof  s" bad case" fatal  endcase ;
: exhaustive ( n -- m )  3 and case  0 of 10 endof  1 of 20 endof  2 of 30 endof  3 of 40 endof  endcase ;
: prime? ( n -- flag )  true swap  dup 2 ?do  dup i mod 0= if  nip false swap leave  then  loop drop ;
: length ( list -- n )  0 swap  begin  ?dup while  @ swap 1+ swap  repeat ;
: digits. ( u -- )  0 swap  begin  10 /mod rot 1+ swap  dup 0= until drop  0 do  .  loop ;
: reversed. ( addr n -- )  dup >r  0 ?do  dup i cells + @ swap  loop drop  r> 0 ?do  .  loop ;
: trace ( n -- n )  verbose @ if  dup  then  verbose @ if  .  then ;
: trace2 ( n -- n )  verbose @ if  dup  then  verbose @ 0= if  exit  then  . ;
: sum-stack ( x1 ... xn n -- sum )  1 ?do  +  loop ;
: sum-stack2 ( xs n -- sum )  1 ?do  +  loop ;
: sum-stack3 ( x1 x2 xn n -- sum )  1 ?do  +  loop ;
: sum-stack4 ( n*item n -- sum )  1 ?do  +  loop ;
: iota ( n -- 0 1 2 etc )  0 ?do  i  loop ;
: empty-stack ( -- )  begin  depth while  drop  repeat ;
: empty-stack2 ( ? -- )  depth 0 ?do  drop  loop ;
: weekday ( n -- m )  3 mod case  0 of 10 endof  1 of 20 endof  2 of 30 endof  endcase ;
: empty? ( -- flag )  depth 0= ;
: safe-drop ( x -- )  empty? 0= if  drop  then ;
: .top ( -- )  depth if  dup .  then ;
: in-hex ( n -- )  base @ >r  hex .  r> base ! ;
: save ( x -- ) ( R: -- x )  r> swap >r >r ;
: ?return ( flag -- ) ( R: nest-sys -- )  if  r> drop  then ;
: inline-cell ( -- x )  r> dup cell+ >r @ ;
: yield ( -- )  r> r> swap >r >r ;
: run-hook ( -- )  hook ;
: safely ( xt -- ior )  catch ;
: quotient ( a b -- q )  ['] / catch if  2drop 0  then ;
: try-divide ( a b -- q ior )  ['] / catch dup if  nip  then ;
: open-input ( c-addr u -- )  r/o open-file throw to handle ;
: count-lines ( fid -- n )  >r 0  begin  pad 80 r@ read-line throw nip while  1+  repeat  r> drop ;
: known? ( c-addr u -- flag )  forth-wordlist search-wordlist dup if  nip  then ;
: cell-bits ( -- n )  s" ADDRESS-UNIT-BITS" environment? drop cells ;
: add-order ( wid -- )  >r get-order r> swap 1+ set-order ;
: drop-order ( -- )  get-order nip 1- set-order ;
: top-order ( -- wid )  get-order over >r 0 ?do drop loop r> ;
: parse-float ( c-addr u -- ) ( F: -- r )  >float 0= if  0e  then ;
: parse-float2 ( c-addr u -- flag ) ( F: -- r )  >float ;
: forever ( -- )  begin  key emit  again ;
: sum-of-squares ( addr u -- n )  0 [: square + ;] reduce ;
: spread ( x -- x+1 x-1 )  [: 1+ ;] [: 1- ;] bi ;
: clamp { n lo hi -- n' }  n lo max hi min ;
: swapped { a b -- b a }  b a ;
: add-to ( n addr -- ) { addr }  addr +! ;
: old-locals ( a b -- c )  locals| b a |  a b - ;

\ Larger programs.
begin-structure node  field: >next  field: >item  end-structure
: node-new ( x next -- node )  node allocate throw  tuck >next !  tuck >item ! ;
: push-item ( x list -- )  tuck @ node-new swap ! ;
: pop-item ( list -- x )  dup @ dup 0= abort" empty"  dup >next @ rot !  dup >item @ swap free throw ;
: member? ( x node -- flag )
  begin  dup while  2dup >item @ = if  2drop true exit  then  >next @  repeat  nip ;
: reverse-list ( node1 -- node2 )  0 swap  begin  ?dup while  dup >next @ -rot tuck >next ! swap  repeat ;
: exchange ( a-addr1 a-addr2 -- )  2dup @ swap @ rot ! swap ! ;
: partition ( lo hi -- lo hi' lo' hi )
  2dup - 2/ aligned over + @ >r  2dup
  begin
    swap begin  dup @ r@ < while  cell+  repeat
    swap begin  r@ over @ < while  1 cells -  repeat
    2dup > 0= if  2dup exchange  >r cell+ r> 1 cells -  then
  2dup > until  r> drop  swap rot ;
: quicksort ( lo hi -- )  partition  2dup < if recurse else 2drop then  2dup < if recurse else 2drop then ;
: bisect {: x addr n | lo mid -- index flag :}
  begin  lo n < while
    lo n + 2/ to mid  addr mid cells + @ x
    2dup = if  2drop mid true exit  then
    < if  mid 1+ to lo  else  mid to n  then
  repeat  lo false ;
: ?free ( addr -- )  ?dup if  free throw  then ;
: ?negate ( n1 n2 -- n3 )  0< if  negate  then ;
: or-default ( x default -- x' )  swap ?dup if  nip  then ;
: split-at ( c-addr u char -- c-addr1 u1 c-addr2 u2 )
  >r 2dup  begin  dup while  over c@ r@ <> while  1 /string  repeat then  r> drop  2swap 2 pick - ;
: word-count ( "text" -- n )  0  begin  parse-name nip while  1+  repeat ;
: exists? ( "name" -- flag )  bl word find nip 0<> ;
: nt-length ( c-addr u -- u2 )  find-name ?dup if  name>string nip  else  0  then ;
: count-words ( wid -- n )  0 swap  [: drop 1+ true ;] swap traverse-wordlist ;
: with-file ( c-addr u -- n )  r/o open-file if  drop 0 exit  then  dup count-lines swap close-file throw ;
: first-key ( -- char )  begin  ekey ekey>char 0= while  drop  repeat ;
: range ( n -- m )  case  dup 0< if  drop -1  else  dup 9 > if  drop 1  else  drop 0  then then  0 endcase ;
: mod-power ( b e m -- b^e%m )
  >r 1 -rot  begin  ?dup while  dup 1 and if  >r tuck r> r@ swap >r */mod drop swap r>  then
  2/ swap dup r@ */mod drop swap  repeat  r> 2drop ;

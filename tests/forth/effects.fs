\ Inferred stack effects and type markers.

require combinators.fs

\ Straight code, branches and loops.
T{ [: ;] effect -> 0 0 true }T
T{ ' rot effect -> 3 3 true }T
T{ ' */ effect -> 3 1 true }T
T{ [: 1 2 d+ ;] effect -> 2 2 true }T
T{ [: if 1 else 2 then ;] effect -> 1 1 true }T
T{ [: if 1 then ;] effect -> false }T
T{ [: dup if exit then drop 0 ;] effect -> 1 1 true }T
T{ [: case 1 of 5 endof 2 of 6 endof 7 swap endcase ;] effect -> 1 1 true }T
T{ [: begin dup while 1- repeat ;] effect -> 1 1 true }T
T{ [: 0 ?do i 5 = if unloop exit then loop ;] effect -> 1 0 true }T
T{ [: 0 ?do i 5 = if exit then loop ;] effect -> false }T
T{ [: 3 0 do i loop ;] effect -> 0 3 true }T
T{ [: 0 do drop loop ;] effect -> false }T
T{ [: >r + r> ;] effect -> 3 2 true }T
T{ [: {: a d: b | c :} b a + to c c ;] effect -> 3 2 true }T
T{ [: f+ 1 ;] effect -> 0 1 true }T

\ Known numbers and flags.
T{ [: ?dup if 1+ else 7 then ;] effect -> 1 1 true }T
T{ [: ?dup 0= if 7 then ;] effect -> 1 1 true }T
T{ [: 5 ?dup ;] effect -> 0 2 true }T
T{ [: 3 pick ;] effect -> 4 5 true }T
T{ [: 1 2 + roll ;] effect -> 4 4 true }T
T{ [: pick ;] effect -> false }T
T{ [: dup 0< if 5 swap then 0< if drop then ;] effect -> 1 0 true }T
T{ [: 1 and case 0 of 5 endof 1 of 6 endof endcase ;] effect -> 1 1 true }T
T{ [: 3 mod case 0 of 5 endof 1 of 6 endof endcase ;] effect -> false }T
: lookup ( n -- x true | false )  dup if  true  then ;
T{ ' lookup effect -> false }T
T{ [: lookup 0= if 9 then ;] effect -> 1 1 true }T

\ A path that throws does not count.
T{ [: if 1 2 -24 throw then ;] effect -> 1 0 true }T
T{ [: if 1 abort then ;] effect -> 1 0 true }T
T{ [: if 1 true abort" no" then ;] effect -> 1 0 true }T
T{ [: if 1 0 throw then ;] effect -> false }T
T{ [: abort ;] effect -> false }T
T{ [: ['] / catch throw ;] effect -> 2 1 true }T
T{ [: ['] / catch ;] effect -> false }T
T{ [: ['] @ catch ;] effect -> 1 2 true }T

\ Recursion.
: ackermann ( m n -- u )
  over 0= if  nip 1+ exit  then  dup 0= if  drop 1- 1 recurse exit  then  over 1- -rot 1- recurse recurse ;
T{ ' ackermann effect -> 2 1 true }T
T{ [: dup if dup 1- recurse then ;] effect -> false }T
T{ [: recurse ;] effect -> false }T

\ Words of every kind.
5 constant five  5 value fifth  variable cell-of-data  defer later  ' dup is later
: array ( u "name" -- )  create cells allot  does> swap cells + ;
3 array three
T{ ' five effect  ' fifth effect  ' cell-of-data effect -> 0 1 true  0 1 true  0 1 true }T
T{ ' three effect -> 1 1 true }T
T{ ' later effect  [: later ;] effect -> false false }T
\ Whatever a program gives `emit` to do, it counts as keeping to its comment.
T{ action-of emit  ' emit is emit  :noname emit ; effect  3 roll is emit -> 1 0 true }T
T{ [: to fifth ;] effect -> 1 0 true }T
T{ [: s" 1" evaluate ;] effect -> false }T
T{ 0 ' effect catch nip -> -9 }T

\ Combinators, built quotations and closures.
T{ [: [: 1+ ;] [: 2* ;] bi ;] effect -> 1 2 true }T
T{ [: [: + ;] reduce ;] effect -> 3 1 true }T
T{ [: ['] < sort-by ;] effect -> 2 0 true }T
T{ [: 3 [: drop ;] times ;] effect -> 3 0 true }T
T{ [: [: dup ;] each ;] effect -> false }T
T{ [: ['] + curry ['] * compose execute ;] effect -> 3 1 true }T
T{ ' dup ' * compose effect -> 1 1 true }T
T{ ' + ' dip curry effect -> 3 2 true }T
T{ [: s" text" drop ;] quot-uncons drop effect -> 0 2 true }T
: adder ( n -- xt )  << n >>  [[: n + ;]] ;
T{ 1 adder effect -> 1 1 true }T
T{ [: adder execute ;] effect -> 2 1 true }T
: doubled ( xt1 u -- xt2 )  0 do  dup compose  loop ;
T{ ' 1+ 100 doubled effect -> 1 1 true }T

\ What is remembered does not outlive the code.
marker rewind  : w 1 ;  : v w ;  T{ ' v effect -> 0 1 true }T  rewind
marker rewind  : w + ;  : v w ;  T{ ' v effect -> 2 1 true }T  rewind
: one ( -- )  does> drop 1 ;
: two ( -- )  does> drop 1 2 ;
create changing  one  :noname changing ; cell-of-data !
T{ cell-of-data @ effect -> 0 1 true }T
T{ two  cell-of-data @ effect -> 0 2 true }T

\ Type markers.
: refusal ( c-addr u -- n )  ['] evaluate catch  dup if  nip nip  postpone [  then ;
T{ [: _i64 _ptr ;] effect -> 2 2 true }T
T{ [: _a _str _b ;] effect -> 4 4 true }T
T{ s" :noname _str drop 2drop ;" refusal -> -12 }T
T{ [: _i64 1+ ;] [: 1+ ;] quot= -> true }T
T{ s" :noname _i64 + ;" refusal -> -12 }T
T{ s" :noname _f64 f+ ;" refusal -> -12 }T
T{ s" :noname _bool if 1 then ;" refusal -> -12 }T
T{ s" :noname _i64 0 do i loop ;" refusal -> -12 }T
T{ s" :noname _bool count ;" refusal -> -12 }T
T{ s" :noname _ptr 1 2 < c! ;" refusal -> -12 }T
T{ s" :noname 1 _i64 ;" refusal -> -12 }T
T{ s" :noname [[: _i64 + ;]] ;" refusal -> -12 }T
T{ s" :noname << n >> [[: _i64 n + ;]] ; drop" refusal -> 0 }T
T{ s" :noname _ptr execute ; drop" refusal -> 0 }T
T{ s" :noname _ptr _bool and @ ; drop" refusal -> 0 }T
T{ s" : refused _i64 + ;" refusal  [defined] refused -> -12 false }T

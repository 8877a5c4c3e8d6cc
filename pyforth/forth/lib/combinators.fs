\ Words that build, combine and apply quotations: `require combinators.fs`. [quotations]
\
\ In the help lines f, g and h are execution tokens, and {...} is a quotation built at run time.

\ === Shuffling ===

\ Remove the top item.
: zap ( x -- )  drop ;
\ Copy the second item to the top.
: peek ( x1 x2 -- x1 x2 x1 )  over ;
\ Bring the third item to the top.
: dig ( x1 x2 x3 -- x2 x3 x1 )  rot ;
\ Put the top item in third place.
: bury ( x1 x2 x3 -- x3 x1 x2 )  -rot ;

\ === Building ===

\ Make {x}, which pushes x.
: mono ( x -- xt )  [: ;] curry ;
\ Make {x f}, which pushes x and runs f.
: cons ( x f -- xt )  curry ;
\ Make {f x}, which runs f and pushes x.
: tack ( f x -- xt )  mono compose ;
\ Make {{f} f}, which pushes f and runs it.
: duco ( f -- xt )  dup curry ;
\ Make {f g}, which runs f and then g.
: cat ( f g -- xt )  compose ;
\ Make {g f}, which runs g and then f.
: swat ( f g -- xt )  swap compose ;

\ === Applying ===

\ Run f, and push it again.
: run ( i*x f -- j*x f )  dup >r execute r> ;
\ Run g, and then f.
: sap ( i*x f g -- j*x )  swap >r execute r> execute ;
\ Run f with x out of the way.
: dip ( i*x x f -- j*x x )  swap >r execute r> ;
\ Run f with x1 and x2 out of the way.
: 2dip ( i*x x1 x2 f -- j*x x1 x2 )  -rot 2>r execute 2r> ;
\ Run f on x, and push x again.
: keep ( i*x x f -- j*x x )  over >r execute r> ;
\ Run f on x, and push x again, as `keep` does.
: sip ( i*x x f -- j*x x )  keep ;
\ Run f on x, and then g on x.
: bi ( i*x x f g -- j*x )  >r keep r> execute ;
\ Run f on x1, and then g on x2.
: bi* ( i*x x1 x2 f g -- j*x )  >r dip r> execute ;
\ Run f on x1, and then on x2.
: bi@ ( i*x x1 x2 f -- j*x )  dup bi* ;
\ Run f on x, then g on x, and then h on x.
: tri ( i*x x f g h -- j*x )  >r >r keep r> keep r> execute ;

\ === Choosing and repeating ===

\ Run f if the flag is true, and g if it is false.
: ifte ( i*x flag f g -- j*x )  rot if  drop execute  else  nip execute  then ;
\ Run f if the flag is true.
: when ( i*x flag f -- j*x )  swap if  execute  else  drop  then ;
\ Run f if the flag is false.
: unless ( i*x flag f -- j*x )  swap if  drop  else  execute  then ;
\ Run f u times.
: times ( i*x u f -- j*x )  {: f :}  0 ?do  f execute  loop ;

\ === Exceptions ===

\ Run f. If it throws, run g on the code.
: recover ( i*x f g -- j*x )  {: g :}  catch  dup if  g execute  else  drop  then ;
\ Run f, and then g even if f throws. What f threw is thrown again.
: finally ( i*x f g -- j*x )  {: g :}  catch >r  g execute  r> throw ;

\ === Arrays of cells ===

\ Run f on each of the u cells at addr.
: each ( i*x addr u f -- j*x )  {: addr u f :}  u 0 ?do  addr i cells + @ f execute  loop ;
\ Replace each of the u cells at addr with what f makes of it.
: map ( i*x addr u f -- j*x )  {: addr u f :}  u 0 ?do  addr i cells + @ f execute  addr i cells + !  loop ;
\ Fold the u cells at addr into x1, from the first to the last, with f ( x cell -- x ).
: reduce ( i*x addr u x1 f -- j*x x2 )  2swap rot each ;
\ Move the cells for which f gives true to the start of the array, in order, and count them.
: filter ( i*x addr u1 f -- j*x addr u2 )
  {: addr u f | kept :}  u 0 ?do
    addr i cells + @ f keep  swap if  addr kept cells + !  1 +to kept  else  drop  then
  loop  addr kept ;

\ The parts of the merge sort go into a word list that is then left out of the search order.
get-current  get-order wordlist dup set-current swap 1+ set-order

\ The array changes only after the last comparison, so it loses no cell if f throws.
: merge ( i*x addr1 addr2 addr3 spare f -- j*x )
  {: start middle end spare f :}  start middle spare {: left right next :}
  begin  left middle u<  right end u<  and while
    right @ left @ f execute if  right @  cell +to right  else  left @  cell +to left  then
    next !  cell +to next
  repeat
  left  start next spare - +  middle left - move  spare start next spare - move ;
: merge-sort ( i*x addr u spare f -- j*x )
  {: addr u spare f :}  u 2 < if  exit  then
  u 2/ {: half :}  addr half cells + {: middle :}
  addr half spare f recurse  middle u half - spare f recurse
  addr middle addr u cells + spare f merge ;

set-current

\ Sort the u cells at addr. f ( x1 x2 -- flag ) is true if x1 must go before x2; equal cells keep their order.
: sort-by ( i*x addr u f -- j*x )
  {: addr u f :}  u cells allocate throw {: spare :}
  addr u spare f ['] merge-sort catch  spare free throw  throw ;

previous

\ === The combinators of one letter ===

\ The vocabulary of the one-letter combinators, whose `i` and `k` would hide the loop indices.
vocabulary combinatory
get-current  also combinatory definitions

\ Run f.
: i ( i*x f -- j*x )  execute ;
\ Run f on itself.
: m ( i*x f -- j*x )  dup execute ;
\ Drop x, and run f.
: k ( i*x x f -- j*x )  nip execute ;
\ Drop x, which is on top, and run f.
: z ( i*x f x -- j*x )  drop execute ;
\ Run f on x, which is on top.
: t ( i*x f x -- j*x )  swap execute ;
\ Run f on two copies of x.
: w ( i*x x f -- j*x )  over swap execute ;
\ Run g on {x f} and x.
: s ( i*x x f g -- j*x )  >r over >r curry 2r> swap execute ;

previous  set-current

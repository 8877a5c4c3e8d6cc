\ Indirect calls: a byte-code machine with a jump table, values, deferred words, does> and catch.
0 value pc  0 value acc  variable steps
create registers 8 cells allot  registers 8 cells erase
: operand ( -- u )  pc c@  pc 1+ to pc ;
: register ( -- addr )  operand 7 and cells registers + ;
defer combine
: mix ( a b -- c )  swap 31 * xor $ffffff and ;
' mix is combine
: adder ( n "name" -- )  create ,  does> @ acc + to acc ;
1 adder inc  -1 adder dec  17 adder add17
: load-op ( -- )  register @ to acc ;
: store-op ( -- )  acc register ! ;
: mix-op ( -- )  acc register @ combine to acc ;
: skip-odd ( -- )  acc 1 and if  pc 1+ to pc  then ;
: halt ( -- )  1 throw ;
create actions  ' inc ,  ' dec ,  ' add17 ,  ' load-op ,  ' store-op ,  ' mix-op ,  ' skip-odd ,  ' halt ,
create program
  3 c, 0 c,  0 c,  4 c, 0 c,  5 c, 1 c,  6 c,  2 c,  4 c, 1 c,  3 c, 2 c,  1 c,  5 c, 0 c,  6 c,  0 c,
  4 c, 2 c,  5 c, 1 c,  2 c,  5 c, 3 c,  4 c, 3 c,  7 c,
: dispatch ( -- )  begin  1 steps +!  operand cells actions + @ execute  again ;
: main ( -- )  0 steps !  4000000 0 do  program to pc  ['] dispatch catch drop  loop  acc . steps @ . ;

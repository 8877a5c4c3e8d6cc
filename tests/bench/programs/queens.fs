\ Locals, recursion and doubles: count the ways to place 13 queens, then raise numbers to powers.
13 constant n
1 n lshift 1- constant all
: ways { columns left right -- u }
  columns all = if  1 exit  then
  0  columns left or right or invert all and
  begin dup while
    dup dup negate and { bit }  bit xor swap
    columns bit or  left bit or 2*  right bit or 2/  recurse +  swap
  repeat  drop ;
: *mod { a b m -- u }  a b um* m um/mod drop ;
: power { b e m -- u }
  1  begin e while  e 1 and if  b m *mod  then  b b m *mod to b  e 2/ to e  repeat ;
: main ( -- )
  3 0 do  0 0 0 ways .  loop  0.  300000 2 do  i 1000000006 i - 2305843009213693951 power m+  loop  d. ;

\ allocate, free and recursion: build and drop binary trees.
: node ( left right -- addr )  2 cells allocate throw  dup >r 2! r> ;
: tree ( depth -- addr )  dup if  1- dup recurse swap recurse  else  0  then  node ;
: size ( addr -- u )  2@ dup if  recurse swap recurse +  else  drop  then  1+ ;
: fell ( addr -- )  dup 2@ dup if  recurse recurse  else  2drop  then  free throw ;
: main ( -- )  0  300 0 do  14 tree dup size rot + swap fell  loop  . ;

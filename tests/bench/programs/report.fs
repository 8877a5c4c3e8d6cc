\ Output: print a long table of numbers.
: row ( n -- )  dup 8 .r  ." : "  dup dup * .  1000 355 */ 12 u.r  cr ;
: main ( -- )  1000000 0 do  i row  loop ;

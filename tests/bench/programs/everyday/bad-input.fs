\ Text that is evaluated, and often fails.
: attempt ( c-addr u -- n )  ['] evaluate catch if  2drop 0  then ;
: main  0  200000 0 do  i 1 and if  s" 2 3 +"  else  s" 2 nonesuch"  then  attempt +  loop . ;

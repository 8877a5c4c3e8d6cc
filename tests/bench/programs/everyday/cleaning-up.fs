\ Throws that pass through `try`.
variable cleaned
: risky ( n -- )  3 and 0= abort" no luck" ;
: careful ( n -- )  try  dup risky 0  restore  1 cleaned +!  endtry  nip throw ;
: main  2000000 0 do  i ['] careful catch if  drop  then  loop  cleaned @ . ;

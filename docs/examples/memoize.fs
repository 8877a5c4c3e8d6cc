\ Memoization. Each memoized xt has a table of its own, which is collected along with it.
\
\ A table is an xt ( key -- x true | false ). An entry answers for one key, and passes others to the older
\ entries, so a look-up takes time in proportion to their number.

: empty-table ( -- table )  [: drop false ;] ;
: with-entry ( table1 key x -- table2 )
  << older key x >> [[: dup key = if  drop x true  else  older execute  then ;]] ;

\ xt2 gives what xt1 ( key -- x ) gives, but runs it only once for each key.
: memoized ( xt1 -- xt2 )
  empty-table << f table >> [[: {: key :}
    key table execute if  exit  then
    key f execute {: x :}  table key x with-entry to table  x ;]] ;

variable calls
defer fib
[: 1 calls +!  dup 2 < if  exit  then  dup 1- fib  swap 2 - fib + ;] memoized is fib

90 fib .  calls @ . cr

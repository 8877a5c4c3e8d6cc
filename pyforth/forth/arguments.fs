\ The command line's arguments, as Gforth keeps them. pyforth itself takes each with `next-arg`. [gforth]

public

\ The variable that holds the number of unprocessed arguments, plus one for the command.
'argc constant argc
\ The variable that holds the address of an array of C strings: the command, then those arguments.
'argv constant argv

\ The text of a string that ends with a zero byte.
: cstring>sstring ( c-addr -- c-addr u )  dup  begin  dup c@ while  1+  repeat  over - ;
\ Argument u, where 0 is the command; or 0 0 if there is none.
: arg ( u -- c-addr u2 )  dup argc @ u< if  cells argv @ + @ cstring>sstring  else  drop 0 0  then ;
\ Remove the first unprocessed argument.
: shift-args ( -- )  argc @ 1 > if  argv @ @  cell argv +!  argv @ !  -1 argc +!  then ;
\ Take the next unprocessed argument, or 0 0 if there is none.
: next-arg ( -- c-addr u )  1 arg shift-args ;

\ User variables, of which each task of tasker.fs has its own. Without tasks they are plain. [gforth]
\
\   a user area   | what tasker.fs keeps of the task | user variables ... |

private
4096 constant /user-area
16 cells constant /task
/user-area system-buffer main-task
system-variable 'up
system-variable user-used
main-task 'up !  /task user-used !
:noname ( -- )  defers reset-word-sets  main-task 'up ! ; is reset-word-sets

: user! ( x body -- )  'up @ swap field! ;
: user+! ( n body -- )  'up @ swap field+! ;
create user-stores  ' user! ,  ' user+! ,
public

\ The address of the running task's user area.
: up@ ( -- addr )  'up @ ;
\ Reserve u1 bytes in the user area, and give their offset.
: uallot ( u1 -- u2 )
  dup /user-area user-used @ - u> " the limit for user variables is 3968 bytes" dictionary-overflow ?fail
  aligned user-used +!@ ;
\ Define a word that pushes the address of the running task's own cell, which starts at zero.
: user ( "name" -- )  cell uallot  create ,  does> @ up@ + ;
\ The same as `user`, for an address.
synonym auser user
\ Define a value of which each task has its own. It starts at zero.
: uvalue ( "name" -- )  cell uallot  create ,  user-stores assignable  does> @ up@ + @ ;
\ The offset in a user area of the user variable that is named next.
: user' ( "name" -- u )  ' >body @ ;
compiles:  ' >body @ literal, ;

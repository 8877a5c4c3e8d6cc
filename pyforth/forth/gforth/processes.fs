\ Gforth's words for running other programs. [gforth]

private
system-variable last-status
public

\ The status of the last command that `system` ran or `close-pipe` waited for: 256 times its exit status.
: $? ( -- n )  last-status @ ;
\ Run a command of the shell, and wait for it.
: system ( c-addr u -- )  (system) throw  last-status ! ;
\ Run the rest of the line as a command of the shell.
: sh ( "command" -- )  0 parse system ;
\ Close a file that `open-pipe` gave, wait for its command, and give that command's status.
: close-pipe ( fileid -- n ior )  (close-pipe)  over last-status ! ;

private
system-variable command-output
public
\ Run a command of the shell, and give its output, which is kept until the next `sh-get`.
: sh-get ( c-addr1 u1 -- c-addr2 u2 )
  r/o open-pipe throw  dup command-output $slurp  close-pipe throw drop  command-output $@ ;

\ Gforth's words for the terminal, and for waiting. [gforth]

public

\ The number of rows of the terminal.
: rows ( -- u )  form drop ;
\ The number of columns of the terminal.
: cols ( -- u )  form nip ;
\ Ring the terminal's bell.
: bell ( -- )  #bell emit ;
\ Print n backspaces, if n is positive.
: backspaces ( n -- )  0 max 0 ?do  #bs emit  loop ;
\ Print a space for each byte of a string, but a tab for a tab.
: typewhite ( c-addr u -- )  bounds ?do  i c@ #tab = if  #tab  else  bl  then  emit  loop ;
\ Start an escape sequence: print Escape and `[`.
: esc[ ( -- )  .csi ;

private
: move-cursor ( n forward-char back-char -- )
  rot ?dup if  .csi  dup abs .decimal  0> select emit  else  2drop  then ;
public
\ Move the cursor n1 columns to the right and n2 rows down. Either may be negative.
: at-deltaxy ( n1 n2 -- )  'B' 'A' move-cursor  'C' 'D' move-cursor ;
\ `accept` for a buffer that starts with n2 bytes. They are shown, and the user's line is added to them.
: edit-line ( c-addr n1 n2 -- n3 )  over min  third over type  dup >r /string accept  r> + ;
\ Wait at least ud nanoseconds.
: ns ( ud -- )  999999. d+  1000000 ud/mod rot drop  if  drop -1  then  ms ;

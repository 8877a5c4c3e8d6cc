\ The Core words that take a character from the input, as the Extended-Character word set widens them. [core]

private
: first-xchar ( c-addr u -- xchar )  over swap starts-well? if  decode  else  c@  then ;
: parse-to-string {: d: delimiter -- c-addr u :}
  parse-area over swap  delimiter search if  drop delimiter nip  else  + 0  then {: start end skipped :}
  end skipped + source drop - >in !  start end over - ;
public

\ The first character of the next word.
: char ( "name" -- char )  need-name first-xchar ;
\ Compile the first character of the next word as a literal.
: [char] ( "name" -- )  char literal, ; immediate compile-only
\ Take the input up to the next char, or to the end of the line. A space stands for all white space.
: parse ( char "text" -- c-addr u )
  dup $80 last-xchar 1+ within if  xchar>string parse-to-string  else  parse  then ;

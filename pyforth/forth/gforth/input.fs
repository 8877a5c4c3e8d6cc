\ Gforth's words for the input. [gforth]

public

\ Run xt with the string as the input that it parses.
: execute-parsing ( i*x c-addr u xt -- j*x )  >r push-string  r> execute  pop-source ;
\ Run xt with the file as the input, whose lines it can `refill`; then close the file.
: execute-parsing-file ( i*x fileid xt -- j*x )  >r push-file  r> execute  pop-source ;
\ An older name of `parse-name`.
synonym parse-word parse-name
\ An older name of `parse-name`.
synonym name parse-name
\ Take the input up to the string, or to the end of the line.
: string-parse ( c-addr1 u1 "text" -- c-addr2 u2 )
  {: d: mark :}  parse-area  2dup mark search if  nip -  mark nip  else  2drop 0  then  over + >in +! ;
\ The number of the line that is being interpreted.
: sourceline# ( -- u )  source-line @ ;
\ The same as `\`. It marks a comment as documentation.
synonym \g \
\ An older name of `require`.
synonym needs require
\ The same as `\`, for the first line of a script.
synonym #! \
\ Ignore the rest of the file.
: \\\ ( "text" -- )  source-file @ if  begin  refill 0= until  then  postpone \ ; immediate
\ Do nothing, whether interpreting or compiling.
: [noop] ( -- ) ; immediate

\ === Forth-94's words for the terminal's input ===

\ The address of the input buffer.
: tib ( -- c-addr )  source-text @ ;
source-length
\ The variable that holds the length of the input buffer.
constant #tib ( -- addr )
\ The variable that holds the number of bytes that `expect` has kept.
system-variable span
\ Read a line as `accept` does, and store its length in `span`.
: expect ( c-addr n -- )  accept span ! ;
\ Read a line from the user, and make it the input buffer in place of the present line.
: query ( -- )
  /pad transient  dup /pad accept  source-length !  source-text !
  >in off  token-start off  token-length off ;

\ === Showing a place in the input ===

\ The input buffer, the word parsed last, the line's number and the file's name.
: input-error-data ( -- c-addr1 u1 c-addr2 u2 u c-addr3 u3 )  source token sourceline# sourcefilename ;
\ Print a line, with `>>>` and `<<<` around the second string, which is a part of it.
: .error-line {: d: line d: part -- :}
  line drop part drop over - type  ." >>>" part type ." <<<"  part + line + over - type ;

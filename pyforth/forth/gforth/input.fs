\ Gforth's words for the input. [gforth]

public

\ Run xt with the string as the input that it parses.
: execute-parsing ( i*x c-addr u xt -- j*x )  >r push-string  r> execute  pop-source ;
\ An older name of `parse-name`.
synonym parse-word parse-name
\ The number of the line that is being interpreted.
: sourceline# ( -- u )  source-line @ ;
\ The same as `\`. It marks a comment as documentation.
synonym \g \
\ An older name of `require`.
synonym needs require

\ Gforth's words for characters and strings. [gforth]

public

\ The character code of a backspace.
8 constant #bs
\ The character code of a tab.
9 constant #tab
\ The character code of a line feed.
10 constant #lf
\ The character code of a carriage return.
13 constant #cr
\ The character code of escape.
27 constant #esc
\ The string that ends a line.
: newline ( -- c-addr u )  s\" \n" ;
\ The capital of an ASCII letter; any other character stays as it is.
: toupper ( char1 -- char2 )  dup 'a' 'z' 1+ within $20 and - ;
\ Are two strings equal?
: str= ( c-addr1 u1 c-addr2 u2 -- flag )  compare 0= ;
\ Does the first string come before the second?
: str< ( c-addr1 u1 c-addr2 u2 -- flag )  compare 0< ;
\ Does the first string start with the second?
: string-prefix? ( c-addr1 u1 c-addr2 u2 -- flag )  2>r r@ umin 2r> str= ;
\ Drop what comes before the first char of a string; all of it if there is none.
: scan ( c-addr1 u1 char -- c-addr2 u2 )
  >r  begin  dup while  over c@ r@ <> while  1 /string  repeat  then  rdrop ;
\ Drop the chars at the start of a string.
: skip ( c-addr1 u1 char -- c-addr2 u2 )
  >r  begin  dup while  over c@ r@ = while  1 /string  repeat  then  rdrop ;
\ Add a string to the end of the counted string at c-addr2.
: +place ( c-addr1 u c-addr2 -- )  2dup c@ swap countable + countable  over 2>r  count + swap move  2r> c! ;
\ Join two strings in a new block of the heap.
: s+ {: c-addr1 u1 c-addr2 u2 -- c-addr3 u3 :}
  u1 u2 + allocate throw  c-addr1 over u1 move  c-addr2 over u1 + u2 move  u1 u2 + ;
\ Append a string to data space as a counted string.
: string, ( c-addr u -- )  dup countable 1+ reserve place ;
\ Append the input up to `"` to data space as a counted string, and align.
: ," ( "text<quote>" -- )  parse-string string,  align ;
\ Print the input up to `"`, with the escapes of `s\"`.
: .\" ( "text<quote>" -- )  parse-escaped type ;
compiles:  parse-escaped sliteral,  postpone type ;

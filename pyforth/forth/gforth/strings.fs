\ Gforth's words for characters and strings. [gforth]

public

\ The character code of Ctrl-D, which ends a terminal's input.
4 constant #eof
\ The character code of the bell.
7 constant #bell
\ The character code of a backspace.
8 constant #bs
\ The character code of a tab.
9 constant #tab
\ The character code of a line feed.
10 constant #lf
\ The character code of a form feed.
12 constant #ff
\ The character code of a carriage return.
13 constant #cr
\ The character code of escape.
27 constant #esc
\ The character code of delete.
127 constant #del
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
\ Does the first string end with the second?
: string-suffix? ( c-addr1 u1 c-addr2 u2 -- flag )  2>r  dup r@ - 0 max /string  2r> str= ;
\ `compare`, to which the case of ASCII letters makes no difference.
: capscompare {: c-addr1 u1 c-addr2 u2 -- n :}
  u1 u2 umin 0 ?do
    c-addr1 i + c@ toupper  c-addr2 i + c@ toupper -  ?dup if  sgn unloop exit  then
  loop  u1 u2 - sgn ;
\ `string-prefix?`, to which the case of ASCII letters makes no difference.
: capsstring-prefix? ( c-addr1 u1 c-addr2 u2 -- flag )  2>r r@ umin 2r> name= ;
\ `search`, to which the case of ASCII letters makes no difference.
: capssearch {: d: text d: wanted -- c-addr u flag :}
  text  begin  2dup wanted capsstring-prefix? 0= while
    dup 0= if  2drop text false exit  then  1 /string
  repeat  true ;
\ `/string`, which drops no fewer than none of the characters, and no more than all.
: safe/string ( c-addr1 u1 n -- c-addr2 u2 )  0 max over umin /string ;
\ Drop what comes before the first char of a string; all of it if there is none.
: scan ( c-addr1 u1 char -- c-addr2 u2 )
  >r  begin  dup while  over c@ r@ <> while  1 /string  repeat  then  rdrop ;
\ Drop the chars at the start of a string.
: skip ( c-addr1 u1 char -- c-addr2 u2 )
  >r  begin  dup while  over c@ r@ = while  1 /string  repeat  then  rdrop ;
\ Drop what comes after the last char of a string; all of it if there is none.
: scan-back ( c-addr u1 char -- c-addr u2 )
  >r  begin  dup while  2dup last-char r@ <> while  1-  repeat  then  rdrop ;
\ Split a string into what comes before its first char, and what comes after.
: $split ( c-addr1 u char -- c-addr1 u1 c-addr2 u2 )  >r 2dup r> scan  rot over - -rot  1 safe/string ;
\ Put a string at the start of a buffer, whose contents move up. What no longer fits is lost.
: insert {: c-addr1 u1 c-addr2 u2 -- :}
  u1 u2 umin to u1  c-addr2  dup u1 +  u2 u1 - move  c-addr1 c-addr2 u1 move ;
\ Take u2 bytes from the start of a buffer, whose contents move down. Spaces fill its end.
: delete {: c-addr u1 u2 -- :}
  u1 u2 umin to u2  c-addr u2 +  c-addr  u1 u2 - move  c-addr u1 + u2 -  u2 blank ;
\ Join two strings in a new block of the heap.
: s+ {: c-addr1 u1 c-addr2 u2 -- c-addr3 u3 :}
  u1 u2 + allocate throw  c-addr1 over u1 move  c-addr2 over u1 + u2 move  u1 u2 + ;
\ Add the second string to the first, which is a block of the heap and may move.
: append {: c-addr1 u1 c-addr2 u2 -- c-addr3 u3 :}
  c-addr2 c-addr1 - u1 u< if  c-addr1 u1 c-addr2 u2 s+  c-addr1 free throw exit  then
  c-addr1 u1 u2 extend-mem  c-addr2 3 roll u2 move ;
\ Add a string to the end of the counted string at c-addr2.
: +place ( c-addr1 u c-addr2 -- )  2dup c@ swap countable + countable  over 2>r  count + swap move  2r> c! ;
\ Append a string to data space as a counted string.
: string, ( c-addr u -- )  dup countable 1+ reserve place ;
\ Append the input up to `"` to data space as a counted string, and align.
: ," ( "text<quote>" -- )  parse-string string,  align ;
\ Print the input up to `"`, with the escapes of `s\"`.
: .\" ( "text<quote>" -- )  parse-escaped type ;
compiles:  parse-escaped sliteral,  postpone type ;
\ `string,`, and then `align`.
: s, ( c-addr u -- )  string, align ;
\ The character at xc-addr.
: xc@ ( xc-addr -- xchar )  xc@+ nip ;
\ An older name of `xc@+`.
synonym u8@+ xc@+
\ An older name of `xc!+`.
synonym u8!+ xc!+
\ An older name of `xc-size`.
synonym u8len xc-size
\ An older name of `xemit`.
synonym u8emit xemit

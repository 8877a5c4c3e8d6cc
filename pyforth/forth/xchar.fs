\ The Extended-Character word set. An xchar is a Unicode code point, and text is UTF-8. [xchar]
\
\   0xxxxxxx     110xxxxx 10xxxxxx     1110xxxx 10xxxxxx 10xxxxxx     11110xxx 10xxxxxx 10xxxxxx 10xxxxxx

private
$10ffff constant last-xchar
: continuation? ( char -- flag )  $c0 and $80 = ;
\ The size that a first byte announces. A byte that can start nothing counts as one.
: announced ( char -- u )
  dup $c2 $f5 within 0= if  drop 1 exit  then  dup $e0 < if  drop 2 exit  then  $f0 < if  3  else  4  then ;
\ The bits that mark the first of u bytes.
: first-mark ( u -- char )  $ff00 swap rshift $ff and ;
: add-bits ( x1 char -- x2 )  $3f and  swap 6 lshift or ;
: ?malformed ( flag -- )  " the text is not UTF-8" malformed-xchar ?fail ;
public

\ The number of bytes that a character takes.
: xc-size ( xchar -- u )
  dup $80 u< if  drop 1 exit  then  dup $800 u< if  drop 2 exit  then  $10000 u< if  3  else  4  then ;

private
\ The character at c-addr, or -1 if the bytes there are not the shortest form of one.
: decode ( c-addr -- n )
  dup c@ {: text first :}  first $80 < if  first exit  then
  first announced {: size :}  first size first-mark invert and
  size 1 ?do  text i + c@  dup continuation? 0= if  2drop -1 unloop exit  then  add-bits  loop
  size 1 =  over xc-size size <> or  over last-xchar > or  or ;
\ Does the string start with a whole character?
: starts-well? ( c-addr u -- flag )  over c@ announced u< if  drop false  else  decode 0< 0=  then ;
public

\ === Memory ===

\ Fetch the character at xc-addr1, and give the address after it. It throws if the bytes are not UTF-8.
: xc@+ ( xc-addr1 -- xc-addr2 xchar )  dup decode  dup 0< ?malformed  tuck xc-size + swap ;
\ Store a character at xc-addr1, and give the address after it.
: xc!+ ( xchar xc-addr1 -- xc-addr2 )
  over $80 u< if  tuck c! 1+ exit  then
  over last-xchar u> " the last is $10FFFF" malformed-xchar ?fail
  over xc-size {: text size :}
  size 1 do  dup $3f and $80 or  text size + i - c!  6 rshift  loop
  size first-mark or text c!  text size + ;
\ Store a character in a buffer if it fits, and give the rest of the buffer.
: xc!+? ( xchar xc-addr1 u1 -- xc-addr2 u2 flag )
  2 pick xc-size  2dup u< if  drop rot drop false  else  - >r xc!+ r> true  then ;

private
4 system-buffer xchar-buffer
: xchar>string ( xchar -- c-addr u )  xchar-buffer xc!+  xchar-buffer tuck - ;
public

\ Append a character to data space.
: xc, ( xchar -- )  xchar>string bytes, ;

\ === Strings ===
\
\ In stepping through text, a byte that is not part of a character counts as one.

\ The number of bytes in the first character of a string.
: x-size ( xc-addr u1 -- u2 )
  dup 0= if  nip exit  then  over swap starts-well? if  c@ announced  else  drop 1  then ;
\ The address of the next character.
: xchar+ ( xc-addr1 -- xc-addr2 )  dup 4 x-size + ;

private
\ The last byte in a string that is no continuation, looking back no further than a character reaches.
: last-start ( c-addr1 u -- c-addr2 )
  tuck + swap 4 min 0 do  1-  dup c@ continuation? 0= if  leave  then  loop ;
: last-size ( c-addr u1 -- u2 )
  2dup + >r  last-start r> over -  tuck x-size  over <> if  drop 1  then ;
public

\ The address of the character before.
: xchar- ( xc-addr1 -- xc-addr2 )  dup 4 - 4 last-size - ;
\ Drop the first character of a string.
: +x/string ( xc-addr1 u1 -- xc-addr2 u2 )  2dup x-size /string ;
\ Drop the last character of a string.
: x\string- ( xc-addr u1 -- xc-addr u2 )  dup if  2dup last-size -  then ;
\ Drop the end of a string if it is only part of a character.
: -trailing-garbage ( xc-addr u1 -- xc-addr u2 )
  dup 0= if  exit  then
  2dup + >r  2dup last-start r> over -  2dup starts-well? if  +x/string  then  nip - ;
\ The columns that a character takes on a terminal: 0, 1 or 2.
: xc-width ( xchar -- n )
  dup last-xchar u> if  drop 1 exit  then
  dup widths + c@ 0= if  dup (xc-width) 1+  over widths + c!  then  widths + c@ 1- ;
\ The columns that a string takes on a terminal.
: x-width ( xc-addr u -- n )
  ?in-memory  0 >r  begin  dup while
    2dup starts-well? if  over decode  dup xc-width swap xc-size  else  1 1  then  swap r> + >r  /string
  repeat  2drop r> ;

\ === Characters in the source [core] ===

\ The first character of the next word, or its first byte if that is not UTF-8.
: char ( "name" -- xchar )  need-name  over swap starts-well? if  decode  else  c@  then ;
\ Compile the first character of the next word as a literal.
: [char] ( "name" -- )  char literal, ; immediate compile-only

\ === Input and output ===

\ Print a character.
: xemit ( xchar -- )  xchar>string type ;
\ Put a character before the picture of a number.
: xhold ( xchar -- )  xchar>string holds ;

private
\ A terminal sends the bytes of one key together, so a pause means that no more belong to it.
100 constant key-pause
: next-key ( -- n )  key-pause peek-key ;
\ Read the bytes that follow a first byte. Give the character, or -1 if they are not UTF-8.
: finish-key ( char -- n )
  0 xchar-buffer l!  dup xchar-buffer c!
  announced 1 ?do  next-key continuation? 0= if  leave  then  key xchar-buffer i + c!  loop
  xchar-buffer decode ;
public

\ Wait for one character of input, and do not show it.
: xkey ( -- xchar )  key finish-key  dup 0< ?malformed ;
\ Is there input for `xkey`?
: xkey? ( -- flag )  key? ;

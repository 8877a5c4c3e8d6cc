\ The Facility word set: structures, and a terminal's screen and special keys. [facility]

public

\ === Structures ===

\ Start a structure. The name will give its size.
: begin-structure ( "name" -- addr 0 )  0 constant  last-xt xt>body 0 ;
\ End a structure of n bytes.
: end-structure ( addr n -- )  over !  (outdate) ;
\ Define a word that adds the offset n1 to an address. The next field is n2 bytes further on.
: +field ( n1 n2 "name" -- n3 )  (lit) (field) define  over ,  here code-end !  + ;
\ Define an aligned field of one cell.
: field: ( n1 "name" -- n2 )  aligned cell +field ;
\ Define a field of one byte.
: cfield: ( n1 "name" -- n2 )  1 +field ;
\ Define an aligned field of two cells. [gforth]
: 2field: ( n1 "name" -- n2 )  aligned 2 cells +field ;
\ Define an aligned field for a float. [float]
: ffield: ( n1 "name" -- n2 )  faligned float +field ;
\ Define an aligned field for a 32-bit float. [float]
: sffield: ( n1 "name" -- n2 )  sfaligned 1 sfloats +field ;
\ Define an aligned field for a 64-bit float. [float]
: dffield: ( n1 "name" -- n2 )  ffield: ;

\ === The screen ===

private
27 constant escape
: .csi ( -- )  escape emit  '[' emit ;
: .decimal ( u -- )  0 10 um/mod  ?dup if  recurse  then  '0' + emit ;
public

\ Move the cursor to column u1 of row u2. The top left corner is 0 0.
: at-xy ( u1 u2 -- )  .csi  1+ .decimal  ';' emit  1+ .decimal  'H' emit ;
\ Clear the screen, and move the cursor to its top left corner.
: page ( -- )  .csi ." 2J"  0 0 at-xy ;
\ Is the output device ready? It always is, since output is buffered.
: emit? ( -- flag )  true ;

\ === Key codes ===
\
\ A keyboard event is a character's code point, or else a key code with the masks of the keys held down.

\ The bit of a key code that says that Shift was held.
$01000000 constant k-shift-mask
\ The bit of a key code that says that Ctrl was held.
$02000000 constant k-ctrl-mask
\ The bit of a key code that says that Alt was held.
$04000000 constant k-alt-mask

private
$80000000 constant first-key-code
first-key-code $ff + constant unknown-key
public

\ The key code of the left arrow.
first-key-code 0 + constant k-left
\ The key code of the right arrow.
first-key-code 1 + constant k-right
\ The key code of the up arrow.
first-key-code 2 + constant k-up
\ The key code of the down arrow.
first-key-code 3 + constant k-down
\ The key code of Home.
first-key-code 4 + constant k-home
\ The key code of End.
first-key-code 5 + constant k-end
\ The key code of Page Up.
first-key-code 6 + constant k-prior
\ The key code of Page Down.
first-key-code 7 + constant k-next
\ The key code of Insert.
first-key-code 8 + constant k-insert
\ The key code of Delete.
first-key-code 9 + constant k-delete
\ The key code of F1.
first-key-code 10 + constant k-f1
\ The key code of F2.
first-key-code 11 + constant k-f2
\ The key code of F3.
first-key-code 12 + constant k-f3
\ The key code of F4.
first-key-code 13 + constant k-f4
\ The key code of F5.
first-key-code 14 + constant k-f5
\ The key code of F6.
first-key-code 15 + constant k-f6
\ The key code of F7.
first-key-code 16 + constant k-f7
\ The key code of F8.
first-key-code 17 + constant k-f8
\ The key code of F9.
first-key-code 18 + constant k-f9
\ The key code of F10.
first-key-code 19 + constant k-f10
\ The key code of F11.
first-key-code 20 + constant k-f11
\ The key code of F12.
first-key-code 21 + constant k-f12

\ === Reading special keys ===
\
\ A terminal sends one as Escape, `[` or `O`, up to two numbers, and a final character:
\
\   Esc [ A     up                Esc [ 3 ~         Delete          Esc O P      F1
\   Esc [ 1;5A  Ctrl and up       Esc [ 15;2 ~      Shift and F5    Esc [ [ A    F1 on a Linux console

private
: lettered-key ( char -- x )
  case
    'A' of  k-up endof    'B' of  k-down endof  'C' of  k-right endof  'D' of  k-left endof
    'H' of  k-home endof  'F' of  k-end endof
    'P' of  k-f1 endof    'Q' of  k-f2 endof    'R' of  k-f3 endof     'S' of  k-f4 endof
    unknown-key swap
  endcase ;
: numbered-key ( u -- x )
  case
     1 of  k-home endof   2 of  k-insert endof   3 of  k-delete endof   4 of  k-end endof
     5 of  k-prior endof  6 of  k-next endof     7 of  k-home endof     8 of  k-end endof
    11 of  k-f1 endof    12 of  k-f2 endof      13 of  k-f3 endof      14 of  k-f4 endof
    15 of  k-f5 endof    17 of  k-f6 endof      18 of  k-f7 endof      19 of  k-f8 endof
    20 of  k-f9 endof    21 of  k-f10 endof     23 of  k-f11 endof     24 of  k-f12 endof
    unknown-key swap
  endcase ;
: console-key ( char -- x )  'A' -  dup 5 u< if  k-f1 +  else  drop unknown-key  then ;
\ The second number is one more than a sum: 1 for Shift, 2 for Alt, 4 for Ctrl.
: held-keys ( u -- x )
  1 max 1- {: sum :}
  sum 1 and 0<> k-shift-mask and  sum 2 and 0<> k-alt-mask and or  sum 4 and 0<> k-ctrl-mask and or ;

: key-between? ( lo hi -- flag )  next-key -rot 1+ within ;
: key-is? ( char -- flag )  next-key =  dup if  key drop  then ;
: key-number ( -- u )  0  begin  '0' '9' key-between? while  10 *  key '0' - +  repeat ;
: final-key ( -- char )
  begin  bl '?' key-between? while  key drop  repeat  '@' '~' key-between? if  key  else  0  then ;
: key-sequence ( -- x )
  '[' key-is? if  final-key console-key exit  then
  key-number  ';' key-is? if  key-number  else  0  then  held-keys swap
  final-key  dup '~' = if  drop numbered-key  else  nip lettered-key  then  or ;
: after-escape ( -- x )
  '[' key-is? if  key-sequence exit  then  'O' key-is? if  key-sequence  else  escape  then ;
public

\ Wait for a keyboard event: a character or a special key.
: ekey ( -- x )
  key  dup escape = if  drop after-escape  else  finish-key  dup 0< if  drop unknown-key  then  then ;
\ Is there an event that `ekey` would give at once?
: ekey? ( -- flag )  key? ;
\ Is the event an ASCII character? It stands for itself.
: ekey>char ( x -- x flag )  dup $80 u< ;
\ Is the event a character of any kind? It stands for itself. [xchar]
: ekey>xchar ( x -- x flag )  dup last-xchar u> 0= ;
\ Is the event a special key? It is its own key code, with the masks of the keys held down.
: ekey>fkey ( x -- x flag )  dup first-key-code u< 0= ;

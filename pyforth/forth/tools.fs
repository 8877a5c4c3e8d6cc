\ The Programming-Tools words that neither the kernel nor the readers of threads provide. [tools]

public

\ === Looking at the stack and at memory ===

\ The variable that holds the most items that `.s` prints. At first there is no limit. [gforth]
system-variable maxdepth-.s
-1 maxdepth-.s !
\ Print the depth of the stack and its items, deepest first, and leave them there.
: .s ( -- )  '<' emit  depth 0 .r  ." > "  depth dup dup maxdepth-.s @ umin - ?do  depth i - 1- pick .  loop ;
\ Print the number at addr.
: ? ( addr -- )  @ . ;

private
16 constant /dump-row
: .digits ( u n -- )  0 swap  <# 0 do  #  loop #> type ;
: dump-bytes ( addr u -- )
  /dump-row 0 do
    i 8 mod 0= if  space  then  i over < if  over i + c@ 2 .digits space  else  3 spaces  then
  loop  2drop ;
: dump-text ( addr u -- )  bounds do  i c@  dup bl '~' 1+ within 0= if  drop '.'  then  emit  loop ;
: dump-row ( addr u -- )  over c@ drop  cr  over 10 .digits ." :"  2dup dump-bytes space  dump-text ;
: dump-rows ( addr u -- )  begin  dup while  2dup /dump-row umin  tuck dump-row  /string  repeat  2drop  cr ;
public
\ Print u bytes in hexadecimal and as text, sixteen to a line.
: dump ( addr u -- )  ?in-memory  ['] dump-rows 16 base-execute ;

\ === The return stack ===

\ Move n items, and n, to the return stack.
: n>r ( i*x n -- ) ( R: -- i*x n )
  r> over  begin  dup while  3 roll >r  1-  repeat  drop  swap >r >r ; compile-only
\ Move back the items that `n>r` has moved, and their number.
: nr> ( -- i*x n ) ( R: i*x n -- )
  r> r> dup  begin  dup while  r> swap 2swap rot  1-  repeat  drop  swap >r ; compile-only

\ === Words and their names ===

\ The xt of what a word does while interpreting, or 0 if it is compile-only.
: name>interpret ( nt -- xt )  dup >xt @  swap compile-only-flag flag? 0= and ;
\ What a word does while compiling: `execute` on xt2 does it, taking xt1.
: name>compile ( nt -- xt1 xt2 )  dup compiler ?dup if  nip ['] execute  else  >xt @ ['] compile,  then ;
\ An older name of `name>compile`. [gforth]
synonym name>comp name>compile
\ What the next word does while compiling, as `name>compile` gives it. [gforth]
: comp' ( "name" -- xt1 xt2 )  name-token name>compile ;
\ Compile what `comp'` gives for the next word. [gforth]
: [comp'] ( "name" -- )  comp' swap xt, xt, ; immediate compile-only
\ Run xt ( i*x nt -- j*x flag ) on each word of a word list, newest first, until it gives false.
: traverse-wordlist ( i*x xt wid -- j*x )
  ?wordlist >last-word @  begin  dup while
    2dup >link @ 2>r  dup hidden-flag flag? if  2drop true  else  swap execute  then  2r> rot 0<> and
  repeat  2drop ;
\ Remove the word that is named next from the word list that new words go into, and all later words.
: forget ( "name" -- )
  need-name  2dup get-current find-name-in ?dup if  nip nip forget-above exit  then
  known-name drop  " it is not in the word list that new words go into" invalid-forget fail ;

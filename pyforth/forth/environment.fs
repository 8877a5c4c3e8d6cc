\ The answers of `environment?`. Each is a word in a word list of its own. [core]

private
system-wordlist constant queries

: stack-size ( addr1 addr2 -- u )  swap - cell / ;
-1 1 rshift constant largest

queries current !

255 constant /counted-string
/picture constant /hold
/pad constant /pad
8 constant address-unit-bits
true constant floored
255 constant max-char
-1 largest 2constant max-d
largest constant max-n
-1 constant max-u
-1 -1 2constant max-ud
: stack-cells ( -- u )  'closures-end @ sp0 @ stack-size ;
: return-stack-cells ( -- u )  sp0 @ rp0 @ stack-size ;
: floating-stack ( -- u )  rp0 @ fp0 @ stack-size ;
: max-float ( -- ) ( F: -- r )  (flit) [ $7fefffffffffffff , ] ;
max-locals constant #locals
max-order constant wordlists
: xchar-encoding ( -- c-addr u )  " UTF-8" ;
$10ffff constant max-xchar
4 constant xchar-maxmem

\ Forth-94 asks for word sets by name. The tools extension lacks its assembler and editor words.
true constant core            true constant core-ext
true constant block           true constant block-ext
true constant double          true constant double-ext
true constant exception       true constant exception-ext
true constant facility        true constant facility-ext
true constant file            true constant file-ext
true constant floating        true constant floating-ext
true constant locals          true constant locals-ext
true constant memory-alloc    true constant memory-alloc-ext
true constant search-order    true constant search-order-ext
true constant string          true constant string-ext
true constant tools           false constant tools-ext
true constant xchar           true constant xchar-ext

\ The word list of the system's private words, on which its libraries build.
internal-list constant pyforth-internals

public
\ The word list in which `environment?` looks for its answer. [gforth]
queries constant environment-wordlist
\ Ask about the system, as in `s" max-n" environment?`. Give the answer and true, or false if there is none.
: environment? ( c-addr u -- false | i*x true )  queries find-name-in dup if  >xt @ execute  true  then ;

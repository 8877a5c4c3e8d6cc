\ Mistakes that only the compiler can see. Most would compile without an error, so they get a warning.

private

: quoted ( c-addr u -- )  " `" new-message  +message  " `" +message ;

\ === Locals that are out of reach ===

: outer-local ( c-addr u -- local | 0 )  0 find-local-from ;
: +out-of-reach ( local -- )
  >access @ ['] access-persistent <> if  outer-local-hint exit  then
  "  is a persistent local, which [: ;] cannot see; use [[: ;]]" +message ;

:noname ( c-addr u -- )
  2dup find-local if
    2drop  "  is a local, which has no xt and no value until the definition runs" +message exit
  then  outer-local ?dup if  +out-of-reach  then ;
'explain-undefined !

\ The part after `does>` runs long after the locals have gone, so nobody expects them there.
: in-quotation? ( -- flag )  innermost @ dup if  dup >horizon @ 0<>  swap >kind @ does-sys <> and  then ;
:noname ( c-addr u -- )
  in-quotation? warnings @ and if  2dup outer-local ?dup if  >r  2dup find-name if
    " this is the word " new-message  2dup +message  " , not the local: " +message  2dup +message
    r@ +out-of-reach  message warn
  then  rdrop  then then  2drop ; is check-not-local

\ === A loop index without its loop ===

: #open-loops ( -- n )  0  top cell+ innermost @ ?do  i >kind @ do-sys = -  /control +loop ;
\ Older programs read what they have put on the return stack with `i`.
: uses-return-stack? ( -- flag )
  false  here this-xt xt>body ?do  i @ pushed-by 0<> or  cell +loop ;
: +missing-loop ( n -- )
  innermost @ >chain @ 0<>  innermost @ >kind @ does-sys <> and if
    drop "  cannot see a loop outside its quotation; pass the index on the stack, or keep it with << >>"
    +message  "  and use [[: ;]]"
  else
    1 = if  "  is outside any do loop of this word"  else  "  needs more do loops around it in this word"  then
    +message  " ; pass the index on the stack"
  then  +message ;
: check-index ( nt n -- )
  dup #open-loops > if  uses-return-stack? 0= if
    over name>string quoted  dup +missing-loop  message warn
  then then  2drop ;

\ === A forgotten semicolon ===

\ If the next word is not defined, that is an error, whose report names the cause.
: check-colon ( -- )
  token-start @ ?exit  parse-area bl skip bl $split 2drop find-name if
    controls >start @  " this definition has no `;` before the next `:`" warn-at
  then ;

: watched ( "name" -- )  name-token >flags  dup @ watched-flag or  swap ! ;
watched i  watched j  watched k  watched :
:noname ( nt -- )
  innermost @ 0= warnings @ 0= or if  drop exit  then
  dup >xt @ case
    ['] i of  1 check-index  endof  ['] j of  2 check-index  endof  ['] k of  3 check-index  endof
    nip check-colon
  endcase ; is watch

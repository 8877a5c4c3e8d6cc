\ Gforth's forward references. Each is a deferred word, which finds its definition when it runs. [gforth]

private
\ The first word of the same name and word list that was defined after nt, or 0.
: later-namesake {: nt -- nt2 :}
  0  nt >wordlist @ >last-word @  begin  dup nt u> while
    dup name>string nt name>string name=  over hidden-flag flag? 0= and if  nip dup  then  dup >link follow
  repeat  drop ;
: run-forward ( i*x nt -- j*x )
  dup later-namesake ?dup 0= if
    name>string new-message  "  was declared with forward, and never defined" +message
    message unsupported fail
  then
  >xt @  tuck swap >xt @ defer!  execute ;
: unresolved? ( nt -- flag )
  dup >xt @ @ (lit) (defer) <> if  drop false exit  then
  dup >xt @ defer@  dup curried? if  xt>body cell+ @ ['] run-forward =  else  drop false  then
  swap later-namesake 0= and ;
: .if-unresolved ( nt -- )  dup unresolved? if  id. ." is unresolved" cr  else  drop  then ;
public

\ Let a word be used before its definition, which must follow in the same word list.
: forward ( "name" -- )  defer  quiet-flag set-flag  last-header @ ['] run-forward curry  last-xt defer! ;
\ Print the names that `forward` has declared, and that have no definition yet.
: .unresolved ( -- )  [: ['] .if-unresolved map-wordlist ;] map-vocs ;

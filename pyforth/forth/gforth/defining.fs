\ Gforth's words for defining words, and for asking about them. [gforth]

public

\ Define another name for xt.
: alias ( xt "name" -- )  new-header,  last-header @ >xt !  here code-end ! ;
\ Let the word being defined be called by its name.
: recursive ( -- )  controls >address @ >header @ ?dup if  unhide  then ; immediate compile-only

private
max-name system-buffer name-buffer
public
\ Give the next word that is defined this name, instead of one from the input.
: nextname ( c-addr u -- )
  dup 0= missing-name ?fault  dup max-name u> " the limit is 255 bytes" name-too-long ?fail
  name-buffer swap  2dup given-name 2!  move ;
\ Give the next word that is defined no name. `latestxt` gives its xt.
: noname ( -- )  name-buffer 0 given-name 2! ;
\ Let the latest word be found, though its definition has not ended.
: reveal ( -- )  last-header @ unhide ;
\ An older name of `compile-only`.
synonym restrict compile-only
\ The same as `variable`, for an address.
synonym avariable variable
\ The same as `constant`, for an address.
synonym aconstant constant
\ The same as `value`, for an address.
synonym avalue value

\ === Name tokens ===

private
: named ( nt -- nt | 0 )  dup if  dup name>string nip 0<> and  then ;
public

\ The name token of the latest word, or 0 if it has no name.
: latest ( -- nt )  last-header @ named ;
\ The name token of the latest word, even if `noname` made it.
: latestnt ( -- nt )  last-header @ ;
\ The execution token of the latest definition, with or without a name.
: latestxt ( -- xt )  last-noname @ last-header @ u> if  last-noname @  else  last-xt  then ;
\ The name token of xt, or 0 if it has no name.
: >name ( xt -- nt )  dup 'closures-start @ u< if  >header @ named  else  drop 0  then ;
\ Print the name of a word, and a space.
: id. ( nt -- )  name>string type space ;
\ The execution token of the word whose data is at addr.
: body> ( addr -- xt )  0 xt>body - ;
\ An older name of `latestxt`.
synonym lastxt latestxt
\ The same as `>name`.
synonym xt>name >name
\ An older name of `>name`.
synonym >head >name
\ The same as `id.`.
synonym .name id.
\ The same as `id.`.
synonym .id id.
\ The xt of a word, even if it is compile-only.
: name>int ( nt -- xt )  >xt @ ;
\ The word before this one in its word list, or 0.
: name>link ( nt1 -- nt2 )  >link @ ;
\ Is it an error to interpret the word?
: compile-only? ( nt -- flag )  compile-only-flag flag? 0<> ;
\ Does the word do something other than be compiled, when it is met while compiling?
: immediate? ( nt -- flag )  compiler 0<> ;
\ Is the next word of the input defined?
: defined ( "name" -- flag )  parse-name find-name 0<> ;
\ Look up a name. Give its xt and 1 if it is immediate or -1 if not; else 0.
: sfind ( c-addr u -- 0 | xt n )  find-name dup if  found  then ;

\ === What a word does ===

private
: run-trait ( i*x addr -- j*x )  dup body> >traits perform ;
: has-thread? ( xt -- flag )  @  dup (lit) (call) =  swap (lit) (primitive) = or ;

: cell-literals, ( x1 ... xu u -- )  dup {: count :}  0 ?do  count i - 1- roll literal,  loop ;
: float-literals, ( u -- ) ( F: r1 ... ru -- )
  dup {: count :}  0 ?do  count i - 1- fpick postpone fliteral  loop  count 0 ?do  fdrop  loop ;
: attach-constants ( x1 ... xu1 u1 u2 xt "name" -- ) ( F: r1 ... ru2 -- )
  >r  : float-literals, cell-literals,  r> compile,  postpone ; ;
: end-const-does ( xt -- )  end-nested  postpone attach-constants ;

system-variable awaiting   \ The word that gets the nameless definition under way, once that has ended.
: start-for ( x finish -- )  open-nameless  awaiting ! ;
: end-is ( xt -- )  postpone [  awaiting @ defer! ;
: end-compsem ( xt -- )  postpone [  awaiting @ >compiler ! ;
: end-inline ( xt -- )
  postpone [  >r  awaiting @ name>string nextname  :  r> execute  postpone ; ;
public

\ Make the latest word push its body and run xt.
: set-does> ( xt -- )
  dup has-thread? if  attach-does  else  ['] run-trait attach-does  last-xt >traits !  then ;
\ Define the next name as a word that pushes u1 cells and u2 floats, and then runs what follows.
: const-does> ( i*x u1 u2 "name" -- ) ( F: j*r -- )
  innermost @ top <> if  colon-sys mismatch  then
  ['] end-const-does ['] (does>) does-sys open-nested ; immediate compile-only
\ Define a word that runs xt1 when it is interpreted, and xt2 when it is met while compiling.
: interpret/compile: ( xt1 xt2 "name" -- )  swap alias  last-header @ >compiler ! ;
\ Make the latest word run xt when it is met while compiling.
: set-compsem ( xt -- )  last-header @ >compiler ! ;
\ Start a definition that the latest word is to run when it is met while compiling.
: compsem: ( -- )  last-header @ ['] end-compsem start-for ;
\ Start a definition that becomes the action of the deferred word that is named next.
: :is ( "name" -- )  '  dup deferred drop  ['] end-is start-for ;
\ Offer a faster way to compile the latest word. It is not used, as native code finds its own.
: set-optimizer ( xt -- )  drop ;
\ Start a definition that is given to `set-optimizer`.
: opt: ( -- )  ['] end-noname open-nameless ;
\ Define a word whose body is what the code up to `;inline` compiles.
: inline: ( "name" -- )  new-header,  hidden-flag set-flag  last-header @ ['] end-inline start-for ;
\ End a definition that `inline:` began.
synonym ;inline ;

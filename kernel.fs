\ kernel.fs: the compiler and the text interpreter.
\
\ Read it from the top: each word is made of those before it. At the start there are only the primitives,
\ the names of the memory map, and a boot interpreter in Python, which stands in for `:`, `;`, `constant`
\ and the two comment words until they are defined here.
\
\ A public word has one line of help above it. Its word set stands in brackets at the end of that line,
\ or else of the section's title. `private` words go into a word list that users do not see.

\ === Word lists and system variables [core] ===

: private ( -- )  internal-list current ! ;
: public ( -- )  forth-list current ! ;

\ The kernel is read-only once built, so whatever changes lives apart from it, in the system area.
: system-cells ( u -- addr )  system-dp @  swap cells system-dp +! ;

public
\ The size of a cell in bytes. [gforth]
8 constant cell
\ A flag with all bits set.
-1 constant true
\ A flag with no bit set.
0 constant false
\ The character code of a space.
32 constant bl
\ The variable that is true while compiling.
'state constant state
\ The variable that holds the radix of number conversion.
'base constant base
\ The variable that holds the offset of the parse area in the input buffer.
'>in constant >in
\ The variable that holds the number of the block being interpreted, or 0. [block]
'blk constant blk
\ The variable that holds the address of the empty data stack. [gforth]
'sp0 constant sp0
\ The variable that holds the address of the empty return stack. [gforth]
'rp0 constant rp0
\ The variable that holds the address of the empty float stack. [gforth]
'fp0 constant fp0

\ Set a variable to true. [gforth]
: on ( addr -- )  true swap ! ;
\ Set a variable to false. [gforth]
: off ( addr -- )  false swap ! ;
\ Fetch a pair; x2 is at addr, and x1 in the next cell.
: 2@ ( addr -- x1 x2 )  dup cell+ @ swap @ ;
\ Store a pair; x2 goes to addr, and x1 to the next cell.
: 2! ( x1 x2 addr -- )  tuck ! cell+ ! ;
\ Turn an address and a length into the limit and start of a loop. [gforth]
: bounds ( addr u -- addr2 addr )  over + swap ;
\ Run the xt stored at addr. [gforth]
: perform ( i*x addr -- j*x )  @ execute ;
\ Do nothing. [gforth]
: noop ( -- ) ;

\ === Data space [core] ===

\ The next free address of data space.
: here ( -- addr )  dp @ ;
\ The number of bytes left in data space.
: unused ( -- u )  'data-end @ dp @ - ;
\ Round addr up to a multiple of the cell size.
: aligned ( addr -- addr2 )  7 + -8 and ;

private
: reserve ( u -- addr )  dup unused u> dictionary-overflow ?fault  dp @ swap dp +! ;
public

\ Append a cell to data space.
: , ( x -- )  cell reserve ! ;
\ Append a byte to data space.
: c, ( char -- )  1 reserve c! ;
\ Round `here` up to a multiple of the cell size, padding with spaces.
: align ( -- )  here  dup aligned  dup dp !  over - bl fill ;

private
: bytes, ( c-addr u -- )  dup reserve swap move ;
: text, ( c-addr u -- )  dup , bytes,  align ;
: text@ ( addr -- c-addr u )  dup cell+ swap @ ;

\ === Headers [tools] ===
\
\ A name token (nt) is the address of a header, and an execution token (xt) that of a code field.
\
\   nt -> link        the previous header of this word list
\         hash link   the previous header whose name has the same hash
\         word list
\         flags       immediate, compile-only, hidden, exact case, quiet, watched
\         xt          a synonym's points into another word
\         compiler    0, or an xt to run when the name is met while compiling
\         place       file, line and column
\         name        a length cell, then the bytes, padded
\         traits      type markers, or the words that `to` uses     ) A nameless definition
\         header      the nt, or 0                                  ) has only these four
\   xt -> code        the opcode that runs the body                 ) cells before its
\         aux         the end of the thread, or the does> thread    ) body.
\         body

: set-flag ( mask -- )  last-header @ >flags  tuck @ or swap ! ;
: flag? ( nt mask -- x )  swap >flags @ and ;
: unhide ( nt -- )  >flags  dup @ hidden-flag invert and  swap ! ;
: need-name ( "name" -- c-addr u )  parse-name  dup 0= missing-name ?fault ;
public

\ Make the latest word run when it is met while compiling. [core]
: immediate ( -- )  immediate-flag set-flag ;
\ Make it an error to interpret the latest word. [gforth]
: compile-only ( -- )  compile-only-flag set-flag ;
\ The name of a word.
: name>string ( nt -- c-addr u )  >name-field text@ ;
\ Start interpreting. [core]
: [ ( -- )  state off ; immediate

private
\ The word that was parsed last, and its place: origin, line and column in one cell.
: token ( -- c-addr u )  source-text @ token-start @ +  token-length @ ;
: source-place ( -- x )  source-origin @ 24 lshift source-line @ +  16 lshift token-start @ $ffff min + ;
1 system-cells constant bracket-place
public
\ Start compiling. [core]
: ] ( -- )  state on  source-place bracket-place ! ;

\ === Threads [core] ===
\
\ The body of a colon definition is a thread. Each item is an opcode, then its operands if it has any:
\
\   : f dup 3 + g ;      | dup | (lit) 3 | + | (call) body of g | (exit) |
\
\ Naming a primitive compiles its opcode. So `(lit) (branch) ,` is the number that is the opcode of
\ (branch), then a comma: it lays down (branch).

private
: literal, ( x -- )  (lit) (lit) , , ;
: xt, ( xt -- )  (lit) (xt) , , ;
: sliteral, ( c-addr u -- )  (lit) (s") , text, ;
: parse-quoted ( "text<quote>" -- c-addr u )  '"' parse ;
: " ( "text<quote>" -- )  parse-quoted sliteral, ; immediate

\ Compile a note that the items from here to `as-end` were written as the string. `see` shows that instead.
: as-begin ( c-addr u -- addr )  (lit) (as) ,  here >r 0 ,  text,  r> ;
: as-end ( addr -- )  here swap ! ;
\ `see` takes a label to belong to a note only if it lies inside, so an empty note must follow a last one.
: as-end-after-label ( addr -- )  here 0 as-begin as-end  as-end ;

\ === Messages ===

1000 constant /message
/message 8 / system-cells constant message-buffer
1 system-cells constant #message
: message ( -- c-addr u )  message-buffer #message @ ;
: +message ( c-addr u -- )  /message #message @ - min  dup >r  message + swap move  r> #message +! ;
: new-message ( c-addr u -- )  #message off  +message ;

\ === The control-flow stack ===
\
\ It is apart from the data stack, so that a mismatch can be named. An entry stands for an open
\ definition or control structure, and remembers which locals were in scope when it began.

1 system-cells constant #controls
1 system-cells constant innermost      \ The entry of the definition being compiled, or 0.
1 system-cells constant #names         \ How many locals have names in scope, in all open definitions.
1 system-cells constant #local-cells   \ How many cells of locals the innermost definition has here.

: >kind ( entry -- addr ) ;                    \ The address of the name of its usual first word.
: >address ( entry -- addr )  1 cells + ;      \ A branch's operand, a loop's head, or a definition's xt.
: >chain ( entry -- addr )  2 cells + ;        \ Unresolved `leave`s or `endof`s; the outer definition.
: >cells ( entry -- addr )  3 cells + ;
: >names ( entry -- addr )  4 cells + ;
: >start ( entry -- addr )  5 cells + ;        \ Its place in the source.
: >horizon ( entry -- addr )  6 cells + ;      \ A definition's oldest visible local.
: >leave-place ( entry -- addr )  6 cells + ;  \ Where a `leave` stands that only a `begin` encloses.
: >finish ( entry -- addr )  7 cells + ;       \ The xt to run when it ends. A definition's gets its xt.
8 cells constant /control

: control ( u -- entry )  #controls @ swap - 1-  /control * controls + ;
: top ( -- entry )  0 control ;
: push-control ( addr kind -- )
  #controls @ max-controls 1- u> " the limit is 50000 open structures" control-overflow ?fail
  1 #controls +!  top /control 0 fill  top >kind !  top >address !
  #local-cells @ top >cells !  #names @ top >names !  source-place top >start ! ;
: drop-control ( -- )  -1 #controls +! ;

\ Branches are laid down with these two until `if` exists.
: >mark ( -- addr )  here 0 , ;
: >resolve ( addr -- )  here swap ! ;

: orig ( -- kind )  " if" drop ;
: dest ( -- kind )  " begin" drop ;
: do-sys ( -- kind )  " do" drop ;
: colon-sys ( -- kind )  " :" drop ;

: top-kind ( -- kind )  top >kind @  #controls @ 0> and ;
: need-open ( kind -- )  dup top-kind <> (0branch) [ >mark ] mismatch [ >resolve ] drop ;

\ Where two paths meet they must have the same locals, so the end of a scope lays down (unlocals) n.
: unlocals, ( n -- )  dup (0branch) [ >mark ] (lit) (unlocals) , dup , [ >resolve ] drop ;
: leave-scope, ( entry -- )  >cells @  #local-cells @ swap - unlocals, ;
: end-scope, ( entry -- )
  dup leave-scope,  dup >cells @ #local-cells !  >names @ #names @ min #names ! ;

\ === Control structures [core] ===

: forward, ( opcode -- )  , >mark orig push-control ;
: resolve ( -- )  top end-scope,  top >address @ >resolve  drop-control ;
: stray-leave ( place -- )  " leave needs a do loop" control-mismatch fail-at ;
: backward, ( opcode -- )
  dest need-open  top >chain @ (0branch) [ >mark ] top >leave-place @ stray-leave [ >resolve ]
  top end-scope,  ,  top >address @ ,  drop-control ;
public

\ Run what follows only if x is not zero.
: if ( x -- )  (lit) (0branch) forward, ; immediate compile-only
\ Go to the matching `then`. [tools]
: ahead ( -- )  (lit) (branch) forward, ; immediate compile-only
\ End an `if`, `else` or `ahead`.
: then ( -- )  orig need-open  resolve ; immediate compile-only
\ Start a loop that `until`, `again` or `repeat` ends.
: begin ( -- )  here dest push-control ; immediate compile-only
\ Go back to `begin`.
: again ( -- )  (lit) (branch) backward, ; immediate compile-only

private
: branch-entry ( u -- entry )
  dup #controls @ u<  swap control  tuck innermost @ u> and
  0= " too few control structures are open" control-mismatch ?fail ;
: copy-control ( u -- )  branch-entry  0 dest push-control  top /control move ;
public

\ Copy the control-flow item u places below the top. [tools]
: cs-pick ( u -- )  copy-control  top >chain off ;
\ Bring the control-flow item u places below the top to the top. [tools]
: cs-roll ( u -- )
  dup copy-control  1+ dup control  dup /control + swap  rot /control * move  drop-control ;

\ Return from the definition.
: exit ( -- )  #local-cells @ unlocals,  (lit) (exit) , ; immediate compile-only

private
: code-field? ( addr -- flag )  @ (lit) (call) (lit) (field) 1+ within ;
public

\ Append the execution of xt to the current definition.
: compile, ( xt -- )
  dup @ (lit) (primitive) = if  xt>body @ ,  exit  then
  dup code-field? 0= " compile, needs an execution token" invalid-address ?fail
  dup @ ,  xt>body , ;

private
\ The xt to run when the word is met while compiling, or 0 if it is simply compiled.
: compiler ( nt -- xt )
  dup >compiler @ ?dup if  nip exit  then
  dup >xt @  swap immediate-flag flag? 0<> and ;

\ mistakes.fs adds to the message, if the name is that of a local.
1 system-cells constant 'explain-undefined
: undefined ( c-addr u -- )
  2dup new-message  'explain-undefined perform  message undefined-word fail ;
: known-name ( c-addr u -- nt )  2dup find-name ?dup if  nip nip exit  then  undefined ;
: name-token ( "name" -- nt )  need-name known-name ;
public

\ The execution token of the next word.
: ' ( "name" -- xt )  name-token >xt @ ;
\ Compile the execution token of the next word as a literal.
: ['] ( "name" -- )  ' xt, ; immediate compile-only
\ Compile x as a literal.
: literal ( x -- )  literal, ; immediate compile-only

private
: postpone-name ( nt -- )  dup compiler ?dup if  nip compile, exit  then  >xt @ xt,  ['] compile, compile, ;
: postpone-known ( c-addr u -- )  known-name postpone-name ;
1 system-cells constant 'postpone   \ Literals and locals hook in here.
' postpone-known 'postpone !
' 2drop 'explain-undefined !
public
\ Compile what the next word does while compiling.
: postpone ( "name" -- )  need-name 'postpone perform ; immediate compile-only

\ Run what follows if the `if` did not run its part.
: else ( -- )
  orig need-open  top end-scope,  top >start @  postpone ahead  top >start !  1 cs-roll  postpone then
; immediate compile-only
\ Leave the loop if x is zero: to its `repeat`, or else to a `then` after it.
: while ( x -- )  top-kind do-sys <> if  dest need-open  then  postpone if  1 cs-roll ; immediate compile-only

private
\ Locals that are declared in a loop stay in scope after it, if every way out has passed them.
: while-again, ( -- )  #names @  postpone again  top >names @ min  postpone then  #names ! ;
: until-with-locals, ( -- )
  " until" as-begin  postpone if  postpone else  1 cs-roll  while-again,  as-end-after-label ;
public
\ Go back to `begin`; the `while` leaves to here.
: repeat ( -- )  while-again, ; immediate compile-only
\ Go back to `begin` if x is zero.
: until ( x -- )
  dest need-open  top >cells @ #local-cells @ = if  (lit) (0branch) backward,  else  until-with-locals,  then
; immediate compile-only

\ === Counted loops and case [core] ===
\
\   ?do A leave B loop     | (?do) 2 |1 A | (leave) 2 | B | (loop) 1 |2 (end-loop) |
\   case x of A endof      | (case) | x | (of) 1 | (matched) | A | (endof) 2 |
\   B endcase              |1 B | (endcase) |2
\
\ The operands that wait for label 2 form a chain, each holding the address of the one before.

private
: case-sys ( -- kind )  " case" drop ;
: of-sys ( -- kind )  " of" drop ;

: chain, ( entry -- )  >chain  here over @ ,  swap ! ;
: resolve-chain ( -- )  top >chain @  begin ?dup while  dup @ swap >resolve  repeat  drop-control ;
: skippable-do, ( xt -- )  compile,  here cell+ do-sys push-control  top chain, ;
: loop, ( xt -- )
  do-sys need-open  top end-scope,  compile,  top >address @ ,  resolve-chain  postpone (end-loop) ;
: open? ( entry -- flag )  innermost @ controls /control - max u> ;
\ The innermost entry of that kind in this definition, or 0.
: enclosing ( kind -- entry )
  top begin  dup open? while  2dup >kind @ <> while  /control -  repeat  nip  else  2drop 0  then ;
\ Without a do loop, a `begin` has to do. Only Gforth's `done` may then end it.
: loop-to-leave ( -- entry )
  do-sys enclosing ?dup if  exit  then
  dest enclosing  dup 0= if  source-place stray-leave  then  source-place over >leave-place ! ;
public

\ Start a loop whose index runs from n2 towards the limit n1.
: do ( n1 n2 -- )  postpone (do)  here do-sys push-control ; immediate compile-only
\ Start a loop, unless the index n2 is the limit n1.
: ?do ( n1 n2 -- )  ['] (?do) skippable-do, ; immediate compile-only
\ Add one to the index, and repeat unless that is the limit.
: loop ( -- )
  do-sys need-open  top >finish @ ?dup if  execute  else  ['] (loop) loop,  then ; immediate compile-only
\ Add n to the index, and repeat unless it crossed the boundary between limit-1 and limit.
: +loop ( n -- )  ['] (+loop) loop, ; immediate compile-only
\ End the innermost `do` loop now.
: leave ( -- )  loop-to-leave  dup leave-scope,  postpone (leave)  chain, ; immediate compile-only

\ Start a choice among `of` clauses.
: case ( -- )  postpone (case)  here case-sys push-control ; immediate compile-only
\ If x1 and x2 are equal, drop both and run the clause; else keep x1 and skip it.
: of ( x1 x2 -- | x1 )
  postpone (of)  >mark of-sys push-control  postpone (matched) ; immediate compile-only

private
: end-clause, ( -- )
  top-kind orig <> if  of-sys need-open  then
  drop-control case-sys need-open  1 #controls +!
  1 control leave-scope,  top >cells @ #local-cells !  postpone (endof) ;
public
\ End an `of` clause, or one that an `if` began.
: endof ( -- )  end-clause,  1 control chain,  resolve ; immediate compile-only
\ Drop the selector that no clause took, and end the `case`.
: endcase ( x -- )
  case-sys need-open  top end-scope,  postpone (endcase)  resolve-chain ; immediate compile-only

\ === Making and forgetting words [core] ===

\ The variable that turns warnings, such as that of a redefinition, on and off. [gforth]
1 system-cells constant warnings
warnings on

private
: warn-if-defined ( c-addr u -- )
  warnings @ if  2dup current @ find-name-in ?dup if  quiet-flag flag? 0= if
    " redefined " new-message  2dup +message  message warn
  then then then  2drop ;
: link, ( addr -- )  dup @ ,  last-header @ swap ! ;
: header, ( c-addr u -- )
  dup 0= missing-name ?fault
  dup max-name u> " the limit is 255 bytes" name-too-long ?fail
  dup 16 cells + unused u> dictionary-overflow ?fault
  2dup warn-if-defined  align here last-header !
  current @ >last-word link,  2dup bucket link,  current @  dup ,  >list-flags @ ,
  0 , 0 ,  source-place ,  text, ;
\ A word without a name is in no word list.
: nameless-header, ( -- )
  align  0 >place dup reserve  dup last-header !  swap 0 fill  source-place ,  0 , ;
\ A program that moves `dp` back may have left native code of what was here before.
: code-field, ( nt opcode -- xt )  here (outdate)  0 ,  swap ,  here swap ,  dup xt>body ,  here code-end ! ;

\ A new word takes its name from the input, unless `nextname` has left one here, or `noname` an empty one.
2 system-cells constant given-name
: given-header, ( -- )
  given-name 2@  0 0 given-name 2!  dup if  header,  else  2drop nameless-header,  then ;
: new-header, ( "name" -- )  given-name cell+ @ if  given-header,  else  parse-name header,  then ;
: define ( opcode "name" -- )  new-header,  last-header @ swap code-field,  last-header @ >xt ! ;
: last-xt ( -- xt )  last-header @ >xt @ ;
1 system-cells constant last-noname

\ These words tidy up after an error, when not even the time limit stops them, so no damage may make them
\ endless. Every link leads to a lower address.
: ?damaged ( flag -- )  " the dictionary or the compiler's data has been overwritten" system-damaged ?fail ;
: follow ( record1 addr -- record2 )  @  tuck u> 0= ?damaged ;
: older-list ( wid1 -- wid2 )  dup >older-list follow ;

: unhash ( addr nt -- )
  name>string bucket >r  begin  dup r@ @ u> 0= while  r@ @ dup >hash-link follow r@ !  repeat  rdrop drop ;
: unlink ( addr wid -- )
  >last-word >r  begin  dup r@ @ u> 0= while  dup r@ @ unhash  r@ @ dup >link follow r@ !  repeat
  rdrop drop ;
: newest-header ( -- nt )  0 wordlists @  begin  ?dup while  tuck >last-word @ max  swap older-list  repeat ;
: forget-wordlists ( addr -- )
  begin  dup wordlists @ u> 0= while  wordlists @ older-list wordlists !  repeat
  #order @ max-order u> ?damaged
  #order @ cells search-order + search-order ?do  dup i @ u> 0= if  forth-list i !  then  cell +loop
  current @ u> 0= if  public  then ;
\ Give back data space from addr on, with the words in it and the native code that was made from them.
: forget-above ( addr -- )
  dup data-start u< " the system's own words stay" invalid-forget ?fail
  innermost @ if  dup innermost @ >address @ u> 0= " a definition is still open" invalid-forget ?fail  then
  dup last-noname @ u< if  last-noname off  then
  dup (outdate)  dup (forget)
  wordlists @  begin  ?dup while  2dup unlink  older-list  repeat
  dup forget-wordlists  newest-header last-header !  dup code-end @ min code-end !  dp ! ;
public

\ Reserve n bytes of data space, or give them back if n is negative.
: allot ( n -- )
  dup 0< 0= if  reserve drop exit  then
  here +  dup data-start < dictionary-overflow ?fault
  dup code-end @ u< if  forget-above  else  dp !  then ;

\ === Definitions and quotations [core] ===
\
\ A quotation lies inside the thread around it, whose item jumps over it:
\
\   : f A [: B ;] C ;      | A | (quotation) 1 | code field | B | (exit) |1 C | (exit) |
\
\ The part after `does>` is a quotation too, which the defining word attaches to the latest word:
\
\   : f A does> B ;        | A | (does>) 1 | code field | B | (exit) |1 attach-does | (exit) |

private
: quotation-sys ( -- kind )  " [:" drop ;
: does-sys ( -- kind )  " does>" drop ;

\ A tool may put an xt here, to be run on the control-flow entry of each definition that ends.
1 system-cells constant 'definition-hook

: this-xt ( -- xt )
  innermost @ dup 0= " no definition is open" control-mismatch ?fail  >address @ ;
: open-definition ( finish nt kind -- )
  >r  (lit) (call) code-field,  r> push-control  top >finish !
  innermost @ top >chain !  top innermost !  #names @ top >horizon !  #local-cells off  state on ;
: pop-definition ( -- )
  top >chain @ innermost !  top >cells @ #local-cells !  top >names @ #names !  drop-control ;
: seal-definition ( -- )
  postpone exit  here this-xt >aux !
  'definition-hook @ ?dup if  top swap execute  then
  this-xt  top >finish @  pop-definition  innermost @ 0= if  here code-end !  then  execute ;
: close-definition ( kind -- )
  begin  top-kind does-sys = while  seal-definition  repeat  need-open  seal-definition ;

\ The operand that jumps over a nested definition lies just before its code field.
: >skip ( xt -- addr )  >traits cell - ;
: open-nested ( finish xt kind -- )  >r  compile, 0 ,  0 r> open-definition ;
: end-nested ( xt -- )  >skip >resolve ;
: end-interpreted ( xt -- xt )  dup end-nested  postpone [ ;

: attach-does ( xt -- )
  last-xt @ dup (lit) (call) = swap (lit) (primitive) = or not-created ?fault
  last-xt (outdate)  xt>body last-xt >aux !  (lit) (does) last-xt ! ;
: end-does ( xt -- )  end-nested  postpone attach-does ;
: end-lone-does ( xt -- )  postpone [  attach-does ;
: end-noname ( xt -- )  drop  postpone [ ;
: end-colon ( xt -- )  >header @ unhide  postpone [ ;
: not-nested ( -- )
  innermost @ " a definition is still open; [: ;] makes one inside another" compiler-nesting ?fail ;
: open-nameless ( finish -- )  not-nested  align  0 colon-sys open-definition ;
public

\ End the definition.
: ; ( -- )  colon-sys close-definition ; immediate compile-only
\ Start the definition of a word.
: : ( "name" -- )
  not-nested  new-header,  hidden-flag set-flag
  ['] end-colon last-header @ colon-sys open-definition  this-xt last-header @ >xt ! ;
\ Start a definition that has no name.
: :noname ( -- xt )  ['] end-noname open-nameless  this-xt  dup last-noname ! ;
\ Call the innermost definition: this quotation, or else this word.
: recurse ( -- )  this-xt compile, ; immediate compile-only

\ Start a quotation: a nameless definition, which leaves its xt. [quotations]
: [: ( -- )
  state @ if  ['] end-nested ['] (quotation)  else  align ['] end-interpreted ['] (skip)  then
  quotation-sys open-nested ; immediate
\ End a quotation. [quotations]
: ;] ( -- xt )  quotation-sys close-definition ; immediate

private
\ Give the latest word something else to do while compiling: what follows, up to `;`.
: compiles: ( -- )  :noname last-header @ >compiler ! ;
public

\ Make the latest word push its body and run what follows.
: does> ( -- )  ['] end-lone-does open-nameless ;
compiles:
  innermost @ top <> if  colon-sys mismatch  then
  state @  ['] end-does ['] (does>) does-sys open-nested  state ! ;

private
: synonym, ( c-addr u nt -- )
  >r header,  r@ >xt @ last-header @ >xt !  r@ >compiler @ last-header @ >compiler !
  r> immediate-flag compile-only-flag or flag? set-flag  here code-end ! ;
public

\ Define a name for an existing word, with all that word's behaviour. [tools]
: synonym ( "newname" "oldname" -- )
  need-name  token-start @ >r  name-token  r> token-start !  synonym, ;
\ An older spelling of `[:`. [quotations]
synonym :| [:
\ An older spelling of `;]`. [quotations]
synonym |; ;]
\ An older spelling of `[:`. [quotations]
synonym :[ [:
\ An older spelling of `;]`. [quotations]
synonym ]: ;]

\ === Defining words [core] ===

\ Define a word that pushes the address of the data space that follows it.
: create ( "name" -- )  (lit) (created) define ;
\ Define a word that pushes the address of a cell, which starts at zero.
: variable ( "name" -- )  create 0 , ;
\ Define a word that pushes x.
: constant ( x "name" -- )  (lit) (constant) define  ,  here code-end ! ;

private
\ Optimised code takes a constant or a field as fixed, until a program asks for the address of its cell.
: fixed? ( xt -- flag )
  dup data-start code-end @ within 0= if  drop false exit  then
  dup >traits @ 0=  swap @  dup (lit) (constant) =  swap (lit) (field) = or  and ;
: unfix ( xt -- )  true over >traits !  (outdate) ;
public
\ The address of the data of a word made by `create`.
: >body ( xt -- addr )  dup fixed? if  dup unfix  then  xt>body ;

private
: system-variable ( "name" -- )  1 system-cells constant ;
: system-buffer ( u "name" -- )  aligned cell / system-cells constant ;

\ The traits of a word that `to` can set point to two xts: one that stores to its body, one that adds.
: assignable ( addr -- )  last-xt >traits ! ;
: unset-defer ( -- )  " a deferred word was run before `is` gave it an action" unsupported fail ;
: cannot-add ( x addr -- )  " +to cannot add to a deferred word" invalid-name fail ;
create value-stores  ' ! ,  ' +! ,
create defer-stores  ' ! ,  ' cannot-add ,
public

\ Define a word that pushes x, until `to` changes it.
: value ( x "name" -- )  (lit) (value) define  ,  value-stores assignable ;
\ Define a word that runs whatever xt `is` gives it.
: defer ( "name" -- )  (lit) (defer) define  ['] unset-defer ,  defer-stores assignable ;

\ === Locals [locals] ===
\
\ Locals have a stack of their own. A declaration pushes them, last name first, and the end of their scope
\ drops them, so the compiler always knows how far each is from the top:
\
\   : f {: a b | c :} b ;      | (zero) | (>local) c | (>local) b | (>local) a |
\                              | (local@) 1 | (unlocals) 3 | (exit) |
\   lp -> a
\         b
\         c
\         the caller's locals

private
: >access ( local -- addr ) ;                \ The xt ( local action -- ) that compiles a use of it.
: >owner ( local -- addr )  1 cells + ;      \ The control-flow entry of its definition.
: >type ( local -- addr )  2 cells + ;
: >zeroed ( local -- addr )  3 cells + ;     \ True if it was declared after `|`.
: >slot ( local -- addr )  4 cells + ;       \ #local-cells just after it was pushed.
: >label ( local -- addr )  5 cells + ;      \ Where the thread has its name.
: >older ( local -- addr )  6 cells + ;      \ The previous local whose name has the same hash.
: >bind ( local -- addr )  7 cells + ;       \ The xt ( local -- ) that compiles the push.
: >local-name ( local -- addr )  8 cells + ;
9 cells max-name + aligned constant /local
: local ( u -- local )  /local * local-names + ;

\ A type is a table: the word for each action, then those that make it, zero it and add, and its size.
0 cells constant fetching
1 cells constant storing
2 cells constant adding
: >maker ( type -- addr )  3 cells + ;
: >zero ( type -- addr )  4 cells + ;
: >plus ( type -- addr )  5 cells + ;
: >size ( type -- addr )  6 cells + ;
create cell-type    ' (local@) ,  ' (local!) ,  ' (local+!) ,  ' (>local) ,  ' (zero) ,  ' + ,  1 ,
create double-type  ' (2local@) ,  ' (2local!) ,  0 ,  ' (2>local) ,  ' (zero) ,  ' d+ ,  2 ,
create float-type   ' (flocal@) ,  ' (flocal!) ,  0 ,  ' (f>local) ,  ' (fzero) ,  0 ,  1 ,

: local-name ( local -- c-addr u )  >local-name text@ ;

\ A hash table follows the locals. Those whose scope has ended leave it when it is next used.
1 system-cells constant #hashed
: local-bucket ( c-addr u -- addr )  bucket hash-table -  max-locals local + ;
: unhash-local ( -- )  -1 #hashed +!  #hashed @ local  dup >older @  swap local-name local-bucket ! ;
: unhash-ended ( -- )  begin  #hashed @ #names @ > while  unhash-local  repeat ;
: hash-local ( local -- )  dup local-name local-bucket  2dup @ swap >older !  !  #names @ #hashed ! ;

: find-local-from ( c-addr u first -- local )
  unhash-ended  local >r  2dup local-bucket  begin  @  dup r@ u< 0= while
    dup 2over rot local-name name= if  rdrop nip nip exit  then  >older
  repeat  rdrop drop 2drop 0 ;
: find-local ( c-addr u -- local )
  innermost @ if  innermost @ >horizon @ find-local-from  else  2drop 0  then ;
: access ( local action -- )  over >access perform ;

: outer-local-hint ( -- )
  "  is a local of an outer definition; declare it with << >> and use it inside [[: ;]]" +message ;
\ mistakes.fs warns here, when a quotation names a word that has the name of a local around it.
defer check-not-local ( c-addr u -- )
' 2drop ' check-not-local >body !

: local-item, ( local action -- )
  over >type @ + @ compile,  #local-cells @ over >slot @ - ,  >label @ , ;
: access-local ( local action -- )
  over >owner @ innermost @ <> if
    drop local-name new-message  outer-local-hint  message undefined-word fail
  then
  2dup swap >type @ + @ if  local-item, exit  then
  drop  dup fetching local-item,  dup >type @ >plus @ compile,  storing local-item, ;

\ Declaring takes two steps: `name-local` adds the name, and `bind-local` compiles the push.
: zero, ( local -- )
  dup >zeroed @ if  >type @  dup >size @ 0 do  dup >zero @ compile,  loop  then  drop ;
: bind-labelled ( c-addr u local -- )
  >r  r@ zero,  r@ >type @ >maker @ compile,  here r@ >label !  text,
  r@ >type @ >size @ #local-cells +!  #local-cells @ r> >slot ! ;
: bind-local ( local -- )  dup local-name rot bind-labelled ;
: name-local ( c-addr u -- local )
  this-xt drop
  dup max-name u> " the limit is 255 bytes" name-too-long ?fail
  #names @ max-locals u< 0= " the limit is 10000 locals" control-overflow ?fail
  unhash-ended  #names @ local >r  1 #names +!
  r@ >local-name !  r@ local-name move  r@ hash-local
  ['] access-local r@ >access !  ['] bind-local r@ >bind !
  innermost @ r@ >owner !  cell-type r@ >type !  r@ >zeroed off  r> ;

\ === The input source [core] ===
\
\ Its state is one frame of system variables. Nesting copies the frame to a stack, which `throw` unwinds.

: saved-source ( -- addr )  #sources @ /source * saved-sources + ;
: push-source ( -- )
  #sources @ max-sources u< 0= " the limit is 50000 levels of evaluate and include" nested-too-deeply ?fail
  source-text saved-source /source move  1 #sources +!
  source-file @ if  source-length @ line-buffer +!  then
  source-file off  blk off  >in off  source-length off  token-start off  token-length off
  #conditionals off  comment-place off ;
: pop-source ( -- )
  source-file @ ?dup if  close-source  then
  #sources @ 1- max-sources u< 0= " the input sources have been overwritten" system-damaged ?fail
  -1 #sources +!  saved-source source-text /source move ;
: push-string ( c-addr u -- )  push-source  source-length !  source-text !  -1 'source-id ! ;
: push-file ( fileid -- )
  dup start-source  push-source  source-origin !  dup source-file !  'source-id !  source-line off ;

1 constant console-file
defer refill-block ( -- flag )
: console? ( -- flag )  source-file @ console-file = ;
: conversing? ( -- flag )  console?  console-mode @ interactive-console =  and ;
public

\ The input buffer.
: source ( -- c-addr u )  source-text @ source-length @ ;
\ What is being interpreted: 0 for the user input device, -1 for a string, or else a file id.
: source-id ( -- n )  'source-id @ ;
\ Read the next line into the input buffer; false if there is none.
: refill ( -- flag )
  source-file @ if  read-source exit  then
  blk @ if  refill-block exit  then  false ;

private
\ Parse up to char. True if it was found before the end of the line.
: parse-past ( char -- flag )  parse +  source + u< ;
public

\ Ignore the input up to `)`. In a file the comment may take several lines.
: ( ( "text<paren>" -- )
  source-place  begin  ')' parse-past 0= while
    innermost @ if  dup check-open-comment  then
  source-file @  conversing? 0= and while
    refill 0= if  comment-place !  exit  then
  repeat then  drop ; immediate

private
\ A block's lines have 64 bytes. The space after a word belongs to that word's line.
: block-line-end ( -- u )  >in @ 1-  dup token-start @ token-length @ + = +  0 max  63 or 1+  >in @ max ;
public
\ Ignore the rest of the line.
: \ ( "text" -- )  blk @ if  block-line-end  else  source-length @  then  >in ! ; immediate

\ === Declaring locals, and `to` [locals] ===

private
\ The next word, on this line or a later one. Its length is 0 at the end of the source.
\ The prompt shows the stack, so no word of the system keeps anything there while it waits for a line.
: next-word ( "name" -- c-addr u )  begin  parse-name dup 0= while  2drop  refill 0= until  parse-name  then ;
\ If the word starts a comment, skip that and give true.
: skip-comment ( c-addr u "text" -- flag )
  2dup " (" name= if  2drop  postpone (  true exit  then  " \" name= dup if  postpone \  then ;

2 system-cells constant closer   \ The word that ends the declaration being read.
system-variable declaration-place
system-variable zeroing
: open-declaration ( c-addr u -- )  closer 2!  source-place declaration-place !  zeroing off ;
: unclosed-declaration ( -- )
  " the declaration of locals has no " new-message  closer 2@ +message
  declaration-place @ message control-mismatch fail-at ;
: next-declared ( "name" -- c-addr u )
  begin  next-word  dup 0= if  unclosed-declaration  then  2dup skip-comment while  2drop  repeat ;
: last-char ( c-addr u -- char )  + 1- c@ ;
\ As in Gforth, `}` and any word that starts with `:}` close both `{` and `{:`.
: brace? ( c-addr u -- flag )  2dup " }" name=  -rot 2 min " :}" name= or  closer 2@ " }}" name= 0= and ;
: closer? ( c-addr u -- flag )
  2dup " ;" name= if  unclosed-declaration  then
  2dup closer 2@ name=  closer 2@ last-char '}' = if  -rot brace? or  else  nip nip  then ;

\ Is the closing word in the rest of this line, before the definition ends?
: closer-ahead? ( -- flag )
  >in @  begin  parse-name  2dup closer 2@ name= 0= while  2dup " ;" name= 0= over and while  2drop  repeat
    2drop false  else  2drop true  then  swap >in ! ;
\ The comment after `--` may hold any words. If one stands first in its line and is `:`, it has gone too far.
: comment-end? ( c-addr u -- flag )
  dup 0=  token-start @ 0= 2over " :" name= and  or if  unclosed-declaration  then
  2dup closer 2@ name= if  2drop true exit  then
  2dup last-char '}' = -rot brace? or  closer 2@ last-char '}' = and  dup if  drop closer-ahead? 0=  then ;

: declare-local ( c-addr u -- local )  name-local  zeroing @ over >zeroed ! ;
: declare-typed ( type "name" -- local )
  >r  next-declared  2dup closer? " a type needs a name after it" missing-name ?fail
  declare-local  r> over >type ! ;
defer other-local ( c-addr u -- local )   \ Gforth's other kinds of local hook in here.
' declare-local ' other-local >body !
: declare ( c-addr u -- )
  2dup " |" name= if  2drop  zeroing on  exit  then
  2dup " f:" name= if  2drop  float-type declare-typed drop exit  then
  2dup " d:" name= if  2drop  double-type declare-typed drop exit  then
  2dup " w:" name= if  2drop  cell-type declare-typed drop exit  then
  other-local drop ;
\ Name the locals of `a b | c -- comment`, up to the closing word. Give the number of the first.
: parse-locals ( c-addr u "names" -- u2 )
  open-declaration  #names @ >r
  begin  next-declared  2dup closer? 0= while
    2dup " --" name= if  2drop  begin next-word comment-end? until  r> exit  then
    declare
  repeat  2drop r> ;
: bind-locals ( u -- )  #names @  begin  2dup < while  1- dup local dup >bind perform  repeat  2drop ;

: store-word ( xt action -- xt2 )
  over >traits @ 0> 0=  2 pick @ (lit) (call) =  or if
    token new-message  "  is not a value, a deferred word or a local" +message  message invalid-name fail
  then
  swap >traits @ + storing - @ ;
system-variable 'assignment-hook   \ A tool's xt ( xt -- ), run on each word that `assign` has set.
: assigned ( xt -- )  'assignment-hook @ ?dup if  execute  else  drop  then ;
: assign ( i*x action "name" -- )  ' dup >r  dup xt>body -rot  swap store-word execute  r> assigned ;
: assign, ( action "name" -- )
  need-name  2dup find-local ?dup if  nip nip swap access exit  then
  2dup check-not-local  known-name >xt @  2dup swap store-word  -rot
  swap storing = if  postpone (to)  else  postpone (+to)  then  xt>body ,  compile, ;
public

\ Declare locals: `{: taken from-stack | zeroed -- comment :}`. `f:` or `d:` marks a float or a double.
: {: ( "names" -- )  " :}" parse-locals bind-locals ; immediate compile-only
\ Declare locals as `{:` does, up to `}`. [gforth]
: { ( "names" -- )  " }" parse-locals bind-locals ; immediate compile-only
\ Declare a local that takes the top item. A length of 0 ends a run of them.
: (local) ( c-addr u -- )  dup if  name-local bind-local  else  2drop  then ;
\ Declare locals up to `|`. The first name takes the top item.
: locals| ( "names" -- )
  " |" open-declaration
  begin  next-declared  2dup closer? 0= while  (local)  repeat  2drop ; immediate compile-only

\ Set the value, local or deferred word that is named next. [core]
: to ( x "name" -- )  storing assign ;
compiles:  storing assign, ;
\ Add to the value or local that is named next. [gforth]
: +to ( n "name" -- )  adding assign ;
compiles:  adding assign, ;
\ Give the deferred word that is named next its action. [core]
synonym is to

\ === catch and throw [exception] ===
\
\ `catch` builds a frame on the return stack, and `handler` points to the newest:
\
\   handler -> the previous handler
\              depth of the control-flow stack
\              depth of the input sources
\              lp, fp and sp
\              where `catch` returns to
\
\ When a primitive fails, the inner interpreter sets `thrown` and jumps to `unwind`.

private
\ Where a definition's data space begins: at its header, its code field, or the item that jumps over it.
: definition-start ( entry -- addr )
  dup >address @  swap >kind @ colon-sys <> if  >skip cell - exit  then
  dup >header @ ?dup if  nip  else  >traits  then ;
: abandon-definition ( -- )
  top definition-start  pop-definition  forget-above  innermost @ 0= if  postpone [  then ;
: abandon-controls ( u -- )
  begin  dup #controls @ < while
    #controls @ max-controls u> ?damaged  top innermost @ = if  abandon-definition  else  drop-control  then
  repeat  drop ;
: abandon-sources ( u -- )  begin  dup #sources @ < while  (keep-places) pop-source  repeat  drop ;

system-variable reporter   \ The frame of the innermost `attempt`.
: unwind ( i*x -- j*x n ) ( R: k*x -- )
  handler @ dup rp!  r> handler !  unwinding off  reporter @ = if  (report)  then
  2r>  dup #controls @ < if  abandon-controls  else  drop  then
  dup #sources @ < if  abandon-sources  else  drop  then
  r> lp!  r> fp!  r> sp!  drop thrown @ ;
' unwind 'unwind !

\ Passing on the code just caught, from further out, keeps the record of where it was first thrown.
: rethrow? ( n -- flag )  thrown @ =  throw-depth @ 0<> and  rp@ 2 cells + throw-depth @ u> and ;
: handler? ( -- flag )  handler @ rp@ rp0 @ within ;
: (throw) ( n -- )
  dup rethrow? 0= if  throw-notes off  rp@ cell+ cell+ throw-depth !  (trace)  then
  thrown !  handler? 0= if  thrown @ (uncaught)  then  unwind ;
public

\ Run xt. Give 0, or the code that it throws, with the stacks as deep as they were before xt.
: catch ( i*x xt -- j*x 0 | i*x n )
  sp@ >r  fp@ >r  lp@ >r  #sources @ >r  #controls @ >r  handler @ >r  rp@ handler !
  throw-depth off  execute
  r> handler !  rdrop rdrop rdrop rdrop rdrop  0 ;
\ Unless n is zero, return it from the innermost `catch`.
: throw ( n -- )  ?dup if  (throw)  then ;

private
\ As `catch`, but report a throw, while the stacks and the open definition can still explain it.
: attempt ( i*x xt -- j*x 0 | i*x n )
  reporter @ >r  [: handler @ reporter !  execute ;] catch  dup if  nip  then  r> reporter ! ;
public

\ === The text interpreter [core] ===

\ The variable that holds the digits after the point in the last number read, or -1. [gforth]
system-variable dpl

private
\ Interpret or compile a word that is neither defined nor an integer. Floats and strings hook in here.
defer other-literal ( c-addr u -- i*x )
' undefined is other-literal
\ And here the words of the return stack do, which Gforth lets a program interpret.
defer interpret-compile-only ( i*x c-addr u nt -- j*x )
:noname ( c-addr u nt -- )  drop compile-only-word fail ; is interpret-compile-only

\ mistakes.fs looks at the few words that have this flag, whenever one is compiled.
$10000 constant watched-flag
defer watch ( nt -- )

: number-literal ( c-addr u -- i*x )
  2dup (number) 0= if  drop 2drop other-literal exit  then
  dpl !  2swap 2drop
  dpl @ 0< if  drop  state @ if  literal,  then  exit  then
  state @ if  postpone (2lit)  swap , ,  then ;
: compile-word ( c-addr u -- i*x )
  #names @ if  2dup find-local ?dup if  nip nip fetching access exit  then  2dup check-not-local  then
  2dup find-name ?dup 0= if  number-literal exit  then
  nip nip  dup >flags @ watched-flag and if  dup watch  then
  dup compiler ?dup if  nip execute  else  >xt @ compile,  then ;
: interpret-word ( i*x c-addr u -- j*x )
  2dup find-name ?dup 0= if  number-literal exit  then
  dup compile-only-flag flag? if  interpret-compile-only exit  then
  nip nip >xt @ execute ;
public
\ Interpret the rest of the input buffer. [gforth]
: interpret ( i*x -- j*x )
  begin  parse-name dup while
    throw-depth off  state @ if  compile-word  else  interpret-word  then
  repeat  2drop ;
private
: interpret-lines ( i*x -- j*x )  begin refill while interpret repeat ;
: unfinished? ( -- x )  comment-place @  innermost @ or  state @ or ;
public

\ Interpret a string.
: evaluate ( i*x c-addr u -- j*x )  push-string interpret pop-source ;
\ Interpret an open file to its end, and close it. [file]
: include-file ( i*x fileid -- j*x )
  push-file interpret-lines  unfinished? if  warn-unfinished  then  pop-source ;
\ Interpret the named file. It may be beside this one, in the current folder or on the include path. [file]
: included ( i*x c-addr u -- j*x )  open-source include-file ;
\ Interpret the named file, unless it has been included. [file]
: required ( i*x c-addr u -- j*x )  2dup included? if  2drop  else  included  then ;
\ Interpret the file that is named next. [file]
: include ( i*x "name" -- j*x )  need-name included ;
\ Interpret the file that is named next, unless it has been included. [file]
: require ( i*x "name" -- j*x )  need-name required ;

\ === Programs and the prompt [core] ===

private
\ testing.fs chains to this, for a test that is left open.
defer check-finished ( -- )
:noname ( -- )  unfinished? #conditionals @ or if  fail-unfinished  then ; is check-finished

\ The command line and the Python interface start these two.
: run-program ( i*x fileid -- j*x )  push-file interpret-lines check-finished pop-source ;
: run-text ( i*x fileid -- j*x )
  push-file  -1 'source-id !  interpret-lines  comment-place @ if  warn-unfinished  then  pop-source ;

\ Word sets chain to this whatever else an error must not leave half done.
defer reset-word-sets ( -- )
' noop is reset-word-sets
: reset-compiler ( -- )
  0 abandon-controls  innermost off  #names off  #local-cells off  0 0 given-name 2!  postpone [
  reporter off  reset-word-sets ;
\ The editor throws -56, the code for `quit`, to abandon what is open and keep the stacks.
: recover ( i*x n -- )  -56 <> if  sp0 @ sp!  fp0 @ fp!  then  reset-compiler  #conditionals off ;

: prompt ( -- )  state @ if  "  compiled"  else  "  ok"  then  (type)  10 (emit) ;
: exchange ( i*x -- j*x flag )  refill if  interpret prompt  true  else  false  then ;
: converse ( i*x -- j*x )  begin  ['] exchange attempt  ?dup if  recover true  then  0= until ;
: read-console ( i*x -- j*x )
  console-file push-file  'source-id off
  conversing? if  converse  else  interpret-lines check-finished  then  pop-source ;
public

\ End the program. [tools]
: bye ( -- )  0 (bye) ;
\ Empty the return stack, and interpret the user input device. Under Python, return there instead.
: quit ( -- ) ( R: i*x -- )
  rp0 @ rp!  'lp0 @ lp!  handler off  0 abandon-sources  reset-compiler
  console-mode @ no-console = if  (halt)  then  read-console bye ;

\ Persistent locals, and the closures that share them. [closures]
\
\ A declaration adds nodes of three cells to a chain on the closure heap, and keeps the newest in a hidden
\ local. That chain is the frame. A closure is an object that pairs a thread with the frame it was made in:
\
\   : f << a b c d >> [[: << e >> ... ;]] ;
\
\   closure  | (does) | thread | frame | 0 |
\                                  v
\      | link | e | 0 | 0 |  ->  | link | d | 0 | 0 |  ->  | 0 | a | b | c |
\
\ The compiler knows how many links lead to each local, so using one is a few fetches.

private

: new-node ( node1 -- node2 )
  new-cells  tuck !  0 over cell+ !  0 over 2 cells + !  0 over 3 cells + ! ;
: close-over ( xt1 node -- xt2 )  0 rot new-object ;

\ === The hidden locals ===
\
\ Their names hold a space, so no program can write them.

: frame-name ( -- c-addr u )  " the frame" ;
: self-name ( -- c-addr u )  " the closure" ;
: hidden-local, ( c-addr u -- )  name-local bind-local ;
: own-local ( c-addr u -- local )  find-local  dup if  dup >owner @ innermost @ = and  then ;

\ Compile a push of the newest node, or of 0 if no persistent local is in scope.
: frame, ( -- )
  frame-name own-local ?dup if  fetching local-item,  exit  then
  self-name own-local ?dup if  fetching local-item,  postpone @  exit  then
  0 literal, ;

\ === Using a persistent local ===
\
\ Its >slot is the offset that it would have if the nodes of its chain lay end to end, oldest first.

: node# ( local -- u )  >slot @ /object / ;
: node-offset ( local -- u )  >slot @ /object mod ;
\ The hidden local of a declaration is named just after the last of its locals.
: #nodes ( -- u )  frame-name find-local  dup if  /local - node# 1+  then ;
: address, ( local -- )
  frame,  #nodes over node# 1+ ?do  postpone @  loop  node-offset literal,  postpone + ;

: add-double ( d addr -- )  dup >r 2@ d+ r> 2! ;
create cell-actions    ' @ ,   ' ! ,   ' +! ,
create double-actions  ' 2@ ,  ' 2! ,  ' add-double ,
create float-actions   ' f@ ,  ' f! ,  ' f+! ,
: actions ( type -- addr )
  case  float-type of float-actions endof  double-type of double-actions endof  cell-actions swap  endcase ;
: action, ( local action -- )  over address,  swap >type @ actions + @ compile, ;

: action-text ( action -- c-addr u )
  case  storing of  " to "  endof  adding of  " +to "  endof  " " rot  endcase ;
: access-persistent ( local action -- )
  dup action-text new-message  over local-name +message  message as-begin >r  action,  r> as-end ;

\ === Declaring ===

: declared ( u -- addr2 addr1 )  #names @ local  swap local ;
: local-bytes ( local -- u )  >type @ >size @ cells ;

\ Pass over a node's link, and over a last cell that is too small for a double.
: fit ( offset1 u -- offset2 )
  over /object mod + /object > if  /object 1- or 1+  then  dup /object mod 0= if  cell+  then ;
: place-local ( offset1 local -- offset2 )
  >r  r@ >bind @ ['] bind-local <> " a persistent local is a cell, d: or f:" unsupported ?fail
  ['] access-persistent r@ >access !  r@ local-bytes fit  dup r@ >slot !  r> local-bytes + ;
\ Give the locals from number u1 on their places, in u2 new nodes.
: place-locals ( u1 -- u2 )
  #nodes /object *  swap declared ?do  i place-local  /local +loop  /object 1- + /object /  #nodes - ;

: frame-nodes, ( u -- )  frame,  0 ?do  postpone new-node  loop  frame-name hidden-local, ;
: take-value, ( local -- )  dup >zeroed @ if  drop  else  storing action,  then ;
: take-values, ( u1 u2 -- )  begin  2dup < while  1- dup local take-value,  repeat  2drop ;

: +text ( c-addr1 c-addr2 u -- c-addr3 )  rot 2dup + >r  swap move  r> ;
: type-text ( type -- c-addr u )
  case  float-type of  " f: "  endof  double-type of  " d: "  endof  " " rot  endcase ;
: +declared ( c-addr1 local -- c-addr2 )  >r  r@ >type @ type-text +text  r> local-name +text  "  " +text ;
\ The declaration of the locals from number u on, as `see` shows it.
: declaration-text ( c-addr1 u1 u -- c-addr2 u2 )
  #names @ over - 1+ /local * transient  false {: first text zeroed :}
  text -rot +text  first declared ?do
    i >zeroed @ zeroed <> if  " | " +text  true to zeroed  then  i +declared
  /local +loop  closer 2@ +text  text tuck - ;

\ The strings are the opening word with a space, and the closing word.
: declare-persistent ( c-addr1 u1 c-addr2 u2 "names" -- )
  parse-locals #names @ {: first limit :}
  first declaration-text as-begin
  first limit < if  first place-locals frame-nodes,  first limit take-values,  then  as-end ;

\ === Closures ===
\
\   [[: A ;]]    | (closure) 1 | code field | (>local) the closure | A | (unlocals) 1 | (exit) |
\                |1 the frame | close-over |

: closure-sys ( -- kind )  " [[:" drop ;
: unwritten ( -- addr )  " " as-begin ;
: end-closure ( xt -- )  end-nested  unwritten  frame,  postpone close-over  as-end ;
: open-closure ( -- )
  innermost @ >horizon @  ['] end-closure ['] (closure) closure-sys open-nested  innermost @ >horizon !
  unwritten  self-name hidden-local,  as-end ;
\ Outside a definition there is nothing to capture, so a quotation will do.
: open-lone-closure ( -- )  align  ['] end-interpreted ['] (skip) closure-sys open-nested ;

\ A closure's thread takes the address of its frame cell, so `recurse` has to pass that on.
: recurse, ( -- )
  self-name own-local ?dup 0= if  this-xt compile,  exit  then
  " recurse" as-begin  swap fetching local-item,  this-xt compile,  as-end ;
: compile-with ( xt "name" -- )  name-token >compiler ! ;
' recurse, compile-with recurse

public

\ Declare persistent locals, which closures can share and keep: `<< taken from-stack | zeroed -- comment >>`.
: << ( "names" -- )  " << " " >>" declare-persistent ; immediate compile-only
\ Declare persistent locals as `<<` does, up to `}}`.
: {{ ( "names" -- )  " {{ " " }}" declare-persistent ; immediate compile-only
\ Start a closure: a quotation that can use the persistent locals of the definitions around it.
: [[: ( -- )  state @ 0<> innermost @ and if  open-closure  else  open-lone-closure  then ; immediate
\ End a closure.
: ;]] ( -- xt )  closure-sys close-definition ; immediate

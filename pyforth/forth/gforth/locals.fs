\ Gforth's further kinds of local: `c:` and `xt:`, those that give an address, and buffers. [gforth]
\
\ Each is an ordinary local whose label in the thread holds its kind too, and whose uses are compiled
\ another way, under a note of its name:
\
\   : f {: xt: g :} g ;      | (>local) xt: g | (as) g | (local@) 0 | execute | (unlocals) 1 | (exit) |

private

: noted-use ( local -- addr )  local-name as-begin ;
: address-of, ( local -- )  postpone lp@  #local-cells @ swap >slot @ - cells literal,  postpone + ;

: access-char ( local action -- )
  dup fetching <> if  access-local exit  then
  over noted-use >r  access-local  $ff literal,  postpone and  r> as-end ;
: access-xt ( local action -- )
  dup fetching <> if  access-local exit  then
  over noted-use >r  access-local  postpone execute  r> as-end ;
: access-address ( local action -- )
  fetching <> if
    local-name new-message  "  gives an address; store there with !" +message  message invalid-name fail
  then
  dup >owner @ innermost @ <> if  fetching access-local exit  then
  dup noted-use  swap address-of,  as-end ;

\ A kind is a word in a list of its own, whose body holds a type and an xt for `>access`. Until a local is
\ bound, its slot holds the name token of its kind, or the size of its buffer.
system-wordlist constant local-kinds
: local-kind ( type xt "name" -- )  local-kinds current !  create , ,  private ;
cell-type ' access-char local-kind c:        cell-type ' access-xt local-kind xt:
cell-type ' access-address local-kind w^     cell-type ' access-address local-kind c^
double-type ' access-address local-kind d^   float-type ' access-address local-kind f^

: bind-kind ( local -- )
  dup >slot @ name>string new-message  "  " +message  dup local-name +message  message rot bind-labelled ;
: declare-kind ( nt "name" -- local )
  dup >r  >xt @ >body 2@ >r  declare-typed  r> over >access !  ['] bind-kind over >bind !  r> over >slot ! ;

\ === Buffers: `{: | name[ size ] :}` ===

: buffer-text ( local -- c-addr u )
  dup >zeroed @ if  " {: | "  else  " {: "  then  new-message  dup local-name +message  "  #" +message
  base @ swap  decimal >slot @ 0 <<# #s #> +message #>>  base !  "  ] :}" +message  message ;
: bind-buffer {: local -- :}
  local >slot @ {: size :}  local buffer-text as-begin
  size aligned cell/  dup negate unlocals,  #local-cells +!  #local-cells @ local >slot !
  local >zeroed @ 0= if  local address-of,  size literal,  postpone move  then  as-end ;
: buffer-size ( "size ]" -- u )
  ']' parse  postpone [ evaluate ]
  dup max-locals cells u> " the limit for a local buffer is 80000 bytes" invalid-number ?fail ;
: declare-buffer ( c-addr u "size ]" -- local )
  declare-local >r  buffer-size r@ >slot !  ['] access-address r@ >access !  ['] bind-buffer r@ >bind !  r> ;
: buffer? ( c-addr u -- flag )  dup 1 > -rot last-char '[' = and  parse-area ']' scan nip 0<> and ;

:noname ( c-addr u -- local )
  2dup local-kinds find-name-in ?dup if  nip nip declare-kind exit  then
  2dup buffer? if  declare-buffer  else  declare-local  then ; is other-local

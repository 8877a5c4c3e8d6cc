\ Reading code back: `see`, and the source and items of a quotation. [quotations]

public

\ Print source that compiles to the word that is named next. [tools]
: see ( "name" -- )  name-token ['] (see) printing ;
\ Print source that compiles to the word nt. [gforth]
: name-see ( nt -- )  ['] (see) printing ;
\ Print any xt as the source of a quotation, and a space.
: .quot ( xt -- )  ['] (.quot) printing ;
\ Print the source of the word or quotation xt. [gforth]
: xt-see ( xt -- )  dup >name ?dup if  nip name-see  else  .quot  then ;
\ The source of any xt as a quotation, in a temporary string.
: quot>string ( xt -- c-addr u )  (quot>string)  dup transient  dup (take-text)  swap ;

\ === Taking a quotation apart ===
\
\ Each item becomes an xt of its own, and the rest is composed of those. A literal that `curry` cannot
\ stand for, such as a string, stays in its thread, and an object points to it:
\
\   ." hi"    | (does) | run-literal | the address of (s") | type |

private

:noname ; constant nothing
: run-literal ( i*x addr -- j*x )  parts >r  (literal-at)  r> ?dup if  execute  then ;

: pushing ( x1 x2 -- xt )  drop nothing curry ;
: pointing ( addr xt1 -- xt2 )  ['] run-literal new-object ;
create part-makers  ' drop ,  ' pushing ,  ' pointing ,
: last-part ( -- xt )  (last-part) cells part-makers + perform ;

\ A rest starts with `nothing`, which marks it as straight-line code that needs no second look.
: join-parts ( u -- xt )  nothing swap 0 ?do  last-part swap compose  loop  nothing swap compose ;

public

\ Split xt1 into its first item and the rest. Throw -21 if it is empty, or is not straight-line code.
: quot-uncons ( xt1 -- xt2 xt3 )
  dup nothing (take-apart) join-parts  last-part swap  rot drop ;

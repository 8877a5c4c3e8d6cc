\ The Core words, with their extensions, that the kernel can do without. [core]

public

\ === Arithmetic and memory ===

\ Extend a number to a double.
: s>d ( n -- d )  dup 0< ;
\ Multiply n1 by n2, and divide the double product by n3, with the remainder.
: */mod ( n1 n2 n3 -- rem quot )  >r m* r> fm/mod ;
\ Multiply n1 by n2, and divide the double product by n3.
: */ ( n1 n2 n3 -- n4 )  */mod nip ;
\ Add the size of a character, which is one.
: char+ ( c-addr1 -- c-addr2 )  1+ ;
\ The size of n1 characters in bytes, which is the same.
: chars ( n1 -- n2 ) ;
\ Set u bytes to zero.
: erase ( addr u -- )  0 fill ;
\ The text of a counted string.
: count ( c-addr1 -- c-addr2 u )  dup 1+ swap c@ ;
\ Drop n characters from the start of a string. [string]
: /string ( c-addr1 u1 n -- c-addr2 u2 )  tuck - >r + r> ;
\ Define a word that pushes the address of u bytes of data space.
: buffer: ( u "name" -- )  create reserve drop ;

private
\ Refuse a range that leaves memory, before a word spends long on the part that does not.
: ?in-memory ( addr u -- addr u )  dup if  2dup + 1- c@ drop  dup 0< invalid-address ?fault  then ;

65536 constant /pad
/pad system-buffer pad-buffer
public
\ A scratch area of 65,536 bytes, which the system never uses.
: pad ( -- c-addr )  pad-buffer ;

\ === Input and output ===
\
\ The words for the user's devices are deferred, so a program can redirect them. The kernel is read-only,
\ so their code fields lie in the system area.

private
: deferred-device ( xt "name" -- )
  new-header,  5 system-cells 0 >traits -  dup last-header @ >xt !
  defer-stores over >traits !  last-header @ over >header !  (lit) (defer) over !  xt>body ! ;
\ The xt of a primitive, whose name a word made of it is about to take over.
: superseded ( "name" -- xt )  name-token  hidden-flag over >flags +!  >xt @ ;
create line-feed  10 c, align
public

' (emit)
\ Print one byte.
deferred-device emit ( char -- )
' (type)
\ Print a string.
deferred-device type ( c-addr u -- )
superseded key
\ Wait for one byte of input, and do not show it.
deferred-device key ( -- char )
superseded key?
\ Is there input that `key` would give at once? [facility]
deferred-device key? ( -- flag )
superseded accept
\ Read a line, and keep at most n1 bytes of it at c-addr. n2 is the number kept.
deferred-device accept ( c-addr n1 -- n2 )

\ Start a new line.
: cr ( -- )  line-feed 1 type ;
\ Print a space.
: space ( -- )  bl emit ;
\ Print n spaces, if n is positive.
: spaces ( n -- )  0 max 0 ?do space loop ;
\ Print the input up to `)` now.
: .( ( "text<paren>" -- )  ')' parse type ; immediate

\ === Strings in the source ===

\ Compile a string, to be pushed when the definition runs. [string]
: sliteral ( c-addr u -- )  sliteral, ; immediate compile-only

private
\ Strings made while interpreting go round a ring that holds several of the longest lines.
: transient ( u -- c-addr )
  dup max-line u> " the limit for a string is 4194304 bytes" parsed-string-overflow ?fail
  dup ring-used @ +  strings-end strings-start - u> if  ring-used off  then
  ring-used @ strings-start +  swap ring-used +! ;
: >transient ( c-addr1 u -- c-addr2 u )  dup transient swap  2dup 2>r move 2r> ;
: countable ( u -- u )
  dup 255 u> " the limit for a counted string is 255 bytes" parsed-string-overflow ?fail ;
: parse-string ( "text<quote>" -- c-addr u )  parse-quoted  2dup + source + = if  2dup check-open-string  then ;
public

\ The input up to `"` as a string.
: s" ( "text<quote>" -- c-addr u )  parse-string >transient ;
compiles:  parse-string sliteral, ;
\ Print the input up to `"`.
: ." ( "text<quote>" -- )  parse-string type ;
compiles:  parse-string sliteral,  postpone type ;
\ Store a string at c-addr2 as a counted string. [gforth]
: place ( c-addr1 u c-addr2 -- )  swap countable swap  2dup 2>r 1+ swap move  2r> c! ;

private
: >counted ( c-addr1 u -- c-addr2 )  dup countable 1+ transient  dup >r place r> ;
public
\ The input up to `"` as a counted string.
: c" ( "text<quote>" -- c-addr )  parse-string >counted ;
compiles:  parse-string >counted  postpone (c")  dup c@ 1+ text, ;

private
: parse-area ( -- c-addr u )  source  >in @ over 1+ u< if  >in @  else  dup  then  /string ;
: parsing? ( -- flag )  parse-area nip 0<> ;
: peek-char ( -- char )  parse-area if  c@  else  drop 0  then ;
: next-char ( -- char )  parsing? if  peek-char  1 >in +!  else  0  then ;

\ The value of a digit, or a number above any base.
: digit ( char -- u )
  dup '0' '9' 1+ within if  '0' - exit  then
  $20 or  dup 'a' 'z' 1+ within if  'a' - 10 +  else  drop 99  then ;
\ Add up to u2 digits in base u3 to u1.
: parse-digits ( u1 u2 u3 "digits" -- u4 )
  -rot 0 do  over peek-char digit > if  over *  next-char digit +  then  loop  nip ;
: escaped ( char1 -- char2 )
  case
    'a' of  7 endof   'b' of  8 endof   'e' of 27 endof   'f' of 12 endof   'l' of 10 endof
    'n' of 10 endof   'q' of '"' endof  'r' of 13 endof   't' of  9 endof   'v' of 11 endof
    'z' of  0 endof   'x' of  0 2 16 parse-digits endof
    dup digit 8 < if  digit 2 8 parse-digits endof
    dup
  endcase ;
: c!+ ( c-addr1 char -- c-addr2 )  over c! 1+ ;
\ A code point needs all its digits, as a backslash before a plain `u` stands for that letter.
: digits-ahead? ( u -- flag )
  parse-area 2 pick min  rot over =  -rot bounds ?do  i c@ digit 16 < and  loop ;
defer code-point!+ ( xchar c-addr1 -- c-addr2 )
: escape!+ ( c-addr1 "escape" -- c-addr2 )
  next-char case
    'm' of  13 c!+  10 c!+  endof
    dup 'u' = 4 digits-ahead? and if  drop  0 4 16 parse-digits swap code-point!+  endof
    dup 'U' = 8 digits-ahead? and if  drop  0 8 16 parse-digits swap code-point!+  endof
    escaped c!+ 0
  endcase ;
: parse-escaped ( "text<quote>" -- c-addr u )
  parse-area nip transient dup
  begin  parsing? while  next-char  dup '"' <> while
    dup '\' = if  drop escape!+  else  c!+  then
  repeat  drop  else  2dup over - check-open-string  then
  dup strings-start - ring-used !  over - ;
public

\ The input up to `"` as a string, with escapes: \a \b \e \f \l \m \n \q \r \t \v \z \" \\ \xHH \uHHHH \033.
: s\" ( "text<quote>" -- c-addr u )  parse-escaped ;
compiles:  parse-escaped sliteral, ;

private
257 system-buffer word-buffer
: parse-delimited ( char "text" -- c-addr u )
  dup bl = if  drop parse-name exit  then
  begin  parsing?  over peek-char = and while  1 >in +!  repeat  parse ;
public
\ Skip leading chars, and take the input up to the next one as a counted string.
: word ( char "text" -- c-addr )
  parse-delimited word-buffer place  word-buffer  bl over count + c! ;

\ === Words about words ===

private
: found ( nt -- xt n )
  dup >compiler @ 0<> state @ and if  >compiler @ 1 exit  then
  dup >xt @  swap compiler if 1 else -1 then ;
public
\ Look up a counted string. Give its xt and 1 if it runs while compiling or -1 if not; else the string and 0.
: find ( c-addr -- c-addr 0 | xt n )  dup count find-name ?dup if  nip found  else  0  then ;
\ Compile the next word, even if it is immediate.
: [compile] ( "name" -- )
  name-token  dup compiler ?dup if  nip  else  >xt @  then  compile, ; immediate compile-only

private
: deferred ( xt -- addr )  dup @ (lit) (defer) <> " not a deferred word" invalid-name ?fail  xt>body ;
: local-action, ( local -- )
  " action-of " new-message  dup local-name +message  message as-begin  swap fetching local-item,  as-end ;
public
\ The action of the deferred word xt1.
: defer@ ( xt1 -- xt2 )  deferred @ ;
\ Make xt2 the action of the deferred word xt1.
: defer! ( xt2 xt1 -- )  deferred ! ;
\ The action of the deferred word that is named next.
: action-of ( "name" -- xt )  ' defer@ ;
compiles:
  need-name  2dup find-local ?dup if  nip nip local-action, exit  then
  known-name >xt @  dup deferred drop xt,  postpone defer@ ;

private
: /order ( -- u )  #order @ 1+ cells ;
: restore-marked ( addr -- )
  dup 2 cells +  #order  over @ 1+ cells move  dup cell+ @ current !  @ forget-above ;
public
\ Define a word that forgets itself and all later words, and restores the search order.
: marker ( "name" -- )  here create ,  current @ ,  #order /order bytes,  does> restore-marked ;

\ === Exceptions ===

\ Throw -1.
: abort ( i*x -- )  aborted throw ;

private
: (abort") ( x c-addr u -- )  rot if  abort-text 2!  aborted-with-text throw  else  2drop  then ;
public
\ If x is not zero, throw -2, whose message is the input up to `"`.
: abort" ( x "text<quote>" -- )  parse-string >transient (abort") ;
compiles:  parse-string sliteral,  postpone (abort") ;

\ === The input source ===

private
: source-identity ( -- x )  source-file @ ?dup 0= if  blk @ 0= source-text @ and  then ;
defer restore-block ( u -- )
: restore-line ( position line -- flag )
  dup source-line @ = if  2drop true exit  then
  swap seek-source if  1- source-line !  refill  else  drop false  then ;
public

\ Describe the position in the input source, for `restore-input`.
: save-input ( -- x1 x2 x3 x4 x5 n )  >in @  blk @  line-position @  source-line @  source-identity  5 ;
\ Go back to a position in the same input source. True if that cannot be done.
: restore-input ( x1 ... xn n -- flag )
  dup 5 <> if  0 ?do drop loop  true exit  then  drop
  source-identity <> if  2drop 2drop true exit  then
  restore-line 0= if  2drop true exit  then
  ?dup if  restore-block  then  >in !  false ;

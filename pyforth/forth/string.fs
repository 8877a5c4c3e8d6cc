\ The String word set. `compare` and `search` are primitives. [string]

public

\ Set u bytes to spaces.
: blank ( c-addr u -- )  bl fill ;
\ Drop the spaces at the end of a string.
: -trailing ( c-addr u1 -- c-addr u2 )  begin  dup while  2dup + 1- c@ bl = while  1-  repeat  then ;

private
\ Would copying byte by byte read what it has written? Then `move` does not give the same result.
: overtakes? ( c-addr1 c-addr2 u -- flag )  >r swap - r> u< ;
\ A length beyond the image is left to `move`, which refuses it before anything is overwritten.
: bytewise? ( c-addr1 c-addr2 u -- flag )  2dup + 'lp0 @ u<  over 0> and >r  overtakes? r> and ;
public

\ Copy u bytes from c-addr1 to c-addr2, lowest address first.
: cmove ( c-addr1 c-addr2 u -- )
  dup 2over rot bytewise? if  bounds do  count i c!  loop  drop  else  move  then ;
\ Copy u bytes from c-addr1 to c-addr2, highest address first.
: cmove> ( c-addr1 c-addr2 u -- )
  dup 2over swap rot bytewise? if  0 swap 1- do  over i + c@  over i + c!  -1 +loop  2drop  else  move  then ;

\ === Substitution ===
\
\ A substitution is a block of the heap, and they form a list:
\
\   | older substitution | length of the text | length of the name | name | text |

private
system-variable substitutions
: >text-length ( substitution -- addr )  cell+ ;
: >substituted ( substitution -- addr )  2 cells + ;
: substitution-text ( substitution -- c-addr u )  dup >substituted text@ +  swap >text-length @ ;
\ The cell that points to the substitution of that name, or else the one that ends the list.
: substitution-link {: d: name -- addr :}
  substitutions  begin  dup @ while  dup @ >substituted text@ name name= 0= while  @  repeat  then ;
: new-substitution {: d: text d: name -- substitution :}
  name nip text nip + 3 cells + allocate replaces-failed ?fault {: new :}
  text nip new >text-length !  name nip new >substituted !
  name drop new >substituted text@ move  text drop new substitution-text move  new ;

\ Split a string before its first %. Without one, the second part is empty.
: split-at-% ( c-addr u -- c-addr u1 c-addr2 u2 )
  2dup " %" search 0= if  + 0  then  2swap 2 pick -  2swap ;
\ Copy a string to the start of a buffer, and give the rest of that. Its length stays negative once overrun.
: fill-in ( c-addr1 u1 c-addr2 n2 -- c-addr3 n3 )
  dup 3 pick < if  2swap 2drop drop -1 exit  then  2swap 2over drop swap dup >r move  r> /string ;
\ What stands for %name%, and 1 if that counts as a substitution or else 0.
: replacement ( c-addr1 u1 -- c-addr2 u2 n )
  dup 0= if  2drop " %" 0 exit  then
  2dup substitution-link @ ?dup if  nip nip substitution-text 1  else  -1 /string 1+ 0  then ;
\ The same for the start of a string, with the rest of the string first.
: next-piece ( c-addr1 u1 -- c-addr2 u2 c-addr3 u3 n )
  over c@ '%' <> if  split-at-% 2swap 0 exit  then
  2dup 1 /string split-at-%  dup 0= if  2swap 2drop 2swap 0 exit  then
  1 /string 2rot 2drop  2swap replacement ;
: overlap? ( c-addr1 u1 c-addr2 u2 -- flag )  bounds 2swap bounds  -rot u< -rot u> and ;
public

\ Make `substitute` put the first string wherever the second stands between two % signs.
: replaces ( c-addr1 u1 c-addr2 u2 -- )
  2dup " %" search nip nip " a name cannot hold a %" replaces-failed ?fail
  2dup substitution-link >r  new-substitution
  r@ @ if  r@ @ @  r@ @ free drop  else  0  then  over !  r> ! ;
\ Copy the first string to the buffer, replacing each %name% and %%. n counts the names, or is negative.
: substitute ( c-addr1 u1 c-addr2 u2 -- c-addr2 u3 n )
  {: d: text d: buffer | d: room n :}
  text buffer overlap? if  buffer drop 0 substitute-failed exit  then
  buffer to room  text  begin  dup while  next-piece +to n  room fill-in to room  repeat  2drop
  buffer drop  room nip 0< if  0 substitute-failed  else  room drop over -  n  then ;
\ Copy a string to c-addr2 with each % doubled, so that `substitute` gives it back as it was.
: unescape ( c-addr1 u1 c-addr2 -- c-addr2 u2 )
  dup 2swap >transient bounds ?do  i c@ '%' = if  '%' c!+  then  i c@ c!+  loop  over - ;

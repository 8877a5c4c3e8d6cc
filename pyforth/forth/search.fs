\ The Search-Order word set, and vocabularies. [search]
\
\   wid -> last word     the newest header in the list
\          older list    the word list that was made before this one
\          name          the nt of its vocabulary, or 0
\          flags         those that each of its words starts with

private
4 constant wordlist-cells
: add-wordlist ( addr -- wid )  wordlists @ over >older-list !  dup wordlists ! ;
: system-wordlist ( -- wid )  wordlist-cells system-cells add-wordlist ;
system-wordlist constant root-list

: need-order ( -- )  #order @ 0= order-underflow ?fault ;
: ?order-size ( u -- )  max-order u> " the limit is 32 word lists" order-overflow ?fail ;
: order-entry ( u -- addr )  cells search-order + ;
\ A word list that is no more, or never was one, would let `header,` write anywhere.
: wordlist? ( x -- flag )
  wordlists @  begin  2dup u< while  dup >older-list @  tuck u> and  repeat  over = and 0<> ;
: ?wordlist ( wid -- wid )  dup wordlist? 0= " not a word list" invalid-number ?fail ;
public

\ The word list that holds the system's words, and at first the program's.
forth-list constant forth-wordlist
\ Make an empty word list.
: wordlist ( -- wid )
  align  wordlist-cells cells  dup reserve  tuck swap erase  add-wordlist  here code-end ! ;
\ The word list that new words go into.
: get-current ( -- wid )  current @ ;
\ Put new words into the word list wid.
: set-current ( wid -- )  ?wordlist current ! ;
\ The address of the cell that holds the word list that is searched first. [gforth]
: context ( -- addr )  need-order  #order @ 1- order-entry ;
\ Put new words into the word list that is searched first.
: definitions ( -- )  context @ set-current ;

\ Add a word list to the search order, to be searched first. [gforth]
: >order ( wid -- )  #order @ 1+ ?order-size  1 #order +!  context ! ;
\ Repeat the first word list of the search order.
: also ( -- )  context @ >order ;
\ Remove the first word list from the search order.
: previous ( -- )  need-order  -1 #order +! ;
\ Make the search order the least one: `root`, twice.
: only ( -- )  #order off  root-list >order  also ;
\ The search order; wid1 is searched first.
: get-order ( -- widn ... wid1 n )  #order @ 0 ?do  i order-entry @  loop  #order @ ;
\ Set the search order; wid1 is searched first. If n is -1, do as `only` does.
: set-order ( widn ... wid1 n -- )
  dup -1 = if  drop only exit  then
  dup ?order-size  dup depth 2 - > stack-underflow ?fault
  dup #order !  begin  dup while  1- tuck order-entry !  repeat  drop ;

\ Look up a name in one word list. Give its xt and 1 if it is immediate or -1 if not; else 0.
: search-wordlist ( c-addr u wid -- 0 | xt n )  find-name-in dup if  found  then ;

private
: name-wordlist ( wid -- )  last-header @ swap >list-name ! ;
: .wordlist ( wid -- )  dup >list-name @ ?dup if  nip name>string type space  else  u.  then ;
public

\ Replace the first word list of the search order with `forth-wordlist`.
: forth ( -- )  forth-list context ! ;
forth-list name-wordlist
\ Replace the first word list of the search order with the one that holds just the words to set it. [gforth]
: root ( -- )  root-list context ! ;
root-list name-wordlist
\ Define a word with a new word list, with which it replaces the first of the search order. [gforth]
: vocabulary ( "name" -- )  create  wordlist name-wordlist  does> context ! ;
\ Print the search order, first word list first, and then the word list that new words go into.
: order ( -- )  get-order 0 ?do  .wordlist  loop  4 spaces  get-current .wordlist ;

private
: copy-to-root ( "name" -- )  name-token  root-list set-current  dup name>string rot synonym,  public ;
copy-to-root forth-wordlist  copy-to-root set-order  copy-to-root forth  copy-to-root order
copy-to-root root  copy-to-root also  copy-to-root only  copy-to-root previous

\ Gforth's words for word lists. [gforth]

public

current
\ The variable that holds the word list that new words go into.
constant current ( -- addr )
\ Make an empty word list whose names are found only in the letter case that they were given.
: cs-wordlist ( -- wid )  wordlist  exact-case-flag over >list-flags ! ;
\ `cs-wordlist`, in which defining a name again gives no warning.
: table ( -- wid )  cs-wordlist  quiet-flag over >list-flags +! ;
\ `vocabulary`, with a word list like that of `cs-wordlist`.
: cs-vocabulary ( "name" -- )  vocabulary  exact-case-flag last-xt >body >list-flags ! ;
\ Run the defining word that is named next, with new words going into a word list.
: in-wordlist ( i*x wid "name" -- j*x )  ' swap  get-current >r  set-current execute  r> set-current ;
\ Leave only the first word list in the search order.
: seal ( -- )  context @ 1 set-order ;
\ The address of the cell that holds a word list's newest name token.
: wordlist-id ( wid -- addr )  >last-word ;
\ Print the name of a word list, or else its number.
: .voc ( wid -- )  .wordlist ;

private
\ Of the system's word lists, a program sees those that have a name.
: visible-list? ( wid -- flag )  dup data-start u>=  swap >list-name @ or 0<> ;
public
\ Run xt ( wid -- ) on each word list, newest first.
: map-vocs {: xt -- :}
  wordlists @  begin  ?dup while
    dup older-list >r  dup visible-list? if  xt execute  else  drop  then  r>
  repeat ;
\ Print the names of all word lists.
: vocs ( -- )  ['] .voc map-vocs ;
\ Run xt ( nt -- ) on each word of a word list, newest first.
: map-wordlist {: wid xt -- :}
  wid ?wordlist >last-word @  begin  ?dup while
    dup dup >link follow >r  dup hidden-flag flag? if  drop  else  xt execute  then  r>
  repeat ;

private
: quieten-gforth-words ( -- )
  forth-list [: dup gforth-word? if  >flags  quiet-flag over @ or  swap !  else  drop  then ;] map-wordlist ;

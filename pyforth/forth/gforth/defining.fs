\ Gforth's words for defining and compiling. [gforth]

public

\ Define another name for xt.
: alias ( xt "name" -- )  new-name header,  last-header @ >xt !  here code-end ! ;
\ Let the word being defined be called by its name.
: recursive ( -- )  controls >address @ >header @ ?dup if  reveal  then ; immediate compile-only

private
max-name system-buffer name-buffer
public
\ Give the next word that is defined this name, instead of one from the input.
: nextname ( c-addr u -- )
  dup 0= missing-name ?fault  dup max-name u> " the limit is 255 bytes" name-too-long ?fail
  name-buffer swap  2dup given-name 2!  move ;
\ The name token of the latest word.
: latest ( -- nt )  last-header @ ;
\ The execution token of the latest definition, with or without a name.
: latestxt ( -- xt )  last-noname @ last-header @ u> if  last-noname @  else  last-xt  then ;
\ The name token of xt, or 0 if it has no name.
: >name ( xt -- nt )  >header @ ;
\ Print the name of a word, and a space.
: id. ( nt -- )  name>string type space ;
\ The execution token of the word whose data is at addr.
: body> ( addr -- xt )  0 xt>body - ;
\ Compile the present action of the deferred word that is named next.
: defers ( "name" -- )  ' defer@ compile, ; immediate compile-only
\ `] literal`.
: ]l ( x -- )  ]  literal, ;

private
: postpone-number ( c-addr u -- )
  2dup (number) 0= if  drop 2drop undefined  then  >r 2nip
  r> 0< if  drop literal,  postpone literal,  else  postpone 2literal  ['] 2literal compile,  then ;
: postpone-word ( c-addr u -- )  2dup find-name ?dup if  nip nip postpone,  else  postpone-number  then ;
: next-postponed ( "name" -- c-addr u )
  begin  next-word  dup 0= " ]] has no [[" control-mismatch ?fail  2dup skip-comment while  2drop  repeat ;
public
\ Postpone each word and integer up to `[[`.
: ]] ( "words" -- )
  begin  next-postponed  2dup " [[" name= 0= while  postpone-word  repeat  2drop ; immediate compile-only

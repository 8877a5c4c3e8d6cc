\ Finding out about words, and watching them run. [tools]

\ === Help ===

public

\ Print the names in the first word list of the search order, newest first.
: words ( -- )  context @ ['] (words) printing ;
copy-to-root words
\ An older name of `words`. [gforth]
synonym vlist words
\ Print the names in a word list, newest first. [gforth]
: wordlist-words ( wid -- )  ?wordlist ['] (words) printing ;
\ Print the stack comment, help and word set of the word that is named next.
: help ( "name" -- )  parse-name  dup if  known-name  else  nip  then  ['] (help) printing ;
\ Print the source text of the word that is named next, with its file and line.
: locate ( "name" -- )  name-token ['] (locate) printing ;
\ List the words whose name or help holds the next word of the input.
: apropos ( "text" -- )  need-name ['] (apropos) printing ;

\ === Debugging ===

\ Print this place in the source, and the stacks.
: ~~ ( -- )  source-place (~~) ;
compiles:  " ~~" as-begin  source-place literal,  postpone (~~)  as-end ;

private
\ The word is called from a definition of its own, so that `r> drop` in it leaves only that one.
: step-through ( i*x xt -- j*x )  (dbg) ;
public

\ Step through the word that is named next. Keys: s or space steps, e enters, c continues, q quits.
: dbg ( i*x "name" -- j*x )
  '  #sources @ #controls @ 2>r  step-through  2r> abandon-controls abandon-sources ;

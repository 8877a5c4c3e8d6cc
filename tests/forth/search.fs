\ The Search-Order word set, and vocabularies.
require support/checks.fs

wordlist constant first  wordlist constant second
: which ( -- n )  0 ;
first set-current  : which ( -- n )  1 ; immediate
second set-current  : which ( -- n )  2 ;
forth-wordlist set-current

testing the first word list wins
T{ which  first >order which  second >order which  previous previous which -> 0 1 2 0 }T
T{ forth-wordlist first second 3 set-order  which get-order  only forth -> 2 forth-wordlist first second 3 }T
T{ s" WHICH" first search-wordlist swap execute -> 1 1 }T
T{ s" which" second search-wordlist nip  s" dup" second search-wordlist -> -1 0 }T

testing vocabularies
vocabulary shapes
T{ also shapes definitions  : which 3 ;  which  previous definitions  which -> 3 0 }T
T{ get-current -> forth-wordlist }T
: rooted ( -- nt1 flag )  -1 set-order  s" dup" find-name  s" set-order" find-name 0<>  forth ;
T{ rooted -> 0 true }T

testing a marker restores the order and forgets word lists
T{ get-order  marker undo  wordlist dup >order set-current  undo -> get-order }T
T{ get-current -> forth-wordlist }T
T{ marker undo  first set-current  : extra ;  undo  s" extra" first search-wordlist -> 0 }T
T{ marker undo  wordlist  undo  ' set-current catch nip -> -24 }T

testing limits
: restoring ( xt -- n )  catch  only forth ;
T{ [: 40 0 do also loop ;] restoring  [: 40 0 do previous loop ;] restoring -> -49 -50 }T
T{ [: 33 set-order ;] restoring  [: 5 set-order ;] restoring -> -49 -4 }T
T{ [: 0 set-order get-order throw ;] restoring -> 0 }T
T{ s" here set-current" throws  s" 0 set-current" throws -> -24 -24 }T

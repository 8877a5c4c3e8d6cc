\ The Block word set. These tests make files in the current folder.

use first.fb
: put ( c-addr u block -- )  block  dup 1024 blank  swap move  update ;
: first-byte ( u -- char )  block c@ ;
: exists? ( c-addr u -- flag )  file-status nip 0= ;

testing reading makes no file
T{ 5 first-byte  flush  s" first.fb" exists? -> bl false }T

testing only updated blocks are written
T{ s" a" 1 put  1 updated?  save-buffers  1 updated? -> true false }T
T{ 'b' 1 block c!  flush  1 first-byte -> 'a' }T
T{ s" c" 1 put  empty-buffers  1 first-byte -> 'a' }T
T{ 1 block drop  2 block drop  1 buffer drop  update  1 updated?  2 updated?  flush -> true false }T
T{ ' update catch -> -35 }T

testing more blocks than buffers
: number-blocks ( -- )  200 100 do  i i block !  update  loop ;
: numbered? ( -- flag )  true  200 100 do  i block @ i = and  loop ;
T{ number-blocks  numbered?  flush  numbered? -> true true }T
T{ s" one" 1 put  1 block 2 block 1024 move  update flush  2 first-byte -> 'o' }T

testing use writes what is pending
T{ s" x" 3 put  use second.fb  3 first-byte  use first.fb  3 first-byte -> bl 'x' }T

testing loading
T{ s" blk @ 2 load blk @" 1 put  s" source nip source-id" 2 put  1 load  blk @ -> 1 1024 0 1 0 }T
T{ s" numbered? empty-buffers 7" 1 put  flush  1 load -> true 7 }T
T{ s" 1 \ 2" 1 put  '3' 1 block 64 + c!  1 load -> 1 3 }T
T{ s" 1 --> 9" 1 put  s" 2" 2 put  s" 3" 3 put  1 load  2 3 thru  3 2 thru -> 1 2 2 3 }T
T{ s" 1 +load 1 2 +thru" 1 put  1 load -> 2 2 3 }T
T{ s" : sum 1 2" 1 put  s" + ; sum" 2 put  1 2 thru -> 3 }T
T{ s" 0 [if] 1" 1 put  s" [else] 2 [then]" 2 put  1 load -> 2 }T
T{ s" 0 [if]" 199 put  199 load -> }T

testing faults leave the input source as it was
T{ s" nonesuch" 1 put  [: 1 load ;] catch  blk @ -> -13 0 }T
T{ [: 0 load ;] catch  [: -1 block ;] catch  [: -1 load ;] catch  ' --> catch -> -35 -35 -35 -35 }T
T{ s" 1 load" 1 put  [: 1 load ;] catch -> -256 }T

testing a block that cannot be written stays in its buffer
T{ use absent/blocks.fb  s" kept" 1 put  ' flush catch  1 updated?  1 first-byte -> -34 true 'k' }T
T{ empty-buffers  use .  [: 1 block ;] catch -> -33 }T

T{ s" first.fb" delete-file -> 0 }T

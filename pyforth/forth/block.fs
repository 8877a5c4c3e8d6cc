\ The Block word set. Blocks are plain 1,024-byte records in blocks.fb, or the file given to `use`. [block]

private
1024 constant /block
64 constant /block-line
/block #block-buffers * system-buffer block-buffers
public

\ The address of a buffer that holds block u, which is read if need be.
: block ( u -- addr )  block-buffers (block) ;
\ The address of a buffer for block u. It holds the block, as with `block`.
: buffer ( u -- addr )  block ;
\ Write the updated blocks to the file, and forget all that are in buffers.
: flush ( -- )  save-buffers empty-buffers ;
\ Write the updated blocks, and keep blocks in the file that is named next from now on. [gforth]
: use ( "name" -- )  need-name open-blocks ;

\ === Interpreting blocks ===
\
\ The input buffer is a copy of the block, so the program is free to reuse every block buffer.

private
: enter-block ( u -- )
  dup 0= " block 0 cannot be loaded" invalid-block ?fail
  dup block source-text @ /block move  blk !  >in off  token-start off  token-length off ;
: push-block ( u -- )
  line-buffer @ source-length @ source-file @ 0<> and + /block +  strings-start u>
  " there is no room for another block's text" nested-too-deeply ?fail
  dup block drop  push-source  'source-id off
  line-buffer @ source-text !  /block line-buffer +!  enter-block  /block source-length ! ;
\ `refill` stops at the last block there is, or an [if] with no [then] would skip blank ones for ever.
: next-block ( -- flag )  blk @ 1+ #blocks u<  dup if  blk @ 1+ enter-block  else  /block >in !  then ;
' enter-block is restore-block
' next-block is refill-block
public

\ Interpret block u.
: load ( i*x u -- j*x )  push-block interpret pop-source ;
\ Interpret the blocks from u1 to u2.
: thru ( i*x u1 u2 -- j*x )  2dup u> if  2drop exit  then  1+ swap do  i load  loop ;
\ Interpret the block that is n after this one. [gforth]
: +load ( i*x n -- j*x )  blk @ + load ;
\ Interpret the blocks from n1 to n2 after this one. [gforth]
: +thru ( i*x n1 n2 -- j*x )  blk @ +  swap blk @ + swap  thru ;
\ Go on interpreting at the start of the next block. [gforth]
: --> ( -- )  blk @ 0= " --> works only in a block" invalid-block ?fail  blk @ 1+ enter-block ; immediate

\ === Listing ===

\ The variable that holds the number of the block that was listed last.
system-variable scr

private
: .block-line ( c-addr -- )  /block-line bounds do  i c@ bl max emit  loop ;
public

\ Print block u as 16 numbered lines of 64 characters.
: list ( u -- )
  dup block  swap scr !  cr ." Screen " scr @ u.  scr @ updated? if  ." (updated)"  then  cr
  /block /block-line / 0 do  i 2 .r space  dup i /block-line * + .block-line cr  loop  drop ;

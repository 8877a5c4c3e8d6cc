\ The Memory-Allocation word set: a heap with bins of free blocks and boundary tags. [memory]
\
\   'heap-start @ -> | marks | block | block | ... | block | never touched | <- 'heap-end @
\                                                          ^ heap-frontier
\
\   a live block     | size | data ...                     |     A block's address is that of its data,
\   a free block     | size | next | previous | ... | size |     and its size is a multiple of 16.
\
\ The marks are one byte for every 16 of the heap. They show where a live block starts, and where a free one
\ starts and ends, so nothing that a program stores in its blocks can pass for a block. A free block is
\ never next to another, nor to the frontier.

private

\ === Sizes, links and marks ===

\ Sizes and links are stored scrambled with their own address. Whatever overwrites one, even in part,
\ unscrambles to a number that is far too large.
$9e3779b97f4a7c15 constant scrambler
$f1de83e19937733d constant unscrambler
: ?heap-damaged ( flag -- )
  " the heap's bookkeeping has been overwritten; was a block overrun, or used after free?"
  system-damaged ?fail ;
: sealed! ( u addr -- )  swap scrambler * over -  swap ! ;
: sealed@ ( addr -- u )  dup @ + unscrambler *  dup 'heap-end @ u> ?heap-damaged ;

16 constant granule
32 constant least-block
: block-size ( block -- size )  cell - sealed@ ;
: block-size! ( size block -- )  cell - sealed! ;
: size-to-hold ( u -- size )  cell+ granule 1- +  granule negate and  least-block max ;
: >size-before ( block -- addr )  granule - ;

1 constant live-start
2 constant free-start
3 constant free-end
: >heap-mark ( block -- c-addr )  'heap-start @  tuck - 4 rshift + ;
: marked? ( block mark -- flag )  swap >heap-mark c@ = ;
: mark-block ( block mark -- )  swap >heap-mark c! ;

system-variable heap-used
: first-block ( -- block )  'heap-end @ >heap-mark granule + ;
: heap-frontier ( -- block )  first-block heap-used @ + ;
: live-block? ( addr -- flag )
  dup first-block - heap-used @ u<  over granule 1- and 0= and
  if  live-start marked?  else  drop false  then ;

\ === Bins ===
\
\ A bin is a ring of free blocks, with a head that has just the two links. Below 512 bytes each size has a
\ bin; from there on, each power of two.

62 constant #bins
#bins granule * system-buffer bin-heads
system-variable full-bins   \ A bit for each bin that is not empty.

: size>bin ( size -- bin )
  dup 512 u< if  4 rshift exit  then  32 swap 10 rshift  begin  dup while  2/ swap 1+ swap  repeat  drop ;
: bin-head ( bin -- head )  granule * bin-heads + ;
: next-free ( block -- block2 )  sealed@ ;
: previous-free ( block -- block2 )  cell+ sealed@ ;
: join-free ( block1 block2 -- )  2dup cell+ sealed!  swap sealed! ;
:noname ( -- )  #bins 0 do  i bin-head dup join-free  loop ; execute

\ The powers of two all leave different remainders when divided by 67.
create bit-numbers  67 allot align
:noname ( -- )  #bins 0 do  i  1 i lshift 67 mod bit-numbers + c!  loop ; execute
: lowest-bin ( bits -- bin )  dup negate and  67 mod bit-numbers + c@ ;

: put-in-bin {: block size -- :}
  size block block-size!  size  block size + >size-before sealed!
  block free-start mark-block  block size + granule - free-end mark-block
  size size>bin  1 over lshift full-bins @ or full-bins !
  bin-head  block over next-free join-free  block join-free ;
: note-empty-bin ( head -- )  bin-heads - 4 rshift  1 swap lshift invert  full-bins @ and full-bins ! ;
: take-from-bin ( block -- size )
  dup previous-free over next-free  2dup = if  dup note-empty-bin  then  join-free
  dup 0 mark-block  dup block-size  tuck + granule - 0 mark-block ;

\ === Freeing and finding blocks ===

: merge-after ( block size -- block size2 )
  2dup + dup free-start marked? if  take-from-bin +  else  drop  then ;
: merge-before ( block size -- block2 size2 )
  over granule - free-end marked? if
    swap dup >size-before sealed@ -  tuck take-from-bin +
  then ;
: give-back ( block size -- )
  2dup + heap-frontier = if  negate heap-used +!  drop  else  merge-after put-in-bin  then ;
\ Cut a block that has some size down to the size wanted, if the rest is enough for a block.
: fit-block {: block size wanted -- :}
  size wanted - least-block < if  size block block-size!  exit  then
  wanted block block-size!  block wanted +  size wanted - give-back ;

: search-bin {: size tries -- block :}
  size size>bin bin-head  dup tries 0 do
    next-free  2dup = if  leave  then  dup block-size size u< 0= if  nip unloop exit  then
  loop  2drop 0 ;
: search-higher-bins ( size -- block )
  -2 swap size>bin lshift full-bins @ and  dup if  lowest-bin bin-head next-free  then ;
: quick-search ( size -- block )
  full-bins @ over size>bin rshift 0= if  drop 0 exit  then
  dup 8 search-bin  dup if  nip  else  drop search-higher-bins  then ;
: full-search ( size -- block )  heap-used @ least-block / 1+ search-bin ;

: reuse-block ( size block -- block )  tuck dup take-from-bin rot fit-block ;
: room-for? ( size -- flag )  'heap-end @ heap-frontier - u> 0= ;
: fresh-block ( size -- block )  heap-frontier  over heap-used +!  tuck block-size! ;
\ These searches give 0 if they find no block.
: find-block ( size -- block )
  dup quick-search dup if  reuse-block exit  then  drop
  dup room-for? if  fresh-block exit  then
  dup full-search dup if  reuse-block  else  nip  then ;

: beyond-heap? ( u -- flag )  'heap-end @ first-block - cell - u> ;
: grow-at-frontier {: block size wanted -- flag :}
  block size + heap-frontier =  wanted size - room-for? and
  dup if  wanted size - heap-used +!  wanted block block-size!  then ;
: size-with-next ( block -- size )
  dup block-size  tuck +  dup free-start marked? if  block-size +  else  drop  then ;
: resize-in-place {: block wanted -- flag :}
  block size-with-next wanted < if  block dup block-size wanted grow-at-frontier exit  then
  block dup block-size merge-after wanted fit-block  true ;

\ Run xt ( addr u -- ) on the data of every live block. It must not allocate or free.
: live-blocks {: xt -- :}
  heap-frontier first-block 2>r  begin  2r@ u> while
    r@ live-start marked? if  r@ dup block-size cell - xt execute  then
    r> dup block-size  dup least-block < ?heap-damaged  + >r
  repeat  rdrop rdrop ;

public

\ Take u bytes from the heap. Their contents are undefined. If there is no room, addr is 0.
: allocate ( u -- addr ior )
  dup beyond-heap? if  drop 0  else  size-to-hold find-block  then
  dup if  dup live-start mark-block  0  else  allocate-failed  then ;
\ Give a block back to the heap. Any other address but 0, or a second `free`, gives an ior.
: free ( addr -- ior )
  dup live-block? 0= if  0<> free-failed and exit  then
  dup 0 mark-block  dup block-size merge-before give-back  0 ;

private
: move-block ( block u -- block2 ior )
  allocate if  drop resize-failed exit  then
  2dup over block-size cell - move  swap free ;
public
\ Change a block's size to u, moving it if need be. On failure it stays as it was. addr1 may be 0.
: resize ( addr1 u -- addr2 ior )
  over 0= if  nip allocate 0<> resize-failed and exit  then
  over live-block? 0=  over beyond-heap? or if  drop resize-failed exit  then
  2dup size-to-hold resize-in-place if  drop 0  else  move-block  then ;

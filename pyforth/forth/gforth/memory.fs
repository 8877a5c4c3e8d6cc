\ Gforth's words for memory. [gforth]

public

\ Subtract the size of a character, which is one.
: char- ( c-addr1 -- c-addr2 )  1- ;
\ Fetch 16 bits, unsigned.
synonym w@ uw@
\ Fetch 32 bits, unsigned.
synonym l@ ul@
\ Append a pair to data space, as `2@` reads it.
: 2, ( x1 x2 -- )  , , ;
\ Copy u bytes to a new block of the heap.
: save-mem ( addr1 u -- addr2 u )  dup allocate throw  swap 2dup 2>r move 2r> ;
\ Make a block of the heap u bytes longer. addr2 is where the new bytes start.
: extend-mem ( addr1 u1 u -- addr2 addr3 u3 )  over + {: old new :}  new resize throw  dup old + swap new ;
\ Free the block whose address and length are stored at addr, and store zeros there.
: free-mem-var ( addr -- )  dup 2@ drop free throw  0 0 rot 2! ;
\ The address that stands for no data.
0 constant nil
\ Turn the limit and start of a loop into an address and a length.
: unbounds ( addr2 addr -- addr u )  tuck - ;

\ === Cells and arrays ===

\ Subtract the size of a cell.
: cell- ( addr1 -- addr2 )  cell - ;
\ The number of cells in n1 bytes, rounded down.
: cell/ ( n1 -- n2 )  3 arshift ;
\ The number of floats in n1 bytes, rounded down.
synonym float/ cell/
\ The number of 64-bit floats in n1 bytes, rounded down.
synonym dfloat/ cell/
\ The number of 32-bit floats in n1 bytes, rounded down.
: sfloat/ ( n1 -- n2 )  2 arshift ;
\ The address of cell n of an array.
: th ( addr1 n -- addr2 )  cells + ;
\ Fetch cell n of an array.
: th@ ( addr n -- x )  th @ ;
\ Store into cell n of an array.
: th! ( x addr n -- )  th ! ;
\ Store x1, and give what was there.
: !@ ( x1 addr -- x2 )  dup @ -rot ! ;
\ Add n1 to the cell at addr, and give what was there.
: +!@ ( n1 addr -- n2 )  dup @ -rot +! ;
\ The same as `!`, for an address.
synonym a! !
\ Set these bits in the byte at c-addr.
: cset ( mask c-addr -- )  tuck c@ or swap c! ;
\ Clear these bits in the byte at c-addr.
: creset ( mask c-addr -- )  tuck c@ swap invert and swap c! ;
\ Flip these bits in the byte at c-addr.
: ctoggle ( mask c-addr -- )  tuck c@ xor swap c! ;
\ Add n to the byte at c-addr.
: c+! ( n c-addr -- )  tuck c@ + swap c! ;

\ === Narrow numbers and byte order ===

\ Extend the sign of 8 bits.
: c>s ( x -- n )  $ff and  $80 xor $80 - ;
\ Extend the sign of 16 bits.
: w>s ( x -- n )  $ffff and  $8000 xor $8000 - ;
\ Extend the sign of 32 bits.
: l>s ( x -- n )  $ffffffff and  $80000000 xor $80000000 - ;
\ Fetch 8 bits, signed.
: sc@ ( c-addr -- n )  c@ c>s ;
\ Fetch 16 bits, signed.
: sw@ ( c-addr -- n )  uw@ w>s ;
\ Fetch 32 bits, signed.
: sl@ ( c-addr -- n )  ul@ l>s ;
\ Turn 16 bits to or from big-endian order.
: wbe ( u1 -- u2 )  dup $ff and 8 lshift  swap 8 rshift $ff and  or ;
\ Turn 32 bits to or from big-endian order.
: lbe ( u1 -- u2 )  dup wbe 16 lshift  swap 16 rshift wbe  or ;
\ Turn 64 bits to or from big-endian order.
: xbe ( u1 -- u2 )  dup lbe 32 lshift  swap 32 rshift lbe  or ;
\ Turn 16 bits to or from little-endian order, which they have already.
: wle ( u -- u ) ;
\ Turn 32 bits to or from little-endian order, which they have already.
synonym lle wle
\ Turn 64 bits to or from little-endian order, which they have already.
synonym xle wle
\ Fetch 16 bits in big-endian order.
: be-uw@ ( c-addr -- u )  uw@ wbe ;
\ Fetch 32 bits in big-endian order.
: be-ul@ ( c-addr -- u )  ul@ lbe ;
\ Store 16 bits in big-endian order.
: be-w! ( u c-addr -- )  swap wbe swap w! ;
\ Store 32 bits in big-endian order.
: be-l! ( u c-addr -- )  swap lbe swap l! ;
\ Fetch 16 bits in little-endian order.
synonym le-uw@ uw@
\ Fetch 32 bits in little-endian order.
synonym le-ul@ ul@
\ Store 16 bits in little-endian order.
synonym le-w! w!
\ Store 32 bits in little-endian order.
synonym le-l! l!

\ === Data space ===

dp
\ The variable that holds `here`.
constant dp ( -- addr )
\ Append 16 bits to data space.
: w, ( x -- )  2 reserve w! ;
\ Append 32 bits to data space.
: l, ( x -- )  4 reserve l! ;
\ Append 64 bits to data space.
synonym x, ,
\ The same as `,`, for an address.
synonym a, ,
\ Append u bytes to data space.
: mem, ( addr u -- )  bytes, ;
\ Copy u bytes to data space.
: save-mem-dict ( addr1 u -- addr2 u )  here -rot  tuck bytes, ;
\ Align `here` for any kind of data, as `align` does.
synonym maxalign align
\ Align an address for any kind of data, as `aligned` does.
synonym maxaligned aligned
\ Align `here` for a code field, as `align` does.
synonym cfalign align
\ Align an address for a code field, as `aligned` does.
synonym cfaligned aligned

\ Each combinator, and the same work written by hand. Every word prints its result.
require combinators.fs
10000 constant #items
create items  #items cells allot
: total ( -- n )  0  #items 0 do  items i cells + @ +  loop ;
: number-items ( -- )  #items 0 do  i items i cells + !  loop ;
number-items

: map-quoted ( -- )  100000 0 do  items #items [: 3 + ;] map  loop  total . ;
: map-by-hand ( -- )  100000 0 do  items #items cells bounds ?do  i @ 3 + i !  cell +loop  loop  total . ;
: each-quoted ( -- )  0  100000 0 do  items #items [: xor 1+ ;] each  loop  . ;
: each-by-hand ( -- )  0  100000 0 do  items #items cells bounds ?do  i @ xor 1+  cell +loop  loop  . ;
: times-quoted ( -- )  1  500000000 [: 5 * 3 xor ;] times  . ;
: times-by-hand ( -- )  1  500000000 0 ?do  5 * 3 xor  loop  . ;
: ifte-quoted ( -- )  1  500000000 0 do  i 4 and [: 5 * ;] [: 3 xor ;] ifte  loop  . ;
: ifte-by-hand ( -- )  1  500000000 0 do  i 4 and if  5 *  else  3 xor  then  loop  . ;
: dip-quoted ( -- )  1  500000000 0 do  i [: 5 * ;] dip xor  loop  . ;
: dip-by-hand ( -- )  1  500000000 0 do  i >r 5 * r> xor  loop  . ;

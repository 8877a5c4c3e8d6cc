\ Counters that are kept in blocks.
: bump ( u -- )  block  1 swap +!  update ;
: main  9 1 do  i block 1024 erase update  loop  2000000 0 do  i 7 and 1+ bump  loop  3 block @ .  flush ;

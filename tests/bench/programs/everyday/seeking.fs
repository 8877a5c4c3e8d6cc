\ Records of a file, read and rewritten in no order.
0 value file  create record 64 allot
: at-record ( u -- )  64 * 0 file reposition-file throw ;
: fill-file  s" records.tmp" r/w create-file throw to file  20000 0 do  record 64 file write-file throw  loop ;
: bump ( u -- n )
  dup at-record  record 64 file read-file throw drop  1 record +!  at-record  record 64 file write-file throw  record @ ;
: main  record 64 erase  fill-file  0  100000 0 do  i 7919 * 20000 mod bump +  loop . ;

\ A small file, opened again and again.
: write-one  s" small.tmp" w/o create-file throw >r  s" text" r@ write-line throw  r> close-file throw ;
: read-one ( -- u )  s" small.tmp" r/o open-file throw >r  pad 80 r@ read-line throw drop  r> close-file throw ;
: main  write-one  0  50000 0 do  read-one +  loop . ;

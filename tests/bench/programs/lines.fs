\ Files: write 300,000 lines, and read them back.
create text 80 allot
: write-lines ( fileid -- )  300000 0 do  i 0 <# #s #> 2 pick write-line throw  loop  close-file throw ;
: count-bytes ( fileid -- u )
  >r  0  begin  text 80 r@ read-line throw while  +  repeat  drop  r> close-file throw ;
: main ( -- )
  s" lines.txt" w/o create-file throw write-lines  s" lines.txt" r/o open-file throw count-bytes . ;

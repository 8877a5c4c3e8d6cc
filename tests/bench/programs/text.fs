\ Strings: format numbers, join them, search and compare, and read them back.
create line 400 allot  variable length
: add-text ( c-addr u -- )  tuck line length @ + swap move  length +! ;
: add-number ( n -- )  dup abs 0 <# bl hold #s rot sign #> add-text ;
: fill-line ( n -- )  0 length !  10 0 do  dup i * 7919 xor add-number  loop  drop ;
: sum-line ( -- n )
  0  line length @  begin dup while  0. 2swap >number  2swap drop >r  1 /string  rot r> + -rot  repeat  2drop ;
: count-77 ( -- n )
  0  line length @  begin s" 77" search while  1 /string  rot 1+ -rot  repeat  2drop ;
: main ( -- )
  0  400000 0 do  i fill-line  sum-line +  count-77 +  line 8 line 9 + 8 compare +  loop  . ;

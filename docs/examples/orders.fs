\ A report from a JSON file: pyforth orders.fs orders.json
require python.fs

py: parse-json json.loads ( c-addr u -- pyobj )
py: text@ .__getitem__ ( pyobj c-addr1 u1 -- c-addr2 u2 )
py: number@ .__getitem__ ( pyobj c-addr u -- n )
py: real@ .__getitem__ ( pyobj c-addr u -- ) ( F: -- r )

: .left ( c-addr u width -- )  over - >r  type  r> spaces ;
: .money ( F: r -- )  10 2 0 f.rdp ;

: .order ( pyobj -- ) ( F: total1 -- total2 )
  {: order :}  order s" item" text@ 10 .left
  order s" count" number@  dup 4 .r
  s>f  order s" price" real@ f*  fdup .money cr  f+ ;

: report ( c-addr u -- )
  slurp-file parse-json  0e ['] .order py-each  s" total" 14 .left .money cr ;

: main ( -- )  begin  argc @ 1 > while  next-arg report  repeat ;

main

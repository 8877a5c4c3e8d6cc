\ The File-Access word set. These tests make files in the current folder.

0 value f
: name ( -- c-addr u )  s" scratch.txt" ;
: close ( -- )  f close-file throw ;
: open ( fam -- )  name rot open-file throw to f ;
: holding ( c-addr u -- )  name w/o create-file throw to f  f write-file throw  close ;
: holds? ( c-addr u -- flag )  name slurp-file  over >r compare 0=  r> free throw ;
: line ( u -- u2 flag )  pad swap f read-line throw ;
: got? ( c-addr u -- flag )  pad over compare 0= ;

testing every kind of line end
T{ s\" a\nbb\r\nccc\r\rd" holding  r/o open -> }T
T{ 9 line 9 line 9 line 9 line 9 line 9 line  close -> 1 true 2 true 3 true 0 true 1 true 0 false }T

testing a line that fills the buffer leaves its end unread
T{ s\" abcd\r\nabc\r\nx" holding  r/o open -> }T
T{ 0 line  4 line  4 line -> 0 true 4 true 0 true }T
T{ 4 line  s" abc" got?  4 line  0 line  close -> 3 true true 1 true 0 false }T

testing lines longer than the buffers of the host
T{ pad 40000 'x' fill  s\" \r\nz" pad 32767 + swap move  pad 32770 holding  r/o open -> }T
T{ 60000 line  60000 line  s" z" got?  close -> 32767 true 1 true true }T

testing reading and writing one file
T{ s" 0123456789" holding  r/w bin open -> }T
T{ pad 3 f read-file  s" ab" f write-file  f file-position -> 3 0 0 5. 0 }T
T{ pad 99 f read-file  s" 56789" got?  pad 99 f read-file -> 5 0 true 0 0 }T
T{ f file-eof?  s" !" f write-line  f file-size -> true 0 12. 0 }T
T{ 4. f resize-file  6. f resize-file  1. f reposition-file  f file-eof? -> 0 0 0 false }T
T{ 'Z' f emit-file  f flush-file  s\" 0Z2a\z\z" holds?  close -> 0 0 true }T

testing only create-file empties a file
T{ s" abc" holding  w/o open  s" X" f write-file  close  s" Xbc" holds? -> 0 true }T
T{ name r/o create-file throw close-file  s" " holds? -> 0 true }T

testing the access method is kept to
T{ s" abc" holding  r/o open  s" x" f write-file 0<>  0. f resize-file 0<>  close -> true true }T
T{ w/o open  pad 1 f read-file 0<>  pad 1 f read-line 0<>  close -> 0 true 0 false true }T
T{ name 99 create-file nip 0<>  s" abc" holds? -> true true }T

testing wild arguments
T{ r/w open  -1. f reposition-file 0<>  0 1 f resize-file 0<>  f file-position -> true true 0. 0 }T
T{ [: pad -1 f read-file ;] catch  [: pad -1 f read-line ;] catch -> -9 -9 }T
T{ [: 0 5 f write-file ;] catch  [: ['] dup 1 f read-file ;] catch -> -9 -9 }T
T{ [: 0 5 r/o open-file ;] catch -> -9 }T
T{ close  f close-file 0<>  0 flush-file 0<>  -1 file-size 0<> -> true true 0. true }T
T{ s\" a\zb" r/o open-file 0<>  s" " r/o open-file 0<>  s" ." r/o open-file 0<> -> 0 true 0 true 0 true }T

testing names
T{ name file-status  name s" naïve name.txt" rename-file  name file-status nip 0<> -> r/w 0 0 true }T
T{ s" naïve name.txt" delete-file  s" naïve name.txt" delete-file 0<> -> 0 true }T
T{ [: name slurp-file ;] catch -> name r/o open-file nip }T

testing slurping a file larger than the first guess
T{ pad 8192 'y' fill  pad 8192 holding  pad 8192 holds? -> true }T
T{ r/o open  8190. f reposition-file  f slurp-fid swap free  close -> 0 2 0 }T

testing folders
: listed? ( c-addr u -- flag )
  s" ." open-dir throw {: text size folder :}
  false  begin  pad 255 folder read-dir throw while  pad swap text size compare 0= or  repeat  drop
  folder close-dir throw ;
T{ name listed?  s" absent" listed?  s" .." listed? -> true false false }T
T{ s" ." open-dir throw  dup pad 0 rot read-dir 0<>  3 roll close-dir -> 0 false true 0 }T
T{ name open-dir 0<> -> 0 true }T

testing include-file starts where the file stands
T{ s\" skipped\n6 7 *" holding  r/o open  99 line  f include-file -> 7 true 42 }T

testing the file being included
: next-line ( -- u flag )  pad 99 source-id read-line throw ;
T{ next-line  s" some data" got? -> 9 true true }T
some data
T{ source-id file-position throw  source-id file-size throw d< -> true }T
T{ sourcefilename + 7 - 7 s" file.fs" compare -> 0 }T
T{ s" x" source-id write-file 0<> -> true }T

testing the standard streams stay open and have no position
T{ stdout close-file  s" " stdout write-file  stdout file-position 0<> -> 0 0 0. true }T
T{ s" x" stdin write-file 0<>  pad 1 stderr read-file 0<> -> true 0 true }T

T{ name delete-file -> 0 }T

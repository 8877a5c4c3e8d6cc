\ The File-Access words that are not primitives. The kernel has `include` and its kin. [file]

public

\ The access method for reading only.
0 constant r/o
\ The access method for reading and writing.
2 constant r/w
\ The access method for writing only.
4 constant w/o
\ Mark an access method as binary. Files are read and written byte for byte either way.
: bin ( fam1 -- fam2 )  1 or ;

\ === Gforth's file words [gforth] ===

\ The file id of standard input, which `key` and `accept` read too.
1 constant stdin
\ The file id of standard output, which `emit` and `type` write too.
2 constant stdout
\ The file id of standard error.
3 constant stderr

private
system-variable one-byte
public
\ Write one byte.
: emit-file ( char fileid -- ior )  swap one-byte c!  one-byte 1 rot write-file ;

private
\ The size of a pipe is not known beforehand, so the block doubles until a read falls short.
4096 constant first-slurp
: slurp ( fileid -- c-addr u ior )
  0 0 first-slurp {: file text size room :}
  begin
    text room resize ?dup if  nip text size rot exit  then  to text
    text room size /string file read-file  swap +to size  ?dup if  text size rot exit  then
  size room = while  room +to room  repeat
  text size 1 max resize drop  size 0 ;
: ?slurped ( c-addr u ior -- c-addr u )  dup if  2 pick free drop  then  throw ;
public

\ Read the rest of an open file into a block from `allocate`.
: slurp-fid ( fileid -- c-addr u )  slurp ?slurped ;
\ Read the whole of the named file into a block from `allocate`.
: slurp-file ( c-addr1 u1 -- c-addr2 u2 )
  r/o open-file throw  dup >r slurp  r> close-file drop  ?slurped ;

\ Read the next name in a folder into u1 bytes at c-addr. The flag is false if there are no more.
: read-dir ( c-addr u1 dirid -- u2 flag ior )  read-line ;
\ Close a folder that `open-dir` opened.
: close-dir ( dirid -- ior )  close-file ;

\ The name of the file being interpreted, as a temporary string.
: sourcefilename ( -- c-addr u )  0 0 (source-name)  dup transient  dup rot (source-name) ;
\ The value of an environment variable as a temporary string, or 0 0 if it is not set.
: getenv ( c-addr1 u1 -- c-addr2 u2 )
  2dup 0 0 (getenv)  dup 0< if  drop 2drop 0 0 exit  then
  dup transient dup >r swap (getenv)  r> swap ;

\ Gforth's words for the names of files, for folders, and for search paths. [gforth]

public

\ The part of a file's name up to its last `/`, with that.
: dirname ( c-addr u1 -- c-addr u2 )  '/' scan-back ;
\ The part of a file's name after its last `/`.
: basename ( c-addr1 u1 -- c-addr2 u2 )  2dup dirname nip /string ;
\ Does a file's name start with `/`, `~` or `./`, so that no search path applies to it?
: absolute-file? ( c-addr u -- flag )
  2dup " /" string-prefix? >r  2dup " ~" string-prefix? >r  " ./" string-prefix?  r> or r> or ;
\ Make a folder with those permissions, and first any folders above it that are missing.
: mkdir-parents {: c-addr u mode -- ior :}
  u 1 +do
    c-addr i + c@ '/' =  c-addr u i /string '/' skip nip and if  c-addr i %111111111 =mkdir drop  then
  loop  c-addr u mode =mkdir ;

\ === Patterns ===

private
: in-range? ( char c-addr u -- flag )
  3 >= if  dup 1+ c@ '-' = if  dup c@ swap 2 + c@ 1+ within exit  then  then  c@ = ;
: in-set? {: char d: set -- flag :}
  set  begin  dup while
    char third third in-range? if  2drop true exit  then
    dup 3 >= if  over 1+ c@ '-' =  else  false  then  2 and 1+ /string
  repeat  nip ;
\ The length of a `[set]` at the start of a pattern, or 0. A `]` that comes first is a member.
: set-length {: d: pattern -- u :}
  pattern " [" string-prefix? 0= if  0 exit  then
  pattern 1 /string  " !" string-prefix?  pattern 1 /string " ^" string-prefix? or 1 and 2 +
  pattern rot safe/string ']' scan  if  pattern drop - 1+  else  drop 0  then ;
: set-matches? ( char c-addr u -- flag )
  1 /string 1-  over c@ dup '!' = swap '^' = or  dup >r negate /string  in-set?  r> xor ;
\ How much of the start of a pattern matches the character, or 0.
: match-one {: char d: pattern -- u :}
  pattern set-length ?dup if  char pattern drop third set-matches? and exit  then
  pattern drop c@ '\' = pattern nip 1 > and if  pattern drop 1+ c@ char = 2 and exit  then
  pattern drop c@  dup '?' = swap char = or  1 and ;
\ Match a pattern up to its next `*`, and give what is left of both.
: match-run {: d: text d: pattern -- c-addr1 u1 c-addr2 u2 flag :}
  begin  pattern nip  pattern " *" string-prefix? 0= and while
    text nip if  text drop c@ pattern match-one  else  0  then
    ?dup 0= if  text pattern false exit  then
    pattern rot /string to pattern  text 1 /string to text
  repeat  text pattern true ;
\ Match the run after a `*` as early in the text as it can be. The last run must reach the end of the text.
: find-run-in {: d: text d: pattern -- c-addr1 u1 c-addr2 u2 flag :}
  begin  text pattern match-run  over 4 pick 0= or and 0= while
    text nip 0= if  false exit  then  2drop 2drop  text 1 /string to text
  repeat  true ;
public

\ Does a name match a pattern? `*` stands for any text, `?` for any byte, and `[a-z]` for one of a set.
: filename-match ( c-addr1 u1 c-addr2 u2 -- flag )
  match-run  begin  2dup and while  drop 1 /string find-run-in  repeat  nip nip  swap 0= and nip ;

\ === Search paths ===
\
\ A path is a string that grows, in which a zero byte ends each folder. In a folder's name, `.` stands for
\ the folder of the file being interpreted, and `~+` for the current folder.

\ Add a folder to the end of a search path.
: also-path ( c-addr u path -- )  dup >r $+!  0 r> c$+! ;
\ Make a search path empty.
: clear-path ( path -- )  0 swap $!len ;
\ Add the folder that is named next to the end of a search path.
: path+ ( path "folder" -- )  need-name rot also-path ;
\ Make a search path of the folders that are named next, with `|` between them.
: path= {: path -- :}
  path clear-path  need-name  begin  dup while  '|' $split 2swap path also-path  repeat  2drop ;
\ Print the folders of a search path.
: .path ( path -- )  0 [: type space ;] $iter ;
\ Lay down an empty search path in data space. It grows, whatever n is.
: path-allot ( n -- )  drop 0 , ;
\ The search path of `include` and `require`. The include path and the libraries come after it.
: fpath ( -- path )  source-path  dup @ 0= if  " ." third also-path  " ~+" third also-path  then ;
\ Print the folders of `fpath`.
: .fpath ( -- )  fpath .path ;

private
system-variable tried-name
: starts-folder? ( c-addr1 u1 c-addr2 u2 -- flag )  2swap '/' $split 2drop str= ;
: after-folder ( c-addr1 u1 -- c-addr2 u2 )  '/' $split 2nip ;
: start-name ( c-addr u -- )
  2dup " ~+" starts-folder? if  after-folder tried-name $! exit  then
  2dup " ." starts-folder? if  sourcefilename dirname tried-name $!  after-folder tried-name $+! exit  then
  tried-name $! ;
: join-name ( c-addr1 u1 c-addr2 u2 -- )
  start-name  tried-name $@ basename nip if  '/' tried-name c$+!  then  tried-name $+! ;
: open-tried ( -- fileid c-addr u 0 | ior )
  tried-name $@ r/o open-file ?dup if  nip  else  tried-name $@ >transient 0  then ;
public

\ Look for a file along a search path. Give it open for reading, its temporary name, and 0; or else an ior.
: open-path-file {: d: wanted path -- fileid c-addr u 0 | ior :}
  wanted absolute-file? if  wanted start-name open-tried exit  then
  no-such-file  path $@  begin  dup while
    0 $split 2>r  rot drop  wanted 2swap join-name  open-tried  dup 0= if  2rdrop exit  then  2r>
  repeat  2drop ;
\ `open-path-file` along `fpath`.
: open-fpath-file ( c-addr1 u1 -- fileid c-addr2 u2 0 | ior )  fpath open-path-file ;
\ The temporary name under which a search path finds a file. It throws if there is none.
: file>path ( c-addr1 u1 path -- c-addr2 u2 )  open-path-file throw  rot close-file throw ;
\ `file>path` along `fpath`.
: file>fpath ( c-addr1 u1 -- c-addr2 u2 )  fpath file>path ;

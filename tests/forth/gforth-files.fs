\ Gforth's words for redirection, the terminal, folders and search paths.
require support/checks.fs

: spit ( c-addr1 u1 c-addr2 u2 -- )  w/o create-file throw  dup >r write-file throw  r> close-file throw ;
: reading ( i*x xt -- j*x )  "in.txt" r/o open-file throw  dup >r infile-execute  r> close-file throw ;

testing output
T{ [: ." a" 1 . cr ;] >string-execute  2dup "a1 \n" str= nip swap free -> true 0 }T
T{ [: ." a" [: ." b" ;] $tmp type ." c" ;] $tmp is" abc" -> true }T
T{ [: [: ." lost" 3 throw ;] $tmp ;] catch  action-of type -> 3 ' (type) }T
variable text
T{ "x" text $!  'y' ' emit text $exec  text $@ is" xy" -> true }T
"out.txt" w/o create-file throw constant out
T{ [: ." to " outfile-id out = . ;] out outfile-execute  outfile-id -> stdout }T
T{ out to outfile-id  '!' emit  stdout to outfile-id  out close-file -> 0 }T
T{ "out.txt" slurp-file is" to -1 !" -> true }T
T{ [: [: ." late" ;] out outfile-execute ;] catch 0<>  outfile-id -> true stdout }T
T{ [: [: toupper text c$+! ;] is emit  'z' emit ;] $tmp nip  text $@ is" xyZ" -> 0 true }T
: sample 1 + ;
T{ ' sample ' xt-see $tmp ": sample 1 + ;\n" str=  [: 2 ;] ' xt-see $tmp is" [: 2 ;] " -> true true }T
T{ infinity ' f. $tmp is" inf "  [: "help dup" evaluate ;] $tmp nip 0> -> true true }T
T{ 1 2 3  2 maxdepth-.s !  ' .s $tmp is" <3> 2 3 "  -1 maxdepth-.s ! -> 1 2 3 true }T

testing input
"ab\nlong line\n1 2 +\nlast\n" "in.txt" spit
T{ [: key key? pad 9 accept  pad 4 accept  pad 9 accept ;] reading  infile-id -> 'a' true 1 4 5 stdin }T
T{ [: pad 2 accept drop  pad 20 expect span @ ;] reading -> 9 }T
T{ "" [: [: query query query interpret ;] reading ;] execute-parsing -> 3 }T
T{ [: "xy" pad swap move  [: pad 9 2 edit-line ;] $tmp 2drop ;] reading  pad swap is" xyab" -> true }T
"z" "in.txt" spit
T{ [: infile-id key-file infile-id key-file key? ['] key catch ;] reading -> 'z' -1 false -39 }T

testing the terminal
T{ rows cols -> form }T
T{ [: 1 -2 at-deltaxy  0 0 at-deltaxy  -3 4 at-deltaxy ;] $tmp "\e[2A\e[1C\e[4B\e[3D" str= -> true }T
T{ [: bell 2 backspaces "a\tb" typewhite ;] $tmp "\a\b\b \t " str= -> true }T
T{ utime 2000000. ns utime 2swap d- 2000. d< -> false }T

testing the names of files
T{ "/a/b.c" basename is" b.c"  "/a/b.c" dirname is" /a/"  "b" dirname nip -> true true 0 }T
T{ "/a" absolute-file?  "./a" absolute-file?  "a/b" absolute-file? -> true true false }T
T{ "a.fs" "*.fs" filename-match  "a.fs" "*.f" filename-match  "" "*" filename-match -> true false true }T
T{ "abcbd" "a*b?" filename-match  "ab" "a?b" filename-match  "a*" "a\\*" filename-match -> true false true }T
T{ "b1" "[a-c][!a-z]" filename-match  "d" "[a-c]" filename-match  "]" "[]]" filename-match -> true false true }T
T{ "[" "[" filename-match  "-" "[a-]" filename-match -> true true }T

testing folders
T{ "one/two" $1ff mkdir-parents  "one/two" $1ff mkdir-parents  "no/no" $1ff =mkdir -> 0 -529 -514 }T
T{ "one" set-dir  pad 4096 get-dir basename is" one"  pad 1 get-dir  ".." set-dir -> 0 true 0 0 0 }T
T{ "absent" set-dir  "a\0b" set-dir 0<> -> -514 true }T

testing search paths
"11" "one/lib.fs" spit  "22" "one/two/lib.fs" spit
variable places
T{ places path= absent|one/two  places path+ one  places ' .path $tmp is" absent one/two one " -> true }T
T{ "lib.fs" places open-path-file  -rot is" one/two/lib.fs"  rot close-file -> 0 true 0 }T
T{ "none.fs" places open-path-file  places clear-path  "lib.fs" places open-path-file -> -514 -38 }T
T{ "lib.fs" included?  "include lib.fs" throws -> false -38 }T
T{ fpath path+ one  include lib.fs  "lib.fs" included?  "lib.fs" file>fpath is" one/lib.fs" -> 11 true true }T
T{ fpath path= one/two|one|.  include lib.fs  include ~+/one/lib.fs -> 22 11 }T
T{ here  require struct.fs  require compat/assert.fs  require random.fs  here - -> 0 }T

testing the output of a command
T{ "echo one; exit 2" sh-get "one\n" str=  $? -> true 512 }T

\ The String word set.
require support/checks.fs

create text 64 allot
: letters ( -- )  s" abcdef" text swap move ;
: six ( -- c-addr u )  text 6 ;

testing cmove and cmove> repeat what they have just written
T{ letters  text text 2 + 4 cmove  six is" ababab" -> true }T
T{ letters  text 2 + text 4 cmove  six is" cdefef" -> true }T
T{ letters  text 2 + text 4 cmove>  six is" efefef" -> true }T
T{ letters  text text 2 + 4 cmove>  six is" ababcd" -> true }T
T{ letters  text text 6 cmove  text text 6 cmove>  0 0 0 cmove  0 0 0 cmove>  six is" abcdef" -> true }T
T{ s" text text 1+ -1 cmove" throws  s" text text 1+ max-n cmove" throws  six is" abcdef" -> -9 -9 true }T
T{ s" text 1+ text -1 cmove>" throws  six is" abcdef" -> -9 true }T

testing blank, -trailing, compare and search
T{ letters  text 4 + 2 blank  six -trailing is" abcd" -> true }T
T{ s"    " -trailing nip  s" " -trailing nip -> 0 0 }T
T{ s" ab" s" abc" compare  s\" \xff" s" a" compare  s" " s" " compare -> -1 1 0 }T
T{ s" banana" s" nan" search -rot is" nana" -> true true }T
T{ s" ban" s" banana" search -rot is" ban" -> false true }T

testing substitute
: filled ( c-addr u -- n c-addr2 u2 )  text 64 substitute -rot ;
s" world" s" who" replaces  s" " s" none" replaces
T{ s" hello %WHO%%none%!" filled is" hello world!" -> 2 true }T
T{ s" 5%% of %other% at 3%" filled is" 5% of %other% at 3%" -> 0 true }T
T{ s" %" filled is" %"  s" " filled nip -> 0 true 0 0 }T
s" %none%" s" Who" replaces
T{ s" %who%%none%" filled is" %none%" -> 2 true }T
T{ s" %who%" text 6 substitute nip nip  s" %who%%none%" text 5 substitute nip nip -> 1 -78 }T
T{ letters  s" 1234567" six substitute nip nip  text 6 + c@ '7' <> -> -78 true }T
T{ six text 2 + 20 substitute nip nip -> -78 }T
T{ s" x" s" a%b" ' replaces catch nip nip nip nip -> -79 }T
T{ marker undo  s" late" s" when" replaces  undo  100 allot  s" %when%" filled is" late" -> 1 true }T

testing unescape
T{ s" 1%2%%" text unescape is" 1%%2%%%%" -> true }T
T{ s" %who%" pad unescape filled is" %who%" -> 0 true }T

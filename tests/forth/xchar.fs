\ The Extended-Character word set.

: text ( -- c-addr u )  s" aé€😀" ;
: stores-as? ( xchar c-addr u -- flag )  rot pad xc!+  pad tuck -  compare 0= ;
: fetching ( c-addr u -- n )  drop [: xc@+ drop ;] catch nip ;
: survives? ( xchar -- flag )  dup pad xc!+  pad xc@+  >r = swap r> = and ;

testing sizes and encoding
T{ $7f xc-size  $80 xc-size  $7ff xc-size  $800 xc-size  $ffff xc-size  $10000 xc-size -> 1 2 2 3 3 4 }T
T{ $e9 s" é" stores-as?  $20ac s" €" stores-as?  $1f600 s" 😀" stores-as? -> true true true }T
T{ text drop xc@+ swap xc@+ swap xc@+ swap xc@+ nip -> 'a' $e9 $20ac $1f600 }T
T{ 0 survives?  $80 survives?  $800 survives?  $10ffff survives? -> true true true true }T
T{ $20ac pad 3 xc!+?  $20ac pad 2 xc!+? -> pad 3 + 0 true  pad 2 false }T
T{ here $20ac xc,  here swap -  align -> 3 }T
T{ 0. <# $20ac xhold '1' xhold #> s" 1€" compare -> 0 }T

testing what is not UTF-8 throws
T{ s\" \x80" fetching  s\" \xc3a" fetching  s\" \xe2\x82a" fetching  s\" \xff" fetching -> -77 -77 -77 -77 }T
T{ s\" \xc0\x80" fetching  s\" \xe0\x80\x80" fetching  s\" \xf4\x90\x80\x80" fetching -> -77 -77 -77 }T
T{ [: $110000 pad xc!+ ;] catch  [: -1 xemit ;] catch -> -77 -77 }T

testing stepping
T{ text drop dup xchar+ xchar+ xchar+ swap - -> 6 }T
T{ text + dup xchar- xchar- xchar- xchar- - -> 10 }T
T{ text x-size  text 3 /string x-size  text drop 0 x-size -> 1 3 0 }T
T{ text +x/string +x/string s" €😀" compare  text x\string- s" aé€" compare -> 0 0 }T
T{ pad 0 +x/string  pad 0 x\string-  pad 0 -trailing-garbage -> pad 0 pad 0 pad 0 }T

testing a stray byte is stepped over alone
T{ s\" \xe9ab" x-size  s\" \xe2\x82" x-size  s\" \xc3\xa9\xa9" x\string- nip -> 1 1 2 }T

testing a character that is cut short
: kept ( u1 -- u2 )  text drop swap -trailing-garbage nip ;
T{ 1 kept  2 kept  3 kept  4 kept  5 kept  6 kept  9 kept  10 kept -> 1 1 3 3 3 6 6 10 }T

testing widths
T{ 'a' xc-width  $606d xc-width  $301 xc-width  $200b xc-width  -1 xc-width -> 1 2 0 0 1 }T
T{ text x-width  s\" a\xff" x-width  pad 0 x-width -> 5 2 0 }T

testing characters in the source
T{ char €uro  : smile [char] 😀 ;  smile -> $20ac $1f600 }T
T{ s\" char \xe9" evaluate -> $e9 }T
T{ : priced $20ac parse ;  priced é1€ s" é1" compare -> 0 }T

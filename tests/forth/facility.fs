\ The Facility word set, but for the terminal.

testing structures
begin-structure record
  cfield: >tag  sffield: >single  cfield: >mark  ffield: >real  3 +field >bytes  field: >next  2field: >pair
  dffield: >double
end-structure
T{ 0 >tag  0 >single  0 >mark  0 >real  0 >bytes  0 >next  0 >pair  0 >double -> 0 4 8 16 24 32 40 56 }T
T{ record -> 64 }T
T{ : second ( addr -- addr2 )  >next ;  100 second  100 ' >next execute -> 132 132 }T
T{ begin-structure empty end-structure  empty -> 0 }T

testing a word compiled inside a structure sees its final size
begin-structure node  field: >link  : /node node ;  /node drop  field: >item  end-structure
T{ /node -> 16 }T

testing kinds of event
T{ 'a' ekey>char  'a' ekey>xchar  'a' ekey>fkey -> 'a' true 'a' true 'a' false }T
T{ $e9 ekey>char nip  $e9 ekey>xchar nip  $e9 ekey>fkey nip -> false true false }T
T{ k-up ekey>char nip  k-up ekey>xchar nip  k-f1 k-alt-mask or ekey>fkey nip -> false false true }T

testing time
T{ utime  20 ms  utime 2swap d-  20000. d< -> false }T
: plausible-date? ( -- flag )
  time&date {: second minute hour day month year :}
  second 62 u<  minute 60 u< and  hour 24 u< and
  day 1 32 within and  month 1 13 within and  year 2000 > and ;
T{ plausible-date? -> true }T
T{ cputime d+  0. d> -> true }T

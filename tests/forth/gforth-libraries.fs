\ The libraries that bear the names of Gforth's: mini-oof.fs, ansi.fs and tasker.fs.
require support/checks.fs

testing mini-oof.fs
require mini-oof.fs
object class  cell var legs  method count-legs  method rest  end-class animal
animal class  cell var wings  method fly  end-class early-bird
:noname ( animal -- n )  legs @ ; animal defines count-legs
animal class  cell var spare  end-class robot
:noname ( robot -- n )  dup [ animal :: count-legs ]  swap spare @ + ; robot defines count-legs
T{ animal new  4 over legs !  count-legs -> 4 }T
T{ robot new  4 over legs !  2 over spare !  count-legs -> 6 }T
T{ early-bird new dup fly =  early-bird @  0 wings -> true 3 cells 2 cells }T

testing ansi.fs
require ansi.fs
T{ [: <a red >fg black >bg bold a> attr!  0 attr! ;] $tmp "\e[0;1;31;40m\e[0m" str= -> true }T
T{ blue >fg  dup fg> swap bg> -> blue -1 }T

testing tasker.fs
require tasker.fs
variable log
: note ( char -- )  log c$+! ;
: logged ( -- c-addr u )  log $@ save-mem  log $free ;
: finish ( -- )  begin  single-tasking? 0= while  pause  repeat ;
0 newtask constant one  0 newtask constant two
: repeating ( char u task -- )  2 swap pass  0 do  dup note pause  loop  drop ;
T{ 'a' 2 one repeating  'b' 3 two repeating  pause '-' note finish  logged is" ba-bab" -> true }T

: napping ( -- )  one activate  'x' note stop 'y' note ;
T{ napping pause pause '-' note  one wake finish  logged is" x-y"  one wake single-tasking? -> true true }T
T{ 'a' 9 one repeating pause  one sleep pause  one wake pause  one kill  logged is" aa" -> true }T

user own  5 own !  0 newtask constant three
variable seen
: apart ( n -- )  {: n :}  three activate  hex 1e  own @ n + own !  pause  depth fdepth + own @ + base @ + seen ! ;
T{ 1 2e 100 apart  pause base @ own @  finish seen @ -> 1 10 5 122 2e }T

: holding ( -- )  two activate  21 [n:h 2* ;]  pause  execute seen ! ;
T{ holding pause  gc  [: 1000 0 do  i [n:h ;] drop  loop ;] execute  finish seen @ -> 42 }T

: catching ( -- )  two activate  [: pause 1 0 / ;] catch seen ! ;
T{ catching pause  s" pause 7" evaluate  seen @ -> 7 -10 }T
: failing ( -- )  two activate  9 throw ;
T{ failing ' pause catch  single-tasking?  ' stop catch  ' kill-task catch -> 9 true -21 -21 }T
: quitting ( -- )  two activate  'q' note kill-task 'z' note ;
T{ quitting finish logged is" q" -> true }T

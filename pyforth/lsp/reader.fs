\ The worker's text interpreter. It is the kernel's, but it logs each word, and can go on after an error.
\
\ It has no `catch`, so a program's own works as ever. An error that none takes ends the run, and leaves the
\ input sources and the open definition as they were. recovery.py then puts things right, and runs `resume`.

( internal-list ) >order  private  warnings off

\ === The log ===
\
\ An entry stands for a word, and for what it has parsed. A meaning is a name token, 0, or one of these.

-1 constant a-local
-2 constant new-locals

0
field: >word-place   field: >word-meaning
field: >parsed-end                             \ The place that the input has reached after it.
field: >parsed-place   field: >parsed-meaning  \ The last word that it has parsed.
constant /entry

500000 /entry * constant /log
/log allocate throw constant word-log
variable log-end   word-log log-end !
create spare-entry  /entry allot   \ For text that is read again, and for when the log is full.

\ Each file that is being read has a frame, at the index of its input source.
0
field: >its-file   field: >its-rp   field: >its-lp   field: >its-handler
field: >furthest                               \ The place of the last word that was read for the first time.
field: >its-entry   field: >its-sp   field: >its-controls   field: >its-names   field: >its-state
constant /frame
max-sources 1+ /frame * allocate throw constant frames
: frame ( -- addr )  #sources @ /frame * frames + ;

: first-time? ( -- flag )  source-place frame >furthest @ u> ;
: new-entry ( -- entry )
  first-time? 0= if  spare-entry exit  then  source-place frame >furthest !
  log-end @  dup word-log /log + u< if  /entry log-end +!  else  drop spare-entry  then ;
: meaning ( c-addr u -- x )  #names @ if  2dup find-local if  2drop a-local exit  then  then  find-name ;
: parsed-meaning ( -- x )
  #names @ frame >its-names @ > if  new-locals exit  then
  last-header @  dup >place @ source-place <> if  drop  token meaning  then ;
: input-place ( -- x )  source-place $ffff invert and  >in @ $ffff min + ;

\ The level at which an `[if]` has failed, until its `[then]` or the end of its file; or 0.
variable doubtful-branch
: level ( -- u )  #sources @ 32 lshift #conditionals @ + ;
: doubt-branch ( -- )  doubtful-branch @ 0= if  level doubtful-branch !  then ;

: before-word ( -- )
  frame >r  sp@ r@ >its-sp !  state @ r@ >its-state !
  #controls @ r@ >its-controls !  #names @ r@ >its-names !
  new-entry dup r> >its-entry !  source-place over >word-place !  token meaning swap >word-meaning ! ;
: after-word ( -- )
  level doubtful-branch @ < if  doubtful-branch off  then
  frame >its-entry @ >r  input-place r@ >parsed-end !
  source-place r@ >word-place @ <>  token-length @ and if
    source-place r@ >parsed-place !  parsed-meaning r@ >parsed-meaning !
  then  rdrop ;

\ === Reading ===

variable leaving-loop   \ An error ends a loop of the text interpreter: old text is passed over.
: read-word ( i*x -- j*x )
  leaving-loop @ if  first-time? 0= ?exit  leaving-loop off  then
  before-word  throw-depth off  token state @ if  compile-word  else  interpret-word  then  after-word ;
: read-on ( i*x -- j*x )
  rp@ frame >its-rp !  lp@ frame >its-lp !  handler @ frame >its-handler !
  begin  begin  parse-name nip while  read-word  repeat  refill 0= until ;
: read-source-file ( i*x fileid -- j*x )  push-file  source-file @ frame >its-file !  frame >furthest off  read-on ;

\ === After an error ===

variable unsure   \ Something was not run as it would be, so values may be wrong from here on.
: cannot-run ( -- )  unsure on  unsupported throw ;
variable 'cannot-run   ' cannot-run 'cannot-run !
\ It stands for what could not be compiled. Its stack effect is not known.
: unknown ( i*x -- j*x )  'cannot-run perform ;
: unknown, ( -- )  ['] unknown compile, ;
\ Define a word that could not be made. It is deferred, so that `to` takes it.
: unknown-word ( place c-addr u -- )
  nextname  warnings @ >r  warnings off  defer  r> warnings !
  last-header @ >place !  ['] unknown last-xt defer! ;

\ The place and name token of the outermost open definition, or zeros.
: open-word ( -- place nt )
  innermost @ if  controls >start @  controls >address @ >header @  else  0 0  then ;
: reading? ( -- flag )  source-file @  dup frame >its-file @ = and 0<> ;
\ Drop the input sources and structures that the failed word has opened. Give its entry and its stack pointer.
: back-to-file ( -- entry addr )
  begin  reading? 0=  #sources @ 1 > and while  pop-source  repeat
  frame >its-controls @ abandon-controls  frame >its-state @ state !  0 0 given-name 2!
  leaving-loop on  after-word  frame >its-entry @  frame >its-sp @ ;
\ Read the rest of the file, and then return to whatever included it.
: resume ( i*x -- j*x )
  frame >its-handler @ handler !  frame >its-lp @ lp!  frame >its-rp @ rp!  read-on ;

\ === Words that stand in for the system's ===

public
: include-file  read-source-file pop-source ;
: included  open-source include-file ;
: required  2dup included? if  2drop  else  included  then ;
: include  need-name included ;
: require  need-name required ;
: needs  require ;  quiet-flag set-flag
: quit  bye ;
: ms  drop ;
\ Nobody knows what arguments the program will get.
: argc  unsure on  argc ;  quiet-flag set-flag
: arg  unsure on  arg ;  quiet-flag set-flag
: next-arg  unsure on  next-arg ;  quiet-flag set-flag

warnings on  previous

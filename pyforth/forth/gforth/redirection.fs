\ Gforth's words that send output to a file or a string, and take input from a file. [gforth]
\
\ Each gives the deferred words of the device other actions, and puts the old ones back when its xt ends.

private

\ A value whose code field lies in the system area, and which `to` sets through a word of its own.
: device-value ( x stores "name" -- )
  0 deferred-device  last-xt >traits !  (lit) (value) last-xt !  last-xt xt>body ! ;
: cannot-add-file ( x addr -- )  " +to cannot add to a file id" invalid-name fail ;

\ === Output ===

system-variable output-file
system-variable output-string
: type-to-file ( c-addr u -- )  output-file @ write-file throw ;
: emit-to-file ( char -- )  output-file @ emit-file throw ;
: type-to-string ( c-addr u -- )  output-string @ $+! ;
: emit-to-string ( char -- )  output-string @ c$+! ;
: set-output ( emit-xt type-xt -- )  is type  is emit ;
: output-to-file ( fileid addr -- )
  over output-file !  over swap !
  stdout = if  ['] (emit) ['] (type)  else  ['] emit-to-file ['] type-to-file  then  set-output ;
create outfile-stores  ' output-to-file ,  ' cannot-add-file ,
public

stdout outfile-stores
\ The file that `emit` and `type` write to. `to` can change it.
device-value outfile-id ( -- fileid )

private
: output@ ( -- emit-xt type-xt fileid $addr )  action-of emit  action-of type  outfile-id  output-string @ ;
: output! ( emit-xt type-xt fileid $addr -- )  output-string !  to outfile-id  set-output ;
system-variable temporaries
system-variable #temporaries
16 constant max-temporaries
public

\ Run xt with `emit` and `type` writing to a file.
: outfile-execute ( i*x xt fileid -- j*x )
  output@ 2>r 2>r  to outfile-id  catch  2r> 2r> output!  throw ;
\ Run xt with `emit` and `type` adding to the string at $addr.
: $exec ( i*x xt $addr -- j*x )
  output@ 2>r 2>r  output-string !  ['] emit-to-string ['] type-to-string set-output
  catch  2r> 2r> output!  throw ;
\ Run xt, and give what it has printed, in a new block of the heap.
: >string-execute ( i*x xt -- j*x c-addr u )
  cell allocate throw {: text :}  text off  text ['] $exec catch
  dup 0= if  text $@ save-mem rot  then  text $free  text free drop  throw ;
\ Run xt, and give what it has printed. The last 16 such strings are kept.
: $tmp ( i*x xt -- j*x c-addr u )
  >string-execute  over  1 #temporaries +!@ max-temporaries mod temporaries $[] !@  free throw ;

\ === Input ===

private
system-variable input-file
action-of key  action-of key?  action-of accept
constant terminal-accept  constant terminal-key?  constant terminal-key
public

\ Read one byte of a file. At its end, give -1.
: key-file ( fileid -- char )
  dup stdin = if  drop terminal-key execute exit  then
  one-byte 1 rot read-file throw  if  one-byte c@  else  -1  then ;

private
: key-from-file ( -- char )  input-file @ key-file  dup 0< " key has no more input" unexpected-end ?fail ;
: key?-from-file ( -- flag )  input-file @ file-eof? 0= ;
: accept-from-file ( c-addr n1 -- n2 )
  tuck input-file @ read-line throw drop  tuck = if
    begin  one-byte 1 input-file @ read-line throw  drop 0= until
  then ;
: set-input ( key-xt key?-xt accept-xt -- )  is accept  is key?  is key ;
: input-from-file ( fileid addr -- )
  over input-file !  over swap !  stdin = if  terminal-key terminal-key? terminal-accept
  else  ['] key-from-file ['] key?-from-file ['] accept-from-file  then  set-input ;
create infile-stores  ' input-from-file ,  ' cannot-add-file ,
public

stdin infile-stores
\ The file that `key` and `accept` read. `to` can change it.
device-value infile-id ( -- fileid )
\ Run xt with `key` and `accept` reading a file.
: infile-execute ( i*x xt fileid -- j*x )
  action-of key action-of key? 2>r  action-of accept infile-id 2>r
  to infile-id  catch  2r> to infile-id  2r> rot set-input  throw ;

private
\ After an error the user must be heard and answered.
:noname ( -- )
  defers reset-word-sets
  outfile-id stdout <>  action-of type ['] type-to-string = or if  stdout to outfile-id  then
  infile-id stdin <> if  stdin to infile-id  then ; is reset-word-sets
public

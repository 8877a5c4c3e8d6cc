\ Gforth's loops for the text interpreter, which go back in the input: `4 0 [do] [i] . [loop]`. [gforth]

private

\ An open loop has its index and limit, the depth of its input source, and what `save-input` gave.
0
field: >index   field: >limit   field: >source-depth   6 cells +field >input
constant /loop
32 constant max-loops
max-loops /loop * system-buffer loops
system-variable #loops

: loop-entry ( -- addr )  #loops @ 1- /loop * loops + ;
\ A throw may have ended the sources that some loops were in.
: drop-dead-loops ( -- )
  begin  #loops @ 1- max-loops u< while  loop-entry >source-depth @ #sources @ > while
    -1 #loops +!
  repeat then ;
: this-loop ( -- addr )
  drop-dead-loops  #loops @ 1- max-loops u< 0= " no [do], [for] or [begin] is open" control-mismatch ?fail
  loop-entry ;
: open-loop ( limit index -- )
  drop-dead-loops  #loops @ max-loops u< 0= " the limit is 32 interpreted loops" control-overflow ?fail
  1 #loops +!  loop-entry >index !  loop-entry >limit !  #sources @ loop-entry >source-depth !
  save-input  6 0 do  loop-entry >input i th!  loop ;
: close-loop ( -- )  this-loop drop  -1 #loops +! ;
: go-round ( -- )
  6 0 do  this-loop >input 5 i - th@  loop
  restore-input " this input cannot be read again; keep the loop on one line" unsupported ?fail ;
: end-lap ( flag -- )  if  close-loop  else  go-round  then ;
:noname ( -- )  defers reset-word-sets  #loops off ; is reset-word-sets

: one-of? {: d: word d: words -- flag :}
  words  begin  dup while  bl $split 2swap word name= if  2drop true exit  then  repeat  nip ;
: skip-loop ( "words" -- )
  source-place 1 {: start open :}  begin  open while
    next-bracketed  dup 0= if  start " this loop has no [loop] or [repeat]" unexpected-end fail-at  then
    2dup " [do] [?do] [for] [begin]" one-of? negate +to open
    " [loop] [+loop] [next] [until] [again] [repeat]" one-of? +to open
  repeat ;

public

\ Interpret the input up to `[loop]` or `[+loop]`, with an index that runs from n2 towards the limit n1.
: [do] ( n1 n2 -- )  open-loop ; immediate
\ `[do]`, unless the index n2 is the limit n1.
: [?do] ( n1 n2 -- )  2dup = if  2drop skip-loop  else  open-loop  then ; immediate
\ Add n to the index of a `[do]`, and repeat unless it crossed the boundary between limit-1 and limit.
: [+loop] ( n -- )
  this-loop >index @ this-loop >limit @ - {: step distance :}  step this-loop >index +!
  distance step + distance xor  distance step xor and 0< end-lap ; immediate
\ Add one to the index of a `[do]`, and repeat unless that is the limit.
: [loop] ( -- )  1 postpone [+loop] ; immediate
\ Interpret the input up to `[next]`, with an index that runs from u down to 0.
: [for] ( u -- )  0 swap open-loop ; immediate
\ End a `[for]`.
: [next] ( -- )  -1 postpone [+loop] ; immediate
\ The index of the innermost `[do]` or `[for]`, even while compiling.
: int-[i] ( -- n )  this-loop >index @ ; immediate
\ The index of the innermost `[do]` or `[for]`. While compiling, it is compiled as a literal.
: [i] ( -- n )  postpone int-[i]  state @ if  literal,  then ; immediate

\ Start an interpreted loop that `[until]`, `[again]` or `[repeat]` ends.
: [begin] ( -- )  drop-dead-loops  0  #loops @ if  this-loop >index @  else  0  then  open-loop ; immediate
\ Go back to `[begin]` if x is zero.
: [until] ( x -- )  end-lap ; immediate
\ Go back to `[begin]`.
: [again] ( -- )  go-round ; immediate
\ If x is zero, skip the input to the matching `[repeat]`, and end the loop.
: [while] ( x -- )  0= if  close-loop skip-loop  then ; immediate
\ Go back to `[begin]`.
: [repeat] ( -- )  go-round ; immediate

\ Floats: five bodies attract each other for a million steps.
5 constant #bodies
7 floats constant /body
create bodies  falign here #bodies /body * allot  constant body0
: body# ( u -- addr )  /body * body0 + ;
: >speed ( body -- addr )  3 floats + ;
: >mass ( body -- addr )  6 floats + ;
: add! ( addr -- ) ( F: r -- )  dup f@ f+ f! ;
: scatter ( -- )
  #bodies 7 * 0 do  i 37 * 11 mod 1+ s>d d>f  i 7 mod 3 < if 3e f* else 20e f/ then  body0 i floats + f!  loop ;
fvariable dx  fvariable dy  fvariable dz
: gap ( a b u -- ) ( F: -- r )  floats tuck + f@ + f@ fswap f- ;
: distance^2 ( a b -- ) ( F: -- r )
  2dup 0 gap fdup dx f! fdup f*  2dup 1 gap fdup dy f! fdup f* f+  2 gap fdup dz f! fdup f* f+  0.1e f+ ;
: pull ( body -- ) ( F: r -- )
  >speed  fdup dx f@ f* dup add!  float+ fdup dy f@ f* dup add!  float+ dz f@ f* add! ;
: attract ( a b -- )
  2dup distance^2  0.001e fswap fdup fsqrt f* f/
  fdup dup >mass f@ f* fnegate over pull  swap >mass f@ f* pull ;
: drift ( body -- )  3 0 do  dup >speed f@ 0.001e f* dup add!  float+  loop  drop ;
: step ( -- )
  #bodies 0 do  #bodies i 1+ ?do  j body# i body# attract  loop  loop  #bodies 0 do  i body# drift  loop ;
: main ( -- )  scatter  1000000 0 do step loop  body0 f@ 1000e f* f>d d. ;

\ Building quotations at run time. Each is one object on the closure heap. [quotations]
\
\   x xt curry         | (does) | run-curried  | x   | xt  |
\   xt1 xt2 compose    | (does) | run-composed | xt1 | xt2 |

private

: parts ( addr -- x1 x2 )  dup @ swap cell+ @ ;
: built-by? ( xt runner-xt -- flag )  xt>body over >aux @ =  swap @ (lit) (does) =  and ;

defer run-built ( i*x xt -- j*x )
: run-curried ( i*x addr -- j*x )  parts run-built ;
: run-composed ( i*x addr -- j*x )  0 xt>body - run-built ;

: curried? ( xt -- flag )  ['] run-curried built-by? ;
: composed? ( xt -- flag )  ['] run-composed built-by? ;

\ The parts are run by a loop, so that a long chain needs no deep calls. The second halves of the
\ compositions that have begun wait on the return stack, above a zero.
: run-parts ( i*x xt -- j*x )
  0 >r  begin
    dup curried? if  xt>body parts  else
    dup composed? if  xt>body parts >r  else
    execute r>  then then
  dup 0= until  drop ;
' run-parts is run-built

: need-xt ( xt -- xt )
  dup aligned over =  over 'data-end 'closures-end @ within and  dup if  drop dup code-field?  then
  0= " a quotation can be built only from execution tokens" invalid-address ?fail ;

public

\ Run the word, quotation or closure xt, as `execute` does.
: call ( i*x xt -- j*x )  execute ;
\ Make a quotation that pushes x and then runs xt1.
: curry ( x xt1 -- xt2 )  need-xt ['] run-curried new-object ;
\ Make a quotation that runs xt1 and then xt2.
: compose ( xt1 xt2 -- xt3 )  swap need-xt swap need-xt ['] run-composed new-object ;
\ Make a quotation that pushes the float r and then runs xt1.
: fcurry ( xt1 -- xt2 ) ( F: r -- )  float>bits  ['] bits>float rot compose curry ;

\ Gforth's closures, which copy values from the stack. Each is a curried quotation. [gforth]
\
\   [{: a f: r :}h A ;]      is compiled as      [: {: a f: r :} A ;] curry fcurry
\
\ So they all live on the collected heap. The control-flow entry below an open one counts its values.

private
: capture-sys ( -- kind )  " [{:" drop ;
: >captured-cells ( entry -- addr )  >address ;
: >captured-floats ( entry -- addr )  >chain ;

: for-captured {: xt -- :}
  top >captured-cells @  top >captured-floats @  drop-control {: cells floats :}
  cells 0 ?do  ['] curry xt execute  loop  floats 0 ?do  ['] fcurry xt execute  loop ;
: end-capture ( xt -- )  end-nested  ['] compile, for-captured ;
: end-interpreted-capture ( i*x xt1 -- xt2 )  end-interpreted  ['] execute for-captured ;
: open-capture ( cells floats -- )
  swap capture-sys push-control  top >captured-floats !
  state @ if  ['] end-capture ['] (quotation)  else  align ['] end-interpreted-capture ['] (skip)  then
  quotation-sys open-nested ;

: capture ( local -- )
  dup >zeroed @ if  drop exit  then
  dup >bind @ ['] bind-buffer = " a closure cannot copy a buffer" unsupported ?fail
  >type @  dup >size @  1 control rot float-type = if  >captured-floats  else  >captured-cells  then  +! ;
public

\ Start a closure that copies values into locals, named up to `:}h`, `:}d`, `:}l` or `:}h1`. `;]` ends it.
: [{: ( "names" -- )
  0 0 open-capture  " :}" parse-locals  dup declared ?do  i capture  /local +loop  bind-locals ; immediate
\ Start a closure that takes a cell now, and pushes it whenever it runs. `;]` ends it.
: [n:h ( x -- )  1 0 open-capture ; immediate
\ Start a closure that takes a pair now, and pushes it whenever it runs. `;]` ends it.
: [d:h ( x1 x2 -- )  2 0 open-capture ; immediate
\ Start a closure that takes a float now, and pushes it whenever it runs. `;]` ends it.
: [f:h ( -- ) ( F: r -- )  0 1 open-capture ; immediate
\ The same as `[n:h`.
synonym [n:l [n:h
\ The same as `[n:h`.
synonym [n:d [n:h
\ The same as `[n:h`.
synonym [n:h1 [n:h
\ The same as `[d:h`.
synonym [d:l [d:h
\ The same as `[d:h`.
synonym [d:d [d:h
\ The same as `[d:h`.
synonym [d:h1 [d:h
\ The same as `[f:h`.
synonym [f:l [f:h
\ The same as `[f:h`.
synonym [f:d [f:h
\ The same as `[f:h`.
synonym [f:h1 [f:h
\ Drop the xt of a closure. The collector frees it.
: free-closure ( xt -- )  drop ;
\ What to give `free` for a closure: 0, since the collector frees it.
: >addr ( xt -- 0 )  drop 0 ;

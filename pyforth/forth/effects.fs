\ Inferred stack effects and type markers. The inference itself is in pyforth/effects. [effects]

private
\ This becomes the definition hook once a marker is used or `--check` is given. Until then `;` pays nothing.
: verify-definition ( entry -- )  dup >address @  swap >start @  (verify) ;
: mark-input ( type -- )  this-xt (mark-input)  ['] verify-definition 'definition-hook ! ;

0 constant integer-input
1 constant flag-input
2 constant address-input
3 constant float-input
4 constant a-input
5 constant b-input
6 constant c-input
7 constant string-input
public

\ How many cells xt takes and leaves; or false if that varies or depends on an unknown xt.
: effect ( xt -- u-in u-out true | false )  (effect) dup 0= if  nip nip  then ;

\ At the start of a definition, declare that its next input is an integer.
: _i64 ( -- )  integer-input mark-input ; immediate compile-only
\ At the start of a definition, declare that its next input is a flag.
: _bool ( -- )  flag-input mark-input ; immediate compile-only
\ At the start of a definition, declare that its next input is an address.
: _ptr ( -- )  address-input mark-input ; immediate compile-only
\ At the start of a definition, declare that its next input is a float.
: _f64 ( -- )  float-input mark-input ; immediate compile-only
\ At the start of a definition, declare that its next two inputs are an address and a length.
: _str ( -- )  string-input mark-input ; immediate compile-only
\ At the start of a definition, declare that its next input has any type, and call that type a.
: _a ( -- )  a-input mark-input ; immediate compile-only
\ At the start of a definition, declare that its next input has any type, and call that type b.
: _b ( -- )  b-input mark-input ; immediate compile-only
\ At the start of a definition, declare that its next input has any type, and call that type c.
: _c ( -- )  c-input mark-input ; immediate compile-only

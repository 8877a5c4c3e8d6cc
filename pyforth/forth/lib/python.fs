\ Python's libraries: `require python.fs`. docs/python-libraries.md is the manual.
\
\ A pyobj is a cell that stands for a Python object. Where Python is switched off, each word here throws.

get-current  get-order
get-order  s" pyforth-internals" environment? drop  forth-wordlist  wordlist dup set-current
3 roll 3 + set-order

\ Compile the function of that name in bridge/library.py.
: python ( "name" -- )  parse-name (library-word) python, ; immediate

: declaration ( "target" "effect" -- u )  python declare ;
: check-expression ( c-addr u -- )  python check-expression ;
: expression ( c-addr u -- pyobj )  python expression ;
: expression, ( c-addr u -- )
  2dup check-expression  s\" py\" " new-message  2dup +message  s\" \"" +message
  message as-begin >r  sliteral,  postpone expression  r> as-end ;
: repr ( pyobj -- c-addr u )  python repr ;
: iterator ( pyobj1 -- pyobj2 )  python iterator ;
: next-item ( pyobj1 -- pyobj2 flag )  python next-item ;

forth-wordlist set-current

\ Define a word that calls Python: `py: gcd math.gcd ( a b -- c )`. A target `.name` is a method.
: py: ( "name" "target" "effect" -- )  :  declaration python,  postpone ; ;
\ The value of the Python expression up to `"`. If compiled, it is evaluated at run time.
: py" ( "expression<quote>" -- pyobj )  parse-quoted expression ;
compiles:  parse-quoted expression, ;

\ Make a Python integer.
: >py ( n -- pyobj )  python >py ;
\ The value of a Python integer or flag.
: py> ( pyobj -- n )  python py> ;
\ Make a Python float.
: f>py ( -- pyobj ) ( F: r -- )  python f>py ;
\ The value of a Python number, as a float.
: py>f ( pyobj -- ) ( F: -- r )  python py>f ;
\ Make a Python string.
: string>py ( c-addr u -- pyobj )  python string>py ;
\ A temporary copy of a Python string, or of bytes.
: py>string ( pyobj -- c-addr u )  python py>string ;
\ Make a Python function that runs xt. The string is its effect, which gives the types.
: xt>py ( xt c-addr u -- pyobj )  python xt>py ;
\ Make a `memoryview` of u bytes of memory. Nothing is copied.
: py-view ( addr u -- pyobj )  python py-view ;

\ Run xt ( i*x pyobj -- j*x ) on each item of an iterable.
: py-each ( i*x pyobj xt -- j*x )
  swap iterator {: xt items :}  begin  items next-item while  xt execute  repeat  drop ;
\ Print the `repr` of an object, and a space.
: .py ( pyobj -- )  repr type space ;

set-order set-current

\ Conditional compilation: `[if]` and its kin. [tools]

private
\ Each source counts its open conditionals, so that a program that ends inside one can be told where.
: open-conditional ( -- )
  #conditionals @ 0= if  source-place conditional-place !  then  1 #conditionals +! ;
: close-conditional ( -- )  #conditionals @ 1- 0 max #conditionals ! ;

: opener? ( c-addr u -- flag )
  2dup " [if]" name=  >r  2dup " [ifdef]" name= >r  " [ifundef]" name=  r> or r> or ;
: ender? ( c-addr u -- flag )  2dup " [then]" name= >r  " [endif]" name= r> or ;
\ The next word in brackets, on this line or a later one. Its length is 0 at the end of the source.
: next-bracketed ( "words" -- c-addr u )
  begin  next-word dup while  over c@ '[' <> while  2drop  repeat  then ;
: skip-branch ( -- )
  0 >r  begin  next-bracketed dup while
    2dup opener? if  r> 1+ >r  then
    2dup " [else]" name=  r@ 0= and if  2drop rdrop exit  then
    ender? if  r> dup 0= if  drop close-conditional exit  then  1- >r  then
  repeat  2drop rdrop  conditional-place @ comment-place ! ;
public

\ If x is zero, skip the input to the matching `[else]` or `[then]`.
: [if] ( x -- )  open-conditional  0= if  skip-branch  then ; immediate
\ Skip the input to the matching `[then]`.
: [else] ( -- )  #conditionals @ 0= if  open-conditional  then  skip-branch ; immediate
\ End an `[if]`.
: [then] ( -- )  close-conditional ; immediate
\ The same as `[then]`. [gforth]
synonym [endif] [then]
\ Is the next word defined?
: [defined] ( "name" -- flag )  need-name  2dup find-local -rot find-name or 0<> ; immediate
\ Is the next word undefined?
: [undefined] ( "name" -- flag )  postpone [defined] 0= ; immediate
\ `[defined] name [if]`. [gforth]
: [ifdef] ( "name" -- )  postpone [defined] postpone [if] ; immediate
\ `[undefined] name [if]`. [gforth]
: [ifundef] ( "name" -- )  postpone [undefined] postpone [if] ; immediate

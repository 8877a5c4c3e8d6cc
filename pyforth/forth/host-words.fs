\ Words that run Python functions. lib/python.fs lets a program define them too. [core]

private

\ Compile a run of Python word number u.
: python, ( u -- )  literal,  postpone (python) ;

\ Define a word for the host. The file holds a line of help, then `: name` and a stack comment, so that
\ `help` and `locate` treat the word like any other.
: define-python ( u fileid -- )
  push-file  refill drop  refill drop  parse-name 2drop  :  python,  postpone ;  pop-source ;

public

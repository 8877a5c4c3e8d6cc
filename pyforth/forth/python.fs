\ Words that a Python host defines. [core]

private

\ Define a word that runs the host's function number u. The file holds a line of help, then `: name` and a
\ stack comment, so that `help` and `locate` treat the word like any other.
: define-python ( u fileid -- )
  push-file  refill drop  refill drop  parse-name 2drop
  :  literal,  postpone (python)  postpone ;  pop-source ;

public

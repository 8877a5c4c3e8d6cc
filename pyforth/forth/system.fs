\ The word sets that are built into the image on top of kernel.fs, in the order that they need.

include core.fs
include conditional.fs
\ Loading any program keeps the words so far busy, so their native code is made once, and cached.
here 'common-end !
include printing.fs
include numbers.fs
include double.fs
include search.fs
include memory.fs
include string.fs
include float.fs
include gforth/float-columns.fs
include xchar.fs
include facility.fs
include file.fs
include block.fs
include arguments.fs
include host-words.fs
include gforth/stacks.fs
include gforth/arithmetic.fs
include gforth/memory.fs
include gforth/structures.fs
include gforth/strings.fs
include gforth/growing.fs
include gforth/numbers.fs
include gforth/floats.fs
include gforth/random.fs
include gforth/control.fs
include gforth/locals.fs
include gforth/literals.fs
include gforth/compiling.fs
include gforth/defining.fs
include gforth/return-stack.fs
include gforth/exceptions.fs
include gforth/word-lists.fs
include gforth/input.fs
include gforth/interpreted-loops.fs
include gforth/redirection.fs
include gforth/terminal.fs
include gforth/paths.fs
include gforth/user.fs
include gforth/processes.fs
include tools.fs
include collector.fs
include closures.fs
include quotations.fs
include gforth/closures.fs
include gforth/forward.fs
include reader.fs
include effects.fs
include help.fs
include environment.fs
\ Programs often bring their own version of a word of Gforth's.
quieten-gforth-words

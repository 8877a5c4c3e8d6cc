\ The word sets that are built into the image on top of kernel.fs, in the order that they need.

include core.fs
include conditional.fs
\ Loading any program keeps the words so far busy, so their native code is made once, and cached.
here 'common-end !
include numbers.fs
include double.fs
include search.fs
include memory.fs
include string.fs
include float.fs
include xchar.fs
include facility.fs
include file.fs
include block.fs
include arguments.fs
include python.fs
include gforth.fs
include tools.fs
include collector.fs
include closures.fs
include quotations.fs
include reader.fs
include effects.fs
include help.fs
include environment.fs

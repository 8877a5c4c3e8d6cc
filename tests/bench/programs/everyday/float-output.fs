\ A table of floats.
: main  200000 1 do  i s>f 64e f/  fdup f.  fdup fs.  14 6 1 f.rdp cr  loop ;

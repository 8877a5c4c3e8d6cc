\ Standard input, a key at a time. Feed it `seq 1000000`.
: main  0  6000000 0 do  key +  loop . ;

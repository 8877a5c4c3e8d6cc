\ The sieve of primes.fs without closures. A stream is a structure on the heap that counts its references.
\ Each word uses up the references that it is given, so a stream that is needed twice must be `shared`.

begin-structure /stream
  field: stream.references
  field: stream.maker   \ An xt ( source n -- x stream ), or 0 once it has run.
  field: stream.item    \ The maker's n, and then the first item.
  field: stream.rest    \ The maker's source stream or 0, and then the rest.
end-structure

: lazy ( source n xt -- stream )
  /stream allocate throw >r
  r@ stream.maker !  r@ stream.item !  r@ stream.rest !  1 r@ stream.references !  r> ;
: shared ( stream -- stream )  1 over stream.references +! ;
: release ( stream -- )
  begin  dup while  -1 over stream.references +!  dup stream.references @ 0= while
    dup stream.rest @  swap free throw
  repeat then  drop ;
: force {: s -- :}
  s stream.rest @  s stream.item @  s stream.maker @ execute
  s stream.rest !  s stream.item !  0 s stream.maker ! ;
: advance {: s -- x stream :}
  s stream.maker @ if  s force  then  s stream.item @  s stream.rest @ shared  s release ;

: from ( n -- stream )  recursive
  0 swap [: nip  dup 1+ from ;] lazy ;
: sifted ( stream1 p -- stream2 )  recursive
  [: {: p :}  begin  advance  over p mod 0= while  nip  repeat  p sifted ;] lazy ;
: sieve ( stream1 -- stream2 )  recursive
  0 [: drop advance  over sifted sieve ;] lazy ;

: primes ( -- stream )  2 from sieve ;
: nth ( stream u -- x )  0 ?do  advance nip  loop  advance release ;
: .first ( stream u -- )  0 ?do  advance swap .  loop  release ;

primes  dup shared 10 .first  99 nth . cr

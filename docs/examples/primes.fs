\ A sieve of primes on lazy streams. A stream is an xt ( -- x stream2 ): its first item, and the rest.

\ A stream that runs xt when it is first needed, and remembers the answer.
: lazy ( xt -- stream )
  << xt | x rest >> [[: xt if  xt execute to rest to x  0 to xt  then  x rest ;]] ;

: from ( n -- stream )  recursive
  << n >> [[: n  n 1+ from ;]] lazy ;
: sifted ( stream1 p -- stream2 )  recursive
  << s p >> [[: s begin  execute  over p mod 0= while  nip  repeat  p sifted ;]] lazy ;
: sieve ( stream1 -- stream2 )  recursive
  << s >> [[: s execute  over sifted sieve ;]] lazy ;

: primes ( -- stream )  2 from sieve ;
: nth ( stream u -- x )  0 ?do  execute nip  loop  execute drop ;
: .first ( stream u -- )  0 ?do  execute swap .  loop  drop ;

primes  dup 10 .first  99 nth . cr

\ Random numbers, from a linear congruential generator. A seed gives the sequence of Gforth 0.7. [gforth]

private
272958469 constant multiplier
public

\ The variable that holds the state of `rnd`. It starts at zero.
system-variable seed
\ Start the sequence of `rnd` from x.
: seed! ( x -- )  seed ! ;
\ The next random cell. Its high bits are the most random.
: rnd ( -- x )  seed @ multiplier * 1+  dup seed ! ;
\ A random number below u1.
: random ( u1 -- u2 )  rnd um* nip ;
\ Start the sequence of `rnd` from the time of day.
: seed-init ( -- )  utime drop seed!  4 0 do  rnd drop  loop ;

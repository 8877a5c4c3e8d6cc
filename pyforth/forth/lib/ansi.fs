\ Colours and styles for a terminal: `<a red >fg blue >bg bold a> attr!`, and `0 attr!` to end them.
\
\   an attribute   | foreground: 4 bits | background: 4 bits | styles: 4 bits |
\
\ A colour is stored plus one, so that zero stands for the terminal's own.

base @ decimal

\ A colour.
0 constant black
\ A colour.
1 constant red
\ A colour.
2 constant green
\ A colour.
3 constant yellow
\ A colour.
4 constant blue
\ A colour.
5 constant magenta
\ A colour.
6 constant cyan
\ A colour.
7 constant white
\ A style.
1 constant bold
\ A style.
2 constant underline
\ A style.
4 constant blink
\ The style that exchanges the two colours.
8 constant invers

\ The attribute for text of a colour.
: >fg ( colour -- attribute )  1+ 8 lshift ;
\ The attribute for a background of a colour.
: >bg ( colour -- attribute )  1+ 4 lshift ;
\ The colour of an attribute's text, or -1.
: fg> ( attribute -- colour )  8 rshift 15 and 1- ;
\ The colour of an attribute's background, or -1.
: bg> ( attribute -- colour )  4 rshift 15 and 1- ;
\ Start a list of attributes.
: <a ( -- x )  -1 ;
\ Join the attributes since `<a`.
: a> ( x i*x -- attribute )  0  begin  over -1 <> while  or  repeat  nip ;
\ The variable that holds the attribute that was set last.
variable attr
\ Print what follows with an attribute.
: attr! {: attribute -- :}
  attribute attr !  .\" \e[0"
  attribute bold and if  ." ;1"  then   attribute underline and if  ." ;4"  then
  attribute blink and if  ." ;5"  then  attribute invers and if  ." ;7"  then
  attribute fg> 0>= if  ." ;3" attribute fg> 0 dec.r  then
  attribute bg> 0>= if  ." ;4" attribute bg> 0 dec.r  then  ." m" ;

base !

\ Objects with single inheritance, in eight words:
\
\   object class  cell var legs  method speak  end-class animal
\   :noname ( animal -- )  legs ? ;  animal defines speak
\   animal new  4 over legs !  speak
\
\   an object   | its class | variables ... |
\   a class     | the size of an object | the size of the class | an xt for each method ... |

\ The class from which all others descend.
create object  cell ,  2 cells ,
\ Start a subclass. The sizes so far of it and of its objects stay on the stack.
: class ( class -- class u1 u2 )  dup cell+ @  over @ ;
\ Define a word that gives the address of a variable of u bytes in an object.
: var ( u1 u2 u "name" -- u1 u3 )  +field ;
\ Define a word that runs a method of the object on top of the stack, which it leaves there.
: method ( u1 u2 "name" -- u3 u2 )  swap  create dup , cell+  swap  does> @  over @ + perform ;
\ End a class, and name it. It inherits its parent's methods, and its new ones do nothing.
: end-class {: parent size object-size -- :}
  create  object-size ,  size ,
  size 2 cells ?do  i parent cell+ @ < if  parent i + @  else  ['] noop  then  ,  cell +loop ;
\ Make xt the class's version of the method that is named next.
: defines ( xt class "name" -- )  ' >body @ + ! ;
\ Make an object in data space.
: new ( class -- object )  align here  over @ allot  tuck ! ;
\ Compile the class's version of the method that is named next, as in `[ animal :: speak ]`.
: :: ( class "name" -- )  ' >body @ + @ compile, ;

\ The tests of ttester.fs in their older spelling: `{ 1 2 + -> 3 }`. It hides the `{` that declares locals.

require ttester.fs

\ Start a test.
synonym { T{
\ End a test.
synonym } }T

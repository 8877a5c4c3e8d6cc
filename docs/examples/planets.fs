\ A query on SQLite, with bound parameters: pyforth planets.fs
require python.fs

py: connect sqlite3.connect ( c-addr u -- pyobj )
py: sql .execute ( pyobj c-addr u pyobj -- pyobj )
py: close .close ( pyobj -- )
py: params list ( -- pyobj )
py: +text .append ( pyobj c-addr u -- )
py: +number .append ( pyobj n -- )
py: columns tuple ( pyobj -- c-addr u n )

s" :memory:" connect constant db
db s" create table planet (name text, km integer)" params sql drop

: planet ( c-addr u km -- )
  params {: name length km row :}  row name length +text  row km +number
  db s" insert into planet values (?, ?)" row sql drop ;

s" Mercury" 4879 planet  s" Earth" 12756 planet  s" Mars" 6792 planet  s" Neptune" 49528 planet

: .planet ( pyobj -- )  columns  6 .r space  type cr ;
: wider-than ( km -- )
  params {: km limit :}  limit km +number
  db s" select name, km from planet where km > ? order by km" limit sql  ['] .planet py-each ;

5000 wider-than  db close

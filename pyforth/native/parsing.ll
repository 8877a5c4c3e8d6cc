; The text interpreter's primitives, as in primitives/parsing.py. This goes on from runtime.ll.
; Each gives -1, and changes nothing, where it leaves the case to Python.

; Does the range lie in ordinary memory, below the stacks?
define internal fastcc i1 @inside(i64 %address, i64 %length) alwaysinline {
  %low = icmp uge i64 %address, $PAGE
  %high = icmp ule i64 %address, $DATA_STACK
  %room = sub i64 $DATA_STACK, %address
  %fits = icmp ule i64 %length, %room
  %placed = and i1 %low, %high
  %ok = and i1 %placed, %fits
  ret i1 %ok
}

define internal fastcc i64 @byte(ptr %m, i64 %string, i64 %index) alwaysinline {
  %address = add i64 %string, %index
  %p = getelementptr i8, ptr %m, i64 %address
  %narrow = load i8, ptr %p
  %char = zext i8 %narrow to i64
  ret i64 %char
}

define internal fastcc i64 @lower_byte(ptr %m, i64 %string, i64 %index) alwaysinline {
  %char = call fastcc i64 @byte(ptr %m, i64 %string, i64 %index)
  %letter = sub i64 %char, 65
  %upper = icmp ult i64 %letter, 26
  %lowered = or i64 %char, 32
  %result = select i1 %upper, i64 %lowered, i64 %char
  ret i64 %result
}

; The index of the first byte from %from on that is from %lo to %hi, or else %length.
define internal fastcc i64 @scan(ptr %m, i64 %text, i64 %from, i64 %length, i64 %lo, i64 %hi) alwaysinline {
start:
  br label %test
test:
  %i = phi i64 [%from, %start], [%next, %look]
  %more = icmp ult i64 %i, %length
  br i1 %more, label %look, label %done
look:
  %char = call fastcc i64 @byte(ptr %m, i64 %text, i64 %i)
  %next = add i64 %i, 1
  %above = icmp uge i64 %char, %lo
  %below = icmp ule i64 %char, %hi
  %hit = and i1 %above, %below
  br i1 %hit, label %done, label %test
done:
  ret i64 %i
}

; Take the input up to a byte from %lo to %hi. A name has its leading white space skipped, and is the token.
define internal fastcc {i64, i64} @take(ptr %m, i64 %lo, i64 %hi, i1 %name) alwaysinline {
start:
  %text = call fastcc i64 @fetch(ptr %m, i64 $TEXT, i64 0)
  %length = call fastcc i64 @fetch(ptr %m, i64 $LENGTH, i64 0)
  %to_in = call fastcc i64 @fetch(ptr %m, i64 $TO_IN, i64 0)
  %offset = call i64 @llvm.umin.i64(i64 %to_in, i64 %length)
  %ok = call fastcc i1 @inside(i64 %text, i64 %length)
  br i1 %ok, label %begin, label %refuse
refuse:
  ret {i64, i64} {i64 -1, i64 -1}
begin:
  br i1 %name, label %skip, label %read
skip:
  %skipped = call fastcc i64 @scan(ptr %m, i64 %text, i64 %offset, i64 %length, i64 33, i64 255)
  br label %read
read:
  %first = phi i64 [%offset, %begin], [%skipped, %skip]
  %stop = call fastcc i64 @scan(ptr %m, i64 %text, i64 %first, i64 %length, i64 %lo, i64 %hi)
  %past = add i64 %stop, 1
  %resume = call i64 @llvm.umin.i64(i64 %past, i64 %length)
  %to_in.p = getelementptr i8, ptr %m, i64 $TO_IN
  store i64 %resume, ptr %to_in.p
  %size = sub i64 %stop, %first
  %some = icmp ne i64 %size, 0
  %token = and i1 %some, %name
  br i1 %token, label %note, label %done
note:
  %token.p = getelementptr i8, ptr %m, i64 $TOKEN
  %token_length.p = getelementptr i8, ptr %m, i64 $TOKEN_LENGTH
  store i64 %first, ptr %token.p
  store i64 %size, ptr %token_length.p
  br label %done
done:
  %address = add i64 %text, %first
  %result = call fastcc {i64, i64} @two(i64 %address, i64 %size)
  ret {i64, i64} %result
}

define fastcc {i64, i64} @rt.parse_name(ptr %m) nounwind {
  %result = call fastcc {i64, i64} @take(ptr %m, i64 0, i64 32, i1 true)
  ret {i64, i64} %result
}

define fastcc {i64, i64} @rt.parse(ptr %m, i64 %x) nounwind {
  %char = and i64 %x, 255
  %space = icmp eq i64 %char, 32
  %lo = select i1 %space, i64 0, i64 %char
  %result = call fastcc {i64, i64} @take(ptr %m, i64 %lo, i64 %char, i1 false)
  ret {i64, i64} %result
}

define fastcc i64 @rt.same_name(ptr %m, i64 %a, i64 %a.length, i64 %b, i64 %b.length) nounwind {
start:
  %alike = icmp eq i64 %a.length, %b.length
  br i1 %alike, label %test, label %no
test:
  %i = phi i64 [0, %start], [%next, %look]
  %more = icmp ult i64 %i, %a.length
  br i1 %more, label %look, label %yes
look:
  %x = call fastcc i64 @lower_byte(ptr %m, i64 %a, i64 %i)
  %y = call fastcc i64 @lower_byte(ptr %m, i64 %b, i64 %i)
  %next = add i64 %i, 1
  %same = icmp eq i64 %x, %y
  br i1 %same, label %test, label %no
yes:
  ret i64 -1
no:
  ret i64 0
}

define fastcc i64 @rt.bucket(ptr %m, i64 %name, i64 %length) nounwind {
start:
  br label %test
test:
  %i = phi i64 [0, %start], [%next, %add]
  %hash = phi i64 [0, %start], [%reduced, %add]
  %more = icmp ult i64 %i, %length
  br i1 %more, label %add, label %done
add:
  %char = call fastcc i64 @lower_byte(ptr %m, i64 %name, i64 %i)
  %next = add i64 %i, 1
  %shifted = shl i64 %hash, 8
  %sum = add i64 %shifted, %char
  %reduced = urem i64 %sum, $BUCKETS
  br label %test
done:
  %offset = shl i64 %hash, 3
  %address = add i64 %offset, $HASH_TABLE
  ret i64 %address
}

define internal fastcc i64 @walk(ptr %m, i64 %bucket, i64 %name, i64 %length, i64 %wordlist) nounwind {
start:
  %first = call fastcc i64 @fetch(ptr %m, i64 %bucket, i64 0)
  br label %test
test:
  %nt = phi i64 [%first, %start], [%older, %onward]
  %end = icmp eq i64 %nt, 0
  br i1 %end, label %found, label %check
check:
  %ok = call fastcc i1 @inside(i64 %nt, i64 $LONGEST_HEADER)
  br i1 %ok, label %look, label %refuse
look:
  %list = call fastcc i64 @fetch(ptr %m, i64 %nt, i64 $WORDLIST)
  %flags = call fastcc i64 @fetch(ptr %m, i64 %nt, i64 $FLAGS)
  %size = call fastcc i64 @fetch(ptr %m, i64 %nt, i64 $NAME)
  %sane = icmp ule i64 %size, $MAX_NAME
  br i1 %sane, label %filter, label %refuse
filter:
  %hidden = and i64 %flags, $HIDDEN
  %visible = icmp eq i64 %hidden, 0
  %listed = icmp eq i64 %list, %wordlist
  %candidate = and i1 %visible, %listed
  br i1 %candidate, label %spell, label %onward
spell:
  %text = add i64 %nt, $NAME_TEXT
  %same = call fastcc i64 @rt.same_name(ptr %m, i64 %name, i64 %length, i64 %text, i64 %size)
  %match = icmp ne i64 %same, 0
  br i1 %match, label %found, label %onward
onward:
  %older = call fastcc i64 @fetch(ptr %m, i64 %nt, i64 $HASH_LINK)
  %descends = icmp ult i64 %older, %nt
  br i1 %descends, label %test, label %refuse
found:
  ret i64 %nt
refuse:
  ret i64 -1
}

define fastcc i64 @rt.find_name_in(ptr %m, i64 %name, i64 %length, i64 %wordlist) nounwind {
  %bucket = call fastcc i64 @rt.bucket(ptr %m, i64 %name, i64 %length)
  %nt = call fastcc i64 @walk(ptr %m, i64 %bucket, i64 %name, i64 %length, i64 %wordlist)
  ret i64 %nt
}

define fastcc i64 @rt.find_name(ptr %m, i64 %name, i64 %length) nounwind {
start:
  %bucket = call fastcc i64 @rt.bucket(ptr %m, i64 %name, i64 %length)
  %count = call fastcc i64 @fetch(ptr %m, i64 $ORDER_COUNT, i64 0)
  %sane = icmp ule i64 %count, $MAX_ORDER
  br i1 %sane, label %test, label %done
test:
  %left = phi i64 [%count, %start], [%index, %search]
  %more = icmp ne i64 %left, 0
  br i1 %more, label %search, label %done
search:
  %index = sub i64 %left, 1
  %offset = shl i64 %index, 3
  %wordlist = call fastcc i64 @fetch(ptr %m, i64 $ORDER, i64 %offset)
  %nt = call fastcc i64 @walk(ptr %m, i64 %bucket, i64 %name, i64 %length, i64 %wordlist)
  %absent = icmp eq i64 %nt, 0
  br i1 %absent, label %test, label %done
done:
  %result = phi i64 [-1, %start], [0, %test], [%nt, %search]
  ret i64 %result
}

; The value of a short literal that is just digits, perhaps after `-` or `$`, and whether it is one.
define fastcc {i64, i64} @rt.number(ptr %m, i64 %text, i64 %length) nounwind {
start:
  %extra = sub i64 %length, 1
  %short = icmp ult i64 %extra, 12
  br i1 %short, label %prefix, label %refuse
prefix:
  %first = call fastcc i64 @byte(ptr %m, i64 %text, i64 0)
  %minus = icmp eq i64 %first, 45
  %dollar = icmp eq i64 %first, 36
  %marked = or i1 %minus, %dollar
  %from = zext i1 %marked to i64
  %radix = call fastcc i64 @fetch(ptr %m, i64 $BASE, i64 0)
  %base = select i1 %dollar, i64 16, i64 %radix
  %beyond = sub i64 %base, 2
  %usual = icmp ule i64 %beyond, 34
  %some = icmp ult i64 %from, %length
  %ok = and i1 %usual, %some
  br i1 %ok, label %read, label %refuse
read:
  %i = phi i64 [%from, %prefix], [%next, %add]
  %n = phi i64 [0, %prefix], [%sum, %add]
  %char = call fastcc i64 @lower_byte(ptr %m, i64 %text, i64 %i)
  %decimal = sub i64 %char, 48
  %is_decimal = icmp ult i64 %decimal, 10
  %is_letter = icmp uge i64 %char, 97
  %letter = sub i64 %char, 87
  %other = select i1 %is_letter, i64 %letter, i64 99
  %digit = select i1 %is_decimal, i64 %decimal, i64 %other
  %valid = icmp ult i64 %digit, %base
  br i1 %valid, label %add, label %refuse
add:
  %scaled = mul i64 %n, %base
  %sum = add i64 %scaled, %digit
  %next = add i64 %i, 1
  %more = icmp ult i64 %next, %length
  br i1 %more, label %read, label %done
done:
  %negated = sub i64 0, %sum
  %value = select i1 %minus, i64 %negated, i64 %sum
  %result = call fastcc {i64, i64} @two(i64 %value, i64 1)
  ret {i64, i64} %result
refuse:
  ret {i64, i64} zeroinitializer
}

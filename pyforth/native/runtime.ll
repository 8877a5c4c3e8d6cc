; What all native code shares: the ways in and out, and the primitives too long to lay down in line.
;
; %m is the image. A name in capitals after a dollar sign is a constant of the memory map, filled in by
; runtime.py. The caller has checked the ranges that it passes; everything else is checked here.

; === In and out ===

; Run native code from %ip for as long as there is some, and the return stack stays above %floor cells.
; The result is the address to go on from, negated if the interpreter must run that item itself.
define i64 @rt.enter(ptr %m, i64 %ip, i64 %sp, i64 %rp, i64 %floor) nounwind {
start:
  %limit.p = getelementptr i64, ptr %m, i64 $C_STACK_LIMIT
  %outer = load volatile i64, ptr %limit.p
  %frame.p = call ptr @llvm.stacksave.p0()
  %frame = ptrtoint ptr %frame.p to i64
  %limit = sub i64 %frame, $C_STACK
  call fastcc void @set_limit(ptr %m, i64 %limit)
  br label %look
look:
  %at = phi i64 [%ip, %start], [%next, %run]
  %s = phi i64 [%sp, %start], [%s.next, %run]
  %r = phi i64 [%rp, %start], [%r.next, %run]
  %index = call i64 @llvm.fshr.i64(i64 %at, i64 %at, i64 3)
  %known = icmp ult i64 %index, $THREAD_CELLS
  %above = icmp ult i64 %r, %floor
  %ok = and i1 %known, %above
  br i1 %ok, label %fetch, label %done
fetch:
  %entry = call fastcc ptr @entry_of(ptr %m, i64 %at)
  %none = icmp eq ptr %entry, null
  br i1 %none, label %done, label %run
run:
  %result = call fastcc {i64, i64, i64} %entry(ptr %m, i64 %s, i64 %r, i64 %at)
  %next = extractvalue {i64, i64, i64} %result, 0
  %s.next = extractvalue {i64, i64, i64} %result, 1
  %r.next = extractvalue {i64, i64, i64} %result, 2
  br label %look
done:
  call fastcc void @set(ptr %m, i64 $SP, i64 %s)
  call fastcc void @set(ptr %m, i64 $RP, i64 %r)
  call fastcc void @set_limit(ptr %m, i64 %outer)
  ret i64 %at
}

; Another thread rings the alarm by setting its cell and then the limit; a ring must not be lost.
define internal fastcc void @set_limit(ptr %m, i64 %limit) nounwind {
  %limit.p = getelementptr i64, ptr %m, i64 $C_STACK_LIMIT
  %alarm.p = getelementptr i64, ptr %m, i64 $ALARM
  store atomic i64 %limit, ptr %limit.p seq_cst, align 8
  %alarm = load atomic i64, ptr %alarm.p seq_cst, align 8
  %quiet = icmp eq i64 %alarm, 0
  br i1 %quiet, label %done, label %ring
ring:
  store volatile i64 -1, ptr %limit.p
  br label %done
done:
  ret void
}

; Have Python run the item at %ip.
define fastcc {i64, i64, i64} @rt.step(ptr %m, i64 %sp, i64 %rp, i64 %ip) nounwind {
  %result = call fastcc {i64, i64, i64} @python(ptr %m, i64 %sp, i64 %rp, i64 %ip, i64 %rp)
  ret {i64, i64, i64} %result
}

; Have Python run the word at %ip, whose return address is on the return stack.
define fastcc {i64, i64, i64} @rt.interpret(ptr %m, i64 %sp, i64 %rp, i64 %ip) nounwind {
  %floor = add i64 %rp, 1
  %result = call fastcc {i64, i64, i64} @python(ptr %m, i64 %sp, i64 %rp, i64 %ip, i64 %floor)
  ret {i64, i64, i64} %result
}

; If Python declines, the cells stay as they are set here, which makes this a side exit.
define internal fastcc {i64, i64, i64} @python(ptr %m, i64 %sp, i64 %rp, i64 %ip, i64 %floor) nounwind {
  %stop = sub i64 0, %ip
  call fastcc void @set(ptr %m, i64 $IP, i64 %stop)
  call fastcc void @set(ptr %m, i64 $SP, i64 %sp)
  call fastcc void @set(ptr %m, i64 $RP, i64 %rp)
  %callback.p = getelementptr ptr, ptr %m, i64 $CALLBACK
  %callback = load ptr, ptr %callback.p
  call void %callback(i64 %floor)
  %next = call fastcc i64 @get(ptr %m, i64 $IP)
  %s = call fastcc i64 @get(ptr %m, i64 $SP)
  %r = call fastcc i64 @get(ptr %m, i64 $RP)
  %result = call fastcc {i64, i64, i64} @three(i64 %next, i64 %s, i64 %r)
  ret {i64, i64, i64} %result
}

; Drop %taken cells and run %xt, for the item at %ip. Both stacks have room for one more cell.
define fastcc {i64, i64, i64} @rt.execute(ptr %m, i64 %sp, i64 %rp, i64 %xt, i64 %ip, i64 %next, i64 %taken) nounwind {
start:
  %s = add i64 %sp, %taken
  %s.pushed = sub i64 %s, 1
  %data = getelementptr i8, ptr %m, i64 $DATA_STACK
  %top.p = getelementptr i64, ptr %data, i64 %s.pushed
  br label %check
check:
  %word = phi i64 [%xt, %start], [%action, %defer]
  %hops = phi i64 [0, %start], [%more, %defer]
  %offset = sub i64 %word, $PAGE
  %index = call i64 @llvm.fshr.i64(i64 %offset, i64 %offset, i64 3)
  %valid = icmp ule i64 %index, $XT_CELLS
  br i1 %valid, label %kind, label %unusual
kind:
  %body = add i64 %word, $BODY
  %code = call fastcc i64 @fetch(ptr %m, i64 %word, i64 0)
  %colon = icmp eq i64 %code, $CALL
  br i1 %colon, label %in_dictionary, label %other
other:
  switch i64 %code, label %unusual [
    i64 $PRIMITIVE, label %in_dictionary
    i64 $DOES, label %does
    i64 $DEFER, label %defer
    i64 $CREATED, label %push
    i64 $CONSTANT, label %constant
    i64 $VALUE, label %constant ]
in_dictionary:
  %inside = icmp ult i64 %body, $HEAP
  br i1 %inside, label %call, label %unusual
does:
  %thread = call fastcc i64 @fetch(ptr %m, i64 %word, i64 $AUX)
  %thread.offset = sub i64 %thread, $PAGE
  %thread.index = call i64 @llvm.fshr.i64(i64 %thread.offset, i64 %thread.offset, i64 3)
  %thread.valid = icmp ult i64 %thread.index, $THREAD_CELLS_PAST_PAGE
  br i1 %thread.valid, label %does.push, label %unusual
does.push:
  store i64 %body, ptr %top.p
  br label %call
call:
  %target = phi i64 [%body, %in_dictionary], [%thread, %does.push]
  %s.call = phi i64 [%s, %in_dictionary], [%s.pushed, %does.push]
  %r = sub i64 %rp, 1
  %returns = getelementptr i8, ptr %m, i64 $RETURN_STACK
  %return.p = getelementptr i64, ptr %returns, i64 %r
  store i64 %next, ptr %return.p
  %entry = call fastcc ptr @entry_of(ptr %m, i64 %target)
  %none = icmp eq ptr %entry, null
  %callee = select i1 %none, ptr @rt.interpret, ptr %entry
  %result = tail call fastcc {i64, i64, i64} %callee(ptr %m, i64 %s.call, i64 %r, i64 %target)
  ret {i64, i64, i64} %result
defer:
  %action = call fastcc i64 @fetch(ptr %m, i64 %body, i64 0)
  %more = add i64 %hops, 1
  %few = icmp ult i64 %hops, 16
  br i1 %few, label %check, label %unusual
constant:
  %held = call fastcc i64 @fetch(ptr %m, i64 %body, i64 0)
  br label %push
push:
  %x = phi i64 [%body, %other], [%held, %constant]
  store i64 %x, ptr %top.p
  %pushed = call fastcc {i64, i64, i64} @three(i64 %next, i64 %s.pushed, i64 %rp)
  ret {i64, i64, i64} %pushed
unusual:
  %stepped = tail call fastcc {i64, i64, i64} @rt.step(ptr %m, i64 %sp, i64 %rp, i64 %ip)
  ret {i64, i64, i64} %stepped
}

; Zero the cells of a stack from index %new up to %old, if there are any.
define fastcc i64 @rt.uncover(ptr %m, i64 %stack, i64 %new, i64 %old) nounwind {
start:
  %cells = getelementptr i8, ptr %m, i64 %stack
  br label %test
test:
  %i = phi i64 [%new, %start], [%i.next, %zero]
  %more = icmp slt i64 %i, %old
  br i1 %more, label %zero, label %done
zero:
  %p = getelementptr i64, ptr %cells, i64 %i
  store volatile i64 0, ptr %p
  %i.next = add i64 %i, 1
  br label %test
done:
  ret i64 0
}

; === Division of doubles ===

; Remainder and quotient; %high is less than %u.
define fastcc {i64, i64} @rt.divide_unsigned(ptr %m, i64 %low, i64 %high, i64 %u) nounwind {
  %single = icmp eq i64 %high, 0
  br i1 %single, label %narrow, label %wide
narrow:
  %r = urem i64 %low, %u
  %q = udiv i64 %low, %u
  %pair = call fastcc {i64, i64} @two(i64 %r, i64 %q)
  ret {i64, i64} %pair
wide:
  ; Long division in base 2^32, with the divisor shifted until its top bit is set.
  %shift = call i64 @llvm.ctlz.i64(i64 %u, i1 true)
  %divisor = shl i64 %u, %shift
  %top = call i64 @llvm.fshl.i64(i64 %high, i64 %low, i64 %shift)
  %rest = shl i64 %low, %shift
  %digit1 = lshr i64 %rest, 32
  %digit0 = and i64 %rest, 4294967295
  %first = call fastcc {i64, i64} @divide_digit(i64 %top, i64 %digit1, i64 %divisor)
  %r1 = extractvalue {i64, i64} %first, 0
  %q1 = extractvalue {i64, i64} %first, 1
  %second = call fastcc {i64, i64} @divide_digit(i64 %r1, i64 %digit0, i64 %divisor)
  %r0 = extractvalue {i64, i64} %second, 0
  %q0 = extractvalue {i64, i64} %second, 1
  %q1.high = shl i64 %q1, 32
  %quotient = or i64 %q1.high, %q0
  %remainder = lshr i64 %r0, %shift
  %result = call fastcc {i64, i64} @two(i64 %remainder, i64 %quotient)
  ret {i64, i64} %result
}

; Divide %top * 2^32 + %digit. The estimate from the divisor's upper half is never too low.
define internal fastcc {i64, i64} @divide_digit(i64 %top, i64 %digit, i64 %divisor) nounwind {
start:
  %upper = lshr i64 %divisor, 32
  %estimate = udiv i64 %top, %upper
  %top.w = zext i64 %top to i128
  %digit.w = zext i64 %digit to i128
  %divisor.w = zext i64 %divisor to i128
  %estimate.w = zext i64 %estimate to i128
  %shifted = shl i128 %top.w, 32
  %dividend = or i128 %shifted, %digit.w
  %product = mul i128 %estimate.w, %divisor.w
  %left = sub i128 %dividend, %product
  br label %test
test:
  %q = phi i64 [%estimate, %start], [%q.less, %test]
  %r = phi i128 [%left, %start], [%r.more, %test]
  %q.less = sub i64 %q, 1
  %r.more = add i128 %r, %divisor.w
  %too_high = icmp slt i128 %r, 0
  br i1 %too_high, label %test, label %done
done:
  %remainder = trunc i128 %r to i64
  %result = call fastcc {i64, i64} @two(i64 %remainder, i64 %q)
  ret {i64, i64} %result
}

; Remainder, quotient, and whether the quotient fits in a cell.
define fastcc {i64, i64, i64} @rt.divide(ptr %m, i64 %low, i64 %high, i64 %n, i64 %floored) nounwind {
  %low.w = zext i64 %low to i128
  %high.w = zext i64 %high to i128
  %shifted = shl i128 %high.w, 64
  %d = or i128 %shifted, %low.w
  %size = call i128 @llvm.abs.i128(i128 %d, i1 false)
  %size.top = lshr i128 %size, 64
  %size.low = trunc i128 %size to i64
  %size.high = trunc i128 %size.top to i64
  %u = call i64 @llvm.abs.i64(i64 %n, i1 false)
  %possible = icmp ult i64 %size.high, %u
  br i1 %possible, label %divide, label %refuse
refuse:
  ret {i64, i64, i64} zeroinitializer
divide:
  %pair = call fastcc {i64, i64} @rt.divide_unsigned(ptr %m, i64 %size.low, i64 %size.high, i64 %u)
  %r.size = extractvalue {i64, i64} %pair, 0
  %q.size = extractvalue {i64, i64} %pair, 1
  %signs = xor i64 %high, %n
  %negative = icmp slt i64 %signs, 0
  %inexact = icmp ne i64 %r.size, 0
  %down = icmp ne i64 %floored, 0
  %rounds = and i1 %inexact, %down
  %lower = and i1 %rounds, %negative
  %q.w = zext i64 %q.size to i128
  %step = zext i1 %lower to i128
  %q.rounded = add i128 %q.w, %step
  %q.minus = sub i128 0, %q.rounded
  %q.signed = select i1 %negative, i128 %q.minus, i128 %q.rounded
  %q = trunc i128 %q.signed to i64
  %q.again = sext i64 %q to i128
  %fits = icmp eq i128 %q.again, %q.signed
  %fits.cell = zext i1 %fits to i64
  %product = mul i64 %q, %n
  %r = sub i64 %low, %product
  %result = call fastcc {i64, i64, i64} @three(i64 %r, i64 %q, i64 %fits.cell)
  ret {i64, i64, i64} %result
}

; === Memory ===

declare i32 @memcmp(ptr, ptr, i64)
declare ptr @memchr(ptr, i32, i64)

define fastcc i64 @rt.compare(ptr %m, i64 %a, i64 %a.length, i64 %b, i64 %b.length) nounwind {
  %a.p = getelementptr i8, ptr %m, i64 %a
  %b.p = getelementptr i8, ptr %m, i64 %b
  %length = call i64 @llvm.umin.i64(i64 %a.length, i64 %b.length)
  %empty = icmp eq i64 %length, 0
  br i1 %empty, label %by_length, label %by_bytes
by_bytes:
  %order = call i32 @memcmp(ptr %a.p, ptr %b.p, i64 %length)
  %same = icmp eq i32 %order, 0
  br i1 %same, label %by_length, label %differ
differ:
  %sign = call i64 @llvm.scmp.i64.i32(i32 %order, i32 0)
  ret i64 %sign
by_length:
  %longer = call i64 @llvm.ucmp.i64.i64(i64 %a.length, i64 %b.length)
  ret i64 %longer
}

; The offset of b in a, or -1.
define fastcc i64 @rt.search(ptr %m, i64 %a, i64 %a.length, i64 %b, i64 %b.length) nounwind {
start:
  %a.p = getelementptr i8, ptr %m, i64 %a
  %b.p = getelementptr i8, ptr %m, i64 %b
  %last = sub i64 %a.length, %b.length
  %empty = icmp eq i64 %b.length, 0
  br i1 %empty, label %found, label %next
next:
  %from = phi i64 [0, %start], [%after, %candidate]
  %spare = sub i64 %last, %from
  %over = icmp slt i64 %spare, 0
  br i1 %over, label %found, label %scan
scan:
  %first = load i8, ptr %b.p
  %first.int = zext i8 %first to i32
  %from.p = getelementptr i8, ptr %a.p, i64 %from
  %count = add i64 %spare, 1
  %hit.p = call ptr @memchr(ptr %from.p, i32 %first.int, i64 %count)
  %none = icmp eq ptr %hit.p, null
  br i1 %none, label %found, label %candidate
candidate:
  %hit.int = ptrtoint ptr %hit.p to i64
  %a.int = ptrtoint ptr %a.p to i64
  %hit = sub i64 %hit.int, %a.int
  %after = add i64 %hit, 1
  %order = call i32 @memcmp(ptr %hit.p, ptr %b.p, i64 %b.length)
  %same = icmp eq i32 %order, 0
  br i1 %same, label %found, label %next
found:
  %offset = phi i64 [0, %start], [-1, %next], [-1, %scan], [%hit, %candidate]
  ret i64 %offset
}

define fastcc i64 @rt.find_cell(ptr %m, i64 %from, i64 %end, i64 %lo, i64 %hi) nounwind {
start:
  %first = and i64 %from, -8
  %stop = and i64 %end, -8
  br label %test
test:
  %at = phi i64 [%first, %start], [%next, %look]
  %more = icmp ult i64 %at, %stop
  br i1 %more, label %look, label %none
look:
  %x = call fastcc i64 @fetch(ptr %m, i64 %at, i64 0)
  %next = add i64 %at, 8
  %above = icmp sge i64 %x, %lo
  %below = icmp slt i64 %x, %hi
  %inside = and i1 %above, %below
  br i1 %inside, label %found, label %test
found:
  ret i64 %at
none:
  ret i64 %end
}

; === Small change ===

define internal fastcc i64 @get(ptr %m, i64 %index) alwaysinline {
  %p = getelementptr i64, ptr %m, i64 %index
  %x = load i64, ptr %p
  ret i64 %x
}

define internal fastcc void @set(ptr %m, i64 %index, i64 %x) alwaysinline {
  %p = getelementptr i64, ptr %m, i64 %index
  store i64 %x, ptr %p
  ret void
}

define internal fastcc i64 @fetch(ptr %m, i64 %record, i64 %field) alwaysinline {
  %address = add i64 %record, %field
  %p = getelementptr i8, ptr %m, i64 %address
  %x = load i64, ptr %p, align 1
  ret i64 %x
}

define internal fastcc ptr @entry_of(ptr %m, i64 %thread) alwaysinline {
  %entries = getelementptr i8, ptr %m, i64 $ENTRIES
  %p = getelementptr i8, ptr %entries, i64 %thread
  %entry = load ptr, ptr %p
  ret ptr %entry
}

define internal fastcc {i64, i64} @two(i64 %a, i64 %b) alwaysinline {
  %1 = insertvalue {i64, i64} poison, i64 %a, 0
  %2 = insertvalue {i64, i64} %1, i64 %b, 1
  ret {i64, i64} %2
}

define internal fastcc {i64, i64, i64} @three(i64 %a, i64 %b, i64 %c) alwaysinline {
  %1 = insertvalue {i64, i64, i64} poison, i64 %a, 0
  %2 = insertvalue {i64, i64, i64} %1, i64 %b, 1
  %3 = insertvalue {i64, i64, i64} %2, i64 %c, 2
  ret {i64, i64, i64} %3
}

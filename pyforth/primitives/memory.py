"""Fetching, storing, and work on ranges of bytes."""

from itertools import zip_longest

from ..host.machine import Machine
from ..machine.layout import CELL, LONGEST_STEP
from .declare import Kind, core, gforth, internal, string


@core("@", "addr -- x", kind=Kind.FETCH)
def fetch(vm: Machine, address: int) -> int:
    """Fetch the cell at addr."""
    return vm.fetch(address)


@core("!", "x addr --", kind=Kind.STORE)
def store(vm: Machine, x: int, address: int) -> None:
    """Store x at addr."""
    vm.store(address, x)


@core("+!", "n addr --")
def add_to(vm: Machine, n: int, address: int) -> None:
    """Add n to the cell at addr."""
    vm.store(address, vm.fetch(address) + n)


@core("c@", "c-addr -- char")
def fetch_byte(vm: Machine, address: int) -> int:
    """Fetch the byte at c-addr."""
    vm.check_read(address, 1)
    return vm.memory[address]


@core("c!", "char c-addr --")
def store_byte(vm: Machine, x: int, address: int) -> None:
    """Store the low byte of char at c-addr."""
    vm.check_write(address, 1)
    vm.memory[address] = x & 0xFF


@gforth("uw@", "c-addr -- u")
def fetch_16(vm: Machine, address: int) -> int:
    """Fetch 16 bits, unsigned."""
    return int.from_bytes(vm.read(address, 2), "little")


@gforth("w!", "x c-addr --")
def store_16(vm: Machine, x: int, address: int) -> None:
    """Store the low 16 bits of x."""
    vm.write(address, (x & 0xFFFF).to_bytes(2, "little"))


@gforth("ul@", "c-addr -- u")
def fetch_32(vm: Machine, address: int) -> int:
    """Fetch 32 bits, unsigned."""
    return int.from_bytes(vm.read(address, 4), "little")


@gforth("l!", "x c-addr --")
def store_32(vm: Machine, x: int, address: int) -> None:
    """Store the low 32 bits of x."""
    vm.write(address, (x & 0xFFFF_FFFF).to_bytes(4, "little"))


@core("move", "addr1 addr2 u --")
def move(vm: Machine, source: int, target: int, length: int) -> None:
    """Copy u bytes from addr1 to addr2. The ranges may overlap."""
    vm.check_read(source, length)
    vm.check_write(target, length)
    for offset, size in vm.spans(length, backwards=target > source) if length else ():
        vm.memory.move(target + offset, source + offset, size)


@core("fill", "c-addr u char --")
def fill(vm: Machine, address: int, length: int, char: int) -> None:
    """Set u bytes to char."""
    vm.check_write(address, length)
    piece = bytes([char & 0xFF]) * min(length, LONGEST_STEP)
    for offset, size in vm.spans(length):
        vm.write(address + offset, piece[:size])


@string("compare", "c-addr1 u1 c-addr2 u2 -- n")
def compare(vm: Machine, address1: int, length1: int, address2: int, length2: int) -> int:
    """Compare two strings byte by byte: -1 if the first comes first, 0 if they are equal, else 1."""
    for first, second in zip_longest(
        vm.pieces(address1, length1), vm.pieces(address2, length2), fillvalue=b""
    ):
        if first != second:
            return 1 if first > second else -1
    return 0


@string("search", "c-addr1 u1 c-addr2 u2 -- c-addr3 u3 flag")
def search(vm: Machine, address: int, length: int, wanted: int, size: int) -> tuple[int, int, bool]:
    """Find the second string in the first. Give the rest from there and true, or the first and false."""
    vm.check_read(address, length)
    vm.check_read(wanted, size)
    if not 0 < size <= length:
        return address, length, not size
    pattern, end = vm.read(wanted, size), address + length
    for offset, count in vm.spans(length):
        if (
            found := vm.memory.find(pattern, address + offset, min(end, address + offset + count + size))
        ) >= 0:
            return found, end - found, True
    return address, length, False


@internal("name=", "c-addr1 u1 c-addr2 u2 -- flag")
def same_name(vm: Machine, address1: int, length1: int, address2: int, length2: int) -> bool:
    """Are two strings equal, ignoring ASCII case?"""
    return vm.phrase(address1, length1).lower() == vm.phrase(address2, length2).lower() and length1 == length2


@internal("find-cell", "addr1 addr2 lo hi -- addr3")
def find_cell(vm: Machine, start: int, end: int, lo: int, hi: int) -> int:
    """The first cell from aligned addr1 up to addr2 that holds at least lo and less than hi, or addr2."""
    vm.check_read(start, end - start)
    for offset, size in vm.spans(end - start):
        first = start + offset >> 3
        for index, x in enumerate(vm.cells[first : start + offset + size >> 3], first):
            if lo <= x < hi:
                return index * CELL
    return end

"""Linking and loading x86-64 ELF objects, so that on Linux machine code runs without LLVM."""

from __future__ import annotations

import mmap
import struct
import sys
from collections.abc import Iterator

from ..host import libc, platform

# Position-independent code, the offsets of its exports, and the cells that loading must fill: each with
# an offset in the code, or with the name of a function.
Linked = tuple[bytes, dict[str, int], list[tuple[int, int | str]]]

_SYMBOL_TABLE, _RELOCATIONS, _NO_BITS = 2, 4, 8  # Kinds of section.
_IS_LOADED = 2
_IS_GLOBAL = 1 << 4
_ABSOLUTE, _RELATIVE, _THROUGH_CELL = {1}, {2, 4}, {9, 41, 42}  # Kinds of relocation.
_JUMP = b"\xff\x25\x02\0\0\0\xcc\xcc"  # To the address in the cell that follows.


def is_usable() -> bool:
    return platform.NAME == "linux" and platform.processor() == "x86_64" and sys.maxsize > 1 << 32


def link(data: bytes) -> Linked:
    (table,), (count,) = struct.unpack_from("<Q", data, 40), struct.unpack_from("<H", data, 60)
    sections = list(struct.iter_unpack("<4xIQ8xQQIIQ8x", data[table : table + 64 * count]))
    code, starts = bytearray(), {}
    for index, (kind, flags, offset, size, _, _, alignment) in enumerate(sections):
        if flags & _IS_LOADED:
            code += bytes(-len(code) % max(alignment, 1))
            starts[index] = len(code)
            code += bytes(size) if kind == _NO_BITS else data[offset : offset + size]
    symbols = list(_symbols(data, sections, starts))
    cells: list[tuple[int, int | str]] = []
    jumps: dict[int | str, int] = {}

    def jump_to(target: int | str) -> int:
        if target not in jumps:
            code.extend(bytes(-len(code) % 16) + _JUMP + bytes(8))
            jumps[target] = len(code) - 16
            cells.append((len(code) - 8, target))
        return jumps[target]

    for kind, _, offset, size, _, section, _ in sections:
        if kind == _RELOCATIONS and section in starts:
            for place, how, symbol, addend in struct.iter_unpack("<QIIq", data[offset : offset + size]):
                place, target = place + starts[section], symbols[symbol][0]
                if how in _ABSOLUTE and (isinstance(target, int) or not addend):
                    cells.append((place, target + addend if isinstance(target, int) else target))
                elif how in _RELATIVE | _THROUGH_CELL:
                    if how in _THROUGH_CELL or isinstance(target, str):
                        target = jump_to(target) + len(_JUMP) * (how in _THROUGH_CELL)
                    struct.pack_into("<i", code, place, target + addend - place)
                else:
                    raise ValueError(f"cannot link a relocation of kind {how}")
    return bytes(code), {name: place for place, name in symbols if name and isinstance(place, int)}, cells


def _symbols(
    data: bytes, sections: list[tuple[int, ...]], starts: dict[int, int]
) -> Iterator[tuple[int | str, str]]:
    """For each, its offset, or its name if it lies elsewhere; and its name if it is an export."""
    _, _, offset, size, names, _, _ = next(section for section in sections if section[0] == _SYMBOL_TABLE)
    for start, about, section, value in struct.iter_unpack("<IBxHQ8x", data[offset : offset + size]):
        start += sections[names][2]
        name = data[start : data.index(b"\0", start)].decode()
        yield starts[section] + value if section in starts else name, name if about & _IS_GLOBAL else ""


def load(linked: Linked, imports: dict[str, int]) -> tuple[mmap.mmap, dict[str, int]]:
    """Give the memory that holds the code, and the addresses of its exports."""
    code, exports, cells = linked
    memory = platform.reserve(len(code))
    memory[:] = code
    start = libc.start_of(memory)
    for place, target in cells:
        address = (
            start + target if isinstance(target, int) else imports.get(target) or libc.address_of(target)
        )
        memory[place : place + 8] = address.to_bytes(8, "little")
    libc.make_executable(memory)
    return memory, {name: start + offset for name, offset in exports.items()}

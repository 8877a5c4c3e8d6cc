"""The block file and its buffers. Python keeps their books, so that updated blocks are written at any exit.

Block u is the 1,024 bytes at offset u * 1024, and the file holds nothing else.
"""

import os
from contextlib import closing

from ..host.machine import Machine, Part
from ..host.streams import open_file
from ..machine.throws import Fault, Throw
from .declare import WordSet, gforth, internal
from .include import path_at

block = WordSet("block")

SIZE = 1024
_LAST_BLOCK = (1 << 32) - 1
_DEFAULT_FILE = "blocks.fb"


class Blocks(Part):
    def __init__(self, vm: Machine) -> None:
        self._vm = vm
        self._name = _DEFAULT_FILE
        self._path = ""
        self.buffers: dict[int, int] = {}  # Block number -> address, the least recently used first.
        self.updated: set[int] = set()

    def use(self, name: str) -> None:
        self.check_allowed()
        self.save()
        self.buffers.clear()
        self._name, self._path = name, ""

    def address(self, number: int, pool: range) -> int:
        """The buffer that holds the block. The pool has the addresses of all buffers."""
        if number in self.buffers:
            address = self.buffers.pop(number)
        else:
            data = self._read(number)
            address = next((a for a in pool if a not in self.buffers.values()), 0) or self._evict()
            self._vm.write(address, data)
        self.buffers[number] = address
        return address

    def count(self) -> int:
        """One more than the number of the last block in the file or in a buffer."""
        try:
            stored = -(-os.path.getsize(self._path) // SIZE)
        except (OSError, ValueError):
            stored = 0
        return max(stored, max(self.buffers, default=-1) + 1)

    def save(self) -> None:
        for number in sorted(self.updated):
            self._write(number)

    def flush(self) -> None:
        self.save()

    def check_allowed(self) -> None:
        if not self._vm.files_allowed:
            raise Fault(Throw.BLOCK_READ_FAILED, "access to files is switched off")

    def _evict(self) -> int:
        oldest = next(iter(self.buffers))
        if oldest in self.updated:
            self._write(oldest)
        return self.buffers.pop(oldest)

    def _read(self, number: int) -> bytes:
        """What the file lacks of a block is blank."""
        self.check_allowed()
        if number > _LAST_BLOCK:
            raise Fault(Throw.INVALID_BLOCK, f"{number}; the last is {_LAST_BLOCK}")
        try:
            # Fixed at first use, so that a block goes back where it came from if the host changes folder.
            self._path = self._path or os.path.abspath(os.path.expanduser(self._name))
            with closing(open_file(self._vm.alarm, self._path, os.O_RDONLY)) as file:
                file.seek(number * SIZE)
                return file.read(SIZE).ljust(SIZE)
        except FileNotFoundError:
            return b" " * SIZE
        except (OSError, ValueError) as error:
            raise self._fault(Throw.BLOCK_READ_FAILED, number, error) from None

    def _write(self, number: int) -> None:
        try:
            with closing(open_file(self._vm.alarm, self._path, os.O_RDWR, os.O_CREAT)) as file:
                size = file.size()
                if size % SIZE and size < number * SIZE:  # A short last block keeps reading as it did.
                    file.seek(size)
                    file.write(b" " * (-size % SIZE))
                file.seek(number * SIZE)
                file.write(self._vm.read(self.buffers[number], SIZE))
        except (OSError, ValueError) as error:
            raise self._fault(Throw.BLOCK_WRITE_FAILED, number, error) from None
        self.updated.remove(number)

    def _fault(self, code: Throw, number: int, error: Exception) -> Fault:
        return Fault(code, f"block {number} of {self._name}: {getattr(error, 'strerror', None) or error}")


@internal("(block)", "u1 addr1 u2 -- addr2")
def buffer_of(vm: Machine, number: int, pool: int, count: int) -> int:
    """The buffer that holds block u1, among the u2 buffers at addr1."""
    vm.check_write(pool, max(1, count) * SIZE)
    return vm.part(Blocks).address(number, range(pool, pool + max(1, count) * SIZE, SIZE))


@internal("#blocks", "-- u")
def count_blocks(vm: Machine) -> int:
    """One more than the number of the last block in the file or in a buffer."""
    return vm.part(Blocks).count()


@block("update", "--")
def update(vm: Machine) -> None:
    """Mark the block that `block` or `buffer` gave last, to be written to the file."""
    blocks = vm.part(Blocks)
    blocks.check_allowed()
    if not blocks.buffers:
        raise Fault(Throw.INVALID_BLOCK, "update needs a block or buffer before it")
    blocks.updated.add(next(reversed(blocks.buffers)))


@gforth("updated?", "u -- flag")
def is_updated(vm: Machine, number: int) -> bool:
    """Is block u waiting to be written?"""
    return number in vm.part(Blocks).updated


@block("save-buffers", "--")
def save_buffers(vm: Machine) -> None:
    """Write the updated blocks to the file."""
    vm.part(Blocks).save()


@block("empty-buffers", "--")
def empty_buffers(vm: Machine) -> None:
    """Forget all blocks that are in buffers, and write none of them."""
    blocks = vm.part(Blocks)
    blocks.buffers.clear()
    blocks.updated.clear()


@gforth("open-blocks", "c-addr u --")
def open_blocks(vm: Machine, address: int, length: int) -> None:
    """Write the updated blocks, and keep blocks in the named file from now on."""
    vm.part(Blocks).use(path_at(vm, address, length))

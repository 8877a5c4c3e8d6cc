"""The block file and its buffers. Python keeps their books, so that updated blocks are written at any exit.

Block u is the 1,024 bytes at offset u * 1024, and the file holds nothing else.
"""

import os

from ..host.machine import Machine, Part
from ..host.streams import Device, open_file
from ..host.window import Window
from ..machine import layout as at
from ..machine.throws import Fault, Throw
from .declare import WordSet, gforth, internal
from .include import path_at

block = WordSet("block")

SIZE = 1024
_LAST_BLOCK = (1 << 32) - 1
_DEFAULT_FILE = "blocks.fb"


class Blocks(Part):
    """Its books are entries in the image's first page, where native code can find a block and update it."""

    def __init__(self, vm: Machine) -> None:
        self._vm = vm
        self._name = _DEFAULT_FILE
        self._path = ""
        self._pool = 0  # The address of the first buffer.
        self._failure = ""  # That of the last flush.
        self._files: dict[int, Device] = {}  # By access, until the next `save`.

    def column(self, field: int) -> list[int]:
        """That cell of each entry."""
        return self._vm.cells[at.BLOCKS + field : at.SAMPLES : at.BLOCK_ENTRY].tolist()

    def use(self, name: str) -> None:
        self.check_allowed()
        self.save()
        self.empty()
        self._name, self._path = name, ""

    def address(self, number: int, pool: int) -> int:
        """The buffer that holds the block."""
        cells, numbers, uses = self._vm.cells, self.column(at.BLOCK_NUMBER), self.column(at.BLOCK_USED)
        self._pool = self._pool or pool
        index = numbers.index(number) if number in numbers else 0
        if numbers[index] != number or not uses[index]:
            data, index = self._read(number), uses.index(min(uses))
            self._write(index)
            self._vm.write(pool + index * SIZE, data)
        entry = cells[at.LAST_BLOCK] = at.BLOCKS + index * at.BLOCK_ENTRY
        cells[at.BLOCK_CLOCK] += 1
        cells[entry + at.BLOCK_NUMBER], cells[entry + at.BLOCK_USED] = number, cells[at.BLOCK_CLOCK]
        return pool + index * SIZE

    def count(self) -> int:
        """One more than the number of the last block in the file or in a buffer."""
        try:
            stored = -(-os.path.getsize(self._path) // SIZE)
        except (OSError, ValueError):
            stored = 0
        entries = zip(self.column(at.BLOCK_NUMBER), self.column(at.BLOCK_USED), strict=True)
        return max([stored, *(number + 1 for number, used in entries if used)])

    def save(self) -> None:
        try:
            for index in sorted(range(at.BLOCK_BUFFERS), key=self.column(at.BLOCK_NUMBER).__getitem__):
                self._write(index)
        finally:
            while self._files:
                self._files.popitem()[1].close()

    def empty(self) -> None:
        for index in range(at.LAST_BLOCK, at.SAMPLES):
            self._vm.cells[index] = 0

    def flush(self) -> None:
        """A failure is reported once. The blocks stay updated, so that `save-buffers` can try again."""
        told, self._failure = self._failure, ""
        try:
            self.save()
        except Fault as fault:
            self._failure = fault.detail
            if fault.detail != told:
                raise

    def check_allowed(self) -> None:
        if not self._vm.files_allowed:
            raise Fault(Throw.BLOCK_READ_FAILED, "access to files is switched off")

    def _file(self, access: int, creation: int = 0) -> Device:
        if access not in self._files:
            self._files[access] = open_file(self._vm, Window(), self._path, access, creation)
        return self._files[access]

    def _read(self, number: int) -> bytes:
        """What the file lacks of a block is blank."""
        self.check_allowed()
        if number > _LAST_BLOCK:
            raise Fault(Throw.INVALID_BLOCK, f"{number}; the last is {_LAST_BLOCK}")
        try:
            # Fixed at first use, so that a block goes back where it came from if the host changes folder.
            self._path = self._path or os.path.abspath(os.path.expanduser(self._name))
            return self._file(os.O_RDONLY).read_at(number * SIZE, SIZE).ljust(SIZE)
        except FileNotFoundError:
            return b" " * SIZE
        except (OSError, ValueError) as error:
            raise self._fault(Throw.BLOCK_READ_FAILED, number, error) from None

    def _write(self, index: int) -> None:
        """Write a buffer, if it has been updated."""
        cells, entry = self._vm.cells, at.BLOCKS + index * at.BLOCK_ENTRY
        if not cells[entry + at.BLOCK_UPDATED]:
            return
        number = cells[entry + at.BLOCK_NUMBER]
        try:
            file = self._file(os.O_RDWR, os.O_CREAT)
            size = file.size()
            if size % SIZE and size < number * SIZE:  # A short last block keeps reading as it did.
                file.write_at(size, b" " * (-size % SIZE))
            file.write_at(number * SIZE, self._vm.read(self._pool + index * SIZE, SIZE))
        except (OSError, ValueError) as error:
            raise self._fault(Throw.BLOCK_WRITE_FAILED, number, error) from None
        cells[entry + at.BLOCK_UPDATED] = 0

    def _fault(self, code: Throw, number: int, error: Exception) -> Fault:
        return Fault(code, f"block {number} of {self._name}: {getattr(error, 'strerror', None) or error}")


@internal("(block)", "u addr1 -- addr2")
def buffer_of(vm: Machine, number: int, pool: int) -> int:
    """The buffer that holds block u, among those at addr1."""
    vm.check_write(pool, at.BLOCK_BUFFERS * SIZE)
    return vm.part(Blocks).address(number, pool)


@internal("#blocks", "-- u")
def count_blocks(vm: Machine) -> int:
    """One more than the number of the last block in the file or in a buffer."""
    return vm.part(Blocks).count()


@block("update", "--")
def update(vm: Machine) -> None:
    """Mark the block that `block` or `buffer` gave last, to be written to the file."""
    vm.part(Blocks).check_allowed()
    if not vm.cells[at.LAST_BLOCK]:
        raise Fault(Throw.INVALID_BLOCK, "update needs a block or buffer before it")
    vm.cells[vm.cells[at.LAST_BLOCK] + at.BLOCK_UPDATED] = 1


@gforth("updated?", "u -- flag")
def is_updated(vm: Machine, number: int) -> bool:
    """Is block u waiting to be written?"""
    blocks = vm.part(Blocks)
    return (number, 1) in zip(blocks.column(at.BLOCK_NUMBER), blocks.column(at.BLOCK_UPDATED), strict=True)


@block("save-buffers", "--")
def save_buffers(vm: Machine) -> None:
    """Write the updated blocks to the file."""
    vm.part(Blocks).save()


@block("empty-buffers", "--")
def empty_buffers(vm: Machine) -> None:
    """Forget all blocks that are in buffers, and write none of them."""
    vm.part(Blocks).empty()


@gforth("open-blocks", "c-addr u --")
def open_blocks(vm: Machine, address: int, length: int) -> None:
    """Write the updated blocks, and keep blocks in the named file from now on."""
    vm.part(Blocks).use(path_at(vm, address, length))

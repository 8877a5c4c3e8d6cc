"""Machine code in memory. On x86-64 Linux elf.py links and loads it, and elsewhere LLVM does."""

from __future__ import annotations

from . import elf

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def compiled(source: str, exports: list[str], is_portable: bool = False) -> Any:
    """Plain data, from which a Library can be made. For the worker thread alone."""
    from . import worker

    with worker.in_llvm:
        code = worker.llvm().object_code(source, is_portable)
    return elf.link(code) if elf.is_usable() else (code, exports)


class Library:
    """Unless `elf.is_usable`, only the worker thread may make one."""

    def __init__(self, code: Any, imports: dict[str, int]) -> None:
        self._is_llvms = not elf.is_usable()
        if self._is_llvms:
            from . import worker

            with worker.in_llvm:
                self._memory, self.addresses = worker.llvm().load(*code, imports)
        else:
            self._memory, self.addresses = elf.load(code, imports)

    def close(self) -> None:
        if self._is_llvms:
            from . import worker

            worker.Job(self._close_in_llvm)
        else:
            self._memory.close()

    def _close_in_llvm(self) -> None:
        from . import worker

        with worker.in_llvm:
            self._memory.close()

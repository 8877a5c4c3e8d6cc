"""The current folder, making folders, and matching names. A failure of the host is an ior."""

import errno
import os
from collections.abc import Callable
from contextlib import suppress

from ..host.machine import Machine
from .declare import gforth
from .include import path_at


def _attempt(vm: Machine, name: str, action: Callable[[str], None]) -> int:
    try:
        if not vm.files_allowed:
            raise OSError(errno.EACCES, "access to files is switched off")
        vm.check_change()
        action(os.path.expanduser(name))
    except ValueError as error:
        return vm.messages.ior(OSError(errno.EINVAL, str(error)), name)
    except OSError as error:
        return vm.messages.ior(error, name)
    return 0


@gforth("get-dir", "c-addr1 u1 -- c-addr2 u2")
def current_folder(vm: Machine, address: int, room: int) -> tuple[int, int]:
    """Store the name of the current folder in a buffer, and give it; or 0 0 if that cannot be done."""
    with suppress(OSError):
        if vm.files_allowed and len(name := os.getcwdb()) <= room:
            vm.write(address, name)
            return address, len(name)
    return 0, 0


@gforth("set-dir", "c-addr u -- ior")
def change_folder(vm: Machine, address: int, length: int) -> int:
    """Make the named folder the current one."""
    return _attempt(vm, path_at(vm, address, length), os.chdir)


@gforth("=mkdir", "c-addr u mode -- ior")
def make_folder(vm: Machine, address: int, length: int, mode: int) -> int:
    """Make a folder with those permissions, less the umask."""
    return _attempt(vm, path_at(vm, address, length), lambda path: os.mkdir(path, mode & 0o7777))

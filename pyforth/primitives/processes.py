"""Running other programs."""

from __future__ import annotations

from ..host.machine import Machine
from ..machine.throws import Fault, Throw
from .declare import gforth, internal
from .files import Attempt, access_of
from .include import path_at

_TOO_LONG_A_COMMAND = 2 << 20


def _need_processes(vm: Machine) -> None:
    if not vm.host_allowed:
        raise Fault(Throw.UNSUPPORTED, vm.refusal("starting other programs"))


@internal("(system)", "c-addr u -- n ior")
def run_command(vm: Machine, address: int, length: int) -> tuple[int, int]:
    """Run a command of the shell, and give its status."""
    _need_processes(vm)
    from ..host.processes import Child

    status = 0
    with Attempt(vm) as attempt:
        attempt.name = path_at(vm, address, length, _TOO_LONG_A_COMMAND)
        status = Child(vm, attempt.name).wait()
    return status, attempt.ior


@gforth("open-pipe", "c-addr u fam -- fileid ior")
def open_pipe(vm: Machine, address: int, length: int, method: int) -> tuple[int, int]:
    """Start a command of the shell. With r/o the file is its output, and with w/o its input."""
    _need_processes(vm)
    from ..host.processes import Pipe

    fileid = 0
    with Attempt(vm) as attempt:
        command = attempt.name = path_at(vm, address, length, _TOO_LONG_A_COMMAND)
        vm.files.check_room()
        fileid = vm.files.add(lambda window: Pipe(vm, window, command, access_of(method)))
    return fileid, attempt.ior


@internal("(close-pipe)", "fileid -- n ior")
def close_pipe(vm: Machine, fileid: int) -> tuple[int, int]:
    """Close a file and, if it is a command's pipe, wait for that and give its status."""
    from ..host.processes import Pipe

    status = 0
    with Attempt(vm) as attempt:
        file = attempt.file(fileid)
        vm.files.remove(fileid)
        file.close()
        status = file.status if isinstance(file, Pipe) else 0
    return status, attempt.ior

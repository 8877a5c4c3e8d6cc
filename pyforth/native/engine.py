"""LLVM source to machine code in this process. The only module that imports llvmlite."""

from __future__ import annotations

import ctypes
import itertools
import threading
from collections.abc import Iterable
from functools import cache
from importlib.util import source_hash
from typing import Any

import llvmlite
import llvmlite.binding as llvm

from ..host import cache as files
from ..machine.layout import Layout
from . import runtime
from .forms import floats as lower_floats
from .forms.ir import METADATA

_lock = threading.RLock()  # LLVM's context, and the JIT, serve all machines of the process.
_PASSES = ("simplify_cfg", "instruction_combine", "simplify_cfg")
_TABLE = "functions"
_numbers = itertools.count()


@cache
def _jit() -> tuple[Any, str, str]:
    """The JIT, and the processor's name and features."""
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    llvm.check_jit_execution()
    jit = llvm.create_lljit_compiler(suppress_errors=True)
    return jit, llvm.get_host_cpu_name(), llvm.get_host_cpu_features().flatten()


@cache
def _target(optimising: bool) -> Any:
    _, cpu, features = _jit()
    return llvm.Target.from_triple(llvm.get_process_triple()).create_target_machine(
        cpu=cpu, features=features, opt=2 if optimising else 0, reloc="pic", codemodel="small", jit=True
    )


def _object_code(source: str, optimising: bool, passes: Iterable[str] | None) -> bytes:
    """Run the named passes, or LLVM's standard ones, and generate code."""
    machine = _target(optimising)
    header = f'target triple = "{machine.triple}"\ntarget datalayout = "{machine.target_data}"\n'
    with llvm.create_context() as context, llvm.parse_assembly(header + source, context) as module:
        module.verify()
        if passes != ():
            builder = llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options(speed_level=2))
            manager = llvm.create_new_module_pass_manager() if passes else builder.getModulePassManager()
            for name in passes or ():
                getattr(manager, f"add_{name}_pass")()
            manager.run(module, builder)
        code: bytes = machine.emit_object(module)
    return code


class Library:
    """Machine code in memory, until `close`."""

    def __init__(self, code: bytes, exports: Iterable[str], imports: dict[str, int]) -> None:
        builder = llvm.JITLibraryBuilder().add_object_img(code).add_current_process()
        for name, address in imports.items():
            builder.import_symbol(name, address)
        for name in exports:
            builder.export_symbol(name)
        with _lock:
            self._tracker = builder.link(_jit()[0], f"pyforth{next(_numbers)}")
            self.addresses: dict[str, int] = {name: self._tracker[name] for name in exports}

    def functions(self, count: int) -> list[int]:
        """The addresses of the functions that `Engine.compile` was given, in that order."""
        return list((ctypes.c_int64 * count).from_address(self.addresses[_TABLE]))

    def close(self) -> None:
        with _lock:
            self._tracker.close()


class Engine:
    """Compiles for one memory layout."""

    def __init__(self, layout: Layout) -> None:
        source = runtime.source(layout)
        shared = runtime.declarations(source)
        self._prelude = "\n".join([*shared.values(), *lower_floats.declarations(), METADATA, ""])
        with _lock:
            target = repr((llvmlite.__version__, _jit()[1:], vars(layout)))
            self.key = f"{files.system_key()}-{source_hash(target.encode()).hex()}"  # For the boot cache.
            code = files.load("runtime", self.key)
            if code is None:
                code = _object_code(source, optimising=True, passes=None)
                files.save("runtime", self.key, code)
        self._runtime = Library(code, shared, {})
        cell = ctypes.c_int64
        signature = ctypes.CFUNCTYPE(cell, ctypes.c_void_p, cell, cell, cell, cell)
        self.enter = signature(self._runtime.addresses["rt.enter"])

    def compile(self, functions: dict[str, str], optimising: bool) -> bytes:
        """Object code for functions, given as name -> source."""
        pointers = ", ".join(f"ptr @{name}" for name in functions)
        table = f"@{_TABLE} = constant [{len(functions)} x ptr] [{pointers}]"
        source = "\n".join([self._prelude, *functions.values(), table])
        with _lock:
            return _object_code(source, optimising, _PASSES if optimising else ())

    def load(self, code: bytes) -> Library:
        return Library(code, [_TABLE], self._runtime.addresses)

    def close(self) -> None:
        self._runtime.close()

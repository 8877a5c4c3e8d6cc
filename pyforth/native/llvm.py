"""LLVM source to object code. The only module that imports llvmlite, and only the worker thread runs it."""

from __future__ import annotations

import itertools
from collections.abc import Iterable
from functools import cache
from typing import Any

import llvmlite.binding as llvm

from . import elf

_numbers = itertools.count()


@cache
def _target(is_portable: bool) -> Any:
    """Portable code runs on every processor of this architecture."""
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    llvm.initialize_native_asmparser()
    own = (
        {}
        if is_portable
        else {"cpu": llvm.get_host_cpu_name(), "features": llvm.get_host_cpu_features().flatten()}
    )
    target = llvm.Target.from_triple(llvm.get_process_triple())
    return target.create_target_machine(opt=2, reloc="pic", codemodel="small", jit=not elf.is_usable(), **own)


def object_code(source: str, is_portable: bool = False) -> bytes:
    """Portable code is made once, so LLVM's standard passes run on it. Other code needs none."""
    machine = _target(is_portable)
    header = f'target triple = "{machine.triple}"\ntarget datalayout = "{machine.target_data}"\n'
    with llvm.create_context() as context, llvm.parse_assembly(header + source, context) as module:
        module.verify()
        if is_portable:
            options = llvm.create_pipeline_tuning_options(speed_level=2)
            options.loop_vectorization = options.slp_vectorization = options.loop_unrolling = False
            with (
                llvm.create_pass_builder(machine, options) as builder,
                builder.getModulePassManager() as passes,
            ):
                passes.run(module, builder)
        code: bytes = machine.emit_object(module)
    return code


@cache
def _jit() -> Any:
    llvm.initialize_native_target()
    llvm.check_jit_execution()
    # The older linker may put a module's sections too far apart for the small code model, and then aborts.
    return llvm.create_lljit_compiler(use_jit_link=True, suppress_errors=True)


def load(code: bytes, exports: Iterable[str], imports: dict[str, int]) -> tuple[Any, dict[str, int]]:
    """Put object code in memory. Give what `close` frees it with, and the addresses of the exports."""
    builder = llvm.JITLibraryBuilder().add_object_img(code).add_current_process()
    for name, address in imports.items():
        builder.import_symbol(name, address)
    for name in exports:
        builder.export_symbol(name)
    tracker = builder.link(_jit(), f"pyforth{next(_numbers)}")
    return tracker, {name: tracker[name] for name in exports}

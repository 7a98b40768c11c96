"""Turn kernels into files of machine code. Run as a process of its own, with a folder and module names.

This leans on Numba's private parts. If a later Numba breaks it, `fallback.py` runs the kernels instead.
"""

import ctypes
import importlib
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numba
from llvmlite import binding as llvm
from numba.extending import register_jitable

from .cache import ENTRY, LIBRARY, OBJECT, keep
from .dependencies import with_callees
from .registry import Declaration, declared

# Without reference counts and a check on each division, the code needs nothing of Numba's when it runs.
_FLAGS = {"_nrt": False, "error_model": "numpy", "forceinline": True}
# The entry's arrays borrow their memory, so Numba's call to free it is never reached.
_NOTHING_TO_FREE = "define void @NRT_MemInfo_call_dtor(i8* %unused) { ret void }"


def _jitted(function: Any) -> Callable[..., Any]:
    for callee in with_callees(function):
        _let_kernels_call(callee)
    wrappers = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}  # each takes time and memory
    return numba.njit(nogil=True, **wrappers, **_FLAGS)(function)  # type: ignore[call-overload]


def object_code(kernel: Declaration) -> bytes:
    entry = _entry(kernel)
    module = llvm.parse_assembly(entry.inspect_llvm())
    module.link_in(llvm.parse_assembly(_NOTHING_TO_FREE))
    for function in module.functions:
        if function.name == entry.native_name:
            function.name = ENTRY
        elif not function.is_declaration:
            function.linkage = "internal"
        elif function.name.startswith(("numba", "NRT", "Py")):
            raise TypeError(f"{kernel.name} needs {function.name}. A kernel cannot allocate or raise.")
    machine = llvm.Target.from_default_triple().create_target_machine(opt=3, reloc="pic", codemodel="small")
    return bytes(machine.emit_object(module))


def linked(code: bytes, folder: Path) -> bytes | None:
    """`code` as a shared library, if this system has a linker and will load one from `folder`."""
    with tempfile.TemporaryDirectory(dir=folder) as scratch:
        source, library = Path(scratch, f"kernel{OBJECT}"), Path(scratch, f"kernel{LIBRARY}")
        source.write_bytes(code)
        try:
            # What it needs of the maths library is found in Python's own copy.
            subprocess.run(["ld", "-shared", "-z", "noexecstack", "-o", library, source], check=True)
            ctypes.CDLL(str(library))
        except (OSError, subprocess.CalledProcessError):
            return None
        return library.read_bytes()


@cache
def _let_kernels_call(function: Any) -> None:
    register_jitable(**_FLAGS)(function)


def _entry(kernel: Declaration) -> Any:
    """A C function that puts arrays together again from their addresses and sides, and calls the kernel."""
    names, types, values = [], [], []
    for number, (dtype, count) in enumerate(kernel.signature.arguments):
        name, element = f"argument{number}", numba.from_dtype(dtype)
        sides = [f"{name}_side{side}" for side in range(count)]
        names += [name, *sides]
        types += [numba.types.CPointer(element), *[numba.intp] * count] if sides else [element]
        values.append(f"carray({name}, ({', '.join(sides)},))" if sides else name)
    result = numba.void if kernel.signature.result is None else numba.from_dtype(kernel.signature.result)
    known = {
        "carray": numba.carray,
        "kernel": _jitted(kernel.function),
        "__name__": __name__,
    }
    # Numba takes no *arguments here, so the function is written out.
    wrapper = eval(f"lambda {', '.join(names)}: kernel({', '.join(values)})", known)
    return numba.cfunc(result(*types), forceinline=True)(wrapper)


def main(folder: Path, modules: list[str]) -> None:
    for module in modules:
        importlib.import_module(module)
    for kernel in declared:
        if kernel.function.__module__ in modules:
            code = object_code(kernel)
            library = linked(code, folder)
            keep(folder / f"{kernel.name}{LIBRARY if library else OBJECT}", library or code)


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:])

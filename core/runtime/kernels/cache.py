"""Where compiled kernels are kept, and how they are opened."""

import atexit
import ctypes
import os
import shutil
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

ENTRY = "entry"
LIBRARY, OBJECT = ".so", ".o"
_SEAL = 4  # bytes of checksum at a file's end, where loaders do not look
_engines: list[Any] = []  # each owns the memory that its kernel runs in


def find(name: str) -> Path | None:
    """The kernel's file. One that a power cut damaged counts as missing."""
    for folder in _folders():
        for path in (folder / f"{name}{LIBRARY}", folder / f"{name}{OBJECT}"):
            with suppress(OSError):
                content = path.read_bytes()
                if _seal(content[:-_SEAL]) == content[-_SEAL:]:
                    return path
    return None


def writable_folder() -> Path:
    return _folders()[-1]


def is_lost_at_exit() -> bool:
    """Whether kernels had to go into a temporary folder."""
    return writable_folder() not in _usual_places() and any(writable_folder().iterdir())


def needs_llvm() -> bool:
    return bool(_engines)


def keep(path: Path, code: bytes) -> None:
    """Write a kernel's file whole, with a checksum at its end."""
    partial = path.with_name(f"{path.name}.{os.getpid()}")
    partial.write_bytes(code + _seal(code))
    partial.replace(path)


def address_in(path: Path) -> int:
    """Load a kernel. Where there was no linker, LLVM's stands in, for some 50 MB."""
    if path.suffix == LIBRARY:
        return ctypes.cast(ctypes.CDLL(str(path))[ENTRY], ctypes.c_void_p).value or 0
    from llvmlite import binding as llvm

    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    machine = llvm.Target.from_default_triple().create_target_machine()
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), machine)
    engine.add_object_file(llvm.ObjectFileRef.from_data(path.read_bytes()))
    engine.finalize_object()
    _engines.append(engine)
    return int(engine.get_function_address(ENTRY))


def _seal(code: bytes) -> bytes:
    """A CRC is enough against damage, and `hashlib` would load OpenSSL, which takes 4 MB."""
    return zlib.crc32(code).to_bytes(_SEAL)


@cache
def _folders() -> list[Path]:
    """The usual places, up to the first that can be written to."""
    folders = []
    for folder in _usual_places():
        folders.append(folder)
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            if os.access(folder, os.W_OK | os.X_OK):
                return folders
    for_now = tempfile.mkdtemp(prefix="warraq-")
    atexit.register(shutil.rmtree, for_now, ignore_errors=True)
    return [*folders, Path(for_now)]


def _usual_places() -> Iterator[Path]:
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(chosen).absolute() / "warraq-kernels"
    yield Path(__file__).absolute().with_name("__pycache__")
    with suppress(RuntimeError):  # a user with no home
        yield Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache").absolute() / "warraq"

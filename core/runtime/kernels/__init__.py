"""Loops that Numba compiles once, and that then run without it.

Numba and LLVM would take more memory than all the rest of a scan. So a process of its own turns each
kernel into a small file of machine code, and the reader only calls that. In return, a kernel is plain
loops and `math`: it may call functions of the same kind, but it cannot allocate or raise. Its caller
hands it every array, those to be filled too.
"""

from .declaring import kernel, on_failure, on_first_compile, warm_up

__all__ = ["kernel", "on_failure", "on_first_compile", "warm_up"]

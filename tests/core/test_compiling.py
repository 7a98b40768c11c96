"""Kernels are compiled once, by another process, and then run without Numba."""

import os
import subprocess
import sys

import numpy as np
import pytest
from warraq.core.runtime.kernels.signature import Signature

from tests.support import ROOT

MODULE = """
import math
import numpy as np
from warraq.core.runtime.kernels import kernel

SCALE = {scale}

def scaled(value):
    return SCALE * math.exp(value)

@kernel("float32[:, :], int64 -> float64")
def total(values, row):
    found = 0.0
    for value in values[row]:
        found += scaled(value)
    {extra}
    return found
"""
CALL = """
import sys, numpy, mine
from warraq.core.runtime import kernels
kernels.on_first_compile(lambda: print("compiling"))
{first}
print(mine.total(numpy.zeros((2, 3), numpy.float32), {row}))
print(*sorted({{"numba", "llvmlite"}} & set(sys.modules)))
"""


@pytest.fixture
def run(tmp_path):
    def run(scale=1, extra="", row=1, first="", **environment):
        (tmp_path / "mine.py").write_text(MODULE.format(scale=scale, extra=extra))
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)} | environment
        command = [sys.executable, "-B", "-c", CALL.format(row=row, first=first)]
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
        return done.stdout.split() if done.returncode == 0 else done.stderr

    return run


def test_a_kernel_is_compiled_once_and_again_when_a_constant_changes(run):
    assert run() == ["compiling", "3.0"]
    assert run() == ["3.0"]
    assert run(scale=10) == ["compiling", "30.0"]


def test_a_damaged_file_is_compiled_again(run, tmp_path):
    run()
    (file,) = (tmp_path / "warraq-kernels").iterdir()
    file.write_bytes(file.read_bytes()[:2000])
    assert run() == ["compiling", "3.0"]


def test_without_a_linker_llvm_loads_the_kernel(run):
    assert run(PATH="") == ["compiling", "3.0", "llvmlite"]
    assert run(PATH="") == ["3.0", "llvmlite"]


def test_where_no_process_can_be_started_numba_runs_the_kernel(run):
    assert run(first="sys.executable = '/nowhere'") == ["compiling", "3.0", "llvmlite", "numba"]


@pytest.mark.parametrize(
    "fault",
    [
        "sys.path.insert(0, 'broken')",  # as when a later Numba lacks what the compiler leans on
        "kernels.cache.address_in = lambda path: 1 / 0",
    ],
)
def test_whatever_fails_numba_stands_in_and_that_is_said_once(run, tmp_path, fault):
    (tmp_path / "broken").mkdir()
    (tmp_path / "broken/sitecustomize.py").write_text("import numba; del numba.cfunc")
    first = f"kernels.on_failure(lambda cause: print('failed')); {fault}"
    assert run(first=first) == ["compiling", "failed", "3.0", "llvmlite", "numba"]


@pytest.mark.parametrize("extra", ["found += np.ones(row)[0]", "assert found < row"])
def test_warming_up_refuses_a_kernel_that_allocates_or_raises(run, extra):
    assert "ModelError: The kernels cannot be compiled" in run(extra=extra, first="kernels.warm_up()")


def test_a_wrong_index_shows_when_bounds_are_checked(run):
    assert "IndexError" in run(row=2, NUMBA_BOUNDSCHECK="1")


@pytest.mark.parametrize(
    "wrong", [np.zeros((4, 4)), np.zeros(4, np.uint8), np.zeros((4, 4), np.uint8)[:, ::2]]
)
def test_machine_code_never_sees_an_array_of_another_kind(wrong):
    with pytest.raises(TypeError, match="contiguous 2-D array of uint8"):
        Signature.parse("uint8[:, :]").flattened((wrong,))


def test_scanning_loads_no_compiler():
    scan = "import sys; from warraq.device.cli import main; main(['scan', '--demo']); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-P", "-c", scan], cwd=ROOT, encoding="utf-8").split()
    assert "warraq.core.decode.beam" in loaded and not {"numba", "llvmlite"} & set(loaded)

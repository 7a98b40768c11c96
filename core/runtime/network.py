"""Runs a full-int8 TFLite model on 8-bit pictures or features."""

import os
import sys
import threading
from collections.abc import Iterable, Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from ..errors import ModelError
from .arrays import Floats, Ink

try:
    from ai_edge_litert.interpreter import Interpreter
except ImportError:
    from tflite_runtime.interpreter import Interpreter


class Network:
    """A model's file, or else a `changed` copy of it. Threads may share it: each call borrows a runner."""

    def __init__(self, path: Path, changed: bytes | None = None, pool: Executor | None = None) -> None:
        self._path, self._changed, self._pool = path, changed, pool
        self._idle: list[_Runner] = []

    def __call__(self, batch: Ink) -> list[Floats]:
        """The model's outputs, narrowest first, for channels-last input where 255 stands for 1."""
        try:
            runner = self._idle.pop()
        except IndexError:
            runner = _Runner(self._path, self._changed)
        outputs = runner.run(batch)
        self._idle.append(runner)
        return outputs

    def each(self, batches: Iterable[Ink]) -> Iterator[list[Floats]]:
        """The outputs for several batches, which run side by side if there is a pool."""
        return (self._pool.map if self._pool else map)(self, batches)


class _Runner:
    def __init__(self, path: Path, changed: bytes | None) -> None:
        source = {"model_content": changed} if changed else {"model_path": str(path)}
        try:
            with _first_notice_hidden():
                self._interpreter = Interpreter(**source, num_threads=1)
                self._interpreter.allocate_tensors()
        except (ValueError, RuntimeError) as error:
            raise ModelError(f"The model file {path} is damaged ({error}). Install Warraq again.") from error
        (wanted,) = self._interpreter.get_input_details()
        self._input, self._shape = wanted["index"], tuple(wanted["shape"])
        outputs = sorted(self._interpreter.get_output_details(), key=lambda output: output["shape"][-1])
        self._outputs = [(output["index"], *output["quantization"]) for output in outputs]

    def run(self, batch: Ink) -> list[Floats]:
        if batch.shape != self._shape:
            self._interpreter.resize_tensor_input(self._input, batch.shape)
            self._interpreter.allocate_tensors()
            self._shape = batch.shape
        # Export pins the input's range to 0..1, so quantising is a shift by 128.
        self._interpreter.set_tensor(self._input, (batch ^ 128).view(np.int8))
        self._interpreter.invoke()
        return [self._dequantised(*output) for output in self._outputs]

    def _dequantised(self, index: int, scale: float, zero: int) -> Floats:
        values = self._interpreter.get_tensor(index).astype(np.float32)
        values -= zero  # in place, since the finder's maps are large
        values *= scale
        return values


_notice_seen = threading.Event()
_notice_lock = threading.Lock()


@contextmanager
def _first_notice_hidden() -> Iterator[None]:
    """LiteRT announces XNNPACK on standard error once in a process, and has no switch for that."""
    with _notice_lock:
        if _notice_seen.is_set() or sys.__stderr__ is None:
            yield
            return
        _notice_seen.set()
        kept, nowhere = os.dup(2), os.open(os.devnull, os.O_WRONLY)
        os.dup2(nowhere, 2)
        try:
            yield
        finally:
            os.dup2(kept, 2)
            os.close(kept)
            os.close(nowhere)

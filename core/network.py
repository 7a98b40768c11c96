"""Runs a full-int8 TFLite model on 8-bit pictures or features."""

import os
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from ..models import FOLDER
from .arrays import Floats, Ink
from .errors import ModelError

try:
    from ai_edge_litert.interpreter import Interpreter
except ImportError:
    from tflite_runtime.interpreter import Interpreter

_Content = TypeVar("_Content")


def model_path(name: str) -> Path:
    if not (FOLDER / name).is_file():
        raise ModelError(f"The model file {FOLDER / name} is missing. Install Warraq again.")
    return FOLDER / name


def read_model_file(name: str, read: Callable[[Path], _Content]) -> _Content:
    path = model_path(name)
    try:
        return read(path)
    except (ValueError, EOFError) as error:
        raise ModelError(f"The model file {path} is damaged. Install Warraq again.") from error


class Network:
    """A shipped model. Threads may share it: each call borrows an interpreter of its own."""

    def __init__(self, name: str) -> None:
        self._path = model_path(name)
        self._idle: list[Any] = []

    def __call__(self, batch: Ink) -> list[Floats]:
        """The model's outputs, narrowest first, for channels-last input where 255 stands for 1."""
        try:
            interpreter = self._idle.pop()
        except IndexError:
            interpreter = self._load()
        (wanted,) = interpreter.get_input_details()
        if tuple(wanted["shape"]) != batch.shape:
            interpreter.resize_tensor_input(wanted["index"], batch.shape)
            interpreter.allocate_tensors()
        # Export pins the input's range to 0..1, so quantising is a shift by 128.
        interpreter.set_tensor(wanted["index"], (batch ^ 128).view(np.int8))
        interpreter.invoke()
        outputs = []
        for output in interpreter.get_output_details():
            scale, zero = output["quantization"]
            outputs.append((interpreter.get_tensor(output["index"]).astype(np.float32) - zero) * scale)
        self._idle.append(interpreter)
        return sorted(outputs, key=lambda output: output.shape[-1])

    def _load(self) -> Any:
        try:
            with _first_notice_hidden():
                interpreter = Interpreter(model_path=str(self._path), num_threads=1)
                interpreter.allocate_tensors()
        except (ValueError, RuntimeError) as error:
            raise ModelError(
                f"The model file {self._path} is damaged ({error}). Install Warraq again."
            ) from error
        return interpreter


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

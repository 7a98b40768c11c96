"""An offline scanner for Arabic handwriting: `warraq.read("letter.jpg").text`.

This file is installed as the package `warraq`. The names in `__all__` are its public interface.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from warraq.core.errors import HardwareError, InputError, ModelError, OutputError, UsageError, WarraqError
from warraq.core.options import Options
from warraq.core.page import Block, Field, Line, Page, Word

if TYPE_CHECKING:
    from warraq.core import Form, Framing, Hand, Reader, Stage
    from warraq.device.reading.document import Document, load_form, load_hand, read

    __version__: str

__all__ = [
    "Block",
    "Document",
    "Field",
    "Form",
    "Framing",
    "Hand",
    "HardwareError",
    "InputError",
    "Line",
    "ModelError",
    "Options",
    "OutputError",
    "Page",
    "Reader",
    "Stage",
    "UsageError",
    "WarraqError",
    "Word",
    "load_form",
    "load_hand",
    "read",
]


def __getattr__(name: str) -> Any:
    """So that `import warraq` does not wait for NumPy, OpenCV and LiteRT."""
    if name == "__version__":
        return import_module("warraq.device.runtime.version").version()
    if name not in __all__:
        raise AttributeError(f"module 'warraq' has no attribute {name!r}")
    is_of_the_core = name in import_module("warraq.core").__all__
    return getattr(import_module("warraq.core" if is_of_the_core else "warraq.device.reading.document"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]

"""Picture in, `Page` out: `Reader().read(array)`.

The names in `__all__` are the public interface; everything else may change between releases.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .errors import HardwareError, InputError, ModelError, OutputError, UsageError, WarraqError
from .options import Options
from .page import Block, Field, Line, Page, Word

if TYPE_CHECKING:
    from .explain.stages import Stage
    from .forms.form import Form
    from .letters.hand import Hand
    from .reader import Reader
    from .sheet.framing import Framing

__all__ = ["Block", "Field", "Form", "Framing", "Hand", "Line", "Options", "Page", "Reader", "Stage", "Word"]
__all__ += ["HardwareError", "InputError", "ModelError", "OutputError", "UsageError", "WarraqError"]

# So that `warraq --help` does not wait for OpenCV and LiteRT.
_LOADED_LATE = {
    "Form": ".forms.form",
    "Framing": ".sheet.framing",
    "Hand": ".letters.hand",
    "Reader": ".reader",
    "Stage": ".explain.stages",
}


def __getattr__(name: str) -> Any:
    if name in _LOADED_LATE:
        return getattr(import_module(_LOADED_LATE[name], __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

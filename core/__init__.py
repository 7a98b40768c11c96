"""Picture in, `Page` out: `Reader().read(array)`.

The names in `__all__` are the public interface; everything else may change between releases.
"""

from typing import TYPE_CHECKING, Any

from .errors import WarraqError
from .options import Options
from .page import Field, Line, Page, Word

if TYPE_CHECKING:
    from .reader import Reader

__all__ = ["Field", "Line", "Options", "Page", "Reader", "WarraqError", "Word"]


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that `warraq --help` does not wait for OpenCV and LiteRT.
    if name == "Reader":
        from .reader import Reader

        return Reader
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

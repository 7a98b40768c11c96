"""Write explanations into a folder. Each adds to its `index.html`, and none overwrites another."""

import re
import tempfile
import threading
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from ...core.errors import OutputError
from ...core.page import Page
from ..runtime.whole_files import failing_as_output, write_whole
from .walkthrough import as_png, empty_walkthrough, is_walkthrough, with_page

if TYPE_CHECKING:
    from ...core.explain.stages import Stage

_INDEX = "index.html"
_ONE_AT_A_TIME = threading.Lock()


def check_folder(folder: Path) -> None:
    """Make `folder`, and raise now what `write_explanation` would raise after the work."""
    with failing_as_output(folder):
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    _read_index(folder / _INDEX)


def write_explanation(folder: Path, source: str, page: Page, stages: Sequence["Stage"]) -> Path:
    """Write pictures named like `001-03-ink.png` (page, stage, name), and give the path of the HTML page."""
    index = folder / _INDEX
    with _ONE_AT_A_TIME:
        check_folder(folder)
        number = _free_number(folder)
        names = [f"{number:03}-{step:02}-{_plain(stage.name)}.png" for step, stage in enumerate(stages, 1)]
        for name, stage in zip(names, stages, strict=True):
            write_whole(folder / name, as_png(stage))
        write_whole(index, with_page(_read_index(index), source, page, stages, names).encode())
    return index


def _read_index(index: Path) -> str:
    with failing_as_output(index):
        html = index.read_text("utf-8", "replace") if index.exists() else empty_walkthrough()
    if not is_walkthrough(html):
        raise OutputError(f"{index}: Is another program's page, so it was left alone. Give a new folder.")
    return html


def _free_number(folder: Path) -> int:
    with failing_as_output(folder):
        taken = [re.match(r"([0-9]{3,9})-[0-9]+-", path.name) for path in folder.iterdir()]
    return 1 + max((int(found[1]) for found in taken if found), default=0)


def _plain(name: str) -> str:
    return re.sub("[^a-z0-9]+", "-", name.lower()).strip("-")

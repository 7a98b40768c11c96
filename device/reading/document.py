"""`warraq.read`: from files or pictures to a `Document`."""

import io
import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path, PurePath
from typing import TYPE_CHECKING, Any, BinaryIO, TypeAlias

import numpy as np

from ...core.errors import InputError, UsageError
from ...core.forms.form import Form
from ...core.letters.hand import Hand
from ...core.page import Page
from ...core.sheet.grey import as_grey
from ..destinations.checks import refuse_overwriting
from ..destinations.file import document_file
from ..formats import Scan, format_of
from ..inputs.appearance import Appearance
from ..inputs.kept_copy import from_kept_copy, kept_copy
from ..inputs.pictures import Picture, Source, page_loaders, read_pipe
from ..runtime.host import Host, Job
from ..settings import Settings
from ..settings_file import load_settings
from ..sources.files import Files
from ..sources.source import Input
from .pages import read_inputs
from .reader_factory import reader_for

if TYPE_CHECKING:
    from PIL.Image import Image

Readable: TypeAlias = "str | os.PathLike[str] | bytes | BinaryIO | Image | np.ndarray"


class Document:
    """The `pages` that were read, in order."""

    def __init__(self, scans: list[tuple[Scan, bytes]], settings: Settings, files: list[Path]) -> None:
        self._scans, self._settings, self._files = scans, settings, files
        self.pages: list[Page] = [scan.page for scan, _ in scans]

    @property
    def text(self) -> str:
        """With a line that holds a form feed between pages, as in a `.txt` file."""
        return "\n\f\n".join(page.text for page in self.pages)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the whole file or nothing. Its extension picks the format."""
        path = Path(path)
        needs_picture = format_of(path.name).needs_picture
        refuse_overwriting([path], self._files)
        with document_file(path, self._settings) as writer:
            for scan, copy in self._scans:
                writer.add(replace(scan, picture=from_kept_copy(copy)) if needs_picture else scan)

    def __repr__(self) -> str:
        return f"<warraq.Document of {len(self.pages)} page{'s' * (len(self.pages) != 1)}>"


def read(
    source: "Readable | Iterable[Readable]",
    *,
    config: str | os.PathLike[str] | None = None,
    words: Iterable[str] = (),
    **settings: Any,
) -> Document:
    """Read a picture or a PDF: `warraq.read("notes.pdf", alphabet="all").text`.

    `source` is a path, a folder, a file's bytes, an open file, a PIL image or an array, or a list of those.
    The keywords are settings, on top of the file `config`; a section is a dict, as in
    `documents={"font": "Amiri"}`. `hand` and `form` may also be a `Hand` and a `Form`.
    """
    hand = settings.pop("hand") if isinstance(settings.get("hand"), Hand) else None
    form = settings.pop("form") if isinstance(settings.get("form"), Form) else None
    chosen = load_settings(Path(config) if config else None, dict(_as_typed(settings)))
    is_many = isinstance(source, Iterable) and not isinstance(
        source, str | bytes | bytearray | memoryview | np.ndarray | io.IOBase
    )
    sources: Any = source if is_many else [source]
    inputs = [found for each in sources for found in _inputs_of(each, chosen)]
    if not inputs:
        raise UsageError("There is nothing to read. Give at least one picture.")
    make_reader = partial(
        reader_for, hand=hand, form=form, words=words.split() if isinstance(words, str) else words
    )
    scans = []
    for _, scan, _ in read_inputs(inputs, chosen, make_reader, keep_pictures=True):
        if isinstance(scan, InputError):
            raise scan
        assert scan.picture is not None
        scans.append((replace(scan, picture=None), kept_copy(scan.picture)))
    return Document(scans, chosen, [each.path for each in inputs if each.path])


def load_form(path: str | os.PathLike[str]) -> Form:
    """A form's file, or the name of an example."""
    from ..inputs.form_file import read_form

    return read_form(Path(path))


def load_hand(name: str, **settings: Any) -> Hand:
    """A hand that `warraq teach` made. The settings `state` and `models` say where, and for which model."""
    from ..teaching.course import whole_hand

    return whole_hand(load_settings(None, dict(_as_typed(settings))), name)


def _as_typed(settings: Mapping[str, Any], section: str = "") -> Iterable[tuple[str, Any]]:
    """Keys and values as a settings file has them."""
    for key, value in settings.items():
        if isinstance(value, Mapping):
            yield from _as_typed(value, f"{section}{key}.")
        elif isinstance(value, os.PathLike | tuple):
            yield f"{section}{key}", list(value) if isinstance(value, tuple) else os.fspath(value)
        else:
            yield f"{section}{key}", "" if value is None else value


def _inputs_of(source: Any, settings: Settings) -> list[Input]:
    if isinstance(source, str | os.PathLike):
        return Files(Job(settings, inputs=(Path(source),)), Host()).inputs()
    if isinstance(source, np.ndarray):
        grey, appearance = as_grey(source), partial(Appearance.of, source)
        return [
            Input(
                PurePath(),
                lambda: [
                    partial(
                        Picture, grey, "picture", 1, (grey.shape[1], grey.shape[0]), appearance=appearance
                    )
                ],
            )
        ]
    content = _content_of(source)
    return [Input(PurePath(), lambda: [*page_loaders(content, "picture")])]


def _content_of(source: Any) -> Source:
    from PIL import Image, ImageOps

    if isinstance(source, bytes | bytearray | memoryview):
        return bytes(source)
    if isinstance(source, Image.Image):
        # By way of a file, so that every mode is turned grey as a file's is.
        file = io.BytesIO()
        try:
            upright = ImageOps.exif_transpose(source)
            upright = upright.convert("RGBA") if upright.has_transparency_data else upright
            upright = upright.convert("RGB") if upright.mode in ("HSV", "YCbCr") else upright
            upright.save(file, "TIFF", compression="raw")
        except (OSError, ValueError, SystemError) as error:
            raise InputError(
                f"The image cannot be read ({error}). Open it again, or give its path."
            ) from error
        return file.getvalue()
    if hasattr(source, "read"):
        return read_pipe(source, "picture")
    raise InputError(f"A {type(source).__name__} is no picture. Give a path, bytes, a PIL image or an array.")

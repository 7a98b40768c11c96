"""The files that a class's dictation is written to. Each takes the pupils one by one."""

import json
from collections.abc import Iterable
from typing import BinaryIO

from ...core.runtime.arrays import Grey
from ..formats.picture_pdf import PicturePdf
from .marked_page import marked_page
from .pupil import Pupil, pupil_json


class ClassWriter:
    def __init__(self, stream: BinaryIO) -> None:
        self.stream = stream

    def add(self, pupil: Pupil, pictures: Iterable[Grey]) -> None:
        """`pictures` are those of the pupil's pages."""
        raise NotImplementedError

    def close(self) -> None:
        """Finish the file. The stream stays open."""


class _JsonLines(ClassWriter):
    def add(self, pupil: Pupil, pictures: Iterable[Grey]) -> None:
        self.stream.write(f"{json.dumps(pupil_json(pupil), ensure_ascii=False)}\n".encode())


class _MarkedPages(ClassWriter):
    def __init__(self, stream: BinaryIO) -> None:
        self._pdf = PicturePdf(stream)

    def add(self, pupil: Pupil, pictures: Iterable[Grey]) -> None:
        for index, picture in enumerate(pictures):
            self._pdf.add(marked_page(pupil, index, picture))

    def close(self) -> None:
        self._pdf.close()


class _Table(ClassWriter):
    def __init__(self, stream: BinaryIO) -> None:
        self.stream, self._pupils = stream, list[Pupil]()

    def add(self, pupil: Pupil, pictures: Iterable[Grey]) -> None:
        self._pupils.append(pupil)

    def close(self) -> None:
        from .workbook import class_workbook  # late, since its libraries are large

        self.stream.write(class_workbook(self._pupils))


WRITERS: dict[str, type[ClassWriter]] = {".pdf": _MarkedPages, ".xlsx": _Table, ".json": _JsonLines}

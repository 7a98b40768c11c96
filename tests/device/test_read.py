"""`warraq.read`, as a programmer uses it."""

import io
import subprocess
import sys

import numpy as np
import pytest
import warraq
from PIL import Image
from warraq.device.formats import FORMATS

from tests.device.formats.reading_back import PARSERS
from tests.pictures import PROSE, typeset
from tests.support import encoded

TEXT = PROSE[0]


@pytest.fixture(scope="module")
def image():
    return Image.fromarray(typeset([TEXT]))


@pytest.fixture
def file(image, tmp_path):
    image.save(tmp_path / "page.png")
    return tmp_path / "page.png"


def sideways(image):
    exif = Image.Exif()
    exif[274] = 6
    return Image.open(io.BytesIO(encoded(image.rotate(90, expand=True), "JPEG", exif=exif)))


def test_every_kind_of_source(image, file):
    ink = Image.merge("LA", [image.point(lambda _: 0), image.point(lambda level: 255 - level)])
    deep = Image.fromarray(np.array(image).astype(np.uint16) * 257)
    sources = [file, str(file), file.parent, file.read_bytes(), io.BytesIO(file.read_bytes())]
    sources += [encoded(image, "PDF"), np.array(image), np.array(image.convert("RGB"))]
    sources += [image, image.convert("P"), image.convert("CMYK"), ink, deep, sideways(image)]
    document = warraq.read(sources)
    assert [page.text for page in document.pages] == [TEXT] * len(sources)
    assert document.pages[-1].size == image.size
    assert warraq.read(image).text == TEXT and document.text.startswith(f"{TEXT}\n\f\n{TEXT}")


def test_it_saves_every_format_even_once_its_file_has_gone(file):
    document = warraq.read(file)
    file.unlink()
    for extension in FORMATS:
        document.save(saved := file.with_name(f"saved{extension}"))
        assert saved.stat().st_size
        if extension in PARSERS:
            assert TEXT.split()[1] in str(PARSERS[extension](saved.read_bytes()))


def test_settings_are_keywords(file, tmp_path):
    assert not set(warraq.read(file, alphabet="digits", engine="lines").text) & set(TEXT.replace(" ", ""))
    warraq.read(file, documents={"font": "Amiri"}, state=tmp_path, hand=None).save(tmp_path / "a.rtf")
    assert b"Amiri" in (tmp_path / "a.rtf").read_bytes()


@pytest.mark.parametrize(
    ("error", "message", "call"),
    [
        (warraq.InputError, "gone.png", lambda file: warraq.read([file, "gone.png"])),
        (warraq.InputError, "not a picture", lambda file: warraq.read(b"text")),
        (warraq.InputError, "no picture", lambda file: warraq.read(None)),
        (warraq.InputError, "uint8", lambda file: warraq.read(np.zeros((9, 9)))),
        (warraq.InputError, "warraq.read", lambda file: warraq.Reader().read(str(file))),
        (warraq.UsageError, "nothing", lambda file: warraq.read([])),
        (warraq.UsageError, "alphabet", lambda file: warraq.read(file, alfabet="all")),
        (warraq.UsageError, "no hand", lambda file: warraq.load_hand("nobody")),
        (warraq.UsageError, ".docx", lambda file: warraq.read(file).save("a.pages")),
        (warraq.OutputError, "written", lambda file: warraq.read(file).save(file.parent / "no" / "a.txt")),
    ],
)
def test_each_failure_is_one_of_ours(file, error, message, call):
    with pytest.raises(error, match=message):
        call(file)


def test_saving_never_replaces_what_was_read(image, tmp_path):
    image.save(path := tmp_path / "a.pdf")
    with pytest.raises(warraq.UsageError, match="one of the inputs"):
        warraq.read(path).save(path)


def test_importing_loads_no_large_library_and_every_name_is_there():
    program = "import sys, warraq; print({'numpy', 'cv2', 'PIL'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", program]).strip() == b"set()"
    assert all(getattr(warraq, name) for name in warraq.__all__) and warraq.__version__[0].isdigit()

"""The service's memory while it takes in and decodes a PDF of 313 MB: python -m tests.benchmarks.large_pdf

The reader is the tests' stand-in, so this is what the file itself costs.
"""

import tempfile
from pathlib import Path

from tests.device.service.rig import Serving, documents, eventually
from tests.device.web.crowd import peak_megabytes

PAGES, WIDTH, HEIGHT = 36, 2480, 3508


def objects():
    """Each page is one uncompressed A4 scan."""
    kids = " ".join(f"{4 + 2 * page} 0 R" for page in range(PAGES))
    drawing, pixels = b"595 0 0 842 0 0 cm /I Do", b"\0" + b"\xff" * (WIDTH * HEIGHT - 1)
    image = f"/Subtype/Image/Width {WIDTH}/Height {HEIGHT}/ColorSpace/DeviceGray/BitsPerComponent 8".encode()
    yield b"<</Type/Catalog/Pages 2 0 R>>"
    yield f"<</Type/Pages/Count {PAGES}/Kids[{kids}]/MediaBox[0 0 595 842]>>".encode()
    yield b"<</Length %d>>stream\n%s\nendstream" % (len(drawing), drawing)
    for page in range(PAGES):
        yield b"<</Type/Page/Parent 2 0 R/Contents 3 0 R/Resources<</XObject<</I %d 0 R>>>>>>" % (
            5 + 2 * page
        )
        yield b"<<%s/Length %d>>stream\n%s\nendstream" % (image, len(pixels), pixels)


def write_pdf(path):
    with path.open("wb") as file:
        file.write(b"%PDF-1.4\n")
        places = [b"0000000000 65535 f \n"]
        for number, content in enumerate(objects(), 1):
            places.append(b"%010d 00000 n \n" % file.tell())
            file.write(b"%d 0 obj\n%s\nendobj\n" % (number, content))
        end = b"trailer<</Size %d/Root 1 0 R>>\nstartxref\n%d\n%%%%EOF\n" % (len(places), file.tell())
        file.write(b"xref\n0 %d\n%s%s" % (len(places), b"".join(places), end))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        (watched := Path(scratch, "watched")).mkdir()
        write_pdf(watched / "book.pdf")
        with Serving(Path(scratch), "--watch", watched) as server:
            (text,) = eventually(lambda: documents(Path(scratch)), 900, pause=1)
            assert text.count("\f") == PAGES - 1
            peaks = map(peak_megabytes, [server.process.pid, *server.children()])
            print("Peak MB of the service and of its reading process:", *map(round, peaks))

"""What kind of picture a file holds. Its first bytes decide, not its name."""

import re

HEAD_BYTES = 1024

_SIGNATURES = {
    "JPEG": rb"\xff\xd8\xff",
    "PNG": rb"\x89PNG",
    "TIFF": rb"II[*+]\0|MM\0[*+]",
    "GIF": rb"GIF8[79]a",
    "WEBP": rb"RIFF....WEBP",
    "BMP": rb"BM.{12}[\x0c-\x7c]\0\0\0",
    "AVIF": rb"....ftyp(?:mif1(?:....){1,4})?avi[fs]",
    "HEIF": rb"....ftyp(?:hei[cxms]|hev[cxms]|mif1|msf1)",
    "JPEG2000": rb"\0\0\0\x0cjP  |\xff\x4f\xff\x51",
    "PPM": rb"P[1-6]\s+(?:#[^\n]*\n\s*)*\d+\s+\d+\s",
    "PDF": rb".*%PDF-\d\.\d\s*[\r\n%]",
}

# A file with such a name is meant to be a picture, so it is reported if it is none.
SUFFIXES = frozenset(
    {".jpg", ".jpeg", ".png", ".tif", ".tiff", ".gif", ".webp", ".bmp", ".avif", ".heic", ".heif"}
    | {".jp2", ".pbm", ".pgm", ".ppm", ".pnm", ".pdf"}
)


def kind_of(head: bytes) -> str | None:
    """Pillow's name for the format of a file that starts with `head`."""
    for kind, signature in _SIGNATURES.items():
        if re.match(signature, head[:HEAD_BYTES], re.DOTALL):
            return kind
    return None

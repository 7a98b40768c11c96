"""For each format, the lines of each page as an independent parser finds them."""

import io
import json

import docx
from lxml import etree, html
from striprtf.striprtf import rtf_to_text

ALTO = {"a": "http://www.loc.gov/standards/alto/ns-v4#"}


def from_text(data):
    return [page.split("\n")[:-1] for page in data.decode().split("\f\n")]


def from_json(data):
    return [[line["text"] for line in json.loads(row)["lines"]] for row in data.decode().splitlines()]


def from_docx(data):
    pages = [[]]
    for paragraph in docx.Document(io.BytesIO(data)).paragraphs:
        if paragraph.paragraph_format.page_break_before:
            pages.append([])
        pages[-1] += [paragraph.text] if paragraph.text else []
    return pages


def from_rtf(data):
    # striprtf knows no page breaks, and leaves a surrogate pair as two characters.
    text = rtf_to_text(data.decode("ascii").replace(r"\slmult0\pagebb", r"\slmult0\u12?"))
    text = text.encode("utf-16", "surrogatepass").decode("utf-16")
    return [[line for line in page.split("\n") if line] for page in text.split("\f")]


def from_alto(data):
    return [
        [
            " ".join(line.xpath("a:String/@CONTENT", namespaces=ALTO))
            for line in page.iterfind(".//a:TextLine", ALTO)
        ]
        for page in etree.fromstring(data).iterfind(".//a:Page", ALTO)
    ]


def from_hocr(data):
    etree.fromstring(data)  # it must be XML as well as HTML
    return [
        [" ".join(word.text for word in line.find_class("ocrx_word")) for line in page.find_class("ocr_line")]
        for page in html.fromstring(data, parser=html.HTMLParser(encoding="utf-8")).find_class("ocr_page")
    ]


PARSERS = {
    ".txt": from_text,
    ".json": from_json,
    ".docx": from_docx,
    ".doc": from_rtf,
    ".xml": from_alto,
    ".hocr": from_hocr,
}

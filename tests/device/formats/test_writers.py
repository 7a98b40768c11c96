import gc
import io
import json
import re
import unicodedata
import weakref
import zipfile
from urllib.parse import unquote

import docx
import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from lxml import etree, html
from warraq.core.errors import UsageError
from warraq.device.formats import FORMATS, Scan, open_writer, render
from warraq.device.settings import Settings
from warraq.device.settings_file import load_settings

from tests.device.formats.reading_back import ALTO, PARSERS
from tests.support import page_of

LINES = ["ولد عام 1987 في (بغداد)", "ثم ١٢/٠٥/٢٠٢٤"]
MARKUP = r"""}{\par\u1234?\'c7\pagebb</w:t></w:body><w:sectPr/><script>&amp;]]>--><!--";%41)Tj"""
ANY_TEXT = st.text(
    st.characters(exclude_categories=()) | st.sampled_from("\\{}<>&\"'\0\f\n\r\x1b"), min_size=1
)


def scans_of(*pages, source="page.png", **options):
    return [Scan(source, number, page_of(*lines, **options)) for number, lines in enumerate(pages, 1)]


def without_controls(text):
    def is_control(character):
        return unicodedata.category(character) in ("Cc", "Cs", "Zl", "Zp") or character in "\ufffe\uffff"

    return "".join("\ufffd" if is_control(character) else character for character in text)


@pytest.mark.parametrize("extension", PARSERS)
def test_one_page_for_each_page_blank_ones_too(extension):
    pages = [[], LINES, [], LINES[:1]]
    assert PARSERS[extension](render(extension.upper(), scans_of(*pages), Settings())) == pages


@pytest.mark.parametrize("extension", PARSERS)
@settings(max_examples=25)
@given(words=st.lists(ANY_TEXT, min_size=1, max_size=3), name=ANY_TEXT)
@example(words=[MARKUP, "😀", " \t"], name=MARKUP)
def test_any_text_survives_and_alters_nothing(extension, words, name):
    settings = load_settings(None, {"documents.font": "A" + name.replace("\0", "")})
    data = render(extension, scans_of([words, "بعده"], ["آخر"], source=name), settings)
    pages = PARSERS[extension](data)
    if extension == ".json":  # which can hold control characters too
        assert pages == json.loads(json.dumps([[" ".join(words), "بعده"], ["آخر"]]))
    else:
        assert pages == [[without_controls(" ".join(words)), "بعده"], ["آخر"]]


@given(ANY_TEXT)
@example(MARKUP)
def test_any_name_reads_back_from_alto_and_hocr(name):
    scans = scans_of(LINES, source=name)
    alto = etree.fromstring(render(".xml", scans, Settings()))
    assert alto.findtext(".//a:fileName", namespaces=ALTO) == without_controls(name)
    title = etree.fromstring(render(".hocr", scans, Settings())).xpath("//*[@class='ocr_page']/@title")[0]
    image, *others = title.split("; ")
    assert unquote(re.fullmatch('image "([^"]*)"', image)[1]) == without_controls(name)
    assert others == ["bbox 0 0 1600 2000", "ppageno 0"]


def test_json_has_the_promised_fields():
    word = {"text": "باب", "confidence": 0.9, "box": [1434, 100, 66, 60]}
    assert json.loads(render(".json", scans_of(["باب"]), Settings())) == {
        "source": "page.png",
        "page": 1,
        "text": "باب",
        "confidence": 0.9,
        "rotation": 0,
        "warnings": [],
        "lines": [word | {"words": [word]}],
        "blocks": [{"kind": "paragraph", "text": "باب", "box": word["box"], "align": "right"}],
    }


def test_alto_keeps_its_schemas_rules():
    alto = etree.fromstring(render(".xml", scans_of(LINES, [], LINES), Settings()))
    children = {
        "alto": "Description Layout",
        "Description": "MeasurementUnit sourceImageInformation Processing",
        "Layout": "Page( Page)*",
        "Page": "PrintSpace",
        "PrintSpace": "(TextBlock( TextBlock)*)?",
        "TextBlock": "Shape( TextLine)+",
        "TextLine": "Shape String( SP String)*",
    }
    required = {
        "Page": {"ID", "PHYSICAL_IMG_NR"},
        "TextBlock": {"ID"},
        "TextLine": {"BASELINE"},
        "Polygon": {"POINTS"},
        "String": {"CONTENT"},
        "Processing": {"ID"},
    }
    for node in alto.iter():
        name = etree.QName(node).localname
        assert re.fullmatch(
            children.get(name, ".*"), " ".join(etree.QName(child).localname for child in node)
        )
        assert required.get(name, set()) <= set(node.attrib)
    identities = alto.xpath("//@ID")
    assert len(set(identities)) == len(identities)
    first = alto.find(".//a:String", ALTO)
    assert [float(first.get(name)) for name in ("HPOS", "VPOS", "WIDTH", "HEIGHT", "WC")] == [
        1434,
        100,
        66,
        60,
        0.9,
    ]


def test_hocr_gives_corners_confidence_and_direction():
    document = html.fromstring(render(".hocr", scans_of(LINES), Settings()))
    assert document.find_class("ocrx_word")[0].get("title") == "bbox 1434 100 1500 160; x_wconf 90"
    assert document.find_class("ocr_par")[0].get("dir") == "rtl"
    declared = document.xpath("//meta[@name='ocr-capabilities']/@content")[0].split()
    assert set(document.xpath("//@class")) <= set(declared)


def test_docx_is_right_to_left_with_a_complex_script_font():
    settings = load_settings(None, {"documents.font": "Amiri", "documents.font_size": 18})
    data = render(".docx", scans_of(["باب New York دار"]), settings)
    (paragraph,) = docx.Document(io.BytesIO(data)).paragraphs
    assert [(run.text, run.font.rtl) for run in paragraph.runs] == [
        ("باب ", True),
        ("New York", None),
        (" دار", True),
    ]
    assert paragraph._p.xpath("w:pPr/w:bidi")
    assert paragraph._p.xpath("w:r[1]/w:rPr/w:rFonts/@w:cs | w:r[1]/w:rPr/w:szCs/@w:val") == ["Amiri", "36"]
    assert zipfile.ZipFile(io.BytesIO(data)).testzip() is None


@pytest.mark.parametrize(("below", "marked"), [(0, []), (0.5, ["عام"])])
def test_only_doubtful_words_are_highlighted_and_only_when_asked(below, marked):
    scans, settings = (
        scans_of(LINES, doubtful=["عام"]),
        load_settings(None, {"documents.highlight_below": below}),
    )
    paragraphs = docx.Document(io.BytesIO(render(".docx", scans, settings))).paragraphs
    assert [
        run.text for paragraph in paragraphs for run in paragraph.runs if run.font.highlight_color
    ] == marked
    runs = re.findall(r"\\highlight1 ([^}]*)}", render(".doc", scans, settings).decode())
    assert ["".join(chr(int(code)) for code in re.findall(r"\d+", run)) for run in runs] == marked


@pytest.mark.parametrize("extension", FORMATS)
def test_a_writer_keeps_no_page(extension):
    scan = Scan("page.png", 1, page_of(*LINES), np.zeros((20, 16), np.uint8))
    kept = [weakref.ref(part) for part in (scan.picture, scan.page, scan.page.lines[0])]
    with open_writer(extension, io.BytesIO(), Settings()) as writer:
        writer.add(scan)
        del scan
        gc.collect()
        assert [part() for part in kept] == [None] * 3


def test_an_unknown_extension_lists_the_known_ones():
    with pytest.raises(UsageError, match=r"'\.odt'.* \.docx"):
        render(".odt", [], Settings())

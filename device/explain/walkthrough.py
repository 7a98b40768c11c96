"""The HTML page. It has no script, and loads nothing but its own pictures."""

import base64
import io
from collections.abc import Sequence
from dataclasses import replace
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING

from PIL import Image

from ...core.page import Page
from ...core.text.alphabet import is_right_to_left
from ..runtime.console import as_text

if TYPE_CHECKING:
    from ...core.explain.stages import Stage

POLICY = "default-src 'none'; img-src 'self' file: data:; style-src 'unsafe-inline'"
_MORE_LINKS, _MORE_PAGES = "<!-- more links -->", "<!-- more pages -->"
_PAGE = '<article id="page-'
_ENGLISH = {
    "root": 'lang="en"',
    "title": "How Warraq read it",
    "pages": "Pages",
    "stages": "Stages",
    "text": "The text",
    "blank": "No writing was found.",
    "summary": "Confidence {0.confidence:.0%}. The writing was turned by {0.rotation:.1f}° in the picture.",
}
_ARABIC = {
    "root": 'lang="ar" dir="rtl"',
    "title": "كيف قرأها ورّاق",
    "pages": "الصفحات",
    "stages": "المراحل",
    "text": "النص",
    "blank": "لم يُعثر على كتابة.",
    "summary": "الثقة {0.confidence:.0%}. كانت الكتابة مائلة في الصورة {0.rotation:.1f} درجة.",
}


def empty_walkthrough(in_arabic: bool = False) -> str:
    words = _ARABIC if in_arabic else _ENGLISH
    style = Path(__file__).with_name("walkthrough.css").read_text("utf-8")
    return f"""<!doctype html>
<html {words["root"]}>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{POLICY}">
<title>{words["title"]}</title>
<link rel="icon" href="data:,">
<style>
{style}</style>
<header>
<h1>{words["title"]}</h1>
<nav aria-label="{words["pages"]}"><ol>
{_MORE_LINKS}
</ol></nav>
</header>
<main>
{_MORE_PAGES}
</main>
</html>
"""


def is_walkthrough(html: str) -> bool:
    return _MORE_LINKS in html and _MORE_PAGES in html


def with_page(
    html: str,
    source: str,
    page: Page,
    stages: Sequence["Stage"],
    addresses: Sequence[str],
    in_arabic: bool = False,
) -> str:
    """`html` with one more page. `addresses` say where each stage's picture is."""
    number = html.count(_PAGE) + 1
    words = _ARABIC if in_arabic else _ENGLISH
    if in_arabic:
        stages = [replace(stage, title=stage.arabic_title, caption=stage.arabic_caption) for stage in stages]
    numbered = list(enumerate(stages, 1))
    contents = "".join(
        f'<li><a href="#s{number}-{step}">{_text(stage.title)}</a>' for step, stage in numbered
    )
    steps = "".join(
        _step(f"s{number}-{step}", step, stage, address)
        for (step, stage), address in zip(numbered, addresses, strict=True)
    )
    lines = "".join(f"<p{_direction(line.text)}>{_text(line.text)}</p>" for line in page.lines)
    reading = f'<div class="text" lang="ar" dir="rtl">{lines}</div>' if lines else f"<p>{words['blank']}</p>"
    article = f"""{_PAGE}{number}">
<h2><bdi>{_text(source)}</bdi></h2>
<nav aria-label="{words["stages"]}"><ol>{contents}<li><a href="#s{number}-text">{words["text"]}</a></ol></nav>
<div>{steps}<section id="s{number}-text">
<h3><span>{len(stages) + 1}</span> {words["text"]}</h3>
<p>{words["summary"].format(page)}</p>
{reading}
</section></div>
</article>
"""
    link = f'<li><a href="#page-{number}"><bdi>{_text(source)}</bdi></a>\n'
    return html.replace(_MORE_LINKS, link + _MORE_LINKS).replace(_MORE_PAGES, article + _MORE_PAGES)


def self_contained(source: str, page: Page, stages: Sequence["Stage"], in_arabic: bool = False) -> str:
    """The walk through one page, with its pictures inside it."""
    inline = [f"data:image/png;base64,{base64.b64encode(as_png(stage)).decode()}" for stage in stages]
    return with_page(empty_walkthrough(in_arabic), source, page, stages, inline, in_arabic)


def as_png(stage: "Stage") -> bytes:
    file = io.BytesIO()
    Image.fromarray(stage.picture).save(file, "PNG", compress_level=3)
    return file.getvalue()


def _step(anchor: str, step: int, stage: "Stage", address: str) -> str:
    height, width = stage.picture.shape[:2]
    picture = (
        f'<img src="{escape(address)}" width="{width}" height="{height}" loading="lazy" '
        f'alt="{_text(stage.title)}">'
    )
    if not address.startswith("data:"):  # browsers will not follow a link to one
        picture = f'<a href="{escape(address)}">{picture}</a>'
    return f"""<section id="{anchor}">
<h3><span>{step}</span> {_text(stage.title)}</h3>
<p>{_text(stage.caption)}</p>
{picture}
</section>
"""


def _direction(text: str) -> str:
    return "" if is_right_to_left(text) else ' dir="ltr"'


def _text(text: str) -> str:
    return escape(as_text(text))

"""The HTML page. It has no script, and loads nothing but its own pictures."""

import base64
import io
from collections.abc import Sequence
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING

from PIL import Image

from ...core.page import Page
from ...core.text.order import is_right_to_left
from ..outputs.writer import as_text

if TYPE_CHECKING:
    from ...core.explain.stages import Stage

POLICY = "default-src 'none'; img-src 'self' file: data:; style-src 'unsafe-inline'"
_MORE_LINKS, _MORE_PAGES = "<!-- more links -->", "<!-- more pages -->"
_PAGE = '<article id="page-'


def empty_walkthrough() -> str:
    style = Path(__file__).with_name("walkthrough.css").read_text("utf-8")
    return f"""<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{POLICY}">
<title>How Warraq read it</title>
<link rel="icon" href="data:,">
<style>
{style}</style>
<header>
<h1>How Warraq read it</h1>
<nav aria-label="Pages"><ol>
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


def with_page(html: str, source: str, page: Page, stages: Sequence["Stage"], addresses: Sequence[str]) -> str:
    """`html` with one more page. `addresses` say where each stage's picture is."""
    number = html.count(_PAGE) + 1
    numbered = list(enumerate(stages, 1))
    contents = "".join(
        f'<li><a href="#s{number}-{step}">{_text(stage.title)}</a>' for step, stage in numbered
    )
    steps = "".join(
        _step(f"s{number}-{step}", step, stage, address)
        for (step, stage), address in zip(numbered, addresses, strict=True)
    )
    lines = "".join(f"<p{_direction(line.text)}>{_text(line.text)}</p>" for line in page.lines)
    reading = (
        f'<div class="text" lang="ar" dir="rtl">{lines}</div>' if lines else "<p>No writing was found.</p>"
    )
    article = f"""{_PAGE}{number}">
<h2><bdi>{_text(source)}</bdi></h2>
<nav aria-label="Stages"><ol>{contents}<li><a href="#s{number}-text">The text</a></ol></nav>
<div>{steps}<section id="s{number}-text">
<h3><span>{len(stages) + 1}</span> The text</h3>
<p>Confidence {page.confidence:.0%}. The writing was turned by {page.rotation:.1f}° in the picture.</p>
{reading}
</section></div>
</article>
"""
    link = f'<li><a href="#page-{number}"><bdi>{_text(source)}</bdi></a>\n'
    return html.replace(_MORE_LINKS, link + _MORE_LINKS).replace(_MORE_PAGES, article + _MORE_PAGES)


def self_contained(source: str, page: Page, stages: Sequence["Stage"]) -> str:
    """The walk through one page, with its pictures inside it."""
    inline = [f"data:image/png;base64,{base64.b64encode(as_png(stage)).decode()}" for stage in stages]
    return with_page(empty_walkthrough(), source, page, stages, inline)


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

"""What ALTO and hOCR share: elements whose text cannot break out of them."""

from xml.etree.ElementTree import Element, indent, tostring

from ..runtime.console import as_text

LATIN_SCRIPT = "und-Latn"  # as a language tag: the readers do not tell English from French


def element(tag: str, *children: Element, text: str | None = None, **attributes: object) -> Element:
    """A trailing underscore is dropped from an attribute's name, as in `class_`."""
    made = Element(tag, {name.rstrip("_"): as_text(str(value)) for name, value in attributes.items()})
    made.text = None if text is None else as_text(text)
    made.extend(children)
    return made


def serialised(root: Element, level: int, self_closing: bool = True) -> str:
    """`root` as XML text, indented by `level`."""
    indent(root, level=level)
    return f"{'  ' * level}{tostring(root, 'unicode', short_empty_elements=self_closing)}\n"

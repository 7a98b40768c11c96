"""The one step between logical order and picture order (right to left across the page).

Letters keep their order. Numbers run left to right, so each is turned round. What belongs to a
number follows the Unicode bidirectional algorithm (UAX 9, rules W2 to W5), so that a
right-to-left paragraph shows our text just as it stood on the page.
"""

import re

_NUMBER = re.compile("(?:[0-9٠-٩]|(?<=[0-9٠-٩])[.,:/،](?=[0-9٠-٩]))+")
# Until the first Arabic letter, European digits also hold on to signs and dashes.
_OPENING_NUMBER = re.compile("(?:[0-9%]|(?<=[0-9%])[-+.,:/،](?=[0-9%]))+")
_ARABIC_LETTER = re.compile("[ء-ي]|$")


def other_order(text: str) -> list[int]:
    """For each place in the other order, the index into `text` of the character that goes there."""
    places = list(range(len(text)))
    opening = next(_ARABIC_LETTER.finditer(text)).start()
    opening = 0 if re.search("[٠-٩]", text[:opening]) else opening
    numbers = [*_OPENING_NUMBER.finditer(text, 0, opening), *_NUMBER.finditer(text, opening)]
    for number in numbers:
        places[number.start() : number.end()] = reversed(range(*number.span()))
    return places


def reorder(text: str) -> str:
    """Logical order to picture order, or back: the step is its own inverse."""
    return "".join([text[place] for place in other_order(text)]) if _NUMBER.search(text) else text

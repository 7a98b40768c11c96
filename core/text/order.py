"""The one step between logical order and picture order (right to left across the page).

Letters keep their order. Numbers run left to right, so each is turned round. What belongs to a
number follows the Unicode bidirectional algorithm (UAX 9, rules W2 to W5), so that a
right-to-left paragraph shows our text just as it stood on the page.
"""

import re

_JOINER = "[.,:/،]"
_AFTER_A_LETTER = re.compile(rf"[0-9٠-٩]+(?:{_JOINER}[0-9٠-٩]+)*")
# Until the first Arabic letter, European digits also hold on to signs and dashes.
_BEFORE_ANY_LETTER = re.compile(
    rf"(?:%*[0-9]%*|[٠-٩])+(?:(?:{_JOINER}|(?<=[0-9])[-+](?=[0-9]))(?:%*[0-9]%*|[٠-٩])+)*"
)
_ARABIC_LETTER = re.compile("[ء-ي]|$")


def other_order(text: str) -> list[int]:
    """For each place in the other order, the index into `text` of the character that goes there."""
    places = list(range(len(text)))
    first_letter = next(_ARABIC_LETTER.finditer(text)).start()
    numbers = [
        *_BEFORE_ANY_LETTER.finditer(text, 0, first_letter),
        *_AFTER_A_LETTER.finditer(text, first_letter),
    ]
    for number in numbers:
        places[number.start() : number.end()] = reversed(range(*number.span()))
    return places


def reorder(text: str) -> str:
    """Logical order to picture order, or back: the step is its own inverse."""
    return "".join(text[place] for place in other_order(text))

"""The text that was read out."""

from ...core.dictation.words import words_in
from ...core.errors import UsageError

MOST_WORDS = 600  # three full pages; the search keeps a byte for each letter of the text in each frame
_LONGEST_WORD = 40  # characters, with their vowel marks


class BadText(UsageError):
    """`reason` picks the web page's own wording."""

    def __init__(self, message: str, reason: str) -> None:
        super().__init__(message)
        self.facts = {"reason": reason, "most": MOST_WORDS}


def checked_words(text: str) -> list[str]:
    words = words_in(text)
    if not words:
        raise BadText("The dictation's text has no words. Type the text that was read out.", "no_words")
    if len(words) > MOST_WORDS:
        raise BadText(
            f"The dictation's text is too long: {len(words)} words. Give up to {MOST_WORDS}.", "long_text"
        )
    if len(longest := max(words, key=len)) > _LONGEST_WORD:
        message = f"The dictation's text has an endless word: {longest[:20]}… Put spaces between words."
        raise BadText(message, "long_word")
    return words

"""The text that was read out."""

from ...core.dictation.words import words_in
from ...core.errors import UsageError

MOST_WORDS = 600  # three full pages; the search keeps a byte for each letter of the text in each frame
_LONGEST_WORD = 40  # characters, with their vowel marks


def checked_words(text: str) -> list[str]:
    words = words_in(text)
    if not words:
        raise UsageError("The dictation's text has no words. Type the text that was read out.")
    if len(words) > MOST_WORDS:
        raise UsageError(f"The dictation's text is too long: {len(words)} words. Give up to {MOST_WORDS}.")
    if len(longest := max(words, key=len)) > _LONGEST_WORD:
        raise UsageError(
            f"The dictation's text has an endless word: {longest[:20]}… Put spaces between words."
        )
    return words

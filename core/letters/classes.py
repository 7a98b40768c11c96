"""What the letter classifiers can name. A positional form counts as its letter."""

from ..text.alphabet import ARABIC_DIGITS, LETTERS

CLASSES: tuple[str, ...] = (*LETTERS, "لا", "لأ", "لإ", "لآ", *ARABIC_DIGITS)
FIRST_DIGIT = CLASSES.index("٠")
NO_LETTER = len(CLASSES)  # one more output, for scribbles, stains and wrongly cut pieces
OUTPUTS = NO_LETTER + 1
# Standing alone, each of these is no letter when it is mirrored. ب stays itself, and ٢ becomes ٦.
ONE_WAY = frozenset("جحخدذرزسشصضطظعغفقكلموؤىيئ٣٤٩")

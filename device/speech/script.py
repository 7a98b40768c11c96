"""What is said for a page: its warnings, and then its lines, in words that an engine can only read out."""

import re
import unicodedata

from ...core.page import Line, Page, Word
from ...core.text.alphabet import ARABIC_DIGITS, EUROPEAN_DIGITS, LETTERS, UNREADABLE
from ..runtime import cues
from .vowels import SHADDA, with_vowels

_SURE_NUMBER = 0.8  # a confidence; below it, the listener is told to doubt a number
_SURE_LINE = 0.7  # the same, for a line to be spoken before the page's warnings are known
_LONGEST_AMOUNT = 7  # digits; a longer number is a telephone's or an account's, and is spelt out
DOUBTFUL_NUMBER, NOT_READ = "رَقْمٌ غَيْرُ مُؤَكَّد", "كَلَامٌ غَيْرُ مَقْرُوء"

_SIGNS = {
    **dict.fromkeys("%٪", "بِالْمِئَة"),
    **{"+": "زَائِد", "=": "يُسَاوِي", "×": "ضَرْب", "÷": "قِسْمَة", "°": "دَرَجَة", "✓": "صَحّ"},
    **{"$": "دُولَار", "€": "يُورُو", "£": "جُنَيْه", "@": "آتْ", "&": "وَ", UNREADABLE: f"، {NOT_READ}،"},
    **dict.fromkeys("()[]«»/", "،"),
}
_NAMES_OF_LETTERS = """هَمْزَة أَلِفْ_مَدّ أَلِفْ هَمْزَة أَلِفْ هَمْزَة أَلِفْ بَاءْ تَاءْ_مَرْبُوطَة تَاءْ ثَاءْ جِيمْ حَاءْ خَاءْ دَالْ ذَالْ
رَاءْ زَايْ سِينْ شِينْ صَادْ ضَادْ طَاءْ ظَاءْ عَيْنْ غَيْنْ فَاءْ قَافْ كَافْ لَامْ مِيمْ نُونْ هَاءْ وَاوْ أَلِفْ_مَقْصُورَة يَاءْ"""
_NAME_OF = dict(zip(LETTERS, _NAMES_OF_LETTERS.split(), strict=True))
_AS_PLAIN = str.maketrans(ARABIC_DIGITS + "یکپچڤگ", EUROPEAN_DIGITS + "يكبجفج", "ـ")
_LONE_LETTER = re.compile(
    f"(?<![^ ])(?!و[\u064b-\u0652]* (?:\\d|\\S\\S))([{LETTERS}])[\u064b-\u0652]*(?![^ .،])"
)
_FRACTION = re.compile(r"(?<![\d.,])(\d+)[.,٫](\d+)(?![.,]?\d)")
_NUMBER = re.compile(r"(?P<thousands>(?<![\d.,٫])[1-9]\d{0,2}(?:[,٬]\d{3})+(?!,?\d))|\d+")
# Spellings that espeak-ng reads wrongly, and what it reads rightly.
_RESPELT = (
    (f"([\u064b-\u0650]){SHADDA}", SHADDA + r"\1"),  # after a vowel, as NFC has it, a shadda loses the vowel
    ("إ(?![\u064b-\u0652])", "إِ"),  # its vowel is seldom written, even in vowelled books
    (r"(ُو|وْ)ا(?![\u0621-\u0652])", r"\1"),  # the silent alef of a plural verb
    ("(?<![\u0621-\u0652])((?:[وفبلك][َِ])*)هَذ", r"\1هَاذ"),  # long vowels that are not written
    ("ذَلِك", "ذَالِك"),
)


def is_withheld(page: Page) -> bool:
    """Its words are guesses, and a voice would make them sound as sure as any."""
    return "illegible" in page.warnings


def can_go_early(line: Line) -> bool:
    return line.confidence >= _SURE_LINE and not any(map(_is_doubtful_number, line.words))


def for_cue(name: str) -> str:
    return _respelt(cues.CUES[name][0])


def for_line(line: Line, vowels: bool = True) -> str:
    groups = [cell for cell in line.cells if cell] or [line.words]
    text = "، ".join(" ".join(map(_for_word, words)) for words in groups)
    text = _with_spoken_numbers(unicodedata.normalize("NFKC", text).translate(_AS_PLAIN))
    text = " ".join("".join(map(_for_symbol, text)).split())
    text = _LONE_LETTER.sub(lambda found: _NAME_OF[found[1]].replace("_", " "), text)
    text = re.sub(" ?،[ ،]*", "، ", text).strip("، ")
    return _respelt(with_vowels(text) if vowels else text)


def _for_word(word: Word) -> str:
    return f"، {DOUBTFUL_NUMBER}: {word.text}،" if _is_doubtful_number(word) else word.text


def _is_doubtful_number(word: Word) -> bool:
    return word.confidence < _SURE_NUMBER and any(map(str.isdigit, word.text))


def _with_spoken_numbers(text: str) -> str:
    text = _NUMBER.sub(_amount_or_digits, text)
    text = _FRACTION.sub(r"\1 فَاصِلَة \2", text)
    text = re.sub(r"(?<!\S)-(?=\d)", "نَاقِص ", text)
    return re.sub(r"(?<=\d)[-:.,](?=\d)", "،", text)


def _amount_or_digits(number: re.Match[str]) -> str:
    if number["thousands"]:
        return re.sub("[,٬]", "", number[0])
    return " ".join(number[0]) if number[0][0] == "0" or len(number[0]) > _LONGEST_AMOUNT else number[0]


def _for_symbol(symbol: str) -> str:
    """Only letters, digits and stops get through: engines take [[, < and control codes as orders."""
    if symbol in _SIGNS:
        return f" {_SIGNS[symbol]} "
    return (
        symbol
        if unicodedata.category(symbol) in ("Lo", "Ll", "Lu", "Mn", "Nd") or symbol in ".،:؛؟!,?'"
        else " "
    )


def _respelt(text: str) -> str:
    for pattern, spelling in _RESPELT:
        text = re.sub(pattern, spelling, text)
    return text

"""Text for made-up lines: real sentences, rare words, nonsense, names, numbers and Latin words."""

import re
from random import Random

import wordfreq

from ....core.decode.codec import writable
from ....core.text.alphabet import (
    ARABIC_DIGITS,
    BORROWED_LETTERS,
    EUROPEAN_DIGITS,
    LATIN_LETTERS,
    LETTERS,
    UNREADABLE,
)
from ..data import sentences

_FILES = {"common_voice.txt": 2, "tico19.txt": 1, "muqtabas.txt.xz": 2, "wikipedia.txt.xz": 4}
_FILES |= {"ntrex.txt.xz": 1, "tashkeela.txt.xz": 1}
# "#" is a digit, "o" a zero, "." the decimal sign and "," the sign for thousands.
_NUMBER_SHAPES = ["#", "#", "##", "##", "###", "###", "####", "####", "#####", "######", "##########"]
_NUMBER_SHAPES += ["####/##/##", "####/#/##", "#/#/####", "##/##/####", "##/###", "##-##-####", "###-####"]
_NUMBER_SHAPES += ["#.##", "##.#", "###.##", "##.##", "#,###", "##,###.##", "##:##", "##%", "##%", "#.#%"]
_NUMBER_SHAPES += ["(#)", "(##)", "( # )", "#-", "## -", "#)", "( ## )"]
_NUMBER_SHAPES += ["#o", "#oo", "##oo", "#oooo", "##ooo", "###ooo", "##.ooo", "##,ooo", "#####", "######"]
_DATE_SHARE = 0.12
_ROUND_SHARE = 0.12  # a row of ٠ must be seen often, or it passes for a dotted line
_UNITS = [
    "م",
    "م",
    " م",
    "هـ",
    " هـ",
    "م.",
    " ل.ل",
    " ر.س",
    " د.ج",
    " ليرة",
    " دينار",
    " ريال",
    " درهم",
    " جنيه",
]
_YEARS = (1340, 1470), (1920, 2050)  # of the Hijri and the Gregorian calendar
_SUMS = [
    "+### ## #######",
    "$##.##",
    "### €",
    "£##",
    "#+#=##",
    "#×#",
    "##°",
    "*",
    "#*#",
    "# < #",
    "# > #",
    "=",
]
_WRAPPINGS = [
    "({})",
    "({})",
    "«{}»",
    "[{}]",
    '"{}"',
    "{}،",
    "{} ،",
    "{}.",
    "{}:",
    "{} :",
    "{}:",
    "{}؛",
    "{}؟",
]
_WRAPPINGS += ["{}!", "- {}", "{} /", "{}/", "* {}", "( {} )"]
_LATIN_WRAPPINGS = [
    "({})",
    "{},",
    "{},",
    "{}.",
    "{}:",
    "{} :",
    "{};",
    "{}?",
    "{}!",
    '"{}"',
    "{} &",
    "{}'s",
    "l'{}",
]
_LATIN_WRAPPINGS += ["{} -", "{} /", "#{}", "[{}]"]
_ADDRESSES = [
    "{}@{}.com",
    "{}.{}@mail.org",
    "{}_{}@edu.sa",
    "www.{}.com",
    "www.{}-{}.org",
    "https://{}.net/{}",
]
# The first word of a list's item, and a note's mark.
_LIST_MARKERS = [
    "-",
    "-",
    "-",
    "•",
    "•",
    "•",
    "*",
    "#-",
    "#-",
    "# -",
    "#)",
    "(#)",
    "#.",
    "##-",
    "أ-",
    "ب)",
    "✓",
]
_NOTE_MARKS = ["(#)", "(#)", "(#)", "(##)", "#", "##", "[#]", "*"]
_STOPS = ".......،،،::؟؟!؛"
_BORROWED = str.maketrans("بجفك", BORROWED_LETTERS)
_BILL_WORDS = """Total Subtotal Amount Qty Price Unit Date Invoice No. Tel Tel: Fax Fax: P.O.Box VAT Tax C.R.
Cash Due Discount Net Item Description Code Ref. Client Customer Name Signature Address Email: Mob: SAR AED
EGP USD DZD DT TND KWD Facture Montant TVA HT TTC Prix Quantité Désignation Reçu Co. Ltd. Est. L.L.C Bank
IBAN Account""".split()  # noqa: SIM905
_BILL_NUMBERS = ["#", "##", "#.oo", "##.oo", "###.##", "#,###.oo", "##,###.##", "# ###,oo", "###,ooo", "##%"]
_BILL_NUMBERS += [
    "oo####",
    "o#########",
    "+### ## ### ####",
    "##/##/2o##",
    "2o##-##-##",
    "##:##:##",
    "#" * 15,
]
_INNER_LETTERS = "ابتثجحخدذرزسشصضطظعغفقكلمنهوي" * 3 + "ئؤأ"
_TEETH = re.compile("[بتثنيئسش]{3}.")  # inside a word, only their dots tell these letters apart


class Phrases:
    """Random text for made-up lines: words, names, numbers and addresses."""

    def __init__(self) -> None:
        self._files = [sentences(name) for name in _FILES]
        self._words = [word for word in wordfreq.top_n_list("ar", 120_000) if set(word) <= set(LETTERS)]
        self._toothed = list(filter(_TEETH.search, self._words))
        self._names = sentences("people.txt") + sentences("places.txt")
        self._latin = [latin_words(language, 30_000) for language in ("en", "en", "fr")]

    def words(self, random: Random, count: int, latin: bool = False) -> list[str]:
        """About `count` Arabic words, some with vowel marks, in logical order. Some give way to numbers."""
        kind = random.random()
        words: list[str] = []
        while len(words) < count:
            if kind < 0.5:
                sentence = random.choice(random.choices(self._files, list(_FILES.values()))[0]).split()
                run = sentence[random.randrange(max(1, len(sentence) - count)) :][:count]
                words += [word for word in run if UNREADABLE not in writable(word)]
            elif kind < 0.85:
                words.append(self._words[int(len(self._words) * random.random() ** 2.5)])
            else:
                words.append(random.choice(self._names) if kind < 0.91 else _nonsense(random))
        words = words[:count]
        digits = random.choice([ARABIC_DIGITS, EUROPEAN_DIGITS] if latin else [ARABIC_DIGITS])
        numbers, foreign = random.choice([0.0, 0.03, 0.08, 0.3]), latin * random.choice([0, 0, 0.03, 0.2])
        for place in range(count):
            if random.random() < numbers:
                words[place] = number(random, digits)
            elif random.random() < foreign:
                words[place] = " ".join(self.latin(random, random.choice([1, 1, 2])))
            elif random.random() < 0.09 and words[place][-1] in LETTERS:
                words[place] = random.choice(_WRAPPINGS).format(words[place])
            elif kind > 0.7 and random.random() < 0.12:  # only rare words and names have these letters
                words[place] = words[place].translate(_BORROWED)
        return words

    def line(self, random: Random, count: int, latin: bool = False) -> str:
        """`words` as a page has them: some after a list's marker, with a note's mark, or before a stop."""
        words = self.words(random, count, latin)
        digits = random.choice([ARABIC_DIGITS, ARABIC_DIGITS, EUROPEAN_DIGITS])
        place = random.randrange(count)
        if random.random() < 0.06 and words[place][-1] in LETTERS:
            words[place] += _filled(random.choice(_NOTE_MARKS), random, digits[1:])
        if random.random() < 0.05:  # a stop beside a number must not pass for ٠
            words += [random.choice(["ص", "سنة", "عام", "رقم"]), _count(random, digits) + "."]
        elif random.random() < 0.2 and words[-1][-1].isalnum():
            words[-1] += random.choice(["", "", " "]) + random.choice(_STOPS)
        return " ".join([list_marker(random)] * (random.random() < 0.12) + words)

    def teeth(self, random: Random) -> str:
        """Words with a run of teeth, which are easy to miscount and too rare in prose."""
        return " ".join(random.choices(self._toothed, k=random.randint(1, 5)))

    def arithmetic(self, random: Random) -> str:
        """A sum from an exercise book, in which a word may stand for a number."""
        digits = random.choice([ARABIC_DIGITS, ARABIC_DIGITS, EUROPEAN_DIGITS])
        signs = [*random.choices("+-×÷", k=random.choice([1, 1, 1, 2])), random.choice("========<>")]
        if random.random() < 0.15:
            signs.reverse()
        worded = random.choice([0, 0, 0, 0.5])
        terms = [
            self.words(random, 1)[0] if random.random() < worded else _count(random, digits)
            for _ in range(len(signs) + 1)
        ]
        space = " " if worded or digits == ARABIC_DIGITS else random.choice(["", " ", " "])
        parts = [part for pair in zip(terms, [*signs, ""], strict=True) for part in pair]
        return space.join(parts[: -random.choice([1, 1, 1, 1, 2])])

    def bill(self, random: Random) -> str:
        """Latin words, codes and amounts, as an invoice has them."""
        words = []
        for _ in range(random.choice([1, 1, 2, 2, 3, 4])):
            kind = random.random()
            if kind < 0.35:
                words.append(_filled(random.choice(_BILL_NUMBERS), random, EUROPEAN_DIGITS).replace("o", "0"))
            elif kind < 0.55:
                word = random.choice(_BILL_WORDS)
                words.append(word.upper() if random.random() < 0.3 else word)
            else:
                words += self.latin(random, 1)
        return " ".join(words)

    def entry(self, random: Random) -> str:
        """A number as a form or a bill has it: alone, after a label, or with its unit."""
        digits, kind = random.choice([ARABIC_DIGITS, ARABIC_DIGITS, EUROPEAN_DIGITS]), random.random()
        if kind < 0.12:
            return random.choice(digits + digits[0])
        text = _blank_date(random, digits) if kind < 0.26 else number(random, digits)
        if random.random() < 0.3 and text[-1].isdigit():
            text += random.choice(_UNITS)
        if random.random() < 0.45:
            text = self.words(random, 1)[0] + random.choice([" ", " ", ": ", " : "]) + text
        return text

    def latin(self, random: Random, count: int) -> list[str]:
        """English or French words, with addresses, codes and sums among them."""
        vocabulary = random.choice(self._latin)
        case = random.choice([str.lower, str.lower, str.title, str.title, str.upper])
        words = []
        for _ in range(count):
            word, other = (vocabulary[int(len(vocabulary) * random.random() ** 3)] for _ in range(2))
            kind = random.random()
            if kind < 0.12:
                word = number(random, EUROPEAN_DIGITS)
            elif kind < 0.16:
                word = _filled(random.choice(_SUMS), random, EUROPEAN_DIGITS)
            elif kind < 0.2:
                word = random.choice(_ADDRESSES).format(word, other)
            elif kind < 0.25:
                word = "".join(random.choices(LATIN_LETTERS, k=random.randint(1, 5)))
                word = case(word) + random.choice(["", "", str(random.randrange(999))])
            else:
                word = random.choice(_LATIN_WRAPPINGS).format(case(word)) if kind < 0.4 else case(word)
            words.append(word if UNREADABLE not in writable(word) else other)
        return words


def latin_words(language: str, count: int) -> list[str]:
    return [word for word in wordfreq.top_n_list(language, count) if set(word) <= set(LATIN_LETTERS)]


def number(random: Random, digits: str) -> str:
    """A count, date, price, share or telephone number."""
    if random.random() < _DATE_SHARE:
        return date(random, digits)
    if random.random() < _ROUND_SHARE:
        return "".join(random.choices(digits[1:], k=random.randint(1, 3))) + digits[0] * random.randint(2, 6)
    shape = random.choice(_NUMBER_SHAPES).replace("o", digits[0])
    if digits == ARABIC_DIGITS:
        shape = shape.translate(str.maketrans(".,%", "٫٬٪"))
    return _filled(shape, random, digits)


def list_marker(random: Random) -> str:
    digits = random.choice([ARABIC_DIGITS, ARABIC_DIGITS, EUROPEAN_DIGITS])
    return "".join(
        random.choice(digits[1:]) if mark == "#" else mark for mark in random.choice(_LIST_MARKERS)
    )


def _count(random: Random, digits: str) -> str:
    return random.choice(digits[1:]) + _filled("#" * random.choice([0, 0, 1, 1, 1, 2, 3]), random, digits)


def date(random: Random, digits: str) -> str:
    parts = [random.randint(*random.choice(_YEARS)), random.randint(1, 12), random.randint(1, 31)]
    width = random.choice([1, 1, 2])
    text = "/".join(f"{part:0{width}}" for part in parts[:: random.choice([1, 1, -1])])
    return text.translate(str.maketrans(EUROPEAN_DIGITS, digits))


def _blank_date(random: Random, digits: str) -> str:
    """The strokes between a day and a month that are still to be written. They must not pass for ١."""
    century = random.choice(["", "", "", "20", "14", "202"]).translate(str.maketrans(EUROPEAN_DIGITS, digits))
    return (" " * random.randint(2, 9)).join(["/"] * random.choice([1, 2, 2, 2]) + [century]).strip()


def _filled(shape: str, random: Random, digits: str) -> str:
    common = digits + digits[0] * 2 + digits[1:3]  # round sums and years
    return "".join(random.choice(common) if mark == "#" else mark for mark in shape)


def _nonsense(random: Random) -> str:
    inner = random.choices(_INNER_LETTERS, k=random.randint(1, 5))
    return "".join(inner) + random.choice(_INNER_LETTERS + "ةةةةىىءء")

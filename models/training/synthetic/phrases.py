"""Text for made-up lines: real sentences, rare words, nonsense, numbers and brackets."""

from random import Random

import wordfreq

from ....core.lines.codec import writable
from ....core.text.alphabet import ARABIC_DIGITS, EUROPEAN_DIGITS, LETTERS, UNREADABLE
from ..data import sentences

_FILES = {"common_voice.txt": 3, "tico19.txt": 2, "muqtabas.txt.xz": 3, "zuhur.txt.xz": 1}
_NUMBER_SHAPES = ["#", "##", "##", "###", "####", "####", "####/##/##", "#/#/####", "#.##", "##:##", "##%"]
_NUMBER_SHAPES += ["##-##-####", "(#)", "(##)", "## -", "#######"]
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
    "{}؛",
    "{}؟",
    "{}!",
    "- {}",
]
_INNER_LETTERS = "ابتثجحخدذرزسشصضطظعغفقكلمنهوي" * 3 + "ئؤأ"


class Phrases:
    def __init__(self) -> None:
        self._files = [
            [text for text in sentences(name) if UNREADABLE not in writable(text)] for name in _FILES
        ]
        self._words = [word for word in wordfreq.top_n_list("ar", 120_000) if set(word) <= set(LETTERS)]
        self._latin = [word for word in wordfreq.top_n_list("en", 5000) if word.isascii() and word.isalpha()]

    def words(self, random: Random, count: int, latin: bool = False) -> list[str]:
        """`count` words, some with vowel marks, in logical order."""
        kind = random.random()
        words: list[str] = []
        while len(words) < count:
            if kind < 0.5:
                sentence = random.choice(random.choices(self._files, list(_FILES.values()))[0]).split()
                words += sentence[random.randrange(max(1, len(sentence) - count)) :]
            elif kind < 0.9:
                words.append(self._words[int(len(self._words) * random.random() ** 2.5)])
            else:
                words.append(_nonsense(random))
        words = words[:count]
        digits = random.choice([ARABIC_DIGITS, ARABIC_DIGITS, EUROPEAN_DIGITS])
        numbers = random.choice([0.0, 0.03, 0.03, 0.25])
        for place in range(count):
            if random.random() < numbers:
                shape = random.choice(_NUMBER_SHAPES)
                words[place] = "".join(random.choice(digits) if mark == "#" else mark for mark in shape)
            elif latin and random.random() < 0.02:
                words[place] = random.choice([str.lower, str.title, str.upper])(random.choice(self._latin))
            elif random.random() < 0.07 and words[place][-1] in LETTERS:
                words[place] = random.choice(_WRAPPINGS).format(words[place])
        return words


def _nonsense(random: Random) -> str:
    inner = random.choices(_INNER_LETTERS, k=random.randint(1, 5))
    return "".join(inner) + random.choice(_INNER_LETTERS + "ةةةةىىءء")

"""The kinds of spelling mistake that teachers of Arabic name, and the ways to make each in a word."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Literal, NamedTuple, TypeAlias, get_args

Mistake: TypeAlias = Literal[
    "hamza", "ta_marbuta", "alef_maqsura", "similar_sound", "long_vowel", "tanwin", "sun_lam", "other"
]
MISTAKES: tuple[Mistake, ...] = get_args(Mistake)

SUN_LETTERS = "تثدذرزسشصضطظلن"
LONG_VOWELS = "اوي"
SIMILAR_SOUNDS = ("تط", "ثس", "سص", "دض", "دذ", "ذز", "ذظ", "زظ", "ضظ", "قك", "قغ", "حه")
_HAMZAS = "ءأإآؤئ"
_SEATS = {"أ": "ا", "إ": "ا", "آ": "ا", "ؤ": "و", "ئ": "يى", "ء": ""}
_ENDINGS: dict[str, Mistake] = {"ةهت": "ta_marbuta", "ىاي": "alef_maqsura"}
_BEFORE_THE_ARTICLE = ("", "و", "ف", "ب", "ك", "وب", "فب")
# A named slip is the likelier account of a difference, but one other edit is likelier than two slips.
_COST_OF_OTHER = 1.5


class Slip(NamedTuple):
    """One mistake: `written` stands in place of the letters from `start` to `end`."""

    start: int
    end: int
    written: str
    kind: Mistake

    def made_in(self, spelling: str) -> str:
        return spelling[: self.start] + self.written + spelling[self.end :]


@lru_cache(maxsize=2048)  # A class writes the same words.
def slips_in(spelling: str) -> tuple[Slip, ...]:
    """The likely ones. Where two give the same spelling, the first names it."""
    if not all("ء" <= letter <= "ي" for letter in spelling):
        return ()
    makers = _hamza, _ending, _sun_lam, _tanwin, _similar_sound, _long_vowel
    return tuple(slip for make in makers for slip in make(spelling)) if spelling else ()


@lru_cache(maxsize=16384)
def mistakes_between(spelling: str, written: str) -> tuple[Mistake, ...]:
    """The kind of each mistake in the simplest account of how `spelling` became `written`."""
    # An edit distance in which the slips are edits too. A key counts the letters used up of each.
    best: dict[tuple[int, int], tuple[float, tuple[Mistake, ...]]] = {(0, 0): (0.0, ())}
    for place in range(len(spelling) + 1):
        slips = [slip for slip in slips_in(spelling) if slip.start == place]
        for done in range(len(written) + 1):
            cost, kinds = best[place, done]
            steps: list[tuple[int, int, float, tuple[Mistake, ...]]] = [
                (slip.end, done + len(slip.written), 1, (slip.kind,))
                for slip in slips
                if written.startswith(slip.written, done)
            ]
            steps += [(place + a, done + b, _COST_OF_OTHER, ("other",)) for a, b in ((1, 1), (1, 0), (0, 1))]
            if spelling[place : place + 1] == written[done : done + 1]:
                steps.append((place + 1, done + 1, 0, ()))
            for next_place, next_done, more, kind in steps:
                known = best.get((next_place, next_done))
                if known is None or cost + more < known[0]:
                    best[next_place, next_done] = cost + more, kinds + kind
    return best[len(spelling), len(written)][1]


def _hamza(spelling: str) -> Iterator[Slip]:
    for place, letter in enumerate(spelling):
        others = [*_HAMZAS.replace(letter, ""), *(_SEATS[letter] or [""])] if letter in _HAMZAS else []
        others += [hamza for hamza, seats in _SEATS.items() if letter in seats]
        yield from (Slip(place, place + 1, other, "hamza") for other in others)
    for place in range(len(spelling)):  # as in شيء for شئ, and ءا for آ
        for pair in (("يء", "ئ"), ("ءا", "آ"), ("ؤو", "ؤ"), ("اء", "أ")):
            for own, other in (pair, pair[::-1]):
                if spelling.startswith(own, place):
                    yield Slip(place, place + len(own), other, "hamza")
    if spelling.endswith("ا"):
        yield Slip(len(spelling), len(spelling), "ء", "hamza")


def _ending(spelling: str) -> Iterator[Slip]:
    last = len(spelling) - 1
    for letters, kind in _ENDINGS.items():
        if spelling[last] in letters:
            yield from (Slip(last, last + 1, other, kind) for other in letters.replace(spelling[last], ""))


def _sun_lam(spelling: str) -> Iterator[Slip]:
    """The article's lam is not heard before a sun letter. So it is left out, or put where there is none."""
    for before in _BEFORE_THE_ARTICLE:
        place = len(before) + 1
        if spelling.startswith(f"{before}ا") and len(spelling) > place + 1:
            if spelling[place] == "ل" and spelling[place + 1] in SUN_LETTERS:
                yield Slip(place, place + 1, "", "sun_lam")
                yield Slip(place - 1, place + 1, "", "sun_lam")
            elif spelling[place] in SUN_LETTERS:
                yield Slip(place, place, "ل", "sun_lam")


def _tanwin(spelling: str) -> Iterator[Slip]:
    """Most texts are typed without their tanwin, so any word may have one."""
    end = len(spelling)
    if spelling[-1] in "اى":
        yield Slip(end - 1, end, "ن", "tanwin")
    if spelling[-1] == "ة":
        yield Slip(end - 1, end, "تن", "tanwin")
    yield Slip(end, end, "ن", "tanwin")


def _similar_sound(spelling: str) -> Iterator[Slip]:
    for place, letter in enumerate(spelling):
        for pair in SIMILAR_SOUNDS:
            if letter in pair:
                yield Slip(place, place + 1, pair.replace(letter, ""), "similar_sound")


def _long_vowel(spelling: str) -> Iterator[Slip]:
    for place, letter in enumerate(spelling):
        if place and letter in LONG_VOWELS:
            yield Slip(place, place + 1, "", "long_vowel")
        if letter not in "اىة":
            yield from (Slip(place + 1, place + 1, vowel, "long_vowel") for vowel in LONG_VOWELS)

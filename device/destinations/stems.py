"""The names of each input's own files in an output folder."""

from collections import Counter
from collections.abc import Sequence
from pathlib import PurePath


def stems_for(names: Sequence[PurePath]) -> list[str]:
    """`a/b` for `a/b.jpg`. Inputs that would share a stem keep their extensions, and then get numbers.

    Case does not tell names apart, since it does not on every disk.
    """
    whole = [str(name) for name in names]
    stems = [str(name.parent / name.stem) for name in names]
    uses = Counter(text.casefold() for pair in zip(stems, whole, strict=True) for text in set(pair))
    given: set[str] = set()
    for place, stem in enumerate(stems):
        if uses[stem.casefold()] > 1:
            stem, number = whole[place], 1
            while stem.casefold() in given or (number > 1 and uses[stem.casefold()]):
                number += 1
                stem = f"{whole[place]} ({number})"
            given.add(stem.casefold())
        stems[place] = stem
    return stems

"""The names and rare words that corrections have taught, which every reading favours."""

from collections.abc import Iterable
from pathlib import Path

from .schema import reading, writing


def learnt_words(state: Path) -> list[str]:
    with reading(state) as store:
        return [word for (word,) in store.execute("SELECT word FROM words ORDER BY word")]


def change_words(state: Path, add: Iterable[str] = (), remove: Iterable[str] = ()) -> None:
    with writing(state) as store:
        store.executemany("DELETE FROM words WHERE word = ?", [(word,) for word in remove])
        store.executemany("INSERT OR REPLACE INTO words VALUES (?, NULL)", [(word,) for word in add])

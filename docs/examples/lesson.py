"""Two ways to teach a computer your own symbols: python lesson.py symbols.txt"""

import sys
from pathlib import Path

import numpy as np

HELD_BACK = 2  # the last drawings of each symbol are the exam, so neither method may see them
COPIES = 60  # moved and smudged copies of each drawing, for the network to practise on
NEURONS, STEPS, RATE = 32, 300, 0.5
SMUDGE = 0.06  # the share of the squares that a smudge turns over

random = np.random.default_rng(1)


def read_symbols(path: Path) -> dict[str, np.ndarray]:
    """Each symbol's drawings, as numbers: 1 for ink and 0 for paper."""
    symbols, size = {}, None
    for block in path.read_text("utf-8-sig").strip().split("\n\n"):
        name, *rows = block.strip().splitlines()
        squares = [[[square == "#" for square in part] for part in row.split()] for row in rows]
        shapes = {(len(rows), len(part)) for row in squares for part in row}
        size = size or shapes
        if len(shapes) != 1 or shapes != size or len({len(row) for row in squares}) != 1:
            sys.exit(f"{name}: Every drawing needs the same number of rows, and of squares in a row.")
        if len(squares[0]) <= HELD_BACK:
            sys.exit(f"{name}: Draw it at least {HELD_BACK + 1} times.")
        symbols[name] = np.array(squares, float).swapaxes(0, 1)
    return symbols


def moved(drawings: np.ndarray) -> np.ndarray:
    """Each by up to one square, in any direction."""
    return np.array([np.roll(each, random.integers(-1, 2, 2), (0, 1)) for each in drawings])


def smudged(drawings: np.ndarray) -> np.ndarray:
    return np.abs(drawings - (random.random(drawings.shape) < SMUDGE))


def as_vectors(drawings: np.ndarray) -> np.ndarray:
    """With mean 0 and length 1, the dot product of two drawings is their correlation."""
    rows = drawings.reshape(len(drawings), -1)
    rows = rows - rows.mean(axis=1, keepdims=True)
    return rows / np.linalg.norm(rows, axis=1, keepdims=True).clip(1e-9)


class TemplateBank:
    """Remembers every drawing, and answers with the one that correlates best."""

    def __init__(self, drawings: np.ndarray, labels: np.ndarray) -> None:
        self.templates, self.labels = as_vectors(drawings), labels

    def guess(self, drawings: np.ndarray) -> np.ndarray:
        correlations = as_vectors(drawings) @ self.templates.T
        return self.labels[correlations.argmax(axis=1)]


class Network:
    """An MLP: starts with random weights, and nudges them after every look at its mistakes."""

    def __init__(self, drawings: np.ndarray, labels: np.ndarray) -> None:
        inputs, wanted = as_vectors(drawings), np.eye(labels.max() + 1)[labels]
        self.first = random.normal(0, 0.5, (inputs.shape[1], NEURONS))
        self.second = random.normal(0, 0.1, (NEURONS, wanted.shape[1]))
        for _ in range(STEPS):
            hidden, chances = self.think(inputs)
            mistakes = (chances - wanted) / len(inputs)
            blame = (mistakes @ self.second.T) * (hidden > 0)  # each neuron's share of the mistakes
            self.second -= RATE * hidden.T @ mistakes
            self.first -= RATE * inputs.T @ blame

    def think(self, inputs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        hidden = np.maximum(inputs @ self.first, 0)
        scores = hidden @ self.second
        odds = np.exp(scores - scores.max(axis=1, keepdims=True))
        return hidden, odds / odds.sum(axis=1, keepdims=True)

    def guess(self, drawings: np.ndarray) -> np.ndarray:
        return self.think(as_vectors(drawings))[1].argmax(axis=1)


def labelled(groups: list[np.ndarray], copies: int = 1) -> tuple[np.ndarray, np.ndarray]:
    labels = np.concatenate([np.full(len(group), number) for number, group in enumerate(groups)])
    return np.concatenate(groups).repeat(copies, axis=0), labels.repeat(copies)


def main(path: Path) -> None:
    symbols = read_symbols(path).values()
    known = [drawings[:-HELD_BACK] for drawings in symbols]
    practice, labels = labelled(known, COPIES)
    methods = TemplateBank(*labelled(known)), Network(smudged(moved(practice)), labels)
    exam, answers = labelled([drawings[-HELD_BACK:] for drawings in symbols], COPIES)
    print(f"{'':10}{'templates':>10}{'network':>10}")
    for name, drawings in (("as drawn", exam), ("smudged", smudged(exam)), ("moved", moved(exam))):
        print(
            f"{name:10}", *(f"{np.mean(each.guess(drawings) == answers):10.0%}" for each in methods), sep=""
        )


if __name__ == "__main__":
    if len(sys.argv) != 2 or not Path(sys.argv[1]).is_file():
        sys.exit("Name the file with your symbols, as in: python lesson.py symbols.txt")
    main(Path(sys.argv[1]))

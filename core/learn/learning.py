"""Teach the line model a writer's lines, and check on lines kept aside that it has not got worse."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from random import Random
from typing import TypeAlias

import numpy as np
from rapidfuzz.distance import Levenshtein

from ..decode.align import log_likelihood
from ..decode.codec import encode
from ..lines.model import line_model_path
from ..lines.reader import LinesReader
from ..lines.strip import make_strip, stacked
from ..options import Options
from ..runtime.network import Network
from ..runtime.weights import Layer, layers_of, without_last_layers
from ..text.scoring import fold
from .distort import strip_of_another_try
from .label_matching import TaughtLine
from .tuning import Tuner, tunable

Layers: TypeAlias = tuple[Layer, ...]
Lines: TypeAlias = Sequence[TaughtLine]

_RATE = 0.002  # of a filter's size; the most that one step moves a weight of the middle layers
_FULL_LESSON = 16  # lines; fewer are learnt more gently, since they show only a part of the writer's ways
_HARD_HAND = 0.055  # the error rate from which on a hand is learnt at the full rate
_TRIAL_ROUNDS, _ROUNDS = 5, 6  # over a lesson's lines; more gain little on the writer's other lines
_FEWEST_STEPS, _MOST_STEPS = 24, 800  # between these, practice takes as many steps as its rounds need
_WARM_UP_STEPS = 8  # Adam's first steps are unreliable, so the rate starts low
_MOST_ASIDE = 20  # of the lines taught before
_NOISE = 0.01  # of the characters; errors come and go by this much on lines that were learnt by heart
_LEAST_GAIN = 0.07  # of the loss; hard hands show 0.15 or more, and those that are read well under 0.03
_WORST_LOSS = 2.0  # for each character, so that one wrong label does not outweigh the rest
_MOST_TRIES = 3  # at getting a correction right
_GENTLENESS = 0.35  # the rate goes by this power of a short lesson's share of a full one


@dataclass(frozen=True)
class Check:
    """Character errors on the lines kept aside, before and after a lesson."""

    lines: int = 0
    characters: int = 0
    before: int = 0
    after: int = 0

    @property
    def shows_harm(self) -> bool:
        return self.after > self.before + math.ceil(_NOISE * self.characters)


@dataclass(frozen=True, eq=False)
class Learnt:
    """`layers` is None if the lesson failed its check."""

    layers: Layers | None
    check: Check


class Learner:
    """Fits the line model's last layers to a writer.

    Each method goes on from `layers`, which have learnt the `old` lines, or are empty for a new hand.
    """

    def __init__(self, options: Options) -> None:
        self._options = Options(layout="line", models=options.models)
        path = line_model_path(options.models)
        model = path.read_bytes()
        self._untaught = tunable(layers_of(model))
        self._features = Network(path, without_last_layers(model, len(self._untaught)))

    def learn(self, layers: Layers, new: Lines, old: Lines = ()) -> Learnt:
        """Each half of the new lines is learnt alone, and must help with the other half."""
        aside, practice = _kept_aside(old)
        if len(new) == 1:
            learnt = self._practised(
                layers, new, practice, _ROUNDS, _need(self._errors(layers, new), new) / 2
            )
            on_old = self._checked(layers, learnt, aside)
            return Learnt(None if on_old.shows_harm else learnt, on_old)
        halves = new[::2], new[1::2]
        before = [self._errors(layers, half) for half in halves]
        need = _need(sum(before), new)
        trials = [self._practised(layers, half, practice, _TRIAL_ROUNDS, need) for half in reversed(halves)]
        after = sum(map(self._errors, trials, halves))
        check = Check(len(new), _characters(new), sum(before), after)
        # A few lines hold too few errors to show a gain. The loss shows it far more steadily.
        gain = 1 - sum(map(self._loss, trials, halves)) / self._loss(layers, new)
        if gain < _LEAST_GAIN or check.shows_harm:
            return Learnt(None, check)
        learnt = self._practised(_mean(*trials), new, practice, _ROUNDS, need)
        on_old = self._checked(layers, learnt, aside)
        return Learnt(None, on_old) if on_old.shows_harm else Learnt(learnt, check)

    def learn_corrections(self, layers: Layers, new: Lines, old: Lines = (), witnesses: Lines = ()) -> Learnt:
        """Practise until the lines are read right, or until others suffer.

        `witnesses` are lines of the same page that needed no correction.
        """
        aside, practice = _kept_aside(old)
        aside, practice = [*aside, *witnesses[::2][:_MOST_ASIDE]], [*practice, *witnesses[1::2]]
        learnt, trial = Learnt(None, Check()), layers
        for _ in range(_MOST_TRIES):
            trial = self._practised(trial, new, practice, _ROUNDS)
            check = self._checked(layers, trial, aside)
            if check.shows_harm:
                return learnt if learnt.layers else Learnt(None, check)
            learnt = Learnt(trial, check)
            if not self._errors(trial, new):
                break
        return learnt

    def learn_again(self, layers: Layers, new: Lines, old: Lines = ()) -> Layers:
        """For lines that have passed their check before, as with an earlier model."""
        need = _need(self._errors(layers, new), new)
        return self._practised(layers, new, old, _TRIAL_ROUNDS + _ROUNDS, need)

    def _practised(self, layers: Layers, new: Lines, old: Lines, rounds: int, need: float = 1.0) -> Layers:
        """Old lines are mixed in, so that they are not forgotten."""
        random = Random(len(new))
        turns = []
        for _ in range(max(min(rounds, _MOST_STEPS // len(new)), _FEWEST_STEPS // len(new), 1)):
            lines = [*new, *random.sample(old, min(len(old), len(new)))]
            turns += random.sample(lines, len(lines))
        rate = _RATE * need * min(len(new) / _FULL_LESSON, 1) ** _GENTLENESS
        tuner = Tuner(layers or self._untaught, seed=len(new))
        for step, line in enumerate(turns):
            (features,) = self._features(stacked(strip_of_another_try(line.ink, random))[None])
            share = min((step + 1) / _WARM_UP_STEPS, 1 - step / len(turns))
            labels = encode(line.text, known=len(tuner.layers[-1].bias))
            tuner.learn(features[0], np.array(labels, np.int64), rate * share)
        return tuner.layers

    def _checked(self, before: Layers, after: Layers, lines: Lines) -> Check:
        return Check(len(lines), _characters(lines), self._errors(before, lines), self._errors(after, lines))

    def _errors(self, layers: Layers, lines: Lines) -> int:
        if not lines:
            return 0
        reader = LinesReader(self._options, layers=layers)
        return sum(Levenshtein.distance(fold(line.text), fold(reader.read(line.ink).text)) for line in lines)

    def _loss(self, layers: Layers, lines: Lines) -> float:
        reader, total = LinesReader(self._options, layers=layers), 1e-6
        for line in lines:
            likelihood = log_likelihood(
                reader.one_look(make_strip(line.ink).ink), np.array(encode(line.text))
            )
            total += min(-likelihood, _WORST_LOSS * len(line.text))
        return total


def _kept_aside(lines: Lines) -> tuple[Lines, Lines]:
    """Some to check on, and the rest."""
    shuffled, count = Random(len(lines)).sample(lines, len(lines)), min(len(lines) // 2, _MOST_ASIDE)
    return shuffled[:count], shuffled[count:]


def _need(errors: int, lines: Lines) -> float:
    """A hand that is read well has little to gain and much to lose, so it is learnt gently."""
    return min(errors / _characters(lines) / _HARD_HAND, 1)


def _characters(lines: Lines) -> int:
    return sum(len(fold(line.text)) for line in lines)


def _mean(one: Layers, other: Layers) -> Layers:
    return tuple(
        Layer((first.weights + second.weights) / 2, (first.bias + second.bias) / 2, first.dilation)
        for first, second in zip(one, other, strict=True)
    )

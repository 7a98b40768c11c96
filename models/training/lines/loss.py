"""The CTC loss, for labels that may be loose about digits, capitals and signs."""

from string import ascii_lowercase

import torch
from torch import Tensor, nn

from ....core.decode.codec import BLANK, LABELS
from ....core.text.alphabet import ARABIC_DIGITS, EUROPEAN_DIGITS
from .alphabet import labels_of
from .sample import Example, Sample

_AS_EUROPEAN = {LABELS[own]: LABELS[other] for own, other in zip(ARABIC_DIGITS, EUROPEAN_DIGITS, strict=True)}
_AS_CAPITALS = {LABELS[letter]: LABELS[letter.upper()] for letter in ascii_lowercase}
_NEVER = -100.0  # a score that takes a symbol out of the running


def ctc_loss(scores: Tensor, batch: list[Example]) -> Tensor:
    """For each label. `scores` are (frames, symbols) of the batch's examples, set end to end."""
    parts = scores.float().split([example.frames for example in batch])
    # One at a time: the gradient of `pad_sequence` copies the whole batch for each example.
    losses = [line_loss(part, example.sample) for example, part in zip(batch, parts, strict=True)]
    return torch.stack(losses).sum() / label_count(batch)


def label_count(batch: list[Example]) -> int:
    return sum(len(labels_of(each.sample.text, each.sample.language)) for each in batch)


def line_loss(scores: Tensor, sample: Sample) -> Tensor:
    """For all of one line's labels."""
    labels = labels_of(sample.text, sample.language)
    if not sample.digits_as_written and any(map(str.isdigit, sample.text)):
        scores, labels = _merged(scores, labels, _AS_EUROPEAN)
    if not sample.case_as_written:
        scores, labels = _merged(scores, labels, _AS_CAPITALS)
    if sample.unlabelled:
        scores = _as_blank(scores, [LABELS[sign] for sign in sample.unlabelled])
    target = torch.tensor(labels, dtype=torch.long, device=scores.device)
    sizes = torch.tensor(len(scores)), torch.tensor(len(labels))
    return nn.functional.ctc_loss(scores.log_softmax(1), target, *sizes, BLANK, "sum", True)


def _merged(scores: Tensor, labels: list[int], twins: dict[int, int]) -> tuple[Tensor, list[int]]:
    """Count each symbol as its twin, for labels that do not say which of the two was written."""
    merged, dropped, kept = scores.clone(), list(twins), list(twins.values())
    merged[:, kept] = torch.logaddexp(scores[:, kept], scores[:, dropped])
    merged[:, dropped] = _NEVER
    return merged, [twins.get(label, label) for label in labels]


def _as_blank(scores: Tensor, labels: list[int]) -> Tensor:
    """Let the model write `labels` or not, for pictures whose text leaves them out."""
    merged = scores.clone()
    merged[:, BLANK] = scores[:, [BLANK, *labels]].logsumexp(1)
    merged[:, labels] = _NEVER
    return merged

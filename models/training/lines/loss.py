"""The CTC loss, for labels that may be loose about digits, capitals and signs."""

from string import ascii_lowercase

import torch
from torch import Tensor, nn

from ....core.decode.codec import BLANK, LABELS
from ....core.text.alphabet import ARABIC_DIGITS, EUROPEAN_DIGITS
from .alphabet import labels_of
from .sample import Example

_AS_EUROPEAN = {LABELS[own]: LABELS[other] for own, other in zip(ARABIC_DIGITS, EUROPEAN_DIGITS, strict=True)}
_AS_CAPITALS = {LABELS[letter]: LABELS[letter.upper()] for letter in ascii_lowercase}
_NEVER = -100.0  # a score that takes a symbol out of the running


def ctc_loss(scores: Tensor, batch: list[Example]) -> Tensor:
    """For each label. `scores` are (frames, symbols) of the batch's examples, set end to end."""
    parts, losses, label_count = scores.float().split([example.frames for example in batch]), [], 0
    # One at a time: the gradient of `pad_sequence` copies the whole batch for each example.
    for example, part in zip(batch, parts, strict=True):
        sample = example.sample
        labels = labels_of(sample.text, sample.language)
        if not sample.digits_as_written and any(map(str.isdigit, sample.text)):
            part, labels = _merged(part, labels, _AS_EUROPEAN)
        if not sample.case_as_written:
            part, labels = _merged(part, labels, _AS_CAPITALS)
        if sample.unlabelled:
            part = _as_blank(part, [LABELS[sign] for sign in sample.unlabelled])
        target = torch.tensor(labels, dtype=torch.long, device=scores.device)
        sizes = torch.tensor(len(part)), torch.tensor(len(labels))
        losses.append(nn.functional.ctc_loss(part.log_softmax(1), target, *sizes, BLANK, "sum", True))
        label_count += len(labels)
    return torch.stack(losses).sum() / label_count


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

"""The line models' loss, and the optimiser that follows it."""

import numpy as np
import pytest

torch = pytest.importorskip("torch", reason="needs the train extra")

from warraq.core.decode.codec import LABELS, encode  # noqa: E402
from warraq.models.training.lines.alphabet import TRAINING_SYMBOLS  # noqa: E402
from warraq.models.training.lines.loss import ctc_loss  # noqa: E402
from warraq.models.training.lines.sample import Example, Sample  # noqa: E402
from warraq.models.training.muon import Muon  # noqa: E402


def example(text, frames, **facts):
    strip = np.zeros((48, 4 * frames), np.uint8)
    return Example(Sample(strip, text, **facts), strip, strip)


def test_a_batchs_loss_is_that_of_its_lines_padded_together():
    torch.manual_seed(0)
    texts, frames = ["كتاب", "", "Total 12"], [12, 4, 30]
    scores, labels = torch.randn(sum(frames), len(TRAINING_SYMBOLS)), list(map(encode, texts))
    padded = torch.nn.utils.rnn.pad_sequence(scores.split(frames)).log_softmax(2)
    lengths = list(map(len, labels))
    whole = torch.nn.functional.ctc_loss(padded, torch.tensor(sum(labels, [])), frames, lengths, 0, "sum")
    assert torch.isclose(ctc_loss(scores, list(map(example, texts, frames))), whole / sum(lengths))


@pytest.mark.parametrize(
    ("written", "label", "fact"), [("a", "A", "case_as_written"), ("٣", "3", "digits_as_written")]
)
def test_a_loose_label_accepts_its_twin(written, label, fact):
    scores = 20 * torch.eye(len(TRAINING_SYMBOLS))[[0, LABELS[written], 0]]
    strict, loose = (ctc_loss(scores, [example(label, 3, **{fact: each})]) for each in (True, False))
    assert strict > 10 and loose < 0.01


def test_a_step_does_not_depend_on_how_the_channels_are_stored():
    torch.manual_seed(0)
    start, gradient = torch.randn(2, 16, 8, 3, 3)
    weights = [start.clone(memory_format=each) for each in (torch.contiguous_format, torch.channels_last)]
    for weight in weights:
        weight.grad, optimiser = torch.empty_like(weight).copy_(gradient), Muon([weight])
        optimiser.param_groups[0]["lr"] = 0.1
        optimiser.step()
    assert torch.allclose(*weights, atol=1e-3) and not torch.allclose(weights[0], start * 0.99, atol=1e-3)

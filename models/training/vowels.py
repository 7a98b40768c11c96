"""Train the network that adds vowel marks for speech: `python -m warraq.models.training.vowels`.

It takes about eight minutes on one core, and goes on from its checkpoint if it is stopped.
"""

import lzma
import zlib

import numpy as np
import torch
from torch import nn

from ...device.speech.vowels import LAYERS, LETTERS, MARKS, MODEL_FILE, SYMBOLS, codes_of, split_marks
from .. import FOLDER
from .folders import WORK, data_folder

STEPS, BATCH = 2000, 24
WINDOW = 64  # characters, as in a long handwritten line
_EMBEDDING, _HIDDEN = 32, 96
_LEARNING_RATE, _WEIGHT_DECAY, _DROPOUT = 0.01, 0.05, 0.15
_WARMING, _COOLING = 200, 750  # steps at the start and at the end, in which the rate rises and falls
_DEV_ONE_IN = 20  # sentences; the set has no split of its own
_SAVE_EVERY = 250  # steps
_NO_ANSWER = -100  # PyTorch's loss passes over this label


class Network(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.embedding = nn.Embedding(len(SYMBOLS), _EMBEDDING)
        self.lstm = nn.LSTM(
            _EMBEDDING, _HIDDEN, LAYERS, batch_first=True, dropout=_DROPOUT, bidirectional=True
        )
        self.classifier = nn.Linear(2 * _HIDDEN, len(MARKS))

    def forward(self, codes: torch.Tensor) -> torch.Tensor:
        return self.classifier(self.lstm(self.embedding(codes))[0])


def sentences(split: str) -> list[str]:
    lines = lzma.decompress((data_folder() / "text/tashkeela.txt.xz").read_bytes()).decode().splitlines()
    return [line for line in lines if (zlib.crc32(line.encode()) % _DEV_ONE_IN == 0) == (split == "dev")]


class Windows:
    """Runs of whole words from anywhere in the text, since a line seldom starts where a sentence does."""

    def __init__(self, text: str) -> None:
        bare, marks = split_marks(f" {text} ")
        self._codes = np.array(codes_of(bare))
        pairs = zip(bare, marks, strict=True)
        self._labels = np.array(
            [MARKS.index(own) if symbol in LETTERS and own in MARKS else _NO_ANSWER for symbol, own in pairs]
        )
        self._spaces = np.flatnonzero(self._codes[:-WINDOW] == 0)

    def batch(self, seed: int) -> tuple[torch.Tensor, torch.Tensor]:
        places = np.random.default_rng(seed).choice(self._spaces, (BATCH, 1)) + np.arange(WINDOW)
        codes, labels = self._codes[places], self._labels[places]
        is_cut = np.cumsum(codes[:, ::-1] == 0, axis=1)[:, ::-1] == 0  # what follows the last space
        codes[is_cut], labels[is_cut] = 0, _NO_ANSWER
        return torch.from_numpy(codes), torch.from_numpy(labels)


def main() -> None:
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(0)
    network, windows = Network(), Windows(" ".join(sentences("train")))
    optimiser = torch.optim.AdamW(network.parameters(), weight_decay=_WEIGHT_DECAY)
    checkpoint, done = WORK / "vowels.pt", 0
    if checkpoint.exists():
        weights, moments, done = torch.load(checkpoint)
        network.load_state_dict(weights)
        optimiser.load_state_dict(moments)
    WORK.mkdir(parents=True, exist_ok=True)
    for step in range(done + 1, STEPS + 1):
        optimiser.param_groups[0]["lr"] = _LEARNING_RATE * min(1, step / _WARMING, (STEPS - step) / _COOLING)
        codes, labels = windows.batch(step)
        loss = nn.functional.cross_entropy(network(codes).flatten(0, 1), labels.flatten())
        optimiser.zero_grad()
        loss.backward()
        nn.utils.clip_grad_norm_(network.parameters(), 1.0)
        optimiser.step()
        if step % _SAVE_EVERY == 0:
            torch.save((network.state_dict(), optimiser.state_dict(), step), checkpoint.with_suffix(".part"))
            checkpoint.with_suffix(".part").replace(checkpoint)
            print(f"step {step} of {STEPS}: loss {loss.item():.3f}", flush=True)
    arrays = {name: values.half().numpy() for name, values in network.state_dict().items()}
    np.savez_compressed(FOLDER / MODEL_FILE, **arrays)


if __name__ == "__main__":
    main()

"""The parts of training that need no training library, and what the shipped files must be."""

from random import Random

import numpy as np
import pytest
from ai_edge_litert.interpreter import Interpreter
from warraq.core.decode.language import ORDER, next_symbol
from warraq.core.letters.classes import NO_LETTER
from warraq.models import FOLDER
from warraq.models.training import cache, data
from warraq.models.training.letters import sets
from warraq.models.training.letters.mirrored import mirrored_glyphs
from warraq.models.training.letters.paper_network import scaled_conjugate_gradient
from warraq.models.training.lines.ngrams import estimate, hash_table
from warraq.models.training.lines.splice import CutLine, Splicer
from warraq.models.training.lines.words import as_line


@pytest.mark.parametrize("name", ["finder", "lines", "cnn", "mlp"])
def test_each_network_is_int8_throughout(name):
    tensors = Interpreter(model_path=str(FOLDER / f"{name}.tflite")).get_tensor_details()
    assert {tensor["dtype"] for tensor in tensors} == {np.int8, np.int32}


def test_a_pruned_language_model_still_sums_to_one():
    symbols = np.resize([1, 2, 3, 2, 4], 4000)
    symbols[np.random.default_rng(1).integers(0, 4000, 600)] = 5
    table = hash_table(*estimate([(symbols, 1)], most=600), slots=9000)
    table.flags.writeable = False
    context = length = 0
    for symbol in [*symbols[: 3 * ORDER].tolist(), 4, 4, 1, 1, 2]:
        chances = np.exp([next_symbol(table, context, length, each)[0] for each in range(1, 6)])
        assert chances.sum() == pytest.approx(1, abs=0.06)
        _, context, length = next_symbol(table, context, length, symbol)
    assert np.exp(next_symbol(table, context, length, 3)[0]) > 0.5


def test_scaled_conjugate_gradient_finds_the_floor_of_rosenbrocks_valley():
    def valley(point):
        x, y = point
        return 100 * (y - x**2) ** 2 + (1 - x) ** 2, np.array(
            [-400 * x * (y - x**2) - 2 * (1 - x), 200 * (y - x**2)]
        )

    assert scaled_conjugate_gradient(valley, np.array([-1.2, 1.0]), 300) == pytest.approx([1, 1], abs=1e-3)


def test_splicing_takes_each_letter_in_the_form_it_needs():
    def line(text, shades):
        ink = np.zeros((20, 10 * len(text)), np.uint8)
        ink[10] = np.repeat(shades, 10)
        return CutLine(ink, text, 10 * np.arange(len(text) + 1), "writer")

    words = Splicer([line("كل", [100, 110]), line("لم", [120, 130])]).write("كم مك", Random(0))
    ink, text = as_line(words, Random(0))
    assert text == "كم" and [shade for shade in dict.fromkeys(ink[10, ::-1]) if shade] == [100, 130]


def test_dev_text_is_kept_out_of_training_text(tmp_path, monkeypatch):
    (tmp_path / "a/b").mkdir(parents=True)
    (tmp_path / "a/b/labels.tsv").write_text(
        "file\ttext\twriter\tsplit\nx\tذهب الولد إلى المدرسة في الصباح\t1\tdev\n", "utf-8"
    )
    monkeypatch.setenv("WARRAQ_DATA", str(tmp_path))
    assert data.without_dev_text(["ثم ذَهبَ الولد، إلى المدرسة في سيارة", "ذهب الولد إلى السوق"]) == [
        "ذهب الولد إلى السوق"
    ]


def test_only_letters_that_face_one_way_are_mirrored_and_they_keep_their_writers(tmp_path, monkeypatch):
    images = np.full((4, 20, 20), 255, np.uint8)
    images[:, 3:17, 15], images[:, 16, 4:16] = 0, 0  # the corner of a ل
    columns = {"char": list("لبلل"), "form": ["isolated"] * 2 + ["medial", "isolated"], "writer": range(4)}
    (tmp_path / "letters").mkdir()
    for name in sets.NAMES:
        np.savez(tmp_path / f"letters/{name}.npz", images=images, split=["train"] * 3 + ["dev"], **columns)
    monkeypatch.setenv("WARRAQ_DATA", str(tmp_path))
    monkeypatch.setattr(cache, "WORK", tmp_path / "work")
    glyphs = mirrored_glyphs("train")
    assert glyphs.writers.tolist() == [0] * 4 and glyphs.allowed.nonzero()[1].tolist() == [NO_LETTER] * 4
    assert np.array_equal(glyphs.pictures[0], np.fliplr(sets.stored(255 - images[0])))

import cv2
import numpy as np
import pytest
from warraq.core import Options
from warraq.core.learn.label_matching import fits, shared_out, taught_line
from warraq.core.learn.tuning import gradients_of, tunable
from warraq.core.lines.model import line_model_path
from warraq.core.lines.reader import LinesReader
from warraq.core.lines.strip import make_strip, stacked
from warraq.core.printables import copying_sheet
from warraq.core.runtime.network import Network
from warraq.core.runtime.weights import Layer, layers_of, with_last_layers, without_last_layers
from warraq.core.text.alphabet import LETTERS, forms, joins

from tests.benchmarks import samples, teaching
from tests.pictures import PROSE, typeset

MODEL = line_model_path(None)


@pytest.mark.parametrize("middle", [[(6, 1, 3, 6), (6, 1, 3, 6)], [(4, 1, 1, 6), (6, 1, 3, 4)]])
def test_the_gradient_is_the_slope_of_the_loss(middle):
    noise = np.random.default_rng(1)
    shapes = [(6, 2, 1, 3), *middle, (5, 1, 1, 6)]
    layers = [
        Layer(noise.normal(0, 0.3, shape), noise.normal(0, 0.1, shape[0]), dilation)
        for shape, dilation in zip(shapes, (1, 1, 2, 1), strict=True)
    ]
    features, labels = noise.normal(size=(2, 12, 3)), np.array([1, 1, 4, 2])
    _, gradients = gradients_of(layers, features, labels)
    for array, gradient in zip(
        [each for one in layers for each in (one.weights, one.bias)], gradients, strict=True
    ):
        step = noise.normal(0, 3e-4, array.shape)
        array += step
        higher = gradients_of(layers, features, labels)[0]
        array -= 2 * step
        lower = gradients_of(layers, features, labels)[0]
        array += step
        assert (higher - lower) / 2 == pytest.approx(gradient.ravel() @ step.ravel(), rel=0.03, abs=2e-6)


def test_numpy_layers_on_int8_features_give_what_the_whole_model_gives():
    from warraq.core.decode.align import log_likelihood
    from warraq.core.decode.codec import encode

    model, strip = MODEL.read_bytes(), make_strip(255 - typeset(PROSE[:1])).ink
    layers = tunable(layers_of(model))
    (features,) = Network(MODEL, without_last_layers(model, len(layers)))(stacked(strip)[None])
    wrong = np.array(encode(PROSE[0].replace("ك", "ل")))
    loss, _ = gradients_of(layers, features[0], wrong)
    assert loss == pytest.approx(-log_likelihood(LinesReader(Options()).one_look(strip), wrong), rel=0.05)


def test_weights_written_into_a_model_are_read_back():
    model = MODEL.read_bytes()
    last = layers_of(model)[-1]
    *others, changed = layers_of(with_last_layers(model, [Layer(-2 * last.weights, last.bias + 1)]))
    assert np.allclose(changed.weights, -2 * last.weights, atol=1e-5) and np.allclose(
        changed.bias, last.bias + 1, atol=0.01
    )
    assert (others[-1].weights == layers_of(model)[-2].weights).all()


def test_the_text_to_copy_holds_every_letter_in_every_form():
    text = " ".join(copying_sheet.TEXT)
    wanted = {
        (letter, form)
        for letter in LETTERS
        for form in ["isolated", *["final"] * joins("ب", letter), *["initial", "medial"] * joins(letter, "ب")]
    }
    assert wanted <= set(zip(text, forms(text), strict=True))


@pytest.mark.parametrize(
    ("label", "reading", "expected"),
    [
        (PROSE[0], "كاد الوراو ينسح الكنب فى دكانة الصعير", True),
        ("علي", "على", True),
        (PROSE[1], PROSE[0], False),
        (PROSE[0], "كان الوراق ينسخ الكتب", False),
        (PROSE[0], "", False),
    ],
)
def test_a_label_fits_a_poor_reading_but_not_another_line_or_half_of_one(label, reading, expected):
    assert fits(label, reading) == expected


def test_typed_digits_take_the_kind_that_is_written():
    assert taught_line(255 - typeset(["عام ١٩٤٨"]), "عام 1948", "عام ١٩٤٧").text == "عام ١٩٤٨"


def test_a_pages_text_is_shared_among_its_lines():
    readings = ["كاد الوراق ينسح", "الكتبفي دكانه", "الصغير"]
    assert shared_out(PROSE[0], readings) == ["كان الوراق ينسخ", "الكتب في دكانه", "الصغير"]


def test_twenty_lines_of_a_real_hand_remove_a_quarter_of_its_errors(data):
    cv2.setNumThreads(1)
    lines = samples.labelled("handwriting/nasrallah-lines")
    hand, _ = teaching.taught(lines[:20])
    assert teaching.error(lines[20:], hand) <= 0.75 * teaching.error(lines[20:])

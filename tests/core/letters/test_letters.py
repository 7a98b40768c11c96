from random import Random

import cv2
import numpy as np
import pytest
from warraq.core import Options, Reader
from warraq.core.errors import UsageError
from warraq.core.letters.classes import CLASSES
from warraq.core.letters.cuts import candidate_cuts
from warraq.core.letters.features import FEATURES, features, paper_features
from warraq.core.letters.glyph import normalise, reduced
from warraq.core.letters.hand import Hand
from warraq.core.letters.templates import correlations, patterns, unit_vectors
from warraq.core.text.scoring import character_error_rate, fold_letters

from tests.pictures import font, typeset


def naskh(*lines, size=70):
    return typeset(lines, size, face=font(size, "Noto Naskh Arabic"))


def apart(text):
    return "    ".join(text)


def test_a_glyph_is_centred_and_keeps_its_proportions_in_part():
    ink = np.zeros((90, 90), np.uint8)
    ink[5:45, 70:74] = 90
    glyph = normalise(ink)
    assert cv2.boundingRect(glyph) == (50, 8, 28, 112) and glyph.max() == 255
    assert reduced(glyph[None], 16).shape == (1, 16, 16)


def test_the_correlation_is_lewiss():
    first, second = np.random.default_rng(1).integers(0, 256, (2, 16, 16)).astype(np.uint8)
    expected = cv2.matchTemplate(first, second, cv2.TM_CCOEFF_NORMED)[0, 0]
    assert unit_vectors(first) @ unit_vectors(second) == pytest.approx(expected, abs=1e-5)


def test_a_small_shift_costs_no_correlation():
    glyph = reduced(normalise(255 - naskh("س"))[None], 32)
    assert correlations(np.roll(glyph, 1, axis=2), patterns(glyph))[0, 0] > 0.999


def test_the_133_features_of_a_bar_and_a_dot():
    glyph = np.zeros((1, 32, 32), np.uint8)
    glyph[0, 16:20, 8:24] = glyph[0, 24:26, 15:17] = 255
    (found,) = paper_features(glyph)
    upper, lower, rows, columns = found[:128].reshape(4, 32)
    assert (upper[8], upper[0], lower[8], lower[15], rows[16], columns[15]) == (
        0.5,
        1,
        12 / 32,
        6 / 32,
        0.5,
        6 / 32,
    )
    assert found[128:] == pytest.approx([2 / 6, 15.5 / 32, 24.5 / 32, 68 / 1024, 6 / 22])
    assert features(glyph).shape == (1, FEATURES)


def test_cuts_fall_between_branches_and_not_through_a_loop():
    body = np.zeros((50, 130), np.uint8)
    body[40:43] = body[10:43, 127:] = body[25:43, 80:83] = body[5:43, :3] = 1
    cv2.circle(body, (40, 33), 8, 1, 2)
    cuts = candidate_cuts(body, 3)
    assert {int(np.searchsorted([3, 30, 50, 80, 83, 127], cut, "right")) for cut in cuts} == {1, 3, 5}
    assert candidate_cuts(body[:, :10], 3) == []


@pytest.mark.parametrize(("classifier", "most_wrong"), [("fused", 2), ("cnn", 2), ("mlp", 4), ("ncc", 12)])
def test_each_classifier_names_every_class(classifier, most_wrong):
    readers = [
        Reader(Options(layout="glyph", classifier=classifier, alphabet=each))
        for each in ("letters", "digits")
    ]
    wrong = [name for name in CLASSES if readers[name.isdigit()].read(naskh(name)).text != name]
    assert len(wrong) <= most_wrong, wrong


@pytest.mark.parametrize("options", [{}, {"engine": "letters"}, {"engine": "letters", "matching": "sliding"}])
def test_rows_of_letters_come_from_the_right_with_their_dots(options):
    rows = ["بتثجخذزشض", "ظغفقنةأإؤ"]
    page = Reader(Options(**options)).read(naskh(*map(apart, rows)))
    assert [fold_letters(line.text) for line in page.lines] == list(map(fold_letters, rows))


def test_a_number_among_letters_keeps_its_order_and_its_zeros():
    assert (
        Reader(Options(engine="letters")).read(naskh(apart(["س", "ع", "٢٠١٧٥", "ك"]))).text == "س ع ٢٠١٧٥ ك"
    )


@pytest.mark.parametrize("gap", [" ", "  "])
def test_joined_words_are_cut_and_named(gap):
    text = "كتب معلم جميل نشيط"
    read = Reader(Options(engine="letters")).read(naskh(text.replace(" ", gap))).text
    assert character_error_rate([(text, read)]) <= 0.2


def test_scribbles_are_doubted_and_can_be_rejected():
    random, plain, strict = (
        Random(5),
        Reader(Options(layout="glyph")),
        Reader(Options(layout="glyph", reject_below=0.5)),
    )
    for _ in range(5):
        path = np.array([[random.randint(10, 110), random.randint(10, 110)] for _ in range(14)])
        scribble = cv2.polylines(np.full((120, 120), 255, np.uint8), [path], False, 0, 3)
        assert plain.read(scribble).confidence < 0.3 and strict.read(scribble).text == "\ufffd"
    assert strict.read(naskh("ش")).text == "ش"


@pytest.mark.parametrize("classifier", ["fused", "ncc"])
def test_a_hand_teaches_a_shape_of_its_own_and_spares_the_other_letters(classifier):
    def zigzag(wobble):
        path = np.array([[100, 20], [20, 30 + wobble], [100, 60], [20 + wobble, 100], [70, 105]])
        return cv2.polylines(np.full((120, 120), 255, np.uint8), [path], False, 0, 4)

    hand = Hand(np.stack([normalise(255 - zigzag(wobble)) for wobble in (0, 6)]), ("ك", "ك"))
    reader = Reader(Options(layout="glyph", classifier=classifier), hand=hand)
    assert [reader.read(each).text for each in (zigzag(3), naskh("ش"), naskh("ل"))] == ["ك", "ش", "ل"]


def test_wrong_hands_and_options_are_named():
    with pytest.raises(UsageError, match="cannot hold x"):
        Hand(np.zeros((1, 128, 128), np.uint8), ("x",))
    with pytest.raises(UsageError, match="engine cannot be 'line'. Use one of: auto, letters, lines"):
        Options(engine="line")


@pytest.mark.parametrize("engine", ["auto", "letters"])
def test_a_page_of_numbers_stays_upright(engine):
    numbers = ["٢٦٧٤٩٨", "٨٨٥٣٦١", "٧٧١٣٦٧", "٧٩٤٢٦٨"]
    assert Reader(Options(engine=engine)).read(naskh(*numbers)).text.splitlines() == numbers

import numpy as np
import pytest
from warraq.core.decode.align import frames_of, log_likelihood
from warraq.core.decode.beam import MARGIN, Weights, best_labels
from warraq.core.decode.codec import LABELS, SYMBOLS, decode, encode
from warraq.core.decode.language import load_table
from warraq.core.decode.prefixes import word_list
from warraq.core.decode.scripts import leaning_to_its_script
from warraq.core.runtime.calibration import log_softmax
from warraq.models import FOLDER

from tests.core.references import every_reading

INK_ALONE = Weights(language=0, per_symbol=0)


def frames(*choices):
    """One frame for each {symbol: chance}, with a blank after it."""
    chances = np.full((2 * len(choices), len(SYMBOLS)), 1e-9)
    chances[1::2, 0] = 1
    for place, choice in enumerate(choices):
        for symbol, chance in ({choice: 1} if isinstance(choice, str) else choice).items():
            chances[2 * place, LABELS[symbol]] = chance
    return np.log(chances)


def reading(log_chances, weights=None, words=()):
    return decode(best_labels(log_chances, weights or Weights(), word_list(words))[0].tolist())


@pytest.mark.parametrize("seed", range(12))
def test_the_search_and_the_trellis_agree_with_trying_every_path(seed):
    scores = np.full((6, len(SYMBOLS)), -50.0)
    scores[:, [0, 5, 9]] = np.random.default_rng(seed).normal(0, 1.5, (6, 3))
    log_chances = log_softmax(scores)
    readings = every_reading(log_chances, [0, 5, 9])
    best = max(readings, key=readings.get)
    assert tuple(best_labels(log_chances, INK_ALONE)[0]) == best
    assert np.exp(log_likelihood(log_chances, np.array(best))) == pytest.approx(readings[best], rel=1e-4)


def test_the_language_model_settles_a_doubt():
    doubtful = frames(*"المد", {"ز": 0.6, "ر": 0.4}, *"سة")
    assert (reading(doubtful, INK_ALONE), reading(doubtful)) == ("المدزسة", "المدرسة")


@pytest.mark.xfail(strict=True, reason="listing a word makes it no likelier than the commonest ones")
def test_a_listed_word_beats_a_very_common_one_where_the_ink_is_doubtful():
    doubtful = frames(*"زار ", {"ك": 0.7, "غ": 0.3}, *"تاب")
    assert reading(doubtful) == reading(doubtful, words=["غتابي"]) == "زار كتاب"
    assert reading(doubtful, words=["غَتاب"]) == "زار غتاب"


def test_it_does_not_overrule_clear_ink_or_choose_digits():
    assert reading(frames(*"المد", {"ز": 0.9995, "ر": 0.0005}, *"سة")) == "المدزسة"
    assert reading(frames(*"عام ", "٠", "٠", {"٧": 0.55, "٩": 0.45}, "١")) == "عام ١٧٠٠"


@pytest.mark.parametrize(("chance", "number"), [(0.4, "١٢٥"), (0.6, "١٧٢٥")])
def test_the_ink_alone_decides_how_long_a_number_is(chance, number):
    assert reading(frames(*"عام ٥٢", {"٧": chance, "\0": 1 - chance}, "١")) == f"عام {number}"


@pytest.mark.parametrize(("chance", "text"), [(0.6, "١٢٣٤"), (0.99, "٣٤ ١٢")])
def test_only_a_clear_space_parts_a_number(chance, text):
    assert reading(frames("٤", "٣", {" ": chance, SYMBOLS[0]: 1 - chance}, "٢", "١")) == text


def test_doubts_long_past_do_not_crowd_out_the_right_word():
    number = [{"٧": 0.51, "٩": 0.49}] * 8
    doubtful = frames(*number, *" وزارة ", {"ا": 0.9, "م": 0.1}, *"ستشفيات")
    assert reading(doubtful) == "٧٧٧٧٧٧٧٧ وزارة مستشفيات"


@pytest.mark.parametrize("after", ["", " في بيت كبير جدا"])
def test_a_letter_leads_its_runner_up_by_the_log_of_their_odds(after):
    doubtful = frames(*"المد", {"ز": 0.75, "ر": 0.25}, *"سة", *after)
    _, leads = best_labels(doubtful, INK_ALONE)
    assert leads[4] == pytest.approx(np.log(3), abs=1e-3)
    assert (np.delete(leads, 4) == MARGIN).all()


def test_a_listed_word_wins_a_doubt_but_its_mere_beginning_does_not():
    doubtful = frames(*"زار ", {"ف": 0.7, "غ": 0.3}, *"يروز")
    assert reading(doubtful) == reading(doubtful, words=["غيروزي"]) == "زار فيروز"
    assert reading(doubtful, words=["غَيروز"]) == "زار غيروز"


def test_labels_are_placed_on_their_frames():
    assert frames_of(frames(*"ممل"), np.array(encode("ممل"))).tolist() == [[0, 0], [2, 2], [4, 4]]


def test_the_models_are_small_and_the_table_is_mapped():
    assert (FOLDER / "lines.tflite").stat().st_size <= 3e6 and (
        FOLDER / "language.npy"
    ).stat().st_size <= 10e6
    assert isinstance(load_table().base, np.memmap)


@pytest.mark.parametrize(("arabic", "expected"), [(0.7, "o"), (0.9999, "٥")])
def test_in_a_latin_line_only_clear_ink_is_arabic(arabic, expected):
    chances = np.full((10, len(SYMBOLS)), 1e-9, np.float32)
    chances[range(9), [SYMBOLS.index(letter) for letter in "Republica"]] = 1
    chances[9, [SYMBOLS.index("٥"), SYMBOLS.index("o")]] = arabic, 1 - arabic
    assert SYMBOLS[leaning_to_its_script(np.log(chances))[9].argmax()] == expected
    assert SYMBOLS[leaning_to_its_script(np.log(chances[7:]))[2].argmax()] == "٥"

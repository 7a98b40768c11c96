from types import SimpleNamespace

import numpy as np
import pytest
from warraq.core.decode.beam import MARGIN
from warraq.core.decode.codec import BLANK, SYMBOLS, decode
from warraq.core.lines.lone_numbers import agreed_labels, is_doubtful_number

from tests.core.lines.test_decoding import frames


def agreed(*middles):
    """Each look sees ٥, then one of `middles`, then ١, from the right."""
    labels, leads = agreed_labels([frames("٥", middle, "١") for middle in middles])
    return decode(labels.tolist()), leads


def test_later_looks_outvote_a_doubtful_first_one():
    assert agreed({"٢": 0.6, "٣": 0.4}, {"٢": 0.1, "٣": 0.9}, {"٢": 0.2, "٣": 0.8})[0] == "١٣٥"


def test_one_look_that_went_wrong_does_not_rule_a_reading_out():
    right = {"٣": 0.999, "٢": 0.001}
    assert agreed(right, right, right, "٢")[0] == "١٣٥"


@pytest.mark.parametrize(("chance", "text"), [(0.7, "١١٥"), (0.99, "٥ا١")])
def test_a_letter_among_digits_must_be_clear(chance, text):
    assert agreed({"ا": chance, "١": 1 - chance})[0] == text


def test_looks_that_disagree_leave_that_digit_a_small_lead():
    _, leads = agreed({"٢": 0.9, "٣": 0.1}, {"٢": 0.2, "٣": 0.8})
    assert leads == pytest.approx([MARGIN, np.log(0.9 * 0.2 / (0.1 * 0.8)) / 2, MARGIN], abs=0.01)


@pytest.mark.parametrize(("confidence", "is_read_again"), [(0.95, False), (0.6, True), (0.1, False)])
def test_a_number_is_read_again_unless_it_is_sure_or_hopeless(confidence, is_read_again):
    assert is_doubtful_number([SimpleNamespace(text="١٣٥", confidence=confidence)]) == is_read_again


@pytest.mark.parametrize(
    ("year", "chance", "wanted"),
    [("١٤٠٣", 0.3, "١٤٠٣"), ("١٤٠٣", 0.01, "١٤٣"), ("٧٤٠٣", 0.3, "٧٤٣")],
    ids=["a possible date", "against clear ink", "no date either way"],
)
def test_a_faint_zero_is_read_where_it_makes_a_date(year, chance, wanted):
    faint = {"٠": chance, SYMBOLS[BLANK]: 1 - chance}
    symbols = [faint if symbol == "٠" else symbol for symbol in f"{year}/٢/١٥"]
    labels, leads = agreed_labels([frames(*reversed(symbols))])
    assert decode(labels.tolist()) == f"{wanted}/٢/١٥"
    assert leads.min() < MARGIN

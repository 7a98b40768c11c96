"""A part of the table in docs/accuracy.md."""

from tests.benchmarks.forms import measure, worksheets


def test_forms_filled_with_real_ink(data):
    judged, _, _ = measure(pages=12)
    right = {group: sum(is_right for is_right, _ in pairs) / len(pairs) for group, pairs in judged.items()}
    assert right["form fitted"] == right["tick"] == right["empty"] == 1
    assert right["choice"] >= 0.95 and right["number"] >= 0.85


def test_no_worksheet_is_taken_for_another_form(data):
    assert sum(counts.total() for counts in worksheets(sheets=6).values()) == 60

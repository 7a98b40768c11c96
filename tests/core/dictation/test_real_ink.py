import pytest

from tests.benchmarks import dictation, samples
from tests.limits import beyond_their_limits


@pytest.mark.usefixtures("data")
def test_figures_of_dictation():
    counts = dictation.verdicts(samples.photographed_lines("ruled"), draws=1)
    assert beyond_their_limits("dictation", dictation.figures(counts)) == {}

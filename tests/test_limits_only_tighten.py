"""A worse result cannot raise its own limit, and the docs give the results."""

import subprocess
import tomllib

import pytest

from tests.benchmarks import results
from tests.limits import LIMITS, beyond_their_limits, is_within
from tests.support import ROOT, needs


def git(*words):
    return subprocess.run(["git", *words], cwd=ROOT, capture_output=True, encoding="utf-8").stdout


def loosened(before, now):
    pairs = [(group, name) for group in before for name in before[group]]
    values = {(group, name): now.get(group, {}).get(name, {}) for group, name in pairs}
    return [
        (group, name)
        for (group, name), limit in values.items()
        for side in before[group][name].keys() - {"margin"}
        if side not in limit or not is_within(limit[side], before[group][name])
    ]


@needs("git")
def test_no_limit_is_looser_than_it_ever_was():
    if not (commits := git("log", "--format=%H", "--", "tests/limits.toml").split()):
        pytest.skip("needs the project's history")
    for commit in commits:
        assert loosened(tomllib.loads(git("show", f"{commit}:tests/limits.toml")), LIMITS) == []


@pytest.mark.parametrize("now", [{}, {"a": {"cer": {"most": 3.1}}}, {"a": {"cer": {"least": 1}}}])
def test_a_looser_or_a_lost_limit_is_noticed(now):
    assert loosened({"a": {"cer": {"most": 3}}}, now) == [("a", "cer")]


@pytest.mark.parametrize("page", results.PAGES, ids=lambda page: page.name)
def test_the_tables_give_the_recorded_results(page):
    text, recorded = page.read_text("utf-8"), results.recorded()
    assert results.with_figures(text, recorded) == text
    recorded["khatt-lines"]["cer"] += 1
    assert results.with_figures(text, recorded) != text


def test_the_recorded_results_are_within_their_limits():
    recorded = results.recorded()
    assert not any(beyond_their_limits(group, recorded[group]) for group in LIMITS if group in recorded)

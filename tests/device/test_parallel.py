import os
import threading

import pytest
from warraq.device.runtime import parallel
from warraq.device.settings_file import load_settings


def test_work_overlaps_and_results_keep_their_order():
    second_done = threading.Event()

    def work(item):
        if item == 0:
            assert second_done.wait(30)
        second_done.set()
        return item

    assert list(parallel.in_order(work, range(20), workers=2)) == list(range(20))


def test_it_runs_only_a_little_ahead():
    items = iter(range(1000))
    results = parallel.in_order(str, items, workers=4)
    assert next(results) == "0"
    assert next(items) <= 8


@pytest.mark.parametrize(
    ("cores", "fit", "threads", "pages", "at_once", "threads_a_page"),
    [
        (4, 99, 0, 100, 4, 1),
        (4, 99, 0, 1, 1, 0),
        (4, 99, 1, 100, 1, 1),
        (4, 99, 2, 100, 2, 1),
        (1, 99, 0, 100, 1, 0),
        (4, 2, 0, 100, 2, 1),
        (4, -1, 0, 100, 1, 0),
    ],
)
def test_how_the_cores_are_shared(monkeypatch, cores, fit, threads, pages, at_once, threads_a_page):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(cores), raising=False)
    monkeypatch.setattr(parallel, "_workers_that_fit", lambda: fit)
    count, settings = parallel.share_cores(load_settings(None, {"threads": threads}), pages)
    assert (count, settings.options.threads) == (at_once, threads_a_page)

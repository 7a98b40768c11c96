import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the command does

# Seeded, so that a failure in CI is the same failure at home.
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=50,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data():
    """The folder of outside data, which is no part of the project."""
    folder = os.environ.get("WARRAQ_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("needs the outside data: set WARRAQ_DATA")
    return Path(folder)


@pytest.fixture(scope="session")
def reader():
    from warraq.core import Reader

    return Reader()


@pytest.fixture(autouse=True)
def _own_state(tmp_path_factory, monkeypatch):
    """No test may touch the hands or the journal of whoever runs it."""
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path_factory.getbasetemp() / "state"))

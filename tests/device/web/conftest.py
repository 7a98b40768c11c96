import pytest
from warraq.device.reading.reader_factory import make_reader

from tests.device.sources.camera import scenes
from tests.device.web.rig import replaying, serving


@pytest.fixture(scope="module")
def stand(tmp_path_factory):
    """A running service with a page under its replay camera."""
    folder = tmp_path_factory.mktemp("stand")
    with serving(folder, replaying(folder, scenes.page(1))) as stand:
        yield stand


@pytest.fixture(scope="module")
def real_stand(tmp_path_factory):
    """A running service with the real reader."""
    with serving(tmp_path_factory.mktemp("real"), make_reader=make_reader) as stand:
        yield stand


@pytest.fixture(scope="module")
def browser():
    from tests.device.web.browser import chromium

    with chromium() as browser:
        yield browser

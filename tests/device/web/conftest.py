import pytest

from tests.device.camera import scenes
from tests.device.web.rig import replaying, serving


@pytest.fixture(scope="module")
def stand(tmp_path_factory):
    """A running service with a page under its replay camera."""
    folder = tmp_path_factory.mktemp("stand")
    with serving(folder, replaying(folder, scenes.page(1))) as stand:
        yield stand

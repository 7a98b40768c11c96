"""A camera for a laptop: it plays a folder of pictures as frames, once, and then stays on the last."""

from ....core.errors import HardwareError, InputError
from ....core.runtime.arrays import Grey
from ...inputs.folders import pictures_in
from ...inputs.pictures import read_pictures
from ...runtime.console import say
from ...settings import Settings
from .frames import as_frame, as_preview


class ReplayCamera:
    """Time is counted in previews, so a slow machine plays slowly and skips nothing."""

    def __init__(self, settings: Settings) -> None:
        wanted = settings.camera
        assert wanted.folder is not None
        self.name = f"replay of {wanted.folder}"
        self._previews_each = max(1, round(wanted.replay_seconds * wanted.previews_per_second))
        try:
            self._to_play = iter(pictures_in(wanted.folder))
        except InputError as error:
            raise HardwareError(f"The replay camera cannot start. {error}") from error
        if not self._advance():
            raise HardwareError(f"The replay camera finds no picture in {wanted.folder}. Put some there.")

    def preview(self) -> Grey:
        if self._previews_left == 0:
            self._advance()
        self._previews_left -= 1
        return self._preview

    def capture(self) -> Grey:
        return self._picture

    def frame(self) -> Grey:
        """A sweep gets each picture once."""
        frame = as_frame(self._picture)
        self._advance()
        return frame

    def close(self) -> None:
        """There is no device to release."""

    def _advance(self) -> bool:
        for path in self._to_play:
            try:
                self._picture: Grey = next(read_pictures(path, str(path))).grey
            except InputError as error:
                say(str(error))
            else:
                self._preview: Grey = as_preview(self._picture)
                self._previews_left: int = self._previews_each
                return True
        return False

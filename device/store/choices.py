"""The hand and the form that were last chosen on the web page."""

from .sqlite_file import Database


class Choices:
    """A choice holds until the setting that it took the place of is changed."""

    def __init__(self, database: Database) -> None:
        self._rows = database.rows

    def get(self, what: str, setting: str) -> str:
        found = self._rows("SELECT chosen FROM choices WHERE what = ? AND setting = ?", what, setting)
        return found[0][0] if found else setting

    def set(self, what: str, setting: str, chosen: str) -> None:
        self._rows("INSERT OR REPLACE INTO choices VALUES (?, ?, ?)", what, setting, chosen)

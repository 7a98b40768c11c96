"""A form's table: the pages that have been read with it since it was made or last cleared."""

from .erasing import delete_scans
from .sqlite_file import Database


class TableStore:
    """A form is given by its path."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def rows(self, form: str, after: int = 0) -> list[tuple[int, int]]:
        """Each one's scan and number, for the scans after `after`."""
        return self._database.rows(
            "SELECT scan, number FROM scans JOIN pages INDEXED BY pages_shown ON scan = scans.id "
            "WHERE form = ? AND in_table AND scans.id > ? AND state = 'done' AND NOT deleted AND NOT removed "
            "ORDER BY scan, number",
            *(form, min(max(after, 0), 2**62)),
        )

    def clear(self, form: str) -> None:
        delete_scans(self._database, "form = ? AND in_table", form)

    def disband(self, form: str) -> None:
        """Its pages become ordinary documents, which no later form of that name takes for its own."""
        query = "UPDATE scans SET in_table = 0, touched = NULL WHERE form = ? AND in_table"
        self._database.rows(query, form)

"""What each corrected page has taught, so that a lesson which was taken back does not return."""

from .sqlite_file import Database

_PAGE = "SELECT id FROM pages WHERE scan = ? AND number = ?"


class PageLessons:
    def __init__(self, database: Database) -> None:
        self._rows = database.rows

    def note(self, scan: int, number: int, lesson: int, text: str) -> None:
        self._rows(
            f"INSERT INTO page_lessons (page, lesson, taught) SELECT id, ?, ? FROM ({_PAGE}) WHERE true "
            "ON CONFLICT (page) DO UPDATE SET lesson = excluded.lesson, taught = excluded.taught",
            *(lesson, text.encode(errors="replace").decode(), scan, number),
        )

    def note_undone(self, lesson: int) -> None:
        self._rows("UPDATE page_lessons SET undone = taught WHERE lesson = ?", lesson)

    def undone(self, scan: int, number: int) -> str:
        """The page's text at the last lesson that was taken back, if any was."""
        found = self._rows(f"SELECT undone FROM page_lessons WHERE page = ({_PAGE})", scan, number)
        return found[0][0] if found else ""

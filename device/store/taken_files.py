"""Which files of the watched folder have been taken. `Journal.add` notes each, together with its picture."""

import time

from .sqlite_file import Database

FORGET_AFTER = 30 * 24 * 3600  # seconds. An unmounted share looks like an empty folder.


class TakenFiles:
    def __init__(self, database: Database) -> None:
        self._database = database

    def forget(self, key: str) -> None:
        self._database.rows("DELETE FROM taken_files WHERE fingerprint = ?", key)

    def new_among(self, present: set[str]) -> set[str]:
        """Also notes which taken files are not `present`, and forgets those that have long been gone."""
        with self._database.transaction() as journal:
            taken = dict(journal.execute("SELECT fingerprint, missing_since FROM taken_files"))
            now = time.time()
            for key, missing_since in taken.items():
                if (key in present) != (missing_since is None):
                    since = None if key in present else now
                    journal.execute(
                        "UPDATE taken_files SET missing_since = ? WHERE fingerprint = ?", (since, key)
                    )
                elif missing_since is not None and now - missing_since > FORGET_AFTER:
                    journal.execute("DELETE FROM taken_files WHERE fingerprint = ?", (key,))
        return present - taken.keys()

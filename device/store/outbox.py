"""What each output has yet to get. An output is "serial", "stdout", or a document's extension."""

from dataclasses import dataclass

from .sqlite_file import Database


@dataclass(frozen=True)
class Delivery:
    """One scan on its way to one output. `begun` lets the next start tidy up after a crash."""

    scan: int
    output: str
    pages_sent: int
    begun: bool


class Outbox:
    """The deliveries that are still to be made. The journal keeps them in its table `debts`."""

    def __init__(self, database: Database) -> None:
        self._rows = database.rows

    def due(self, outputs_like: str, most: int = 50) -> list[Delivery]:
        """Oldest first: the scans that are read, and owed to an output that matches the SQL pattern."""
        found = self._rows(
            "SELECT scan, output, pages_sent, begun FROM debts JOIN scans ON scan = id "
            "WHERE output LIKE ? AND state = 'done' AND NOT held ORDER BY turn LIMIT ?",
            *(outputs_like, most),
        )
        return [Delivery(*row) for row in found]

    def oldest(self, output: str) -> Delivery | None:
        return next(iter(self.due(output, most=1)), None)

    def update(self, delivery: Delivery) -> None:
        self._rows(
            "UPDATE debts SET pages_sent = ?, begun = ? WHERE scan = ? AND output = ?",
            *(delivery.pages_sent, delivery.begun, delivery.scan, delivery.output),
        )

    def mark_delivered(self, delivery: Delivery) -> None:
        self._rows("DELETE FROM debts WHERE scan = ? AND output = ?", delivery.scan, delivery.output)

    def count_unsent(self) -> int:
        query = "SELECT count(DISTINCT scan) FROM debts JOIN scans ON scan = id WHERE state = 'done'"
        return self._rows(f"{query} AND NOT held")[0][0]

    def is_owed(self, scan: int) -> bool:
        return bool(self._rows("SELECT 1 FROM debts WHERE scan = ?", scan))

    def outputs(self) -> list[str]:
        return [output for (output,) in self._rows("SELECT DISTINCT output FROM debts")]

    def last_delivered(self, output: str) -> int | None:
        """The newest scan that `output` is not waiting for."""
        return self._rows(
            "SELECT id, max(turn) FROM scans WHERE state = 'done' AND NOT deleted AND NOT held "
            "AND id NOT IN (SELECT scan FROM debts WHERE output = ?)",
            output,
        )[0][0]

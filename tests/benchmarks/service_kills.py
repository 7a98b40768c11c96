"""`kill -9` the service at random moments while pages arrive: python -m tests.benchmarks.service_kills"""

import argparse
import sys
import tempfile
from pathlib import Path

from tests.device.service.storm import weather


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=100)
    parser.add_argument("--pages", type=int, default=50)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        outcome = weather(Path(folder), arguments.kills, arguments.pages, arguments.seed)
    faults = {
        "lost on disk": sum(text not in outcome.on_disk for text in outcome.expected),
        "doubled on disk": sum(count > 1 for count in outcome.on_disk.values()),
        "stray files": len(outcome.other_files) + len(outcome.on_disk.keys() - outcome.expected),
        "never on the line": sum(text not in outcome.on_the_line for text in outcome.expected),
    }
    print(f"{arguments.kills} kills, {outcome.kills_with_work_in_hand} with a page unfinished")
    print(
        f"{arguments.pages} pages and one to close:", ", ".join(f"{n} {what}" for what, n in faults.items())
    )
    print(f"{outcome.on_the_line.total() - len(outcome.on_the_line)} repeats on the line, which is allowed")
    return any(faults.values())


if __name__ == "__main__":
    sys.exit(main())

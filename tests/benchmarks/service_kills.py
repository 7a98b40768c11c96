"""`kill -9` the service at random moments, among other faults: python -m tests.benchmarks.service_kills"""

import argparse
import sys
import tempfile
from pathlib import Path

from tests.device.service.hurricane import Hurricane


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        hurricane = Hurricane(Path(folder), arguments.seed)
        faults = hurricane.blow(arguments.kills)
    counts = {"pages": len(hurricane.pages), "of them forms": len(hurricane.forms)} | hurricane.tally | faults
    for what, count in counts.items():
        print(f"{count:6} {what}")
    return any(faults.values())


if __name__ == "__main__":
    sys.exit(main())

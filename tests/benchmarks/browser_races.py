"""Run the browser's tests again and again with every core busy, to bring their races out.

python -m tests.benchmarks.browser_races [TIMES] [PYTEST'S ARGUMENTS]
"""

import os
import subprocess
import sys

from tests.support import ROOT

if __name__ == "__main__":
    times = int(sys.argv[1]) if sys.argv[1:] else 10
    tests = sys.argv[2:] or sorted((ROOT / "tests/device/web").glob("test_page*.py"))
    load = [subprocess.Popen([sys.executable, "-c", "while True: pass"]) for _ in range(os.cpu_count() or 1)]
    try:
        runs = [
            subprocess.run([sys.executable, "-m", "pytest", "-q", *tests], cwd=ROOT) for _ in range(times)
        ]
    finally:
        for process in load:
            process.kill()
    passed = sum(run.returncode == 0 for run in runs)
    print(f"{passed} of {times} runs passed.")
    sys.exit(passed < times)

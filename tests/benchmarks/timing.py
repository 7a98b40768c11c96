"""Time a command in a process of its own, or a reader in this one."""

import os
import subprocess
import time

ROUNDS = 3
CORES = sorted(os.sched_getaffinity(0))
AS_INSTALLED = {"PYTHONDONTWRITEBYTECODE": ""}  # pip keeps the bytecode, so that no start compiles it again


def run(*commands, cores=1, environment=None):
    """Seconds for all `commands` side by side, the first one's peak memory in MB, and its output."""
    environment = os.environ | AS_INSTALLED | {"OMP_THREAD_LIMIT": str(cores)} | (environment or {})
    pinned = ["taskset", "-c", ",".join(map(str, CORES[:cores])), "/usr/bin/time", "-f", "%M"]
    started = time.perf_counter()
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "env": environment, "text": True}
    processes = [subprocess.Popen([*pinned, *map(str, command)], **pipes) for command in commands]
    (output, errors), *_ = [process.communicate() for process in processes]
    if any(process.returncode for process in processes):
        raise SystemExit(errors)
    return time.perf_counter() - started, int(errors.split()[-1]) * 1024 / 1e6, output


def best_of_rounds(**runs):
    """Each run's quickest result. Taking turns spreads a busy spell of the machine over them all."""
    rounds = [{name: each() for name, each in runs.items()} for _ in range(ROUNDS)]
    return {name: min(results[name] for results in rounds) for name in runs}


def seconds(reader, pictures):
    def once():
        started = time.perf_counter()
        for picture in pictures:
            reader.read(picture)
        return (time.perf_counter() - started) / len(pictures)

    return min(once() for _ in range(ROUNDS))

"""Snakemake, holding the run's lock, and ending with all its jobs if `dronelib reproduce` ends.

`python -m dronelib.workflow.pipeline.guard WORK FLAG...` reads the request on standard input. That
pipe then stays open, and closes however its writer dies.
"""

import contextlib
import gc
import json
import os
import signal
import sys
import threading
import time
from pathlib import Path

import filelock
import psutil

from dronelib.workflow.pipeline import outputs

BUSY = 75
"""The exit status if another run holds the lock."""


def _kill(processes: list[psutil.Process]) -> None:
    for process in processes:
        with contextlib.suppress(psutil.Error):
            process.kill()


def _end_with_parent(pipe: int) -> None:
    os.read(pipe, 1)
    os.dup2(os.open(os.devnull, os.O_WRONLY), 2)  # nobody reads it any more
    jobs = psutil.Process().children(recursive=True)
    os.kill(os.getpid(), signal.SIGINT)  # Snakemake then cancels what it gave to a cluster
    _kill(jobs)
    time.sleep(8)
    _kill(psutil.Process().children(recursive=True))
    os._exit(1)


def main(work: Path, flags: list[str]) -> None:
    """Snakemake's own lock outlives a killed run. This one dies with its process."""
    request, pipe = sys.stdin.buffer.readline(), os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    lock = filelock.FileLock(work / ".lock")
    try:
        lock.acquire(timeout=3)
    except filelock.Timeout:
        sys.exit(BUSY)
    threading.Thread(target=_end_with_parent, args=[pipe], daemon=True).start()
    outputs.clear_leftovers(work, Path(json.loads(request)["out"]))
    (work / "request.json").write_bytes(request)
    from snakemake.cli import main as snakemake

    snakemake(["--configfile", str(work / "request.json"), "--nolock", *flags])


if __name__ == "__main__":
    gc.set_threshold(100_000)  # most objects of this process are Snakemake's, and last
    main(Path(sys.argv[1]), sys.argv[2:])

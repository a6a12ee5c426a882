"""One steady line for each study, from what the jobs and Snakemake write."""

import re
import shutil
import sys
import threading
import time
from collections.abc import Sequence

PROGRESS = re.compile(r"\[(\w+)(\.review)? +(\d+) s\] (.*)")
ROUTINE = re.compile(r"Assuming|Building DAG|Using shell|Select jobs|Execute \d|Touching|Elapsed")
FAILURE = re.compile(
    r"(?m)^\S+\.ipynb failed in cell.*\n(?:.+\n|\n(?!\Z))*?  The notebook as far.*"
)
HEARTBEAT = 20
"""Seconds between two reports of the running studies, where the output is no terminal."""


class Board:
    """A terminal's lines are redrawn in place.

    A file gets each study's line when it ends. Inside a `with` block, it also gets those of the
    running studies at every HEARTBEAT, so that a long batch job shows that it is alive.
    """

    def __init__(self, studies: Sequence[str], reviewed: Sequence[str]) -> None:
        self.lines = {study: f"[{study}] waiting, or up to date" for study in studies}
        self.reviewed, self.live, self.drawn = reviewed, sys.stderr.isatty(), 0
        self.seconds: dict[str, int] = {}
        """What each study took before its review."""
        self.others: list[str] = []
        self._running: dict[str, tuple[str, float, str]] = {}
        """Each running study's label, when it began by this process's clock, and where it is."""
        self._ended = threading.Event()

    def __enter__(self) -> None:
        if not self.live:
            threading.Thread(target=self._beat, daemon=True).start()

    def __exit__(self, *_: object) -> None:
        self._ended.set()

    def _beat(self) -> None:
        while not self._ended.wait(HEARTBEAT):
            for label, began, text in self._running.copy().values():
                print(
                    f"[{label} {time.monotonic() - began:3.0f} s] {text}",
                    file=sys.stderr,
                    flush=True,
                )

    def take(self, line: str) -> None:
        """Show a job's progress, and keep any other line."""
        if not (found := PROGRESS.match(line)):
            self.others += [] if ROUTINE.match(line) else [line]
            return
        study, review, seconds, text = found.groups()
        if study not in self.lines:
            return
        ended = text == "done" and (bool(review) or study not in self.reviewed)
        label = study + (review if review and study not in self.seconds else "")
        total = int(seconds) + (self.seconds.get(study, 0) if review else 0)
        if text == "done" and not ended:
            self.seconds[study], text = total, "waiting for its review"
        if review and not ended:
            text = f"review: {text}"
        self.lines[study] = f"[{label} {total:3} s] {text}"
        self._running[study] = label, time.monotonic() - total, text
        if found[4] == "done":
            del self._running[study]
        if self.live:
            width = shutil.get_terminal_size().columns - 1
            drawing = "".join(f"\x1b[K{each[:width]}\n" for each in self.lines.values())
            back_to_top = f"\x1b[{self.drawn}F" if self.drawn else ""
            print(back_to_top + drawing, end="", file=sys.stderr)
            self.drawn = len(self.lines)
        elif ended:
            print(self.lines[study], file=sys.stderr, flush=True)

    def failure(self) -> str:
        """Our own account of what failed, or else what Snakemake said."""
        text = "".join(self.others)
        return "\n\n".join(FAILURE.findall(text)) or text

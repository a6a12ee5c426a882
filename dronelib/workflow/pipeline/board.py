"""One steady line for each study, from what the jobs and Snakemake write."""

import re
import shutil
import sys
from collections.abc import Sequence

PROGRESS = re.compile(r"\[(\w+)(\.review)? +(\d+) s\] (.*)")
ROUTINE = re.compile(r"Assuming|Building DAG|Using shell|Select jobs|Execute \d|Touching|Elapsed")
FAILURE = re.compile(
    r"(?m)^\S+\.ipynb failed in cell.*\n(?:.+\n|\n(?!\Z))*?  The notebook as far.*"
)


class Board:
    """A terminal's lines are redrawn in place. Anything else gets each study's when it ends."""

    def __init__(self, studies: Sequence[str], reviewed: Sequence[str]) -> None:
        self.lines = {study: f"[{study}] waiting, or up to date" for study in studies}
        self.reviewed, self.live, self.drawn = reviewed, sys.stderr.isatty(), 0
        self.seconds: dict[str, int] = {}
        """What each study took before its review."""
        self.others: list[str] = []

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
        self.lines[study] = f"[{label} {total:3} s] {'review: ' * bool(review and not ended)}{text}"
        if self.live:
            width = shutil.get_terminal_size().columns - 1
            drawing = "".join(f"\x1b[K{each[:width]}\n" for each in self.lines.values())
            print(f"\x1b[{self.drawn}F" * bool(self.drawn) + drawing, end="", file=sys.stderr)
            self.drawn = len(self.lines)
        elif ended:
            print(self.lines[study], file=sys.stderr, flush=True)

    def failure(self) -> str:
        """Our own account of what failed, or else what Snakemake said."""
        text = "".join(self.others)
        return "\n\n".join(FAILURE.findall(text)) or text

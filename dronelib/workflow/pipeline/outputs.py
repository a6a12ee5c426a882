"""Which files a run publishes. The Snakefile imports this, so it loads no heavy library."""

from collections.abc import Sequence
from pathlib import Path

from dronelib.workflow import files

DONE, SUMMARY, MISSES = "published.done", "summary.txt", "unexplained.txt"
"""In the working folder: the mark of success, the closing text, and the misses that fail a run."""
MERGED = ("claims.csv", "scorecard.csv", "inventory.csv")


def copies_of(work: Path, out: Path, study: str) -> dict[Path, Path]:
    """The source of each published file. A review's manifest holds its study's, and replaces it.

    A study that kept nothing was not reviewed, whatever an earlier run left in reviews/.
    """
    stages = (
        ["studies", "reviews"] if (work / "studies" / study / files.KEPT).exists() else ["studies"]
    )
    return {
        out / folder / study / path.name: path
        for stage in stages
        for folder in ("figures", "results")
        for path in sorted((work / stage / study / folder).glob("*"))
    }


def forget_if_changed(work: Path, out: Path, studies: Sequence[str]) -> None:
    """Have Snakemake publish again if a published file was edited or removed."""
    copies = (pair for study in studies for pair in copies_of(work, out, study).items())
    intact = all(
        copy.is_file() and copy.read_bytes() == source.read_bytes() for copy, source in copies
    )
    others = [work / SUMMARY, work / MISSES, *(out / "results" / name for name in MERGED)]
    if not intact or not all(path.is_file() for path in others):
        (work / DONE).unlink(missing_ok=True)

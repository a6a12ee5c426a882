"""Which files a run publishes. The Snakefile imports this, so it loads no heavy library."""

import shutil
from collections.abc import Sequence
from pathlib import Path

from dronelib.storage import clear_partials
from dronelib.workflow import files

DONE, SUMMARY, MISSES = "published.done", "summary.txt", "unexplained.txt"
"""In the working folder: the mark of success, the closing text, and the misses that fail a run."""
MOVED = "results/moved.md"
"""In a run on the papers' own inputs: the page of what differs from the committed results."""
SCRATCH = ".scratch"
"""In the working folder: the temporary files of the jobs and their libraries."""
TOLERANCE = 1e-3
"""The relative change that counts as a move, between the results of two runs."""
MERGED = ("claims.csv", "scorecard.csv", "inventory.csv")
RECORDS = ("claims.csv", "scorecard.csv", "manifest.json", "provenance.json")
"""What a study has in results/ beside the tables that its manifest lists."""


def copies_of(work: Path, out: Path, study: str) -> dict[Path, Path]:
    """The source of each published file. A review's manifest holds its study's, and replaces it.

    A study that kept nothing was not reviewed, whatever an earlier run left in reviews/.
    """
    stages = [work / "studies" / study]
    if (stages[0] / files.KEPT).exists():
        stages.append(work / "reviews" / study)
    return {
        out / folder / study / path.name: path
        for stage in stages
        for folder in ("figures", "results")
        for path in ours_in(stage / folder, stage / "results")
    }


def ours_in(folder: Path, results: Path) -> list[Path]:
    """The files of a folder that a study made, by the manifest in its `results`, and no strays."""
    if not (results / "manifest.json").is_file():
        return []
    manifest = files.read_json(results / "manifest.json")
    names = {*manifest["figures"], *manifest["tables"], *RECORDS}
    return [folder / name for name in sorted(names) if (folder / name).is_file()]


def forget_if_changed(work: Path, out: Path, studies: Sequence[str]) -> None:
    """Have Snakemake publish again if a published file was edited or removed."""
    copies = (pair for study in studies for pair in copies_of(work, out, study).items())
    intact = all(
        copy.is_file() and copy.read_bytes() == source.read_bytes() for copy, source in copies
    )
    others = [work / SUMMARY, work / MISSES, *(out / "results" / name for name in MERGED)]
    others += [out / "results" / study / "README.md" for study in studies]
    if not intact or not all(path.is_file() for path in others):
        (work / DONE).unlink(missing_ok=True)


def clear_leftovers(work: Path, out: Path) -> None:
    """Remove what a killed run left. The caller must hold the run's lock."""
    partials = (".*.partial", ".*.partial.*")
    for pattern in (f"{SCRATCH}/*", ".report*", *partials, "studies/.*", "reviews/.*"):
        for path in work.glob(pattern):
            if path.is_dir() and not path.is_symlink():
                shutil.rmtree(path, ignore_errors=True)
            else:
                path.unlink(missing_ok=True)
    for folder in (out / "figures", out / "results"):
        clear_partials(folder)

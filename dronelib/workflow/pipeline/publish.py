"""Copy finished studies into figures/ and results/, and merge their verdicts.

`python -m dronelib.workflow.pipeline.publish OUT STUDY...`, in the run's working directory.
"""

import re
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from dronelib.home import HOME
from dronelib.workflow import files
from dronelib.workflow.book import summary
from dronelib.workflow.scoring.published import EXACT_BASES, UNEXPLAINED

DONE = "published.done"
MERGED = ("claims.csv", "scorecard.csv", "inventory.csv")


def unexplained(out: Path) -> pd.DataFrame:
    """The misses that need no data and have no listed cause. Any one fails the run."""
    rows = summary.scorecard(out)
    return rows[
        rows["basis"].isin(EXACT_BASES) & rows["note"].astype(str).str.startswith(UNEXPLAINED)
    ]


def _copies(work: Path, out: Path, study: str) -> dict[Path, Path]:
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
    copies = (pair for study in studies for pair in _copies(work, out, study).items())
    intact = all(
        copy.is_file() and copy.read_bytes() == source.read_bytes() for copy, source in copies
    )
    if not intact or not all((out / "results" / name).is_file() for name in MERGED):
        (work / DONE).unlink(missing_ok=True)


def publish(work: Path, out: Path, studies: Sequence[str]) -> None:
    """Copy what changed, and remove what an earlier run made and this one did not."""
    earlier = summary.manifests(out)
    for study in studies:
        copies = _copies(work, out, study)
        if study in earlier:
            made = [out / "figures" / study / name for name in earlier[study]["figures"]]
            made += [
                out / "results" / study / name
                for name in [*earlier[study]["tables"], "scorecard.csv", "claims.csv"]
            ]
            for stale in set(made) - set(copies):
                stale.unlink(missing_ok=True)
        for copy, source in copies.items():
            files.write(copy, source.read_bytes())
    files.write(out / "results" / "claims.csv", files.to_csv(summary.claims(out)))
    files.write(out / "results" / "scorecard.csv", files.to_csv(summary.scorecard(out), 6))
    files.write(out / "results" / "inventory.csv", files.to_csv(summary.inventory(out)))
    context = summary.gather(out)
    files.write(out / "results" / "README.md", summary.render("summary.md", **context))
    if out == HOME and (HOME / "README.md").is_file():
        files.write(HOME / "README.md", readme(context))


def readme(context: dict[str, Any]) -> str:
    """The project's README, with its table of claims written afresh between its two marks."""
    table = summary.render("readme_claims.md", **context)
    text = (HOME / "README.md").read_text("utf-8")
    return re.sub(r"(?s)(<!-- claims.*?-->\n).*(<!-- end)", lambda m: m[1] + table + m[2], text)


if __name__ == "__main__":
    publish(Path(), Path(sys.argv[1]), sys.argv[2:])

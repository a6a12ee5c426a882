"""Copy finished studies into figures/ and results/, and merge their verdicts.

`python -m dronelib.workflow.book.publish OUT STUDY...`, in the run's working directory.
"""

import re
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from dronelib.home import HOME
from dronelib.workflow import files
from dronelib.workflow.book import moves, paper_page, summary
from dronelib.workflow.pipeline.outputs import MISSES, MOVED, SUMMARY, copies_of
from dronelib.workflow.scoring import published


def publish(work: Path, out: Path, studies: Sequence[str]) -> None:
    """Copy what changed, and remove what an earlier run made and this one did not."""
    earlier = summary.manifests(out)
    for study in studies:
        copies = copies_of(work, out, study)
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
    rows = summary.scorecard(out)
    files.write(out / "results" / "scorecard.csv", files.to_csv(rows, 6))
    files.write(out / "results" / "inventory.csv", files.to_csv(summary.inventory(out)))
    context = summary.gather(out)
    files.write(out / "results" / "README.md", summary.render("summary.md", **context))
    for each in context["studies"]:
        files.write(out / "results" / each["name"] / "README.md", paper_page.readme(each, out))
    if any(study.get("original") for study in context["studies"]):
        files.write(out / MOVED, moves.page(context["studies"], summary.gather(HOME)["studies"]))
    files.write(work / SUMMARY, summary.render("terminal.txt", **context))
    misses = published.unexplained(rows)
    listed = misses[["study", "item", "published", "ours", "tolerance"]].to_string()
    files.write(work / MISSES, listed if len(misses) else "")
    if out == HOME and (HOME / "README.md").is_file():
        files.write(HOME / "README.md", readme(context))


def readme(context: dict[str, Any]) -> str:
    """The project's README, with its findings written afresh between its two marks."""
    findings = summary.render("readme_studies.md", **context, book=False, root="")
    text = (HOME / "README.md").read_text("utf-8")
    marks = r"(?s)(<!-- findings.*?-->\n).*(<!-- end)"
    return re.sub(marks, lambda found: found[1] + findings + found[2], text)


if __name__ == "__main__":
    publish(Path(), Path(sys.argv[1]), sys.argv[2:])

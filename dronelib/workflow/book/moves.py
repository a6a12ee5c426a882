"""The page of what a run on the papers' own inputs changes, against the committed results."""

from typing import Any

import numpy as np

from dronelib.workflow.book import summary
from dronelib.workflow.pipeline.outputs import TOLERANCE

Study = dict[str, Any]
"""One of the studies of `summary.gather`."""


def _moves(now: Study, before: Study) -> Study:
    """The claims whose verdict has moved, and the printed numbers whose verdict or value has."""
    verdicts = {claim["claim"]: claim["verdict"] for claim in before["claims"]}
    claims = [
        claim | {"before": verdicts[claim["claim"]]}
        for claim in now["claims"]
        if verdicts.get(claim["claim"], claim["verdict"]) != claim["verdict"]
    ]
    rows = now["rows"].merge(before["rows"], on="item", suffixes=("", "_before"))
    new, old = rows[["ours", "ours_before"]].to_numpy(float).T
    same_value = np.isclose(new, old, rtol=TOLERANCE, atol=0, equal_nan=True)
    moved = rows[~same_value | (rows["verdict"] != rows["verdict_before"])]
    return now | {"moved_claims": claims, "moved_rows": moved.to_dict("records")}


def page(studies: list[Study], committed: list[Study]) -> str:
    """Markdown, with a section for each study that ran on its paper's own input."""
    before = {study["name"]: study for study in committed}
    compared = [
        _moves(study, before.get(study["name"], study))
        for study in studies
        if study.get("original")
    ]
    quick = any(study["provenance"]["quick"] for study in compared)
    return summary.render("moved.md", studies=compared, quick=quick, tolerance=100 * TOLERANCE)

"""The status of each table and figure of a paper in one run."""

from collections.abc import Mapping
from typing import Any

from dronelib.workflow.scoring.published import EXACT_BASES


def status(
    exhibit: str | Mapping[str, str], manifest: Mapping[str, Any], *, made: bool, quick: bool
) -> tuple[str, str]:
    """`regenerated`, `analogue`, `diagram` or `missing`, and a note that says why.

    `exhibit` is its entry in data/published; bare text says how ours departs from the paper's.
    """
    entry = {"departs": exhibit} if isinstance(exhibit, str) else exhibit
    note = entry.get("note", "")
    if not made:
        return "missing", entry.get("departs") or note or "Not made from this run's inputs."
    if "diagram" in entry:  # it shows a method, and has no result to agree or differ
        return "diagram", entry["diagram"]
    reasons = []
    if entry.get("basis") not in EXACT_BASES:
        other = entry.get("substitute") or manifest.get("substitute")
        reasons += {
            "substitute-data": [other or "It is made from other records than the paper's."],
            "original-data": list(filter(None, [manifest.get("unlike_original")])),
            "synthetic": ["It is made from SYNTHETIC stand-ins."],
        }.get(manifest["records"], [])
    if entry.get("departs"):
        reasons.append(entry["departs"])
    if quick:
        reasons.append("The run used the quick settings.")
    same = "The same inputs and settings as the paper's."
    return "analogue" if reasons else "regenerated", " ".join([*(reasons or [same]), note]).strip()

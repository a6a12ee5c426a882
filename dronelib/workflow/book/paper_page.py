"""One page for each study: results/<study>/README.md, and the same page in the book."""

import re
from pathlib import Path
from typing import Any

from dronelib.home import HOME
from dronelib.workflow.book import summary
from dronelib.workflow.book.beside import Beside, Table

CLAIM_HEADINGS = {
    "holds": "Claims that hold",
    "holds-in-part": "Claims that hold in part",
    "fails": "Claims that fail our test",
    "undecided": "Claims that we cannot decide",
    "not-tested": "Claims that we could not test",
}


def _names(exhibit: str, text: str) -> bool:
    """Whether a text speaks of "Table 1", and not only of "Table 10"."""
    return bool(re.search(rf"\b{exhibit}\b", text))


def _files(study: dict[str, Any], kind: str, exhibit: str) -> dict[str, dict[str, str]]:
    """Our figures or tables that stand for an exhibit. For no exhibit, our additions.

    A figure is left out if its redrawn twin shows it too, beside the paper's.
    """
    return {
        name: made
        for name, made in study[kind].items()
        if exhibit in made["paper"].split(", ")
        and name.replace(".", "_redrawn.") not in study[kind]
    }


def _exhibits(
    study: dict[str, Any], tables: dict[str, Table], groups: list[dict[str, Any]]
) -> list[dict[str, Any]]:
    """The paper's tables and figures, in its order, with all that we have to say of each."""
    shown_under: dict[str, str] = {}
    exhibits = []
    for row in study["inventory"]:
        name = row["exhibit"]
        figures = _files(study, "figures", name)
        earlier = {shown_under[file] for file in figures if file in shown_under}
        figures = {file: made for file, made in figures.items() if file not in shown_under}
        shown_under |= dict.fromkeys(figures, name)
        parts = {
            "table": tables.get(name),
            "figures": figures,
            "shown_under": sorted(earlier),
            "files": _files(study, "tables", name),
            "groups": [group for group in groups if _names(name, group["where"])],
            "causes": [miss["cause"] for miss in study["misses"] if _names(name, miss["where"])],
            "findings": [text for title, text in study["findings"].items() if _names(name, title)],
        }
        exhibits.append(row | parts)
    return exhibits


def context(study: dict[str, Any], out: Path) -> dict[str, Any]:
    """What the page shows of one of the studies of `summary.gather`."""
    folder = None if study["records"] == "synthetic" else out / "results" / study["name"]
    beside = Beside(study["published"], study["rows"], folder)
    numbers = beside.numbers()
    exhibits = _exhibits(study, beside.tables(), numbers)
    placed = [text for exhibit in exhibits for text in exhibit["findings"]]
    figures = _files(study, "figures", "")
    differences = [miss for miss in study["misses"] if miss["verdict"] != "erratum"]
    return {
        "study": study,
        "picture": figures.pop("paper_and_ours.png", None),
        "by_verdict": {
            title: claims
            for verdict, title in CLAIM_HEADINGS.items()
            if (claims := [claim for claim in study["claims"] if claim["verdict"] == verdict])
        },
        "slips": [miss for miss in study["misses"] if miss["verdict"] == "erratum"],
        "small_slips": [miss for miss in differences if miss["exact"]],
        "differences": [
            miss for miss in differences if not any(miss["cause"] in x["causes"] for x in exhibits)
        ],
        "exhibits": exhibits,
        "numbers": numbers,
        "in_the_text": [
            group for group in numbers if not any(group in each["groups"] for each in exhibits)
        ],
        "findings": {
            title: text for title, text in study["findings"].items() if text not in placed
        },
        "figures": figures,
        "tables": _files(study, "tables", ""),
    }


def readme(study: dict[str, Any], out: Path) -> str:
    """The page for a code host. Only in the project itself do the notebooks lie beside it."""
    links = {"root": "../../", "book": False, "in_project": out == HOME}
    return summary.render("study.md", **context(study, out), **links)

"""What a run found, gathered once for the book and for results/README.md."""

import html
import re
from functools import cache
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd
from markupsafe import Markup

from dronelib.home import PACKAGE
from dronelib.workflow import files
from dronelib.workflow.pipeline import notebooks
from dronelib.workflow.scoring import exhibits
from dronelib.workflow.scoring.claims import COLUMNS as CLAIM_COLUMNS
from dronelib.workflow.scoring.published import COLUMNS, EXACT_BASES, content_of

NUMBER_VERDICTS = ("reproduced", "consistent", "inconclusive", "differs", "erratum", "not-tested")
RECORDS = {
    "substitute-data": "observed, not the paper's own",
    "original-data": "from the paper's own source",
    "own-data": "your own",
    "synthetic": "SYNTHETIC stand-in",
}


def manifests(out: Path) -> dict[str, dict[str, Any]]:
    """The manifest of each study that has results under `out`."""
    paths = {study: out / "results" / study / "manifest.json" for study in notebooks.studies()}
    return {study: files.read_json(path) for study, path in paths.items() if path.is_file()}


def _merged(out: Path, name: str, columns: list[str]) -> pd.DataFrame:
    paths = [out / "results" / study / name for study in manifests(out)]
    tables = [table for path in paths if path.is_file() and len(table := pd.read_csv(path))]
    return pd.concat(tables, ignore_index=True) if tables else pd.DataFrame(columns=columns)


def scorecard(out: Path) -> pd.DataFrame:
    """The printed numbers of every study that has results under `out`."""
    return _merged(out, "scorecard.csv", COLUMNS)


def claims(out: Path) -> pd.DataFrame:
    """The claims of every study that has results under `out`. Older runs lack some columns."""
    rows = _merged(out, "claims.csv", CLAIM_COLUMNS).reindex(columns=CLAIM_COLUMNS)
    rows = rows.astype(object).fillna("")
    return rows.assign(finding=rows["finding"].where(rows["finding"] != "", rows["result"]))


def inventory(out: Path) -> pd.DataFrame:
    """Each table and figure of the papers, with our files for it or the input that it lacks."""
    rows = []
    for study, manifest in manifests(out).items():
        quick = files.read_json(out / "results" / study / "provenance.json")["quick"]
        for exhibit, entry in manifest.get("exhibits", {}).items():
            ours = [
                f"{folder}/{study}/{name}"
                for folder, kind in [("figures", "figures"), ("results", "tables")]
                for name, made in manifest[kind].items()
                if exhibit in made["paper"].split(", ")
            ]
            status, note = exhibits.status(entry, manifest, made=bool(ours), quick=quick)
            rows.append([study, exhibit, " ".join(ours), note, status])
    return pd.DataFrame(rows, columns=["study", "exhibit", "ours", "note", "status"])


def _counts(rows: pd.DataFrame) -> dict[str, dict[str, int]]:
    """Verdicts on runs of a paper's method, apart from those on checks of its own arithmetic."""
    arithmetic = rows["basis"] == "published-inputs"
    return {
        kind: part["verdict"].value_counts().reindex(NUMBER_VERDICTS, fill_value=0).to_dict()
        for kind, part in [("method", rows[~arithmetic]), ("arithmetic", rows[arithmetic])]
        if len(part)
    }


def _misses(rows: pd.DataFrame) -> list[dict[str, Any]]:
    """The rows that do not agree, by cause; those that need no data first."""
    rows = rows[rows["verdict"].isin(["erratum", "differs"])]
    # The further numbers that one slip spoils go with its erratum, so that it is told once.
    spoiled = rows["note"].astype(str).str.startswith("The slip is counted once")
    verdicts = rows["verdict"].mask(spoiled, "erratum")
    beside_the_cause = r"^The slip is counted once.*?\. | (Our 95% interval|Over \d+ sites).*"
    causes = rows["note"].map(lambda note: re.sub(beside_the_cause, "", note))
    groups = [
        {
            "verdict": verdict,
            "cause": cause,
            "count": len(group),
            "where": "; ".join(group["item"].str.split(":").str[0].unique()),
            "exact": group["basis"].isin(EXACT_BASES).all(),
        }
        for (verdict, cause), group in rows.groupby([verdicts, causes], sort=False)
    ]
    return sorted(groups, key=lambda group: (group["verdict"] != "erratum", not group["exact"]))


def gather(out: Path) -> dict[str, Any]:
    """The context of every template."""
    rows, judged, listed, studies = scorecard(out), claims(out), inventory(out), []
    for name, manifest in manifests(out).items():
        own = rows[rows["study"] == name]
        content = content_of(name) if manifest["paper"] else {}
        studies.append(
            {
                "headline": "",
                "finding": manifest.get("headline", ""),
                "caveat": "",
                "against": [],
                "published": content,
                "about": content.get("about"),
                "laid_out": list(content.get("layouts", {})),
                "left_out": [],
                **manifest,
                "claims": judged[judged["study"] == name].to_dict("records"),
                "name": name,
                "title": content.get("about", manifest)["title"],
                "source": notebooks.studies()[name].name,
                "basis": RECORDS[manifest["records"]],
                "rows": own,
                "counts": _counts(own),
                "misses": _misses(own),
                "inventory": listed[listed["study"] == name].to_dict("records"),
                "provenance": files.read_json(out / "results" / name / "provenance.json"),
            }
        )
    return {
        "studies": studies,
        "verdicts": NUMBER_VERDICTS,
        "counts": _counts(rows),
        "all_claims": judged.to_dict("records"),
        "total": len(rows),
        "statuses": listed["status"].value_counts().to_dict(),
        "synthetic": any(study["records"] == "synthetic" for study in studies),
        "quick": any(study["provenance"]["quick"] for study in studies),
    }


def as_text(value: object) -> str:
    """Text that stays text in Markdown, whatever a site's name may hold."""
    marks = r"[\\`*\[\]|~${}]|(?<![^\W_])_|_(?![^\W_])|:(?=//|\w+:)|(?<=www)\.|@|^[#+=:%-](?!\d)"
    text = re.sub(marks, r"\\\g<0>", " ".join(str(value).split("\n")).replace("\r", " "))
    return html.escape(text, quote=False)


def _as_markdown(value: object) -> Markup:
    """What a template's own macro has made stays Markdown, and anything else is text."""
    return value if isinstance(value, Markup) else Markup(as_text(value))


def _number(value: float, digits: int = 4) -> str:
    return "" if pd.isna(value) else f"{float(f'{value:.{digits}g}'):.12g}"


def render(template: str, **context: Any) -> str:
    """Fill a template, with every value escaped for its kind of file."""
    return _compiled(template).render(context)


@cache
def _compiled(template: str) -> jinja2.Template:
    loader = jinja2.FileSystemLoader(PACKAGE / "workflow" / "book" / "templates")
    environment = jinja2.Environment(
        loader=loader,
        autoescape=template.endswith((".html", ".md")),
        finalize=_as_markdown if template.endswith(".md") else None,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
        keep_trailing_newline=True,
    )
    environment.filters["number"] = _number
    environment.filters["anchor"] = lambda title: title.lower().replace(" ", "-")
    return environment.get_template(template)

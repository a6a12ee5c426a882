"""A paper's printed numbers, and the verdict on each of ours. docs/scorecard.md has the format."""

import csv
import io
from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from fnmatch import fnmatchcase
from typing import Any

import numpy as np
import pandas as pd
import yaml

from dronelib.home import HOME
from dronelib.workflow.scoring.patterns import FEWEST_SITES, Pattern

COLUMNS = ["study", "item", "published", "ours", "tolerance", "basis", "verdict", "note"]
EXACT_BASES = ("theory", "published-inputs")
UNEXPLAINED = "Not a known difference: look for a fault of ours first."
LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
"""It keeps every number as text, trailing zeros included."""


def _key(label: Any) -> str:
    if isinstance(label, tuple):
        return ", ".join(map(_key, label))
    return f"{label:g}" if isinstance(label, float) else str(label)


def keyed(values: Any) -> dict[str, float]:
    """A number, mapping, Series, DataFrame or DataArray, by keys such as "row, column"."""
    if hasattr(values, "dims"):
        values = values.to_series() if values.dims else values.item()
    if isinstance(values, pd.DataFrame):
        values = values.stack()
    if isinstance(values, Mapping | pd.Series):
        return {_key(label): float(value) for label, value in values.items()}
    return {"": float(values)}


def printed_cells(group: dict[str, Any]) -> dict[str, str]:
    """A group's numbers as printed, so that their last digit is known."""
    if "table" not in group:
        return group.get("values") or {"": group["value"]}
    header, *rows = csv.reader(group["table"].splitlines())
    return {
        f"{row[0]}, {column}": text
        for row in rows
        for column, text in zip(header[1:], row[1:], strict=True)
        if text
    }


def item_name(group: Mapping[str, Any], key: str) -> str:
    """What the scorecard calls one of a group's numbers."""
    name = f"{group['where']}: {group['what']}"
    return f"{name} [{key}]" if key else name


def content_of(study: str) -> dict[str, Any]:
    """A study's file in data/published, with every number as text; nothing if it has none."""
    path = HOME / "data" / "published" / f"{study}.yaml"
    return yaml.load(path.read_text("utf-8"), LOADER) if path.is_file() else {}


def _laid_over(base: Any, changes: Any) -> Any:
    if not (isinstance(base, dict) and isinstance(changes, dict)):
        return changes
    return base | {key: _laid_over(base.get(key), value) for key, value in changes.items()}


def _on_original(content: dict[str, Any]) -> dict[str, Any]:
    """The content without what it says of our substitutes, and with its `on_original` in force."""
    numbers = {
        name: {key: value for key, value in group.items() if key != "cause"}
        for name, group in content["numbers"].items()
    }
    plain = content | {"numbers": numbers, "substitute": "", "caveat": ""}
    return _laid_over(plain, content.get("on_original", {}))


@dataclass(frozen=True)
class _Ours:
    """Our value for one printed number."""

    value: float = np.nan
    above: float = 0.0
    below: float = 0.0
    """How far our own error reaches on each side."""
    remark: str = ""
    control: float = np.nan
    weak: str = ""


class Paper:
    """The numbers of data/published/<study>.yaml, and ours beside them."""

    def __init__(
        self,
        study: str,
        records: str,
        content: dict[str, Any] | None = None,
        *,
        original: bool = False,
    ) -> None:
        """`records` is substitute-data, original-data or synthetic: the basis of other rows.

        A synthetic run that rehearses the paper's own inputs says so with `original`.
        """
        self.content = content or content_of(study)
        if not self.content:
            raise FileNotFoundError(
                f"data/published/{study}.yaml is missing. Write it as docs/scorecard.md says."
            )
        if original or records == "original-data":
            self.content = _on_original(self.content)
        self.study, self.records = study, records
        self._ours: dict[tuple[str, str], _Ours] = {}
        self._patterns: dict[tuple[str, str], Pattern] = {}

    def printed(self, name: str) -> Any:
        """A printed table, mapping or number, for a check that starts from published inputs."""
        group = {**self.content.get("inputs", {}), **self.content["numbers"]}[name]
        if "table" in group:
            return pd.read_csv(io.StringIO(group["table"]), index_col=0)
        values = pd.Series(printed_cells(group)).astype(float)
        return values if "values" in group else values.item()

    def compare(
        self,
        name: str,
        ours: Any,
        *,
        error: Any = 0.0,
        interval: tuple[Any, Any] | None = None,
        note: str = "",
        control: Any = np.nan,
        weak: str = "",
    ) -> pd.DataFrame:
        """Set our values beside a group of printed ones, and return those rows of the scorecard.

        `error` widens the group's tolerance, by a Monte Carlo error for instance. So does our
        bootstrap `interval`, by its reach on the side of the printed value. A match is
        inconclusive if the `control`'s value matches too, or if `weak` gives a reason.
        """
        if name in self.content.get("retired", []):
            return pd.DataFrame(columns=COLUMNS)
        values, errors, controls = keyed(ours), keyed(error), keyed(control)
        ends = [keyed(end) for end in interval or ()]
        group = self.content["numbers"][name]
        for key in printed_cells(group):
            if np.isfinite(value := values.get(key, np.nan)):
                above = below = errors.get(key, errors.get("", np.nan))
                remark = note
                if ends:
                    low, high = ends[0][key], ends[1][key]
                    above, below = above + max(high - value, 0), below + max(value - low, 0)
                    remark = f"Our 95% interval is {low:.4g} to {high:.4g}. {note}"
                rival = controls.get(key, controls.get("", np.nan))
                self._ours[name, key] = _Ours(value, above, below, remark, rival, weak)
        if "sites" in group and self.records != "synthetic":
            self._find_patterns(name)
        return self.rows(name)

    def _find_patterns(self, name: str) -> None:
        columns: dict[str, list[tuple[float, float]]] = {}
        for key, text in printed_cells(self.content["numbers"][name]).items():
            if ours := self._ours.get((name, key)):
                columns.setdefault(_column(key), []).append((float(text), ours.value))
        for column, pairs in columns.items():
            if len(pairs) >= FEWEST_SITES:
                self._patterns[name, column] = Pattern.of(*np.transpose(pairs))

    def patterns(self) -> pd.DataFrame:
        """A row for each printed column over sites that has been compared."""
        groups = self.content["numbers"]
        rows = [
            {"where": groups[name]["where"], "column": column or groups[name]["what"], **vars(each)}
            for (name, column), each in self._patterns.items()
        ]
        return pd.DataFrame(rows)

    def rows(self, *names: str) -> pd.DataFrame:
        """The scorecard of these groups, or of all. What was not compared is `not-tested`."""
        rows = []
        slips: dict[str, dict[str, Any]] = {}
        for name, group in self.content["numbers"].items():
            for key, text in printed_cells(group).items():
                if _matches(key, group.get("scored_elsewhere", [])):
                    continue
                row, slip = self._row(name, key, text)
                if row["verdict"] == "erratum" and slips.setdefault(slip, row) is not row:
                    row["verdict"] = "differs"
                    first = slips[slip]["item"].split(":")[0]
                    row["note"] = f"The slip is counted once, under {first}. {row['note']}"
                if name in names or not names:
                    rows.append(row)
        return pd.DataFrame(rows, columns=COLUMNS)

    def _row(self, name: str, key: str, text: str) -> tuple[dict[str, Any], str]:
        """A row of the scorecard, and the name of the slip behind it if there is one."""
        group, published = self.content["numbers"][name], float(text)
        basis = group["basis"] if group["basis"] in EXACT_BASES else self.records
        ours = self._ours.get((name, key), _Ours())
        row = {
            "study": self.study,
            "item": item_name(group, key),
            "published": published,
            "ours": ours.value,
            "basis": basis,
        }
        if basis == "synthetic" or np.isnan(ours.value):
            note = "This run's settings or records do not reach it."
            if basis != "original-data":
                note = group.get("missing", note)
            note = "The observed data were not used." if basis == "synthetic" else note
            return row | {"tolerance": np.nan, "verdict": "not-tested", "note": note}, ""
        digit = 10.0 ** int(Decimal(text).as_tuple().exponent)
        band, reason = digit / 2 + _amount(group, published), group["reason"]
        same_inputs = basis in EXACT_BASES
        usual_cause = "Our records are not the paper's; we know of no other cause."
        if basis == "original-data" and "unlike_original" in self.content:
            unlike = self.content["unlike_original"]
            reason = f"Within our tolerance and our interval. {unlike}"
            usual_cause = f"{unlike} So this miss is no finding against the paper."
        elif basis == "original-data":
            same_inputs, ours = True, replace(ours, above=0.0, below=0.0)
            band, reason = digit / 2, "The paper's own records must agree within rounding."

        def reach(value: float) -> float:
            return band + (ours.above if value > ours.value else ours.below)

        def accepts(value: float) -> bool:
            return abs(value - ours.value) <= reach(value) * (1 + 1e-9)

        tolerance, slip = reach(published), ""
        pattern = self._patterns.get((name, _column(key)))
        if accepts(published):
            step = max(_amount(group.get("rival", {"relative": 0.5}), published), digit)
            rivals = [value for value in (published - step, published + step) if accepts(value)]
            doubt = ours.weak
            if rivals:
                doubt = f"The same test would accept a printed {rivals[0]:.4g}."
            elif abs(ours.control - published) <= tolerance:
                doubt = f"The control should not match, but it does, with {ours.control:.4g}."
            elif pattern and not pattern.recurs and not same_inputs:
                doubt = "Our values match about as well with the sites shuffled."
            match = "reproduced" if same_inputs else "consistent"
            verdict = "inconclusive" if doubt else match
            cause = f"{reason} {doubt}".strip()
        else:
            excess = abs(ours.value - published) - tolerance
            if basis in EXACT_BASES:
                usual_cause = UNEXPLAINED
            else:
                usual_cause = group.get("cause", UNEXPLAINED if same_inputs else usual_cause)
            verdict, cause, slip = _explain(group, key, excess, published, usual_cause)
        note = " ".join(str(part).strip() for part in (cause, ours.remark, pattern) if part)
        return row | {"tolerance": tolerance, "verdict": verdict, "note": note}, slip


def _column(key: str) -> str:
    """The part of a key that follows its site."""
    return key.partition(", ")[2]


def _matches(key: str, patterns: list[str]) -> bool:
    return any(fnmatchcase(key, pattern) for pattern in patterns)


def _amount(entry: Mapping[str, Any], published: float) -> float:
    """An entry's `absolute` amount plus its `relative` share of the printed value."""
    return float(entry.get("absolute", 0)) + float(entry.get("relative", 0)) * abs(published)


def _explain(
    group: dict[str, Any], key: str, excess: float, published: float, usual_cause: str
) -> tuple[str, str, str]:
    """The listed verdict, cause and slip of a miss. A cause covers only a miss of its own size."""
    for known in group.get("known", []):
        if _matches(key, known.get("items", ["*"])) and excess <= _amount(known, published):
            return known["verdict"], known["cause"], known.get("slip", known["cause"])
    return "differs", usual_cause, ""


def unexplained(rows: pd.DataFrame) -> pd.DataFrame:
    """The scorecard's misses that need no data and have no listed cause."""
    return rows[
        rows["basis"].isin(EXACT_BASES) & rows["note"].astype(str).str.startswith(UNEXPLAINED)
    ]

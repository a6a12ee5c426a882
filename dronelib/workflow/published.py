"""A paper's printed numbers, and the verdict on each of ours. docs/scorecard.md has the format."""

import csv
import io
from collections.abc import Mapping
from decimal import Decimal
from fnmatch import fnmatchcase
from typing import Any

import numpy as np
import pandas as pd
import yaml

from dronelib.home import HOME

COLUMNS = ["study", "item", "published", "ours", "tolerance", "basis", "verdict", "note"]
EXACT_BASES = ("theory", "published-inputs")
UNEXPLAINED = "Not a known difference: look for a fault of ours first."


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


def _cells(group: dict[str, Any]) -> dict[str, str]:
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


class Paper:
    """The numbers of data/published/<study>.yaml, and ours beside them."""

    def __init__(self, study: str, records: str, content: dict[str, Any] | None = None) -> None:
        """`records` is substitute-data, original-data or synthetic: the basis of other rows."""
        path = HOME / "data" / "published" / f"{study}.yaml"
        self.content = content or yaml.load(path.read_text("utf-8"), yaml.BaseLoader)
        self.study, self.records = study, records
        self._ours: dict[tuple[str, str], tuple[float, float, str]] = {}

    def printed(self, name: str) -> Any:
        """A printed table, mapping or number, for a check that starts from published inputs."""
        group = {**self.content.get("inputs", {}), **self.content["numbers"]}[name]
        if "table" in group:
            return pd.read_csv(io.StringIO(group["table"]), index_col=0)
        values = pd.Series(_cells(group)).astype(float)
        return values if "values" in group else values.item()

    def compare(
        self,
        name: str,
        ours: Any,
        *,
        error: Any = 0.0,
        interval: tuple[Any, Any] | None = None,
        note: str = "",
    ) -> pd.DataFrame:
        """Set our values beside a group of printed ones, and return those rows of the scorecard.

        `error` widens the group's tolerance, by a Monte Carlo error for instance. So does our
        bootstrap `interval`, by its reach on the side of the printed value.
        """
        values, errors = keyed(ours), keyed(error)
        ends = [keyed(end) for end in interval or ()]
        for key, text in _cells(self.content["numbers"][name]).items():
            if np.isfinite(values.get(key, np.nan)):
                reach, remark = errors.get(key, errors.get("", np.nan)), note
                if ends:
                    low, high = ends[0][key], ends[1][key]
                    reach += max(
                        high - values[key] if float(text) > values[key] else values[key] - low, 0
                    )
                    remark = f"Our 95% interval is {low:.4g} to {high:.4g}. {note}"
                self._ours[name, key] = values[key], reach, remark
        return self.rows(name)

    def rows(self, *names: str) -> pd.DataFrame:
        """The scorecard of these groups, or of all. What was not compared is `not-tested`."""
        groups = self.content["numbers"]
        rows = [
            self._row(name, key, text)
            for name in names or groups
            for key, text in _cells(groups[name]).items()
        ]
        return pd.DataFrame(rows, columns=COLUMNS)

    def _row(self, name: str, key: str, text: str) -> list[Any]:
        group, published = self.content["numbers"][name], float(text)
        item = f"{group['where']}: {group['what']}" + (f" [{key}]" if key else "")
        basis = group["basis"] if group["basis"] in EXACT_BASES else self.records
        ours, reach, remark = self._ours.get((name, key), (np.nan, np.nan, ""))
        if basis == "synthetic" or np.isnan(ours):
            note = (
                "The observed data were not used."
                if basis == "synthetic"
                else group.get("missing", "This run's settings or records do not reach it.")
            )
            return [self.study, item, published, ours, np.nan, basis, "not-tested", note]
        rounding = 0.5 * 10.0 ** int(Decimal(text).as_tuple().exponent)
        tolerance, reason = rounding, "The paper's own records must agree within rounding."
        if basis != "original-data":
            tolerance += (
                reach
                + float(group.get("absolute", 0))
                + float(group.get("relative", 0)) * abs(published)
            )
            reason = group["reason"]
        gap = abs(ours - published)
        if gap <= tolerance * (1 + 1e-9):
            verdict, cause = "consistent" if basis == "substitute-data" else "reproduced", reason
        else:
            verdict, cause = _explain(group, key, basis, gap - tolerance, published)
        return [
            self.study,
            item,
            published,
            ours,
            tolerance,
            basis,
            verdict,
            f"{cause} {remark}".strip(),
        ]


def _explain(
    group: dict[str, Any], key: str, basis: str, excess: float, published: float
) -> tuple[str, str]:
    """The listed cause of a miss. It covers only a miss of the size that it was written for."""
    for known in group.get("known", []):
        limit = float(known.get("absolute", 0)) + float(known.get("relative", 0)) * abs(published)
        if (
            any(fnmatchcase(key, pattern) for pattern in known.get("items", ["*"]))
            and excess <= limit
        ):
            return known["verdict"], known["cause"]
    if basis == "substitute-data":
        return "differs", group.get(
            "cause", "Our records are not the paper's; we know of no other cause."
        )
    return "differs", UNEXPLAINED

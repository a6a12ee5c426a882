"""A paper's printed numbers beside ours: in its own rows and columns, and to its own digits.

The `layouts` of data/published say how each table is laid out; docs/scorecard.md has their format.
"""

import csv
import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import ROUND_HALF_UP, Decimal, InvalidOperation
from pathlib import Path
from typing import Any

import pandas as pd

from dronelib.workflow.scoring.published import item_name, printed_cells

Layout = Mapping[str, Any]


@dataclass(frozen=True)
class Cell:
    """A printed value and ours, as text. Either may be empty."""

    printed: str = ""
    ours: str = ""
    verdict: str = ""


@dataclass(frozen=True)
class Table:
    """A paper's table. Each row has its labels and its cells."""

    title: str
    headings: list[str]
    rows: list[tuple[list[str], list[Cell]]]
    other_rows: list[tuple[list[str], list[Cell]]]
    """Ours at places that the paper does not have."""

    @property
    def has_ours(self) -> bool:
        """Whether any of the paper's rows has a value of ours."""
        return any(cell.ours for _, cells in self.rows for cell in cells)

    @property
    def has_both(self) -> bool:
        """Whether any cell has a printed value and ours."""
        return any(cell.printed and cell.ours for _, cells in self.rows for cell in cells)


def like(printed: str, ours: str | float, digits: int = 0) -> str:
    """Our value with the printed one's decimals, and at most so many digits. Text is kept."""
    try:
        value, last_digit = float(ours), Decimal(printed)
    except (ValueError, InvalidOperation):
        return str(ours)
    if not math.isfinite(value):
        return "" if math.isnan(value) else str(value)
    exact = Decimal(f"{value:.{digits or 12}g}")
    return f"{exact.quantize(last_digit, ROUND_HALF_UP) + 0:f}"  # adding zero mends "-0.00"


class Beside:
    """The printed numbers of one paper, and a run's results for it."""

    def __init__(
        self, content: Mapping[str, Any], scorecard: pd.DataFrame, folder: Path | None
    ) -> None:
        """`folder` holds the run's tables. It is None if they may not stand beside the paper's."""
        self.content, self.folder = content, folder
        self.groups = {**content.get("inputs", {}), **content.get("numbers", {})}
        self.printed = {name: printed_cells(group) for name, group in self.groups.items()}
        self.scored = scorecard.set_index("item").to_dict("index")

    def _row(self, group: str, key: str) -> dict[str, Any]:
        """A number's row of the scorecard, if it has one."""
        scored = "where" in self.groups[group]
        return self.scored.get(item_name(self.groups[group], key), {}) if scored else {}

    def _our_cells(self, layout: Layout) -> dict[str, str]:
        """The cells of the layout's result tables, by keys such as "row, column"."""
        if not self.folder:
            return {}
        in_the_paper = {}  # the paper's label for each of our sites
        if (path := self.folder / layout.get("same_rows", "")).is_file():
            in_the_paper = pd.read_csv(path).set_index("site")["gauge"].to_dict()
        count, cells = int(layout.get("key_columns", 1)), {}
        paths = [self.folder / name for name in layout.get("ours", [])]
        for path in filter(Path.is_file, paths):
            header, *rows = csv.reader(path.read_text("utf-8").splitlines())
            for row in rows:
                row[0] = in_the_paper.get(row[0], row[0])
                for column, text in zip(header[count:], row[count:], strict=True):
                    cells[", ".join([*row[:count], column])] = text
        return cells

    def _cell(self, group: str, key: str, unscored: str = "", digits: int = 0) -> Cell:
        """Ours is the value that was scored, else `unscored`; never the paper's own arithmetic."""
        printed, row = self.printed[group].get(key, ""), self._row(group, key)
        if row and row["basis"] != "published-inputs" and row["verdict"] != "not-tested":
            return Cell(printed, like(printed, row["ours"], digits), row["verdict"])
        return Cell(printed, like(printed, unscored, digits))

    def _cells(self, layout: Layout, labels: list[str], ours: Mapping[str, str]) -> list[Cell]:
        cells = []
        for heading, column in layout["columns"].items():
            pattern = column.get("key", f"{{0}}, {heading}")
            key = pattern.format(*labels)
            unscored = ours.get(column.get("ours", pattern).format(*labels), "")
            group, digits = column.get("from") or layout["from"], int(layout.get("digits", 0))
            if "decimals" in column:  # our table has fewer than the printed one
                coarse = like(f"{0:.{column['decimals']}f}", unscored)
                cells.append(replace(self._cell(group, key), ours=coarse))
            elif "as" in column:
                number = self.printed[group][key]
                cells.append(Cell(column["as"].format(number), unscored))
            else:
                cells.append(self._cell(group, key, unscored, digits))
        return cells

    def _foot(self, layout: Layout) -> list[Cell]:
        cells = []
        for column in layout["columns"].values():
            having = (
                name for name in layout["foot"]["from"] if column["foot"] in self.printed[name]
            )
            cells.append(self._cell(next(having), column["foot"]))
        return cells

    def table(self, layout: Layout) -> Table:
        """One of the paper's tables."""
        ours, heads = self._our_cells(layout), layout["heads"]
        listed = layout.get("rows") or _first_parts(self.printed[layout["from"]])
        labels = [row if isinstance(row, list) else [row] for row in listed]
        rows = [(row[: len(heads)], self._cells(layout, row, ours)) for row in labels]
        others = []
        if layout.get("other_rows"):
            for name in [name for name in _first_parts(ours) if name not in listed]:
                pairs = zip(rows[0][1], self._cells(layout, [name], ours), strict=True)
                others.append(([name], [Cell("", like(a.printed, b.ours)) for a, b in pairs]))
        if "foot" in layout:
            rows.append(([layout["foot"]["label"]], self._foot(layout)))
        return Table(layout["title"], [*heads, *layout["columns"]], rows, others)

    def tables(self) -> dict[str, Table]:
        """By the paper's own name for each, such as "Table 6"."""
        layouts = self.content.get("layouts", {})
        return {exhibit: self.table(layout) for exhibit, layout in layouts.items()}

    def numbers(self) -> list[dict[str, Any]]:
        """Every group of the scorecard, with its rows to the printed precision."""
        groups = []
        for name, group in self.content.get("numbers", {}).items():
            rows = [
                row | {"key": key, "printed": text, "shown": like(text, row["ours"])}
                for key, text in self.printed[name].items()
                if (row := self._row(name, key))
            ]
            if rows:
                verdicts = pd.Series([row["verdict"] for row in rows]).value_counts().to_dict()
                groups.append(
                    group | {"rows": rows, "verdicts": verdicts, "remarks": _remarks(rows)}
                )
        return groups


def _remarks(rows: list[dict[str, Any]]) -> list[str]:
    """What a match had to meet, and why some numbers were not tested: one sentence for each."""
    matched = ("reproduced", "consistent", "inconclusive")
    remarks = []
    for start, verdicts in [("Tolerance", matched), ("Not tested", ["not-tested"])]:
        if note := next((row["note"] for row in rows if row["verdict"] in verdicts), ""):
            first_sentence = re.split(r"(?<=\.) (?=[A-Z])", note)[0]
            remarks.append(f"{start}: {first_sentence}")
    return remarks


def _first_parts(cells: Mapping[str, str]) -> list[str]:
    """The rows' labels, in order, from keys such as "row, column"."""
    return list(dict.fromkeys(key.rpartition(", ")[0] for key in cells))

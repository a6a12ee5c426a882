"""Which columns and lines of an unknown table are the stations and their rain."""

import re

import numpy as np
import pandas as pd

from dronelib.data.readers import numbers
from dronelib.data.readers.headings import (
    KINDS,
    allow_evaporation,
    amounts_of,
    names_a_variable,
    only,
    roles,
)
from dronelib.data.readers.layout import Table
from dronelib.data.readers.reading import Reading, choices, each, option, plain, words
from dronelib.data.readers.units import named_in

REMARKS = {"note", "notes", "comment", "comments", "obs", "remarks"}


def _numeric(column: pd.Series) -> bool:
    return any(map(numbers.is_number, column.unique()))


def _has_codes(column: pd.Series) -> bool:
    """Whether some cells are codes such as 1111A, where others may be plain numbers."""
    labels = column.unique()
    return len(labels) <= len(column) / 3 and any(re.fullmatch(r"\d{3,}[A-Z]", x) for x in labels)


def _keep_the_variable(table: Table, reading: Reading) -> None:
    """Where a column says which variable each line holds, keep the lines of ours."""
    for column in table.free[:60]:
        labels = [label for label in table.body[column].unique()[:200] if label]
        headed = only(table.headings[column], "parameter")
        variables = [label for label in labels if roles(label) & {"other", *KINDS}]
        if not labels or not (
            headed or (variables == labels and all(map(names_a_variable, labels)))
        ):
            continue
        likely = amounts_of(reading.kind, labels)
        chosen = [reading.variable] if reading.variable else likely
        if not chosen and len(labels) == 1 and not variables:
            chosen = labels
        if not headed and not table.across and len(labels) == 1:
            continue
        if len(chosen) != 1 or chosen[0] not in labels:
            raise ValueError(
                f"its lines hold the variables {labels[:20]}, and not just one is {reading.kind}. "
                f"If one is, name it: {choices(variable=likely or labels)}."
            )
        reading.applied.add("variable")
        reading.note(f"Only the lines of {chosen[0]!r} are read.")
        table.body = table.body[table.body[column] == chosen[0]].drop(columns=column)
        table.about += chosen
    for column in table.free[:60]:
        if only(table.headings[column], "unit"):
            table.about += [f"({unit})" for unit in table.body[column].unique()[:20]]


def _site_column(table: Table) -> int | None:
    """The column that tells the stations apart. A code does where two have one name."""
    body = table.body
    free = [c for c in table.free[:60] if (body[c] != "").any()]
    if not table.across:  # a column that differs on every line counts the rows
        free = [c for c in free if len(body) < 3 or body[c].nunique() < len(body)]
    named = [c for c in free if only(table.headings[c], "site")]
    when = (
        body.groupby(list(table.keys.values()), sort=False).ngroup()
        if table.keys
        else 0 * body.index.to_series()
    )
    if when.duplicated().mean() > 0.3 or not table.keys:
        named += [
            c for c in free if not _numeric(body[c]) and "flag" not in roles(table.headings[c])
        ]
        named = named or [c for c in free if _has_codes(body[c])]
        named = named or (free[:1] if table.across else [])
    elif table.across and not table.names.any():
        named = free  # the one column before the year
    else:
        named = [c for c in named if body[c].nunique() <= max(len(body) / 3, 1)]

    def confusion(column: int) -> tuple[int, int]:
        codes, labels = pd.factorize(body[column])
        repeats = (when * len(labels) + codes).duplicated().sum()
        # Of equally good columns that are headed as a station, the one with most labels is a code.
        return repeats, -len(labels) if only(table.headings[column], "site") else 0

    return min(named, key=confusion, default=None) if len(named) > 1 else next(iter(named), None)


def unlike_rain(cells: pd.Series, daily: bool) -> str:
    """Why a column's numbers do not have the shape of rain; nothing if they may be rain."""
    x = each(cells.head(5000), numbers.rough, float).dropna().to_numpy()
    x = x[~np.isin(x, numbers.SUSPECTS)]
    distinct = np.unique(x)
    if x.size < 24 or not x.any():
        return ""
    if (distinct < 0).sum() > 3:
        return "is often negative"
    if distinct.size <= 4 and (distinct % 1 == 0).all() and (x > 0).mean() > 0.3:
        return "has only a few whole numbers, as a code or a flag has"
    if distinct.size == 1:
        return "never changes"
    if (x := x[x >= 0]).size < 24 or not x.any():
        return ""
    if x.std() < (0.65 if daily else 0.15) * x.mean() and np.quantile(x, 0.05) > 0.1 * x.mean():
        return "is never nearly dry"
    if daily and np.mean(np.diff(x) ** 2) < 0.2 * x.var():
        return "changes too slowly from day to day"
    return ""


def _may_hold(kind: str, heading: str, cells: pd.Series, alone: bool) -> bool:
    """Whether, by its heading, a column may be the variable or a station's values of it."""
    suggests = roles(heading)
    if only(heading, "site") or (
        "flag" in suggests and (kind in suggests or names_a_variable(heading) or len(heading) > 3)
    ):
        return False
    if not _numeric(cells):  # a station with no value is kept, so that its absence shows
        if alone and kind in suggests:
            raise ValueError(
                f"its column {heading!r} holds no number. Check that the export finished."
            )
        empty = each(cells, lambda cell: bool(numbers.BLANKS.fullmatch(plain(cell)))).all()
        return bool(heading and empty and not suggests and not words(heading) & REMARKS)
    if (
        kind not in suggests
        and len(cells) > 2
        and (each(cells.head(1000), numbers.rough, float).diff().iloc[1:] == 1).all()
    ):
        return False  # it numbers the rows
    a_total = words(heading) <= {"total", "sum", "mean", "media", "mm", "value"}
    return bool(amounts_of(kind, [heading])) or (alone and a_total) or not names_a_variable(heading)


def _value_columns(table: Table, daily: bool, reading: Reading) -> list[int]:
    """The columns of the wanted variable. Says which others were left out."""
    free, headings, body = table.free, table.headings, table.body
    if reading.variable in table.names[free].values and not reading.columns:
        reading.applied.add("variable")
        allow_evaporation(reading, [reading.variable or ""])
        return [c for c in free if table.names[c] == reading.variable]
    if reading.columns:
        reading.applied.add("columns")
        if absent := set(reading.columns) - set(table.names[free]):
            raise ValueError(
                f"it has no column {absent.pop()!r}. Its columns are "
                f"{list(filter(None, table.names[free]))[:40]}."
            )
        return [c for c in free if table.names[c] in reading.columns]
    chosen = [c for c in free if _may_hold(reading.kind, headings[c], body[c], len(free) == 1)]
    amounts = set(amounts_of(reading.kind, headings[chosen].tolist()))
    named = [c for c in chosen if headings[c] in amounts]
    # "Rain Gauge 3" is one station among others, where "Rain" is one variable among others.
    gauges = all("site" in roles(headings[c]) for c in named)
    if named and not (gauges and not any(roles(headings[c]) for c in set(chosen) - set(named))):
        chosen = named
    chosen = chosen if any(_numeric(body[c]) for c in chosen) else []
    reasons = {
        c: why
        for c in chosen
        if reading.kind == "rain" and headings[c] not in amounts and not named_in(headings[c])
        if not table.about and (why := unlike_rain(body[c], daily))
    }
    likely = [c for c in chosen if c not in reasons]
    if not any(_numeric(body[c]) for c in likely):
        found = "".join(
            f" {table.names[c] or c + 1!r} {why}." for c, why in list(reasons.items())[:3]
        )
        raise ValueError(
            f"no column holds {reading.kind} amounts.{found} Its columns are "
            f"{list(filter(None, table.names[free]))[:40]}. If one does, name it with --columns; "
            "if none does, export the file again with it."
        )
    if table.site is not None and len(chosen) > 1:
        raise ValueError(
            f"each station has several columns of values, {table.names[chosen].tolist()[:40]}. "
            f"Name the one with the {reading.kind}"
            + (
                f", which looks like {option('columns', table.names[likely[0]])}."
                if len(likely) == 1
                else " with --columns."
            )
        )
    left = [
        headings[c] or f"number {c + 1}"
        for c in sorted(set(free) - set(likely))
        if (body[c] != "").any()
    ]
    if left:
        reading.note(
            "Columns not used, being taken for flags or other variables: "
            f"{', '.join(map(repr, dict.fromkeys(left)))}. --columns chooses others."
        )
    return likely


def choose(table: Table, daily: bool, reading: Reading) -> None:
    """Choose a table's `site`, `series` and `about`."""
    _keep_the_variable(table, reading)
    table.site = _site_column(table)
    if table.across:
        table.series = dict.fromkeys(table.parts, "")
    else:
        chosen = _value_columns(table, daily, reading)
        if table.site is not None and len(chosen) > 1:
            raise ValueError(
                "each station can have only one column of values. Give --columns once."
            )
        unnamed = [c for c in chosen if not table.names[c]]
        if unnamed and len(chosen) > 1 and table.names[table.free].any() and table.title:
            raise ValueError(
                f"column {unnamed[0] + 1} has no heading on the header's last line, so the header "
                "may have several lines. Say what each column is."
            )
        numbered = {c: f"column {c + 1}" if len(chosen) > 1 else "" for c in chosen}
        table.series = {c: table.names[c] or numbered[c] for c in chosen}
    table.about += table.headings[list(table.series)].tolist()

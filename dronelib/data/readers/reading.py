"""The options of one reading, and the record of what it assumed."""

import re
import shlex
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from dronelib.methods.core.units import plain

MOST_MISSING_DAYS = 27
"""The greatest `max_missing_days`, which leaves February one day."""


def words(text: str) -> set[str]:
    """The runs of letters in a heading, in plain form; camelCase counts as two."""
    return set(re.findall(r"[a-z]+", plain(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text))))


def each(column: pd.Series, function: Callable[[str], Any], dtype: Any = bool) -> pd.Series:
    """A function of every cell, worked out once for each distinct one."""
    codes, distinct = pd.factorize(column.to_numpy(object))
    values = np.fromiter(map(function, distinct), dtype, len(distinct))
    return pd.Series(values[codes], column.index, dtype=values.dtype)


def option(name: str, value: object) -> str:
    """An option as the command line and as Python spell it."""
    return f"--{name.replace('_', '-')} {shlex.quote(str(value))} ({name}={value!r})"


def choices(**offered: Sequence[object]) -> str:
    """One option with each of the values that it may take, so that none looks like our advice."""
    ((name, values),) = offered.items()
    return " or ".join(option(name, value) for value in values[:12])


@dataclass
class Reading:
    """See `read_series` for the options."""

    kind: str = "rain"
    """Or "pet", also summed; or "soil" or "temperature", which are averaged."""
    daily: bool = False
    units: str | None = None
    missing: Sequence[str | float] | None = None
    columns: Sequence[str] | None = None
    variable: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    sep: str | None = None
    decimal: str | None = None
    date_order: str | None = None
    water_year: str | None = None
    skip: int | None = None
    names: Sequence[str] | None = None
    date_format: str | None = None
    dry: Sequence[str] | None = None
    max_missing_days: int = 0
    absent: str | None = None
    count_days: bool = False
    """Whether months of days get a coordinate `days_lacking`."""
    workbook: bool = False
    alone: bool = True
    """Whether the file is the only one, and so must hold a whole series."""
    in_memory: bool = False
    """Whether the user has passed a table or an array, and no file."""
    notes: list[str] = field(default_factory=list)

    # What the readers have found, for the checks.
    unit_assumed: bool = False
    dates_stated: bool = False
    sheet_name: str = ""
    applied: set[str] = field(default_factory=set)
    """The options that had a bearing on this file."""
    marks: Counter[str] = field(default_factory=Counter)
    """How many cells were taken for no data under each mark that could also mean no rain."""

    @property
    def summed(self) -> bool:
        """Whether the variable is a flow of water."""
        return self.kind in ("rain", "pet")

    def note(self, text: str) -> None:
        """Record an assumption, once."""
        if text not in self.notes:
            self.notes.append(text)

"""From dated values to a regular table of days or months."""

import numpy as np
import pandas as pd

from dronelib.data.readers.reading import Reading, option
from dronelib.methods.core.arrays import between_first_and_last

MAX_VALUES = 250_000_000
"""Dates times sites, gaps included."""
YEARLY = "it has one value a year. Monthly or daily values are needed, in one file or in several."
SUM_FIRST = (
    "If no report was lost, read it with pandas, and pass series.resample('D').sum() to "
    "dronelib.read_series."
)
DEKADS = [{1, 11, 21}, {5, 15, 25}, {10, 20, 28, 29, 30, 31}]
PENTADS = [{1, 6, 11, 16, 21, 26}, {5, 10, 15, 20, 25, 28, 29, 30, 31}]


def month_lengths(months: np.ndarray) -> np.ndarray:
    """The days of months that are counted from January 1970."""
    first = np.asarray(months).astype("M8[M]")
    following = first + np.timedelta64(1, "M")
    return (following.astype("M8[D]") - first.astype("M8[D]")).astype(np.int8)


def day_numbers(entries: pd.DataFrame) -> np.ndarray:
    """The day of each entry, counted from 1970."""
    first = entries["month"].to_numpy().astype("M8[M]").astype("M8[D]").astype(np.int32)
    return first + entries["day"].to_numpy() - 1


def _within_days(one: pd.DataFrame) -> int:
    """How many even steps a day has, by one station's entries."""
    known = one[one["value"].notna()]
    stamps = np.unique(1441 * day_numbers(known).astype(int) + known["minute"].to_numpy())
    gaps = np.diff(stamps)[np.diff(stamps // 1441) == 0]
    if gaps.size <= 0.3 * stamps.size:
        return 1
    minutes = int(pd.Series(gaps).mode()[0])
    if 1440 % minutes:
        raise ValueError(
            f"its times are {minutes} minutes apart, which do not fill a day. {SUM_FIRST}"
        )
    return 1440 // minutes


def _within_months(one: pd.DataFrame, reading: Reading) -> int | None:
    """How many steps a month has, by one station's entries; None if they are days."""
    days = one.drop_duplicates(["month", "day"])
    if days.duplicated("month").mean() > 0.2:
        for kinds, count in [(DEKADS, 3), (PENTADS, 6)]:
            if any(count <= days["day"].nunique() and set(days["day"]) <= kind for kind in kinds):
                return count
        gaps = pd.Series(np.diff(np.sort(day_numbers(days))))
        if (usual := gaps.mode()[0]) > 1 and (gaps == usual).mean() > 0.6:
            name = "weekly" if usual == 7 else f"{usual} days apart"
            raise ValueError(
                f"its values are {name}, and such steps do not add up to months. Give daily, "
                "ten-day or monthly totals."
            )
        return None
    if reading.alone and (days["month"] % 12).nunique() == 1 and len(days) > 1:
        raise ValueError(YEARLY)
    day, last = days["day"], days["day"] == month_lengths(days["month"].to_numpy())
    if not ((day == day.mode()[0]) | last | day.isin([1, 14, 15, 16])).all():
        if reading.absent == "dry":
            return None
        raise ValueError(
            "its dates are neither daily nor on one day of each month. Give every day, or one "
            f"total a month; or if it lists only the days with rain, {option('absent', 'dry')}."
        )
    if (late := last & days["utc"] & (days["minute"] >= 780) & (days["minute"] % 30 == 0)).any():
        raise ValueError(
            f"line {days['line'][late].iloc[0]}: a stamp late on a month's last day in UTC may be "
            "the next month's start in local time. Write the dates without a time."
        )
    return 1


def slots(entries: pd.DataFrame, reading: Reading) -> tuple[str, int, np.ndarray]:
    """The step, "D" or "MS"; the parts that it has in the file; and the part of each entry."""
    one = entries[entries["site"] == np.bincount(entries["site"]).argmax()]
    if (parts := _within_days(one)) > 1:
        minute = entries["minute"].to_numpy()
        part, off = np.divmod(minute - minute.min(), 1440 // parts)
        if (bad := (off != 0) | (part >= parts)).any():
            raise ValueError(
                f"line {entries['line'].iloc[bad.argmax()]}: its time is off the even steps of "
                f"the others. {SUM_FIRST}"
            )
        reading.note(
            f"{parts} values a day were {'summed' if reading.summed else 'averaged'} by the date "
            "that each bears. A day that lacks one counts as missing."
        )
        return "D", parts, parts * day_numbers(entries).astype(int) + part
    if (count := _within_months(one, reading)) is None:
        return "D", 1, day_numbers(entries)
    if count == 1:
        reading.note("Values are monthly, each for the month of its date.")
        return "MS", 1, entries["month"].to_numpy()
    reading.note(f"Values are for {30 // count} days each, and a month needs all {count} of them.")
    part = np.minimum((entries["day"].to_numpy() - 1) // (30 // count), count - 1)
    return "MS", count, count * entries["month"].to_numpy() + part


def _refuse_clash(entries: pd.DataFrame, slot: np.ndarray, at: int, sites: list[str]) -> None:
    both = entries[(slot == slot[at]) & (entries["site"] == entries["site"].iloc[at])]
    first, second = both.sort_values("line").drop_duplicates("value")[:2].itertuples()
    raise ValueError(
        f"line {first.line} and line {second.line} both give "
        f"{np.datetime64(first.month, 'M')}-{first.day:02d} for {sites[first.site]!r}, as "
        f"{first.value:g} and {second.value:g}. Remove the wrong one; if they are two stations, "
        "add a column headed station, or mark it with --names."
    )


def without_contradictions(
    entries: pd.DataFrame, sites: list[str], reading: Reading
) -> pd.DataFrame:
    """Void the values that an agency gives twice and differently, at one date and level."""
    keys = ["site", "month", "day", "minute", "level"]
    twice = entries[entries.duplicated(keys, keep=False)]
    differing = twice[twice.groupby(keys)["value"].transform("nunique") > 1]
    if differing.empty:
        return entries
    months = differing.drop_duplicates(["site", "month"])
    named = [f"{np.datetime64(x.month, 'M')} at {sites[x.site]}" for x in months[:20].itertuples()]
    reading.note(
        f"{len(months)} month(s) are given twice at one level, and the values that differ count as "
        f"missing: {', '.join(named)}."
    )
    return entries.assign(value=entries["value"].mask(entries.index.isin(differing.index)))


def fill_as_dry(values: np.ndarray, slot: np.ndarray, site: np.ndarray) -> np.ndarray:
    """Give no rain, in place, to the steps of (day, part, site) that lie between a site's lines.

    `slot` counts each entry's step from the first. Gives the days that each site's lines span.
    """
    flat = values.reshape(-1, values.shape[2])
    listed = np.zeros(flat.shape, bool)
    listed[slot, site] = True
    spanned = between_first_and_last(listed)
    flat[spanned & ~listed] = 0
    return np.asarray(spanned.reshape(values.shape).any(axis=1))


def arrange(
    entries: pd.DataFrame, slot: np.ndarray, parts: int, sites: list[str], reading: Reading
) -> tuple[int, np.ndarray]:
    """The first day or month, and the values over (step, part, site). No two may disagree."""
    first = int(slot.min()) // parts
    steps = int(slot.max()) // parts - first + 1
    if steps * parts * len(sites) > min(MAX_VALUES, 2 * 10**7 + 200 * len(entries)):
        raise ValueError(
            f"its dates and stations span {steps * parts * len(sites):,} values, most of them "
            "absent. Look for a mistyped year, or split the file."
        )
    table = np.full((steps * parts, len(sites)), np.nan)
    known = entries["value"].notna()
    for level in np.unique(entries["level"]):  # a higher level is written over a lower one
        chosen = (known & (entries["level"] == level)).to_numpy()
        some, where = (entries, slot) if chosen.all() else (entries[chosen], slot[chosen])
        at, value = (where - first * parts, some["site"].to_numpy()), some["value"].to_numpy()
        table[at] = value
        if (clash := table[at] != value).any():
            _refuse_clash(some, where, int(clash.argmax()), sites)
    if (repeats := known.sum() - np.isfinite(table).sum()) and not entries["level"].any():
        reading.note(f"{repeats} value(s) that repeat another line's were counted once.")
    return first, table.reshape(steps, parts, len(sites))


def lengths(step: str, first: int, steps: int, parts: int) -> np.ndarray:
    """The days that each value covers, over (step, part, 1)."""
    if step == "D":
        return np.full((1, 1, 1), 1 / parts)
    days = np.full((steps, parts, 1), 30.0 // parts)
    days[:, -1, 0] += month_lengths(first + np.arange(steps)) - 30
    return days


def reset_of_running_totals(values: np.ndarray, parts: int) -> int | None:
    """If values over (step, place) run up through each day: the part of it that starts afresh.

    The day's parts are counted from the first step.
    """
    change = np.nan_to_num(np.diff(values, axis=0))
    part = np.arange(1, len(values)) % parts
    falls = np.bincount(part, (change < -1e-3 * np.abs(change).max(initial=0)).sum(axis=1), parts)
    if np.unique(part[(change > 0).any(axis=1)]).size <= 2 or falls.max() < max(
        1, 0.7 * falls.sum()
    ):
        return None
    if falls.max() < falls.sum() and falls.sum() >= 5:
        raise ValueError(
            "its values run up through each day, but do not always start afresh at one hour. Give "
            "each step's own rain, or the daily totals."
        )
    return int(falls.argmax()) if falls.max() == falls.sum() else None


def without_running_totals(values: np.ndarray, reading: Reading) -> np.ndarray:
    """Each step's own rain, over (day, part, site), where the file has the rain so far that day."""
    flat = values.reshape(-1, values.shape[2])
    if (reset := reset_of_running_totals(flat, values.shape[1])) is None:
        return values
    reading.note("The values run up through each day, so each step's rain is their rise.")
    rises = np.diff(flat, axis=0, prepend=np.nan).clip(min=0).reshape(values.shape)
    rises[:, reset] = values[:, reset]
    return rises


def over_their_days(values: np.ndarray, covered: np.ndarray, first: int, reading: Reading) -> None:
    """Keep or void, in place, the totals of (day, 1, site) that cover several days.

    Such a total is right for its month, but says nothing of any one day, or of two months.
    """
    month = (first + np.arange(len(values))).astype("M8[D]").astype("M8[M]")
    for day, _, site in np.argwhere((covered > 1) & np.isfinite(values)):
        start = day - int(covered[day, 0, site]) + 1
        if reading.daily or start < 0 or month[start] != month[day]:
            values[day, 0, site] = np.nan
        else:
            values[start:day, 0, site] = np.nan_to_num(values[start:day, 0, site])
        reading.note(
            "A total over several days counts for its month, if they all lie in that month."
        )

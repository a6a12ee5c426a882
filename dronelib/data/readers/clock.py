"""Hourly rain in local time, whose clocks skip an hour in spring and repeat one in autumn.

Many files do not name their time zone. So we look for one in which the hours that the record lacks,
or has twice, are those at which the clocks changed. Each such day is then given 24 hours: the
skipped hour is dry, and the repeated one has the rain of both.
"""

import zoneinfo
from typing import NamedTuple

import numpy as np
import pandas as pd
import xarray as xr

from dronelib.data.readers.reading import Reading
from dronelib.data.readers.steps import day_numbers

HOUR = pd.Timedelta(hours=1)
NIGHT = (23, 0, 1, 2, 3)
"""The hours at which clocks are changed."""


class Changes(NamedTuple):
    """The stamps that a change of the clocks has left out of a record, and has doubled."""

    skipped: pd.DatetimeIndex
    repeated: pd.DatetimeIndex


def _lone_hours(stamps: pd.DatetimeIndex, step: pd.Timedelta) -> pd.DatetimeIndex:
    """Of sorted stamps, those in a run that lasts just one hour, at night."""
    run = (stamps.to_series().diff() != step).cumsum()
    return stamps[(run.map(run.value_counts()) == HOUR // step) & stamps.hour.isin(NIGHT)]


def _moved(stamp: pd.Timestamp, zone: zoneinfo.ZoneInfo) -> int:
    """1 if the zone's clocks skipped this time, -1 if they showed it twice, and otherwise 0."""
    first, second = (stamp.to_pydatetime().replace(tzinfo=zone, fold=fold) for fold in (0, 1))
    return int(np.sign(first.timestamp() - second.timestamp()))


def changes(stamps: pd.DatetimeIndex, reading: Reading) -> Changes | None:
    """The changes of the clocks in a record of hourly or finer steps, if it shows any."""
    lines = stamps.value_counts().sort_index()
    listed = pd.DatetimeIndex(lines.index)
    gaps = listed.to_series().diff().dropna()
    step = gaps.mode()[0] if len(gaps) else 2 * HOUR
    if not reading.summed or HOUR % step or (listed[-1] - listed[0]) / step > 10 * len(listed):
        return None
    absent = pd.date_range(listed[0], listed[-1], freq=step).difference(listed)
    absent, doubled = _lone_hours(absent, step), _lone_hours(listed[lines == 2], step)
    if absent.empty and doubled.empty:
        return None
    by_zone = {
        zone: Changes(
            absent[[_moved(stamp, zone) > 0 for stamp in absent]],
            doubled[[_moved(stamp, zone) < 0 for stamp in doubled]],
        )
        for zone in map(zoneinfo.ZoneInfo, sorted(zoneinfo.available_timezones()))
    }
    for zone, found in sorted(by_zone.items(), key=lambda item: -sum(map(len, item[1]))):
        if found.skipped.empty and found.repeated.empty:
            break
        # A record that has a value at a time which never was in this zone is not from there.
        existing = listed.tz_localize(zone, ambiguous=np.ones(len(listed), bool), nonexistent="NaT")
        if not existing.hasnans:
            days = sorted({f"{stamp:%Y-%m-%d}" for part in found for stamp in part})
            reading.note(
                f"The times are local, and the clocks changed on {len(days)} day(s), first on "
                f"{days[0]}. Those days have 23 or 25 hours."
            )
            return found
    return None


def entries_over_changes(entries: pd.DataFrame, reading: Reading) -> pd.DataFrame:
    """A table's entries, with 24 hours on the days when the clocks changed."""
    if entries["minute"].nunique() < 24:
        return entries
    minutes = 1440 * day_numbers(entries).astype(int) + entries["minute"].to_numpy()
    timed = entries.assign(time=minutes.astype("M8[m]").astype("M8[s]"))
    turn = timed.groupby(["site", "time"]).cumcount()
    stamps = timed.assign(turn=turn).drop_duplicates(["time", "turn"])["time"]
    if not (found := changes(pd.DatetimeIndex(stamps), reading)):
        return entries
    twice = timed["time"].isin(found.repeated)
    both = timed[twice].groupby(["site", "time"])["value"]
    timed.loc[twice, "value"] = both.transform(lambda values: values.sum(skipna=False))
    # Each site that reports in the hour after a skipped one gets that one as well.
    dry = timed[(timed["time"] - HOUR).isin(found.skipped)]
    dry = dry.assign(minute=dry["minute"] - 60, value=0.0)
    whole = pd.concat([timed[~twice | (turn == 0)], dry[dry["minute"] >= 0]], ignore_index=True)
    return whole.drop(columns="time")


def array_over_changes(values: xr.DataArray, reading: Reading) -> xr.DataArray:
    """An array over `time`, with 24 hours on the days when the clocks changed."""
    stamps = values["time"].to_index()
    if not isinstance(stamps, pd.DatetimeIndex) or not (found := changes(stamps, reading)):
        return values
    again = stamps.duplicated() & stamps.isin(found.repeated)
    if not stamps[~again].is_unique:
        return values
    whole = stamps[~again].union(found.skipped)
    first, second = (values.isel(time=x).reindex(time=whole, fill_value=0) for x in (~again, again))
    return (first + second).assign_attrs(values.attrs)

"""The checks of every reading, whichever reader made it. Each names only cures that can work."""

import datetime as dt

import numpy as np
import pandas as pd
import xarray as xr

from dronelib.data.readers import numbers
from dronelib.data.readers.reading import Reading, choices, option
from dronelib.methods.core.arrays import between_first_and_last
from dronelib.methods.core.units import MOST_A_YEAR, PER_YEAR, WETTEST, water, yearly_total

LAST_PROJECTED = 2100
"""A table that starts after this year holds no climate projection."""


def sample(values: xr.DataArray) -> np.ndarray:
    """Over (time, place): all the places, or a few spread over a large or lazy grid."""
    most = 10**6 if values.ndim < 3 else 50  # along each dimension
    if values.chunks:
        most = 4
    steps = {dim: -(-size // most) for dim, size in values.sizes.items() if dim != "time"}
    some = values.isel({dim: slice(step // 2, None, step) for dim, step in steps.items()})
    return some.transpose("time", ...).values.reshape(values.sizes["time"], -1)


def _far_above_the_rest(counts: pd.Series) -> list[float]:
    """The greatest amount, if it lies after a huge jump and recurs or no gauge could hold it."""
    amounts = counts.index.to_numpy()
    jumps = np.flatnonzero((amounts[1:] > 3 * amounts[:-1]) & (amounts[1:] >= 500)) + 1
    jumps = jumps[jumps >= max(amounts.size - 3, 3)]
    if not jumps.size:
        return []
    beyond = counts.iloc[jumps[0] :]
    return [amounts[-1]] if beyond.max() > 1 or beyond.index[0] > WETTEST["D"] else []


def _usual_codes(counts: pd.Series, in_a_table: bool) -> list[float]:
    """Those of the usual codes that are well above all other amounts, or far more frequent."""
    others, found = counts.drop(list(numbers.SUSPECTS), errors="ignore"), []
    for code in counts.index.intersection(numbers.SUSPECTS):
        near = others[np.abs(others.index / code - 1) < 0.1]
        frequent = counts[code] >= 4 + 3 * max(near, default=0)
        above = code > 1.25 * max(others.index, default=0)
        # An array can declare its code, so there a lone 99 is more likely to be a storm.
        if frequent or (above and (in_a_table or code > 100)):
            found.append(code)
    return found


def refuse_codes(written: np.ndarray, reading: Reading, lines: np.ndarray | None = None) -> None:
    """Stop at an amount that looks like a code for no data. `lines` are those of a table."""
    if not reading.summed or "none" in (reading.missing or ()) or not (written >= 99).any():
        return
    if lines is None:  # an array may be in single precision, which cannot hold 99.9
        for code in numbers.SUSPECTS:
            written = np.where(written == np.float32(code), code, written)
    amounts, times = np.unique(written[written > 0], return_counts=True)
    counts = pd.Series(times, amounts)
    codes = _far_above_the_rest(counts)
    if reading.missing is None and np.isin(numbers.SUSPECTS, amounts).any():
        codes += _usual_codes(counts, in_a_table=lines is not None)
    if codes:
        code = codes[0]
        where = "" if lines is None else f"line {lines[written == code][0]}: "
        if_rain = f"; if it is rain, {option('missing', 'none')}" if code <= WETTEST["D"] else ""
        raise ValueError(
            f"{where}{code:g} occurs {counts[code]} time(s), and among the other amounts it looks "
            "like a missing-value code. If it is one, give "
            f"{option('missing', f'{code:g}')}{if_rain}."
        )


def ask_unit(values: np.ndarray, step: str, candidates: list[str], doubt: str) -> ValueError:
    """The question for a unit, with what the rain over (time, site) would come to in each."""
    offers = {}
    for unit in candidates:
        known = water(unit)
        assert known
        steps = known.per_day * 365.25 / PER_YEAR[step] if known.per_day else 1
        offers[unit] = yearly_total(values, step) * known.millimetres * steps
    possible = {unit: total for unit, total in offers.items() if 1 < total < MOST_A_YEAR} or offers
    listed = (f"{option('units', unit)} for {x:,.0f} mm a year" for unit, x in possible.items())
    return ValueError(f"{doubt}. Say which unit it has: {', or '.join(listed)}.")


def check_millimetres(values: np.ndarray, step: str) -> None:
    """Ask for the unit of rain that names none, if it is unlikely to be in mm."""
    total, places = yearly_total(values, step, PER_YEAR[step]), numbers.decimals(values)
    desert = places <= 1 and (values == 0).sum() > 0.1 * np.isfinite(values).sum()
    # Inches are written in hundredths. Finer amounts are in doubt if another unit would be usual.
    usual = 12 < total < 100 or 0.2 < total < 4
    if 0 < total < 100 and not desert and (places == 2 or usual):
        others = ["in", "mm/day"] if step == "MS" else ["in"]
        others = ["m", *others] if total < 4 else others
    elif 0 < total < 0.2:
        others = ["kg m-2 s-1", "m", "m/day"] if step == "MS" else ["kg m-2 s-1", "m"]
    elif total > (4000 if places == 0 and np.nanstd(values) else MOST_A_YEAR):
        others = ["0.1 mm"]
    else:
        return
    doubt = f"it names no unit, and its rain comes to {total:,.1f} a year, which is unlikely in mm"
    raise ask_unit(values, step, [*others, "mm"], doubt)


def _check_dates(values: np.ndarray, years: np.ndarray, reading: Reading) -> None:
    """A projection lies in the future too, so only dates that may be misread are refused."""
    years, this_year = years[np.isfinite(values).any(axis=1)], dt.date.today().year
    if not years.size or years[-1] <= this_year + 1:
        return
    stray = np.diff(years).max(initial=0) > 50 and (years > this_year + 1).mean() < 0.05
    if stray:
        raise ValueError(
            f"a few of its dates lie far in the future, in {years[-1]}. Correct the mistyped year."
        )
    if years[0] > LAST_PROJECTED and not reading.dates_stated:
        raise ValueError(
            f"its dates were read as {years[0]} to {years[-1]}, which lies in the future. Say how "
            "they are written, with --date-format; or read the file with pandas, and pass that."
        )
    reading.note(f"The dates run to {years[-1]}, so the values are taken as a projection.")


def _check_sites(values: np.ndarray) -> None:
    known = np.isfinite(values)
    counts = known.sum(axis=0)[known.any(axis=0)]
    if counts.size >= 12 and known.any(axis=1).sum() >= 12 and np.median(counts) == 1:
        raise ValueError(
            f"it gives {counts.size} sites with one value each, so a counter of rows may have been "
            "taken for the station. Say what each column is with --names, where 'station' marks "
            "the right one and '-' leaves one out."
        )


def _check_marks(values: xr.DataArray, step: str, reading: Reading) -> None:
    """A mark that was read as missing may mean a dry day, if it costs most of the months."""
    doubtful = [mark for mark in reading.marks if mark or not (values == 0).any()]
    if not doubtful:
        return
    known = values.notnull()
    begun = known.copy(data=between_first_and_last(known.values))
    lacking, inside = (each.resample(time="MS").sum() for each in (begun & ~known, begun))
    lost = int((lacking > (reading.max_missing_days if step == "D" else 0)).sum())
    months = int((inside > 0).sum())
    mark = max(doubtful, key=reading.marks.__getitem__)
    if reading.marks[mark] >= lost > 0.5 * months:
        named = repr(mark) if mark else "an empty cell"
        raise ValueError(
            f"{named}, taken for no data, costs {lost} of its {months} months. "
            f"Say what it means: {choices(dry=[mark])} for no rain, or "
            f"{choices(missing=[mark])} for no data."
        )


def _check_changes(values: np.ndarray, step: str) -> None:
    """Daily rain falls back as often as it rises. A store, or a total that runs on, does not."""
    change, wet = np.diff(values, axis=0), values[1:] > 0
    rises, falls, stays = (change > 0).sum(), (change < 0).sum(), (wet & (change == 0)).sum()
    runs_on = rises >= 20 and rises >= 5 * falls and stays > 0.2 * wet.sum()
    large = rises > 20 and yearly_total(values, step) > 4000
    creeps = large and np.nanmean(change**2) < 0.05 * np.nanvar(values)
    if step == "D" and (runs_on or creeps):
        raise ValueError(
            "its values build up from day to day, as snowpack or a running total does, and are not "
            "each day's rain. Give the daily amounts."
        )


def _below_the_record(x: np.ndarray, step: str) -> np.ndarray:
    if x.size and np.fmax.reduce(x, None) > WETTEST[step]:
        raise ValueError(
            f"{np.nanmax(x):g} mm in a {'day' if step == 'D' else 'month'} is more than any gauge "
            "has recorded. Correct that value, or check that the numbers are rain, in that unit."
        )
    return x


def possible(values: xr.DataArray, step: str) -> xr.DataArray:
    """Rain that no world record contradicts. A lazy array refuses when it is computed."""
    return xr.apply_ufunc(_below_the_record, values, kwargs={"step": step}, dask="parallelized")


def check(values: xr.DataArray, step: str, reading: Reading) -> xr.DataArray:
    """Refuse daily or monthly values that cannot be what the file means."""
    some = sample(values)
    _check_dates(some, values["time"].dt.year.values, reading)
    _check_sites(some)
    if not reading.summed:
        return values
    if reading.unit_assumed:
        reading.note("The file names no unit: amounts are taken as mm (--units sets another).")
    if reading.kind != "rain":
        return values
    _check_marks(values, step, reading)
    _check_changes(some, step)
    if reading.unit_assumed:
        check_millimetres(some, step)
    if (total := yearly_total(some, step, PER_YEAR[step])) > MOST_A_YEAR:
        raise ValueError(
            f"its rain comes to {total:,.0f} mm a year, which no place gets. Check that the "
            "numbers are rain, and that their unit is right."
        )
    return possible(values, step)

"""`dronelib events`: a record's droughts, how rare each was, and whether one is under way."""

import warnings
from argparse import Namespace

import numpy as np
import pandas as pd
import xarray as xr

from dronelib.methods.core.months import month_name
from dronelib.methods.core.parallel import progress
from dronelib.methods.droughts.events import Rules, events_under, find_events
from dronelib.methods.droughts.return_periods import rate_events
from dronelib.methods.indices.monthly import spi
from dronelib.workflow.commands import export, inputs
from dronelib.workflow.commands.present import LACKING, up_to_the_present, why_unknown

MAX_SERIES = 500
PERIODS = ["return_period", "return_period_low", "return_period_high"]


def _catalogue(index: xr.DataArray, rules: Rules, model: str) -> pd.DataFrame:
    """One series' events, with the wait for one at least as long and as severe."""
    events = find_events(index, **vars(rules))
    events[PERIODS] = np.nan
    known = index["time"].to_index()[index.notnull().values]
    events["under_way"] = events["end"] == known[-1] if len(known) else False
    if len(events):
        try:
            periods = rate_events(index, events["duration"], events["severity"], rules, model)
            events[PERIODS] = periods.xs("AND", level="kind").to_numpy()
        except ValueError as problem:
            warnings.warn(f"{index['site'].item()} has no return periods. {problem}", stacklevel=1)
    for column in ("start", "end", "peak_date"):
        events[column] = list(map(month_name, events[column]))
    return events


def _years(value: float) -> str:
    if not np.isfinite(value):
        return "beyond reach" if value > 0 else "unknown"
    return f"{value:.1f}" if value < 10 else f"{float(f'{value:.2g}'):,.0f}"


def _present(events: pd.DataFrame, index: xr.DataArray, rain: xr.DataArray, rules: Rules) -> str:
    """Whether a drought is under way; or that a gap hides the answer, and which gap."""
    dates, known = index.indexes["time"], np.flatnonzero(index.notnull())
    if not known.size:
        return ""
    last, scale = known[-1], index.attrs["scale"]
    so_far = index[: last + 1]
    with_dry_gaps = so_far.copy()
    with_dry_gaps[known[0] :] = so_far[known[0] :].fillna(rules.threshold - 1)
    possible = events_under(rules, with_dry_gaps)
    possible = possible[possible["end"] == dates[last]]
    gaps = ""
    if len(possible):
        first = max(dates.get_loc(possible["start"].item()) - scale + 1, 0)
        gaps = why_unknown(rain[first : last + 1], dates[-1])

    state = f"In {month_name(dates[last])}, the last month known, the SPI is {index[last]:.2f}"
    if events["under_way"].any():
        text = f"{state}: a drought is under way, since {events['start'].iloc[-1]}"
        text += f" or earlier. A gap may hide its start. {gaps}" if gaps else "."
    elif gaps:
        text = f"{state}. Whether a drought is under way is unknown, because of a gap. {gaps}"
    elif index[last] < rules.threshold:
        text = (
            f"{state}: no drought that meets these rules is under way, since it has been dry for "
            f"under {rules.min_duration} months."
        )
    else:
        text = f"{state}: no drought that meets these rules is under way."
    if since := why_unknown(rain[last + 1 :], dates[-1]):
        if rain[last + 1 : -1].size:  # more than the month that is under way
            text = text.replace(" is under way", " was under way then")
            text += f"\nThe present, {month_name(dates[-1])}, is unknown."
        text += f" {since}"
    return text


def _describe(events: pd.DataFrame, index: xr.DataArray, title: str, present: str) -> str:
    if not index.count():
        return f"{title}: too few usable years to fit."
    lines = [f"{title}: {len(events)} drought(s)"]
    if len(events):
        lines.append(
            "start    end      months  severity   peak  in       return period in years (95% "
            "interval)"
        )
    for row in events.itertuples():
        period, low, high = (_years(getattr(row, name)) for name in PERIODS)
        lines.append(
            f"{row.start}  {row.end}  {row.duration:5}{'+' if row.censored else ' '}  "
            f"{row.severity:8.1f}  {row.peak:5.2f}  {row.peak_date}  {period} ({low} to {high})"
        )
    if events["censored"].any():
        lines.append("+ touches an end of the record or a gap, so it may be longer and rarer.")
    return "\n".join([*lines, present])


def run(arguments: Namespace) -> int:
    """List the droughts of each series."""
    rules = Rules(arguments.threshold, arguments.end, arguments.min_duration, arguments.pool)
    if arguments.out and arguments.out.suffix.lower() == ".nc":
        raise ValueError("A list of events is a table. Give --out FILE.csv or FILE.xlsx.")
    precip, origin = inputs.read(arguments, count_days=True)
    sites = up_to_the_present(inputs.sites_of(precip, arguments, MAX_SERIES))
    totals = sites.drop_vars(LACKING, errors="ignore")
    index = spi(totals, arguments.scale, dist=arguments.dist, calibration=arguments.calibration)
    tables = {}
    for series in progress(list(index.transpose("site", "time")), "sites"):
        name = str(series["site"].item())
        tables[name] = events = _catalogue(series, rules, arguments.model)
        title = f"{name}, SPI-{arguments.scale} below {rules.threshold:g}"
        present = _present(events, series, sites.sel(site=series["site"].item()), rules)
        print(_describe(events, series, title, present), end="\n\n")
        if arguments.plot:
            lines = {f"SPI-{arguments.scale}": series}
            inputs.plot(arguments.plot, "diagrams.index_series", lines, title, events)
    if arguments.out:
        table = pd.concat(tables, names=["site"]).reset_index("site")
        export.save_table(table, origin | vars(rules) | {"model": arguments.model}, arguments.out)
    return 0

"""`dronelib monitor`: the chance that a user's season ends in drought."""

import calendar
import re
from argparse import Namespace
from collections.abc import Sequence

import numpy as np
import xarray as xr

from dronelib.data.readers.dates import month_number
from dronelib.methods.core.months import rain_so_far, season_label, season_months
from dronelib.methods.forecasts.season_monitor import CLASSES, FORECAST_OF_MODEL, monitor
from dronelib.workflow.commands import export, inputs
from dronelib.workflow.commands.present import LACKING, up_to_the_present, why_unknown

DRIEST_YET = (
    "No other season was as dry, so the chances rest on the distribution of the remaining rain."
)
MAX_PRINTED = 200
MAX_MONITORED = 20_000
NAMES = {
    "probability": "probability that the season ends in this class of drought, or a worse one",
    "threshold": "season's rain at or below which it is in this class",
    "meaningless": "1 if even a rainless season does not reach this class",
    "rain_so_far": "rain in the months known",
    "rain_needed": "rain still needed to pass the threshold",
    "total": "rain of the whole season",
    "drought": "1 if the season ended in this class, or a worse one",
    "driest_yet": "1 if no other season had so little rain by this month",
}


def _season(text: str) -> tuple[int, int]:
    months = [
        int(part) if part.isdigit() else month_number(part)
        for part in re.split(r"\s*[-–:,/]\s*", text.strip())
    ]
    if len(months) != 2 or months[0] is None or months[1] is None:
        raise ValueError(f"--season {text} is not two months. Write it as oct-mar or 10-3.")
    return months[0], months[1]


def _describe(one: xr.Dataset, title: str, months: Sequence[str], gaps: str) -> str:
    """One series' season as a small table. `gaps` says why any of its months is unknown."""
    lost = one["class"].values[one["meaningless"].values == 1]
    notes = []
    if lost.size:
        notes.append(
            f"Rainless seasons are so common here that even they are not a {' or '.join(lost)} "
            f"drought: {'those classes are' if lost.size > 1 else 'that class is'} meaningless "
            "for this season."
        )
    one = one.isel({"class": one["threshold"].notnull().values})
    classes = one["class"].values
    if not classes.size:
        return "\n".join([title, *notes]) if notes else f"{title}: too few usable seasons to fit."
    known = one.dropna("months_known", subset=["rain_so_far"])
    lines = [
        title,
        f"{'':10}{'rain so far':>12}" + "".join(f"{name:>21}" for name in classes),
        f"{'SPI':22}" + "".join(f"{CLASSES[name]:21}" for name in classes),
        f"{'threshold':22}" + "".join(f"{limit:18.0f} mm" for limit in one["threshold"].values),
        f"{'':22}" + f"{'needed':>13}{'chance':>8}" * classes.size,
    ]
    for month, n in zip(months, known["months_known"].values, strict=False):
        row = known.sel(months_known=n)
        cells = zip(row["rain_needed"].values, row["probability"].values, strict=True)
        lines.append(
            f"end of {month}{row['rain_so_far']:9.0f} mm"
            + "".join(f"{needed:10.0f} mm{chance:8.0%}" for needed, chance in cells)
        )
    if one["total"].notnull():
        reached = classes[one["drought"].values == 1]
        lines.append(
            f"The season ended at {one['total']:.0f} mm: {reached[-1] if reached.size else 'no'} "
            "drought."
        )
    else:
        lines.append(f"{months[known.sizes['months_known']]} is not known yet, or is incomplete.")
        if gaps:
            lines.append(f"No chance can be given from there on. {gaps}")
        if known["driest_yet"][-1:].any():
            lines.append(DRIEST_YET)
    return "\n".join(lines + notes)


def _follow(
    precip: xr.DataArray, season: tuple[int, int], year: int, arguments: Namespace
) -> xr.Dataset:
    """`monitor` over `class`, with the chosen model's probability alone."""
    result = monitor(precip, season=season, year=year, dist=arguments.dist)
    result["probability"] = result[FORECAST_OF_MODEL[arguments.model]]
    past = rain_so_far(precip, season).drop_sel(year=year)
    least = past.where(past.notnull().all("months_known")).min("year")
    result["driest_yet"] = (result["rain_so_far"] < least).astype("int8")
    for name, long_name in NAMES.items():
        result[name].attrs = {"long_name": long_name, "units": result[name].attrs.get("units", "1")}
    result["driest_yet"].attrs["units"] = "1"  # and not the mm of the rain that it compares
    result = result[list(NAMES)].rename(index="class").assign_coords({"class": list(CLASSES)})
    result = result.assign_coords(precip.isel(time=0, drop=True).coords)
    return result.assign_attrs(model=arguments.model, spi_of_classes=list(CLASSES.values()))


def run(arguments: Namespace) -> int:
    """Say where the season under way, or a past one, stands."""
    season = _season(arguments.season)
    months = [calendar.month_abbr[month] for month in season_months(season)]
    precip, origin = inputs.read(arguments, count_days=True)
    with_gaps = up_to_the_present(inputs.sites_of(precip, arguments, MAX_MONITORED))
    sites = with_gaps.drop_vars(LACKING, errors="ignore")
    precip = precip.drop_vars(LACKING, errors="ignore") if arguments.site is None else sites
    if sites.sizes["site"] > MAX_PRINTED and not arguments.out:
        raise ValueError(
            f"{sites.sizes['site']} series are too many to print. Give --out FILE, or --site NAME."
        )
    history = rain_so_far(sites, season)
    if not history.isel(months_known=0).count():
        raise ValueError(f"The file has no value for any {months[0]}. Check --season.")
    dates = sites.indexes["time"]
    latest = dates[-1].year if dates[-1].month >= season[0] else dates[-1].year - 1
    year = int(latest) if arguments.year is None else arguments.year
    months_in = np.asarray(12 * (dates.year - year) + dates.month - season[0])
    this_season = with_gaps.isel(time=(months_in >= 0) & (months_in < len(months)))
    result = _follow(precip, season, year, arguments)
    label = f"{months[0]}–{months[-1]} {season_label(year, season)}"
    if arguments.out:
        export.save(
            result.assign_attrs(origin, title=f"Chance of drought in {label}"), arguments.out
        )
    if sites.sizes["site"] > MAX_PRINTED:
        return 0
    for site in sites["site"]:
        one = result.sel({dim: site[dim].item() for dim in precip.dims if dim != "time"})
        title = f"{site.item()}, {label}"
        gaps = why_unknown(this_season.sel(site=site.item()), dates[-1])
        print(_describe(one, title, months, gaps), end="\n\n")
        if arguments.plot:
            inputs.plot(arguments.plot, "diagrams.season", one, history.isel(site=0), months, title)
    return 0

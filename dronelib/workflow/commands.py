"""`dronelib spi` and `dronelib monitor`: the methods on a user's file."""

import calendar
import math
import re
import shlex
import sys
import warnings
from argparse import Namespace
from collections.abc import Sequence
from itertools import compress
from pathlib import Path

import xarray as xr

from dronelib.data.paths import expand
from dronelib.data.readers.dates import month_number
from dronelib.data.series import read_series
from dronelib.methods import indices
from dronelib.methods.seasons import rain_so_far, season_label, season_months
from dronelib.workflow import export, files

READING = (
    "units",
    "missing",
    "columns",
    "variable",
    "sheet",
    "encoding",
    "sep",
    "decimal",
    "date_order",
    "water_year",
)
DRIEST_YET = "No other season was as dry: these are the driest's chances, and understate the risk."
MAX_PRINTED = 200
MAX_MONITORED = 20_000


def _read(arguments: Namespace) -> tuple[xr.DataArray, dict[str, str]]:
    """The rain, and the attributes that say where a result came from."""
    paths = expand(arguments.files)
    export.check_target(arguments.out, paths)
    export.check_target(vars(arguments).get("plot"), paths, [".png", ".pdf", ".svg"])
    precip = read_series(paths, **{name: getattr(arguments, name) for name in READING})
    first, last = precip["time"].dt.strftime("%Y-%m").values[[0, -1]]
    print(
        f"Read {math.prod(precip.shape[1:])} series, {first} to {last}.",
        *precip.attrs["assumed"].splitlines(),
        sep="\n  ",
        file=sys.stderr,
    )
    return precip, {
        "history": shlex.join(["dronelib", *arguments.words]),
        "comment": precip.attrs["assumed"],
    }


def spi(arguments: Namespace) -> int:
    """Write the SPI of a file."""
    precip, origin = _read(arguments)
    options = {
        name: getattr(arguments, name) for name in ("dist", "method", "calibration", "zeros")
    }
    index = indices.spi(precip, arguments.scale, **options)
    print("  Calibrated on {}–{}.".format(*index.attrs["calibration"]), file=sys.stderr)
    export.save(
        index.to_dataset().assign_attrs(origin, title=index.attrs["long_name"]), arguments.out
    )
    if index.chunks is not None:  # a lazy index could not count its own gaps
        with xr.open_dataarray(arguments.out, chunks=dict(index.chunksizes)) as written:
            unfit = written.notnull().groupby("time.month").any().all("month")
            if count := int((~unfit).sum()):
                warnings.warn(
                    f"{count} of {unfit.size} series have calendar months that could not be "
                    "fitted, and are NaN there.",
                    stacklevel=1,
                )
    return 0


def _season(text: str) -> tuple[int, int]:
    months = [
        int(part) if part.isdigit() else month_number(part)
        for part in re.split(r"\s*[-–:,/]\s*", text.strip())
    ]
    if len(months) != 2 or months[0] is None or months[1] is None:
        raise ValueError(f"--season {text} is not two months. Write it as oct-mar or 10-3.")
    return months[0], months[1]


def _describe(one: xr.Dataset, title: str, months: Sequence[str]) -> str:
    """One series' season as a small table."""
    from dronelib.methods.monitoring import CLASSES

    known = one.dropna("months_known", subset=["rain_so_far"])
    if one["threshold"].isnull().all():
        return f"{title}: too few usable seasons to fit."
    lines = [
        title,
        f"{'':10}{'rain so far':>12}" + "".join(f"{name:>21}" for name in one["class"].values),
    ]
    lines.append(f"{'SPI':22}" + "".join(f"{CLASSES[name]:21}" for name in one["class"].values))
    lines.append(
        f"{'threshold':22}" + "".join(f"{limit:18.0f} mm" for limit in one["threshold"].values)
    )
    lines.append(f"{'':22}" + f"{'needed':>13}{'chance':>8}" * one.sizes["class"])
    for month, n in zip(months, known["months_known"].values, strict=False):
        row = known.sel(months_known=n)
        cells = zip(row["rain_needed"].values, row["probability"].values, strict=True)
        lines.append(
            f"end of {month}{row['rain_so_far']:9.0f} mm"
            + "".join(f"{needed:10.0f} mm{chance:8.0%}" for needed, chance in cells)
        )
    if one["total"].notnull():
        reached = one["class"].values[one["drought"].values == 1]
        lines.append(
            f"The season ended at {one['total']:.0f} mm: {reached[-1] if reached.size else 'no'} "
            "drought."
        )
    else:
        lines.append(f"{months[known.sizes['months_known']]} is not known yet, or is incomplete.")
        if known["driest_yet"][-1:].any():
            lines.append(DRIEST_YET)
    return "\n".join(lines)


def _plot(
    result: xr.Dataset, history: xr.DataArray, title: str, months: Sequence[str], target: Path
) -> None:
    import matplotlib

    matplotlib.use("agg")
    from dronelib.workflow import diagrams, style

    style.use()
    figure = diagrams.season(result, history, months)
    figure.suptitle(title)
    if result["driest_yet"].any():
        months_below = ", ".join(compress(months, result["driest_yet"].values))
        figure.supxlabel(f"End of {months_below}. {DRIEST_YET}", size="small")
    with files.replacing(target) as partial:
        figure.savefig(partial)


def monitor(arguments: Namespace) -> int:
    """Say where the season under way, or a past one, stands."""
    from dronelib.methods import monitoring
    from dronelib.methods.spatial import as_sites

    season = _season(arguments.season)
    months = [calendar.month_abbr[month] for month in season_months(season)]
    precip, origin = _read(arguments)
    if (series := math.prod(precip.shape[1:])) > MAX_MONITORED:
        raise ValueError(
            f"The file has {series:,} series, and monitor takes {MAX_MONITORED:,}. Cut out a "
            "region first."
        )
    if set(precip.dims) - {"time", "site", "lat", "lon"}:
        raise ValueError(
            f"The rain is over {precip.dims}; monitor takes sites, or lat and lon. Select one "
            "member of the others."
        )
    sites = as_sites(precip.load().to_dataset())["precip"]
    if arguments.site is not None:
        if arguments.site not in sites["site"]:
            raise ValueError(
                f"There is no site {arguments.site!r}. Choose among "
                f"{sites['site'].values[:20].tolist()}."
            )
        precip = sites = sites.sel(site=[arguments.site])
    if arguments.plot and sites.sizes["site"] > 1:
        raise ValueError(
            "--plot draws one series. Choose it, as in --site "
            f"{shlex.quote(str(sites['site'].values[0]))}."
        )
    if sites.sizes["site"] > MAX_PRINTED and not arguments.out:
        raise ValueError(
            f"{sites.sizes['site']} series are too many to print. Give --out FILE, or --site NAME."
        )
    history = rain_so_far(sites, season)
    begun = history.isel(months_known=0).dropna("year", how="all")["year"].values
    if not begun.size:
        raise ValueError(f"The file has no value for any {months[0]}. Check --season.")
    year = int(begun[-1]) if arguments.year is None else arguments.year
    result = monitoring.monitor(precip, season=season, year=year, dist=arguments.dist)
    result = result.rename(index="class").assign_coords({"class": list(monitoring.CLASSES)})
    past = rain_so_far(precip, season).drop_sel(year=year)
    least = past.where(past.notnull().all("months_known")).min("year")
    result["driest_yet"] = (result["rain_so_far"] < least).astype("int8")
    result["driest_yet"].attrs = {"units": "1", "comment": f"1: {DRIEST_YET}"}
    if arguments.out:
        export.save(
            result.drop_vars(["copula_alone", "copula_matched", "climatology"]).assign_attrs(
                origin, spi_of_classes=list(monitoring.CLASSES.values())
            ),
            arguments.out,
        )
    for site in sites["site"] if sites.sizes["site"] <= MAX_PRINTED else []:
        one = (
            result.sel(site=site.item())
            if "site" in result.dims
            else result.sel(lat=site["lat"].item(), lon=site["lon"].item())
        )
        title = f"{site.item()}, {months[0]}–{months[-1]} {season_label(year, season)}"
        print(_describe(one, title, months), end="\n\n")
        if arguments.plot:
            _plot(one, history.isel(site=0), title, months, arguments.plot)
    return 0

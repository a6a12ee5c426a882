"""What the commands on a user's file share: reading it, choosing a site, and saving a plot."""

import math
import shlex
import sys
from argparse import Namespace
from importlib import import_module
from pathlib import Path
from typing import Any

import xarray as xr

from dronelib.data.paths import expand
from dronelib.data.series import read_variable
from dronelib.methods.core.months import month_name
from dronelib.storage import replacing
from dronelib.workflow.commands import export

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
    "skip",
    "names",
    "date_format",
    "dry",
    "absent",
)


def read(arguments: Namespace, **options: Any) -> tuple[xr.DataArray, dict[str, str]]:
    """The rain, and the attributes that say where a result came from. See Reading for `options`."""
    paths = expand(arguments.files)
    export.check_target(arguments.out, paths)
    export.check_target(arguments.plot, paths, [".png", ".pdf", ".svg"])
    options |= {name: getattr(arguments, name) for name in READING}
    if not options.get("daily"):
        options["max_missing_days"] = arguments.max_missing_days or 0
    precip = read_variable(paths, **options)
    first, last = map(month_name, precip.indexes["time"][[0, -1]])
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


def sites_of(precip: xr.DataArray, arguments: Namespace, most: int) -> xr.DataArray:
    """The rain over (time, site): every series that has data, or the one that --site names."""
    from dronelib.methods.geography.grids import as_sites

    if (series := math.prod(precip.shape[1:])) > most and arguments.site is None:
        raise ValueError(
            f"The file has {series:,} series, and {arguments.command} takes {most:,} here. Cut "
            "out a region first, or give --site."
        )
    if precip.ndim > (2 if "site" in precip.dims else 3):
        raise ValueError(
            f"The rain is over {precip.dims}; {arguments.command} takes sites, or a grid. Select "
            "one member of the others."
        )
    sites = as_sites(precip.load().to_dataset())["precip"]
    names = sites["site"].values.astype(str).tolist()
    if arguments.site is not None:
        if arguments.site not in names:
            raise ValueError(f"There is no site {arguments.site!r}. Choose among {names[:20]}.")
        sites = sites.isel(site=[names.index(arguments.site)])
    if arguments.plot and sites.sizes["site"] > 1:
        raise ValueError(
            f"--plot draws one series. Choose it, as in --site {shlex.quote(names[0])}."
        )
    return sites.assign_attrs(precip.attrs)


def plot(target: Path, function: str, *arguments: Any) -> None:
    """Save what a function such as "diagrams.season" draws. Only a plot loads matplotlib."""
    import matplotlib

    matplotlib.use("agg")
    from dronelib.workflow import style

    style.use()
    matplotlib.rcParams["text.parse_math"] = False  # a $ in a station's name is a $
    module, name = function.split(".")
    figure = getattr(import_module(f"dronelib.workflow.{module}"), name)(*arguments)
    with replacing(target) as partial:
        figure.savefig(partial)
    matplotlib.pyplot.close(figure)

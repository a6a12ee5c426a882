"""`dronelib spi`: the SPI of a user's file."""

import sys
import warnings
from argparse import Namespace
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np
import xarray as xr

from dronelib.methods.core.arrays import MIN_YEARS
from dronelib.methods.indices.monthly import CLIP, spi
from dronelib.workflow.commands import export, inputs

MAX_PLOTTED = 20_000
LARGE = 20_000_000


@dataclass
class _Tally:
    """What each block of a lazy index turned out to hold, since it cannot warn or refuse itself."""

    unfit: list[int] = field(default_factory=list)
    any_known: bool = False

    def count(self, block: np.ndarray) -> np.ndarray:
        empty = np.array([np.isnan(block[month::12]).all(axis=0) for month in range(12)])
        self.unfit.append(int(empty.any(axis=0).sum()))
        if not empty.all():
            self.any_known = True
        return block


def _refuse_empty(tallies: Iterable[_Tally]) -> None:
    if any(tally.unfit and not tally.any_known for tally in tallies):
        raise ValueError(
            f"No series could be fitted: at least {MIN_YEARS} complete years are needed at this "
            "scale. Give a longer record, or a shorter scale."
        )


def _index(
    precip: xr.DataArray, scale: int, options: dict[str, Any], tally: _Tally
) -> xr.DataArray:
    if precip.chunks is None:
        return spi(precip, scale, **options)
    index = spi(precip, scale, **options).chunk(time=-1)
    if precip.size > LARGE and (options["dist"], options["method"]) == ("gamma", "mle"):
        from dronelib.methods.indices.compiled_spi import large_spi

        rest = {name: options[name] for name in ("calibration", "zeros", "clip")}
        index = index.copy(data=large_spi(precip, scale, **rest))

    return index.copy(
        data=index.data.map_blocks(tally.count, meta=np.empty((0,) * index.ndim, index.dtype))
    )


def _daily(precip: xr.DataArray, days: int, arguments: Namespace) -> xr.DataArray:
    from dronelib.methods.indices.daily import daily_spi  # slow to import

    allowed = arguments.max_missing_days
    index = daily_spi(precip, days, calibration=arguments.calibration, max_missing_days=allowed)
    if index.chunks is None and (stale := index[-1].isnull() & index.notnull().any("time")).any():
        warnings.warn(
            f"On the last day, the {days}-day index is unknown in {int(stale.sum())} series, "
            "because too many of those days are missing. --max-missing-days allows more.",
            stacklevel=1,
        )
    return index.copy(data=index.clip(-CLIP, CLIP).data) if arguments.clip else index


def _filled_days(precip: xr.DataArray, days: int, arguments: Namespace) -> str:
    """What is assumed of missing days in the totals of so many `days`; nothing if none is."""
    from dronelib.methods.indices.daily import allowed_missing

    allowed, dates = allowed_missing(days, arguments.max_missing_days), precip.indexes["time"]
    complete = (dates[-1] - dates[0]).days < dates.size and precip.chunks is None
    if not allowed or (complete and precip.notnull().all()):
        return ""
    return (
        f"A total of {days} days may have up to {allowed} missing, and each is filled with the "
        "mean of the others (--max-missing-days sets how many)."
    )


def _options(arguments: Namespace) -> dict[str, Any]:
    """The arguments of `spi`. A flag that this kind of index cannot follow is refused or named."""
    if arguments.days and (arguments.dist != "gamma" or arguments.method not in (None, "mle")):
        raise ValueError(
            "--days always fits a gamma distribution by likelihood. Drop --dist and --method."
        )
    if arguments.days and arguments.zeros == "upper":
        raise ValueError("--days always ranks no rain in the middle of the zeros. Drop --zeros.")
    if arguments.method and arguments.dist != "gamma":
        print(f"--method is for the gamma, and has no effect on {arguments.dist}.", file=sys.stderr)
    given = {name: getattr(arguments, name) for name in ("dist", "calibration", "clip")}
    return given | {"method": arguments.method or "mle", "zeros": arguments.zeros or "upper"}


def run(arguments: Namespace) -> int:
    """Write the SPI at each scale. With several, their variables are spi_3, spi_12 and so on."""
    options = _options(arguments)
    precip, origin = inputs.read(arguments, daily=bool(arguments.days))
    mapped = arguments.plot and arguments.site is None and precip.ndim == 3 and precip[0].size > 1
    if arguments.site is not None or (arguments.plot and not mapped):
        precip = inputs.sites_of(precip, arguments, MAX_PLOTTED)
    tallies = {scale: _Tally() for scale in arguments.scale or []}
    indices = {scale: _index(precip, scale, options, tally) for scale, tally in tallies.items()}
    for days in arguments.days or []:
        indices[days] = _daily(precip, days, arguments)
        if filled := _filled_days(precip, days, arguments):
            print(f"  {filled}", file=sys.stderr)
            origin["comment"] += f"\n{filled}"
    first, *others = indices.values()
    print("  Calibrated on {}–{}.".format(*first.attrs["calibration"]), file=sys.stderr)
    result = xr.Dataset({f"spi_{k}" if others else "spi": index for k, index in indices.items()})
    title = "Standardized Precipitation Index" if others else first.attrs["long_name"]
    if arguments.out or not mapped:  # nobody wants a grid printed beside its map
        check = partial(_refuse_empty, tallies.values())
        export.save(result.assign_attrs(origin, title=title), arguments.out, check)
    count = max((sum(tally.unfit) for tally in tallies.values()), default=0)
    label = "{}-day SPI" if arguments.days else "SPI-{}"
    named = {label.format(length): index for length, index in indices.items()}
    if mapped:
        inputs.plot(arguments.plot, "drought_map.draw", named)
    elif arguments.plot:
        series = {name: index.isel(site=0) for name, index in named.items()}
        inputs.plot(arguments.plot, "diagrams.index_series", series, str(precip["site"].item()))
    if count:
        warnings.warn(
            f"{count} of {precip[0].size} series have calendar months that could not be fitted, "
            "and are NaN there.",
            stacklevel=1,
        )
    return 0

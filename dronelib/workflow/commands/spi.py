"""`dronelib spi`: the SPI of a user's file."""

import sys
import warnings
from argparse import Namespace

import xarray as xr

from dronelib.methods.indices import spi
from dronelib.workflow.commands import export, inputs

OPTIONS = ("dist", "method", "calibration", "zeros", "clip")
MAX_PLOTTED = 20_000


def run(arguments: Namespace) -> int:
    """Write the SPI at each scale. With several, their variables are spi_3, spi_12 and so on."""
    precip, origin = inputs.read(arguments)
    if arguments.plot or arguments.site is not None:
        precip = inputs.sites_of(precip, arguments, MAX_PLOTTED)
    options = {name: getattr(arguments, name) for name in OPTIONS}
    indices = {scale: spi(precip, scale, **options) for scale in dict.fromkeys(arguments.scale)}
    first, *others = indices.values()
    print("  Calibrated on {}–{}.".format(*first.attrs["calibration"]), file=sys.stderr)
    result = xr.Dataset({f"spi_{k}" if others else "spi": index for k, index in indices.items()})
    title = "Standardized Precipitation Index" if others else first.attrs["long_name"]
    export.save(result.assign_attrs(origin, title=title), arguments.out)
    if arguments.plot:
        series = {f"SPI-{scale}": index.isel(site=0) for scale, index in indices.items()}
        inputs.plot(arguments.plot, "index_series", series, str(precip["site"].item()))
    if first.chunks is not None and arguments.out and arguments.out.suffix.lower() == ".nc":
        with xr.open_dataset(arguments.out, chunks=dict(first.chunksizes)) as written:
            # A lazy index could not count its own gaps.
            unfit = ~written[next(iter(result))].notnull().groupby("time.month").any().all("month")
            if count := int(unfit.sum()):
                warnings.warn(
                    f"{count} of {unfit.size} series have calendar months that could not be "
                    "fitted, and are NaN there.",
                    stacklevel=1,
                )
    return 0

"""A fitted index that can be saved to NetCDF, and opened again. docs/formats.md has the format."""

from os import PathLike
from pathlib import Path

import xarray as xr

from dronelib import __version__
from dronelib.data.paths import replacing
from dronelib.methods import indices
from dronelib.methods.standardiser import Standardiser

FORMAT = 1
KIND = "dronelib index fit"


class IndexFit(indices.IndexFit):
    """The laws of a standardized index, as `fit_index` gives them."""

    def to_netcdf(self, path: str | PathLike[str]) -> None:
        """Save the fit, whole or not at all."""
        settings = {**vars(self.standardiser), "scale": self.scale, "calibration": self.calibration}
        about = {"kind": KIND, "format": FORMAT, "source": f"dronelib {__version__}"}
        stored = xr.Dataset({"laws": self.laws, "trace": self.trace}, attrs=about | settings)
        with replacing(Path(path)) as partial:
            stored.assign_attrs(input_units=self.units).to_netcdf(partial, engine="netcdf4")

    @classmethod
    def from_netcdf(cls, path: str | PathLike[str]) -> "IndexFit":
        """Open a fit that `to_netcdf` saved."""
        if not Path(path).is_file():
            raise FileNotFoundError(f"{path} is not a file. Check the path.")
        try:
            stored = xr.load_dataset(path, engine="netcdf4")
        except OSError:
            stored = xr.Dataset()
        if stored.attrs.get("kind") != KIND:
            raise ValueError(
                f"{path} is not a saved fit, or is damaged. Make one with fit_index(...).to_netcdf."
            )
        if stored.attrs["format"] > FORMAT:
            raise ValueError(
                f"{path} has format {stored.attrs['format']}, and this dronelib reads up to "
                f"{FORMAT}. Upgrade dronelib."
            )
        first, last = map(int, stored.attrs["calibration"])
        return cls(
            Standardiser(*(stored.attrs[name] for name in ("dist", "method", "zeros"))),
            int(stored.attrs["scale"]),
            (first, last),
            stored["laws"],
            stored["trace"],
            stored.attrs["input_units"],
        )


def fit_index(
    values: xr.DataArray,
    scale: int,
    *,
    dist: str = "gamma",
    method: str = "mle",
    calibration: tuple[int, int] | None = None,
    zeros: str = "upper",
    trace: float | None = None,
) -> IndexFit:
    """Fit a standardized index once, to apply it to a scenario or to next month's data.

    A scenario must be judged by the laws of the past: fitted to itself, it would be as often in
    drought as any other record (Guttman 1999).

    Parameters
    ----------
    values
        Monthly values over `time` and any other dimensions.
    scale, method, calibration, zeros, trace
        As in `spi`.
    dist
        As in `spi`; or "loglogistic" for a water balance, which can be negative. "empirical" suits
        any variable, such as soil water.

    Returns
    -------
    IndexFit
        It has `transform` and its inverse `invert`, and `to_netcdf`.

    Examples
    --------
    >>> import numpy as np, pathlib, tempfile
    >>> time = xr.date_range("1981-01", periods=480, freq="MS")
    >>> rain = xr.DataArray(np.random.default_rng(1).gamma(2, 40, 480), {"time": time})
    >>> file = pathlib.Path(tempfile.mkdtemp(), "fit.nc")
    >>> fit_index(rain, 3).to_netcdf(file)
    >>> drier = IndexFit.from_netcdf(file).transform(0.8 * rain)
    >>> round(float(drier.mean()), 1)
    -0.6
    """
    options = {"dist": dist, "method": method, "zeros": zeros}
    return IndexFit(
        **vars(indices.fit_index(values, scale, calibration=calibration, trace=trace, **options))
    )

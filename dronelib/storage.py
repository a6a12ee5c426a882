"""Writing a file whole or not at all, and the stamp on what a user stores.

Every layer may use this. docs/formats.md has the formats.
"""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from dronelib import __version__

if TYPE_CHECKING:
    import xarray as xr

FilePath: TypeAlias = str | PathLike[str]
FIT_FORMAT = 1
FIT_KIND = "dronelib index fit"


@contextmanager
def replacing(target: Path) -> Iterator[Path]:
    """Give a path to write to, which becomes `target` only if the block ends well."""
    target.parent.mkdir(parents=True, exist_ok=True)
    partial = target.with_name(f".{target.stem}.{os.getpid()}.partial{target.suffix}")
    try:
        yield partial
        partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)


def save_fit(stored: "xr.Dataset", path: FilePath) -> None:
    """Write a fit's arrays and settings as NetCDF, stamped with their kind and format."""
    stamp = {"kind": FIT_KIND, "format": FIT_FORMAT, "source": f"dronelib {__version__}"}
    with replacing(Path(path)) as partial:
        stored.assign_attrs(stamp).to_netcdf(partial, engine="netcdf4")


def open_fit(path: FilePath) -> "xr.Dataset":
    """What `save_fit` wrote. Any other file, and a later format, is refused."""
    import xarray as xr  # slow to import, and the Snakefile needs only `replacing`

    if not Path(path).is_file():
        raise FileNotFoundError(f"{path} is not a file. Check the path.")
    try:
        stored = xr.load_dataset(path, engine="netcdf4")
    except OSError:
        stored = xr.Dataset()
    if stored.attrs.get("kind") != FIT_KIND:
        raise ValueError(
            f"{path} is not a saved fit, or is damaged. Make one with fit_index(...).to_netcdf."
        )
    if stored.attrs["format"] > FIT_FORMAT:
        raise ValueError(
            f"{path} has format {stored.attrs['format']}, and this dronelib reads up to "
            f"{FIT_FORMAT}. Upgrade dronelib."
        )
    return stored

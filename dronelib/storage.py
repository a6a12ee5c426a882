"""Writing a file whole or not at all, and the stamp on what a user stores.

Every layer may use this. docs/formats.md has the formats.
"""

import errno
import os
import re
import shutil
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
NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
"""The disk is full, or a quota or a limit on a file's size is reached."""


class FullDiskError(OSError):
    """There is no room to write. No other source and no second try can mend that."""

    def __init__(self, place: Path) -> None:
        super().__init__(
            f"The disk is full: there is no room left to write in {place}. Free some space and run "
            "again, or write elsewhere: --out moves the results, and DRONELIB_CACHE the downloads."
        )


@contextmanager
def needing_room(folder: Path) -> Iterator[None]:
    """A block that writes in a folder. If the disk fills up, the error says so plainly."""
    try:
        yield
    except OSError as error:
        if error.errno in NO_ROOM:
            raise FullDiskError(folder) from error
        raise


@contextmanager
def replacing(target: Path) -> Iterator[Path]:
    """Give a path to write to, which becomes `target` only if the block ends well."""
    partial = target.with_name(f".{target.stem}.{os.getpid()}.partial{target.suffix}")
    with needing_room(target.parent):
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            yield partial
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)


def write(target: Path, content: str | bytes) -> None:
    """Write whole or not at all. A file that already has this content keeps its time."""
    data = content.encode() if isinstance(content, str) else content
    if not target.is_file() or target.read_bytes() != data:
        with replacing(target) as partial:
            partial.write_bytes(data)


def copy(source: Path, target: Path) -> None:
    """Copy a file of any size, whole or not at all."""
    with replacing(target) as partial:
        shutil.copyfile(source, partial)


def clear_partials(folder: Path) -> None:
    """Remove, anywhere under a folder, what `replacing` left when its process was killed."""
    for path in folder.rglob(".*.partial*"):
        if writer := re.fullmatch(r"\..*\.(\d+)\.partial(\.\w+)?", path.name):
            import psutil

            if path.is_file() and not psutil.pid_exists(int(writer[1])):
                path.unlink(missing_ok=True)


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

"""Paths and patterns of a user's files."""

import glob
import os
from collections.abc import Sequence
from os import PathLike
from pathlib import Path

Paths = str | PathLike[str] | Sequence[str | PathLike[str]]


def expand(path: Paths) -> list[Path]:
    """The files that a path, a pattern such as "rain_*.nc", or a list of either names."""
    found: list[str] = []
    patterns = [path] if isinstance(path, str | PathLike) else path
    for each in patterns:
        matches = [str(each)] if Path(each).exists() else sorted(glob.glob(str(each)))  # noqa: PTH207
        if not matches or any(Path(match).is_dir() for match in matches):
            raise FileNotFoundError(
                f"{each} is not a file. Check the path, or give a pattern such as 'rain/*.nc'."
            )
        found += matches
    return list(map(Path, found))


def writable(folder: Path) -> bool:
    """Whether a folder can be written to, or made."""
    nearest = next(each for each in (folder, *folder.parents) if os.path.exists(each))  # noqa: PTH110
    return nearest.is_dir() and os.access(nearest, os.W_OK)

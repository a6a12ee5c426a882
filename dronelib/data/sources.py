"""Pinned, checksummed files: from the cache, else a mirror folder, else their address."""

import os
import shutil
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import pooch
import yaml

from dronelib.home import HOME, IN_CHECKOUT, base

TIMEOUT = (5, 60)
"""Seconds to connect, and to wait for more of a file."""
ADVICE = (
    "To get the observed data, run `dronelib fetch` with a network and DRONELIB_OFFLINE unset, "
    "or point DRONELIB_MIRROR at a folder that holds the files of data/sources.yaml."
)


class SourceError(OSError):
    """A source is missing or is not the pinned file."""


@dataclass(frozen=True)
class Source:
    """One file of a data set."""

    name: str
    url: str
    sha256: str


@cache
def registry() -> dict[str, list[Source]]:
    """The files of each data set."""
    listed = yaml.safe_load((HOME / "data" / "sources.yaml").read_text("utf-8"))
    return {
        dataset: [
            Source(name, group["address"] + path, sha256)
            for group in groups
            for name, (path, sha256) in group["files"].items()
        ]
        for dataset, groups in listed.items()
    }


def cache_folder() -> Path:
    """DRONELIB_CACHE, else data/raw in a checkout, else the user's cache."""
    default = HOME / "data" / "raw" if IN_CHECKOUT else pooch.os_cache("dronelib")
    return Path(os.environ.get("DRONELIB_CACHE") or default).resolve()


def mirror_folder() -> Path:
    """DRONELIB_MIRROR, else ../shared/data. It need not exist."""
    return Path(os.environ.get("DRONELIB_MIRROR") or base().parent / "shared" / "data").resolve()


def _copy(url: str, output: str, _: object) -> None:
    shutil.copyfile(url, output)


def fetch(source: Source) -> Path:
    """The verified file. pooch replaces a damaged copy, and moves in only a whole new one."""
    target, mirrored = cache_folder() / source.name, mirror_folder() / source.name
    if target.is_file() and pooch.file_hash(target) == source.sha256:
        return target
    causes = ["the cached copy is damaged"] if target.exists() else []
    attempts = []
    if mirrored.is_file():
        attempts.append(("the mirror's copy", str(mirrored), _copy))
    else:
        causes.append("no mirror has it")
    offline = os.environ.get("DRONELIB_OFFLINE", "") not in ("", "0")
    if not offline:
        attempts += [("the download", source.url, pooch.HTTPDownloader(timeout=TIMEOUT))] * 2
    pooch.get_logger().setLevel("WARNING")
    for label, address, downloader in attempts:
        try:
            pooch.retrieve(
                address, source.sha256, target.name, target.parent, downloader=downloader
            )
        except ValueError:
            causes.append(f"{label} has the wrong checksum")
        except OSError as error:
            causes.append(f"{label} failed ({type(error).__name__})")
        else:
            return target
    causes += ["DRONELIB_OFFLINE forbids a download"] if offline else []
    raise SourceError(f"Cannot get {source.name}: {'; '.join(dict.fromkeys(causes))}. {ADVICE}")


def files(dataset: str) -> dict[str, Path]:
    """Every file of a data set, verified, by its bare name."""
    return {Path(source.name).name: fetch(source) for source in registry()[dataset]}


def choose(mode: str, datasets: Iterable[str]) -> tuple[str, str]:
    """Settle "auto" as "observed" or "synthetic", and say why if it is the latter."""
    if mode not in ("auto", "observed", "synthetic"):
        raise ValueError(f"data={mode!r} is not known. Use 'auto', 'observed' or 'synthetic'.")
    if mode == "synthetic":
        return mode, ""
    try:
        for dataset in datasets:
            files(dataset)
    except SourceError as error:
        if mode == "observed":
            raise
        return (
            "synthetic",
            f"Using SYNTHETIC stand-ins, which say nothing of any real place. {error}",
        )
    return "observed", ""

"""Pinned, checksummed files: from the cache, else a mirror, else their address."""

import hashlib
import os
import shutil
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from itertools import chain
from pathlib import Path
from urllib.parse import quote, urlsplit

import platformdirs
import yaml

from dronelib.data.paths import writable
from dronelib.home import HOME, IN_CHECKOUT, base
from dronelib.storage import FullDiskError, clear_partials, replacing

PASSING = "This fault should pass. Run again in a while; the files that have arrived are kept."
LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
ADVICE = (
    "To get the observed data, run `dronelib fetch` with a network and DRONELIB_OFFLINE unset, "
    "or point DRONELIB_MIRROR at a folder or an address that holds the files of data/sources.yaml."
)


class SourceError(OSError):
    """A source is missing or is not the pinned file. If the fault is `passing`, waiting may do."""

    def __init__(self, text: str, *, passing: bool = False) -> None:
        super().__init__(f"{text} {PASSING if passing else ADVICE}")
        self.cause, self.passing = text, passing


@dataclass(frozen=True)
class Source:
    """One file of a data set."""

    name: str
    url: str
    sha256: str


@cache
def registry() -> dict[str, list[Source]]:
    """The files of each data set."""
    listed = yaml.load((HOME / "data" / "sources.yaml").read_text("utf-8"), LOADER)
    return {
        dataset: [
            Source(name, group["address"] + path, sha256)
            for group in groups
            for name, (path, sha256) in group["files"].items()
        ]
        for dataset, groups in listed.items()
    }


def cache_folder() -> Path:
    """DRONELIB_CACHE, else data/raw in a checkout, else the user's cache, else build/sources."""
    if given := os.environ.get("DRONELIB_CACHE"):
        return Path(given).resolve()
    folders = [platformdirs.user_cache_path("dronelib")]
    if IN_CHECKOUT:
        folders.insert(0, HOME / "data" / "raw")
    return next(filter(writable, folders), Path.cwd() / "build" / "sources").resolve()


def mirror_address() -> str:
    """DRONELIB_MIRROR if it is a URL."""
    given = os.environ.get("DRONELIB_MIRROR", "")
    return given.rstrip("/") if given.startswith(("http://", "https://")) else ""


def mirror_folder() -> Path:
    """DRONELIB_MIRROR, else ../shared/data. It need not exist."""
    return Path(os.environ.get("DRONELIB_MIRROR") or base().parent / "shared" / "data").resolve()


def offline() -> bool:
    """Whether DRONELIB_OFFLINE forbids us to ask a source's own address."""
    return os.environ.get("DRONELIB_OFFLINE", "") not in ("", "0")


def no_more_downloads() -> dict[str, str]:
    """The environment for processes that come after the fetching, and must not try again."""
    environment = {"DRONELIB_OFFLINE": "1"}
    if mirror_address():
        environment["DRONELIB_MIRROR"] = str(cache_folder())
    return environment


def checksum(path: Path) -> str:
    """The SHA-256 of a file."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _bring(source: Source, address: str | Path, target: Path, down: dict[str, OSError]) -> None:
    """Copy or download. Only a whole and verified file takes the target's name."""
    with replacing(target) as partial:
        if isinstance(address, Path):
            shutil.copyfile(address, partial)
        else:
            from dronelib.data import download

            if (host := urlsplit(address).netloc) in down:
                raise down[host]
            for _ in range(2):
                try:
                    download.shared().save(address, partial)
                except download.DownloadError as error:
                    if error.general:
                        down[host] = error
                    raise
                if checksum(partial) == source.sha256:
                    return
        if checksum(partial) != source.sha256:
            raise ValueError("has the wrong checksum")


def fetch(source: Source, down: dict[str, OSError] | None = None) -> Path:
    """The verified file. `down` gathers the hosts that are not worth asking again."""
    target, mirrored = cache_folder() / source.name, mirror_folder() / source.name
    if target.is_file() and checksum(target) == source.sha256:
        return target
    causes = ["the cached copy is damaged"] if target.exists() else []
    attempts: dict[str, str | Path] = {}
    if mirror_address() or mirrored.is_file():
        attempts["the mirror's copy"] = (
            f"{mirror_address()}/{quote(source.name)}" if mirror_address() else mirrored
        )
    else:
        causes.append("no mirror has it")
    if not offline():
        attempts["the download"] = source.url
    passing = False
    for label, address in attempts.items():
        try:
            _bring(source, address, target, {} if down is None else down)
            return target
        except FullDiskError:
            raise
        except ValueError as error:
            causes.append(f"{label} {error} ({address})")
        except OSError as error:
            causes.append(f"{label} failed ({error}; {address})")
            passing |= getattr(error, "passing", False)
    if offline():
        causes.append(f"DRONELIB_OFFLINE forbids the download of {source.url}")
    raise SourceError(f"Cannot get {source.name}: {'; '.join(causes)}.", passing=passing)


def files(dataset: str) -> dict[str, Path]:
    """Every file of a data set, verified, by its bare name."""
    return {Path(source.name).name: fetch(source) for source in registry()[dataset]}


def file(dataset: str, name: str) -> Path:
    """One file of a data set, verified, by its bare name."""
    return fetch(next(each for each in registry()[dataset] if Path(each.name).name == name))


def fetch_all(datasets: Iterable[str]) -> dict[str, list[SourceError]]:
    """Get every file that can be had. Gives the faults of the data sets that are not whole."""
    wanted = [(name, source) for name in dict.fromkeys(datasets) for source in registry()[name]]
    fresh = [source for _, source in wanted if not (cache_folder() / source.name).exists()]
    if fresh:
        clear_partials(cache_folder())
    faults: dict[str, list[SourceError]] = {}
    down: dict[str, OSError] = {}
    for name, source in wanted:
        try:
            fetch(source, down)
        except SourceError as error:
            faults.setdefault(name, []).append(error)
        else:
            if source in fresh and not (mirror_folder() / source.name).exists():
                count = f"Fetched {fresh.index(source) + 1} of {len(fresh)}: {source.name}"
                print(
                    f"{count:79.79}",
                    end="\r" if sys.stderr.isatty() and source != fresh[-1] else "\n",
                    file=sys.stderr,
                )
    return faults


def missing(mode: str, datasets: Iterable[str]) -> dict[str, str]:
    """The data sets that a run must do without, each with the reason.

    That is an error if the mode is "observed", or if waiting would mend it.
    """
    if mode not in ("auto", "observed", "synthetic"):
        raise ValueError(f"data={mode!r} is not known. Use 'auto', 'observed' or 'synthetic'.")
    faults = fetch_all([] if mode == "synthetic" else datasets)
    for error in chain(*faults.values()):
        if mode == "observed" or error.passing:
            raise error
    return {name: errors[0].cause for name, errors in faults.items()}


def choose(mode: str, datasets: Iterable[str]) -> tuple[str, str]:
    """Turn "auto" into "observed" or "synthetic", and say why if it is the latter."""
    if causes := list(missing(mode, datasets).values()):
        notice = "Using SYNTHETIC stand-ins, which say nothing of any real place."
        return "synthetic", f"{notice} {causes[0]} {ADVICE}"
    return mode.replace("auto", "observed"), ""

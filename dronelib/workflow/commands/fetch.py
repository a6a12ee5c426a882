"""`dronelib fetch`: get every source that can be had, and list the rest."""

import sys
from argparse import Namespace
from pathlib import Path

from dronelib.data import sources
from dronelib.storage import copy


def _pinned(mirror: Path | None) -> None:
    faults = sources.fetch_all(sources.registry())
    for dataset, listed in sources.registry().items():
        lost = len(faults.get(dataset, []))
        verified = f"{dataset}: {len(listed) - lost} file(s) verified"
        print(f"{verified}, {lost} missing" if lost else verified)
        for source in listed:
            cached = sources.cache_folder() / source.name
            if mirror and cached.is_file() and sources.checksum(cached) == source.sha256:
                copy(cached, mirror / source.name)
    print(f"They are in {mirror or sources.cache_folder()}")
    errors = [error for each in faults.values() for error in each]
    for error in errors:
        print(error.cause, file=sys.stderr)
    if errors:
        passing = any(error.passing for error in errors)
        raise sources.SourceError(f"{len(errors)} file(s) are missing.", passing=passing)


def _originals(names: list[str], mirror: Path | None) -> None:
    from dronelib.data.providers import originals, store
    from dronelib.workflow.pipeline.plan import study_named

    if store.detour():
        print(originals.REHEARSAL, end="\n\n", file=sys.stderr)
    studies = list(map(study_named, names)) or originals.PROVIDERS
    found, failed = originals.gather({study: {} for study in studies})
    for study in found:
        kept = originals.store_of(study)
        if mirror:
            for path in kept.folder.glob("[!.]*"):
                copy(path, mirror / kept.place / path.name)
        print(f"{study}: its input is in {mirror / kept.place if mirror else kept.folder}")
    if failed:
        raise ValueError("\n".join([f"{len(failed)} input(s) are missing.", *failed.values()]))


def run(arguments: Namespace) -> int:
    """Fill the cache; with --to, make a mirror as well."""
    if arguments.to and arguments.to.is_file():
        raise ValueError(f"{arguments.to} is a file. Give --to a folder.")
    if arguments.original is None:
        _pinned(arguments.to)
    else:
        _originals(arguments.original, arguments.to)
    return 0

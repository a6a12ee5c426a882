"""`dronelib fetch`: get every source that can be had, and list the rest."""

import sys
from argparse import Namespace

from dronelib.data import sources
from dronelib.workflow import files


def run(arguments: Namespace) -> int:
    """Fill the cache; with --to, make a mirror as well."""
    if arguments.to and arguments.to.is_file():
        raise ValueError(f"{arguments.to} is a file. Give --to a folder.")
    faults = sources.fetch_all(sources.registry())
    for dataset, listed in sources.registry().items():
        lost = len(faults.get(dataset, []))
        print(
            f"{dataset}: {len(listed) - lost} file(s) verified" + f", {lost} missing" * bool(lost)
        )
        for source in listed if arguments.to else []:
            cached = sources.cache_folder() / source.name
            if cached.is_file() and sources.checksum(cached) == source.sha256:
                files.write(arguments.to / source.name, cached.read_bytes())
    print(f"They are in {arguments.to or sources.cache_folder()}")
    errors = [error for each in faults.values() for error in each]
    for error in errors:
        print(error.cause, file=sys.stderr)
    if errors:
        passing = any(error.passing for error in errors)
        raise sources.SourceError(f"{len(errors)} file(s) are missing.", passing=passing)
    return 0

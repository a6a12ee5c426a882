"""What a study's results came from: versions, settings, seed and the checksums of its inputs."""

import hashlib
import json
import platform
import re
from collections.abc import Collection, Iterable
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

from dronelib import __version__
from dronelib.data.paths import expand
from dronelib.data.sources import checksum, registry
from dronelib.workflow.pipeline import notebooks


@cache
def versions() -> dict[str, str]:
    """Python, the package, and each library that it requires."""
    required = [line for line in metadata.requires("dronelib") or [] if ";" not in line]
    names = [re.split(r"[^\w.-]", line)[0] for line in required]
    return {"python": platform.python_version(), "dronelib": __version__} | {
        name: metadata.version(name) for name in names
    }


def input_files(inputs: dict[str, Any] | None) -> list[Path]:
    """The files that a study's `inputs` name, with patterns expanded."""
    return [path for entry in (inputs or {}).values() for path in expand(entry["path"])]


def record(study: str, parameters: dict[str, Any], without: Collection[str] = ()) -> dict[str, Any]:
    """The provenance of a study. It holds no time of the run, so a rerun gives the same file."""
    paths = input_files(parameters.get("inputs"))
    checksums = {str(path): checksum(path) for path in paths}
    if parameters["data"] == "observed" and not checksums:
        checksums = {
            each.name: each.sha256
            for name in notebooks.datasets(study)
            if name not in without
            for each in registry()[name]
        }
    found = {"parameters": parameters, "versions": versions(), "sha256": checksums}
    if parameters.get("original") and (fetched := _fetched(paths)):
        found["fetched"] = fetched
    return found


def _fetched(paths: list[Path]) -> dict[str, dict[str, str]]:
    """The address, the date and the SHA-256 of each provider's file behind these inputs."""
    from dronelib.data.providers.store import origin  # slow to import

    records: dict[str, Any] = {}
    for path in paths:
        records |= {path.name: origin(path), **origin(path).get("made_from", {})}
    return {
        name: {
            "url": each["url"],
            "date": each["date"],
            "sha256": each.get("sha256_as_received", each["sha256"]),
        }
        for name, each in records.items()
        if "url" in each
    }


def contents(paths: Iterable[Path]) -> str:
    """A fingerprint of these files and the libraries' versions, whatever the files' times are."""
    return digest({"files": [checksum(path) for path in paths], "versions": versions()})


def digest(content: dict[str, Any]) -> str:
    """A short fingerprint."""
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:16]

"""Where a provider's replies are kept, each with its address, its date and its SHA-256.

These files have no fixed checksum, so each has a record beside it, `<name>.origin.json`. A copy of
the folder therefore serves as a mirror. A rehearsal has a folder of its own.
"""

import json
import os
import sys
import time
from collections.abc import Callable
from datetime import UTC, datetime
from pathlib import Path
from typing import Any
from urllib.parse import quote

from dronelib import __version__, storage
from dronelib.data import download, sources

RECORD = ".origin.json"
QUIET_SECONDS = 10
"""The least time between two lines of progress."""


def detour() -> str:
    """DRONELIB_PROVIDERS: where a rehearsal sends every request. Nothing in a real run."""
    address = os.environ.get("DRONELIB_PROVIDERS", "").rstrip("/")
    if address and not address.startswith(("http://", "https://")):
        raise ValueError(
            f"DRONELIB_PROVIDERS={address} is no address. Give one such as "
            "http://127.0.0.1:8000, or unset it to ask the providers themselves."
        )
    return address


def record_of(path: Path) -> Path:
    """The file that says where another came from."""
    return path.with_name(path.name + RECORD)


def origin(path: Path) -> dict[str, Any]:
    """What is on record of a file; nothing if it has no record that can be read."""
    try:
        record = json.loads(record_of(path).read_text("utf-8"))
    except (OSError, ValueError):
        return {}
    return record if isinstance(record, dict) else {}


class Store:
    """One provider's folder in the cache, and the client that fills it."""

    def __init__(self, provider: str, *, pace: float = 0) -> None:
        self.provider, self.rehearsal = provider, bool(detour())
        self.place = f"{'rehearsal' if self.rehearsal else 'original'}/{provider}"
        self.folder = sources.cache_folder() / self.place
        self.client = download.Client(pace=pace, detour=detour())
        self._told = time.monotonic()
        self._verified: set[str] = set()

    def tell(self, text: str, *, at_once: bool = False) -> None:
        """Report progress, in whole lines and not too often, so that a log stays readable."""
        if at_once or time.monotonic() - self._told >= QUIET_SECONDS:
            print(f"[{self.provider}] {text}", file=sys.stderr, flush=True)
            self._told = time.monotonic()

    def _is_whole(self, path: Path) -> bool:
        record = origin(path)
        if not path.is_file() or record.get("rehearsal") != self.rehearsal:
            return False
        return record.get("sha256") == sources.checksum(path)

    def _copy_from_mirror(self, name: str) -> None:
        mirrored = sources.mirror_folder() / self.place / name
        if address := sources.mirror_address():
            try:
                for each in (name + RECORD, name):
                    with storage.replacing(self.folder / each) as partial:
                        download.shared().save(f"{address}/{self.place}/{quote(each)}", partial)
            except download.DownloadError:
                return
        elif self._is_whole(mirrored):
            for path in (record_of(mirrored), mirrored):
                storage.copy(path, self.folder / path.name)

    def has(self, name: str) -> bool:
        """Whether a file is here and agrees with its record. A mirror's copy is brought here."""
        if name in self._verified:
            return True
        if not self._is_whole(self.folder / name):
            self._copy_from_mirror(name)
            if not self._is_whole(self.folder / name):
                return False
        self._verified.add(name)
        return True

    def keep(self, name: str, written: Path, **facts: Any) -> Path:
        """Give a checked file its name, and put it on record with these facts."""
        record = {
            **facts,
            "date": datetime.now(UTC).isoformat(timespec="seconds"),
            "sha256": sources.checksum(written),
            "rehearsal": self.rehearsal,
        }
        text = json.dumps(record, indent=1, ensure_ascii=False) + "\n"
        storage.write(record_of(self.folder / name), text)
        self._verified.add(name)
        return written.replace(self.folder / name)

    def forget(self, name: str) -> None:
        """Remove a file and its record, so that the next try asks for it again."""
        self._verified.discard(name)
        for path in (self.folder / name, record_of(self.folder / name)):
            path.unlink(missing_ok=True)

    def scratch(self, name: str) -> Path:
        """Where a file stands until it has been checked."""
        return self.folder / f".unchecked.{name}"

    def resume(self, url: str, part: Path) -> None:
        """Download a large file, or the rest of it, and report on the way."""
        self.client.save(
            url, part, resume=True, tell=lambda n: self.tell(f"{n / 1e6:,.0f} MB have arrived")
        )

    def get(
        self, name: str, url: str, check: Callable[[Path], dict[str, Any] | None], **facts: Any
    ) -> None:
        """Download a small file unless we have it. `check` raises, or gives more facts of it."""
        if not self.has(name):
            try:
                self.client.save(url, self.scratch(name))
                facts |= check(self.scratch(name)) or {}
                self.keep(name, self.scratch(name), url=url, **facts)
            finally:
                self.scratch(name).unlink(missing_ok=True)

    def derive(
        self, name: str, parts: list[Path], write: Callable[[Path], list[str]], *, how: object = ""
    ) -> Path:
        """A file that we make from others; again only if they, or the words `how`, have changed.

        `write` makes it, and gives its notes. Its record has those, and the records of its parts.
        """
        received = {path.name: origin(path) or {"sha256": sources.checksum(path)} for path in parts}
        recipe = {"made_by": f"dronelib {__version__} {how}".strip(), "made_from": received}
        target = self.folder / name
        if self._is_whole(target) and recipe.items() <= origin(target).items():
            return target
        try:
            notes = write(self.scratch(name))
            return self.keep(name, self.scratch(name), notes=notes, **recipe)
        finally:
            self.scratch(name).unlink(missing_ok=True)

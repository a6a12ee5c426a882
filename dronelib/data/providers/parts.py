"""Asking for an input in many parts, so that one bad part does not cost the rest."""

from collections.abc import Callable, Sequence

from dronelib.data.download import DownloadError
from dronelib.data.providers.provider import ProviderError
from dronelib.data.providers.store import Store
from dronelib.storage import FullDiskError, write

MOST_IN_A_ROW = 10
"""So many failures in a row show that the service is at fault, and not the parts."""
FAILED = ".failed"
"""The parts that have failed before, one to a line. They are asked for last."""


class StoppedError(ProviderError):
    """The service as a whole fails or refuses us, so it is no use to ask for another part."""


def _attempt(ask: Callable[[str], object], part: str) -> str:
    """Why a part could not be had; nothing if it could."""
    try:
        ask(part)
    except (StoppedError, FullDiskError):
        raise
    except (OSError, ValueError) as error:
        if isinstance(error, DownloadError) and error.general:
            raise StoppedError(f"{error}, at {part}") from error
        return str(error).rstrip(".") or type(error).__name__
    return ""


def ask_for_each(
    store: Store, parts: Sequence[str], ask: Callable[[str], object]
) -> dict[str, str]:
    """Ask for each part, and again at the end for those that failed. Gives the lasting faults."""
    record = store.folder / FAILED
    earlier = record.read_text("utf-8", "replace").splitlines() if record.exists() else []
    failed = {part: "" for part in parts if part in earlier}
    untried, in_a_row = [part for part in parts if part not in failed], 0
    try:
        for number, part in enumerate(untried, 1):
            if cause := _attempt(ask, part):
                failed[part], in_a_row = cause, in_a_row + 1
            else:
                in_a_row = 0
            if in_a_row == MOST_IN_A_ROW and number < len(untried):
                raise StoppedError(
                    f"{in_a_row} requests in a row failed; the last, {part}: {cause}"
                )
            store.tell(f"{number:,} of {len(untried):,}")
        for part in list(failed):
            store.tell(f"asking again for {part}")
            failed[part] = _attempt(ask, part)
            if not failed[part]:
                del failed[part]
    finally:
        record.unlink(missing_ok=True)
        if failed:
            write(record, "\n".join(failed))
    return failed


def first_of(items: Sequence[str], most: int) -> str:
    """The first items in words, and how many more there are."""
    more = f", and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(items[:most]) + more


def listed(faults: dict[str, str]) -> str:
    """The first parts that failed, each with its cause."""
    return first_of([f"{part} ({cause})" for part, cause in faults.items()], 5)

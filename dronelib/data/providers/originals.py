"""Fetch each study's own input, as a good guest, and give it in the form of a config."""

import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from textwrap import fill
from typing import Any

import filelock

from dronelib.data import sources
from dronelib.data.providers import ana, cru, era5, isimip, snirh
from dronelib.data.providers.provider import Inputs, Provider, ProviderError
from dronelib.data.providers.store import Store, detour
from dronelib.storage import FullDiskError, clear_partials, needing_room

PROVIDERS = {
    "cdpms_portugal": snirh.PROVIDER,
    "annual_minima": isimip.PROVIDER,
    "vine_vs_meta_gaussian": era5.PROVIDER,
    "ceara_frequency": ana.PROVIDER,
    "brazil_clusters": cru.PROVIDER,
}
NO_PROVIDER = (
    "we know of no provider of its paper's own input. If you have the files, name the study and "
    "add --input precip=FILE --input soil=FILE; docs/originals.md has an example."
)
UNTRIED = (
    "These clients are UNTRIED: they have met imitations of the providers, and never the providers "
    "themselves. If one works for you, or fails, please tell us."
)
REHEARSAL = (
    "This is a REHEARSAL, since DRONELIB_PROVIDERS is set. Whatever it fetches counts as "
    "SYNTHETIC, and judges no paper."
)


def store_of(study: str) -> Store:
    """The folder of a study's provider."""
    return Store(PROVIDERS[study].name, pace=PROVIDERS[study].pace)


def _announce(study: str, provider: Provider) -> None:
    text = (
        f"{study}, from {provider.name}: {provider.what}.\n"
        f"  Size: {provider.size}.\n"
        f"  Time: {provider.time}.\n"
        f"  Terms: {provider.terms}.\n"
        f"  Cite: {provider.citation}.\n"
    )
    print(text, file=sys.stderr, flush=True)


@contextmanager
def _alone_in(store: Store) -> Iterator[None]:
    """Hold a store against other runs, and clear what a killed one left unchecked."""
    with needing_room(store.folder), store.client:
        store.folder.mkdir(parents=True, exist_ok=True)
        lock = filelock.FileLock(store.folder / ".lock")
        while not lock.is_locked:
            try:
                lock.acquire(timeout=1)
            except filelock.Timeout:
                store.tell("waiting for another run that is fetching the same files")
        try:
            clear_partials(store.folder)
            for path in store.folder.glob(".unchecked.*"):
                path.unlink()
            yield
        finally:
            lock.release()


def _failure(study: str, provider: Provider, error: Exception) -> str:
    cause = str(error).rstrip(".")
    if isinstance(error, sources.SourceError):  # one of our pinned outlines or grids
        return f"{study}: {cause}."
    again = "What has arrived is kept, so another try asks only for the rest."
    return (
        f"{study}: no input from {provider.name}: {cause}. {again}\n"
        f"  By hand, with `dronelib reproduce {study} --data original`: {provider.by_hand}."
    )


def gather(given: Mapping[str, Inputs]) -> tuple[dict[str, dict[str, Any]], dict[str, str]]:
    """The settings of each study whose input could be had, and the message for each other one.

    `given` has the studies, each with any inputs that the user has brought. Only a full disk stops
    them all.
    """
    stores = {study: store_of(study) for study in given if study in PROVIDERS}
    lacking = [
        study
        for study, store in stores.items()
        if PROVIDERS[study].serves not in given[study] and not PROVIDERS[study].has_all(store)
    ]
    allowed = bool(detour()) or not sources.offline()
    if lacking and allowed:
        print(fill(UNTRIED, 100), end="\n\n", file=sys.stderr)
        for study in lacking:
            _announce(study, PROVIDERS[study])
    found, failed = {}, {}
    for study, inputs in given.items():
        if study not in PROVIDERS:
            if inputs:
                found[study] = {"inputs": inputs}
            else:
                failed[study] = f"{study}: {NO_PROVIDER}"
            continue
        provider, store = PROVIDERS[study], stores[study]
        fetching = study in lacking and allowed
        try:
            if study in lacking and not allowed and not provider.has_enough(store):
                raise ProviderError("DRONELIB_OFFLINE forbids us to ask, and no mirror has it")
            with _alone_in(store):
                if fetching:
                    store.tell("fetching", at_once=True)
                    provider.fetch(store)
                    store.tell("the fetch has ended", at_once=True)
                found[study] = provider.settings(store, inputs)
        except FullDiskError:
            raise
        except (OSError, ValueError, LookupError) as error:
            failed[study] = _failure(study, provider, error)
            if fetching:
                store.tell("failed; the reason follows below", at_once=True)
    return found, failed

"""Spreading compiled work over threads or a cluster. Results never depend on which."""

import sys
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

from tqdm import tqdm

Item = TypeVar("Item")
Result = TypeVar("Result")
PATIENCE = 30


def progress(items: Iterable[Item], label: str, total: int | None = None) -> Iterable[Item]:
    """Pass on the items of a loop, and report on standard error every ten seconds how far it is.

    Parameters
    ----------
    items
        What the loop runs over. A loop of under ten seconds stays silent.
    label
        What they are, such as "gauges".
    total
        How many there are, if `items` has no length.
    """
    layout = "{desc}: {n_fmt} of {total_fmt}"
    return tqdm(items, label, total, leave=False, delay=10, mininterval=10, bar_format=layout)


def _threads() -> int:
    import numba

    return vars(numba.config)["NUMBA_NUM_THREADS"]


def _client() -> Any:
    """The dask.distributed client that this process has opened, if any."""
    if "distributed" in sys.modules:
        try:
            return sys.modules["distributed"].default_client()
        except ValueError:
            pass
    return None


def _wait(future: Any, client: Any) -> Any:
    """The result; or an error, where dask would wait for ever for a worker."""
    idle = 0
    while idle < PATIENCE:
        try:
            return future.result(timeout=1)
        except TimeoutError:
            if future.done():
                return future.result()
            idle = 0 if client.nthreads() else idle + 1
    raise TimeoutError(
        f"The dask scheduler at {client.scheduler.address} has had no worker for {PATIENCE} "
        "seconds. Start one with `dask worker ADDRESS`, or run without the scheduler."
    )


def parallel_map(
    function: Callable[[Item], Result], items: Sequence[Item], label: str
) -> list[Result]:
    """Call a function for each item, on several threads or on a cluster.

    It uses the open dask.distributed client, or else NUMBA_NUM_THREADS threads. Threads gain time
    only where the function spends it in compiled code.

    Parameters
    ----------
    function
        Takes one item.
    items
        Pieces of work that do not depend on each other.
    label
        What they are, for the report of progress.

    Returns
    -------
    The results in a list, in the order of the items.
    """
    if client := _client():
        futures = client.map(function, items, pure=False, retries=2)
        return [_wait(future, client) for future in progress(futures, label)]
    with ThreadPoolExecutor(_threads()) as pool:
        return list(progress(pool.map(function, items), label, len(items)))

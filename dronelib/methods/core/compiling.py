"""Compiling a kernel with numba."""

from collections.abc import Callable
from typing import Any

import numba


def kernel(**options: Any) -> Callable[[Callable[..., Any]], Any]:
    """As `numba.njit`, free of the GIL, and kept on disk if there is any place to write."""

    def decorate(function: Callable[..., Any]) -> Any:
        try:
            return numba.njit(cache=True, nogil=True, **options)(function)
        except RuntimeError:  # a read-only installation, and no home
            return numba.njit(nogil=True, **options)(function)

    return decorate

"""Telling a student whether an answer is right."""

import numpy as np
from numpy.typing import ArrayLike

from dronelib.workflow.showing import show_text


def verdict(answer: ArrayLike | None, right: ArrayLike, within: float, hint: str) -> str:
    """What `check` says. `within` is a share of the right value."""
    if answer is None:
        return "Not answered yet. Fill in the cell above, run it, and then run this one."
    try:
        given, wanted = np.squeeze(np.asarray(answer, float)), np.squeeze(np.asarray(right, float))
    except (TypeError, ValueError):
        return f"Not yet: the answer must be a number, and yours is a {type(answer).__name__}."
    if given.shape != wanted.shape:
        return f"Not yet: the answer has {wanted.size} number(s), and yours has {given.size}."
    if np.allclose(given, wanted, within, 1e-9):
        return "Right."
    if wanted.any() and np.allclose(given, 100 * wanted, within):
        return "Nearly: give a share from 0 to 1, not a percentage."
    return f"Not yet. {hint}"


def check(answer: ArrayLike | None, right: ArrayLike, *, hint: str, within: float = 0.02) -> None:
    """Say whether an answer is right, without giving it away, and without stopping "Run all"."""
    show_text(verdict(answer, right, within, hint), "<p><b>{}</b></p>")

"""Telling a student whether an answer is right."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dronelib.workflow.showing import show_text

UNANSWERED = "Not answered yet. Put your answer in place of None, and run the cell again."


def verdict(answer: ArrayLike | None, right: ArrayLike, within: float, hint: str) -> str:
    """What `check` says. `within` is a share of the right value."""
    if answer is None:
        return UNANSWERED
    if isinstance(right, str):
        chosen = str(answer).strip(" ()").lower()
        if len(chosen) != 1 or not chosen.isalpha():
            return 'Not yet: the answer must be one letter, such as "a".'
        return "Right." if chosen == right else f"Not yet. {hint}"
    try:
        given, wanted = np.squeeze(np.asarray(answer, float)), np.squeeze(np.asarray(right, float))
    except (TypeError, ValueError):
        return f"Not yet: the answer must be a number, and yours is a {type(answer).__name__}."
    if np.isnan(wanted).any():
        return "These data give no answer: the result is NaN. Choose another year, or record."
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


def checker(
    hint: str, within: float = 0.02
) -> Callable[[Callable[..., ArrayLike]], Callable[..., None]]:
    """Turn a function that gives an exercise's right answer into one that checks a student's.

    The check takes the student's answer, and then whatever the function takes.
    """

    def decorate(right: Callable[..., ArrayLike]) -> Callable[..., None]:
        def check_answer(answer: ArrayLike | None, *given: Any) -> None:
            check(answer, np.nan if answer is None else right(*given), hint=hint, within=within)

        return check_answer

    return decorate

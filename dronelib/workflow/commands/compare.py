"""`dronelib compare`: what moved between a run's tables and the committed ones."""

import io
import re
import subprocess
import zipfile
from argparse import Namespace
from decimal import Decimal
from pathlib import Path

import numpy as np
import pandas as pd

from dronelib.home import HOME, IN_CHECKOUT
from dronelib.workflow.pipeline.outputs import TOLERANCE, ours_in

EXAMPLES = 5
ROUNDED = re.compile(r"(-?\d+\.\d+|-?\d+(?=%))")
"""A number that was rounded for a sentence. A whole number that is no percentage may be a count."""


def _tables(folder: Path) -> dict[str, bytes]:
    results = folder / "results" if (folder / "results").is_dir() else folder
    found: dict[str, bytes] = {}
    for study in filter(lambda path: path.name.isidentifier(), results.glob("*/")):
        paths = ours_in(study, study) or study.glob("*.csv")  # tests/quick has no manifests
        found |= {f"{study.name}/{x.name}": x.read_bytes() for x in paths if x.suffix == ".csv"}
    if not found:
        raise ValueError(f"{folder} holds no results. Give the folder that a run named at its end.")
    return found


def _committed() -> dict[str, bytes]:
    """The tables of git's HEAD, since a full run overwrites them; or the package's own."""
    if not IN_CHECKOUT:
        return _tables(HOME)
    archive = subprocess.run(
        ["git", "archive", "--format=zip", "HEAD:results"], cwd=HOME, capture_output=True
    )
    if archive.returncode:
        raise ValueError("git has no committed results here. Name another run with --against DIR.")
    with zipfile.ZipFile(io.BytesIO(archive.stdout)) as zipped:
        return {
            name: zipped.read(name)
            for name in zipped.namelist()
            if "/" in name and name.endswith(".csv")
        }


def _last_digit(*numbers: str) -> float:
    """The unit of the last decimal that any of these numbers prints; 1 if all are whole."""
    return 10.0 ** min(int(Decimal(number).as_tuple().exponent) for number in ("1", *numbers))


def _same_sentence(old: str, new: str) -> bool:
    """Whether two sentences differ only in the last digits of their rounded numbers."""
    before, after = ROUNDED.split(old), ROUNDED.split(new)
    if before[::2] != after[::2] or " " not in old:
        return False
    pairs = zip(before[1::2], after[1::2], strict=True)
    return all(abs(float(a) - float(b)) < 1.5 * _last_digit(a, b) for a, b in pairs)


def _unmoved(old: pd.Series, new: pd.Series) -> np.ndarray:
    """Another processor can tip a rounded number either way, so its last digit is no move."""
    before, after = (pd.to_numeric(column, errors="coerce") for column in (old, new))
    # A file drops trailing zeros, so only the whole column shows how it was rounded.
    unit = _last_digit(*old[np.isfinite(before)], *new[np.isfinite(after)])
    slack = 1.5 * unit if unit < 1 else 0  # whole numbers are counts, years and the like
    close = np.isclose(before, after, rtol=TOLERANCE, atol=0) | ((before - after).abs() < slack)
    same = [a == b or _same_sentence(a, b) for a, b in zip(old, new, strict=True)]
    return np.array(same, bool) | np.asarray(close)


def _moves(old: pd.DataFrame, new: pd.DataFrame) -> list[str]:
    if old.shape != new.shape or list(old) != list(new):
        return [
            f"{len(old)} rows and {old.shape[1]} columns became {len(new)} and {new.shape[1]}, or "
            "were renamed"
        ]
    moves = []
    for column in sorted(
        old.columns.drop("note", errors="ignore"), key=lambda name: name != "verdict"
    ):
        for row in np.flatnonzero(~_unmoved(old[column], new[column])):
            label = old["item"][row] if "item" in old else f"row {row + 1} ({old.iat[row, 0]})"
            moves.append(
                f"{label}, {column}: {old[column][row] or 'empty'} -> {new[column][row] or 'empty'}"
            )
    return moves


def run(arguments: Namespace) -> int:
    """Print the moves in the studies that the run has. The status is 1 if there is any."""
    new = _tables(arguments.run or (HOME if IN_CHECKOUT else Path("build", "full")))
    old = _tables(arguments.against) if arguments.against else _committed()
    studies = {name.split("/")[0] for name in new}
    names = sorted(name for name in old | new if name.split("/")[0] in studies)
    moved = 0
    for name in names:
        moves = [f"only in {'this run' if name in new else 'the other'}"]
        if name in old and name in new:
            moves = _moves(
                *(
                    pd.read_csv(io.BytesIO(side[name]), dtype=str, keep_default_na=False)
                    for side in (old, new)
                )
            )
        if moves:
            moved += 1
            print(name, *moves[:EXAMPLES], sep="\n  ")
            if len(moves) > EXAMPLES:
                print(f"  and {len(moves) - EXAMPLES} more")
    print(f"{moved} of {len(names)} tables moved by more than {TOLERANCE:.1%} and a last digit.")
    return int(moved > 0)

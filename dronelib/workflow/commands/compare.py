"""`dronelib compare`: what moved between a run's tables and the committed ones."""

import io
import subprocess
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd

from dronelib.home import HOME, IN_CHECKOUT

TOLERANCE = 1e-3
"""The relative change that counts as a move. Another processor can change a table's last digit."""
EXAMPLES = 5


def _tables(folder: Path) -> dict[str, bytes]:
    results = folder / "results" if (folder / "results").is_dir() else folder
    found = {
        path.relative_to(results).as_posix(): path.read_bytes() for path in results.glob("*/*.csv")
    }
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
        before, after = (pd.to_numeric(table[column], errors="coerce") for table in (old, new))
        same = (old[column] == new[column]) | np.isclose(before, after, rtol=TOLERANCE, atol=0)
        for row in np.flatnonzero(~same):
            label = old["item"][row] if "item" in old else f"row {row + 1} ({old.iat[row, 0]})"
            moves.append(
                f"{label}, {column}: {old[column][row] or 'empty'} -> {new[column][row] or 'empty'}"
            )
    return moves


def compare(run: Path | None, against: Path | None) -> int:
    """Print the moves in the studies that the run has. The status is 1 if there is any."""
    new = _tables(run or (HOME if IN_CHECKOUT else Path("build", "full")))
    old = _tables(against) if against else _committed()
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
    print(f"{moved} of {len(names)} tables moved by more than {TOLERANCE:.1%}.")
    return int(moved > 0)

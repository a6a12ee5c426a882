"""The files of a run: JSON, and CSV that is safe to open in a spreadsheet."""

import json
import re
from pathlib import Path
from typing import TYPE_CHECKING, Any

from dronelib.storage import write

if TYPE_CHECKING:
    import pandas as pd

KEPT = "kept.pickle"
"""What a study hands to its review. It is scratch, made again whenever the study runs."""


def write_json(target: Path, content: Any) -> None:
    """Write readable JSON."""
    write(target, json.dumps(content, indent=1, ensure_ascii=False) + "\n")


def read_json(path: Path) -> Any:
    """Read what `write_json` wrote."""
    return json.loads(path.read_text("utf-8"))


def as_text(value: Any) -> Any:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    formula = isinstance(value, str) and re.match(r"\s*([=@]|[+-](?![\d.]*$))", value)
    return f"'{value}" if formula else value


def to_csv(table: "pd.DataFrame", digits: int = 5) -> str:
    """CSV without the index, to so many significant digits, and safe to open in a spreadsheet."""

    def number(value: float) -> str:
        rounded = float(f"{value:.{digits}g}") if abs(value) > 1e-12 else 0.0
        return f"{rounded:.12g}"

    safe = table.apply(
        lambda column: column if column.dtype.kind in "fiubM" else column.map(as_text)
    )
    return safe.rename(columns=as_text).to_csv(
        index=False, float_format=number, lineterminator="\n"
    )

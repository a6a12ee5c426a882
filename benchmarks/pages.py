"""Writing a measured table into its place in the docs."""

import re
from pathlib import Path

import pandas as pd

DOCS = Path(__file__).resolve().parents[1] / "docs"


def markdown(table: pd.DataFrame) -> str:
    """A table whose index is its first columns."""
    flat = table.reset_index()
    rows = [flat.columns, ["---"] * flat.shape[1], *flat.to_numpy()]
    return "\n".join("| " + " | ".join(map(str, row)) + " |" for row in rows)


def write_section(page: str, name: str, text: str) -> None:
    """Replace what stands between a page's marks `<!-- name -->` and `<!-- end -->`."""
    print(text)
    old = (DOCS / page).read_text("utf-8")
    new, found = re.subn(
        rf"(?s)(<!-- {name} -->\n).*?(<!-- end -->)", lambda m: f"{m[1]}\n{text}\n\n{m[2]}", old
    )
    if not found:
        raise ValueError(f"docs/{page} has no mark <!-- {name} -->. Put it back.")
    (DOCS / page).write_text(new, "utf-8")

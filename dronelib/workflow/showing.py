"""What every notebook does: load data, draw random numbers, and save and show its results."""

import difflib
import html
import json
import os
import posixpath
import shutil
import warnings
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from types import ModuleType
from typing import Any
from urllib.parse import quote

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import xarray as xr
from IPython.display import Image, display
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from dronelib.data.records import Records
from dronelib.data.sources import SourceError
from dronelib.home import HOME, base
from dronelib.workflow import files, images, style

MARKS = {False: "SYNTHETIC stand-in data", True: "Synthetic run, but this needs no observations"}
WHOLE, FEW = 15, 5
"""A table of up to WHOLE rows is shown whole. Of a longer one, only the first FEW are."""


def interactive_folder() -> Path:
    """Where notebooks write when they are run by hand."""
    return Path(os.environ.get("DRONELIB_INTERACTIVE") or base() / "build" / "interactive")


def as_html(text: str) -> str:
    """Text that stays text, whatever a station's name may hold."""
    return html.escape(text).replace("$", "<span>$</span>")


def show_text(text: str, template: str = "<p>{}</p>") -> None:
    """Display text in a frame of HTML."""
    display({"text/plain": text, "text/html": template.format(as_html(text))}, raw=True)


def slider(draw: Callable[..., None], **ranges: tuple[float, float, float]) -> None:
    """Draw with a slider for each (least, most, step); in a workflow run, once, at its middle.

    Only a live slider asks to be moved, so a lesson's own text must not.
    """

    def show(**values: float) -> None:
        draw(**values)
        style.finish(plt.gcf(), "")
        plt.show()

    if "DRONELIB_STUDY_FOLDER" not in os.environ:
        import ipywidgets

        show_text("Move the slider to redraw the figure.", "<p><i>{}</i></p>")
        ipywidgets.interact(show, **ranges)
    else:
        middles = {}
        for name, (low, high, step) in ranges.items():
            steps = (high - low) / step
            middles[name] = low + steps // 2 * step
        show(**middles)


def rounded(value: float) -> str:
    """A number as a reader wants it: three digits that count, or all those before the point."""
    if abs(value) >= 10_000:
        return f"{value:,.0f}"
    return f"{value:.0f}" if abs(value) >= 100 else f"{value:.3g}"


class Notebook:
    """Saves and shows figures, tables and sentences. Pass `theory=True` if one needs no data."""

    name: str
    changed = False
    """Whether the user has changed a parameter."""

    def __init__(
        self,
        path: Path,
        by_hand: Path,
        manifest: dict[str, Any],
        *,
        seed: int,
        inputs: dict[str, Any] | None,
        notice: str = "",
    ) -> None:
        """The notebook at `path` writes to `by_hand`, unless the workflow names another folder."""
        self.source = path.relative_to(HOME).as_posix()
        self.manifest, self.seed, self.inputs = manifest, seed, inputs
        self.synthetic = manifest["records"] == "synthetic"
        self.original = manifest.get("original", False)
        """Whether the inputs are the paper's own, or rehearse them."""
        self.with_paper = manifest["records"] != "own-data"
        self.interactive = "DRONELIB_STUDY_FOLDER" not in os.environ
        self.folder = Path(os.environ.get("DRONELIB_STUDY_FOLDER") or by_hand)
        for part in ("figures", "results"):
            shutil.rmtree(self.folder / part, ignore_errors=True)
        style.use()
        warnings.formatwarning = lambda message, *_, **__: f"Warning: {message}\n"
        if self.synthetic:
            show_text(
                notice or "This run uses SYNTHETIC stand-ins, which say nothing of any real place.",
                "<p><b>{}</b></p>",
            )

    def rng(self, purpose: str) -> np.random.Generator:
        """A random stream of its own for each purpose, so that cells can run in any order."""
        return np.random.default_rng([self.seed, zlib.crc32(purpose.encode())])

    def load(self, dataset: ModuleType, *, daily: bool = False) -> Records:
        """The user's inputs, else a data set or its stand-in. Shows what was screened."""
        if self.inputs:
            from dronelib.data import own  # the readers are slow to import

            records = own.load(self.inputs, daily=daily)
        else:
            records = (
                dataset.stand_in(self.rng(dataset.__name__)) if self.synthetic else dataset.load()
            )
        self.manifest["data"][records.name] = records.notes
        show_text(f"Data: {records.name}", "<p><b>{}</b></p>")
        for note in records.notes:
            show_text(note, "<ul><li>{}</li></ul>")
        return records

    @contextmanager
    def optional(self, what: str) -> Iterator[None]:
        """A block that loads a side input. If that cannot be had, the rest of it is left out."""
        try:
            yield
        except SourceError as error:
            if error.passing:
                raise
            text = f"Left out: {what}. {error.cause.split(':')[0]}; `dronelib fetch` says why."
            self.manifest.setdefault("left_out", []).append(text)
            show_text(text, "<p><b>{}</b></p>")

    def pick(self, labels: xr.DataArray, wanted: Sequence[str] | None, default: int) -> list[str]:
        """The wanted labels; or the first few, if none is wanted or the data are stand-ins."""
        known = [str(label) for label in labels.values]
        if not wanted or (self.synthetic and not self.inputs):
            return known[: len(wanted) if wanted else default]
        if missing := [name for name in wanted if name not in known]:
            nearest = (
                known if len(known) <= 30 else difflib.get_close_matches(missing[0], known, 10, 0)
            )
            raise ValueError(
                f"The data have no {labels.name} {missing[0]!r}. Choose one such as {nearest}."
            )
        return list(wanted)

    def say(
        self, text: str, *, finding: str = "", theory: bool = False, versus_paper: bool = False
    ) -> None:
        """Show a sentence built from results. One with a `finding` title goes into the report.

        A sentence that sets the data against the paper's is withheld if they are synthetic.
        """
        if self.synthetic and versus_paper:
            text, finding = "Synthetic data cannot be compared with the paper's.", ""
        elif self.synthetic and not theory:
            text = f"[Synthetic data] {text}"
        if finding:
            self.manifest["findings"][finding] = text
        show_text(text, "<blockquote>{}</blockquote>")

    def agree(self, by_hand: ArrayLike, library: ArrayLike, *, within: float = 1e-6) -> None:
        """Show that a result by hand is the library's. On our data and settings, insist on it."""
        gap = float(np.max(np.abs(np.asarray(by_hand, float) - np.asarray(library, float))))
        if gap <= within:
            show_text(f"They agree: the largest difference is {gap:.2g}.")
        elif self.inputs or self.changed:
            show_text(
                f"They differ by {gap:.2g}. The steps by hand leave out the care that the library "
                "takes of zeros, ties and gaps, so trust the library."
            )
        else:
            raise AssertionError(f"The result by hand differs from the library's by {gap:.3g}.")

    def _describe(self, kind: str, file: str, caption: str, paper: str, theory: bool) -> str:
        caption = f"{MARKS[theory]}. {caption}" if self.synthetic else caption
        paper = paper if self.with_paper else ""
        self.manifest[kind][file] = {"caption": caption, "paper": paper, "source": self.source}
        return f"{caption} (After the paper's {paper}.)" if paper else caption

    def figure(
        self, figure: Figure, name: str, caption: str, *, paper: str = "", theory: bool = False
    ) -> None:
        """Save and show a figure. `paper` names the paper's figures that it stands for."""
        style.finish(figure, MARKS[theory] if self.synthetic else "")
        image = images.png(figure, {"Software": "dronelib", "Source": self.source})
        self._picture(image, f"{name}.png", caption, paper, theory)

    def show(self, figure: Figure) -> None:
        """Show a figure without saving it, such as a first look at the data."""
        style.finish(figure, MARKS[False] if self.synthetic else "")
        display(Image(images.png(figure, {}), format="png"))

    def animation(
        self, figure: Figure, show: Callable[[int], None], frames: int, name: str, caption: str
    ) -> None:
        """Save and show a GIF, whose frame i is the figure after `show(i)`."""
        style.finish(figure, MARKS[False] if self.synthetic else "")
        self._picture(images.gif(figure, show, frames), f"{name}.gif", caption, "", False)

    def _picture(self, image: bytes, file: str, caption: str, paper: str, theory: bool) -> None:
        files.write(self.folder / "figures" / file, image)
        display(Image(image, format=file[-3:]))
        show_text(self._describe("figures", file, caption, paper, theory), "<p><i>{}</i></p>")

    def table(
        self,
        table: pd.DataFrame,
        name: str,
        caption: str,
        *,
        paper: str = "",
        theory: bool = False,
        show: pd.DataFrame | None = None,
    ) -> None:
        """Save a table as CSV, show a few rows or the part `show`, and link the file."""
        flat = table.reset_index() if any(table.index.names) else table
        if self.synthetic:
            flat = flat.assign(data=MARKS[theory])
        files.write(self.folder / "results" / f"{name}.csv", files.to_csv(flat))
        show_text(
            self._describe("tables", f"{name}.csv", caption, paper, theory), "<p><i>{}</i></p>"
        )
        self._display(table if show is None else show, f"{name}.csv", whole=table)

    def geojson(self, collection: dict[str, Any], name: str, caption: str) -> None:
        """Save a GeoJSON feature collection beside the tables."""
        marked = {**collection, "name": MARKS[False]} if self.synthetic else collection
        files.write(self.folder / "results" / f"{name}.geojson", json.dumps(marked) + "\n")
        show_text(
            self._describe("tables", f"{name}.geojson", caption, "", False), "<p><i>{}</i></p>"
        )

    slider = staticmethod(slider)

    def _display(
        self, part: pd.DataFrame, file: str = "", whole: pd.DataFrame | None = None
    ) -> None:
        """Show a table, rounded. If a `file` has more than is shown, say so and link it."""
        whole = part if whole is None else whole
        part = part.head(FEW) if file and len(part) > WHOLE else part
        options = {
            "display.max_rows": None,
            "display.max_columns": None,
            "display.max_colwidth": None,
            "display.html.use_mathjax": False,
            "display.float_format": rounded,
        }
        with pd.option_context(options):
            display(part)
        if file and part.size < whole.size:
            text = f"The whole table, with {len(whole):,} rows, is in {file}."
            show_text(text, f'<p><a href="{quote(self._address(file))}">{{}}</a></p>')

    def _address(self, file: str) -> str:
        """The way to a table from this notebook: in JupyterLab, or else in the book."""
        if self.interactive:
            return Path(os.path.relpath(self.folder / "results" / file)).as_posix()
        return posixpath.relpath(f"results/{self.name}/{file}", posixpath.dirname(self.source))

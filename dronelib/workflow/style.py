"""One look for all figures, in colours that colour-blind readers can tell apart."""

from collections.abc import Sequence
from string import ascii_lowercase
from typing import Any

import matplotlib as mpl
import matplotlib.pyplot as plt
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.markers import CARETDOWN, CARETUP
from matplotlib.text import Text
from matplotlib.ticker import FuncFormatter, LogFormatter, LogLocator, NullFormatter
from numpy.typing import ArrayLike

from dronelib.methods.core.arrays import Array

BLUE, RED, GREEN, ORANGE, PURPLE, SKY, YELLOW, GREY = PALETTE = (
    "#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9", "#F0E442", "#777777",
)  # fmt: skip
"""Okabe and Ito's palette."""

DRY_WET = "BrBG"
DIVERGING = "PuOr"
RISK = "YlOrBr"
MOST_LETTERS = 10


def use() -> None:
    """Set matplotlib's defaults, whatever a matplotlibrc of the user's says."""
    mpl.rcdefaults()
    mpl.rcParams.update(
        {
            "axes.prop_cycle": plt.cycler(color=PALETTE),
            "axes.spines.right": False,
            "axes.spines.top": False,
            "axes.titley": 1.0,  # or each layout would measure every axis to place it
            "axes.titlesize": "medium",
            "figure.constrained_layout.use": True,
            "figure.figsize": (7, 4),
            "figure.labelsize": "medium",
            "figure.titlesize": "medium",
            "font.size": 9,
            "legend.fontsize": 8,
            "legend.frameon": False,
            "lines.linewidth": 1.3,
            "savefig.dpi": 130,
        }
    )


def ramp(n: int) -> Array:
    """n colours in order, for a quantity such as a window or a lead."""
    return mpl.colormaps["viridis"](np.linspace(0, 0.9, n))


def _letter_panels(figure: Figure) -> None:
    """Letter a few panels in reading order. A wall of many is told apart by its titles."""
    drawn = [axes for axes in figure.axes if axes.get_visible() and axes.axison]
    panels = [axes for axes in drawn if axes.get_label() != "<colorbar>"]
    corners = [axes.get_position(original=True).corners()[1] for axes in panels]
    by_place = {
        (-round(y, 2), round(x, 2)): axes for (x, y), axes in zip(corners, panels, strict=True)
    }
    lettered = any(axes.get_title().startswith("(") for axes in panels)
    if lettered or not 1 < len(by_place) <= MOST_LETTERS:
        return
    for letter, (_, axes) in zip(ascii_lowercase, sorted(by_place.items()), strict=False):
        if title := axes.get_title():
            axes.title.set_text(f"({letter}) {title}")
        else:
            axes.set_title(f"({letter})", loc="left")


def finish(figure: Figure, stamp: str) -> None:
    """Letter the panels, write logarithmic ticks as plain numbers, and stamp the run's mark."""
    _letter_panels(figure)
    for axes in figure.axes:
        for axis in (axes.xaxis, axes.yaxis):
            if isinstance(axis.get_major_formatter(), LogFormatter):
                axis.set_major_formatter(
                    FuncFormatter(lambda x, _: f"{x:,.0f}" if x >= 1 else f"{x:g}")
                )
            if axis.get_scale() == "log":
                axis.set_minor_formatter(NullFormatter())
                if np.ptp(np.log10(axis.get_view_interval())) < 2.2:
                    axis.set_major_locator(LogLocator(subs=[1, 2, 5]))
    if stamp:
        box = {"facecolor": RED, "edgecolor": "none"}
        figure.suptitle(
            ". ".join(filter(None, [stamp, figure.get_suptitle()])),
            color="white",
            weight="bold",
            bbox=box,
        )
    # A $ in a station's name is a $. As a default, this would garble a reader's own log axes.
    for text in figure.findobj(Text):
        text.set_parse_math(False)


def wall(
    titles: Sequence[str], xlabel: str, ylabel: str, *, columns: int = 4, size: float = 2.3
) -> tuple[Figure, dict[str, Axes]]:
    """A figure of small panels on shared axes, by their titles."""
    columns = min(columns, len(titles))
    rows = -(-len(titles) // columns)
    figure, grid = plt.subplots(
        rows,
        columns,
        figsize=(0.6 + size * columns, 0.5 + size * rows),
        sharex=True,
        sharey=True,
        squeeze=False,
    )
    for number, axes in enumerate(grid.flat):
        axes.set(title=titles[number] if number < len(titles) else "", visible=number < len(titles))
        lowest = number + columns >= len(titles)
        axes.tick_params(labelbottom=lowest)
        axes.set_xlabel(xlabel if lowest else "")
        axes.locator_params(nbins=4)
    figure.supylabel(ylabel)
    return figure, dict(zip(titles, grid.flat, strict=False))


def intervals(axes: Axes, x: ArrayLike, low: ArrayLike, high: ArrayLike, colour: str) -> None:
    """Draw intervals within the limits that the axes have. An arrow marks an end beyond them."""
    x, low, high = map(np.asarray, (x, low, high))
    bottom, top = axes.get_ylim()
    axes.vlines(x, low.clip(bottom, top), high.clip(bottom, top), color=colour, lw=1)
    for beyond, edge, arrow in [(low < bottom, bottom, CARETDOWN), (high > top, top, CARETUP)]:
        if beyond.any():
            ends = np.full(beyond.sum(), edge)
            axes.plot(x[beyond], ends, ls="", marker=arrow, ms=5, color=colour, clip_on=False)
    axes.set_ylim(bottom, top)


def mark(label: str, marker: str = "", colour: str = "k", **style: Any) -> Line2D:
    """An entry for a key: a marker, or without one a line."""
    return Line2D(
        [],
        [],
        **{"ls": "" if marker else "-", "marker": marker, "color": colour, "label": label, **style},
    )


def key(figure: Figure, *entries: Artist, columns: int = 0) -> None:
    """Put a key under a figure."""
    figure.legend(handles=entries, loc="outside lower center", ncols=columns or len(entries))

"""One look for all figures, in colours that colour-blind readers can tell apart."""

from collections.abc import Sequence
from typing import Any

import matplotlib as mpl
import matplotlib.pyplot as plt
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, LogFormatter, LogLocator, NullFormatter

from dronelib.methods.arrays import Array

BLUE, RED, GREEN, ORANGE, PURPLE, SKY, YELLOW, GREY = PALETTE = (
    "#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9", "#F0E442", "#777777",
)  # fmt: skip
"""Okabe and Ito's palette."""

DRY_WET = "BrBG"
DIVERGING = "PuOr"
RISK = "YlOrBr"


def use() -> None:
    """Set matplotlib's defaults."""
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
            "text.parse_math": False,  # a $ in a station's name is a $
        }
    )


def ramp(n: int) -> Array:
    """n colours in order, for a quantity such as a window or a lead."""
    return mpl.colormaps["viridis"](np.linspace(0, 0.9, n))


def finish(figure: Figure, stamp: str) -> None:
    """Write logarithmic ticks as plain numbers, and stamp a figure with the mark of its run."""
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
        axes.set_xlabel(xlabel * lowest)
        axes.locator_params(nbins=4)
    figure.supylabel(ylabel)
    return figure, dict(zip(titles, grid.flat, strict=False))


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

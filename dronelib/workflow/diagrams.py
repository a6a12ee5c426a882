"""Drawings that more than one notebook or command makes."""

from collections.abc import Mapping, Sequence
from textwrap import fill

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.artist import Artist
from matplotlib.figure import Figure

from dronelib.workflow.style import BLUE, GREEN, GREY, ORANGE, PALETTE, RED

BOX = {"boxstyle": "round,pad=0.5", "facecolor": "#E8F1F8", "edgecolor": BLUE}


def flow(steps: Sequence[str], back: Mapping[tuple[int, int], str]) -> Figure:
    """Steps from left to right. `back` labels arrows from a later step to an earlier one."""
    figure, axes = plt.subplots(figsize=(2.05 * len(steps), 2.6))
    boxes = [
        axes.text(i, 0, fill(step, 19), ha="center", va="center", bbox=BOX)
        for i, step in enumerate(steps)
    ]
    arrows = [(i, i + 1, 0.0, "") for i in range(len(steps) - 1)]
    arrows += [
        (a, b, (0.95 if a - b == 1 else -0.9 / (a - b)), text) for (a, b), text in back.items()
    ]
    for start, end, bend, text in arrows:
        ends = {"patchA": boxes[start].get_bbox_patch(), "patchB": boxes[end].get_bbox_patch()}
        line = {"arrowstyle": "->", "color": GREY, "connectionstyle": f"arc3,rad={bend}", **ends}
        axes.annotate("", (end, 0), (start, 0), arrowprops=line)
        axes.text(
            (start + end) / 2, np.sign(bend) * 0.88, text, ha="center", va="center", color="0.3"
        )
    axes.set(xlim=(-0.5, len(steps) - 0.5), ylim=(-1, 1))
    axes.set_axis_off()
    return figure


def paper_and_ours(
    panels: Mapping[str, pd.DataFrame],
    logarithmic: Sequence[str] = (),
    lines: Mapping[str, float] | None = None,
) -> Figure:
    """A panel for each quantity, from the columns `paper` and `ours`, and perhaps `low` and `high`.

    Up to twelve rows stand side by side under their labels; more are set against the diagonal. A
    column `null` has what a world gives in which the paper's claim is false, and `other` what
    another reading of its method gives. `lines` are marked across each panel.
    """
    figure, grid = plt.subplots(1, len(panels), figsize=(8.4, 3.3), squeeze=False)
    keys: dict[str, Artist] = {}
    for axes, (label, rows) in zip(grid[0], panels.items(), strict=True):
        rows = rows.dropna(subset=["paper", "ours"])
        scale = "log" if label in logarithmic else "linear"
        if len(rows) > 12:
            axes.plot(rows["paper"], rows["ours"], "o", color=BLUE, ms=3.5, mew=0, alpha=0.7)
            if scale == "linear":
                axes.locator_params(nbins=5)
            ends = [rows["paper"].min(), rows["paper"].max()]
            axes.plot(ends, ends, color=GREY, lw=0.8, label="equal values", zorder=0)
            axes.set(xlabel="the paper's", ylabel="ours", xscale=scale, yscale=scale, title=label)
        else:
            x = np.arange(len(rows))
            axes.plot(x - 0.12, rows["paper"], "D", color=RED, ms=5, label="the paper's")
            axes.plot(x + 0.12, rows["ours"], "o", color=BLUE, ms=5, label="ours")
            if "low" in rows:
                axes.vlines(x + 0.12, rows["low"], rows["high"], BLUE, label="our 95% interval")
            if "null" in rows:
                axes.plot(x + 0.3, rows["null"], "s", color=GREY, mfc="none", label="a null world")
            if "other" in rows:
                axes.plot(x + 0.3, rows["other"], "^", color=GREEN, label="ours, another reading")
            names = [fill(str(name), 12) for name in rows.index]
            axes.set_xticks(x, names, rotation=90 if len(rows) > 6 else 0)
            axes.set(title=label, xlabel=rows.index.name, yscale=scale, xlim=(-0.6, len(x) - 0.4))
        for (name, value), dashes in zip((lines or {}).items(), ["--", ":"], strict=False):
            axes.axhline(value, color=GREY, ls=dashes, lw=0.9, label=name, zorder=0)
        keys |= dict(zip(*axes.get_legend_handles_labels()[::-1], strict=True))
    figure.legend(keys.values(), list(keys), loc="outside lower center", ncols=min(len(keys), 5))
    return figure


def decimal_years(index: xr.DataArray) -> xr.DataArray:
    """The middle of each month, or of each day of a daily index, as a number of years."""
    date = index["time"].dt
    day = date.day - 0.5 if "window" in index.attrs else date.days_in_month / 2
    return date.year + (date.month - 1 + day / date.days_in_month) / 12


def index_series(
    series: Mapping[str, xr.DataArray], title: str, events: pd.DataFrame | None = None
) -> Figure:
    """Indices, one above the other. The `events` of `dronelib events` are shaded."""
    figure, grid = plt.subplots(
        len(series), figsize=(10, 1.4 + 1.7 * len(series)), sharex=True, squeeze=False
    )
    for axes, (name, index) in zip(grid[:, 0], series.items(), strict=True):
        years = decimal_years(index)
        for part, colour, label in [
            (index.clip(min=0), BLUE, "wetter than usual"),
            (index.clip(max=0), ORANGE, "drier than usual"),
        ]:
            axes.fill_between(years, part, color=colour, step="mid", lw=0, label=label)
        axes.set(ylabel=name, xlim=(float(years[0]) - 0.5, float(years[-1]) + 0.5))
    if events is not None and len(events):
        start = events["start"].str[:4].astype(int) + (events["start"].str[5:].astype(int) - 1) / 12
        low, high = axes.get_ylim()
        spans = list(zip(start, events["duration"] / 12, strict=True))
        axes.broken_barh(spans, (low, high - low), color="0.85", zorder=0, label="drought")
        for row in (
            events[np.isfinite(events["return_period"])].nlargest(3, "severity").itertuples()
        ):
            text = f"{float(f'{row.return_period:.2g}'):,g} years"
            axes.text(
                start[row.Index] + row.duration / 24, high, text, ha="center", va="top", rotation=90
            )
        axes.plot([], [], " ", label="numbers: return periods of the most severe")
        axes.set_ylim(low, high)
    axes.set_xlabel("year")
    figure.suptitle(title)
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=4)
    return figure


def season(
    now: xr.Dataset, history: xr.DataArray, months: Sequence[str], title: str = ""
) -> Figure:
    """One site's season from `monitor`, over `class`, against all its seasons."""
    figure, (left, right) = plt.subplots(1, 2, figsize=(9.5, 3.6))
    x = np.arange(len(months))
    past = history.dropna("year")
    left.fill_between(
        x, *past.quantile([0.1, 0.9], "year"), color="0.9", label="middle 80% of seasons"
    )
    left.plot(x, past.mean("year"), color=GREY, ls="--", label="mean")
    left.plot(x, np.r_[now["rain_so_far"], now["total"]], "k", marker="o", label="this season")
    for name, colour, marker in zip(now["class"].values, PALETTE, "os^vDP", strict=False):
        one = now.sel({"class": name})
        if one["threshold"].isnull():
            continue
        left.axhline(one["threshold"], color=colour, lw=0.9)
        right.plot(
            x[:-1],
            one["probability"],
            color=colour,
            marker=marker,
            label=f"{name} ({one['threshold']:.0f} mm)",
        )
    for axes, label in [(left, "rain so far (mm)"), (right, "probability of drought")]:
        axes.set(
            xticks=x,
            xticklabels=months,
            xlabel="end of month",
            ylabel=label,
            xlim=(-0.3, x[-1] + 0.3),
        )
        if axes.has_data():
            axes.legend()
    right.set_ylim(-0.03, 1.03)
    if title:
        figure.suptitle(title)
    return figure

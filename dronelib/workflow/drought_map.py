"""The figure of `dronelib spi GRID --plot`: the latest map in classes, and their area over time."""

from collections.abc import Mapping
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import xarray as xr
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from dronelib.methods.core.rainless import out_of_reach
from dronelib.methods.forecasts.season_monitor import CLASSES
from dronelib.methods.geography.grids import cell_areas, grid_dims
from dronelib.workflow import diagrams, maps
from dronelib.workflow.style import key

COLOURS = ["#DCE9F2", "#FEC44F", "#D95F0E", "#662506"]
"""No drought, and then each of the classes."""
UNKNOWN, MEANINGLESS = "#8C8C8C", "#B39DDB"


def area_in_classes(index: xr.DataArray) -> xr.DataArray:
    """Over (class, time), the percentage of the area with an index that is in a class or worse."""
    areas, space = cell_areas(index), grid_dims(index)
    limits = xr.DataArray(list(CLASSES.values()), {"class": list(CLASSES)})
    dry, known = ((each * areas).sum(space) for each in (index <= limits, index.notnull()))
    return (100 * dry / known.where(known > 0)).transpose("class", "time").compute()


def classes_at(index: xr.DataArray, step: int) -> xr.DataArray:
    """Each cell's class at one step, as a number. The last two are unknown and meaningless."""
    date = index["time"].dt
    alike = (date.month == date.month[step]) & (date.day == date.day[step])
    seasons = index.isel(time=alike.values).transpose(..., "time").compute()
    now = index.isel(time=step, drop=True).compute()
    number = sum(now <= limit for limit in CLASSES.values()) + xr.zeros_like(now)
    number = number.where(now.notnull(), len(COLOURS))
    number = number.where(~out_of_reach(seasons.values, CLASSES["moderate"]), len(COLOURS) + 1)
    return number.where(seasons.notnull().any("time"))


def _map(figure: Figure, slot: Any, classes: xr.DataArray) -> Any:
    colours = ListedColormap([*COLOURS, UNKNOWN, MEANINGLESS])
    style: dict[str, Any] = {"cmap": colours, "vmin": -0.5, "vmax": colours.N - 0.5}
    if {"lat", "lon"} == set(classes.dims):
        axes = maps.add(figure, slot, maps.extent(classes, margin=0.02))
        maps.field(axes, classes, **style, rasterized=True)
        return axes
    row, column = grid_dims(classes)  # a rotated or projected grid keeps its own axes
    axes = figure.add_subplot(slot, xlabel=str(column), ylabel=str(row), aspect=1)
    axes.pcolormesh(classes[column], classes[row], classes.transpose(row, column), **style)
    return axes


def draw(indices: Mapping[str, xr.DataArray]) -> Figure:
    """A row for each index."""
    figure = plt.figure(figsize=(11, 0.7 + 3.4 * len(indices)))
    layout = figure.add_gridspec(len(indices), 2, width_ratios=[1, 1.5])
    shown: set[float] = set()
    for row, (name, index) in enumerate(indices.items()):
        shares = area_in_classes(index)
        known = np.flatnonzero(shares[0].notnull())
        if not known.size:
            raise ValueError(f"No cell has an {name}, so there is no map. Give a longer record.")
        classes = classes_at(index, known[-1])
        shown |= set(np.unique(classes))
        date = index["time"].dt.strftime("%Y-%m-%d" if "window" in index.attrs else "%Y-%m").values
        title = f"({'acegikmoqsuwy'[row % 13]}) {name} in {date[known[-1]]}"
        if known[-1] < len(date) - 1:
            title += ",\nthe last step known"
        _map(figure, layout[row, 0], classes).set_title(title)
        axes = figure.add_subplot(layout[row, 1])
        for share, colour in zip(shares, COLOURS[1:], strict=True):
            axes.fill_between(diagrams.decimal_years(index), share, color=colour, step="mid", lw=0)
        axes.set(xlabel="year", ylabel="share of the area with an index (%)", ylim=(0, 100))
        axes.set_title(f"({'bdfhjlnprtvxz'[row % 13]}) The area in each class")
    labels = ["no drought", *(f"{name} (≤ {limit})" for name, limit in CLASSES.items())]
    entries = [Patch(color=x, label=label) for x, label in zip(COLOURS, labels, strict=True)]
    if len(COLOURS) in shown:
        entries.append(Patch(color=UNKNOWN, label="unknown"))
    if len(COLOURS) + 1 in shown:
        entries.append(Patch(color=MEANINGLESS, label="meaningless: too often rainless"))
    key(figure, *entries)
    return figure

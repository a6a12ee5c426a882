"""The exercises of lesson 2."""

import xarray as xr

from dronelib.methods.forecasts.season_monitor import monitor
from dronelib.methods.statistics.skill_scores import brier_skill
from dronelib.workflow.exercises import checker


@checker("Give hfunc1 two columns, the starts and 0.3, and take the mean.")
def check_1() -> float:
    return 0.3


@checker("Find both mean squared differences, then one minus their ratio.")
def check_2() -> xr.DataArray:
    said = xr.DataArray([0.9] * 5 + [0.1] * 15, dims="year")
    return brier_skill(said, xr.DataArray([1] * 4 + [0] * 16, dims="year"), 0.2)


@checker("These months were drawn independently. What does the rain so far tell all the same?")
def check_3() -> str:
    return "c"


@checker('Call drought_probability with threshold=-1.28 and model="remainder".')
def check_4(rain: xr.DataArray, season: tuple[int, int], year: int) -> float:
    return monitor(rain, season=season, year=year, indices=[-1.28])["remainder"].values[0, 0]

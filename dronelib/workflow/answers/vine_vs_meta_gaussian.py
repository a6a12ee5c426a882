"""The exercises of lesson 4."""

import xarray as xr

from dronelib.methods.forecasts.yearly_forecasts import cross_validate
from dronelib.methods.statistics.skill_scores import point_scores
from dronelib.workflow.exercises import checker


@checker("Give hinv1 two columns, ndtr(-2) and the levels, and average the scores.")
def check_1() -> float:
    return 0.8 * -2


@checker('Use cross_validate(y, [x], model="gaussian", ...).forecast[wettest].')
def check_2(x: xr.DataArray, y: xr.DataArray, changed: xr.DataArray) -> xr.DataArray:
    before, after = (
        cross_validate(each, [x], model="gaussian", margins="all")["forecast"]
        for each in (y, changed)
    )
    return (after - before)[int(y.values.argmax())]


@checker("In these data the meta-Gaussian model is exactly right. What can a win then mean?")
def check_3() -> str:
    return "c"


@checker(
    "Rank afresh, and give three decimals. cross_validate gives observed and forecast. Put them "
    "in the NSE's formula.",
    within=0.005,
)
def check_4(target: xr.DataArray, predictor: xr.DataArray) -> xr.DataArray:
    found = cross_validate(target, [predictor])
    return point_scores(found["observed"], found["forecast"])["NSE"]

"""The exercises of lesson 5."""

import xarray as xr

from dronelib.methods.droughts.events import find_events
from dronelib.methods.droughts.return_periods import event_return_period
from dronelib.workflow.exercises import checker


@checker("An event starts when a wet year is followed by a dry one.")
def check_1() -> float:
    return 1 / (0.5 * 0.5)


@checker("P(A or B) + P(A and B) = P(A) + P(B), and each P is W over its period.")
def check_2() -> float:
    return 150


@checker("All these records come from one climate. So what makes their periods differ?")
def check_3() -> str:
    return "a"


@checker("Give event_return_period the event's duration and severity, and the model.")
def check_4(index: xr.DataArray) -> float:
    worst = find_events(index).sort_values("severity").iloc[-1]
    periods = event_return_period(index, worst["duration"], worst["severity"], model="process")
    return periods["years"]["AND"]

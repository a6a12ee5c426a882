"""Where do the two models of a drought's return period fail? `python benchmarks/return_periods.py`

Each world gives records that are standardized on themselves, as an SPI is. The true return period
of the same drought, in that record's own units, is counted in a very long run of the world.
The table goes into docs/calibration.md.
"""

from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pandas as pd
import xarray as xr
from pages import markdown, write_section
from scipy import signal

from dronelib import event_return_period
from dronelib.methods.droughts.events import Rules, over_runs
from dronelib.methods.minima.simulation import moving_average


def short_memory(rng, n):
    return signal.lfilter([np.sqrt(1 - 0.2**2)], [1, -0.2], rng.standard_normal(n))


def long_memory(rng, n, d=0.25):
    """Fractionally integrated noise, with a Hurst exponent of d + 1/2."""
    k = np.arange(1, 5000)
    weights = np.r_[1, np.cumprod((k - 1 + d) / k)]
    return signal.fftconvolve(
        rng.standard_normal(n + k.size), weights / np.linalg.norm(weights), "valid"
    )


def regimes(rng, n):
    """A mean of ±0.5 that flips once in 15 years."""
    return 0.5 * (-1) ** (rng.random(n) < 1 / 15).cumsum() + np.sqrt(0.75) * rng.standard_normal(n)


def skewed(rng, n):
    """Log-normal, with a long wet tail and a skew of 1.3."""
    x = np.exp(0.4 * short_memory(rng, n))
    return (x - x.mean()) / x.std()


WORLDS = {
    "lag-one correlation 0.2": (short_memory, 108, 1, 100),
    "the same, 45 years": (short_memory, 45, 1, 100),
    "long memory (Hurst 0.75)": (long_memory, 108, 1, 100),
    "regime shifts": (regimes, 108, 1, 100),
    "a skewed index": (skewed, 108, 1, 100),
    "monthly SPI-12, 60 years": (lambda rng, n: moving_average(rng, 12, (n,)), 60, 12, 50),
}
"""Each world's generator, its record's years, its steps a year, and the number of records."""
DROUGHTS = {1: (6, 5.5), 12: (30, 30.0)}


def trial(name):
    world, years, per_year, records = WORLDS[name]
    rng, (duration, severity), rows = np.random.default_rng(0), DROUGHTS[per_year], []
    climate, n = world(rng, 2_000_000), years * per_year
    time = xr.date_range("1901", periods=n, freq="YS" if per_year == 1 else "MS")
    for start in rng.integers(climate.size - n, size=records):
        record = climate[start : start + n]
        x = np.r_[np.nan, (climate - record.mean()) / record.std(), np.nan]
        first, stop, _ = Rules().runs(x)
        count = (
            (stop - first >= duration) & (-over_runs(np.add, x, first, stop) >= severity)
        ).sum()
        index = xr.DataArray(x[start + 1 : start + n + 1], {"time": time})
        for model in ("copula", "process"):
            try:
                found = event_return_period(index, duration, severity, model=model).loc["AND"]
            except ValueError:
                continue  # too few events
            rows.append({"model": model, "truth": climate.size / per_year / max(count, 1), **found})
    return {(name, model): summary(each) for model, each in pd.DataFrame(rows).groupby("model")}


def summary(rows):
    low, high = rows.years.quantile([0.05, 0.95], interpolation="nearest")
    return {
        "true period": f"{rows.truth.median():.0f}",
        "90% of estimates": f"{low:,.0f} to {high:,.0f}",
        "median estimate over truth": f"{(rows.years / rows.truth).median():.2f}",
        "coverage of the 95% interval": f"{rows.truth.between(rows.low, rows.high).mean():.0%}",
        "median high over low": f"{(rows.high / rows.low).median():,.0f}",
    }


if __name__ == "__main__":
    with ProcessPoolExecutor() as pool:
        table = {key: row for part in pool.map(trial, WORLDS) for key, row in part.items()}
    write_section(
        "calibration.md",
        "return periods",
        markdown(pd.DataFrame(table).T.rename_axis(["world", "model"])),
    )

"""Monthly indices of sea surface temperature from NOAA's Physical Sciences Laboratory."""

from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

from dronelib.data import sources, synthetic
from dronelib.data.records import Records, from_table

INDICES = ("Atlantic gradient (°C)", "Niño 3.4 (°C)", "AMO (°C)", "PDO (no unit)")


def _read(path: Path) -> pd.Series:
    """A line of years, a row for each, and then the file's own code for a missing value."""
    lines = path.read_text().splitlines()
    first, last = map(int, lines[0].split())
    values = np.loadtxt(lines[1 : last - first + 2])[:, 1:].ravel()
    return pd.Series(values, synthetic.months(first, last)).mask(
        values == float(lines[last - first + 2])
    )


def load() -> Records:
    """`anomaly` over (time, site), where `site` names the index."""
    read = {name.split(".")[0]: _read(path) for name, path in sources.files("ocean").items()}
    series = [read["tna"] - read["tsa"], read["nina34"], read["amon"], read["pdo"]]
    anomaly = from_table(pd.DataFrame(dict(zip(INDICES, series, strict=True))))
    notes = [
        "Each file's own missing-value code is masked. The Atlantic gradient is TNA minus TSA."
    ]
    return Records("NOAA ocean indices", anomaly.to_dataset(name="anomaly"), notes)


def stand_in(rng: np.random.Generator) -> Records:
    """Four independent red noises."""
    time, places = synthetic.months(1948, 2024), synthetic.sites([0, 90, 180, 270], [0, 0, 0, 0])
    anomaly = 0.5 * synthetic.anomalies(rng, len(time), places, 1, 0.9)
    data = xr.Dataset(
        {"anomaly": (("time", "site"), anomaly)}, {"time": time, "site": places["site"].values}
    )
    return Records("synthetic ocean indices", data, [synthetic.NOTE])

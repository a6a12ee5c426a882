"""Today's commands beside those of the release, on one machine."""

import os
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import xarray as xr
from watching import HOME, publish, watch

from dronelib.data import sources

RELEASE = "f90935f"


def unpack(folder: Path) -> Path:
    archive = subprocess.run(["git", "archive", RELEASE], cwd=HOME, capture_output=True, check=True)
    subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
    os.environ.setdefault("DRONELIB_MIRROR", str(sources.mirror_folder()))
    return folder


def rain(*shape: int) -> xr.DataArray:
    values = 40 * np.random.default_rng(0).standard_gamma(2, shape, np.float32)
    coords = {"lat": np.arange(shape[1]) / 2 - 89.75, "lon": np.arange(shape[2]) / 2}
    time = xr.date_range("1951", periods=shape[0], freq="MS")
    return xr.DataArray(values, {"time": time, **coords}, name="pr", attrs={"units": "mm"})


def row(work: str, old: float, new: float, unit: str, goal: str) -> list[str]:
    return [work, f"{old:,.4g} {unit}", f"{new:,.4g} {unit}", f"{new / old:.2f}", goal]


def commands() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder, rows = Path(scratch), []
        homes = unpack(Path(tempfile.mkdtemp(dir=folder))), HOME

        def both(*words: object, suffix: str = "") -> list:
            outs = (Path(tempfile.mkdtemp(dir=folder), "out" + suffix) for _ in homes)
            return [
                watch("-m", "dronelib", *words, "--out", out, home=home)
                for home, out in zip(homes, outs, strict=True)
            ]

        rain(480, 1, 1).squeeze(drop=True).to_series().round(1).to_csv(folder / "small.csv")
        rain(840, 360, 360).to_netcdf(folder / "grid.nc")
        for work, file in [("a small table", "small.csv"), ("a grid of 435 MB", "grid.nc")]:
            tries = [
                both("spi", folder / file, "--scale", 12, suffix=Path(file).suffix)
                for _ in range(3)
            ]
            best = (min(run.seconds for run in side) for side in zip(*tries, strict=True))
            rows.append(row(f"`dronelib spi` on {work}, best of three", *best, "s", ""))
        both("reproduce", "--quick", "--data", "observed")  # which compiles and fetches
        quick = both("reproduce", "--quick", "--data", "observed")
        full = watch("-m", "dronelib", "reproduce", "--data", "observed", "--out", folder / "full")
    rows += [
        row("`./run --quick`, processor time", *(x.cpu_seconds for x in quick), "s", "1 at most"),
        ["`./run`, processor time", "", f"{full.cpu_seconds:.0f} s", "", ""],
        ["`./run`, time on the clock", "", f"{full.seconds:.0f} s", "", "under 5 minutes"],
        ["`./run`, peak memory", "", f"{full.peak_mb:,.0f} MB", "", "under 4 GB"],
    ]
    publish("release", ["work", RELEASE, "today", "ratio", "goal"], rows)


def tests() -> None:
    seconds = watch("-m", "pytest", "-q").seconds
    publish("tests", ["work", "time"], [["`./run test`", f"{seconds:.0f} s"]])

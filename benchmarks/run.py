"""Print the tables of docs/performance.md: `python benchmarks/run.py [peers] [growth] [large]`.

Every measurement runs in a process of its own, on one thread for `peers` and two for the rest.
"""

import os
import sys
import tempfile
import time
import timeit
from pathlib import Path

import psutil

HERE = Path(__file__).resolve()
THREADS = ("NUMBA_NUM_THREADS", "DASK_NUM_WORKERS")
BLAS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")
MEMORY_CAP = 1024
"""MB, for the SPI of a grid that is larger than memory."""


def watch(
    *command: object, threads: int = 2, cap: float = float("inf")
) -> tuple[str, float, float]:
    """A command's output, seconds and peak MB over all its processes. It is killed at the cap."""
    environment = os.environ | dict.fromkeys(THREADS, str(threads)) | dict.fromkeys(BLAS, "1")
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as log:
        began, peak = time.perf_counter(), 0.0
        process = psutil.Popen(
            [sys.executable, *map(str, command)], stdout=out, stderr=log, env=environment
        )
        while process.poll() is None:
            try:
                peak = max(
                    peak,
                    sum(p.memory_info().rss for p in [process, *process.children(True)]) / 2**20,
                )
            except psutil.NoSuchProcess:
                continue
            if peak > cap:
                process.kill()
            time.sleep(0.02 if time.perf_counter() - began < 20 else 0.2)
        seconds = time.perf_counter() - began
        out.seek(0), log.seek(0)
        if process.returncode:
            raise SystemExit(f"{command} failed at {peak:.0f} MB:\n{log.read()[-2000:]}")
        return out.read().strip(), seconds, peak


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def header(*cells: str) -> None:
    print()
    row(*cells)
    print("|---" * len(cells) + "|")


def race() -> None:
    """In the child: the best of three for each side, after a run that compiles."""
    import cases

    for build in cases.RACES:
        for each in build():
            agreement = each.agree(each.ours(), each.theirs())
            ours, theirs = (
                min(timeit.repeat(f, number=1, repeat=3)) for f in (each.ours, each.theirs)
            )
            row(
                each.work,
                each.peer,
                f"{theirs:.3g} s",
                f"{ours:.3g} s",
                f"{theirs / ours:.3g}",
                agreement,
            )


def job(name: str, times: str) -> None:
    """In the child: the seconds of one job, without making its input."""
    import cases

    if name == "paper":
        work = cases.partial(cases.cross_validate, *cases.soil_problem(15_000, leads=3))
    else:
        work = cases.JOBS[name](int(times))
    cases.cross_validate(*cases.soil_problem(1))  # loads numba
    print(timeit.timeit(work, number=1))


def write_grid(path: str) -> None:
    """In the child: a global 0.25° grid of synthetic monthly rain, 4 GB in single precision."""
    import dask.array
    import numpy as np
    import xarray as xr

    time_axis = xr.date_range("1935", periods=1044, freq="MS")
    coords = {
        "time": time_axis,
        "lat": np.arange(-89.875, 90, 0.25),
        "lon": np.arange(-179.875, 180, 0.25),
    }
    values = dask.array.random.default_rng(0).exponential(
        80, (1044, 720, 1440), chunks=(12, -1, -1)
    )
    xr.DataArray(values.astype("float32"), coords, name="pr", attrs={"units": "mm"}).to_netcdf(path)


def peers() -> None:
    header("work", "peer", "peer's time", "ours", "times as fast", "agreement")
    print(
        *(line for line in watch(HERE, "race", threads=1)[0].splitlines() if line.startswith("|")),
        sep="\n",
    )


def growth() -> None:
    import cases

    header("work at its usual size", "time", "at ten times", "peak memory", "at ten times")
    for name in cases.JOBS:
        runs = [watch(HERE, "job", name, times) for times in (1, 10)]
        row(
            name,
            *(f"{float(out):.3g} s" for out, _, _ in runs),
            *(f"{peak:,.0f} MB" for _, _, peak in runs),
        )


def large() -> None:
    header("work", "time", "peak memory")

    def measure(label: str, *command: object, **options: float) -> None:
        _, seconds, peak = watch(*command, **options)
        row(label, f"{seconds:.3g} s", f"{peak:,.0f} MB")

    measure("`dronelib --help`", "-m", "dronelib", "--help")
    with tempfile.TemporaryDirectory() as folder:
        measure(
            "all six studies, full settings",
            "-m",
            "dronelib",
            "reproduce",
            "--out",
            Path(folder, "run"),
            "--",
            "--cores",
            2,
        )
        grid = Path(folder, "grid.nc")
        watch(HERE, "write_grid", grid)
        label = (
            f"`dronelib spi` on a NetCDF grid of {grid.stat().st_size / 2**20:,.0f} MB, killed "
            f"above {MEMORY_CAP:,} MB"
        )
        measure(
            label,
            "-m",
            "dronelib",
            "spi",
            grid,
            "--scale",
            12,
            "--out",
            Path(folder, "spi.nc"),
            cap=MEMORY_CAP,
        )
    measure("vine at the paper's size: 15,000 cells × 58 years × 3 leads", HERE, "job", "paper", 1)


if __name__ == "__main__":
    children = {"race": race, "job": job, "write_grid": write_grid}
    sections = {"peers": peers, "growth": growth, "large": large}
    if sys.argv[1:] and sys.argv[1] in children:
        children[sys.argv[1]](*sys.argv[2:])
    else:
        for section in sys.argv[1:] or sections:
            sections[section]()

"""Starting a job in a run's folder: `python -P -m dronelib.workflow.launch MODULE ARGUMENT...`.

A run must not depend on what its caller has set up for other work. So before the module imports
any library, we drop the variables that steer Python and the libraries.
"""

import gc
import os
import runpy
import sys
from collections.abc import Mapping
from pathlib import Path

COMMAND = [sys.executable, "-P", "-m", "dronelib.workflow.launch"]
"""-P keeps the working folder off Python's path, so a user's random.py is not imported."""

STEERING = (
    *("PYTHON", "BASH_ENV", "SNAKEMAKE_PROFILE", "IPY", "JUPYTER", "PAPERMILL_", "TQDM_"),
    *("MPL", "MATPLOTLIB", "DASK_", "NUMBA_", "PANDAS_", "SCIPY_", "XARRAY_"),
)
"""How the names of those variables begin."""
OF_THE_MACHINE = (
    # Where this Python found dronelib, which its jobs must find too. ./run clears them.
    *("PYTHONHOME", "PYTHONPATH", "PYTHONUSERBASE", "PYTHONNOUSERSITE"),
    # Where compiled code is kept, and for which processor.
    *("PYTHONDONTWRITEBYTECODE", "PYTHONPYCACHEPREFIX", "NUMBA_CACHE_DIR", "NUMBA_CPU_"),
    # The threads that the Snakefile grants, and the way into a secured dask cluster.
    *("NUMBA_NUM_THREADS", "DASK_NUM_WORKERS", "DASK_DISTRIBUTED__COMM__"),
)
"""The exceptions, which change no result."""


def steering(environment: Mapping[str, str]) -> list[str]:
    """The names of the variables that must not reach a run."""
    return [
        name
        for name in environment
        if name.startswith(STEERING) and not name.startswith(OF_THE_MACHINE)
    ]


def forget_callers_settings() -> None:
    """Drop those variables from this process. Only for our own processes, never for a user's."""
    for name in steering(os.environ):
        del os.environ[name]


if __name__ == "__main__":
    forget_callers_settings()
    # matplotlib and IPython keep their settings beside their caches, so they get the run's own.
    caches = Path(".cache").resolve()
    os.environ.update(MPLCONFIGDIR=str(caches / "matplotlib"), IPYTHONDIR=str(caches / "ipython"))
    os.environ.update(PYTHONSAFEPATH="1", PYTHONUTF8="1")  # for a notebook's kernel
    gc.set_threshold(100_000)  # most objects of these processes are libraries', and last
    del sys.argv[0]
    runpy.run_module(sys.argv[0], run_name="__main__", alter_sys=True)

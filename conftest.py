"""Every test, the notebooks included, runs offline with an empty cache and no mirror.

So the notebooks run on the synthetic stand-ins everywhere. Tests that ask for the `observed`
fixture get the mirror, and are skipped without one.
"""

import faulthandler
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pytest
from distributed import Client
from hypothesis import settings

from dronelib.data import sources
from dronelib.home import HOME
from dronelib.workflow import launch
from dronelib.workflow.pipeline import notebooks

# Parallel workers inherit the environment that is set below, so the real mirror is passed to them.
FOLDERS = [path for path in (sources.mirror_folder(), sources.cache_folder()) if path.is_dir()]
MIRROR = os.environ.setdefault("DRONELIB_TEST_MIRROR", str(FOLDERS[0]) if FOLDERS else "")
SCRATCH = tempfile.TemporaryDirectory()
launch.forget_callers_settings()
os.environ.update(
    # For the cells that nbval runs. pyproject.toml does the same for all other code.
    PYTHONWARNINGS="error::DeprecationWarning:__main__,error::FutureWarning:__main__",
    DRONELIB_OFFLINE="1",
    DRONELIB_CACHE=str(Path(SCRATCH.name, "empty")),
    DRONELIB_INTERACTIVE=str(Path(SCRATCH.name, "interactive")),
    DRONELIB_MIRROR=str(Path(SCRATCH.name, "absent")),
)
settings.register_profile("seeded", derandomize=True, max_examples=30, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_ignore_collect(collection_path):
    """A user's copy of a notebook is not ours to test."""
    if collection_path.suffix == ".ipynb" and collection_path.is_relative_to(HOME / "notebooks"):
        studies = notebooks.studies()
        ours = [notebooks.PRIMER, *studies.values(), *map(notebooks.review_path, studies)]
        return collection_path not in ours or None


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Keep a file's tests on one worker, and a review on the worker that ran its study.

    A notebook cannot bear a mark of its own, and each is slow.
    """
    for item in items:
        item.add_marker(pytest.mark.xdist_group(item.path.stem.lstrip("0123456789_")))
        if item.path.suffix == ".ipynb":
            item.add_marker(pytest.mark.slow)


@pytest.fixture
def observed(monkeypatch):
    if not MIRROR:
        pytest.skip("no mirror of the observed data")
    monkeypatch.setenv("DRONELIB_MIRROR", MIRROR)
    monkeypatch.setenv("DRONELIB_CACHE", str(Path(SCRATCH.name, "observed")))


@pytest.fixture
def deadline():
    """End the test process if a test hangs. A signal could not stop compiled code."""
    faulthandler.dump_traceback_later(300, exit=True, file=sys.__stderr__)
    yield
    faulthandler.cancel_dump_traceback_later()


@pytest.fixture
def cluster(tmp_path):
    """The address of a dask scheduler on loopback, and its two workers' processes."""
    file, quiet = tmp_path / "scheduler.json", {"stderr": subprocess.DEVNULL, "cwd": tmp_path}
    common = [
        "--host",
        "127.0.0.1",
        "--scheduler-file",
        file,
        "--no-dashboard",
        "--dashboard-address",
        "127.0.0.1:0",
    ]
    commands = [["scheduler", "--port", "0"], *[["worker", "--nthreads", "1", "--no-nanny"]] * 2]
    processes = [
        subprocess.Popen([sys.executable, "-m", "dask", *words, *common], **quiet)
        for words in commands
    ]
    try:
        until = time.monotonic() + 120
        while not (file.exists() and file.stat().st_size) and time.monotonic() < until:
            time.sleep(0.1)
        address = json.loads(file.read_text())["address"]
        with Client(address) as client:
            client.wait_for_workers(2, timeout=120)
        yield address, processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.wait()

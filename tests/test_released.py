"""Programs, notebooks and pickles of the earlier releases still find what they import."""

import inspect
import pickle
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook

import dronelib
from dronelib.home import PACKAGE
from dronelib.methods import core, droughts, indices, statistics
from dronelib.released import MOVED
from dronelib.workflow.pipeline import notebooks

LINES = Path(__file__).with_name("released_names.txt").read_text("utf-8").splitlines()
RELEASED = {module: names for module, *names in (x.split() for x in LINES if x[0] != "#")}


def needed_for(code, folder):
    nbformat.write(new_notebook(cells=[new_code_cell(code)]), folder / "old.ipynb")
    return notebooks.needed_by(folder / "old.ipynb")


@pytest.mark.parametrize("module", RELEASED)
def test_a_released_name_imports_and_an_edit_to_its_file_reruns_its_notebook(module, tmp_path):
    imported = import_module(module)
    for name in RELEASED[module]:
        found = getattr(imported, name)
        if inspect.isfunction(found) or inspect.isclass(found):
            file = Path(sys.modules[found.__module__].__file__)
            assert file.is_relative_to(PACKAGE)
            assert file in needed_for(f"from {module} import {name}", tmp_path), name
            assert file in needed_for(f"import {module} as m\nm.{name}", tmp_path), name


def test_an_old_path_gives_the_very_same_object():
    from dronelib.methods.arrays import across

    from dronelib.methods import estimates, evolution

    assert across is core.concat_over and estimates.mean is statistics.mean_with_interval
    assert evolution.evolution is droughts.evolution
    assert evolution.describe_tracks is dronelib.describe_tracks


@pytest.mark.parametrize("module", ["data.fits", "methods.indices"])
def test_a_pickle_finds_its_class_under_an_old_path(module):
    assert pickle.loads(f"cdronelib.{module}\nIndexFit\n.".encode()) is indices.IndexFit


def test_every_row_of_the_table_leads_somewhere_and_no_other_path_is_invented():
    for old in MOVED:
        exec(f"from dronelib.{old.rpartition('.')[0]} import {old.rpartition('.')[2]}")
    with pytest.raises(ModuleNotFoundError):
        import_module("dronelib.methods.never_was")


def test_an_old_path_imports_first_of_all_and_loads_only_what_it_needs():
    code = (
        "import sys; from dronelib.methods.seasons import season_months; "
        "from dronelib.methods.indices import spi; "
        "print({'numba', 'statsmodels', 'pyvinecopulib', 'scipy.stats'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"

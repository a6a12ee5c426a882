"""A run gives the same whatever the caller's environment, stray files and files' times are."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
from importlib.machinery import PathFinder
from pathlib import Path

import pytest
import tiny_project
from samples import rain
from tiny_project import FIRST, SECOND, ran, results, run, write_notebook

from dronelib import install
from dronelib.home import HOME
from dronelib.released import OldModules
from dronelib.workflow.book import pages

PROGRAM = Path(sysconfig.get_path("scripts"), "dronelib")
DRAWS = """
plt.plot([1, 2])
plt.show()
import numba, sys, warnings
warnings.warn("harmless")
assert not numba.config.DISABLE_JIT and not sys.flags.optimize
study.compare('one', 1)
"""


@pytest.fixture
def project(tmp_path):
    return tiny_project.make(tmp_path)


def spoil(folder):
    """Fill a working folder with files that Python, matplotlib and Snakemake would pick up."""
    for name in ("yaml", "random", "pandas"):
        (folder / f"{name}.py").write_text("raise ImportError('a file of the user')\n")
    (folder / "matplotlibrc").write_text("backend: pdf\nfigure.facecolor: red\n")
    for profile in ("default", "profiles/default", "cluster"):
        (folder / profile).mkdir(parents=True)
        (folder / profile / "config.yaml").write_text("executor: absent\n")


@pytest.mark.slow
def test_the_callers_settings_and_files_do_not_change_a_run(project, tmp_path):
    write_notebook(project, FIRST, last=DRAWS)
    run(project, FIRST, "--out", "plain")
    (folder := tmp_path / "mine").mkdir()
    spoil(folder)
    (folder / "startup.py").write_text("print = None\nimport os; os._exit(1)\n")
    said = run(
        project,
        *(FIRST, "--out", "."),
        folder=folder,
        MPLBACKEND="Agg",
        MATPLOTLIBRC=str(folder),
        SNAKEMAKE_PROFILE=str(folder / "cluster"),
        NUMBA_DISABLE_JIT="1",
        PYTHONOPTIMIZE="1",
        PYTHONSTARTUP=str(folder / "startup.py"),
        PYTHONWARNINGS="error::UserWarning",
        LC_ALL="C",
    )
    assert results(folder) == results(project / "plain") and "PROFILE is not used" in said
    assert (folder / f"studies/{FIRST}/notebook.ipynb").read_text("utf-8").count('"image/png"') == 2


@pytest.mark.slow
@pytest.mark.parametrize("module", ["dronelib", "snakemake"])
def test_no_solver_is_started(project, tmp_path, module):
    """PuLP prefers a cbc on the PATH to its own. This one, too, is for another processor."""
    (solver := tmp_path / "cbc").write_bytes(b"\xcf\xfa\xed\xfe")
    solver.chmod(0o755)
    words = ["--cores", "2"] if module == "snakemake" else []
    said = run(project, *words, module=module, PATH=f"{tmp_path}:{os.environ['PATH']}")
    assert "solver" not in said.replace(str(tmp_path), "") and results(project)


@pytest.mark.slow
def test_strays_are_left_alone_and_only_content_decides_a_rerun(project):
    lesson, module = (
        project / f"notebooks/01_{FIRST}.ipynb",
        project / "dronelib/methods/droughts/events.py",
    )
    for name in (f"01_{FIRST}-Copy1", f"01_{FIRST} (1)", f"01_{FIRST}_old", f"07_{FIRST}", "03_a"):
        lesson.with_stem(name).write_text("not even a notebook")
    (project / "docs").mkdir()
    (project / "docs/notes.md").write_text("A [link](to/nowhere.md), and no title.")
    backups = {path: shutil.copy(path, path.with_suffix(".bak")) for path in (lesson, module)}
    write_notebook(project, FIRST, last="study.say('Mine', finding='A')\nstudy.compare('one', 1)")
    module.write_text(module.read_text("utf-8") + "# edited\n", "utf-8")
    assert ran(project) == {FIRST, SECOND}

    for folder in (project / f"build/studies/{FIRST}/results", project / f"results/{FIRST}"):
        (folder / ".ipynb_checkpoints").mkdir()
        (folder / "draws-Copy1.html").write_text('<a href="nowhere.html">')
    for path in backups:
        os.utime(path, (2**32, 2**32))  # as from a machine whose clock is far ahead
    assert not ran(project)

    for path, backup in backups.items():
        os.utime(backup, (0, 0))
        backup.replace(path)
    assert ran(project) == {FIRST, SECOND}
    assert "Mine" not in (project / f"results/{FIRST}/README.md").read_text("utf-8")


def test_compare_leaves_strays_alone(tmp_path):
    shutil.copytree(HOME / "results", tmp_path / "results")
    study = tmp_path / "results" / FIRST
    shutil.copy(study / "claims.csv", study / "claims-Copy1.csv")
    shutil.copytree(study, study.with_name(f"{FIRST} copy"))
    subprocess.run([PROGRAM, "compare", tmp_path, "--against", HOME], check=True)


def test_the_book_has_every_page_that_the_readme_lists():
    listed = re.findall(r"\(docs/([\w-]+)\.md", (HOME / "README.md").read_text("utf-8"))
    assert set(listed) == {*pages.MANUAL, *pages.BACK}


def test_a_clone_for_windows_has_scripts_that_bash_can_read(tmp_path):
    (origin := tmp_path / "origin").mkdir()
    for name in ("run", ".gitattributes"):
        shutil.copy(HOME / name, origin)
    git = ["git", "-c", "user.name=x", "-c", "user.email=x@example.org", "-c", "core.autocrlf=true"]
    for words in (["init"], ["add", "."], ["commit", "-m", "x"], ["clone", ".", "../clone"]):
        subprocess.run([*git, *words], cwd=origin, check=True, capture_output=True)
    assert b"\r" not in (tmp_path / "clone/run").read_bytes()


@pytest.fixture
def checkout(tmp_path):
    """`run`, with a finished set-up that stands for this Python."""
    (checkout := tmp_path / "checkout").mkdir()
    for name in ("run", "requirements.lock", "pyproject.toml"):
        shutil.copy(HOME / name, checkout)
    (python := checkout / ".venv/bin/python").parent.mkdir(parents=True)
    python.write_text(f'#!/bin/sh\nexec {shlex.quote(sys.executable)} "$@"\n')
    command = install.COMMAND.format(python=shlex.quote(sys.executable))
    python.with_name("dronelib").write_text(command)
    for path in python.parent.iterdir():
        path.chmod(0o755)
    stamp = 'echo "$(pwd -P) $(cat requirements.lock pyproject.toml | cksum)" > .venv/stamp'
    subprocess.run(["bash", "-c", stamp], cwd=checkout, check=True)
    return checkout.resolve()


@pytest.mark.slow
@pytest.mark.parametrize("program", [["run"], [".venv/bin/dronelib", "reproduce"]])
def test_the_locked_libraries_beat_a_pythonpath_and_the_working_folder(checkout, tmp_path, program):
    spoil(tmp_path)
    done = subprocess.run(
        [checkout / program[0], *program[1:], "no_such_study"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(tmp_path)},
        capture_output=True,
        text=True,
    )
    assert "There is no study 'no_such_study'" in done.stderr


def test_a_python_that_is_named_is_not_ignored_and_the_cure_is_one_command(checkout):
    named = os.environ | {"PYTHON": "no-such-python"}
    done = subprocess.run([checkout / "run"], env=named, capture_output=True, text=True)
    assert done.returncode and "uv python install" in done.stderr
    assert (checkout / ".venv/stamp").exists()


def test_pip_keeps_only_the_settings_that_reach_the_packages(tmp_path, monkeypatch):
    pytest.importorskip("pip")
    (tmp_path / "pip.conf").write_text(
        "[global]\nuser = true\nquiet = 2\nproxy = http://127.0.0.1:1\nretries = 1\n"
        "[install]\ntarget = elsewhere\nretries = 2\ntrusted-host =\n  a\n  b\n"
    )
    settings = {"CONFIG_FILE": tmp_path / "pip.conf", "PREFIX": "x", "PROXY": "http://127.0.0.1:2"}
    for name, value in settings.items():
        monkeypatch.setenv(f"PIP_{name}", str(value))
    kept = install.pip_environment()
    assert (kept["PIP_PROXY"], kept["PIP_RETRIES"]) == ("http://127.0.0.1:2", "2")
    assert kept["PIP_TRUSTED_HOST"].split() == ["a", "b"] and kept["PIP_CONFIG_FILE"] == os.devnull
    assert not {"PIP_USER", "PIP_TARGET", "PIP_PREFIX"} & kept.keys()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("words", "printed"),
    [
        ("spi rain.csv --scale 3 --plot a.png", "time,"),
        ("spi rain.nc --scale 3", "time,"),
        ("events rain.csv --scale 12", "19 drought(s)"),
        ("monitor rain.csv --season oct-mar", "Oct–Mar 2020/21"),
        ("lessons class", "Wrote 7 lessons"),
        ("reproduce 1 --quick --data synthetic --out out -- --dry-run", FIRST),
    ],
)
def test_each_command_runs_as_the_installed_program(tmp_path, words, printed):
    series = rain(40).rename("precip").assign_attrs(units="mm")
    series.to_pandas().to_csv(tmp_path / "rain.csv")
    series.to_netcdf(tmp_path / "rain.nc")
    spoil(tmp_path)
    done = subprocess.run(
        [PROGRAM, *words.split()],
        cwd=tmp_path,
        env=os.environ | {"MPLBACKEND": "of_another_python"},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0 and printed in done.stdout, done.stderr


def test_fetch_runs_as_the_installed_program():
    done = subprocess.run([PROGRAM, "fetch"], capture_output=True, text=True)
    assert done.returncode == 2 and "DRONELIB_OFFLINE forbids" in done.stderr


def test_no_module_of_ours_hides_or_replaces_a_library():
    writes = r"sys\.modules(\.setdefault|\.update|\.pop|\[.*\] *=[^=])|sys\.meta_path"
    sources = set((HOME / "dronelib").rglob("*.py")) - {HOME / "dronelib/released.py"}
    assert not [path for path in sources if re.search(writes, path.read_text("utf-8"))]
    # That one only adds our own old paths, and is asked after Python's own finders.
    finders = [type(each) for each in sys.meta_path]
    assert finders.index(OldModules) > sys.meta_path.index(PathFinder)
    assert not any(map(OldModules().find_spec, ["numpy", "methods.arrays", "dronelib.storage"]))

"""The workflow, on a copy of the project whose notebooks are two tiny ones."""

import os
import shutil
import subprocess
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import distributed
import nbformat
import numba.core.caching
import pandas as pd
import psutil
import pytest
import tiny_project
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from tiny_project import FIRST, SECOND, python_in, ran, results, run, start, write_notebook

from dronelib import preflight
from dronelib.home import HOME
from dronelib.methods.core import compiling, parallel
from dronelib.workflow.commands import reproduce
from dronelib.workflow.pipeline import board, config, execute, notebooks, plan


@pytest.fixture
def project(tmp_path):
    return tiny_project.make(tmp_path)


@pytest.mark.slow
def test_an_edit_reruns_what_it_affects_and_nothing_else(project):
    python = python_in(project / "its env")  # a space in the interpreter's own path
    assert ran(project, python=python) == {FIRST, SECOND}
    first = results(project)
    assert "Nothing to be done" in run(project, "--cores", "2", module="snakemake")
    with (project / "dronelib/methods/droughts/events.py").open("a") as file:
        file.write("# edited\n")
    (project / f"figures/{FIRST}/blank.png").unlink()
    assert ran(project) == {SECOND} and results(project) == first
    (project / "config/study.yaml").write_text(
        f"seed: 1\nstudies: {{{FIRST}: {{period: [1, 2]}}}}\n"
    )
    assert ran(project) == {FIRST}

    write_notebook(project, FIRST, last="1 / 0")
    before, output = results(project), run(project, ok=False)
    assert (
        f'01_{FIRST}.ipynb failed in cell 4, under "The end"' in output
        and f"logs/{FIRST}.log" in output
    )
    assert (
        "ZeroDivisionError" in (project / f"build/logs/{FIRST}.log").read_text()
        and results(project) == before
    )

    write_notebook(project, FIRST, last="study.compare('one', 2)")
    assert "differ from the paper for no known reason" in run(project, ok=False)


@pytest.mark.slow
def test_a_false_number_and_a_broken_method_each_change_a_verdict_and_fail_the_run(project):
    """On the real MSDI study and its review."""
    for name in (
        f"notebooks/01_{FIRST}.ipynb",
        f"notebooks/reviews/{FIRST}.ipynb",
        f"data/published/{FIRST}.yaml",
    ):
        (project / name).parent.mkdir(exist_ok=True)
        shutil.copy(HOME / name, project / name)
    # The lesson's own checks would stop the run before its review.
    lesson = nbformat.read(project / f"notebooks/01_{FIRST}.ipynb", 4)
    checks = {"solution", "check"}
    lesson.cells = [c for c in lesson.cells if not checks & set(c.metadata.get("tags", []))]
    nbformat.write(lesson, project / f"notebooks/01_{FIRST}.ipynb")
    (project / "config/study.yaml").write_text(
        f"seed: 1\nstudies: {{{FIRST}: {{scales: [1], draws: 50, period: [1981, 2010]}}}}"
    )
    words, out = [FIRST, "--data", "synthetic", "--out", "a {b}"], project / "a {b}/results"

    def edit(name, old, new):
        text = (project / name).read_text("utf-8")
        assert old in text
        (project / name).write_text(text.replace(old, new), "utf-8")

    edit(
        "dronelib/methods/copulas/kendall_functions.py",
        "inner + sum(terms)",
        "inner + 0.9 * sum(terms)",
    )
    edit(
        "dronelib/methods/copulas/kendall_functions.py",
        "np.asarray(t) - (1 -",
        "np.asarray(t) - 0.9 * (1 -",
    )
    assert "true drought level" in run(project, *words, ok=False)
    verdicts = pd.read_csv(out / "claims.csv").verdict[:4].tolist()
    assert verdicts == ["holds", "fails", "holds", "not-tested"]

    assert pd.read_csv(out / "scorecard.csv").verdict[0] == "reproduced"
    edit(f"data/published/{FIRST}.yaml", "below -1: 15.9", "below -1: 55.9")
    output = run(project, *words, ok=False)
    assert "55.9" in output and pd.read_csv(out / "scorecard.csv").verdict[0] == "differs"
    assert f"[{FIRST}.review " in output and f"[{FIRST} " not in output

    # By hand, and so under nbval, the review itself fails.
    folders = {
        "DRONELIB_REVIEWED_FOLDER": str(out.parent / "studies" / FIRST),
        "PYTHONPATH": str(project),
    }
    review = (
        f"from dronelib.workflow.review import *; r = Review('{FIRST}'); "
        "r.compare('normal', {'below -1': 15.87}); r.finish()"
    )
    by_hand = subprocess.run(
        [sys.executable, "-c", review],
        cwd=project,
        env=os.environ | folders,
        capture_output=True,
        text=True,
    )
    assert by_hand.returncode and "55.9" in by_hand.stderr


def with_cells(monkeypatch, tmp_path, *cells):
    """Make the first study's notebook one of these cells."""
    path = tmp_path / f"01_{FIRST}.ipynb"
    nbformat.write(new_notebook(cells=list(cells)), path)
    monkeypatch.setattr(notebooks, "studies", lambda: {FIRST: path})
    return path


@pytest.mark.parametrize(
    ("cell", "reviewed"),
    [
        (new_markdown_cell("A study may call `study.compare(...)`."), True),
        (new_code_cell("print('study.compare(')  # study.compare(x)"), True),
        (new_code_cell("if True:\n    study.compare ('one', 1)"), False),
    ],
)
def test_only_a_real_call_of_compare_drops_the_review(monkeypatch, tmp_path, cell, reviewed):
    with_cells(monkeypatch, tmp_path, cell)
    assert bool(notebooks.review(FIRST)) == reviewed


@pytest.mark.parametrize(
    ("code", "found"),
    [
        ("import dronelib\ndronelib.track_droughts(x)", True),
        ("import dronelib as dl\nf = dl.track_droughts", True),
        ("from dronelib import methods\nmethods.tracking.track(x)", True),
        ("import dronelib.methods.tracking", True),
        ("from dronelib.methods.droughts import track", True),
        ("from dronelib.methods.droughts import *", True),
        ("from dronelib.methods import droughts\ndroughts.track(x)", True),
        ("from dronelib.methods.droughts import find_events", False),
        ("import dronelib\n'dronelib.track_droughts(x)'  # dronelib.track_droughts(x)", False),
    ],
)
def test_the_scan_finds_a_module_however_the_code_reaches_it(monkeypatch, tmp_path, code, found):
    path = with_cells(monkeypatch, tmp_path, new_code_cell(code))
    assert ("tracking.py" in [file.name for file in notebooks.needed_by(path)]) == found


def test_a_profile_keeps_its_cores(tmp_path):
    assert not reproduce.cores(["--profile", str(HOME / "config/slurm")])
    (tmp_path / "config.yaml").write_text("keep-going: true\n")
    assert reproduce.cores([f"--profile={tmp_path}"]) == reproduce.cores([]) != []


def test_a_scheduler_without_workers_is_named(monkeypatch):
    monkeypatch.setattr(parallel, "PATIENCE", 1)
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with distributed.Client(n_workers=0, **options), pytest.raises(TimeoutError, match="no worker"):
        parallel.parallel_map(abs, [1], "nothing")


def test_a_kernel_compiles_where_nothing_can_be_written(monkeypatch):
    monkeypatch.setattr(numba.core.caching.CacheImpl, "_locator_classes", [])
    assert compiling.kernel()(lambda x: x + 1)(1) == 2


@pytest.mark.parametrize(
    ("machine", "cause"),
    [
        (("3.13.1", "Linux", "x86_64", "2.36", "sse avx2"), ""),
        (("3.12.0", "Darwin", "x86_64", "13.6", ""), ""),
        (("3.14.0", "Darwin", "arm64", "15.1", ""), ""),
        (("3.14.0", "Darwin", "x86_64", "15.1", ""), "uv python install 3.13"),
        (("3.15.0", "Linux", "x86_64", "2.36", ""), "too new"),
        (("3.12.0", "Darwin", "arm64", "13.6", ""), "netCDF4"),
        (("3.12.0", "Linux", "aarch64", "2.36", ""), "pyvinecopulib"),
        (("3.12.0", "Linux", "x86_64", "2.36", "sse"), "AVX2"),
        (
            ("3.9.2", "Linux", "x86_64", "2.36", ""),
            "too old. To get one that suits, run: uv python",
        ),
    ],
)
def test_the_set_up_says_at_once_what_is_missing(machine, cause):
    said = preflight.problem(*machine)
    assert cause in said and bool(said) == bool(cause)


@pytest.mark.slow
def test_a_killed_run_resumes_and_a_cluster_gives_the_same(project, cluster):
    (project / "hold").touch()
    process = start(project, "--out", "one")
    deadline = time.monotonic() + 120
    while (
        not (project / "holding").exists()
        and process.poll() is None
        and time.monotonic() < deadline
    ):
        time.sleep(0.1)
    assert "Another run is writing" in run(project, "--out", "one", ok=False)
    jobs = psutil.Process(process.pid).children(recursive=True)
    process.kill()  # it alone: Snakemake and the kernels must follow by themselves
    process.wait()
    _, alive = psutil.wait_procs(jobs, timeout=20)
    assert len(jobs) > 2 and all(job.status() == psutil.STATUS_ZOMBIE for job in alive)
    (project / "hold").unlink()
    (project / "one/.report-of-a-killed-build").mkdir()
    (project / "one/results").mkdir()
    (project / f"one/results/.claims.{process.pid}.partial.csv").touch()
    assert list((project / "one/.scratch").iterdir())
    said = run(project, "--out", "one", "--", "--cores", "1")
    assert said.count("s] done") == 2 and "Select jobs" not in said
    for pattern in (".report*", "*.partial*", ".scratch/*/k-*"):
        assert not list((project / "one").rglob(pattern))

    (project / "remote.yaml").write_text(f"scheduler: {cluster[0]}\n")
    write_notebook(project, SECOND, last="assert study.client.nthreads()\nstudy.compare('one', 1)")
    submit = [
        "--executor",
        "cluster-generic",
        "--cluster-generic-submit-cmd",
        "sh -c 'sh \"$0\" >/dev/null 2>&1 & echo $!'",
        "--jobs",
        "2",
    ]
    shared = project.rename(project.with_name("shared"))  # the executor does not quote paths
    python = python_in(shared.with_name("env"))
    run(shared, "--config", "remote.yaml", "--out", "two", "--", *submit, python=python)
    assert results(shared / "one") == results(shared / "two") and not (shared / "results").exists()


@pytest.mark.slow
def test_a_run_writes_only_under_out_and_a_full_disk_gets_a_plain_message(
    project, tmp_path, monkeypatch
):
    def files():
        return {path for path in tmp_path.rglob("*") if "__pycache__" not in path.parts}

    for name in ("HOME", "TMPDIR", "XDG_CACHE_HOME"):
        (tmp_path / name).mkdir()
        monkeypatch.setenv(name, str(tmp_path / name))
    before = files()
    run(project, FIRST, "--out", "one")
    assert all(path.is_relative_to(project / "one") for path in files() - before)

    write_notebook(project, FIRST, last="raise OSError(28, os.strerror(28))")
    said = run(project, FIRST, "--out", "one", ok=False)
    assert "The disk is full" in said and "Traceback" not in said and "failed in cell" not in said


def test_a_long_run_reports_its_progress_to_a_file(monkeypatch, capsys):
    monkeypatch.setattr(board, "HEARTBEAT", 0.01)
    shown, said = board.Board([FIRST, SECOND], []), ""
    shown.take(f"[{SECOND}   1 s] done")
    shown.take(f"[{FIRST} 100 s] The contest")
    capsys.readouterr()
    deadline = time.monotonic() + 60
    with shown:
        while said.count("s] The contest") < 2 and time.monotonic() < deadline:
            said += capsys.readouterr().err
    assert said.count(f"[{FIRST} 1") >= 2 and SECOND not in said


@pytest.mark.slow
def test_batch_jobs_that_fail_in_a_path_with_a_space_get_the_cure(project):
    submit = ["--executor", "cluster-generic", "--cluster-generic-submit-cmd", "false", "-j1"]
    assert "to a path without one" in run(project, "--", *submit, ok=False)
    assert reproduce.batch_advice(submit, [Path("/plain/path")]) == ""
    assert reproduce.batch_advice(["--verbose"], [project]) == ""


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("studies: {kendall_msdi: {scale: 3}}", "Did you mean 'scales'"),
        (
            "studies: {cdpms_portugal: {season: [10, 13]}}",
            r"cdpms_portugal\.season\.1: 13 is greater",
        ),
        ("studies: {kendall_msdi: {inputs: {precip: a.csv}}}", "soil"),
        ("seed: [", "not valid YAML"),
        ("- 1", "top level"),
        pytest.param("seed: " + "[" * 5000 + "]" * 5000, "nest", id="deep"),
        pytest.param(
            "a0: &a0 [1, 1]\n"
            + "".join(f"a{i + 1}: &a{i + 1} [*a{i}, *a{i}]\n" for i in range(60)),
            "aliases",
            id="aliases",
        ),
        ("seed: &a [*a]", "aliases"),
    ],
)
def test_a_bad_config_is_refused_with_its_place(tmp_path, text, message):
    (tmp_path / "mine.yaml").write_text(text)
    with pytest.raises(ValueError, match=message):
        config.load(overlay=tmp_path / "mine.yaml")


def test_a_parameter_that_the_notebook_lacks_is_refused(monkeypatch):
    monkeypatch.setattr("dronelib.workflow.pipeline.notebooks.parameters", lambda study: {})
    with pytest.raises(ValueError, match="does not declare"):
        config.load()


def test_only_the_full_observed_run_writes_into_the_checkout():
    fallback = plan.make()
    assert fallback.out == HOME / "build" / "synthetic" and "dronelib fetch" in fallback.notice
    with pytest.raises(ValueError, match="Only the full run"):
        plan.make(quick=True, out=str(HOME))
    with pytest.raises(OSError, match="Cannot get"):
        plan.make(data="observed")


def test_the_command_line_does_what_a_config_does(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "rain.csv").touch()
    (tmp_path / "own.yaml").write_text(
        "seed: 3\nstudies: {ceara_frequency: {year: 2019, inputs: {precip: {path: rain.csv, "
        "units: in}}}}"
    )
    words = plan.make(
        ["5"], inputs=["precip=rain.csv", "precip.units=in"], settings=["year=2019", "seed=3"]
    )
    assert words == plan.make(config="own.yaml") and not words.reviewed
    assert plan.make(["5"], data="synthetic", settings=["draws=60"]).out.name == "custom-synthetic"


def test_an_edited_input_changes_its_job_and_is_never_where_a_run_writes(tmp_path):
    (tmp_path / "results").mkdir()
    (tmp_path / "mine.yaml").write_text(
        "studies: {cdpms_portugal: {inputs: {precip: results/rain.csv}}}"
    )
    jobs = []
    for content in ("1", "2"):
        (tmp_path / "results/rain.csv").write_text(content)
        jobs.append(plan.make(config=str(tmp_path / "mine.yaml")).job("cdpms_portugal"))
    assert jobs[0] != jobs[1]
    with pytest.raises(ValueError, match="where the run writes"):
        plan.make(config=str(tmp_path / "mine.yaml"), out=str(tmp_path))


def test_a_line_of_progress_is_one_write_so_that_jobs_cannot_cut_into_each_other(monkeypatch):
    written = []
    monkeypatch.setattr("sys.stderr", SimpleNamespace(write=written.append, flush=lambda: None))
    execute.report(FIRST, time.monotonic(), "done")
    assert written == [f"[{FIRST}   0 s] done\n"]

"""A copy of the project whose notebooks are two tiny ones, and how to run it."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from dronelib.home import HOME

FIRST, SECOND = "kendall_msdi", "annual_minima"
BODY = """
import os, pathlib, time
import matplotlib.pyplot as plt, pandas as pd
from dronelib.workflow.study import Study
{imports}
study = Study("{study}", "Tiny", data=data, seed=seed)
while pathlib.Path("../hold").exists():
    pathlib.Path("../holding").touch()
    time.sleep(0.1)
study.table(pd.DataFrame({{"x": study.rng("x").random(3)}}), "draws", "Draws.")
study.figure(plt.figure(figsize=(1, 1)), "blank", "A <b>name</b>.")
"""


def write_notebook(project, study, last="study.compare('one', 1)", imports=""):
    parameters = new_code_cell(
        "data = 'auto'\nseed = 1\nperiod = None", metadata={"tags": ["parameters"]}
    )
    cells = [
        parameters,
        new_code_cell(BODY.format(study=study, imports=imports)),
        new_markdown_cell("## The end"),
        new_code_cell(last + "\nstudy.finish()"),
    ]
    number = 1 if study == FIRST else 2
    nbformat.write(
        new_notebook(
            cells=cells,
            metadata={"kernelspec": {"name": "python3", "language": "python", "display_name": ""}},
        ),
        project / f"notebooks/0{number}_{study}.ipynb",
    )


def make(tmp_path):
    project = tmp_path / "a project é's"
    for folder in ("dronelib", "config", "profiles", "data/published"):
        shutil.copytree(HOME / folder, project / folder)
    for file in ("Snakefile", "data/sources.yaml"):
        shutil.copy(HOME / file, project / file)
    (project / "notebooks").mkdir()
    for name in ("study", "quick", "own"):
        (project / f"config/{name}.yaml").write_text("seed: 1\nstudies: {}\n")
    number = {
        "where": "Table 1",
        "what": "one",
        "basis": "theory",
        "reason": "Exact.",
        "value": "1",
    }
    for study in (FIRST, SECOND):
        paper = {
            "paper": "A made-up paper",
            "exhibits": {},
            "against": [],
            "numbers": {"one": number},
        }
        (project / f"data/published/{study}.yaml").write_text(json.dumps(paper))
    write_notebook(project, FIRST)
    write_notebook(project, SECOND, imports="from dronelib import find_events")
    return project


def python_in(folder):
    """This interpreter, under another path."""
    folder.symlink_to(sys.prefix)
    return folder / Path(sys.executable).relative_to(sys.prefix)


def start(project, *words, module="dronelib", python=sys.executable, folder=None, **variables):
    program = ["dronelib", "reproduce"] if module == "dronelib" else [module]
    command = [python, "-P", "-m", *program, *words]
    options = {
        "stdout": subprocess.PIPE,
        "stderr": subprocess.STDOUT,
        "text": True,
        "start_new_session": True,
    }
    environment = os.environ | {"PYTHONPATH": str(project)} | variables
    return subprocess.Popen(command, cwd=folder or project, env=environment, **options)


def run(project, *words, ok=True, **options):
    process = start(project, *words, **options)
    output, _ = process.communicate(timeout=300)
    assert (process.returncode == 0) == ok, output
    return output


def ran(project, *words, **options):
    output = run(project, *words, **options)
    return {study for study in (FIRST, SECOND) if f"[{study} " in output}


def results(folder):
    return {
        path.relative_to(folder): path.read_bytes()
        for part in ("figures", "results")
        for path in (folder / part).rglob("*.*")
    }

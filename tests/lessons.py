"""Running a lesson's cells in a plain Python process, as a reader who skips some would.

`python lessons.py NOTEBOOK all|visible LESSON` also tries the solutions that LESSON has.
"""

import contextlib
import io
import json
import os
import re
import subprocess
import sys
from pathlib import Path


def cells_of(path):
    """Each cell's kind, tags and text."""
    return [
        (cell["cell_type"], set(cell["metadata"].get("tags", [])), "".join(cell["source"]))
        for cell in json.loads(Path(path).read_text("utf-8"))["cells"]
    ]


def said_by(code, variables):
    with contextlib.redirect_stdout(io.StringIO()) as said:
        exec(code, variables)
    return said.getvalue()


def try_the_solution(solution, check, variables):
    """The check must wait for an answer, accept the solution's, and refuse another."""
    assert "Not answered" in said_by(check, variables), check
    (code,) = re.findall(r"(?s)```python\n(.*?)```", solution)
    solved = dict(variables)
    exec(code, solved)
    assert "Right." in said_by(check, solved), check
    right = solved["answer"]
    others = set("abc") - {right} if isinstance(right, str) else [right + 0.1 * abs(right) + 0.1]
    for wrong in others:
        assert "Not yet" in said_by(check, solved | {"answer": wrong}), check


def run(path, which, lesson):
    """All cells, or only the unfolded ones; and after each exercise, its solution."""
    solutions = [text for _, tags, text in cells_of(lesson) if "solution" in tags]
    variables = {}
    for kind, tags, text in cells_of(path):
        if kind == "code" and (which == "all" or "hide-input" not in tags):
            assert "They differ" not in said_by(text, variables), text
        if "exercise" in tags:
            try_the_solution(solutions.pop(0), text.splitlines()[-1], variables)
    assert not solutions


def run_apart(path, which, lesson, folder, **variables):
    """Do that in a process of its own, which works in `folder`."""
    folder.mkdir(exist_ok=True)
    environment = os.environ | {"MPLBACKEND": "agg", **variables}
    command = [sys.executable, __file__, path, which, lesson]
    subprocess.run(command, cwd=folder, env=environment, check=True)


if __name__ == "__main__":
    run(*sys.argv[1:])

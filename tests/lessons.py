"""Running a lesson's cells in a plain Python process, as a reader who skips some would.

`python lessons.py NOTEBOOK whole|visible` writes where DRONELIB_STUDY_FOLDER says.
"""

import contextlib
import io
import json
import re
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


def run(path, which):
    """All cells; or only the visible ones, with each solution tried after its exercise."""
    variables, check = {}, ""
    for kind, tags, text in cells_of(path):
        if kind == "code" and (which == "whole" or "hide-input" not in tags):
            exec(text, variables)
            check = text.splitlines()[-1]
        elif "solution" in tags and which == "visible":
            try_the_solution(text, check, variables)


if __name__ == "__main__":
    run(*sys.argv[1:])

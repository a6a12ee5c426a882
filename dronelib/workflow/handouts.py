"""Making a student's handout from a lesson's notebook, by the marks in docs/adding-a-study.md."""

import ast
import re
from collections.abc import Iterator
from pathlib import Path

import nbformat
from nbformat import NotebookNode as Cell

OPENING = (
    "Run the cells in order. The folded ones only draw, check or put a result into a sentence, and "
    "you need not read them. `study` loads the data and gives seeded random numbers. It saves each "
    "figure or table that has a caption in the folder `output`, beside this notebook. "
    "`study.agree` says whether two results are the same."
)
START = """\
from dronelib.workflow.study import Handout

study = Handout("{}", data="auto", seed=2026)  # or "observed" or "synthetic\""""
OF_THE_RUN = ("data", "seed", "inputs", "original")
"""The parameters that a handout does not list among its settings."""
DECIDED = re.compile(r"# (true|false) of our data$")


def _has(cell: Cell, *tags: str) -> bool:
    return any(tag in cell.metadata.get("tags", []) for tag in tags)


def _without_part_2(cells: list[Cell]) -> Iterator[Cell]:
    in_part_2 = False
    for cell in cells:
        if cell.cell_type == "markdown" and cell.source.startswith("## "):
            in_part_2 = cell.source.startswith("## Part 2")
            cell.source = cell.source.replace("## Part 1: the", "## The")
        if not in_part_2:
            yield cell


def _for_our_data(code: str) -> str:
    """Code in which each branch on the data's source is replaced by the side that ours take."""
    lines = code.splitlines()
    for node in ast.walk(ast.parse(code)):
        if isinstance(node, ast.If) and (mark := DECIDED.search(lines[node.lineno - 1])):
            end_of_body = node.body[-1].end_lineno or 0
            if mark[1] == "true":
                taken = lines[node.lineno : end_of_body]
            else:
                taken = lines[end_of_body + 1 : node.end_lineno]  # the lines below `else:`
        elif isinstance(node, ast.With) and "study.optional(" in lines[node.lineno - 1]:
            taken = lines[node.lineno : node.end_lineno]
        else:
            continue
        lines[node.lineno - 1 : node.end_lineno] = [line.removeprefix("    ") for line in taken]
        return _for_our_data("\n".join(lines))  # the lines have moved, so start again
    return code


def _names(cell: Cell) -> set[str]:
    """The names that a cell's code uses. Those of a solution are in its fenced code."""
    code = cell.source
    if cell.cell_type == "markdown":
        code = "".join(re.findall(r"(?s)```python\n(.*?)```", code))
    names = {node.id for node in ast.walk(ast.parse(code)) if isinstance(node, ast.Name)}
    if "dronelib.read_series" in code:  # in a comment, for the student to put to use
        names.add("dronelib")
    return names


def _imports_of(imports: str, names: set[str]) -> list[str]:
    """The statements that import these names, and no others."""
    statements = []
    for node in ast.parse(imports).body:
        assert isinstance(node, ast.Import | ast.ImportFrom)
        node.names = [alias for alias in node.names if (alias.asname or alias.name) in names]
        if node.names:
            statements.append(ast.unparse(node))
    return statements


def _import_at_first_use(cells: list[Cell], imports: str) -> None:
    """Begin each cell with the imports that it is the first to need."""
    known: set[str] = set()
    for cell, following in zip(cells, [*cells[1:], cells[-1]], strict=True):
        if cell.cell_type != "code":
            continue
        used = _names(cell) | _names(following) if _has(cell, "exercise") else _names(cell)
        statements = _imports_of(imports, used - known)
        if _has(cell, "hide-input", "plumbing"):
            # Its first line stays in view. A reader skips the rest, so must meet the imports again.
            purpose, *rest = cell.source.splitlines()
            cell.source = "\n".join([purpose, *statements, *rest])
        elif statements:
            cell.source = "\n".join([*statements, "", cell.source])
            known |= used


def _settings_at_first_use(cells: list[Cell], study: str) -> list[Cell]:
    """Start the study, and move the settings that are used down to the first cell that uses one."""
    at = next(i for i, cell in enumerate(cells) if _has(cell, "parameters"))
    introduction, settings, check = cells[at - 1 : at + 2]
    head, rest = cells[: at - 1], cells[at + 2 :]
    used = set().union(*map(_names, rest)).difference(OF_THE_RUN)
    lines, kept = settings.source.splitlines(), []
    for node in ast.parse(settings.source).body:
        if isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) in used:
            kept += lines[node.lineno - 1 : node.end_lineno]
    settings.source = "\n".join(kept)

    first = next(i for i, cell in enumerate(rest) if _names(cell) & _names(settings))
    while rest[first - 1].cell_type == "markdown":  # keep the cell with the text that introduces it
        first -= 1
        if rest[first].source.startswith("#"):
            break
    start = [
        nbformat.v4.new_markdown_cell(OPENING, id="opening"),
        nbformat.v4.new_code_cell(START.format(study), id="start"),
    ]
    return [*head, *start, *rest[:first], introduction, settings, check, *rest[first:]]


def _for_a_class(cells: list[Cell], study: str, whole: bool) -> list[Cell]:
    imports = next(cell.source for cell in cells if _has(cell, "imports"))
    cells = [cell for cell in cells if not _has(cell, "imports", "checkout")]
    if not whole:
        cells = list(_without_part_2(cells))
    for cell in cells:
        if cell.cell_type == "code":
            cell.source = _for_our_data(cell.source)
        if _has(cell, "plumbing"):
            cell.metadata["jupyter"] = {"source_hidden": True}
    if any(_has(cell, "parameters") for cell in cells):  # the primer has none
        cells = _settings_at_first_use(cells, study)
    _import_at_first_use(cells, imports)
    return cells


def handout(lesson: Path, *, whole: bool = False) -> Cell:
    """The story, Part 1, the story's answer and the exercises; and Part 2 if it is `whole`.

    A notebook that does not mark its imports only loses its solutions.
    """
    notebook = nbformat.read(lesson, 4)
    if any(_has(cell, "imports") for cell in notebook.cells):
        notebook.cells = _for_a_class(notebook.cells, lesson.stem[3:], whole)
    notebook.cells = [cell for cell in notebook.cells if not _has(cell, "solution")]
    return notebook

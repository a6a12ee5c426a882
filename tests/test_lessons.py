"""What a lesson may fold, and what it must not give away."""

import ast
import json
import re

import lessons
import nbformat
import pandas as pd
import pytest

from dronelib.workflow.handouts import handout
from dronelib.workflow.pipeline import notebooks
from dronelib.workflow.study import Study

LESSONS = [notebooks.PRIMER, *notebooks.studies().values()]
each_lesson = pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
SCOPES = (ast.FunctionDef, ast.Lambda, ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)


def code_of(path, folded):
    return [
        text
        for kind, tags, text in lessons.cells_of(path)
        if kind == "code" and folded == ("hide-input" in tags)
    ]


def outer_nodes(node):
    """The nodes of a cell that lie outside its functions and comprehensions."""
    for child in ast.iter_child_nodes(node):
        yield child
        if not isinstance(child, SCOPES):
            yield from outer_nodes(child)


def set_by(code, *, loops):
    """The notebook's variables that a cell sets or changes, with or without those of its loops."""
    nodes = list(outer_nodes(ast.parse(code)))
    targets = [node.target for node in nodes if isinstance(node, ast.For) and not loops]
    skipped = {part for target in targets for part in ast.walk(target)}
    names = {node.name for node in nodes if isinstance(node, ast.FunctionDef)}
    for node in nodes:
        if isinstance(getattr(node, "ctx", None), ast.Store) and node not in skipped:
            names |= set(re.findall(r"^\w+", ast.unparse(node)))
    return names - {"_", "fig", "ax", "axes"}  # each cell that draws makes its own


@each_lesson
def test_a_folded_cell_says_what_it_does_and_takes_no_step_of_the_study(path):
    visible = set().union(*(set_by(code, loops=False) for code in code_of(path, folded=False)))
    for code in code_of(path, folded=True):
        assert re.match(r"# [A-Z].*\.\n", code), code
        assert not re.search(
            r"study\.(load|rng|table|geojson|keep|finish)\(|(?m:^\s*import )", code
        )
        assert not set_by(code, loops=True) & visible, code


def tables_saved(path, which, folder, lesson=None):
    lessons.run_apart(path, which, lesson or path, folder, DRONELIB_STUDY_FOLDER=str(folder))
    tables = [file for file in folder.glob("results/*") if file.name != "manifest.json"]
    return {file.name: file.read_bytes() for file in tables}


@pytest.mark.slow
@each_lesson
def test_a_lesson_without_its_folded_cells_saves_the_tables_of_its_whole_handout(path, tmp_path):
    visible = tables_saved(path, "visible", tmp_path / "visible")
    if path != notebooks.PRIMER:  # which saves nothing
        whole = tmp_path / path.name
        nbformat.write(handout(path, whole=True), whole)
        assert len(visible) > 3 and visible == tables_saved(whole, "all", tmp_path / "all", path)


@each_lesson
def test_no_answer_shows_until_it_is_asked_for(path):
    cells = lessons.cells_of(path)
    starters = [i for i, (_, tags, _) in enumerate(cells) if "exercise" in tags]
    assert len(starters) == 4 and "read_series" in cells[starters[-1]][2]
    assert sum("interpretation" in tags for _, tags, _ in cells) == 1
    for i in starters:
        kind, tags, text = cells[i + 1]
        assert "answer = None" in cells[i][2]
        assert kind == "markdown" and "solution" in tags and text.startswith("<details>\n")
    assert not any("hide-input" in tags for _, tags, _ in cells[starters[1] :])
    between = cells[starters[0] : starters[1] - 1]
    assert any(kind != "code" and text.startswith("#") for kind, _, text in between)  # mid-lesson


@each_lesson
def test_the_right_choice_is_not_the_longest(path):
    cells = lessons.cells_of(path)
    at = next(i for i, (_, tags, _) in enumerate(cells) if "interpretation" in tags)
    choices = dict(re.findall(r"(?m)^- \((\w)\) (.*)", cells[at - 1][2]))
    right = re.search(r'answer = "(\w)"', cells[at + 1][2])[1]
    assert len(choices) == 3 and len(choices[right]) < max(map(len, choices.values()))


@each_lesson
def test_the_text_asks_for_no_slider_since_the_book_has_none(path):
    assert not any("slider" in text for kind, _, text in lessons.cells_of(path) if kind != "code")


@pytest.fixture
def study(tmp_path, monkeypatch):
    monkeypatch.setenv("DRONELIB_INTERACTIVE", str(tmp_path))
    monkeypatch.chdir(tmp_path)
    return Study("cdpms_portugal", "A study", data="synthetic", seed=1)


def test_a_parameter_changed_by_hand_is_checked_as_a_config_is(study):
    defaults = notebooks.parameters("cdpms_portugal")
    study.check_parameters(defaults | {"season": (11, 2)})
    with pytest.raises(ValueError, match=r"parameter cell.*fill: 'some' is not one of"):
        study.check_parameters(defaults | {"fill": "some"})


def test_a_result_by_hand_must_agree_only_under_our_own_settings(study, capsys):
    defaults = notebooks.parameters("cdpms_portugal")
    for ours in (defaults, defaults | {"draws": 2000, "data": "observed"}):
        study.check_parameters(ours)
        with pytest.raises(AssertionError, match="differs"):
            study.agree(1, 2)
    study.check_parameters(defaults | {"season": [6, 8]})
    study.agree(1, 2)
    assert "trust the library" in capsys.readouterr().out


def test_a_long_table_shows_a_few_rounded_rows_and_links_the_rest(study, capsys, monkeypatch):
    shown = []
    monkeypatch.setattr(
        "dronelib.workflow.showing.display", lambda what, **_: shown.append(str(what))
    )
    study.table(pd.DataFrame({"x": [123456.789, 0.123456] * 50}), "long", "Long.")
    _, table, link = shown
    assert table.split()[1:5] == ["0", "123,457", "1", "0.123"] and len(table.splitlines()) == 6
    assert "with 100 rows" in link
    assert len(pd.read_csv(re.search(r'href="(.*?)"', link)[1])) == 100


def test_a_season_that_the_gauge_lacks_gets_a_cure():
    variables = {}
    with pytest.raises(ValueError, match=r"no rain for .* Its seasons start from \d+ to \d+"):
        for code in code_of(notebooks.studies()["cdpms_portugal"], folded=False):
            exec(code, variables)
            variables |= {"year": 2050, "min_seasons": 60}


def test_no_notebook_is_committed_with_outputs():
    for path in [*LESSONS, *map(notebooks.review_path, notebooks.studies())]:
        cells = json.loads(path.read_text("utf-8"))["cells"]
        assert not any(cell.get("outputs") for cell in cells)
        for cell in cells:  # JupyterLab folds by one mark, and the book by the other
            hidden = cell["metadata"].get("jupyter", {}).get("source_hidden", False)
            assert hidden == ("hide-input" in cell["metadata"].get("tags", []))

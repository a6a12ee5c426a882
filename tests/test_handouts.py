"""What `dronelib lessons` gives to a class."""

import ast
import os
import re

import lessons
import nbformat
import pytest

from dronelib.home import HOME
from dronelib.workflow import cli, handouts
from dronelib.workflow.pipeline import notebooks
from dronelib.workflow.study import Handout

LESSONS = [notebooks.PRIMER, *notebooks.studies().values()]
each_lesson = pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
short_and_whole = pytest.mark.parametrize("whole", [False, True], ids=["short", "whole"])


def is_shown(cell):
    return cell.cell_type == "code" and not cell.metadata.get("jupyter", {}).get("source_hidden")


def write(folder, *flags):
    with pytest.raises(SystemExit) as ended:
        cli.main(["lessons", str(folder), *flags])
    return ended.value.code


@each_lesson
@short_and_whole
def test_a_handout_starts_soon_and_shows_no_plumbing(path, whole):
    cells = handouts.handout(path, whole=whole).cells
    first_idea = next(i for i, cell in enumerate(cells) if cell.source.startswith("## "))
    first_code = next(cell for cell in cells[first_idea:] if is_shown(cell))
    set_up = [
        line for cell in filter(is_shown, cells[:first_idea]) for line in cell.source.splitlines()
    ]
    set_up += re.findall(r"(?m)^(?:import|from) .*", first_code.source)
    assert len(set_up) <= 15

    shown = "\n".join(cell.source for cell in filter(is_shown, cells))
    assert not re.findall(r"\braise\b|study\.(?:keep|finish|synthetic|inputs|optional)", shown)
    assert not re.findall(r"""of our data|["'] (?:not )?in (?:places|loaded|records)""", shown)
    text = "\n".join(cell.source for cell in cells)
    assert not re.findall(r"schema|\breview\b|config/|<details>", text)
    assert ("Part 2" in text) == (whole and path != notebooks.PRIMER)
    assert "**An open question.**" in text
    assert "import dronelib\n" in shown  # for the line that reads a student's own file


@each_lesson
def test_what_a_handout_folds_or_drops_is_no_step_of_the_analysis(path):
    cells = lessons.cells_of(path)
    (imports,) = [text for _, tags, text in cells if "imports" in tags]
    methods = {
        alias.name
        for node in ast.parse(imports).body
        if re.fullmatch(r"dronelib(\.methods\.\w+)?|scipy.*", getattr(node, "module", ""))
        for alias in node.names
    }
    for _, tags, text in cells:
        if "plumbing" in tags:
            assert re.match(r"# [A-Z].*\.\n", text), text
            assert not (set(re.findall(r"(\w+)[(.]", text)) & methods) - {"TooFewEventsError"}, text


@pytest.mark.slow
@each_lesson
def test_a_handout_runs_alone_with_its_solutions_and_writes_beside_itself(path, tmp_path):
    assert write(tmp_path) == 0
    elsewhere = tmp_path / "elsewhere"
    lessons.run_apart(
        tmp_path / path.name, "all", path, tmp_path, DRONELIB_INTERACTIVE=str(elsewhere)
    )
    assert not elsewhere.exists()
    if path.stem[3:] in ("annual_minima", "ceara_frequency"):
        assert list(tmp_path.glob(f"output/{path.stem[3:]}/figures/*.png"))


def test_a_branch_on_the_source_leaves_the_side_that_our_data_take():
    code = """\
with study.optional("more"):
    if has_soil:  # false of our data
        soil = given
    else:
        # modelled
        soil = bucket
        if wet:
            soil = 0
if sound:  # true of our data
    years = some
else:
    years = every
if lone:  # false of our data
    skip()
last = 1"""
    expected = "# modelled\nsoil = bucket\nif wet:\n    soil = 0\nyears = some\nlast = 1"
    assert handouts._for_our_data(code) == expected


def test_a_notebook_without_our_marks_only_loses_its_solutions(tmp_path):
    code = nbformat.v4.new_code_cell("%time 1")
    solution = nbformat.v4.new_markdown_cell("Two.", metadata={"tags": ["solution"]})
    nbformat.write(nbformat.v4.new_notebook(cells=[code, solution]), tmp_path / "07_mine.ipynb")
    assert handouts.handout(tmp_path / "07_mine.ipynb").cells == [code]


@short_and_whole
def test_the_links_stay_in_the_folder_and_the_marking_notes_stay_out(tmp_path, whole):
    assert write(tmp_path, *(["--whole"] if whole else [])) == 0
    assert not (tmp_path / "docs/teaching.md").exists()
    for page in tmp_path.rglob("*.*"):
        for link in re.findall(r"\]\((?!http)([\w./-]+\.\w+)[#)]", page.read_text("utf-8")):
            target = (page.parent / link).resolve()
            assert target.is_file() and target.is_relative_to(tmp_path), f"{page.name}: {link}"


def test_the_teachers_page_has_marking_notes_for_each_lesson():
    notes = (HOME / "docs/teaching.md").read_text("utf-8").split("## Marking")[1].split("\n## ")[0]
    assert re.findall(r"(?m)^\| (primer|\d) \|", notes) == ["primer", *"123456"]


def test_a_students_work_is_never_overwritten(tmp_path, capsys):
    assert write(tmp_path) == write(tmp_path) == write(tmp_path, "--whole") == 0
    worked, removed = (tmp_path / path.name for path in (LESSONS[3], LESSONS[0]))
    assert "Part 2" in worked.read_text("utf-8")
    worked.write_text("my answers")
    removed.unlink()
    assert write(tmp_path) == 2 and worked.name in capsys.readouterr().err
    assert worked.read_text() == "my answers" and not removed.exists()


def test_opening_the_folder_again_keeps_the_work_and_the_whole_lessons(tmp_path, monkeypatch):
    def started(_, words):
        raise SystemExit((words[-1], os.getcwd()))  # noqa: PTH109

    monkeypatch.chdir(HOME)
    monkeypatch.setattr(os, "execv", started)
    assert write(tmp_path, "--whole") == 0
    removed, worked, untouched = (tmp_path / path.name for path in LESSONS[:3])
    worked.write_text("my answers")
    removed.unlink()
    assert write(tmp_path, "--open") == ("jupyterlab", str(tmp_path))
    assert worked.read_text() == "my answers" and removed.exists()
    assert "Part 2" in untouched.read_text("utf-8")


def test_a_handout_checks_the_settings_that_it_lists(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    study = Handout("cdpms_portugal", data="synthetic", seed=1)
    study.check_parameters({"season": [11, 2]})
    with pytest.raises(ValueError, match="'normal' is not one of"):
        study.check_parameters({"dist": "normal"})


def test_lesson_5_quotes_the_coverage_that_the_calibration_found():
    calibration = (HOME / "docs/calibration.md").read_text("utf-8")
    yearly = re.findall(r"(?m)^\| (?!monthly)[^|]+\| copula \|.* (\d+)% \|", calibration)
    coverages = sorted(map(int, yearly))
    lesson = notebooks.studies()["ceara_frequency"].read_text("utf-8")
    assert f"only {coverages[0]} to {coverages[-1]}% of them" in lesson

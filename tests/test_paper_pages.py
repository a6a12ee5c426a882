"""Each paper's page: its order, its tables beside ours, and what moves on the paper's own input."""

import copy
import re

import pandas as pd
import pytest

from dronelib.home import HOME
from dronelib.workflow.book import moves, paper_page, summary
from dronelib.workflow.book.beside import Beside, Cell, like
from dronelib.workflow.scoring.published import Paper, content_of, printed_cells

STUDIES = {study["name"]: study for study in summary.gather(HOME)["studies"]}


@pytest.mark.parametrize(
    ("printed", "ours", "digits", "shown"),
    [
        ("0.56", 0.557522, 0, "0.56"),
        ("0.50", "0.7", 0, "0.70"),
        ("141", 140.5, 0, "141"),
        ("1060", 1127.3, 3, "1130"),
        ("1.46e4", 14432.0, 0, "14400"),
        ("0.01", -0.001, 0, "0.00"),
        ("3", float("nan"), 0, ""),
        ("Frank", "Gumbel", 0, "Gumbel"),
    ],
)
def test_ours_has_the_printed_precision(printed, ours, digits, shown):
    assert like(printed, ours, digits) == shown


def test_a_table_by_hand(tmp_path):
    group = {"where": "Table 1", "what": "x", "basis": "substitute-data", "reason": "Why."}
    checked = group | {"what": "y", "basis": "published-inputs", "values": {"n": "2.0", "s": "4.0"}}
    layout = {"title": "T", "heads": ["site"], "from": "x", "ours": ["x.csv"], "other_rows": "true"}
    layout["columns"] = {"a": {}, "b": {}, "sum": {"from": "y", "key": "{0}", "ours": "{0}, sum"}}
    content = {"numbers": {"x": group | {"table": "site,a,b\nn,1.50,7\ns,3.00,9"}, "y": checked}}
    paper = Paper("study", "substitute-data", content)
    paper.compare("x", {"n, a": 1.5012, "s, a": 8.0})
    paper.compare("y", {"n": 2.0, "s": 4.0})
    (tmp_path / "x.csv").write_text("site,a,b,sum\nn,1.5,6.6,8.11\nw,0.125,2,2.2\n")

    table = Beside(content, paper.rows(), tmp_path).table(layout)
    assert table.headings == ["site", "a", "b", "sum"]
    assert table.rows == [
        (["n"], [Cell("1.50", "1.50", "consistent"), Cell("7", "7"), Cell("2.0", "8.1")]),
        (
            ["s"],
            [Cell("3.00", "8.00", "differs"), Cell("9"), Cell("4.0")],
        ),  # not its own arithmetic
    ]
    assert table.other_rows == [(["w"], [Cell("", "0.13"), Cell("", "2"), Cell("", "2.2")])]


@pytest.mark.parametrize("name", STUDIES)
def test_the_committed_page_is_current_and_has_everything_once_in_the_papers_order(name):
    study, page = STUDIES[name], (HOME / "results" / name / "README.md").read_text("utf-8")
    assert page == paper_page.readme(study, HOME)
    assert re.findall(r"(?m)^### ((?:Table|Figure) \w+)$", page) == list(
        content_of(name)["exhibits"]
    )
    twinned = {file.replace("_redrawn", "") for file in study["figures"] if "_redrawn" in file}
    assert sorted(re.findall(r"!\[(.*?)\]", page)) == sorted(set(study["figures"]) - twinned)
    for exhibit in paper_page.context(study, HOME)["exhibits"]:
        assert len(exhibit["figures"]) <= 1 and len(set(exhibit["causes"])) == len(
            exhibit["causes"]
        )
    assert all(f"{name}/{file})" in page for file in study["tables"])
    assert len(re.findall(r"\. [A-Z]", study["finding"])) == 1  # two sentences
    for section in page.split("\n### ")[1:]:
        verdicts = set(re.findall(r"<summary>Verdict: ([\w-]+)", section))
        assert {paper_page.CLAIM_HEADINGS[each] for each in verdicts} <= {section.split("\n")[0]}


@pytest.mark.parametrize("name", STUDIES)
def test_a_layout_shows_every_number_that_is_printed_in_its_table(name):
    content = content_of(name)
    tables = Beside(content, STUDIES[name]["rows"], HOME / "results" / name).tables()
    for group in content["numbers"].values():
        if group["where"].startswith("Table") and "table" in group:
            cells = [cell for _, row in tables[group["where"]].rows for cell in row]
            shown = pd.Series(re.findall(r"-?[\d.]+", " ".join(cell.printed for cell in cells)))
            wanted = pd.Series(printed_cells(group)).value_counts()
            assert (shown.value_counts().reindex(wanted.index) >= wanted).all()


def test_a_gauge_that_the_paper_has_stands_in_its_row_and_in_no_other():
    name = "cdpms_portugal"
    tables = Beside(content_of(name), STUDIES[name]["rows"], HOME / "results" / name).tables()
    for table in (tables[f"Table {number}"] for number in (3, 4, 5)):
        (cells,) = [cells for labels, cells in table.rows if labels == ["RG11"]]
        assert all(cell.printed and cell.ours for cell in cells)
        assert len(table.other_rows) == 22 and "Adorigo" not in str(table.other_rows)
    assert all(cell.ours for _, cells in tables["Table 3"].other_rows for cell in cells)


def test_synthetic_values_never_stand_beside_printed_ones():
    study = STUDIES["ceara_frequency"]
    rows = study["rows"].copy()
    rows.loc[rows.basis == "substitute-data", ["basis", "verdict"]] = ["synthetic", "not-tested"]
    page = paper_page.readme(study | {"records": "synthetic", "rows": rows}, HOME)
    assert "| HR07 | 2018 | 465 | 117 | 115 | 499 |" in page and "SYNTHETIC" in page


def test_the_page_of_moves_has_what_moved_and_nothing_else():
    before = STUDIES["kendall_msdi"]
    now = copy.deepcopy(before) | {"original": True, "records": "original-data"}
    now["claims"][2]["verdict"] = "fails"
    now["rows"].loc[now["rows"].index[-1], "ours"] = 77.0
    page = moves.page([now, STUDIES["annual_minima"]], [before])
    rows = [line for line in page.splitlines() if re.match(r"\| [A-Z]", line)]
    assert len(rows) == 2 and "| holds | fails" in rows[0] and "| 77 " in rows[1]
    assert STUDIES["annual_minima"]["title"] not in page

"""The two examples of docs/own-data.md, which run all six notebooks on a user's files."""

import json
import re
import shutil
import subprocess
import sys
from html.parser import HTMLParser

import pandas as pd
import pytest
from samples import rain

from dronelib.home import HOME

pytestmark = pytest.mark.slow  # they share the runs of the examples

AWKWARD = "<i>$x^$ & =B"
PAPERS_PLACES = (
    r"California|Portugal|China|Ceará|Brazil|Jaguaribe|SNIRH|IPMA|FUNCEME|[Tt]he (paper|thesis)\b"
)


def reproduce(config, out):
    command = [sys.executable, "-m", "dronelib", "reproduce", "--quick"]
    subprocess.run([*command, "--config", config, "--out", out], check=True)


@pytest.fixture(scope="module", params=["gauges", "grid"])
def report(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("my données")
    subprocess.run([sys.executable, HOME / "docs/examples/make_data.py", folder], check=True)
    for table in (folder / "data").glob("*.csv"):
        table.write_text(table.read_text("utf-8").replace("Synthetic C", AWKWARD), "utf-8")
    config = shutil.copy(HOME / f"docs/examples/{request.param}.yaml", folder)
    reproduce(config, folder / "out")
    return folder / "out" / "report"


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.text = ""
        self.feed(re.search(r"(?s)<article.*</article>", path.read_text("utf-8"))[0])

    def handle_data(self, data):
        self.text += data


def own_pages(report):
    return [
        report / "index.html",
        *report.glob("results/*.html"),
        *report.glob("notebooks/0[1-9]*.html"),
    ]


def test_the_book_has_a_lesson_and_results_for_each_study_and_no_review(report):
    assert len(own_pages(report)) == 7 and not (report / "notebooks/reviews").exists()


def test_no_paper_and_none_of_its_places_is_shown(report):
    texts = [Page(path).text for path in own_pages(report) if path.parent.name != "notebooks"]
    for path in report.parent.glob("studies/*/notebook.ipynb"):  # code may name the loaders
        for cell in json.loads(path.read_text("utf-8"))["cells"]:
            texts += ["".join(cell["source"])] * (cell["cell_type"] == "markdown")
            texts += [
                "".join(each.get("data", {}).get("text/plain", ""))
                for each in cell.get("outputs", [])
            ]
    assert not re.findall(PAPERS_PLACES, " ".join(texts))


def test_a_station_name_stays_text(report):
    assert not any(AWKWARD in path.read_text("utf-8") for path in own_pages(report))
    shown = any(AWKWARD in Page(path).text for path in own_pages(report))
    assert shown == (report / "results/cdpms_portugal.html").exists()


def test_the_papers_own_gauges_are_scored_one_by_one(tmp_path):
    """Synthetic rain under three of the paper's codes: its rows are tested, and cannot agree."""
    names = ["MERUFE (01G/03UG)", "SANTA MARTA DA MONTANHA (04K/02G)", "SERPA (26L/01UG)"]
    rain(30, start="1989-01", site=3).assign_coords(site=names).to_pandas().to_csv(
        tmp_path / "snirh.csv"
    )
    settings = {
        "original": True,
        "inputs": {"precip": "snirh.csv"},
        "site": names[1],
        "min_seasons": 20,
    }
    (tmp_path / "paper.yaml").write_text(json.dumps({"studies": {"cdpms_portugal": settings}}))
    reproduce(tmp_path / "paper.yaml", tmp_path / "out")
    rows = pd.read_csv(tmp_path / "out/results/scorecard.csv").query(
        "basis == 'original-data' and verdict != 'not-tested'"
    )
    thresholds = rows[rows["item"].str.startswith("Table 4")]
    assert len(thresholds) == 9 and (thresholds.verdict == "differs").sum() >= 6
    assert rows["item"].str.startswith("Figure 9").sum() == 5

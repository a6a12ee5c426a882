import doctest

import pandas as pd
import pytest

from dronelib.home import HOME
from dronelib.workflow import notebooks, summary
from dronelib.workflow.published import COLUMNS, UNEXPLAINED, Paper


def verdicts(ours, *, basis="theory", records="substitute-data", known=(), **uncertainty):
    group = {
        "where": "Table 1",
        "what": "x",
        "basis": basis,
        "reason": "why",
        "values": {"a": "1.50", "b": "2"},
        "known": known,
    }
    return Paper("study", records, {"numbers": {"group": group}}).compare(
        "group", ours, **uncertainty
    )


def test_the_last_printed_digit_sets_the_tolerance():
    rows = verdicts({"a": 1.51, "b": 2.4})
    assert list(rows) == COLUMNS and rows.verdict.tolist() == ["differs", "reproduced"]
    assert rows.note[0] == UNEXPLAINED and rows.tolerance.tolist() == [0.005, 0.5]
    assert verdicts({"a": 1.51}, error=0.01).verdict.tolist() == ["reproduced", "not-tested"]


def test_an_interval_counts_on_the_side_of_the_printed_value():
    def verdict(low, high, records="substitute-data"):
        return verdicts(
            {"a": 1.0}, basis="substitute-data", records=records, interval=({"a": low}, {"a": high})
        ).verdict[0]

    assert (verdict(0.9, 1.6), verdict(0.0, 1.4)) == ("consistent", "differs")
    assert (
        verdict(0.9, 1.6, "original-data") == "differs"
        and verdict(0.9, 1.6, "synthetic") == "not-tested"
    )


def test_a_known_cause_covers_only_its_items_and_its_size():
    known = [{"items": ["a"], "absolute": "0.2", "verdict": "erratum", "cause": "a slip"}]
    assert verdicts({"a": 1.6, "b": 2.6}, known=known).note.tolist() == ["a slip", UNEXPLAINED]
    assert verdicts({"a": 1.8}, known=known).note[0] == UNEXPLAINED
    assert verdicts({"a": 1.5}, known=known).verdict[0] == "reproduced"


CLAIMS = {
    f"{study} {i}": claim
    for study in notebooks.studies()
    for i, claim in enumerate(Paper(study, "").content["against"])
}


@pytest.mark.parametrize("claim", CLAIMS.values(), ids=CLAIMS)
def test_the_lines_behind_each_finding_against_a_paper_run(claim, request):
    if "needs" in claim:
        request.getfixturevalue("observed")
    result = doctest.DocTestRunner().run(
        doctest.DocTestParser().get_doctest(claim["lines"], {}, "claim", None, 0)
    )
    assert result.attempted and not result.failed


def test_the_committed_results_come_from_the_full_observed_run_and_cover_the_papers():
    rows, context = pd.read_csv(HOME / "results" / "scorecard.csv"), summary.gather(HOME)
    tested = rows[rows.verdict != "not-tested"]
    assert not context["quick"] and not context["synthetic"]
    assert (
        len(tested) >= 300
        and set(tested.study) == set(notebooks.studies())
        and rows.note.notna().all()
    )
    assert ((tested.ours - tested.published).abs() <= tested.tolerance * 1.001).equals(
        tested.verdict.isin(["reproduced", "consistent"])
    )
    for exhibit in summary.inventory(HOME).itertuples():
        assert all((HOME / file).is_file() for file in exhibit.ours.split())
        assert exhibit.ours or not exhibit.note.startswith("Not made"), exhibit

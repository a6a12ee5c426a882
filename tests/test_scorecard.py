import doctest

import numpy as np
import pandas as pd
import pytest

from dronelib.home import HOME
from dronelib.workflow.book import publish, summary
from dronelib.workflow.pipeline import notebooks
from dronelib.workflow.scoring.published import COLUMNS, UNEXPLAINED, Paper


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
    assert verdict(0.9, 2.3) == verdict(0.7, 1.6) == "inconclusive"  # 2.25 or 0.75 would pass too
    assert (
        verdict(0.9, 1.6, "original-data") == "differs"
        and verdict(0.9, 1.6, "synthetic") == "not-tested"
    )


def test_a_known_cause_covers_only_its_items_and_its_size():
    known = [{"items": ["a"], "absolute": "0.2", "verdict": "erratum", "cause": "a slip"}]
    assert verdicts({"a": 1.6, "b": 2.6}, known=known).note.tolist() == ["a slip", UNEXPLAINED]
    assert verdicts({"a": 1.8}, known=known).note[0] == UNEXPLAINED
    assert verdicts({"a": 1.5}, known=known).verdict[0] == "reproduced"


def test_a_match_that_a_control_shares_or_a_smaller_sample_gives_is_inconclusive():
    assert verdicts({"a": 1.5}, control={"a": 1.502}).verdict[0] == "inconclusive"
    assert verdicts({"a": 1.5}, control={"a": 1.6}).verdict[0] == "reproduced"
    assert verdicts({"a": 1.5, "b": 3}, weak="Few years.").verdict.tolist() == [
        "inconclusive",
        "differs",
    ]


def test_one_slip_is_one_erratum():
    known = [{"absolute": "1", "verdict": "erratum", "cause": "a slip"}]
    rows = verdicts({"a": 2, "b": 3}, known=known)
    assert rows.verdict.tolist() == ["erratum", "differs"] and "counted once" in rows.note[1]


def shuffled(table, seed):
    return table.set_axis(np.random.default_rng(seed).permutation(table.index))


def test_shuffled_regions_do_not_stay_consistent_however_wide_the_intervals():
    paper = Paper("ceara_frequency", "substitute-data")
    printed = paper.printed("statistics")

    def consistent(ours):
        rows = paper.compare("statistics", ours, interval=(0.8 * ours, 1.2 * ours))
        return (rows.verdict == "consistent").mean()

    assert consistent(1.02 * printed) == 1
    assert (paper.patterns().ours_higher == 12).all()
    assert "The gap is systematic" in paper.rows("statistics").note[0]
    assert np.mean([consistent(shuffled(printed, seed)) for seed in range(5)]) < 0.15


def test_a_shuffled_table_on_an_exact_basis_has_unexplained_misses():
    paper = Paper("ceara_frequency", "substitute-data")
    printed = paper.printed("periods")
    assert set(paper.compare("periods_from_tables", printed).verdict) == {"reproduced"}
    assert (paper.compare("periods_from_tables", shuffled(printed, 0)).note == UNEXPLAINED).any()


def test_gap_filled_originals_are_not_held_to_rounding():
    paper = Paper("cdpms_portugal", "original-data")
    ours = 1.05 * paper.printed("thresholds")
    rows = paper.compare("thresholds", ours, interval=(0.9 * ours, 1.1 * ours))
    assert set(rows.verdict) == {"consistent"}


CLAIMS = {
    f"{study} {i}": claim
    for study in notebooks.studies()
    for i, claim in enumerate(Paper(study, "").content["against"])
    if "lines" in claim
}


@pytest.mark.slow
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
    assert set(tested.study) == set(notebooks.studies()) and rows.note.notna().all()
    assert not rows.duplicated(["study", "item"]).any()
    assert ((tested.ours - tested.published).abs() <= tested.tolerance * 1.001).equals(
        tested.verdict.isin(["reproduced", "consistent", "inconclusive"])
    )
    for exhibit in summary.inventory(HOME).itertuples():
        assert all((HOME / file).is_file() for file in exhibit.ours.split())
        assert exhibit.note and not exhibit.note.startswith("Not made"), exhibit
        assert bool(exhibit.ours) == (exhibit.status != "missing")


def test_the_committed_claims_are_those_of_the_papers_and_the_readme_shows_them():
    claims = pd.read_csv(HOME / "results" / "claims.csv")
    for study, rows in claims.groupby("study"):
        listed = [claim["claim"] for claim in Paper(study, "").content["claims"].values()]
        assert rows.claim.tolist() == listed and 4 <= len(listed) <= 12
    assert claims.loc[:, :"verdict"].notna().all(axis=None)
    assert (claims.basis.notna() == (claims.verdict != "not-tested")).all()
    assert set(claims.study) == set(notebooks.studies())
    assert publish.readme(summary.gather(HOME)) == (HOME / "README.md").read_text("utf-8")

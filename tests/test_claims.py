"""The rule by which a claim is judged."""

import re

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from dronelib.home import HOME
from dronelib.workflow.book import summary
from dronelib.workflow.pipeline import notebooks
from dronelib.workflow.scoring.claims import COLUMNS, Claims, Estimate
from dronelib.workflow.scoring.parts import Part, Range
from dronelib.workflow.scoring.published import content_of

GOOD, BAD, WIDE = Estimate(2, 1, 3), Estimate(-2, -3, -1), Estimate(1, -1, 3)
NONE_PASS, ALL_PASS = [BAD] * 20, [GOOD] * 20


def claims_of(parts, rule=None, basis="substitute-data", kind=None, **options):
    rules = {f"part {i}": rule or {"above": "0"} for i in range(max(parts, 1))}
    claim = {"claim": "So.", "where": "Abstract", "test": "We look.", "chosen": "after"}
    claim |= {"kind": kind} if kind else {}  # a file without one is from an earlier release
    content = {"claims": {"it": claim | {"basis": basis, "holds_if": rules}}}
    return Claims("study", content, **{"synthetic": False} | options)


def judged(*parts, told=None, **options):
    claims = claims_of(len(parts), **options)
    if parts:
        claims.judge("it", *parts, result="Found.", control="Not found.", **told or {})
    return claims.rows().iloc[0]


@pytest.mark.parametrize(
    ("parts", "verdict"),
    [
        ([(GOOD, NONE_PASS)], "holds"),
        ([(BAD, NONE_PASS)], "fails"),
        ([(WIDE, NONE_PASS)], "undecided"),
        ([(Estimate(1, 0, 2), NONE_PASS)], "undecided"),
        ([(Estimate(-1, -2, 0), NONE_PASS)], "fails"),
        ([(GOOD, ALL_PASS)], "undecided"),
        ([(GOOD, [0.9] * 20)], "holds"),  # with the real interval's width, it reaches below zero
        ([(GOOD, [1.1] * 20)], "undecided"),
        ([(GOOD, [GOOD] * 2 + [WIDE] * 18)], "holds"),
        ([(GOOD, [GOOD] * 3 + [WIDE] * 17)], "undecided"),
        ([(GOOD, BAD)], "undecided"),  # a constant is no control
        ([(GOOD, [BAD] * 19 + [np.nan])], "undecided"),  # nor is a world that could not be run
        ([(BAD, BAD)], "fails"),
        ([(GOOD, NONE_PASS), (BAD, NONE_PASS)], "holds-in-part"),
        ([(GOOD, NONE_PASS), (WIDE, NONE_PASS)], "holds-in-part"),
        ([(GOOD, NONE_PASS), (GOOD, ALL_PASS)], "holds-in-part"),
        ([(WIDE, NONE_PASS), (BAD, NONE_PASS)], "fails"),
        ([(GOOD, ALL_PASS), (BAD, NONE_PASS)], "fails"),
        ([(Estimate(np.nan), NONE_PASS)], "not-tested"),
        ([], "not-tested"),
    ],
)
def test_the_verdict_follows_from_the_intervals_and_the_null_worlds(parts, verdict):
    assert judged(*parts).verdict == judged(*parts, kind="explanation").verdict == verdict


@pytest.mark.parametrize("kind", ["description", "theory"])
@pytest.mark.parametrize("control", [BAD, ALL_PASS])
def test_a_description_is_judged_by_its_interval_alone(kind, control):
    rows = [judged((each, control), kind=kind) for each in (GOOD, WIDE, BAD)]
    assert [row.verdict for row in rows] == ["holds", "undecided", "fails"]
    assert not any(row.caveat for row in rows) and rows[0].kind == kind


def test_an_explanation_needs_null_worlds_even_if_it_needs_no_data():
    assert judged((GOOD, ALL_PASS), kind="explanation", basis="theory").verdict == "undecided"
    with pytest.raises(ValueError, match="kind is 'guess'"):
        judged((GOOD, BAD), kind="guess")


@pytest.mark.parametrize(
    ("main", "other", "verdict"),
    [
        (GOOD, GOOD, "holds"),
        (BAD, BAD, "fails"),
        (BAD, GOOD, "undecided"),
        (GOOD, WIDE, "undecided"),
        (BAD, Estimate(np.nan), "fails"),
    ],
)
def test_a_verdict_that_differs_between_readings_is_undecided(main, other, verdict):
    row = judged((main, BAD), kind="description", told={"readings": {"so read": [(other, BAD)]}})
    assert row.verdict == verdict
    assert ("under our main reading alone" in row.caveat) == (verdict == "undecided")


@pytest.mark.parametrize(("bound", "sign"), [("above", 1), ("below", -1)])
def test_a_gain_of_zero_fails_only_against_a_margin(bound, sign):
    zero, null = Estimate(0, -0.01, 0.01), [Estimate(0)] * 20
    rule = {bound: "0", "margin": "0.03"}
    assert judged((zero, null), rule={bound: "0"}).verdict == "undecided"
    row = judged((zero, null), rule=rule)
    assert row.verdict == "fails" and f"{bound} 0 by a margin of 0.03" in row.test
    assert not row.qualifier
    small, smaller = (judged((Estimate(sign * x), null), rule=rule) for x in (0.059, 0.016))
    assert small.verdict == "holds" and 'be "fails" if we asked for twice the' in small.caveat
    assert smaller.verdict == "fails" and 'be "holds" if we asked for half the' in smaller.caveat


def test_a_range_may_have_two_ends():
    rule = {"above": "0.5", "below": "2"}
    rows = [judged((Estimate(x, x, x + 1), NONE_PASS), rule=rule) for x in (0.6, 1, 2)]
    assert [row.verdict for row in rows] == ["holds", "undecided", "fails"]
    assert "part 0 is between 0.5 and 2" in rows[0].test


def test_the_table_of_parts_counts_the_worlds():
    worlds = [GOOD, -3, -4, -9, np.nan]
    row = claims_of(1).judge("it", (GOOD, worlds), result="", control="").iloc[0]
    assert row[3:].tolist() == [2, 1, 3, -3.5, 0.25, "undecided", 4]


def test_a_row_says_what_would_count_and_when_the_test_was_chosen():
    row = judged((GOOD, NONE_PASS))
    assert list(row.index) == COLUMNS and "part 0 is above 0" in row.test and row.chosen == "after"
    assert (row.result, row.control, row.caveat) == ("Found.", "Not found.", "")
    assert row.finding == "Found."  # a review of an earlier release has written none
    assert judged((GOOD, NONE_PASS), told={"finding": "Plain."}).finding == "Plain."


def test_a_verdict_says_on_what_it_rests():
    assert judged((BAD, NONE_PASS)).basis == "other records"
    assert judged((BAD, NONE_PASS), original=True).basis == "the paper's own records"
    assert judged((GOOD, None), basis="theory").basis == "theory"
    assert judged().basis == ""


def test_a_quick_run_needs_fewer_worlds_and_says_so():
    quick, full = (judged((GOOD, [BAD] * 3), quick=quick) for quick in (True, False))
    assert quick.verdict == "holds" and "quick run used 3 null worlds" in quick.caveat
    assert full.verdict == "undecided" and "3 null world(s), and needs 20" in full.caveat
    assert not judged((GOOD, NONE_PASS), quick=True).caveat


def test_further_worlds_and_limits_go_into_the_caveat_and_leave_the_verdict():
    told = {"also_in": {"of one kind": [ALL_PASS]}, "limits": {"so": "So."}, "caveat": "Mind."}
    row = judged((GOOD, NONE_PASS), told=told)
    assert (row.verdict, row.qualifier) == ("holds", "so")
    assert row.caveat == "Mind. So. Of 20 worlds of one kind, 20 pass too."


def test_a_verdict_that_a_setting_changes_names_the_setting():
    variants = {"with A": BAD, "with B": GOOD, "with C": [WIDE], "with D": Estimate(np.nan)}
    row = judged((GOOD, NONE_PASS), told={"variants": variants})
    assert row.verdict == "holds" and not row.qualifier
    assert row.caveat == (
        'The verdict would be "fails" with A. The verdict would be "undecided" with C.'
    )


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("centre", [1.9, 2.0])
def test_the_estimated_share_of_seeds_is_near_the_true_one(centre, sign):
    """The draws are the normal's own quantiles, so that they hold no luck of their own."""

    def part(noise):
        return Part(Range(above=0), Estimate.of(sign * centre, sign * centre + noise), None, 0)

    typical, rng = part(stats.norm.ppf((np.arange(2000) + 0.5) / 2000)), np.random.default_rng(0)
    same = [
        part(rng.normal(size=2000)).detailed_outcome == typical.detailed_outcome for _ in range(600)
    ]
    assert abs(typical.chance_of_same_outcome() - np.mean(same)) < 0.08 and np.mean(same) < 0.9


def test_a_verdict_near_the_edge_says_that_it_depends_on_the_seed():
    edge, clear = (Estimate.of(2, np.linspace(low, 4, 2000)) for low in (-0.1, 1))
    assert "depends on the seed" in judged((edge, NONE_PASS)).caveat
    assert "about 70% of seeds" in judged((clear, [GOOD] * 2 + [BAD] * 18)).caveat  # binomial
    assert "about 60% of seeds" in judged((clear, [GOOD] * 3 + [BAD] * 17)).caveat
    assert not judged((clear, NONE_PASS)).caveat


def test_synthetic_data_judge_theory_only():
    assert judged((GOOD, NONE_PASS), synthetic=True).verdict == "not-tested"
    assert judged((GOOD, None), synthetic=True, basis="theory").verdict == "holds"


def test_measures_on_synthetic_data_are_kept_without_an_outcome():
    claims = claims_of(1, synthetic=True)
    claims.judge("it", (GOOD, BAD), result="", control="")
    assert claims.rehearsed().value.tolist() == [2] and "outcome" not in claims.rehearsed()
    assert claims.parts().empty


def test_a_claim_needs_all_its_parts_and_about_data_a_control():
    with pytest.raises(ValueError, match="needs a control"):
        judged((GOOD, None))
    with pytest.raises(ValueError, match="has 2 part"):
        claims_of(2).judge("it", (GOOD, BAD), result="", control="")


def test_the_claims_of_an_older_run_open(tmp_path):
    folder = tmp_path / "results/kendall_msdi"
    folder.mkdir(parents=True)
    (folder / "manifest.json").write_text("{}")
    judged((BAD, BAD))[COLUMNS[:7]].to_frame().T.to_csv(folder / "claims.csv", index=False)
    (row,) = summary.claims(tmp_path).to_dict("records")
    assert row["verdict"] == "fails" and row["finding"] == "Found." and not row["kind"]


@pytest.mark.parametrize("study", notebooks.studies())
def test_each_committed_explanation_has_null_worlds_and_each_description_a_control_that_fails(
    study,
):
    listed = content_of(study)["claims"]
    for part in pd.read_csv(HOME / "results" / study / "claim_tests.csv").itertuples():
        if listed[part.claim]["kind"] == "explanation":
            assert part.worlds >= 20, part
        if listed[part.claim]["kind"] == "description":
            assert part.worlds >= 1 and part.controls_passing < 1, part


def test_each_committed_verdict_is_plain_and_has_a_short_finding_of_its_own():
    claims, page = summary.claims(HOME), (HOME / "results/README.md").read_text("utf-8")
    assert claims.finding.is_unique and not claims.qualifier.any()
    for claim in claims.itertuples():
        assert len(claim.finding.split()) <= 45, claim.finding
        assert len(re.findall(r"\. [A-Z]", claim.finding)) <= 1, claim.finding
        assert f"| **{claim.verdict}** | {summary.as_text(claim.finding)} |" in page
    assert page.count("when related results were already known") == 1


@pytest.mark.parametrize("kind", ["explanation", "description"])
def test_the_test_says_whether_null_worlds_can_overturn_it(kind):
    row = judged((GOOD, ALL_PASS), kind=kind)
    assert ("At most 10% of the null worlds" in row.test) == (row.verdict == "undecided")

"""The rule by which a claim is judged."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from dronelib.home import HOME
from dronelib.workflow.book import summary
from dronelib.workflow.scoring.claims import COLUMNS, Claims, Estimate, footing
from dronelib.workflow.scoring.parts import Part, Range

GOOD, BAD, WIDE = Estimate(2, 1, 3), Estimate(-2, -3, -1), Estimate(1, -1, 3)
NONE_PASS, ALL_PASS = [BAD] * 20, [GOOD] * 20


def claims_of(parts, rule=None, basis="substitute-data", **options):
    rules = {f"part {i}": rule or {"above": "0"} for i in range(max(parts, 1))}
    claim = {"claim": "So.", "where": "Abstract", "test": "We look.", "chosen": "after"}
    content = {"claims": {"it": claim | {"basis": basis, "holds_if": rules}}}
    return Claims("study", content, **{"synthetic": False} | options)


def judged(*parts, variants=None, also_in=None, limits=None, **options):
    claims = claims_of(len(parts), **options)
    if parts:
        told = {"result": "Found.", "control": "Not found.", "limits": limits}
        claims.judge("it", *parts, variants=variants, also_in=also_in, **told)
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
    assert judged(*parts).verdict == verdict


@pytest.mark.parametrize(("bound", "sign"), [("above", 1), ("below", -1)])
def test_a_gain_of_zero_fails_only_against_a_margin(bound, sign):
    zero, null = Estimate(0, -0.01, 0.01), [Estimate(0)] * 20
    rule = {bound: "0", "margin": "0.03"}
    assert judged((zero, null), rule={bound: "0"}).verdict == "undecided"
    row = judged((zero, null), rule=rule)
    assert row.verdict == "fails" and f"{bound} 0 by a margin of 0.03" in row.test
    assert not row.qualifier
    small, smaller = (judged((Estimate(sign * x), null), rule=rule) for x in (0.059, 0.016))
    assert small.verdict == "holds" and "it fails with twice the margin" in small.caveat
    assert smaller.verdict == "fails" and "it holds with half the margin" in smaller.caveat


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
    assert list(row.index) == COLUMNS and "part 0 is above 0" in row.test and "after" in row.test
    assert (row.result, row.control, row.caveat) == ("Found.", "Not found.", "")


def test_a_verdict_says_on_what_it_rests():
    assert footing(judged((BAD, NONE_PASS))) == " on other records"
    assert footing(judged((BAD, NONE_PASS), original=True)) == " on the paper's own records"
    assert footing(judged((GOOD, None), basis="theory")) == " in theory"
    assert footing(judged((BAD, NONE_PASS), limits={"so": "So."})) == " on other records (so)"
    assert footing(judged()) == ""


def test_a_quick_run_needs_fewer_worlds_and_says_so():
    quick, full = (judged((GOOD, [BAD] * 3), quick=quick) for quick in (True, False))
    assert quick.verdict == "holds" and "quick run used 3 null worlds" in quick.caveat
    assert full.verdict == "undecided" and "3 null world(s), and needs 20" in full.caveat
    assert not judged((GOOD, NONE_PASS), quick=True).caveat


def test_an_effect_that_other_worlds_have_too_is_a_description():
    row = judged((GOOD, ALL_PASS))
    assert "so do 20 of 20 null worlds" in row.caveat and "no evidence of the cause" in row.caveat
    assert row.qualifier.startswith("true as a description")
    row = judged((GOOD, NONE_PASS), also_in={"of one kind": [ALL_PASS], "of another": [NONE_PASS]})
    assert row.verdict == "holds" and "so do 20 of 20 worlds of one kind." in row.caveat
    assert not judged((WIDE, ALL_PASS)).caveat
    assert (
        "one part, but so do 20 of 20 null worlds on part 0."
        in judged((GOOD, ALL_PASS), (BAD, NONE_PASS)).caveat
    )


def test_a_verdict_that_a_setting_changes_names_the_setting():
    variants = {"with A": BAD, "with B": GOOD, "with C": [BAD], "with D": Estimate(np.nan)}
    row = judged((GOOD, NONE_PASS), variants=variants)
    assert row.verdict == "holds"
    assert row.caveat == "The verdict is not firm: it fails with A, or with C."


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("centre", [1.9, 2.0])
def test_the_estimated_share_of_seeds_is_near_the_true_one(centre, sign):
    """The draws are the normal's own quantiles, so that they hold no luck of their own."""

    def part(noise):
        return Part(Range(above=0), Estimate.of(sign * centre, sign * centre + noise), None, 1)

    typical, rng = part(stats.norm.ppf((np.arange(2000) + 0.5) / 2000)), np.random.default_rng(0)
    same = [part(rng.normal(size=2000)).standing == typical.standing for _ in range(600)]
    assert abs(typical.chance_of_same_standing() - np.mean(same)) < 0.08 and np.mean(same) < 0.9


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


def test_the_claims_of_an_older_run_open_without_a_footing(tmp_path):
    folder = tmp_path / "results/kendall_msdi"
    folder.mkdir(parents=True)
    (folder / "manifest.json").write_text("{}")
    judged((BAD, BAD))[COLUMNS[:7]].to_frame().T.to_csv(folder / "claims.csv", index=False)
    (row,) = summary.claims(tmp_path).to_dict("records")
    assert row["verdict"] == "fails" and footing(row) == ""


def test_every_committed_part_about_data_has_twenty_null_worlds():
    tables = [pd.read_csv(path) for path in HOME.glob("results/*/claim_tests.csv")]
    about_data = summary.claims(HOME).query("basis == 'other records'")
    controlled = [table.query("worlds >= 20").claim.nunique() for table in tables]
    assert sum(controlled) == len(about_data) > 30

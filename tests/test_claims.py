import numpy as np
import pytest

from dronelib.workflow.scoring.claims import COLUMNS, Claims, Estimate

GOOD, BAD, WIDE = Estimate(2, 1, 3), Estimate(-2, -3, -1), Estimate(1, -1, 3)


def judged(*parts, synthetic=False, basis="substitute-data"):
    rules = {f"part {i}": {"above": "0"} for i in range(max(len(parts), 1))}
    claim = {"claim": "So.", "where": "Abstract", "test": "We look.", "chosen": "after"}
    claims = Claims(
        "study",
        {"claims": {"it": claim | {"basis": basis, "holds_if": rules}}},
        synthetic=synthetic,
    )
    if parts:
        claims.judge("it", *parts, result="Found.", control="Not found.")
    return claims.rows().iloc[0]


@pytest.mark.parametrize(
    ("parts", "verdict"),
    [
        ([(GOOD, BAD)], "holds"),
        ([(BAD, BAD)], "fails"),
        ([(WIDE, BAD)], "undecided"),
        ([(GOOD, GOOD)], "undecided"),
        ([(GOOD, 0.9)], "holds"),  # with the real interval's width, it reaches below zero
        ([(GOOD, 1.1)], "undecided"),
        ([(GOOD, [GOOD] + [WIDE] * 19)], "holds"),
        ([(GOOD, [GOOD] * 3 + [WIDE] * 17)], "undecided"),
        ([(GOOD, np.nan)], "undecided"),  # a control that could not be run shows nothing
        ([(GOOD, BAD), (BAD, BAD)], "holds-in-part"),
        ([(WIDE, BAD), (BAD, BAD)], "undecided"),
        ([(Estimate(np.nan), BAD)], "not-tested"),
        ([], "not-tested"),
    ],
)
def test_the_verdict_follows_from_the_intervals_and_the_controls(parts, verdict):
    assert judged(*parts).verdict == verdict


def test_a_row_says_what_would_count_and_when_the_test_was_chosen():
    row = judged((GOOD, BAD))
    assert list(row.index) == COLUMNS and "part 0 is above 0" in row.test and "after" in row.test


def test_synthetic_data_judge_theory_only():
    assert judged((GOOD, BAD), synthetic=True).verdict == "not-tested"
    assert judged((GOOD, None), synthetic=True, basis="theory").verdict == "holds"


def test_measures_on_synthetic_data_are_kept_without_an_outcome():
    claim = {"basis": "substitute-data", "holds_if": {"it": {"above": "0"}}}
    claims = Claims("study", {"claims": {"it": claim}}, synthetic=True)
    claims.judge("it", (GOOD, BAD), result="", control="")
    assert claims.rehearsed().value.tolist() == [2] and "outcome" not in claims.rehearsed()
    assert claims.parts().empty


def test_a_claim_about_data_needs_a_control():
    with pytest.raises(ValueError, match="needs a control"):
        judged((GOOD, None))

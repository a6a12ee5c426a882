"""The rules of docs/scorecard.md for printed numbers, their patterns over sites, and exhibits."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose

from dronelib.workflow.scoring.exhibits import status
from dronelib.workflow.scoring.patterns import Pattern
from dronelib.workflow.scoring.published import UNEXPLAINED, Paper, keyed, unexplained

GROUP = {"where": "Table 1", "what": "x", "basis": "substitute-data", "reason": "Why."}


def paper(records="substitute-data", content=None, **group):
    return Paper("study", records, {"numbers": {"x": GROUP | group}} | (content or {}))


def test_every_kind_of_value_is_keyed_as_a_table_is_printed():
    table = pd.DataFrame({"a": [1], 2.0: [3]}, ["north"])
    assert keyed(table) == keyed(xr.DataArray(table)) == {"north, a": 1, "north, 2": 3}
    assert keyed(xr.DataArray(4)) == keyed(4) == {"": 4}


def test_printed_values_come_back_as_numbers():
    assert paper(value="2.50").printed("x") == 2.5
    assert paper(values={"a": "1", "b": "2"}).printed("x").to_dict() == {"a": 1, "b": 2}
    assert paper(table="site,a,b\nnorth,1,2").printed("x").b["north"] == 2
    assert paper(content={"inputs": {"y": {"value": "7"}}}).printed("y") == 7


@pytest.mark.parametrize(("ours", "reach"), [(-21, 0.7), (-19, 0.3)])
def test_a_tolerance_adds_the_digit_the_band_the_error_and_the_intervals_reach(ours, reach):
    row = (
        paper(value="-20.0", absolute="0.2", relative="0.03")
        .compare("x", ours, error=0.01, interval=(ours - 0.3, ours + 0.7), note="Ours.")
        .iloc[0]
    )
    assert_allclose(row.tolerance, 0.05 + 0.2 + 0.6 + 0.01 + reach)
    assert (row["item"], row.published, row.ours) == ("Table 1: x", -20, ours)
    assert row.note == f"Why. Our 95% interval is {ours - 0.3} to {ours + 0.7}. Ours."


@pytest.mark.parametrize("ours", [9, 11])
def test_an_interval_that_misses_our_own_value_does_not_narrow_the_tolerance(ours):
    interval = (7, 8) if ours < 10 else (12, 13)
    assert paper(value="10").compare("x", ours, interval=interval).tolerance[0] == 0.5


def test_half_a_digit_is_inside_and_the_papers_own_records_get_no_more():
    for ours, verdict in [(1.15, "reproduced"), (1.05, "reproduced"), (1.1501, "differs")]:
        row = paper("original-data", value="1.1", absolute="1").compare("x", ours, error=1).iloc[0]
        assert (row.verdict, row.basis, row.tolerance) == (verdict, "original-data", 0.05)
    altered = paper("original-data", {"unlike_original": "Filled."}, value="9.0", absolute="1")
    assert altered.compare("x", 9.9).loc[0, ["verdict", "note"]].tolist() == [
        "consistent",
        "Within our tolerance and our interval. Filled.",
    ]


@pytest.mark.parametrize(
    ("ours", "group", "rival"),
    [
        (10, {"absolute": "4.9"}, None),
        (9, {"absolute": "4.9"}, 5),
        (11, {"absolute": "4.9"}, 15),
        (10, {"absolute": "2", "rival": {"absolute": "2"}}, 8),
        (10, {"rival": {"absolute": "0.01"}}, None),  # no rival lies within the last digit
    ],
)
def test_a_match_is_inconclusive_if_a_rival_would_match_too(ours, group, rival):
    row = paper(value="10.0", **group).compare("x", ours).iloc[0]
    assert row.verdict == ("inconclusive" if rival else "consistent")
    assert row.note == "Why." + (f" The same test would accept a printed {rival}." if rival else "")


def test_one_control_serves_a_whole_group_up_to_the_tolerance():
    rows = paper(values={"a": "10", "b": "12"}).compare("x", {"a": 10, "b": 12}, control=10.5)
    assert rows.verdict.tolist() == ["inconclusive", "consistent"]


def test_a_miss_says_what_is_known_of_its_cause_and_only_an_exact_one_fails_the_run():
    known = [{"relative": "0.1", "verdict": "differs", "cause": "Known."}]
    rows = pd.concat(
        [
            paper(value="10", basis="theory", known=known).compare("x", 11.5),
            paper(value="10", basis="theory", known=known).compare("x", 11.6),
            paper("original-data", value="10").compare("x", 12),
            paper(value="10", cause="Other gauges.").compare("x", 13),
        ]
    )
    assert rows.note.tolist() == ["Known.", UNEXPLAINED, UNEXPLAINED, "Other gauges."]
    assert unexplained(rows).ours.tolist() == [11.6]


def test_what_was_not_compared_says_why_and_some_numbers_have_no_row():
    rows = paper(table="site,a,b,c\nn,1,,3", scored_elsewhere=["*, c"], missing="No data.").rows()
    assert rows[["item", "verdict", "note"]].to_numpy().tolist() == [
        ["Table 1: x [n, a]", "not-tested", "No data."]
    ]
    assert "not used" in paper("synthetic", value="1").compare("x", 1).note[0]
    assert paper("synthetic", value="1", basis="theory").compare("x", 1).verdict[0] == "reproduced"
    assert paper(content={"retired": ["old"]}).compare("old", 1).empty


def test_a_slip_that_two_groups_share_is_counted_under_the_first():
    known = [{"absolute": "9", "verdict": "erratum", "cause": "A slip.", "slip": "sign"}]
    first = GROUP | {"value": "1", "known": known}
    both = Paper("study", "substitute-data", {"numbers": {"x": first, "y": first | {"where": "2"}}})
    both.compare("x", -1)
    assert both.compare("y", -1).note.tolist() == [
        "The slip is counted once, under Table 1. A slip."
    ]
    assert both.rows().verdict.tolist() == ["erratum", "differs"]


def test_a_pattern_by_hand():
    printed = np.arange(1.0, 6)
    found = Pattern.of(printed, np.array([1, 2.5, 3.5, 5, 4.5]))
    assert (found.sites, found.ours_higher, found.median_difference) == (5, 3, 0.5)
    # Of the 120 orders, ours and the sorted one fit as well. The sign test is of 3 in 4.
    assert_allclose(
        [found.correlation, found.shuffle_p, found.bias_p], [9.5 / 103**0.5, 2 / 120, 10 / 16]
    )
    assert str(found) == "Over 5 sites the correlation is 0.94 (p = 0.017 against shuffled sites)."
    assert Pattern.of(printed, printed).bias_p == 1
    flat = Pattern.of(np.arange(6.0), np.full(6, 9.0))
    assert flat.shuffle_p == 1 and str(flat) == (
        "One of the columns is the same at all 6 sites. The gap is systematic: ours is the higher "
        "at 6 of them."
    )


@pytest.mark.parametrize(("p", "counts"), [(0.05, True), (0.051, False)])
def test_patterns_and_biases_count_at_the_five_percent_level(p, counts):
    pattern = Pattern(9, 0.5, p, 8, 1, p)
    assert pattern.recurs == ("systematic" in str(pattern)) == counts


@pytest.mark.parametrize(
    ("ours", "group", "verdict", "patterns"),
    [
        ([100, 101, 102, 103], {"sites": "true"}, "consistent", ["x"]),
        ([103, 102, 101, 100], {"sites": "true"}, "inconclusive", ["x"]),
        ([103, 102, 101, 100], {"sites": "true", "basis": "theory"}, "reproduced", ["x"]),
        ([103, 102, 101, np.nan], {"sites": "true"}, "consistent", []),
        ([103, 102, 101, 100], {}, "consistent", []),
    ],
)
def test_four_sites_on_other_records_must_show_the_printed_pattern(ours, group, verdict, patterns):
    printed = dict(zip("abcd", ["100", "101", "102", "103"], strict=True))
    sites = paper(values=printed, absolute="5", **group)
    assert sites.compare("x", pd.Series(ours, list("abcd"))).verdict[0] == verdict
    assert list(sites.patterns().get("column", [])) == patterns


SAME = "The same inputs and settings as the paper's."


@pytest.mark.parametrize(
    ("exhibit", "records", "quick", "expected"),
    [
        ("", "original-data", False, ("regenerated", SAME)),
        ({"basis": "theory", "note": "See."}, "synthetic", False, ("regenerated", f"{SAME} See.")),
        ("", "substitute-data", False, ("analogue", "Our gauges.")),
        ({"substitute": "A grid."}, "substitute-data", False, ("analogue", "A grid.")),
        ({"diagram": "Our own."}, "substitute-data", True, ("diagram", "Our own.")),
        ("", "synthetic", False, ("analogue", "It is made from SYNTHETIC stand-ins.")),
        ("Bars.", "original-data", True, ("analogue", "Bars. The run used the quick settings.")),
    ],
)
def test_an_exhibit_is_regenerated_only_if_nothing_departs(exhibit, records, quick, expected):
    manifest = {"records": records, "substitute": "Our gauges."}
    assert status(exhibit, manifest, made=True, quick=quick) == expected


@pytest.mark.parametrize(
    ("exhibit", "note"),
    [("A map.", "A map."), ({"note": "See."}, "See."), ("", "Not made from this run's inputs.")],
)
def test_a_missing_exhibit_says_why(exhibit, note):
    assert status(exhibit, {}, made=False, quick=False) == ("missing", note)

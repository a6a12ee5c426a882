"""Intervals, against tables and closed forms."""

import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from dronelib.methods.statistics import estimates
from dronelib.methods.statistics.estimates import Estimate


def test_an_estimate_takes_the_central_95_percent_of_its_known_draws():
    estimate = Estimate.of(7, [*range(1001), np.nan])
    assert (estimate.value, *estimate.ends) == (7, 25, 975)
    assert f"{estimate:.1f}" == "7.0 (25.0 to 975.0)"


def test_a_value_alone_is_exact():
    assert Estimate(2).ends == (2, 2) and f"{Estimate(2):.0f}" == "2"
    assert Estimate.at({"value": 1, "low": 0, "high": 3}) == Estimate(1, 0, 3)


def test_an_estimate_keeps_its_draws_out_of_its_three_numbers():
    estimate = Estimate.of(2, [1, np.nan, 3])
    assert estimate.draws.tolist() == [1, 3] and list(vars(estimate)) == ["value", "low", "high"]
    assert estimate.known and not Estimate.of(2, [np.nan]).known and not Estimate(1).draws.size
    assert Estimate(2, 1, 5).moved_to(10) == Estimate(10, 9, 13)


def test_a_mean_has_students_interval():
    estimate = estimates.mean_with_interval([1, 2, 3, 4, 5])
    reach = 2.776 * np.sqrt(2.5 / 5)  # t at 4 degrees of freedom, from the tables
    assert_allclose([estimate.value, *estimate.ends], [3, 3 - reach, 3 + reach], atol=1e-3)


def test_a_correlation_has_fishers_interval():
    x, y = [1, 2, 3, 4, 5, 6, 7], [2, 1, 4, 3, 7, 5, 6]
    r = 1 - 6 * 10 / (7 * 48)  # the squared differences of the ranks sum to 10
    found = estimates.pearson_with_interval(x, y)
    assert_allclose(
        [found.value, *found.ends], np.tanh(np.arctanh(r) + np.array([0, -0.98, 0.98])), atol=1e-4
    )


def test_a_difference_of_shares_matches_newcombes_example():
    """Newcombe (1998), Statistics in Medicine 17, Table II: 56 of 70 against 48 of 80."""
    happened = np.repeat([True, False, True, False], [56, 14, 48, 32])
    found = estimates.difference_of_shares(happened, np.arange(150) < 70)
    assert_allclose([found.value, *found.ends], [20, 5.24, 33.39], atol=0.01)


@pytest.mark.parametrize("chosen", [True, False])
def test_a_share_of_no_cases_is_unknown(chosen):
    assert np.isnan(estimates.difference_of_shares(np.ones(3, bool), np.full(3, chosen)).value)


def test_the_reach_of_rounding_adds_up_over_the_arguments():
    def function(x, y):
        return pd.Series({"difference": 3 * x - y, "second": y})

    reach = estimates.rounding_reach(function, [1.2, 5.0], [0.1, 1])
    assert_allclose(reach[["difference", "second"]], [3 * 0.05 + 0.5, 0.5])


def test_an_estimate_can_be_pickled_with_its_draws():
    estimate = estimates.Estimate.of(2, [1, 2, 4])
    again = pickle.loads(pickle.dumps(estimate))
    assert again == estimate and again.draws.tolist() == [1, 2, 4]
    assert pickle.loads(pickle.dumps(estimates.Estimate(3))) == estimates.Estimate(3)


def test_a_rounded_zero_has_no_sign():
    assert f"{estimates.Estimate(6, -0.2, 14):+.0f}" == "+6 (+0 to +14)"

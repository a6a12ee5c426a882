"""The contest of the vine and the meta-Gaussian model, and the scores that decide it."""

import numpy as np
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal
from samples import normal, rain
from scipy import stats

from dronelib import cross_validate, forecast
from dronelib.methods.forecasts.model_comparison import (
    advantage,
    contest,
    next_months,
    soil_problem,
    wins,
)
from dronelib.methods.statistics.skill_scores import (
    brier_score,
    brier_skill,
    point_scores,
    reliability,
)


def yearly(*values):
    return xr.DataArray(np.array(values, float), dims="year")


def test_the_advantage_is_the_vines_score_less_the_other_models():
    observed = yearly(0, 1, 2, 3)
    forecasts = xr.DataArray(
        [[0, 2, 1, 3], [0, 1, 2, 3]], {"model": ["gaussian", "vine"]}, ["model", "year"]
    )
    gain = advantage(xr.Dataset({"observed": observed, "forecast": forecasts}))
    # The vine is perfect. The other has a squared error of 0.5 in a variance of 1.25, and r = 0.8.
    assert_allclose([gain.NSE, gain.R2, gain.RMSE], [0.4, 0.36, -np.sqrt(0.5)])
    assert "model" not in gain.coords


def test_a_win_is_a_higher_skill_or_a_lower_error_and_a_draw_is_none():
    gain = yearly(0.01, 0, -0.01, np.nan)
    won = wins(xr.Dataset({"NSE": gain, "R2": -gain, "RMSE": gain}))
    assert_array_equal(won.NSE, [100, 0, 0, np.nan])
    assert_array_equal([won.R2, won.RMSE], [[0, 0, 100, np.nan]] * 2)


def test_the_soil_problem_takes_its_sums_from_the_months_before_the_target():
    months = rain(4).copy(data=np.arange(48.0))
    places = xr.Dataset({"precip": months, "soil": 100 * months})
    problem = soil_problem(places, month=8, scale=2, leads=[1, 3], period=(1982, 1983))
    assert problem.year.values.tolist() == [1982, 1983]
    assert_array_equal(problem.target, [100 * (18 + 19), 100 * (30 + 31)])
    assert_array_equal(problem.rain.sel(year=1982), [17 + 18, 15 + 16])
    assert_array_equal(problem.soil.sel(lead=3), [100 * (15 + 16), 100 * (27 + 28)])


def test_each_entry_of_the_contest_is_labelled_with_its_model_and_its_margins():
    a, b, noise = normal(0, i=3, year=15)
    problem = xr.Dataset({"target": a + b + noise, "rain": a, "soil": b})
    found = contest(problem, threshold=0)
    for margins in ("all", "training"):
        for model in ("vine", "gaussian"):
            alone = cross_validate(
                problem.target, [a, b], model=model, margins=margins, threshold=0
            )
            xr.testing.assert_equal(found.sel(margins=margins, model=model, drop=True), alone)


def test_a_row_of_the_outlook_is_the_forecast_of_that_month_and_its_past_skill():
    precip = rain(20, site=2)[:-6]  # to June 2000
    places = xr.Dataset({"precip": precip, "soil": precip.rolling(time=4).mean()})
    found = next_months(places.where(places.site == 1), scale=1, leads=[2])
    assert found.index.tolist() == [(1, "2000-08")]

    def month(name, number):
        values = places[name].values[number - 1 :: 12, 1]
        return yearly(*values).assign_coords(year=np.arange(values.size))

    target, predictors = month("soil", 8), [month("precip", 6), month("soil", 6)]
    ahead = forecast(target, predictors).squeeze()
    past = cross_validate(target, [each[:-1] for each in predictors])
    dry = past.observed < -0.84
    expected = {
        "lead": 2,
        "index": ahead.forecast,
        "low_10": ahead.quantiles.sel(level=0.1),
        "high_90": ahead.quantiles.sel(level=0.9),
        "drought_probability": ahead.drought_probability,
        "past_NSE": 1 - ((past.forecast - past.observed) ** 2).mean() / past.observed.var(),
        "past_brier_skill": 1
        - ((past.drought_probability - dry) ** 2).sum()
        / ((stats.norm.cdf(-0.84) - dry) ** 2).sum(),
    }
    assert_allclose(found.iloc[0][list(expected)], np.array(list(expected.values()), float))


def test_point_scores_against_scipy_on_the_years_that_both_have():
    observed, noise = normal(0, i=2, year=30)
    guess = 0.5 * observed + noise
    observed[0], guess[1] = np.nan, np.nan
    x, y = observed.values[2:], guess.values[2:]
    error = np.mean((x - y) ** 2)
    assert_allclose(
        point_scores(observed, guess).to_dataarray(),
        [1 - error / x.var(), stats.pearsonr(x, y).statistic ** 2, np.sqrt(error)],
    )


def test_a_weight_counts_a_case_that_many_times():
    outcome, p = yearly(1, 0, 0, 1), yearly(0.6, 0.1, 0.3, np.nan)
    assert_allclose(brier_score(p, outcome), (0.16 + 0.01 + 0.09) / 3)
    skill = brier_skill(p, outcome, 0.2, weights=yearly(1, 3, 0, 5))
    assert_allclose(skill, 1 - (0.16 + 3 * 0.01) / (0.64 + 3 * 0.04))
    assert brier_skill(p, outcome, outcome, weights=yearly(1, 1, 1, 1)).isnull()


def test_reliability_has_five_bins_and_certainty_lies_in_the_last():
    table = reliability(yearly(0, 0.19, 0.21, 0.79, 0.8, 1), yearly(0, 1, 0, 1, 1, 1))
    assert table.index.tolist() == [0, 1, 3, 4]
    assert_allclose(table, [[0.095, 0.5, 2], [0.21, 0, 1], [0.79, 1, 1], [0.9, 1, 2]])

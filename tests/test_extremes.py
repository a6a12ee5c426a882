"""The laws of extremes, the estimators of their clustering, and the tests of dependence."""

import numpy as np
import pytest
import xarray as xr
from lmoments3 import distr, lmom_ratios
from numpy.lib.stride_tricks import sliding_window_view
from numpy.testing import assert_allclose, assert_array_equal
from scipy import optimize, stats

from dronelib import annual_return_period
from dronelib.methods.minima import extremal_index
from dronelib.methods.minima.fitted_distributions import Law, ratio_curves
from dronelib.methods.minima.r_search import nash_simplex
from dronelib.methods.minima.return_periods import annual_threshold, period_within
from dronelib.methods.minima.simulation import moving_average, simulate_minima
from dronelib.methods.statistics.dependence import kendall_test, lagged_correlation

CLUSTERED = moving_average(np.random.default_rng(0), 4, (3000,))


def waits(level, run):
    """Between exceedances, less the run, in units of their mean wait."""
    times = np.flatnonzero(np.quantile(CLUSTERED, level) < CLUSTERED)
    return (np.diff(times) - run).clip(min=0) * (1 - level)


def test_sliding_blocks_against_a_plain_loop():
    maxima = sliding_window_view(CLUSTERED, 50).max(axis=1)[:-1]
    z = np.mean([50 * np.mean(each < CLUSTERED) for each in maxima])
    assert_allclose(extremal_index.sliding_blocks(CLUSTERED), 1 / z - 1 / 50)


@pytest.mark.parametrize("options", [{}, {"level": 0.9, "run": 3}])
def test_k_gaps_is_the_top_of_its_likelihood(options):
    """A gap is zero with probability 1 - θ, and else exponential with rate θ."""
    gaps = waits(**{"level": 0.98, "run": 1} | options)

    def misfit(theta):
        apart = np.log(theta) + stats.expon.logpdf(gaps, scale=1 / theta)
        return -np.where(gaps > 0, apart, np.log1p(-theta)).sum()

    best = optimize.minimize_scalar(misfit, bounds=(0.01, 0.99)).x
    assert_allclose(extremal_index.k_gaps(CLUSTERED, **options), best, atol=1e-4)


def test_weighted_least_squares_ends_on_the_line_through_the_gaps_that_it_keeps():
    """The i-th greatest of n exponentials has the variance 1/i² + ... + 1/n²."""
    theta, gaps = extremal_index.weighted_least_squares(CLUSTERED), np.sort(waits(0.98, 1))[::-1]
    n, kept = gaps.size + 1, np.arange(1, int(theta * gaps.size) + 1)
    deviation = np.sqrt([sum(j**-2.0 for j in range(i, n + 1)) for i in kept])
    (fitted, _), _ = optimize.curve_fit(
        lambda x, theta, slope: slope * (x + np.log(theta)),
        stats.expon.isf(kept / n),
        gaps[kept - 1],
        [0.5, 2],
        deviation,
    )
    assert_allclose(theta, fitted, rtol=1e-5)


def test_extremes_that_keep_apart_have_an_index_of_one_and_ten_are_needed():
    regular = np.tile(np.arange(50.0), 40) + np.random.default_rng(0).random(2000)
    assert_allclose(
        [estimate(regular) for estimate in extremal_index.EXTREMAL_ESTIMATORS.values()], 1
    )
    extremal_index.k_gaps(CLUSTERED[:500])
    with pytest.raises(ValueError, match="Only 9 values"):
        extremal_index.k_gaps(CLUSTERED[:450])


@pytest.mark.parametrize("kappa", [-0.2, 0, 0.15])
def test_the_gev_has_scipys_density_and_three_parameters_in_its_aic(kappa):
    law, reference = Law("GEV", kappa, 0.6, 1.5), stats.genextreme(kappa, 1.5, 0.6)
    x, counts = np.array([0.5, 1.7, 4]), np.array([2, 5, 1])
    assert_allclose(law.aic(x, counts), 6 - 2 * counts @ reference.logpdf(x))
    assert_allclose(law.quantile(1 - law.survival(x)), x)
    assert_allclose(law.survival([-50, 500]), [1, 0], atol=1e-9)


def test_the_generalized_normal_is_a_shifted_log_normal():
    x = np.array([0.5, 1.7, 4])
    expected = stats.lognorm.logpdf(x, 0.2, 1.5 - 0.6 / 0.2, 0.6 / 0.2)
    assert_allclose(Law("generalized normal", -0.2, 0.6, 1.5).log_density(x), expected)


@pytest.mark.parametrize(
    ("family", "reference"), [("generalized normal", distr.gno), ("GEV", distr.gev)]
)
def test_a_law_comes_back_from_its_l_moments(family, reference):
    law = Law.from_l_moments(family, reference.lmom_ratios(-0.1, loc=1.5, scale=0.6, nmom=4))
    assert_allclose([law.kappa, law.alpha, law.xi], [-0.1, 0.6, 1.5], atol=1e-5)


def test_the_ratio_curves_are_hosking_and_walliss_polynomials():
    """Regional Frequency Analysis (1997), appendix A.12: L-kurtosis in powers of L-skewness."""
    polynomials = {
        "generalized normal": [0.12282, 0, 0.77518, 0, 0.12279],
        "GEV": [0.10701, 0.11090, 0.84838, -0.06669, 0.00567],
        "generalized logistic": [1 / 6, 0, 5 / 6],
        "Pearson III": [0.12240, 0, 0.30115, 0, 0.95812],
    }
    for name, (skewness, kurtosis) in ratio_curves().items():
        assert_allclose(kurtosis, np.polyval(polynomials[name][::-1], skewness), atol=1e-3)
        assert -0.16 < skewness.min() < -0.1 and 0.25 < skewness.max() < 0.35


def test_a_moving_average_is_standard_and_forgets_in_a_straight_line():
    x = moving_average(np.random.default_rng(0), 3, (50_000, 5))
    assert_allclose(np.cov(x.T)[0], [1, 2 / 3, 1 / 3, 0, 0], atol=0.02)


def test_the_histogram_of_minima_stands_for_the_sample():
    run = simulate_minima([1, 6], 1, years=20_000, replicates=2, seed=1)
    assert not run.counts[0].equals(run.counts[1])
    assert_allclose(run.depth[[0, 1, -1]], [-7.999, -7.997, 7.999])
    sample = np.repeat(run.depth.values, run.counts[0, 0])
    assert_allclose(run.l_moments[0, 0], lmom_ratios(sample, 4), atol=2e-5)
    assert_allclose(run.l_moments[0, 0], [0, np.pi**-0.5, 0, 0.1226], atol=0.015)  # the normal's
    theta = run.extremal_index.mean("replicate")
    assert (theta.sel(window=1) > 0.9).all() and (theta.sel(window=6) < 0.6).all()


@pytest.mark.parametrize("window", [2, 30])
def test_two_steps_a_year_give_the_bivariate_normal_exactly(window):
    rho = 1 - 1 / window
    above = stats.multivariate_normal.cdf([1.5, 1.5], cov=[[1, rho], [rho, 1]], abseps=1e-9)
    assert_allclose(annual_return_period(-1.5, window, steps_per_year=2), 1 / (1 - above))


@pytest.mark.parametrize(("threshold", "window"), [(-1, 2), (0, 3), (-2, 3), (-0.5, 20)])
def test_a_smaller_error_is_met_when_it_is_asked_for(threshold, window):
    covariance = np.maximum(1 - np.abs(np.subtract.outer(range(5), range(5))) / window, 0)
    above = stats.multivariate_normal(cov=covariance, seed=0).cdf(np.full(5, -threshold))
    assert_allclose(period_within(3e-4, threshold, window, 5), 1 / (1 - above), rtol=1e-3)


def test_thresholds_periods_and_steps_have_their_stated_limits():
    for threshold in (-8, 8):
        found = annual_return_period(threshold, 3, steps_per_year=1)
        assert_allclose(found, 1 / stats.norm.cdf(threshold))
        with pytest.raises(ValueError, match="from -8 to 8"):
            annual_return_period(1.01 * threshold, 3)
    for period, beyond in [(1.05, 1.04), (1e9, 1.1e9)]:
        found = annual_threshold(period, 3, steps_per_year=1)
        assert_allclose(found, stats.norm.ppf(1 / period), atol=0.002)
        with pytest.raises(ValueError, match="must be from"):
            annual_threshold(beyond, 3)
    assert annual_return_period(8, 1, steps_per_year=10_000) == 1
    with pytest.raises(ValueError, match="at most 10,000"):
        annual_return_period(8, 1, steps_per_year=10_001)


def test_the_simplex_shrinks_towards_its_best_corner_when_nothing_else_helps():
    tried = []

    def spike(point):
        tried.append(point.item())
        return {0: 0.0, 0.1: 1.0}.get(point.item(), np.nan)

    point, calls = nash_simplex(spike, [0], most_calls=2)
    # The two corners, the mirror image, the contraction, and the corner after shrinking.
    assert tried == [0, 0.1, -0.1, 0.05, 0.05] and (point, calls) == (0, 5)


def test_kendalls_test_by_hand_leaves_out_gaps_and_needs_three_pairs():
    nan = np.nan
    series = [[1, 3, 2, 4, nan], [3, 2, nan, 1, nan], [1, 2, nan, nan, nan]]
    found = kendall_test(
        xr.DataArray(series, dims=["site", "t"]), xr.DataArray(range(5), dims="t"), "t"
    )
    score, n = np.array([4, -3, nan]), np.array([4, 3, 2])
    assert_allclose(found.tau, score / (n * (n - 1) / 2))
    assert_allclose(
        found.p, 2 * stats.norm.sf(abs(score) / np.sqrt(n * (n - 1) * (2 * n + 5) / 18))
    )


def test_a_lagged_correlation_needs_three_pairs():
    x = np.array([1.0, 5, 2, 7, 3])
    found = lagged_correlation(x, 3)
    assert_allclose(found[:3], [np.corrcoef(x[k:], x[: 5 - k])[0, 1] for k in range(3)])
    assert_array_equal(found[3], np.nan)


def test_sampling_goes_on_until_the_error_is_a_fifth_of_a_percent():
    """One batch is not enough here. All calls draw the same paths, so equal means as many."""
    found = annual_return_period(-2.5, 180, steps_per_year=365)
    assert found == period_within(0.002, -2.5, 180, 365) != period_within(0.004, -2.5, 180, 365)

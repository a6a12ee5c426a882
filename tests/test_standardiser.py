"""The pieces of a standardized index: ranks, laws, their tails, and traces of rain."""

import numpy as np
import pytest
import xarray as xr
from lmoments3 import distr, lmom_ratios
from numpy.testing import assert_allclose, assert_array_equal
from samples import rain
from scipy import special, stats

from dronelib import fit_index, spei, spi
from dronelib.methods.core.rainless import measurable_rain, trace_of, without_traces
from dronelib.methods.indices.standardiser import Standardiser
from dronelib.methods.statistics.distributions import (
    DISTRIBUTIONS,
    fit_gamma,
    gamma_shape,
    l_moments,
)
from dronelib.methods.statistics.ranks import normal_scores, ranks


def test_values_tie_when_they_differ_by_rounding_alone():
    assert ranks(np.array([0.1 + 0.2, 0.3, 0.3 + 1e-10])).tolist() == [1.5, 1.5, 3]
    scores = normal_scores(xr.DataArray([5, np.nan, 1, 3], dims="year"), "year")
    assert_allclose(scores, stats.norm.ppf((np.array([3, np.nan, 1, 2]) - 0.44) / 3.12))


def test_the_gammas_shape_solves_its_likelihood_equation():
    shape = np.geomspace(0.01, 1e5, 50)
    assert_allclose(gamma_shape(np.log(shape) - special.digamma(shape)), shape, rtol=1e-8)


@pytest.mark.parametrize("shape", np.geomspace(0.1, 100, 10))
def test_l_moment_fits_match_lmoments3_on_both_sides_of_each_approximation(shape):
    x = stats.gamma.ppf((np.arange(200) + 0.5) / 200, shape)
    for orders in (2, 3):
        assert_allclose(np.ravel(l_moments(x, orders)), lmom_ratios(x, 3)[:orders])
    assert_allclose(fit_gamma(x, "lmoments")[0], distr.gam.lmom_fit(x)["a"])
    expected = distr.pe3.lmom_fit(x)
    found = np.ravel(DISTRIBUTIONS["pearson3"].fit(x, "lmoments"))
    assert_allclose(found, [expected[name] for name in ("loc", "scale", "skew")])


@pytest.mark.parametrize(
    ("name", "limit"),
    [("pearson3", stats.norm(6, 2 * np.pi**0.5)), ("loglogistic", stats.logistic(6, 2))],
)
def test_a_symmetric_sample_gets_the_law_without_skew(name, limit):
    """The numbers from 1 to 11 have a mean of 6 and an L-scale of 2."""
    family, x = DISTRIBUTIONS[name], np.arange(1.0, 12)
    fitted = family.fit(x, "lmoments")
    assert_allclose(family.cdf(x, *fitted), limit.cdf(x), atol=1e-6)
    assert_allclose(family.ppf(limit.cdf(x), *fitted), x, atol=1e-5)


def skewed(dist, sign):
    """A sample that lies well inside its fitted law, and that law."""
    x = 200 + sign * stats.gamma.ppf((np.arange(60) + 0.5) / 60, 8, scale=5)
    reference = distr.pe3 if dist == "pearson3" else distr.glo
    return x, reference(**reference.lmom_fit(x))


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("dist", ["pearson3", "loglogistic"])
def test_past_its_last_thousandth_a_law_goes_on_as_one_without_an_end(dist, sign):
    """That is the gamma by Wilson and Hilferty for rain, and else the normal."""
    rule, (x, reference) = Standardiser(dist), skewed(dist, sign)
    law, level = rule.fit(x), 0.5 - 0.499 * sign
    anchor, (_, centre, spread, *_) = reference.ppf(level), law
    assert_allclose(law[-2:][::sign], [anchor, np.nan])
    beyond = anchor - sign * np.array([20.0, 40])
    if dist == "pearson3":
        further = 3 * centre / spread * (np.cbrt(beyond / centre) - np.cbrt(anchor / centre))
    else:
        further = (beyond - anchor) / stats.logistic.std(scale=spread)
    expected = stats.norm.ppf(level) + further
    assert_allclose(rule.index(beyond, law), expected, rtol=1e-5)
    assert_allclose(rule.amount(expected, law), beyond, rtol=1e-5)
    assert rule.past_the_end(np.r_[beyond, x], law).tolist() == [True] * 2 + [False] * 60


@pytest.mark.parametrize("sign", [1, -1])
def test_a_sample_that_passes_the_end_is_anchored_at_its_last_value_inside(sign):
    x = 200 + sign * np.array([0.0, 9, 10, 10.5, 11, 12, 13, 15, 20, 30, 50, 90])
    p = distr.pe3.cdf(x, **distr.pe3.lmom_fit(x))
    inside = x[(p > 0) & (p < 1)]
    assert inside.size < x.size
    assert_array_equal(Standardiser("pearson3").fit(x)[-2:][::sign], [inside[0], np.nan])


def test_a_law_needs_ten_years_and_four_wet_ones_that_differ():
    def fits(*sample, dist="gamma"):
        return np.isfinite(Standardiser(dist).fit(np.array(sample, float))[0])

    for dist in ("gamma", "empirical"):
        assert fits(*range(1, 11), dist=dist) and not fits(*range(1, 10), dist=dist)
    assert fits(*[0] * 6, 1, 2, 3, 4) and not fits(*[0] * 7, 1, 2, 3)
    assert fits(*[1e3] * 9, 1e3 + 1.5e-3) and not fits(*[1e3] * 9, 1e3 + 0.7e-3)


@pytest.mark.parametrize(("zeros", "rank_of_zero"), [("upper", 3), ("centred", 2)])
def test_the_empirical_index_ranks_zeros_ties_and_new_values(zeros, rank_of_zero):
    rule = Standardiser("empirical", zeros=zeros)
    law = rule.fit(np.array([0, 0, 0, 1, 2, 2, 4, 5, 6, 8, np.nan]))
    rank = np.array([rank_of_zero, 4, 5.5, 6.5, 10.5, np.nan])
    found = rule.index(np.array([0, 1, 2, 3, 99, np.nan]), law)
    assert_allclose(found, stats.norm.ppf((rank - 0.44) / 10.12))


def test_an_empirical_amount_lies_between_its_neighbours_and_stops_at_the_ends():
    rule = Standardiser("empirical")
    law = rule.fit(np.r_[np.arange(1.0, 11) ** 2, np.nan])
    index = np.r_[-8, stats.norm.ppf((np.array([2.25, 9.5]) - 0.44) / 10.12), 8]
    assert_allclose(rule.amount(index, law), [1, 5.25, 90.5, 100])
    assert_allclose(rule.index(np.zeros(1), law), stats.norm.ppf((0.5 - 0.44) / 10.12))


@pytest.mark.parametrize(("zeros", "share"), [("upper", 1), ("centred", 0.5)])
def test_an_unseen_zero_stands_for_all_below_the_trace(zeros, share):
    found = Standardiser(zeros=zeros).index(np.zeros(1), np.array([0, 2, 40.0]), 0.05)
    assert_allclose(found, stats.norm.ppf(share * stats.gamma.cdf(0.05, 2, scale=40)))


def test_an_amount_comes_from_the_wet_part_of_the_law():
    found = Standardiser().amount(stats.norm.ppf([0.1, 0.6]), np.array([0.2, 2, 40]))
    assert_allclose(found, [0, stats.gamma.median(2, scale=40)])


def test_the_trace_is_a_twentieth_of_a_millimetre_or_a_thousandth_of_the_mean():
    x = xr.DataArray(
        [[2, np.nan, 4], [900] * 3, [np.nan] * 3, [7, np.nan, np.nan]], dims=["site", "time"]
    )
    assert_allclose(trace_of(x), [0.003, 0.05, 0, 0.007])
    assert trace_of(x.assign_attrs(units="mm")) == 0.05 and trace_of(x, 2) == 2
    with pytest.raises(ValueError, match="zero or more"):
        trace_of(x, -0.1)
    assert without_traces(np.array([-1, 0.04, 0.05]), np.array(0.05)).tolist() == [-1, 0, 0.05]
    small = xr.DataArray([0.004, 0.04, 0.05, np.nan], dims="time", attrs={"units": "mm"})
    assert_array_equal(measurable_rain(small), [0, 0, 0.05, np.nan])
    assert_array_equal(measurable_rain(small, 0.1), [0, 0.04, 0.05, np.nan])


def test_a_water_balance_has_no_traces():
    x = rain(15).assign_attrs(units="mm")
    pet = 0.9 * x.roll(time=12)
    assert_allclose(spei(x / 1e4, pet / 1e4, 1), spei(x, pet, 1), atol=1e-8)
    small = (x - pet) / 1e4
    assert_allclose(fit_index(small, 1, dist="loglogistic").transform(small), spei(x, pet, 1))


def test_an_index_records_how_it_was_made():
    x = rain(15)
    plain, clipped = spi(x, 3), spi(x, 3, dist="pearson3", calibration=(1970, 1992), clip=True)
    assert (plain.method, plain.calibration) == ("mle", [1981, 1995])
    assert not {"clip", "past_the_end"} & set(plain.attrs)
    assert (clipped.method, clipped.calibration, clipped.attrs["clip"]) == (
        "lmoments",
        [1981, 1992],
        3.09,
    )
    assert spi(x, 3, clip=0.5).min() == -0.5
    for unclipped in (spei(x, x.roll(time=1), 3), fit_index(x, 3).transform(x)):
        assert "clip" not in unclipped.attrs
    with pytest.raises(ValueError, match="positive bound"):
        spi(x, 3, clip=-1)


def test_the_amount_at_one_index_is_each_months_quantile():
    x = rain(15)
    expected = stats.gamma.ppf(stats.norm.cdf(-1), *stats.gamma.fit(x[2::12], floc=0))
    assert_allclose(fit_index(x, 1).invert(-1.0).sel(month=3), expected)


def test_a_fit_at_one_site_serves_a_bare_series_and_a_fit_at_two_does_not():
    x = rain(15, site=2)
    bare = x.isel(site=0, drop=True)
    xr.testing.assert_allclose(fit_index(x[:, :1], 3).transform(bare), spi(bare, 3))
    with pytest.raises(ValueError, match="same places"):
        fit_index(x, 3).transform(bare)
    with pytest.raises(ValueError, match="same places"):
        fit_index(rain(15, lat=2, lon=2), 3).transform(rain(15, lat=2))


def test_places_without_labels_are_matched_by_position():
    x = rain(15, site=2).assign_coords(site=["a", "b"])
    bare = x.drop_vars("site")
    assert_array_equal(fit_index(x, 3).transform(bare), spi(x, 3))
    assert_array_equal(fit_index(bare, 3).transform(x), spi(x, 3))

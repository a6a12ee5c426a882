import numpy as np
import pytest
import xarray as xr
from climate_indices import compute, indices
from hypothesis import given
from hypothesis import strategies as st
from lmoments3 import distr, lmom_ratios
from numpy.testing import assert_allclose, assert_array_equal
from samples import rain
from scipy import special, stats

from dronelib import spi
from dronelib.methods.core.months import accumulate, by_year
from dronelib.methods.indices.monthly import fit_index
from dronelib.methods.statistics.distributions import DISTRIBUTIONS, fit_gamma, l_moments
from dronelib.methods.statistics.incomplete_gamma import FEW, gamma_cdf

DISTS = ["gamma", "pearson3", "empirical"]
MONTHLY = compute.Periodicity.monthly


def test_accumulation_by_hand():
    x = rain(0.5).copy(data=[1, 2, np.nan, 4, 5, 6])
    assert_array_equal(accumulate(x, 2), [np.nan, 3, np.nan, np.nan, 9, 11])
    assert accumulate(x, 70).isnull().all()


def test_a_lag_crosses_new_year():
    x = rain(2).copy(data=np.arange(24))
    assert_array_equal(by_year(x, 2, lag=3), [np.nan, 10])
    assert_array_equal(by_year(x, 12, lag=-1), [12, np.nan])


def test_the_gamma_series_matches_scipy_in_both_tails(monkeypatch):
    shape = np.r_[np.geomspace(0.01, 5000, 200), np.nan][:, None]
    x = special.gammaincinv(shape, stats.norm.cdf(np.r_[-np.inf, np.linspace(-8, 7, 61), np.nan]))
    x = np.tile(x, FEW // x.size + 1)  # fewer values would all go to SciPy
    gammainc, left_to_scipy = special.gammainc, []

    def counted(shape, x):
        left_to_scipy.append(x.size)
        return gammainc(shape, x)

    monkeypatch.setattr(special, "gammainc", counted)
    found, expected = gamma_cdf(shape, x), gammainc(shape, x)
    assert sum(left_to_scipy) < 0.4 * x.size
    assert_allclose(special.ndtri(found), special.ndtri(expected), rtol=0, atol=1e-7)


@pytest.mark.parametrize("shape", [0.05, 0.2, 1, 7, 300])
def test_gamma_fits_match_scipy_and_lmoments3(shape):
    x = np.random.default_rng(0).gamma(shape, 30, 50)
    a, _, scale = stats.gamma.fit(x, floc=0)
    assert_allclose(np.ravel(fit_gamma(np.r_[x, np.nan])), [a, scale], rtol=1e-7)
    expected = distr.gam.lmom_fit(x)
    assert_allclose(np.ravel(fit_gamma(x, "lmoments")), [expected["a"], expected["scale"]])
    assert_allclose(np.ravel(l_moments(np.r_[np.nan, x], 4)), lmom_ratios(x, 4))


@pytest.mark.parametrize(
    ("name", "reference"), [("pearson3", distr.pe3), ("loglogistic", distr.glo)]
)
@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("shape", [0.5, 8])
def test_three_parameter_laws_match_lmoments3(name, reference, sign, shape):
    x = sign * np.random.default_rng(1).gamma(shape, 30, 60)
    family, p = DISTRIBUTIONS[name], np.array([0.01, 0.3, 0.9])
    fitted, expected = family.fit(x, "lmoments"), reference.ppf(p, **reference.lmom_fit(x))
    assert_allclose(family.ppf(p, *fitted), expected, rtol=1e-6)
    assert_allclose(family.cdf(expected, *fitted), p, atol=1e-4)


@pytest.mark.parametrize("scale", [1, 3, 12])
@pytest.mark.parametrize(("zeros", "theirs"), [("upper", "classic"), ("centred", "center_of_mass")])
def test_gamma_spi_matches_climate_indices(scale, zeros, theirs):
    x = rain().pipe(lambda x: x.where(x > 8, 0))
    expected = indices.spi(
        x.values.copy(),
        scale,
        indices.Distribution.gamma,
        1981,
        1985,
        2014,
        MONTHLY,
        zero_handling=theirs,
    )
    ours = spi(x, scale, method="thom", calibration=(1985, 2014), zeros=zeros)
    unclipped = ~(np.abs(expected) > 3.08)
    assert_allclose(ours[unclipped], expected[unclipped], atol=1e-6)


def test_pearson_spi_and_water_balance_match_climate_indices():
    x = rain()
    pet = xr.full_like(x, 80)
    pairs = [
        (
            spi(x, 6, dist="pearson3"),
            indices.spi(x.values, 6, indices.Distribution.pearson, 1981, 1981, 2020, MONTHLY),
        ),
        (
            fit_index(x - pet, 6, dist="loglogistic").transform(x - pet),
            indices.spei(
                x.values, pet.values, 6, indices.Distribution.loglogistic, MONTHLY, 1981, 1981, 2020
            ),
        ),
    ]
    for ours, expected in pairs:
        unclipped = ~(np.abs(expected) > 3.08)
        assert_allclose(ours[unclipped], expected[unclipped], atol=1e-4)


def test_empirical_index_is_gringorten_with_mean_ranks():
    x = rain().round(-1) + 1
    january = x[::12]
    expected = stats.norm.ppf((stats.rankdata(january) - 0.44) / 40.12)
    assert_allclose(spi(x, 1, dist="empirical")[::12], expected)


@pytest.mark.parametrize("dist", [*DISTS, "loglogistic"])
def test_the_inverse_returns_the_millimetres(dist):
    x = rain(site=2)
    fit = fit_index(x, 3, dist=dist)
    index = fit.transform(x)
    inside = abs(index) < 7
    assert_allclose(fit.invert(index).where(inside), accumulate(x, 3).where(inside), rtol=1e-6)
    assert fit.invert(-1.0).sizes == {"site": 2, "month": 12}


def test_a_fit_applies_to_later_data():
    x = rain(50)
    later = fit_index(x[:360], 3).transform(x[400:])
    assert_allclose(later[2:], spi(x, 3, calibration=(1981, 2010))[402:])


@pytest.mark.parametrize("dist", DISTS)
def test_grids_equal_their_cells_and_input_is_untouched(dist):
    x = rain(lat=2, lon=3).transpose("lon", "time", "lat")
    before = x.copy(deep=True)
    result = spi(x, 3, dist=dist)
    assert result.dims == x.dims and result.attrs["dist"] == dist
    assert_allclose(result[2, :, 1], spi(x[2, :, 1], 3, dist=dist))
    assert x.identical(before)


@given(st.integers(0, 99), st.floats(0.01, 100), st.sampled_from(DISTS))
def test_the_index_is_free_of_units_and_keeps_order(seed, factor, dist):
    x = rain(20, seed=seed)
    index = spi(x, 1, dist=dist)
    assert_allclose(spi(x * factor, 1, dist=dist), index, atol=1e-5)
    assert (np.diff(index.values[::12][np.argsort(x.values[::12])]) >= 0).all()


@pytest.mark.parametrize("dist", DISTS)
def test_zero_rain_is_finite_and_an_always_dry_month_is_nan(dist):
    x = rain()
    x[6::12], x[7::48] = 0, 0
    with pytest.warns(UserWarning, match="1 of 1 series.*1 in all"):
        index = spi(x, 1, dist=dist)
    assert index[6::12].isnull().all() and np.isfinite(index[7::12]).all()


@pytest.mark.parametrize(("zeros", "p"), [("upper", 0.25), ("centred", 0.125)])
def test_the_place_of_zero(zeros, p):
    x = rain()
    x[::48] = 0
    assert_allclose(spi(x, 1, zeros=zeros)[0], stats.norm.ppf(p))
    assert fit_index(x, 1).invert(-1.0).sel(month=1) == 0


def test_dry_windows_are_exactly_zero():
    x = rain() * 1e3 / 7
    x[200:210] = 0
    assert (accumulate(x, 3)[202:210] == 0).all()


@pytest.mark.parametrize("dist", DISTS)
def test_later_data_change_no_earlier_value(dist):
    x = rain(50)
    longer = spi(x.where(x.time.dt.year <= 2010, 5 * x), 6, dist=dist, calibration=(1981, 2010))
    assert_allclose(longer[:360], spi(x[:360], 6, dist=dist))


def test_far_values_reach_the_bound_and_nothing_clips_at_3_09():
    x = rain(31)
    x[-3:] = [700, 1e6, 0]
    index = spi(x, 1, calibration=(1981, 2010))
    assert 3.2 < index[-3] < 8 and index[-2] == 8 and -7 < index[-1] < -3.2


@pytest.mark.parametrize("dist", DISTS)
def test_bad_cells_are_counted_once_and_leave_their_neighbours(dist):
    x = rain(site=4)
    x[:, 0], x[:, 1], x[60:, 2] = np.nan, 5, np.nan
    with pytest.warns(UserWarning) as caught:
        index = spi(x, 3, dist=dist)
    assert len(caught) == 1 and "3 of 4 series" in str(caught[0].message)
    assert index[:, :3].isnull().all()
    assert_allclose(index[:, 3], spi(x[:, 3], 3, dist=dist))


def test_absent_and_unsorted_months_shift_nothing():
    x = rain(start="1981-05")[:-3]
    gappy = x.drop_isel(time=[100, 101])
    shuffled = gappy[np.random.default_rng(0).permutation(gappy.size)]
    expected = spi(gappy.reindex_like(x), 3).sel(time=shuffled.time)
    assert_allclose(spi(shuffled, 3), expected)


def test_a_360_day_calendar_gives_the_same_index():
    x = rain()
    model = x.assign_coords(
        time=xr.date_range("1981-01-01", periods=480, freq="MS", calendar="360_day")
    )
    assert_array_equal(spi(model, 3), spi(x, 3))


@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        (lambda x: x[:100], {}, "at least 10 years"),
        (lambda x: x.where(x.time.dt.year < 1986), {}, "at least 10 years"),
        (lambda x: x, {"calibration": (1900, 1930)}, "holds 0 year"),
        (lambda x: x.where(x.time != x.time[5], -9), {}, "first -9 at time=1981-06-01"),
        (lambda x: xr.concat([x, x[:1]], "time"), {}, "1981-01 occurs more than once"),
        (lambda x: x.rename(time="t"), {}, "no 'time' dimension"),
        (lambda x: x.drop_vars("time"), {}, "must hold dates"),
        (lambda x: x, {"scale": 0}, "whole number"),
        (lambda x: x, {"dist": "weibull"}, "Use one of"),
        (lambda x: x, {"dist": "pearson3", "method": "thom"}, "gamma only"),
    ],
)
def test_bad_input_names_its_cause(change, options, message):
    with pytest.raises(ValueError, match=message):
        spi(change(rain()), **{"scale": 3, **options})


@pytest.mark.parametrize("unit", ["kg m-2 s-1", "mm/day", "mm d-1"])
def test_a_rate_is_not_taken_for_totals_in_silence(unit):
    with pytest.warns(UserWarning, match="read_series"):
        spi(rain().assign_attrs(units=unit), 3)

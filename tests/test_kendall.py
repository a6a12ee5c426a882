import math

import numpy as np
import pytest
import pyvinecopulib as pv
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from samples import rain
from scipy import special, stats

from dronelib import msdi
from dronelib.methods.copulas import kendall_functions
from dronelib.methods.copulas.bivariate import Copulas
from dronelib.methods.indices import multivariate
from dronelib.methods.indices.multivariate import restandardize

T = np.array([0.01, 0.16, 0.5, 0.9])


def bicop(family, theta):
    return pv.Bicop(getattr(pv.BicopFamily, family), parameters=np.array([[theta]]))


@pytest.mark.parametrize("family", kendall_functions.ARCHIMEDEAN)
def test_bivariate_formulas_against_pyvinecopulib(family):
    theta = float(kendall_functions.theta_from_tau(family, 0.5))
    model, t = bicop(family, theta), np.linspace(0, 1, 4001)
    assert_allclose(
        kendall_functions.kendall_archimedean(T, family, theta),
        kendall_functions.kendall_simulated(T, model),
        atol=0.005,
    )
    assert_allclose(
        3 - 4 * np.trapezoid(kendall_functions.kendall_archimedean(t, family, theta), t),
        0.5,
        atol=1e-3,
    )
    assert_allclose(
        kendall_functions.archimedean_cdf(np.array([T, T[::-1]]), family, theta),
        model.cdf(np.c_[T, T[::-1]]),
    )


def frailty_sample(family, theta, d, rng, n=100_000):
    """Marshall and Olkin's construction, which shares no formula with the Kendall function."""
    e, a = rng.exponential(size=(d, n)), 1 / theta
    if family == "clayton":
        return (1 + e / rng.gamma(a, size=n)) ** -a
    if family == "gumbel":  # θ = 2 has the Lévy law as its frailty
        return np.exp(-np.sqrt(e * 2 * rng.normal(size=n) ** 2))
    if family == "frank":
        return (
            -np.log1p(np.expm1(-theta) * np.exp(-e / rng.logseries(-np.expm1(-theta), n))) / theta
        )
    sibuya = rng.geometric(np.maximum(rng.beta(a, 1 - a, n), 1e-15))
    return 1 - (-np.expm1(-e / sibuya)) ** a


@pytest.mark.parametrize("family", kendall_functions.ARCHIMEDEAN)
@pytest.mark.parametrize("d", [3, 7])
def test_higher_dimensions_against_simulation(family, d):
    joint = kendall_functions.archimedean_cdf(
        frailty_sample(family, 2.0, d, np.random.default_rng(0)), family, 2.0
    )
    assert_allclose(
        kendall_functions.kendall_archimedean(T, family, 2.0, d),
        kendall_functions.kendall_empirical(T, joint),
        atol=0.006,
    )


def test_closed_forms():
    assert_allclose(
        kendall_functions.kendall_archimedean(T, "gumbel", 2.5),
        kendall_functions.kendall_extreme_value(T, 0.6),
    )
    independent = T * sum((-np.log(T)) ** k / math.factorial(k) for k in range(5))
    for family in ("gumbel", "joe"):
        assert_allclose(kendall_functions.kendall_archimedean(T, family, 1, 5), independent)


def test_simulation_takes_a_vine():
    assert_allclose(
        kendall_functions.kendall_simulated(T, pv.Vinecop.from_dimension(3), n=4000),
        kendall_functions.kendall_archimedean(T, "gumbel", 1, 3),
        atol=0.02,
    )


@pytest.mark.parametrize(
    ("family", "theta"), [("clayton", 3), ("gumbel", 1.5), ("gumbel", 9), ("frank", 12)]
)
def test_quadrature_is_accurate_in_the_tail(family, theta):
    t = np.array([0.3, 0.9, 0.995])
    assert_allclose(
        1 - kendall_functions.kendall_by_quadrature(t, Copulas.of(family, theta)),
        1 - kendall_functions.kendall_archimedean(t, family, theta),
        rtol=2e-3,
    )


@given(st.sampled_from(kendall_functions.ARCHIMEDEAN), st.floats(0.01, 0.89), st.integers(2, 8))
def test_kendall_functions_rise_with_t_and_with_dimension(family, tau, d):
    t, theta = np.linspace(0, 1, 50), kendall_functions.theta_from_tau(family, tau)
    k = kendall_functions.kendall_archimedean(t, family, theta, d)
    assert (np.diff(k) >= -1e-9).all() and (
        k >= kendall_functions.kendall_archimedean(t, family, theta, d - 1) - 1e-9
    ).all()


def tied(seed, d):
    return [
        (rain(15, seed=seed) + rain(15, seed=seed + 1 + i)).round(-2) + (rain(15, seed=i) > 60)
        for i in range(d)
    ]


@given(st.integers(0, 99), st.integers(2, 4))
def test_empirical_msdi_against_brute_force_and_inequality_14(seed, d):
    variables = tied(seed, d)
    x = np.array([v[::12] for v in variables]).T
    m = np.array([(x <= row).all(axis=1).sum() for row in x])
    naive, proper = (msdi(*variables, kendall=k, ties="upper")[::12] for k in (False, True))
    assert_allclose(naive, stats.norm.ppf((m - 0.44) / 15.12))
    assert_allclose(proper, stats.norm.ppf((stats.rankdata(m, "max") - 0.44) / 15.12))
    margins = stats.norm.ppf((stats.rankdata(x, "max", axis=0) - 0.44) / 15.12)
    assert (naive <= margins.min(axis=1) + 1e-12).all() and (naive <= proper).all()


def test_ties_do_not_depend_on_the_order_of_years_or_variables():
    a, b = tied(1, 2)
    order = np.arange(180).reshape(15, 12)[::-1].ravel()
    assert_array_equal(msdi(b.copy(data=b[order]), a.copy(data=a[order])), msdi(a, b)[order])


@pytest.mark.parametrize("family", kendall_functions.ARCHIMEDEAN)
def test_the_kendall_index_is_near_standard_normal_and_the_naive_one_is_not(family):
    variables = [
        rain(200).copy(data=u)
        for u in frailty_sample(family, 2.0, 3, np.random.default_rng(0), 2400)
    ]
    for copula in (family, "empirical"):
        index = msdi(*variables, copula=copula)
        assert abs(index.mean()) < 0.1 and abs(index.std() - 1) < 0.1
        assert msdi(*variables, copula=copula, kendall=False).mean() < -0.3


def test_equation_13_converts_a_naive_index():
    a, b = tied(2, 2)
    assert_array_equal(restandardize(msdi(a, b, kendall=False)), msdi(a, b, ties="upper"))
    converted = restandardize(
        xr.DataArray([-1.0], dims="x"), lambda t: kendall_functions.kendall_extreme_value(t, 0)
    )
    assert_allclose(converted, -0.1237, atol=1e-4)  # Φ⁻¹(t - t ln t) at t = Φ(-1)


def test_grids_gaps_and_mismatches():
    a, b = rain(site=3), rain(site=3, seed=1)
    a[:, 0], b[17, 1] = np.nan, np.nan
    with pytest.warns(UserWarning, match="1 of 3"):
        index = msdi(a, b.T)
    assert index.dims == a.dims and index[:, 1].isnull().sum() == 1
    assert_array_equal(index[:, 2], msdi(a[:, 2], b[:, 2]))
    for variables, message in [
        ((a, b[1:]), "share their coordinates"),
        ((a,), "two or more"),
        ((a[:50], b[:50]), "at least 10"),
    ]:
        with pytest.raises(ValueError, match=message):
            msdi(*variables)


@pytest.mark.parametrize("d", [2, 3])
def test_broken_ties_give_the_normal_shares_in_thirty_years(d):
    variables = [rain(30, seed=seed, site=20) for seed in range(d)]
    index = msdi(*variables)
    assert_allclose([(index < -1).mean(), (index < -1.5).mean()], [0.159, 0.067], atol=0.01)
    assert (msdi(*variables, ties="upper") < -1.5).mean() < 0.035
    assert (msdi(*variables, kendall=False) <= index + 1e-12).all()


@given(st.integers(0, 99))
def test_a_year_that_is_drier_in_both_never_scores_wetter(seed):
    a, b = tied(seed, 2)
    x, y, index = (each.values[::12] for each in (a, b, msdi(a, b, calibration=(1981, 1991))))
    drier = (x[:, None] <= x) & (y[:, None] <= y)
    assert (index[:, None] <= index)[drier].all()


def opposed_pair():
    u = bicop("frank", -6.0).sample(1200, seeds=[1])
    return [rain(100).copy(data=column) for column in u.T]


def test_franks_copula_takes_negative_dependence():
    model = bicop("frank", -6.0)
    assert_allclose(
        kendall_functions.archimedean_cdf(np.array([T, T[::-1]]), "frank", -6),
        model.cdf(np.c_[T, T[::-1]]),
    )
    assert_allclose(
        kendall_functions.kendall_archimedean(T, "frank", -6),
        kendall_functions.kendall_simulated(T, model),
        atol=0.005,
    )
    index = msdi(*opposed_pair(), copula="frank")
    assert abs((index < -1).mean() - 0.159) < 0.02 and abs(index.std() - 1) < 0.06


@pytest.mark.parametrize("family", ["clayton", "gumbel", "joe"])
def test_other_copulas_say_that_they_cannot(family):
    with pytest.warns(UserWarning, match="depend negatively"):
        assert_array_equal(msdi(*opposed_pair(), copula=family), msdi(*opposed_pair()))


def test_kendall_functions_are_exact_at_their_ends_and_count_ties_as_below():
    for family in kendall_functions.ARCHIMEDEAN:
        assert kendall_functions.kendall_archimedean([-1, 0, 1, 2], family, 2).tolist() == [
            0,
            0,
            1,
            1,
        ]
    assert kendall_functions.kendall_empirical(
        [0.1, 0.2], np.array([0.3, 0.2, 0.2, 0.9])
    ).tolist() == [0, 0.5]


def test_genest_and_rivests_formula_for_clayton_and_frank():
    """K(t) = t - φ(t) / φ'(t), with φ the generator."""
    assert_allclose(
        kendall_functions.kendall_archimedean(T, "clayton", 0.5), T + T * (1 - T**0.5) / 0.5
    )
    for theta in (-3, 0.5, 20):
        phi = -np.log(np.expm1(-theta * T) / np.expm1(-theta))
        expected = T + phi * np.expm1(theta * T) / theta
        assert_allclose(kendall_functions.kendall_archimedean(T, "frank", theta), expected)


def test_theta_follows_tau_within_its_limits():
    tau = np.array([0.001, 0.3, 0.7777, 0.89])
    assert_allclose(
        kendall_functions.theta_from_tau("gumbel", [-1, 0.3, 0.7777, 1]), 1 / (1 - tau), 1e-5
    )


@pytest.mark.parametrize(
    ("family", "theta", "d"),
    [("clayton", 0, 2), ("clayton", -1, 2), ("frank", 0, 2), ("frank", -1, 3), ("joe", 0.99, 2)],
)
def test_a_parameter_outside_its_family_is_refused(family, theta, d):
    with pytest.raises(ValueError, match="must be"):
        kendall_functions.kendall_archimedean(T, family, [2, theta], d)


def januaries(*variables):
    return np.array([each.values[::12] for each in variables])


def test_the_parametric_msdi_by_hand():
    a = rain(20).round(-1)
    variables = a, a + rain(20, seed=1), a + rain(20, seed=2)
    x = januaries(*variables)
    tau = np.mean([stats.kendalltau(x[i], x[j]).statistic for i, j in [(0, 1), (0, 2), (1, 2)]])
    u, theta = (stats.rankdata(x, axis=1) - 0.44) / 20.12, 2 * tau / (1 - tau)
    joint = ((u**-theta).sum(axis=0) - 2) ** (-1 / theta)
    naive, proper = (msdi(*variables, copula="clayton", kendall=k) for k in (False, True))
    assert_allclose(naive[::12], special.ndtri(joint), atol=1e-5)
    expected = special.ndtri(kendall_functions.kendall_archimedean(joint, "clayton", theta, 3))
    assert_allclose(proper[::12], expected, atol=1e-5)


@pytest.mark.parametrize("ties", ["break", "upper"])
def test_a_year_after_the_calibration_ranks_between_its_neighbours(ties, monkeypatch):
    monkeypatch.setattr(multivariate, "BATCH", 5)
    a, b = rain(25), rain(25, seed=1)
    naive, proper = (msdi(a, b, calibration=(1981, 1990), kendall=k, ties=ties) for k in (0, 1))
    assert proper.calibration == [1981, 1990] and proper.notnull().all()
    x, new = januaries(a, b)[..., None], np.arange(25) >= 10
    below = x[:, None, :10, 0] <= x
    counts = below.all(axis=0).sum(axis=1)
    assert_allclose(naive[::12], special.ndtri((counts + new / 2 - 0.44) / 10.12))

    def keys(years):
        below = x[:, None, years, 0] <= x[:, years]
        return below.all(axis=0).sum(axis=1) + ((below.sum(axis=2) - 0.44) / 12).prod(axis=0)

    key = (counts + new)[:, None]
    rank = (key[:10, 0] <= key).sum(axis=1) + (key[:10, 0] != key).all(axis=1) / 2
    if ties == "break":  # a new year is added to the ten, and all are ranked afresh
        added = [keys([*range(10), year]) for year in range(10, 25)]
        among_ten = (keys(range(10)) <= keys(range(10))[:, None]).sum(axis=1)
        between = [((each < each[-1]).sum() + (each <= each[-1]).sum()) / 2 for each in added]
        rank = np.r_[among_ten, between]
    assert_allclose(proper[::12], special.ndtri((rank - 0.44) / 10.12))


@pytest.mark.parametrize(("discordant", "opposed"), [(33, 0), (34, 12)])
def test_dependence_is_negative_from_two_standard_errors(discordant, opposed, recwarn):
    """In ten years τ has a standard error of 0.248. These pairs make it -0.467 and -0.511."""
    order = [9, 8, 7, 6, 3, 0, 1, 2, 4, 5] if discordant == 33 else [9, 8, 7, 6, 4, 0, 1, 2, 3, 5]
    a, b = (rain(10).copy(data=np.repeat(x, 12)) for x in (np.arange(10), order))
    msdi(a, b, copula="gumbel")
    said = [str(each.message)[:5] for each in recwarn if "negatively" in str(each.message)]
    assert said == ([f"In {opposed}"] if opposed else [])


def test_one_variable_that_varies_is_enough_and_a_converted_index_says_so():
    a = rain(10)
    index = msdi(a, 0 * a, kendall=False)
    assert_allclose(index[::12], special.ndtri((stats.rankdata(a[::12]) - 0.44) / 10.12))
    assert (index.kendall, restandardize(index).kendall) == (0, 1)


def test_the_copulas_keep_their_digits_far_into_both_tails():
    """With one argument at 1, a copula is its other argument."""
    u = np.array([1e-14, 1e-8, 0.5, 1 - 1e-6])
    for family, theta in [("frank", 60), ("frank", -60), ("joe", 8), ("clayton", 8), ("gumbel", 8)]:
        with np.errstate(divide="ignore"):
            found = kendall_functions.archimedean_cdf(np.array([u, np.ones(4)]), family, theta)
        assert_allclose(found, u, rtol=1e-9)


def test_the_msdi_of_two_opposed_variables_is_franks_with_a_negative_theta():
    x = januaries(*(pair := opposed_pair()))
    theta = bicop("frank", 1.0).tau_to_parameters(stats.kendalltau(*x).statistic).item()
    joint = bicop("frank", theta).cdf((stats.rankdata(x, axis=1).T - 0.44) / 100.12)
    assert_allclose(msdi(*pair, copula="frank", kendall=False)[::12], special.ndtri(joint), 1e-4)

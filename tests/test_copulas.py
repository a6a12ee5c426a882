import numpy as np
import pytest
import pyvinecopulib as pv
from numpy.testing import assert_allclose
from scipy import optimize, stats

from dronelib.methods.copulas.bivariate import FAMILIES, Copulas, fit_copula
from dronelib.methods.copulas.compiled_fit import (
    FRANK,
    _loglik,
    _maximise,
    fit_copulas,
    kendall_tau,
)
from dronelib.methods.statistics.ranks import gringorten, ranks

CASES = [
    Copulas.of("gaussian", -0.6),
    Copulas.of("student", 0.5, nu=4),
    Copulas.of("frank", 6),
    Copulas.of("frank", -3),
    *(
        Copulas.of(family, 2.2, rotation=r)
        for family in ("clayton", "gumbel")
        for r in (0, 90, 180, 270)
    ),
]
U, V = np.array([0.1, 0.45, 0.8]), np.array([0.3, 0.9, 0.55])


@pytest.mark.parametrize("copula", CASES, ids=lambda c: str(c.name))
def test_conditionals_are_the_named_derivatives(copula):
    h = 1e-5
    assert_allclose(
        copula.conditional(U, V, given="u"),
        (copula.cdf(U + h, V) - copula.cdf(U - h, V)) / (2 * h),
        atol=1e-5,
    )
    assert_allclose(
        copula.conditional(U, V, given="v"),
        (copula.cdf(U, V + h) - copula.cdf(U, V - h)) / (2 * h),
        atol=1e-5,
    )
    assert_allclose(
        copula.quantile_of_v(copula.conditional(U, V, given="u"), given_u=U), V, atol=1e-6
    )


def test_rotations_against_the_clayton_formula():
    def c(u, v):
        return (u**-2 + v**-2 - 1) ** -0.5

    expected = {
        0: c(U, V),
        90: V - c(1 - U, V),
        180: U + V - 1 + c(1 - U, 1 - V),
        270: U - c(U, 1 - V),
    }
    for rotation, values in expected.items():
        assert_allclose(Copulas.of("clayton", 2, rotation=rotation).cdf(U, V), values)


def samples(count, n):
    """Every family and rotation, weak to strong; half as ranks, half as raw probabilities."""
    rng, pairs = np.random.default_rng(3), []
    for i in range(count):
        family = FAMILIES[i % 5]
        model = pv.Bicop(getattr(pv.BicopFamily, family.replace("student", "gaussian")))
        copula = Copulas.of(
            family, model.tau_to_parameters(rng.uniform(0.02, 0.88)).item(), nu=rng.uniform(2.5, 9)
        )
        u, p = rng.random((2, n))
        pair = np.abs(rng.integers(2, size=(2, 1)) - [u, copula.quantile_of_v(p, given_u=u)])
        pairs.append(gringorten(ranks(pair), n) if i % 2 else pair)
    return np.array(pairs).swapaxes(0, 1)


@pytest.mark.slow
@pytest.mark.parametrize("n", [12, 57])
def test_the_kernel_is_pyvinecopulibs_estimator(n):
    u, v = samples(400, n)
    ours, theirs = fit_copulas(u, v), fit_copula(u, v)
    assert np.mean(np.abs(ours.aic - theirs.aic) < 0.05) >= 0.99
    assert np.mean(ours.name == theirs.name) >= 0.97
    penalty = 2 + 2 * (ours.name == "Student t")
    assert_allclose(ours.aic, penalty - 2 * np.log(ours[:, None].pdf(u, v)).sum(axis=1), atol=0.02)


@pytest.mark.parametrize("family", FAMILIES)
def test_each_family_alone(family):
    u, v = samples(100, 40)
    assert (
        np.mean(np.abs(fit_copulas(u, v, [family]).aic - fit_copula(u, v, [family]).aic) < 0.01)
        >= 0.98
    )


def test_the_kernel_fits_fewer_pairs_than_pyvinecopulib_will():
    u, v = samples(20, 8)
    assert np.isfinite(fit_copulas(u, v).aic).all()
    with pytest.raises(ValueError, match="fewer than 10"):
        fit_copula(u, v)


@pytest.mark.parametrize("fit", [fit_copula, fit_copulas])
def test_ties_independence_and_perfect_dependence_do_not_crash(fit):
    u = np.arange(1, 41) / 41
    others = [
        u,
        1 - u,
        np.round(u) / 2 + 0.25,
        np.random.default_rng(0).permutation(u),
        np.abs(2 * u - 1),
        np.full(40, 0.5),
    ]
    fitted = fit(np.tile(u, (len(others), 1)), np.array(others))
    assert np.isfinite(fitted[:, None].conditional(U, V, given="u")).all()
    assert fitted.tau[0] > 0.9 and fitted.tau[1] < -0.9 and abs(fitted.tau[3]) < 0.3


def test_values_that_are_not_probabilities_are_refused():
    with pytest.raises(ValueError, match="probabilities"):
        fit_copulas(np.arange(20.0), np.arange(20.0))


@pytest.mark.parametrize("fit", [fit_copula, fit_copulas])
def test_each_side_must_hold_probabilities_and_three_pairs(fit):
    good = np.linspace(0, 1, 10)
    assert np.isfinite(fit(good, np.roll(good, 3)).aic)
    for u, v, message in [
        *((good + shift, good, "probabilities") for shift in (-0.01, 0.01)),
        *((good, good + shift, "probabilities") for shift in (-0.01, 0.01)),
        (good, good[1:], "3 or more"),
        (good[:2], good[:2], "3 or more"),
    ]:
        with pytest.raises(ValueError, match=message):
            fit(u, v)
    assert np.isfinite(fit_copulas(U, V).aic)


def test_names_and_kendalls_tau_of_the_families():
    for copula, name, tau in [
        (Copulas.of("student", 0.5, nu=4), "Student t", 1 / 3),
        (Copulas.of("clayton", 2), "Clayton", 0.5),
        (Copulas.of("clayton", 2, rotation=180), "survival Clayton", 0.5),
        (Copulas.of("gumbel", 4, rotation=90), "Gumbel 90°", -0.75),
        (Copulas.of("gumbel", 4, rotation=270), "Gumbel 270°", -0.75),
    ]:
        assert copula.name == name
        assert_allclose(copula.tau, tau)


def test_franks_copula_at_zero_is_independence_and_an_unknown_value_stays_unknown():
    assert_allclose(Copulas.of("frank", 0).quantile_of_v(V, given_u=U), V, atol=1e-6)
    found = Copulas.of("gaussian", 0).cdf([0.5, np.nan, 0.5, 1], [0.4, 0.4, np.nan, 0.4])
    assert_allclose(found, [0.2, np.nan, np.nan, 0.4])


def test_the_kernels_tau_matches_scipy_with_ties_and_gaps():
    u, v = np.random.default_rng(0).integers(5, size=(2, 3, 30)).astype(float)
    u[:, 0], v[:, 1], v[2] = np.nan, np.nan, 1
    expected = [stats.kendalltau(u[k, 2:], v[k, 2:]).statistic for k in (0, 1)]
    assert_allclose(kendall_tau(u, v), [*expected, 0])


@pytest.mark.parametrize("family", FAMILIES)
def test_the_kernel_fits_every_sample_as_well_as_pyvinecopulib_and_reports_its_true_aic(family):
    u, v = samples(200, 40)
    ours, theirs = fit_copulas(u, v, [family]), fit_copula(u, v, [family])
    penalty, tolerance = (4, 2e-3) if family == "student" else (2, 1e-4)
    assert (ours.aic < theirs.aic + tolerance).all()
    assert np.array_equal(np.isnan(ours.nu), np.isnan(theirs.nu))
    assert np.quantile(np.abs(ours.theta / theirs.theta - 1), 0.9) < 3e-4
    likelihood = np.log(ours[:, None].pdf(u, v)).sum(axis=1)
    assert_allclose(ours.aic, penalty - 2 * likelihood, rtol=0, atol=tolerance)


@pytest.mark.parametrize(("rho", "nu"), [(0.6, 3), (-0.9, 6), (0.2, 12), (0.5, 1), (0.7, 1000)])
def test_the_kernels_student_t_is_the_top_of_scipys_likelihood(rho, nu):
    def law(rho, nu):
        return stats.multivariate_t(shape=[[1, rho], [rho, 1]], df=nu)

    def misfit(point):
        x = stats.t.ppf(u, 1 / point[1])
        return stats.t.logpdf(x, 1 / point[1]).sum() - law(point[0], 1 / point[1]).logpdf(x).sum()

    u = stats.t.cdf(law(rho, nu).rvs(200, random_state=1), nu)
    best = optimize.minimize(misfit, [rho, 0.2], bounds=[(-0.99, 0.99), (1 / 50, 1 / 2)])
    found = fit_copulas(*u.T, ["student"])
    assert abs(found.theta - best.x[0]) < 2e-4 and abs(1 / found.nu - best.x[1]) < 1e-3
    assert_allclose(found.aic, 4 + 2 * best.fun, atol=2e-3)


@pytest.mark.parametrize(("family", "bound"), [("clayton", 28), ("frank", 35), ("gumbel", 20)])
def test_perfect_dependence_ends_at_pyvinecopulibs_bounds(family, bound):
    u = np.arange(1, 41) / 41
    assert_allclose([fit(u, u, [family]).theta for fit in (fit_copula, fit_copulas)], bound, 1e-3)


@pytest.mark.parametrize(
    ("family", "low", "high"),
    [
        ("gaussian", -0.999, 0.999),
        ("clayton", 1e-4, 28.0),
        ("gumbel", 1.0001, 20.0),
        ("frank", -35.0, 34.0),
    ],
)
def test_the_search_reaches_the_top_from_the_middle_of_a_familys_whole_range(family, low, high):
    """From so far off, Newton's steps leave the range, and bisection has to take over."""
    scale = {"gaussian": stats.norm.ppf, "frank": np.array}.get(family, lambda x: -np.log(x))

    def misfit(theta, u, v):
        return -np.log(Copulas.of(family, theta).pdf(u, v)).sum()

    for u, v in samples(30, 40).swapaxes(0, 1):
        best = optimize.minimize_scalar(
            misfit, bounds=(low, high), args=(u, v), options={"xatol": 1e-8}
        )
        _, value = _maximise(FAMILIES.index(family), low, high, scale(u), scale(v))
        assert abs(value + best.fun) < 1e-3


@pytest.mark.parametrize("family", ["gaussian", "student", "gumbel"])
def test_probabilities_of_zero_and_one_are_held_inside_as_pyvinecopulib_holds_them(family):
    u = np.linspace(0, 1, 30)
    v = np.r_[0, np.roll(u[1:-1], 3), 1]
    assert_allclose(fit_copulas(u, v, [family]).aic, fit_copula(u, v, [family]).aic, atol=0.02)
    fitted = fit_copulas(u, v, [family])
    assert_allclose(fitted.pdf([0, 1], [0, 1]), fitted.pdf(*[[1e-10, 1 - 1e-10]] * 2))


@pytest.mark.parametrize("family", FAMILIES)
def test_the_kernel_follows_pyvinecopulib_on_samples_that_no_family_suits(family):
    """One far pair pulls the best fit away from the θ that Kendall's τ suggests."""
    u, v = samples(60, 15)
    u[:, 0], v[:, 0] = 1e-4, np.resize([1e-4, 1 - 1e-4], 60)
    ours, theirs = fit_copulas(u, v, [family]), fit_copula(u, v, [family])
    assert np.mean(np.abs(ours.aic - theirs.aic) < 0.01) > 0.95


@pytest.mark.parametrize("theta", [-2e-4, 0.0, 2e-4])
def test_franks_likelihood_passes_through_that_of_independence(theta):
    u, v = np.random.default_rng(0).random((2, 50))
    assert _loglik(FRANK, theta, u, v) == pytest.approx(0, abs=1e-3)

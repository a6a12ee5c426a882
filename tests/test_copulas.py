import numpy as np
import pytest
import pyvinecopulib as pv
from numpy.testing import assert_allclose

from dronelib.methods.copula_kernel import fit_copulas
from dronelib.methods.copulas import FAMILIES, Copulas, fit_copula
from dronelib.methods.ranks import gringorten, ranks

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

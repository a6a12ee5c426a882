"""Copulas of two variables, their fit, and the Kendall function of a copula."""

import lazy_loader

OFFERED = {
    "bivariate": ["Copulas", "FAMILIES", "fit_copula"],
    "compiled_fit": ["fit_copulas"],
    "kendall_functions": [
        "ARCHIMEDEAN",
        "kendall_archimedean",
        "kendall_empirical",
        "kendall_extreme_value",
        "kendall_simulated",
        "theta_from_tau",
    ],
}
__getattr__, __dir__, __all__ = lazy_loader.attach(__name__, submod_attrs=OFFERED)

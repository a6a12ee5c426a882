"""Statistics that are not particular to drought.

Distributions and their fits, ranks, correlation and trend, intervals by formula or by resampling,
and the scores of a forecast.
"""

import lazy_loader

OFFERED = {
    "dependence": [
        "correlation_terms",
        "discoveries",
        "kendall_tau",
        "kendall_test",
        "lagged_correlation",
        "trend_and_memory",
    ],
    "distributions": ["l_moments"],
    "estimates": ["Estimate", "mean_with_interval", "pearson_with_interval", "rounding_reach"],
    "marginals": ["Marginals", "fit_marginals"],
    "ranks": ["normal_scores", "pseudo_observations"],
    "resampling": [
        "as_if_whole",
        "bootstrap",
        "bootstrap_weights",
        "estimate_over_places",
        "interval",
        "mean_over_places",
        "permutation_test",
        "place_weights",
        "random_halves",
        "resample",
    ],
    "skill_scores": [
        "brier_skill",
        "coverage",
        "ordered_pairs",
        "percent_below",
        "point_scores",
        "reliability",
    ],
}
__getattr__, __dir__, __all__ = lazy_loader.attach(__name__, submod_attrs=OFFERED)

"""How often the lowest index of a year falls below a threshold (Stagge et al. 2025).

There are three ways to the answer: simulate annual minima, fit a distribution to them, or compute
the return period from the moving average itself.
"""

import lazy_loader

OFFERED = {
    "extremal_index": ["k_gaps", "sliding_blocks", "weighted_least_squares"],
    "fitted_distributions": [
        "Law",
        "MAXIMA_FAMILIES",
        "aic_advantage",
        "fit_histogram",
        "ratio_curves",
    ],
    "r_search": ["early_stop"],
    "return_periods": ["annual_return_period", "annual_threshold", "period_within"],
    "simulation": ["BIN_WIDTH", "moving_average", "simulate_minima"],
}
__getattr__, __dir__, __all__ = lazy_loader.attach(__name__, submod_attrs=OFFERED)

"""Forecasts of drought: for the season under way, and for a month of each year.

The first follows Pontes Filho et al. (2019), and the second Wu et al., with a vine copula or the
meta-Gaussian model.
"""

import lazy_loader

OFFERED = {
    "gap_filling": ["fill_gaps"],
    "model_comparison": [
        "advantage",
        "contest",
        "extreme_errors",
        "next_months",
        "saving",
        "soil_problem",
        "wins",
        "with_known_margins",
    ],
    "season_models": ["FORECASTS", "forecast_seasons"],
    "season_monitor": ["drought_probability", "hindcast", "monitor", "rain_thresholds"],
    "yearly_forecasts": ["cross_validate", "forecast"],
}
__getattr__, __dir__, __all__ = lazy_loader.attach(__name__, submod_attrs=OFFERED)

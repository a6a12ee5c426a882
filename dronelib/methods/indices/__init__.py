"""Standardized drought indices, and the soil water that some of them need.

The SPI and the SPEI of months, the SPI of days, and the MSDI of several variables.
"""

import lazy_loader

OFFERED = {
    "daily": ["daily_spi", "yearly_extremes"],
    "monthly": ["CLIP", "IndexFit", "UNLIKE", "describe_unfit", "fit_index", "spei", "spi"],
    "multivariate": ["msdi", "restandardize"],
    "soil_water": ["evaporative_demand", "leaky_bucket", "thornthwaite"],
}
__getattr__, __dir__, __all__ = lazy_loader.attach(__name__, submod_attrs=OFFERED)

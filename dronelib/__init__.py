"""Drought indices, forecasts and frequency analysis on labelled arrays.

The names below are the stable interface. They load on first use, which keeps the command
line quick to start.
"""

import lazy_loader

from dronelib import released

__version__ = "0.1.0"

OFFERED = {
    "data.series": ["read_series"],
    "methods.indices": ["IndexFit", "daily_spi", "fit_index", "msdi", "spei", "spi"],
    "methods.minima": ["annual_return_period"],
    "methods.forecasts": ["cross_validate", "drought_probability", "forecast"],
    "methods.droughts": ["describe_tracks", "event_return_period", "find_events", "track_droughts"],
}
__getattr__, __dir__, __all__ = lazy_loader.attach(__name__, submod_attrs=OFFERED)

released.keep_importable()

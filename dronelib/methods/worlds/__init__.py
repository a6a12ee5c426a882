"""Null worlds: simulated or shuffled versions of a study's input, in which the truth is known.

A review runs its test in these too. What the test also finds there is no evidence for a claim.
"""

import lazy_loader

OFFERED = {
    "simulated_grids": ["correlation_length", "homogeneous_fields"],
    "simulated_series": [
        "clayton_world",
        "gamma_seasons",
        "gaussian_pairing",
        "gaussian_world",
        "gaussian_years",
        "memoryless_rain",
        "shuffled_years",
        "slow_swings",
        "tied_to",
        "unforeseeable_seasons",
    ],
}
__getattr__, __dir__, __all__ = lazy_loader.attach(__name__, submod_attrs=OFFERED)

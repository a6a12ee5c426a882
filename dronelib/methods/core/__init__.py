"""What every method needs: checked input, months and seasons, and work on many series at once.

Two inputs meet here too. `alignment` pairs them by date, `place_matching` by place, and `units`
gives them one unit.
"""

import lazy_loader

OFFERED = {
    "arrays": ["concat_over"],
    "months": ["accumulate", "by_year", "in_years", "rain_so_far", "season_label", "season_months"],
    "parallel": ["parallel_map", "progress"],
}
__getattr__, __dir__, __all__ = lazy_loader.attach(__name__, submod_attrs=OFFERED)

"""Places on the globe: the cells of a grid, distances, and the rain of a region."""

import lazy_loader

OFFERED = {
    "distances": ["great_circle_km"],
    "grids": ["as_sites", "cell_areas", "cell_edges"],
    "regions": ["in_boxes", "regional_rain"],
}
__getattr__, __dir__, __all__ = lazy_loader.attach(__name__, submod_attrs=OFFERED)

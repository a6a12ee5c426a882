"""The paths at which earlier releases had their modules. Programs and pickles still import them.

`copulas`, `indices`, `minima` and `worlds` need no row: each is now a package that offers its
released names.
"""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    "data.fits": "methods.indices.monthly",
    "methods.arrays": "methods.core.arrays",
    "methods.arrays.across": "methods.core.arrays.concat_over",
    "methods.compiling": "methods.core.compiling",
    "methods.contest": "methods.forecasts.model_comparison",
    "methods.contest.MODELS": "methods.forecasts.model_comparison.RIVALS",
    "methods.copula_kernel": "methods.copulas.compiled_fit",
    "methods.daily_index": "methods.indices.daily",
    "methods.dependence": "methods.statistics.dependence",
    "methods.distributions": "methods.statistics.distributions",
    "methods.estimates": "methods.statistics.estimates",
    "methods.estimates.mean": "methods.statistics.estimates.mean_with_interval",
    "methods.estimates.pearson": "methods.statistics.estimates.pearson_with_interval",
    "methods.events": "methods.droughts.events",
    "methods.evolution": "methods.droughts.track_measures",
    "methods.exceedance": "methods.minima.return_periods",
    "methods.extremal": "methods.minima.extremal_index",
    "methods.extremal.ESTIMATORS": "methods.minima.extremal_index.EXTREMAL_ESTIMATORS",
    "methods.fields": "methods.worlds.simulated_grids",
    "methods.forecasting": "methods.forecasts.yearly_models",
    "methods.forecasting.cross_validate": "methods.forecasts.yearly_forecasts.cross_validate",
    "methods.frames": "methods.core.pandas_tables",
    "methods.frequency": "methods.droughts.joint_frequency",
    "methods.gaps": "methods.forecasts.gap_filling",
    "methods.grids": "methods.geography.grids",
    "methods.incomplete_gamma": "methods.statistics.incomplete_gamma",
    "methods.kendall": "methods.copulas.kendall_functions",
    "methods.kendall.archimedean": "methods.copulas.kendall_functions.kendall_archimedean",
    "methods.kendall.by_quadrature": "methods.copulas.kendall_functions.kendall_by_quadrature",
    "methods.kendall.empirical": "methods.copulas.kendall_functions.kendall_empirical",
    "methods.kendall.extreme_value": "methods.copulas.kendall_functions.kendall_extreme_value",
    "methods.kendall.simulated": "methods.copulas.kendall_functions.kendall_simulated",
    "methods.large_spi": "methods.indices.compiled_spi",
    "methods.marginals": "methods.statistics.marginals",
    "methods.maxima_laws": "methods.minima.fitted_distributions",
    "methods.maxima_laws.FAMILIES": "methods.minima.fitted_distributions.MAXIMA_FAMILIES",
    "methods.maxima_laws.early_stop": "methods.minima.r_search.early_stop",
    "methods.monitoring": "methods.forecasts.season_monitor",
    "methods.monitoring.MODELS": "methods.forecasts.season_monitor.FORECAST_OF_MODEL",
    "methods.monitoring.pseudo_observations": "methods.statistics.ranks.pseudo_observations",
    "methods.months": "methods.core.months",
    "methods.multivariate": "methods.indices.multivariate",
    "methods.outlook": "methods.forecasts.yearly_forecasts",
    "methods.pairing": "methods.core.alignment",
    "methods.parallel": "methods.core.parallel",
    "methods.parallel.spread": "methods.core.parallel.parallel_map",
    "methods.places": "methods.core.place_matching",
    "methods.process": "methods.droughts.gaussian_process",
    "methods.ranks": "methods.statistics.ranks",
    "methods.rarity": "methods.droughts.return_periods",
    "methods.resampling": "methods.statistics.resampling",
    "methods.season_models": "methods.forecasts.season_models",
    "methods.season_models.pseudo_observations": "methods.statistics.ranks.pseudo_observations",
    "methods.seasons": "methods.core.months",
    "methods.simplex": "methods.minima.r_search",
    "methods.skill": "methods.statistics.skill_scores",
    "methods.soil": "methods.indices.soil_water",
    "methods.soil.demand": "methods.indices.soil_water.evaporative_demand",
    "methods.spatial": "methods.geography.regions",
    "methods.spatial.as_sites": "methods.geography.grids.as_sites",
    "methods.spatial.cell_areas": "methods.geography.grids.cell_areas",
    "methods.spatial.cell_edges": "methods.geography.grids.cell_edges",
    "methods.spatial.geodesic_km": "methods.geography.distances.geodesic_km",
    "methods.spatial.great_circle_km": "methods.geography.distances.great_circle_km",
    "methods.spatial.smooth": "methods.geography.grids.smooth",
    "methods.spatial.split_cells": "methods.geography.grids.split_cells",
    "methods.spatial.unit_vectors": "methods.geography.distances.unit_vectors",
    "methods.standardiser": "methods.indices.standardiser",
    "methods.tails": "methods.statistics.distributions",
    "methods.ties": "methods.core.rainless",
    "methods.traces": "methods.core.rainless",
    "methods.tracking": "methods.droughts.tracking",
    "methods.units": "methods.core.units",
}
"""Under `dronelib`: the file that has each old module's names, and the home of each exception."""


class OldModules:
    """An importer that answers for the modules of MOVED and for no other."""

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        """Claim an old module, and pass on any other."""
        if name.startswith("dronelib.") and name.removeprefix("dronelib.") in MOVED:
            return ModuleSpec(name, self)  # type: ignore[arg-type]
        return None

    def create_module(self, spec: ModuleSpec) -> None:
        """Leave it to Python to make an empty module."""

    def exec_module(self, module: ModuleType) -> None:
        """Fill the module with the very objects of their new homes."""
        old = module.__name__.removeprefix("dronelib.")
        home = import_module(f"dronelib.{MOVED[old]}")
        module.__doc__ = home.__doc__
        for name, value in vars(home).items():
            if not name.startswith("__"):
                setattr(module, name, value)
        for old_name, new_name in MOVED.items():
            if old_name.startswith(f"{old}."):
                file, _, name = new_name.rpartition(".")
                value = getattr(import_module(f"dronelib.{file}"), name)
                setattr(module, old_name.removeprefix(f"{old}."), value)


def keep_importable() -> None:
    """Have Python ask us last, after it has found no file for a module."""
    sys.meta_path.append(OldModules())

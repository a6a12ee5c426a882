"""The name under which a released version pickled its fits."""

from dronelib.methods.indices import IndexFit, fit_index

__all__ = ["IndexFit", "fit_index"]

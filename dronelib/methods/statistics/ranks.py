"""Ranks and plotting positions, along the last axis and with NaN left out."""

import numpy as np
import xarray as xr
from scipy import special

from dronelib.methods.core.arrays import Array, apply_over_dims


def round_for_ties(values: Array) -> Array:
    """Round to 11 significant digits, so that 0.1 + 0.2 ties with 0.3."""
    mantissa, exponent = np.frexp(values)
    return np.ldexp(np.round(mantissa * 2.0**36), exponent - 36)


def ranks(values: Array) -> Array:
    """Rank from 1; tied values share their mean rank."""
    from scipy import stats  # slow to import, and the SPI does without

    return stats.rankdata(round_for_ties(values), axis=-1, nan_policy="omit")


def gringorten(rank: Array, n: Array | int) -> Array:
    """Gringorten's (1963) plotting position, (rank - 0.44) / (n + 0.12)."""
    return (rank - 0.44) / (n + 0.12)


def scores_of_ranks(values: Array) -> Array:
    """Φ⁻¹ of the Gringorten positions."""
    return special.ndtri(gringorten(ranks(values), count(values)))


def normal_scores(values: xr.DataArray, dim: str) -> xr.DataArray:
    r"""Turn values into standard normal ones by their ranks (Gringorten 1963).

    .. math:: z = \Phi^{-1}\big((\mathrm{rank} - 0.44) / (n + 0.12)\big)

    Parameters
    ----------
    values
        Over `dim` and any other dimensions. Tied values share their mean rank, and NaN stays NaN.
    dim
        The dimension along which to rank, such as "year".

    Returns
    -------
    The scores, with `dim` as their last dimension.
    """
    return apply_over_dims(scores_of_ranks, values, takes=[[dim]], gives={dim: values.sizes[dim]})


def count(values: Array) -> Array:
    """Count the values that are known, keeping the axis."""
    return np.isfinite(values).sum(axis=-1, keepdims=True)


def leave_one_out(values: Array) -> Array:
    """Turn (..., n) into (..., n, n - 1), where row i lacks element i."""
    n = values.shape[-1]
    others = np.arange(n - 1)
    return values[..., others + (others >= np.arange(n)[:, None])]


def pseudo_observations(sample: Array) -> Array:
    """The ranks of a `sample` over n + 1, along its last axis. Ties share their mean rank."""
    return ranks(sample) / (sample.shape[-1] + 1)

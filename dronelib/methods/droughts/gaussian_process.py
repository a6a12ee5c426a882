"""Return periods of droughts in a Gaussian process that has an index's own autocorrelation.

A record holds few events but many steps. So we fit the steps, by an autoregression, and count the
events in a long simulation of it. That takes Stagge et al.'s view of an index as a Gaussian
process to the events of Pontes Filho's thesis. docs/calibration.md says where it fails.
"""

from dataclasses import dataclass

import numpy as np
from scipy import fft, signal

from dronelib.methods.core.arrays import Array
from dronelib.methods.droughts.events import Rules

KINDS = ("duration", "severity", "OR", "AND")
DRAWS = 200
MIN_STEPS = 20


def _partial_correlations(series: Array, order: int) -> Array:
    """Yule and Walker's estimates at lags 1 to `order`, for series along the last axis."""
    known = np.isfinite(series)
    x = np.where(known, series - np.nanmean(series, axis=-1, keepdims=True), 0)
    size = fft.next_fast_len(x.shape[-1] + order, real=True)
    acf = fft.irfft(np.abs(fft.rfft(x, size)) ** 2, size)[..., : order + 1]
    partial, slopes, error = (
        np.empty((*x.shape[:-1], order)),
        np.zeros((*x.shape[:-1], order)),
        acf[..., 0],
    )
    for k in range(order):  # Durbin and Levinson's recursion
        partial[..., k] = (
            acf[..., k + 1] - (slopes[..., :k] * acf[..., k:0:-1]).sum(axis=-1)
        ) / error
        slopes[..., :k] -= partial[..., k, None] * slopes[..., :k][..., ::-1]
        slopes[..., k], error = partial[..., k], error * (1 - partial[..., k] ** 2)
    return partial


def _slopes(partial: Array) -> Array:
    slopes = np.zeros(0)
    for each in partial:
        slopes = np.r_[slopes - each * slopes[::-1], each]
    return slopes


def _long_series(noise: Array, partial: Array) -> Array:
    """As `_coloured`, from white noise itself. Its start from zero is soon forgotten."""
    return signal.lfilter([np.sqrt(np.prod(1 - partial**2))], np.r_[1, -_slopes(partial)], noise)


def _coloured(noise: Array, partial: Array) -> Array:
    """Standard normal series with these partial correlations, from the spectra of white noise."""
    slopes = _slopes(partial)
    size = 2 * (noise.shape[-1] - 1)
    response = fft.rfft(np.r_[1, -slopes].astype(np.float32), size)
    return fft.irfft(noise / response, size) * np.float32(np.sqrt(np.prod(1 - partial**2)))


def _white(rng: np.random.Generator, *shape: int) -> Array:
    return fft.rfft(rng.standard_normal(shape, np.float32))


@dataclass(frozen=True)
class Process:
    """A fitted autoregression, and others that the record would allow as well."""

    partial: Array
    """The partial correlations over (draw, lag). Draw 0 is the best estimate."""
    centre: Array
    deviation: Array
    """Each draw's mean and standard deviation. Draw 0 has the record's own, but that record is
    only a sample of the climate."""
    steps_per_year: float
    season: Array | None = None
    """The steps of a year in which events are counted; all by default."""

    @classmethod
    def fit(cls, series: Array, steps_per_year: float, rng: np.random.Generator) -> "Process":
        """Choose the order by AIC; take bias and uncertainty from refits to simulated records."""
        known = np.isfinite(series)
        n = int(known.sum())
        if n < max(MIN_STEPS, 10 * steps_per_year):
            raise ValueError(
                f"The index has {n} known values; the process needs {MIN_STEPS} or more, over ten "
                "years or more. Give a longer record."
            )
        mean, deviation = np.nanmean(series), np.nanstd(series)
        if abs(mean) > 0.5 or not 0.6 < deviation < 1.5:
            raise ValueError(
                f"The index has a mean of {mean:.2g} and a standard deviation of {deviation:.2g}, "
                "but the process needs a standard one. Give an index that is calibrated on this "
                "record, or use model='copula'."
            )
        longest = int(min(n / 10, max(3, 5 * steps_per_year), 120))
        partial = _partial_correlations(series, longest)
        aic = n * np.log1p(-(partial**2)).cumsum() + 2 * np.arange(1, longest + 1)
        partial = partial[: aic.argmin() + 1]
        size = 2 ** int(np.log2(series.size) + 2)
        records = _coloured(_white(rng, DRAWS, size), partial)[:, : series.size]
        records = np.where(known, records.astype(float), np.nan)
        errors = np.arctanh(_partial_correlations(records, partial.size)) - np.arctanh(partial)
        errors = np.vstack([errors.mean(axis=0), errors])
        deviations = deviation / np.r_[1, np.nanstd(records, axis=1)]
        centre = mean - deviations * np.r_[0, np.nanmean(records, axis=1)]
        return cls(np.tanh(np.arctanh(partial) - errors), centre, deviations, steps_per_year)

    def return_periods(
        self, duration: Array, severity: Array, rules: Rules, rng: np.random.Generator
    ) -> dict[str, Array]:
        """Years between events at least as long or as severe, over (draw, target).

        A period is infinite if the simulation holds no such event.
        """
        # All draws colour the same noise, so that they differ by their parameters alone.
        size = 2**17 if self.steps_per_year < 2 else 2**18
        noise, longer = (rng.standard_normal(n, np.float32) for n in (size, 16 * size))
        colour, rows = _long_series, []
        if self.partial.shape[1] > 8:  # then the transform is quicker than the recursion
            colour, noise, longer = _coloured, fft.rfft(noise), fft.rfft(longer)
        for draw, partial in enumerate(self.partial):
            x = colour(noise if draw else longer, partial)
            x *= self.deviation[draw]
            x += self.centre[draw]
            so_far = x.cumsum(dtype=float)
            x[[0, -1]] = np.nan
            if self.season is not None:
                x[~np.resize(self.season, x.size)] = np.nan
            first, stop, _ = rules.runs(x)
            long = stop - first >= duration[:, None]
            severe = so_far[first - 1] - so_far[stop - 1] >= severity[:, None]
            counts = [each.sum(axis=1) for each in (long, severe, long | severe, long & severe)]
            with np.errstate(divide="ignore"):
                rows.append(x.size / self.steps_per_year / np.array(counts))
        return dict(zip(KINDS, np.swapaxes(rows, 0, 1), strict=True))

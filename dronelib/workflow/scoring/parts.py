"""One part of a claim: a measure, the range that would bear the claim out, and its controls."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np
import scipy  # its stats load only when they are used
from numpy.typing import ArrayLike

from dronelib.methods.statistics.estimates import ENDS, Estimate

MOST_PASSING = 0.1
"""A test that more than this share of its null worlds pass cannot tell a claim from its absence."""

Control: TypeAlias = Estimate | Sequence[Estimate] | ArrayLike | None
"""What the test gives on each input where it ought to fail. A bare value gets an interval as wide
as the real one. None says that theory needs no control."""


@dataclass(frozen=True)
class Range:
    """Where a measure lies if the claim is true. A gain must clear its bound by `margin`."""

    above: float = -np.inf
    below: float = np.inf
    margin: float = 0.0

    @classmethod
    def of(cls, rule: Mapping[str, str]) -> "Range":
        """From a line of `holds_if`."""
        return cls(**{name: float(text) for name, text in rule.items()})

    @property
    def ends(self) -> tuple[float, float]:
        """The bounds, each moved inwards by the margin."""
        return self.above + self.margin, self.below - self.margin

    def holds(self, estimate: Estimate) -> bool:
        """Whether the whole interval is inside."""
        return self.ends[0] < estimate.ends[0] and estimate.ends[1] < self.ends[1]

    def excludes(self, estimate: Estimate) -> bool:
        """Whether the whole interval is outside."""
        return estimate.ends[1] <= self.ends[0] or estimate.ends[0] >= self.ends[1]

    def __str__(self) -> str:
        if np.isfinite([self.above, self.below]).all():
            text = f"between {self.above:g} and {self.below:g}"
        else:
            text = f"above {self.above:g}" if np.isfinite(self.above) else f"below {self.below:g}"
        return f"{text} by a margin of {self.margin:g}" if self.margin else text


@dataclass(frozen=True)
class Part:
    """A measure on the real records, and in the worlds of its control."""

    range: Range
    estimate: Estimate
    control: Control
    fewest_worlds: int
    """How many null worlds it must beat. With none, its interval alone decides."""

    @property
    def worlds(self) -> list[Estimate]:
        """The measure in each null world where it could be taken."""
        if self.control is None:
            return []
        each = (
            x if isinstance(x, Estimate) else self.estimate.moved_to(x)
            for x in np.ravel(np.asarray(self.control))
        )
        return [world for world in each if world.known]

    @property
    def passing(self) -> int:
        """The null worlds that pass the test too."""
        return sum(map(self.range.holds, self.worlds))

    @property
    def detailed_outcome(self) -> str:
        """The outcome; but for a measure inside its range that does not hold, the reason.

        That is "common" if the null worlds pass too, and "uncontrolled" if they are too few.
        """
        if not self.estimate.known:
            return "not-tested"
        if self.range.excludes(self.estimate):
            return "fails"
        if not self.range.holds(self.estimate):
            return "undecided"
        if not self.fewest_worlds:
            return "holds"
        if self.passing > MOST_PASSING * len(self.worlds):
            return "common"
        return "holds" if len(self.worlds) >= self.fewest_worlds else "uncontrolled"

    @property
    def outcome(self) -> str:
        """Holds, fails, undecided or not-tested."""
        return (
            "undecided"
            if self.detailed_outcome in ("common", "uncontrolled")
            else self.detailed_outcome
        )

    def with_margin(self, factor: float) -> "Part":
        """The same part, if the margin were so many times as large."""
        return replace(self, range=replace(self.range, margin=factor * self.range.margin))

    def chance_of_same_outcome(self) -> float:
        """The share of other seeds that would give this `detailed_outcome`, by our own draws.

        With another seed, the number of resamples beyond a bound is binomial, and so is the number
        of null worlds that pass.
        """
        inside, outside = float(self.range.holds(self.estimate)), 0.0
        if self.range.excludes(self.estimate):
            outside = 1.0
        if (draws := self.estimate.draws).size:
            least, most = self.range.ends
            inside = _seldom(draws <= least, ENDS[0]) * _seldom(draws >= most, ENDS[0])
            outside = _seldom(draws > least, ENDS[0]) + _seldom(draws < most, ENDS[0])
        passes = np.array([self.range.holds(world) for world in self.worlds], bool)
        must_beat_them = self.fewest_worlds and passes.size
        controlled = _seldom(passes, MOST_PASSING) if must_beat_them else 1.0
        chances = {
            "holds": inside * controlled,
            "common": inside * (1 - controlled),
            "fails": outside,
            "undecided": 1 - inside - outside,
        }
        return chances.get(self.detailed_outcome, 1.0)


def _seldom(happened: np.ndarray, share: float) -> float:
    """The chance that in as many new draws it happens in at most this share of them."""
    return float(scipy.stats.binom.cdf(share * happened.size, happened.size, happened.mean()))

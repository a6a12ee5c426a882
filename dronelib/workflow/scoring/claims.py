"""The verdict on each conclusion of a paper. docs/scorecard.md gives the rules and the format."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from dronelib.methods.statistics.estimates import Estimate
from dronelib.workflow.scoring.parts import MOST_PASSING, Control, Part, Range

COLUMNS = ["study", "claim", "where", "test", "result", "control", "verdict"]
COLUMNS += ["basis", "qualifier", "caveat", "kind", "finding", "chosen"]

KINDS = ("theory", "description", "explanation")
PART_COLUMNS = ["claim", "part", "holds_if", "value", "low", "high"]
PART_COLUMNS += ["control", "controls_passing", "outcome", "worlds"]
WORLDS, QUICK_WORLDS = 20, 3
"""The fewest null worlds that an explanation must beat, in a full and in a quick run."""
FIRM = 0.9
"""A verdict that a smaller share of seeds would repeat says so."""

Measures: TypeAlias = Sequence[tuple[Estimate, Control]]
"""The estimate and the control of each part of a claim."""
Variants: TypeAlias = Mapping[str, Estimate | Sequence[Estimate]]
"""The estimate of each part under other settings, by words such as "at the 3-month scale"."""


def verdict_of(parts: Collection[Part]) -> str:
    """A claim is what all its parts are. Else it holds in part, or fails if a part does."""
    outcomes = {part.outcome for part in parts}
    if len(outcomes) == 1:
        return outcomes.pop()
    if "holds" in outcomes:
        return "holds-in-part"
    return "fails" if "fails" in outcomes else "undecided"


def kind_of(claim: Mapping[str, Any]) -> str:
    """A file that names no kind is from a release that held all claims on data to null worlds."""
    kind = claim.get("kind", "theory" if claim["basis"] == "theory" else "explanation")
    if kind not in KINDS:
        raise ValueError(f"A claim's kind is {kind!r}. Make it one of {', '.join(KINDS)}.")
    return kind


@dataclass(frozen=True)
class _Judged:
    """What was measured for one claim, and what its review says of it."""

    readings: dict[str, dict[str, Part]]
    """The parts under each reading of the paper's method. The main reading has no name."""
    told: dict[str, str]
    """The columns of claims.csv that the review has written."""
    variants: Variants

    @property
    def parts(self) -> list[Part]:
        """Those of the main reading."""
        return list(self.readings[""].values())

    @property
    def verdict(self) -> str:
        """Undecided, if it depends on how the paper is read."""
        verdicts = {verdict_of(parts.values()) for parts in self.readings.values()}
        verdicts.discard("not-tested")
        if len(verdicts) > 1:
            return "undecided"
        return verdicts.pop() if verdicts else "not-tested"

    def sensitivities(self) -> list[str]:
        """A sentence for each setting, margin or seed that would give another verdict."""
        others = {
            "if we asked for half the margin": [part.with_margin(0.5) for part in self.parts],
            "if we asked for twice the margin": [part.with_margin(2) for part in self.parts],
        }
        for words, estimates in self.variants.items():
            listed = [estimates] if isinstance(estimates, Estimate) else estimates
            pairs = zip(self.parts, listed, strict=True)
            others[words] = [replace(part, estimate=each) for part, each in pairs]
        if self.verdict != verdict_of(self.parts):
            others = {}  # the readings disagree, and no setting of one of them can settle that
        for reading, parts in self.readings.items():
            others[f"{reading or 'under our main reading'} alone"] = list(parts.values())
        sentences = [
            f'The verdict would be "{verdict}" {words}.'
            for words, each in others.items()
            if (verdict := verdict_of(each)) not in (self.verdict, "not-tested")
        ]
        under_any_reading = [part for parts in self.readings.values() for part in parts.values()]
        if (same := min(part.chance_of_same_outcome() for part in under_any_reading)) < FIRM:
            sentences.append(
                "The verdict depends on the seed. From our draws, we estimate that about "
                f"{10 * round(10 * same)}% of seeds would give this one."
            )
        return sentences

    def table(self, name: str) -> pd.DataFrame:
        """A row for each part, under each reading."""
        rows = []
        for reading, parts in self.readings.items():
            for words, part in parts.items():
                values = [world.value for world in part.worlds]
                centre, share = np.nan, np.nan
                if values:
                    centre, share = np.median(values), part.passing / len(values)
                label = f"{words.rstrip(',')}, {reading}" if reading else words
                measured = [float(part.estimate.value), *part.estimate.ends]
                controlled = [centre, share, part.outcome, len(values)]
                rows.append([name, label, str(part.range), *measured, *controlled])
        return pd.DataFrame(rows, columns=PART_COLUMNS)


class Claims:
    """The claims of data/published/<study>.yaml, and what was measured for each."""

    def __init__(
        self,
        study: str,
        content: Mapping[str, Any],
        *,
        synthetic: bool,
        original: bool = False,
        quick: bool = False,
    ) -> None:
        """`original` says that the records are the paper's own."""
        self.study, self.synthetic, self.original = study, synthetic, original
        self.listed: Mapping[str, Any] = content.get("claims", {})
        self.unlike = content.get("unlike_original", "") if original else ""
        self.retired: Sequence[str] = content.get("retired_claims", [])
        self.worlds = QUICK_WORLDS if quick else WORLDS
        self._judged: dict[str, _Judged] = {}
        self._rehearsed: dict[str, _Judged] = {}

    def _parts(self, name: str, measures: Measures) -> dict[str, Part]:
        claim = self.listed[name]
        if len(measures) != len(claim["holds_if"]):
            raise ValueError(
                f"The claim {name!r} has {len(claim['holds_if'])} part(s), but {len(measures)} "
                "were given. Give one estimate and its control for each line of its holds_if."
            )
        kind = kind_of(claim)
        if kind != "theory" and any(control is None for _, control in measures):
            raise ValueError(f"The claim {name!r} is not theory, so each part needs a control.")
        to_beat = self.worlds if kind == "explanation" else 0
        return {
            words: Part(Range.of(rule), *each, fewest_worlds=to_beat)
            for (words, rule), each in zip(claim["holds_if"].items(), measures, strict=True)
        }

    def judge(
        self,
        name: str,
        *parts: tuple[Estimate, Control],
        result: str,
        control: str,
        finding: str = "",
        caveat: str = "",
        readings: Mapping[str, Measures] | None = None,
        variants: Variants | None = None,
        also_in: Mapping[str, Sequence[Control]] | None = None,
        limits: Mapping[str, str] | None = None,
    ) -> pd.DataFrame:
        """Judge a claim by an estimate and a control for each of its parts, in their listed order.

        Parameters
        ----------
        result, control
            What the test and its control gave, in full.
        finding
            One or two sentences, of at most 45 words, to stand beside the verdict.
        caveat
            What else a referee should know.
        readings
            The same parts under other readings of the paper's method, each by words such as
            "under the closest reading". If the verdicts differ, the claim is undecided.
        variants
            The estimates under other settings. The caveat names those that change the verdict.
        also_in
            Each part's measure in further worlds, by words such as "without memory". The caveat
            says how many of them pass.
        limits
            Sentences for the caveat, each under a few words for the column `qualifier`.
        """
        by_reading = {"": parts, **(readings or {})}
        measured = {reading: self._parts(name, each) for reading, each in by_reading.items()}
        caveats = [caveat, *(limits or {}).values()]
        for which, controls in (also_in or {}).items():
            for part, each in zip(measured[""].values(), controls, strict=True):
                there = replace(part, control=each)
                caveats.append(f"Of {len(there.worlds)} worlds {which}, {there.passing} pass too.")
        told = {"result": result, "control": control, "finding": finding or result}
        told |= {"qualifier": "; ".join(limits or {}), "caveat": " ".join(filter(None, caveats))}
        judged = _Judged(measured, told, variants or {})
        if self.synthetic and self.listed[name]["basis"] != "theory":
            self._rehearsed[name] = judged
            return pd.DataFrame(columns=PART_COLUMNS)
        self._judged[name] = judged
        return judged.table(name)

    def _tables(self, judged: Mapping[str, _Judged]) -> pd.DataFrame:
        tables = [judged[name].table(name) for name in self.listed if name in judged]
        return pd.concat(tables) if tables else pd.DataFrame(columns=PART_COLUMNS)

    def parts(self) -> pd.DataFrame:
        """The numbers behind the verdicts: a row for each part of each tested claim."""
        return self._tables(self._judged)

    def rehearsed(self) -> pd.DataFrame:
        """What the tests measure on synthetic data. It judges nothing, but shows a changed code."""
        return self._tables(self._rehearsed).drop(columns="outcome")

    def _caveat(self, name: str) -> str:
        """The review's own caveat, and all else that bears on the verdict."""
        judged = self._judged[name]
        sentences = [judged.told["caveat"], *judged.sensitivities()]
        if self.listed[name]["basis"] != "theory":
            sentences.append(self.unlike)
        needed = judged.parts[0].fewest_worlds
        worlds = min(len(part.worlds) for part in judged.parts)
        if worlds < needed:
            sentences.append(f"It could be tried in {worlds} null world(s), and needs {needed}.")
        elif needed and worlds < WORLDS:
            sentences.append(f"This quick run used {worlds} null worlds, and a full one {WORLDS}.")
        return " ".join(filter(None, sentences))

    def row(self, name: str) -> dict[str, str]:
        """One row of claims.csv."""
        claim = self.listed[name]
        test = claim["test"]
        if rules := [f"{part} is {Range.of(r)}" for part, r in claim.get("holds_if", {}).items()]:
            test += f" The claim holds if {', and '.join(rules)}."
            if kind_of(claim) == "explanation":
                test += f" At most {MOST_PASSING:.0%} of the null worlds may pass that test too."
        row = dict.fromkeys(COLUMNS, "") | {"study": self.study, "test": test}
        row |= {"claim": claim["claim"], "where": claim["where"], "kind": kind_of(claim)}
        judged = self._judged.get(name)
        if not judged or judged.verdict == "not-tested":
            lacking = claim.get("missing", "This run's settings or records do not reach it.")
            why = "The observed data were not used." if self.synthetic else lacking
            untested = {"control": "None was run.", "verdict": "not-tested"}
            return row | untested | {"result": why, "finding": why}
        records = "other records"
        if self.original:
            records = "the paper's source" if self.unlike else "the paper's own records"
        basis = "theory" if claim["basis"] == "theory" else records
        row |= judged.told | {"caveat": self._caveat(name), "chosen": claim["chosen"]}
        return row | {"verdict": judged.verdict, "basis": basis}

    def rows(self) -> pd.DataFrame:
        """Every claim. One that was not judged is `not-tested`."""
        return pd.DataFrame([self.row(name) for name in self.listed], columns=COLUMNS)

"""The verdict on each conclusion of a paper. docs/scorecard.md gives the rules and the format."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from dronelib.methods.estimates import Estimate

COLUMNS = ["study", "claim", "where", "test", "result", "control", "verdict"]
VERDICTS = ("holds", "holds-in-part", "fails", "undecided", "not-tested")
PART_COLUMNS = ["claim", "part", "holds_if", "value", "low", "high"]
PART_COLUMNS += ["control", "controls_passing", "outcome"]
MOST_CONTROLS_PASSING = 0.1
"""A test that more than this share of its controls pass cannot tell the claim from its absence."""
CHOSEN = {
    "before": "The test was fixed before its result was known.",
    "after": "The test was chosen after related results were known.",
}


Control = Estimate | Sequence[Estimate] | ArrayLike | None
"""What the test gives where the claim is false, in one control world or in many. A bare value gets
an interval as wide as the real one. None stands for a closed form."""


def _bounds(rule: Mapping[str, str]) -> tuple[float, float]:
    return float(rule.get("above", "-inf")), float(rule.get("below", "inf"))


def _in_words(rule: Mapping[str, str]) -> str:
    if len(rule) == 2:
        return f"between {rule['above']} and {rule['below']}"
    return " ".join(*rule.items())


def _judge(rule: Mapping[str, str], estimate: Estimate, control: Control) -> list[Any]:
    """The value, its interval, the controls' median and share that pass, and the outcome."""
    (least, most), (low, high), value = _bounds(rule), estimate.ends, float(estimate.value)
    if np.isnan([value, low, high]).any():
        return [value, low, high, np.nan, np.nan, "not-tested"]
    worlds = pd.DataFrame(
        [
            (x.value, *x.ends)
            if isinstance(x, Estimate)
            else (x, x + low - value, x + high - value)
            for x in np.ravel(np.asarray([] if control is None else control))
        ],
        columns=["value", "low", "high"],
        dtype=float,
    ).dropna()
    centre = worlds["value"].median()
    passing = ((worlds["low"] > least) & (worlds["high"] < most)).mean()
    if high <= least or low >= most:
        outcome = "fails"
    elif least < low and high < most and (control is None or passing <= MOST_CONTROLS_PASSING):
        outcome = "holds"
    else:
        outcome = "undecided"
    return [value, low, high, centre, passing, outcome]


def _verdict(outcomes: set[str]) -> str:
    if len(outcomes) == 1:
        return outcomes.pop()
    return "holds-in-part" if "holds" in outcomes else "undecided"


class Claims:
    """The claims of data/published/<study>.yaml, and what was measured for each."""

    def __init__(self, study: str, content: Mapping[str, Any], *, synthetic: bool) -> None:
        self.study, self.synthetic = study, synthetic
        self.listed: Mapping[str, Any] = content.get("claims", {})
        self._parts: dict[str, pd.DataFrame] = {}
        self._rehearsed: dict[str, pd.DataFrame] = {}
        self._told: dict[str, tuple[str, str]] = {}

    def judge(
        self, name: str, *parts: tuple[Estimate, Control], result: str, control: str
    ) -> pd.DataFrame:
        """Judge a claim by an estimate and a control for each of its parts, in their listed order.

        `result` and `control` say in sentences what was found.
        """
        claim = self.listed[name]
        if len(parts) != len(claim["holds_if"]):
            raise ValueError(
                f"The claim {name!r} has {len(claim['holds_if'])} part(s), but {len(parts)} were "
                "given. Give one estimate and its control for each line of its holds_if."
            )
        if claim["basis"] != "theory" and any(each is None for _, each in parts):
            raise ValueError(f"The claim {name!r} is not theory, so each part needs a control.")
        rows = [
            [name, part, _in_words(rule), *_judge(rule, *measured)]
            for (part, rule), measured in zip(claim["holds_if"].items(), parts, strict=True)
        ]
        table = pd.DataFrame(rows, columns=PART_COLUMNS)
        if self.synthetic and claim["basis"] != "theory":
            self._rehearsed[name] = table.drop(columns="outcome")
            return pd.DataFrame(columns=PART_COLUMNS)
        self._parts[name], self._told[name] = table, (result, control)
        return table

    def rehearsed(self) -> pd.DataFrame:
        """What the tests measure on synthetic data. It judges nothing, but shows a changed code."""
        return pd.concat(self._rehearsed.values()) if self._rehearsed else pd.DataFrame()

    def parts(self) -> pd.DataFrame:
        """The numbers behind the verdicts: a row for each part of each tested claim."""
        tables = [self._parts[name] for name in self.listed if name in self._parts]
        return pd.concat(tables) if tables else pd.DataFrame(columns=PART_COLUMNS)

    def row(self, name: str) -> dict[str, str]:
        """One row of claims.csv."""
        claim = self.listed[name]
        test = claim["test"]
        if rules := [f"{part} is {_in_words(r)}" for part, r in claim.get("holds_if", {}).items()]:
            test += f" The claim holds if {', and '.join(rules)}. {CHOSEN[claim['chosen']]}"
        verdict = _verdict(set(self._parts[name]["outcome"])) if name in self._parts else ""
        if verdict in ("", "not-tested"):
            lacking = claim.get("missing", "This run's settings or records do not reach it.")
            result = "The observed data were not used." if self.synthetic else lacking
            verdict, control = "not-tested", "None was run."
        else:
            result, control = self._told[name]
        values = [self.study, claim["claim"], claim["where"], test, result, control, verdict]
        return dict(zip(COLUMNS, values, strict=True))

    def rows(self) -> pd.DataFrame:
        """Every claim. One that was not judged is `not-tested`."""
        return pd.DataFrame([self.row(name) for name in self.listed], columns=COLUMNS)

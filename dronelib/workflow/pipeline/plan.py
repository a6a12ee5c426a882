"""One run: which studies, on which data, with which settings, and where it writes."""

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from dronelib.data import sources
from dronelib.home import HOME, IN_CHECKOUT, base
from dronelib.workflow.pipeline import config as configuration
from dronelib.workflow.pipeline import notebooks, provenance

OWNED = ("figures", "results", "report", "studies", "reviews", "logs", "primer")
"""The folders that a run writes."""


@dataclass(frozen=True)
class Plan:
    """Everything that the Snakefile needs to know."""

    parameters: dict[str, dict[str, Any]]
    """What papermill passes to each chosen study."""
    quick: bool
    out: Path
    """Holds figures/ and results/."""
    work: Path
    """Holds report/, studies/, reviews/ and logs/."""
    notice: str
    """Which studies fell back on synthetic data or lack a side input, and why."""
    scheduler: str | None
    missing: tuple[str, ...] = ()
    """The data sets that could not be had."""

    @property
    def reviewed(self) -> list[str]:
        """The studies whose review runs. On a user's own data there is no paper to judge."""
        return [
            study
            for study, settings in self.parameters.items()
            if notebooks.review(study) and (settings.get("original") or not settings.get("inputs"))
        ]

    def job(self, study: str) -> str:
        """All that decides a study's results but its code, so that Snakemake sees a change."""
        parameters = self.parameters[study]
        without = [name for name in notebooks.datasets(study) if name in self.missing]
        without = without if parameters["data"] == "observed" else []
        digest = provenance.digest(provenance.record(study, parameters, without))
        return json.dumps(
            {"parameters": parameters, "quick": self.quick, "without": without, "inputs": digest}
        )


def _study_named(name: str) -> str:
    """Accept a study's name, its number, or its notebook's name."""
    for study, path in notebooks.studies().items():
        if name in (study, path.stem, path.name, path.stem[:2], path.stem[1]):
            return study
    raise ValueError(
        f"There is no study {name!r}. The studies are {', '.join(notebooks.studies())}."
    )


def _check_out(out: Path, parameters: dict[str, dict[str, Any]]) -> None:
    if out.exists() and not out.is_dir():
        raise ValueError(f"{out} is a file. Give --out a folder.")
    for settings in parameters.values():
        for path in provenance.input_files(settings.get("inputs")):
            if any(path.resolve().is_relative_to(out / folder) for folder in OWNED):
                raise ValueError(f"The input {path} lies where the run writes. Give another --out.")


def _notice(studies: Sequence[str], synthetic: Sequence[str], missing: dict[str, str]) -> str:
    if not missing:
        return ""
    lines = [
        f"{', '.join(synthetic)}: using SYNTHETIC stand-ins, which say nothing of any real place."
    ] * bool(synthetic)
    for study in (study for study in studies if study not in synthetic):
        if lacks := [name for name in notebooks.datasets(study) if name in missing]:
            lines.append(f"{study}: what needs the side input {' or '.join(lacks)} is left out.")
    causes = list(missing.values())
    more = [f"{len(causes) - 3} more data sets are missing."] * (len(causes) > 3)
    return "\n".join([*lines, *causes[:3], *more, sources.ADVICE])


def make(
    studies: Sequence[str] | str = (),
    quick: bool | str = False,
    data: str = "auto",
    config: str | None = None,
    out: str | None = None,
    inputs: Sequence[str] = (),
    settings: Sequence[str] = (),
) -> Plan:
    """Settle a request, as the command line or `snakemake --config` gives it, and fetch its data.

    With no study named, all run; but if the config gives some their own inputs, only those.
    """
    quick = str(quick).lower() in ("true", "1", "yes")
    named = {
        _study_named(name)
        for name in (re.split(r"[ ,]+", studies) if isinstance(studies, str) else studies)
    }
    words = configuration.from_words(sorted(named), inputs, settings)
    merged = configuration.load(quick=quick, overlay=Path(config) if config else None, words=words)
    own = [study for study, each in merged["studies"].items() if each.get("inputs")]
    chosen = [
        study for study in notebooks.studies() if study in (named or own or notebooks.studies())
    ]
    if data == "synthetic" and set(own) & set(chosen):
        raise ValueError(
            "--data synthetic would ignore the config's inputs. Drop one or the other."
        )
    pinned = [name for study in chosen if study not in own for name in notebooks.datasets(study)]
    missing = sources.missing(data, pinned)
    synthetic = [
        study
        for study in chosen
        if study not in own
        and (data == "synthetic" or missing.keys() & notebooks.main_datasets(study))
    ]
    kind = "synthetic" if synthetic == chosen else "mixed" if missing else ""
    parameters = {
        study: {
            **merged["studies"].get(study, {}),
            "seed": merged["seed"],
            "data": "synthetic" if study in synthetic else "observed",
        }
        for study in chosen
    }
    label = Path(config).stem if config else "own" if own else "custom" if words else ""
    label += (
        "-config"
        if label in (*OWNED, "quick", "synthetic", "mixed", "full", "interactive", "published")
        else ""
    )
    name = "-".join(filter(None, [label, "quick" * quick, kind]))
    folder = (
        Path(out).resolve()
        if out
        else HOME
        if IN_CHECKOUT and not name
        else base() / "build" / (name or "full")
    )
    if folder == HOME and name:
        raise ValueError(
            "Only the full run on observed data writes into the checkout. Give another --out."
        )
    _check_out(folder, parameters)
    work = folder / "build" if folder == HOME else folder
    notice = _notice([study for study in chosen if study not in own], synthetic, missing)
    return Plan(parameters, quick, folder, work, notice, merged.get("scheduler"), tuple(missing))

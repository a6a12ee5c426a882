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
RESERVED = (*OWNED, "quick", "synthetic", "mixed", "full", "interactive", "published", "original")
"""Names under build/ that a user's config may not take."""


@dataclass(frozen=True)
class Plan:
    """Everything that the Snakefile needs to know."""

    merged: configuration.Settings
    """The full settings."""
    data: dict[str, str]
    """For each chosen study, "observed" or "synthetic"."""
    quick: bool
    out: Path
    """Holds figures/ and results/."""
    notice: str
    """Which studies fell back on synthetic data or lack a side input, and why."""
    missing: tuple[str, ...] = ()
    """The data sets that could not be had."""
    failures: str = ""
    """Why some studies that were asked for cannot run on their papers' own inputs."""

    @property
    def parameters(self) -> dict[str, dict[str, Any]]:
        """What papermill passes to each chosen study."""
        return {
            study: {
                **self.merged["studies"].get(study, {}),
                "seed": self.merged["seed"],
                "data": on,
            }
            for study, on in self.data.items()
        }

    @property
    def work(self) -> Path:
        """The folder that holds report/, studies/, reviews/ and logs/."""
        return HOME / "build" if self.out == HOME else self.out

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
        missing = self.missing if parameters["data"] == "observed" else ()
        without = [name for name in notebooks.datasets(study) if name in missing]
        digest = provenance.digest(provenance.record(study, parameters, without))
        return json.dumps(
            {"parameters": parameters, "quick": self.quick, "without": without, "inputs": digest}
        )


def study_named(name: str) -> str:
    """Accept a study's name, its number, or its notebook's name."""
    for study, path in notebooks.studies().items():
        if name in (study, path.stem, path.name, path.stem[:2], path.stem[1]):
            return study
    raise ValueError(
        f"There is no study {name!r}. The studies are {', '.join(notebooks.studies())}. A new one "
        "needs its notebook and its file in data/published."
    )


def _folder(out: str | None, label: str, quick: bool, kind: str = "") -> Path:
    """Where a run writes: `out`, or else a folder that is named after the run."""
    name = "-".join(filter(None, [label, "quick" if quick else "", kind]))
    if out:
        folder = Path(out).resolve()
    elif IN_CHECKOUT and not name:
        folder = HOME
    else:
        folder = base() / "build" / (name or "full")
    if folder == HOME and name:
        raise ValueError(
            "Only the full run on observed data writes into the checkout. Give another --out."
        )
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file. Give --out a folder.")
    return folder


def _notice(studies: Sequence[str], synthetic: Sequence[str], missing: dict[str, str]) -> str:
    if not missing:
        return ""
    lines = []
    if synthetic:
        lines.append(
            f"{', '.join(synthetic)}: using SYNTHETIC stand-ins, which say nothing of any real "
            "place."
        )
    for study in studies:
        lacks = [name for name in notebooks.datasets(study) if name in missing]
        if lacks and study not in synthetic:
            lines.append(f"{study}: what needs the side input {' or '.join(lacks)} is left out.")
    causes = list(missing.values())
    if len(causes) > 3:
        causes[3:] = [f"{len(causes) - 3} more data sets are missing."]
    return "\n".join([*lines, *causes, sources.ADVICE])


def _on_pinned_or_own(
    named: list[str],
    quick: bool,
    data: str,
    overlay: Path | None,
    words: configuration.Settings,
    out: str | None,
) -> Plan:
    merged = configuration.load(quick=quick, overlay=overlay, words=words)
    own = [study for study in notebooks.studies() if merged["studies"].get(study, {}).get("inputs")]
    chosen = named or own or list(notebooks.studies())
    if data == "synthetic" and set(own) & set(chosen):
        raise ValueError(
            "--data synthetic would ignore the config's inputs. Drop one or the other."
        )
    pinned = [study for study in chosen if study not in own]
    missing = sources.missing(data, [name for each in pinned for name in notebooks.datasets(each)])
    synthetic = [
        study
        for study in pinned
        if data == "synthetic" or missing.keys() & notebooks.main_datasets(study)
    ]
    label = kind = ""
    if overlay:
        label = f"{overlay.stem}-config" if overlay.stem in RESERVED else overlay.stem
    elif own or words:
        label = "own" if own else "custom"
    if synthetic == chosen:
        kind = "synthetic"
    elif missing:
        kind = "mixed"
    on = {study: "synthetic" if study in synthetic else "observed" for study in chosen}
    folder = _folder(out, label, quick, kind)
    return Plan(merged, on, quick, folder, _notice(pinned, synthetic, missing), tuple(missing))


def _on_originals(
    named: list[str],
    quick: bool,
    overlay: Path | None,
    words: configuration.Settings,
    out: str | None,
) -> Plan:
    """A study whose own input cannot be had is left out. It never gets other data."""
    from dronelib.data.providers import originals, store  # slow to import

    if out:
        _folder(out, "original", quick)  # refuse it before an hour of fetching
    user = configuration.users(overlay, words, original=True)
    given = {study: user["studies"].get(study, {}) for study in named or notebooks.studies()}
    for study, each in given.items():
        if each.get("original") is False:
            raise ValueError(
                f"The settings of {study} say original: false, and the command says --data "
                "original. Drop one or the other."
            )
    fetched, failed = originals.gather({study: x.get("inputs") or {} for study, x in given.items()})
    if not fetched:
        raise ValueError("\n".join(["No study has its paper's own input.", *failed.values()]))
    unserved = [] if named else [study for study in failed if study not in originals.PROVIDERS]
    notices = [failed.pop(study) for study in unserved]
    if rehearsal := bool(store.detour()):
        notices.append(originals.REHEARSAL)
    return Plan(
        configuration.with_originals(quick, user, fetched),
        dict.fromkeys(fetched, "synthetic" if rehearsal else "observed"),
        quick,
        _folder(out, "original", quick, "rehearsal" if rehearsal else ""),
        "\n".join(notices),
        failures="\n".join(failed.values()),
    )


def make(
    studies: Sequence[str] | str = (),
    quick: bool | str = False,
    data: str = "auto",
    config: str | None = None,
    out: str | None = None,
    inputs: Sequence[str] = (),
    settings: Sequence[str] = (),
    typed_in: str = ".",
) -> Plan:
    """Plan a request, as the command line or `snakemake --config` gives it, and fetch its data.

    With no study named, all run; but if the config gives some their own inputs, only those. The
    paths of `inputs` start from the folder `typed_in`.
    """
    quick, original = str(quick).lower() in ("true", "1", "yes"), data == "original"
    asked = set(
        map(study_named, re.split(r"[ ,]+", studies) if isinstance(studies, str) else studies)
    )
    named = [study for study in notebooks.studies() if study in asked]
    words = configuration.from_words(
        named, inputs, settings, folder=Path(typed_in), original=original
    )
    overlay = Path(config) if config else None
    if original:
        planned = _on_originals(named, quick, overlay, words, out)
    else:
        planned = _on_pinned_or_own(named, quick, data, overlay, words, out)
    for each in planned.parameters.values():
        for path in provenance.input_files(each.get("inputs")):
            if any(path.resolve().is_relative_to(planned.out / folder) for folder in OWNED):
                raise ValueError(f"The input {path} lies where the run writes. Give another --out.")
    return planned

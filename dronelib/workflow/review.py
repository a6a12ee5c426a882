"""A review notebook's link to its run: the study's saved results, and the paper to judge."""

import os
import pickle
from collections.abc import Mapping, Sequence
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import matplotlib.pyplot as plt
import pandas as pd
from IPython.display import display
from matplotlib.figure import Figure

from dronelib.home import base
from dronelib.methods.statistics.estimates import Estimate
from dronelib.workflow import diagrams, files
from dronelib.workflow.pipeline import notebooks
from dronelib.workflow.scoring.claims import Claims, Control
from dronelib.workflow.showing import as_html, interactive_folder, rounded
from dronelib.workflow.study import Scoring

__all__ = ["Estimate", "Review"]


def _study_folder(name: str) -> Path:
    """The study of this run; by hand, the later of the last one by hand and the last full run."""
    if folder := os.environ.get("DRONELIB_REVIEWED_FOLDER"):
        return Path(folder)
    folders = [interactive_folder() / name]
    if "DRONELIB_INTERACTIVE" not in os.environ:
        folders += [base() / "build" / run / "studies" / name for run in ("", "full")]
    if found := [folder for folder in folders if (folder / files.KEPT).is_file()]:
        return max(found, key=lambda folder: (folder / files.KEPT).stat().st_mtime)
    raise FileNotFoundError(
        f"The study {name} has saved no results to review. Run {notebooks.studies()[name].name} "
        f"to its end, or `dronelib reproduce {name}`."
    )


def _claim_in_html(row: Mapping[str, str], parts: pd.DataFrame | None) -> str:
    """The claim, its verdict and our finding. The rest waits for a click."""
    text = {key: as_html(value) for key, value in row.items()}
    steps = ["test", "result", "control", "caveat"]
    how = "".join(f"<p><b>The {step}.</b> {text[step]}</p>" for step in steps if row[step])
    if parts is not None:
        columns = ["value", "low", "high", "control", "outcome"]
        how += parts[columns].to_html(float_format=rounded, border=0)
    badge = f'<b class="verdict {row["verdict"]}">{row["verdict"]}</b>'
    return (
        f'<div class="claim"><p><b>{text["claim"]}</b> ({text["where"]}.)</p>'
        f"<p>Verdict: {badge}. {text['finding']}</p>"
        f"<details><summary>How we tested it</summary>{how}</details></div>"
    )


class Review(Scoring):
    """The notebook that judges a paper.

    `saved` has what the study passed to `Study.keep`. `worlds` is the number of null worlds that an
    explanation must beat. It is smaller if the study was `quick`, as a lesson run by hand is.
    """

    def __init__(self, name: str) -> None:
        study = _study_folder(name)
        kept = pickle.loads((study / files.KEPT).read_bytes())
        super().__init__(
            notebooks.review_path(name),
            interactive_folder() / "reviews" / name,
            files.read_json(study / "results" / "manifest.json"),
            seed=kept["seed"],
            inputs=kept["inputs"],
        )
        self.name, self.saved = name, SimpleNamespace(**kept["results"])
        run = study / "results" / "provenance.json"
        self.quick = files.read_json(run)["quick"] if run.is_file() else True
        self.claims = Claims(
            name,
            self.paper.content,
            synthetic=self.synthetic,
            original=self.manifest["records"] == "original-data",
            quick=self.quick,
        )
        self.worlds = self.claims.worlds

    def claim(
        self,
        name: str,
        *parts: tuple[Estimate, Control],
        result: str = "",
        control: str = "",
        **more: Any,
    ) -> None:
        """Judge one of the paper's claims, and show it with its test. See `Claims.judge`.

        With no parts, the claim is shown as not tested.
        """
        if name in self.claims.retired:
            return
        table = pd.DataFrame()
        if parts:
            table = self.claims.judge(name, *parts, result=result, control=control, **more)
        row = self.claims.row(name)
        shown = _claim_in_html(row, table.set_index("part") if len(table) > 1 else None)
        plain = f"{row['claim']} Verdict: {row['verdict']}. {row['finding']}"
        display({"text/plain": plain, "text/html": shown}, raw=True)

    def picture(
        self,
        panels: Mapping[str, pd.DataFrame],
        caption: str,
        *,
        logarithmic: Sequence[str] = (),
        lines: Mapping[str, float] | None = None,
        theory: bool = False,
    ) -> None:
        """Draw the paper's values against ours, unless ours come from synthetic data."""
        figure = diagrams.paper_and_ours(panels, logarithmic, lines)
        self.beside(figure, "paper_and_ours", caption, theory=theory)

    def beside(
        self, figure: Figure, name: str, caption: str, *, paper: str = "", theory: bool = False
    ) -> None:
        """Save a figure of printed numbers beside ours, unless ours come from synthetic data."""
        if self.synthetic and not theory:
            plt.close(figure)
        else:
            self.figure(figure, name, caption, paper=paper, theory=theory)

    def finding(self, text: str) -> None:
        """Say what we found, in two sentences for a reader who does not know the paper."""
        if not self.synthetic:
            self.manifest["finding"] = text
        self.say(text, versus_paper=True)

    def verdict(self, name: str) -> str:
        """The verdict on a claim that has been judged, so that a sentence can follow it."""
        return self.claims.row(name)["verdict"]

    def headline(self, text: str) -> None:
        """Sum the review up in one plain paragraph. On synthetic data there is nothing to say."""
        if not self.synthetic:
            self.manifest["headline"] = text
        self.say(text, versus_paper=True)

    def finish(self) -> None:
        """Write the claims, the scorecard, and the study's manifest with the review's additions."""
        if len(parts := self.claims.parts()):
            caption = "The numbers behind each claim's verdict, with the median of its controls."
            self.table(parts, "claim_tests", caption, theory=True)
        if len(rehearsed := self.claims.rehearsed()):
            self.table(rehearsed, "synthetic_measures", "What the claims' tests measure on them.")
        if len(patterns := self.paper.patterns()):
            caption = (
                "Each printed column over sites against ours: the correlation, its p-value against "
                "shuffled sites, and a sign test of whether ours is biased."
            )
            self.table(patterns.round(4), "patterns", caption)
        files.write(self.folder / "results" / "claims.csv", files.to_csv(self.claims.rows()))
        self._score()
        files.write_json(self.folder / "results" / "manifest.json", self.manifest)

"""A study notebook's link to its run: its data, its random numbers, and where its results go."""

import os
import pickle
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

import yaml

from dronelib.data import sources
from dronelib.home import HOME
from dronelib.workflow import files
from dronelib.workflow.pipeline import notebooks
from dronelib.workflow.scoring.published import Paper, unexplained
from dronelib.workflow.showing import MARKS, Notebook, interactive_folder

__all__ = ["FORMAT", "MARKS", "Handout", "Study"]

FORMAT = 1
"""The version of manifest.json."""


class Scoring(Notebook):
    """A notebook that can set its values beside its paper's."""

    @cached_property
    def paper(self) -> Paper:
        """The printed numbers. They are read only when they are asked for."""
        records = self.manifest["records"].replace("own-data", "original-data")
        return Paper(self.name, records, original=self.original)

    def compare(self, group: str, ours: Any, **uncertainty: Any) -> None:
        """Score our values against a group of the paper's. See Paper.compare."""
        if self.with_paper:
            rows = self.paper.compare(group, ours, **uncertainty)
            tested = rows[rows["ours"].notna()].set_index("item")
            if len(tested):
                columns = ["published", "ours", "tolerance", "verdict"]
                self._display(tested[columns], "scorecard.csv")

    def _score(self) -> None:
        """Write the scorecard, and put what the report says of the paper into the manifest."""
        rows, content = self.paper.rows(), self.paper.content
        files.write(self.folder / "results" / "scorecard.csv", files.to_csv(rows, 6))
        self.manifest |= {part: content[part] for part in ("paper", "exhibits", "against")}
        self.manifest |= {part: content.get(part, "") for part in ("caveat", "substitute")}
        if self.original:
            self.manifest["unlike_original"] = content.get("unlike_original", "")
        self._display(rows.groupby(["basis", "verdict"]).size().unstack(fill_value=0))
        # A run fails on these at its end, once all is published. By hand, this is the end.
        if self.interactive and len(misses := unexplained(rows)):
            raise AssertionError(
                "These need no data, and differ from the paper for no known reason:\n"
                + misses[["item", "published", "ours", "tolerance"]].to_string()
            )


class Study(Scoring):
    """The notebook that carries out a study.

    It ends by handing its results to its review with `keep`. A study that has no review notebook
    may score itself with `compare` instead.
    """

    def __init__(
        self,
        name: str,
        title: str,
        *,
        data: str,
        seed: int,
        inputs: dict[str, Any] | None = None,
        original: bool = False,
    ) -> None:
        mode, notice = sources.choose(data, [] if inputs else notebooks.main_datasets(name))
        if inputs and original:  # with synthetic values, it is a rehearsal
            records = "synthetic" if mode == "synthetic" else "original-data"
        elif inputs:
            records = "own-data"
        else:
            records = "synthetic" if mode == "synthetic" else "substitute-data"
        manifest: dict[str, Any] = {
            "format": FORMAT,
            "title": title,
            "paper": None,
            "records": records,
            **{part: {} for part in ("data", "findings", "figures", "tables")},
        }
        if inputs and original:
            manifest["original"] = True
        path, folder = notebooks.studies()[name], self._by_hand() / name
        super().__init__(path, folder, manifest, seed=seed, inputs=inputs, notice=notice)
        self.name = name
        self._kept: dict[str, Any] = {}
        (self.folder / files.KEPT).unlink(missing_ok=True)
        if address := os.environ.get("DRONELIB_SCHEDULER"):
            from distributed import Client

            self.client = Client(address, timeout=10)  # `parallel_map` finds it

    def _by_hand(self) -> Path:
        return interactive_folder()

    def check_parameters(self, variables: Mapping[str, Any]) -> None:
        """Refuse a parameter that config/schema.yaml does not allow. A run has done so already.

        `variables` are the notebook's `globals()`.
        """
        if self.interactive:
            from dronelib.workflow.pipeline import config  # slow to import

            config.check_notebook(self.name, variables)
        full = yaml.safe_load((HOME / "config" / "study.yaml").read_text("utf-8"))["studies"]
        self.changed = any(
            repr(variables[name])
            not in (repr(quick), repr(full.get(self.name, {}).get(name, quick)))
            for name, quick in notebooks.parameters(self.name).items()
            if name != "data"
        )

    def keep(self, **results: Any) -> None:
        """Hand results and settings to the review, at full precision and under these names."""
        self._kept |= results

    def finish(self) -> None:
        """Write the manifest, and what was kept for the review."""
        reviewed = notebooks.review(self.name) and "paper" not in vars(self)
        if self.with_paper and not reviewed:
            self._score()
        if self.with_paper and self._kept:
            kept = {"seed": self.seed, "inputs": self.inputs, "results": self._kept}
            files.write(self.folder / files.KEPT, pickle.dumps(kept))
        files.write_json(self.folder / "results" / "manifest.json", self.manifest)


class Handout(Study):
    """A lesson in a student's own folder. It writes there, and hands nothing to a review."""

    changed = True  # a student may have edited any cell, so `agree` never insists

    def __init__(self, name: str, *, data: str, seed: int) -> None:
        super().__init__(name, name, data=data, seed=seed)

    def _by_hand(self) -> Path:
        return Path("output").resolve()

    def check_parameters(self, variables: Mapping[str, Any]) -> None:
        """Refuse a setting that the study does not allow. A handout lists only those it uses."""
        from dronelib.workflow.pipeline import config  # slow to import

        config.check_notebook(self.name, notebooks.parameters(self.name) | dict(variables))

"""A review notebook's link to its run: the study's saved results, and the paper to judge."""

import os
import pickle
from pathlib import Path
from types import SimpleNamespace

from dronelib.home import base
from dronelib.workflow import files, notebooks
from dronelib.workflow.showing import interactive_folder
from dronelib.workflow.study import Scoring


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


class Review(Scoring):
    """The notebook that judges a paper. `saved` has what the study passed to `Study.keep`."""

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

    def finish(self) -> None:
        """Write the scorecard, and the study's manifest with the review's additions."""
        self._score()
        files.write_json(self.folder / "results" / "manifest.json", self.manifest)

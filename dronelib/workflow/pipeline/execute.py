"""Run one notebook: `python -m dronelib.workflow.pipeline.execute STUDY JOB [review]`.

It writes studies/<study>/ or reviews/<study>/, and a log in logs/, under the working directory.
"""

import json
import logging
import os
import re
import shutil
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import nbformat
import papermill
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from jupyter_core.utils import run_sync
from nbclient.exceptions import DeadKernelError

from dronelib.workflow.files import write_json
from dronelib.workflow.pipeline import notebooks, provenance

ONE_THREAD = (
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)
"""BLAS stays on one thread: its sums would otherwise round differently on each machine size."""


class Progress:
    """Show a notebook's sections as they start, and what it writes to standard error."""

    def __init__(self, study: str) -> None:
        self.study, self.began, self.cell, self.section = study, time.monotonic(), 0, "the start"

    def write(self, text: str) -> None:
        for line in filter(str.strip, re.split(r"[\r\n]", text)):
            print(
                f"[{self.study} {time.monotonic() - self.began:3.0f} s] {line.strip()}",
                file=sys.stderr,
                flush=True,
            )

    def flush(self) -> None:
        """`write` has flushed."""

    def on_cell_start(self, cell: nbformat.NotebookNode, cell_index: int) -> None:
        self.cell = cell.metadata.get("number", self.cell)
        if cell.cell_type == "markdown" and (heading := re.match(r"## (.*)", cell.source)):
            self.section = heading[1]
            self.write(self.section)


def applicable(path: Path, parameters: dict[str, Any]) -> nbformat.NotebookNode:
    """The notebook without the cells that do not apply to these inputs.

    Cells tagged `bundled` need the pinned data sets, and those tagged `paper` speak of the paper.
    """
    notebook = nbformat.read(path, 4)
    dropped = set()
    if parameters.get("inputs"):
        dropped = {"bundled"} if parameters.get("original") else {"bundled", "paper"}
    for number, cell in enumerate(notebook.cells, 1):
        cell.metadata["number"] = number
    notebook.cells = [
        cell for cell in notebook.cells if not dropped & set(cell.metadata.get("tags", []))
    ]
    return notebook


def _kernel(folder: str) -> AsyncKernelManager:
    """This Python's kernel. Sockets in a private folder cannot collide, as free ports can."""
    sockets = {"transport": "ipc", "ip": f"{folder}/k"} if os.name == "posix" else {}
    return AsyncKernelManager(
        kernel_name="python3", kernel_spec_manager=KernelSpecManager(kernel_dirs=[]), **sockets
    )


def execute(study: str, path: Path, job: dict[str, Any], *, review: bool = False) -> None:
    """Run a notebook in a side folder, which takes its final name only if all goes well."""
    done = Path("reviews" if review else "studies", study).resolve()
    partial, label = done.with_name(f".{study}.partial"), study + ".review" * review
    log, failed = (Path("logs", label + suffix).resolve() for suffix in (".log", ".failed.ipynb"))
    shutil.rmtree(partial, ignore_errors=True)
    partial.mkdir(parents=True)
    log.parent.mkdir(exist_ok=True)
    failed.unlink(missing_ok=True)
    logging.basicConfig(
        filename=log,
        filemode="w",
        level=logging.INFO,
        format="%(asctime)s %(message)s",
        encoding="utf-8",
        force=True,
    )
    os.environ.update(dict.fromkeys(ONE_THREAD, "1"), DRONELIB_STUDY_FOLDER=str(partial))
    os.environ["DRONELIB_REVIEWED_FOLDER"] = str(Path("studies", study).resolve())
    progress, executed = Progress(label), partial / "notebook.ipynb"
    record = provenance.record(study, job["parameters"])
    with tempfile.TemporaryDirectory(
        prefix="dronelib", dir="/tmp" if os.name == "posix" else None
    ) as folder:
        kernel = _kernel(folder)  # socket paths must be short, which TMPDIR may not be
        try:
            papermill.execute_notebook(
                applicable(path, job["parameters"]),
                executed,
                {} if review else job["parameters"],
                kernel_name="python3",
                km=kernel,
                progress_bar=False,
                log_output=True,
                request_save_on_cell_execute=False,
                stderr_file=progress,
                on_cell_start=progress.on_cell_start,
            )
        except (papermill.PapermillExecutionError, DeadKernelError) as error:
            cause = "The kernel died; it may have run out of memory."
            if isinstance(error, papermill.PapermillExecutionError):
                cause = f"{error.ename}: {error.evalue}"
            logging.error(re.sub(r"\x1b\[[\d;]*m", "", str(error)))
            if executed.exists():
                executed.replace(failed)
            shutil.rmtree(partial)
            raise SystemExit(
                f'\n{path.name} failed in cell {progress.cell}, under "{progress.section}".\n'
                f"  {cause}\n  Log: {log}\n  The notebook as far as it ran: {failed}\n"
            ) from None
        finally:
            if kernel.has_kernel:
                run_sync(kernel.shutdown_kernel)()
    write_json(partial / "results" / "provenance.json", {"quick": job["quick"], **record})
    shutil.rmtree(done, ignore_errors=True)
    partial.replace(done)
    progress.write("done")


if __name__ == "__main__":
    name, of_review = sys.argv[1], sys.argv[3:] == ["review"]
    source = notebooks.review_path(name) if of_review else notebooks.studies()[name]
    execute(name, source, json.loads(sys.argv[2]), review=of_review)

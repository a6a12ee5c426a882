"""`dronelib lessons DIR`: a folder of handouts for a class, and JupyterLab on it."""

import os
import posixpath
import re
import sys
from argparse import Namespace
from pathlib import Path

import nbformat

from dronelib.home import HOME
from dronelib.workflow import files
from dronelib.workflow.book.links import without_links
from dronelib.workflow.handouts import handout
from dronelib.workflow.pipeline import notebooks


def copies(whole: bool = False) -> dict[str, str]:
    """The text of each file: the handouts, and the pages of the manual that they link."""
    texts = {}
    for lesson in [notebooks.PRIMER, *notebooks.studies().values()]:
        text = nbformat.writes(handout(lesson, whole=whole))
        texts[lesson.name] = text.replace("](../docs/", "](docs/") + "\n"
    pages = set(re.findall(r"\]\((docs/[\w-]+\.md)", "".join(texts.values())))
    texts |= {page: (HOME / page).read_text("utf-8") for page in sorted(pages)}

    def with_working_links(name: str) -> str:
        def absent(link: str) -> bool:
            return posixpath.normpath(posixpath.join(posixpath.dirname(name), link)) not in texts

        return without_links(texts[name], "ipynb|md|yaml|py", absent)

    return {name: with_working_links(name) for name in texts}


def _differing(folder: Path, names: list[str], texts: dict[str, str]) -> list[str]:
    """Those of the folder's files that do not hold the text given for them."""
    return [name for name in names if (folder / name).read_bytes() != texts.get(name, "").encode()]


def run(arguments: Namespace) -> int:
    """Write the handouts, but never over a student's work."""
    folder = arguments.folder
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file. Give a folder.")
    texts = copies(arguments.whole)
    kept = [name for name in texts if (folder / name).exists()]
    # With --open alone, a class comes back to the folder as it left it. Otherwise we replace what
    # nobody has worked on, be it the short handout or the whole one.
    if arguments.whole or not arguments.open:
        kept = _differing(folder, kept, texts)
        if kept:
            kept = _differing(folder, kept, copies(not arguments.whole))
    if kept and not arguments.open:
        raise ValueError(
            f"{folder / kept[0]} exists, and is not a fresh copy. It may hold someone's work, so "
            "nothing was written. Give another folder, or --open to go on with that work."
        )
    written = [name for name in texts if name not in kept]
    for name in written:
        files.write(folder / name, texts[name])
    count = sum(name.endswith(".ipynb") for name in written)
    print(f"Wrote {count} lessons without solutions to {folder}.", flush=True)
    if not arguments.open:
        print("Add --open to this command to open them in JupyterLab.")
        return 0
    os.environ.pop("MPLBACKEND", None)  # it would hide the figures
    os.chdir(folder)
    os.execv(sys.executable, [sys.executable, "-P", "-m", "jupyterlab"])

"""`dronelib lessons DIR`: copies of the lessons for students, without the solutions."""

import json
import posixpath
import re
from argparse import Namespace
from pathlib import Path

from dronelib.home import HOME
from dronelib.workflow import files
from dronelib.workflow.book.links import without_links
from dronelib.workflow.pipeline import notebooks


def _for_students(lesson: Path) -> str:
    """A lesson without its solutions, and with the manual in a folder beside it."""
    notebook = files.read_json(lesson)
    notebook["cells"] = [
        cell for cell in notebook["cells"] if "solution" not in cell["metadata"].get("tags", [])
    ]
    text = json.dumps(notebook, indent=1, ensure_ascii=False) + "\n"
    return text.replace("](../docs/", "](docs/")


def copies() -> dict[str, str]:
    """The text of each file: the lessons, and the pages of the manual that they link."""
    lessons = [notebooks.PRIMER, *notebooks.studies().values()]
    texts = {lesson.name: _for_students(lesson) for lesson in lessons}
    pages = set(re.findall(r"\]\((docs/[\w-]+\.md)", "".join(texts.values())))
    texts |= {page: (HOME / page).read_text("utf-8") for page in sorted(pages)}

    def with_working_links(name: str) -> str:
        def absent(link: str) -> bool:
            return posixpath.normpath(posixpath.join(posixpath.dirname(name), link)) not in texts

        return without_links(texts[name], "ipynb|md|yaml|py", absent)

    return {name: with_working_links(name) for name in texts}


def run(arguments: Namespace) -> int:
    """Write the copies. A file that differs may hold a student's work, so then none is written."""
    folder, texts = arguments.folder, copies()
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file. Give a folder.")
    for name, text in texts.items():
        if (folder / name).exists() and (folder / name).read_bytes() != text.encode():
            raise ValueError(
                f"{folder / name} exists, and is not a fresh copy. It may hold someone's work, so "
                "nothing was written. Give another folder, or move that file."
            )
    for name, text in texts.items():
        files.write(folder / name, text)
    count = sum(name.endswith(".ipynb") for name in texts)
    print(f"Wrote {count} lessons without solutions to {folder}. Open them in JupyterLab.")
    return 0

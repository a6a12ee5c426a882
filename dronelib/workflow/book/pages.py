"""The book's sources: a run's notebooks and results, and the manual, laid out as in the project.

So a link that works in JupyterLab or on the project's page works in the book too.
"""

import fnmatch
import json
import re
import shutil
from importlib import import_module
from pathlib import Path
from typing import Any

import pandas as pd

import dronelib
from dronelib.home import HOME
from dronelib.methods import TOPICS
from dronelib.workflow import files
from dronelib.workflow.book import paper_page, summary
from dronelib.workflow.book.links import unlink_absent
from dronelib.workflow.pipeline import notebooks, outputs

PREVIEW_ROWS = 20
PROGRESS = re.compile(r".*: \d+ of (\d+|\?)")
MANUAL = [
    "running",
    "own-data",
    "originals",
    "recipes",
    "teaching",
    "api",
    "methods",
    "calibration",
    "scorecard",
    "adding-a-study",
    "data",
    "formats",
    "performance",
]
"""The manual's pages, in order. Any other file in docs/ is not the book's."""
BACK = ["glossary", "references"]
FOLDS = {
    "solution": ("hide-cell", "solution"),
    "injected-parameters": ("hide-input", "settings of this run"),
}


def _without_progress(output: dict[str, Any]) -> dict[str, Any] | None:
    """A cell's output without the lines of `progress`; None if nothing else is left."""
    if output.get("name") != "stderr":
        return output
    lines = re.split(r"[\r\n]", "".join(output["text"]).replace("\x1b[A", ""))
    kept = [line for line in lines if line.strip() and not PROGRESS.fullmatch(line.strip())]
    return output | {"text": "\n".join(kept) + "\n"} if kept else None


def _notebook(executed: Path, target: Path, title: str, *, collapse: bool = False) -> None:
    """Copy a notebook, with a title and no progress lines, and with its solutions folded.

    `collapse` folds all its code.
    """
    notebook = files.read_json(executed)
    texts = (
        "".join(cell["source"]) for cell in notebook["cells"] if cell["cell_type"] == "markdown"
    )
    if not next(texts, "").startswith("# "):
        notebook["cells"].insert(
            0,
            {
                "cell_type": "markdown",
                "id": "title",
                "metadata": {},
                "source": f"# {summary.as_text(title)}",
            },
        )
    for cell in notebook["cells"]:
        tags = cell["metadata"].setdefault("tags", [])
        if cell["cell_type"] != "code":
            continue
        cell["outputs"] = list(filter(None, map(_without_progress, cell["outputs"])))
        if collapse and "hide-input" not in tags:
            tags.append("hide-input")
        if "hide-input" in tags and (purpose := re.match(r"# (.*)", "".join(cell["source"]))):
            cell["metadata"]["mystnb"] = {"code_prompt_show": f"Show the code. {purpose[1]}"}
        for tag in FOLDS.keys() & tags:
            fold, what = FOLDS[tag]
            if fold not in tags:
                tags.append(fold)
            cell["metadata"]["mystnb"] = {
                "code_prompt_show": f"Show the {what}",
                "code_prompt_hide": f"Hide the {what}",
            }
    notebook["metadata"].pop("widgets", None)
    files.write(target, json.dumps(notebook))


def _toctree(pages: list[str], caption: str = "") -> str:
    """Entries for the book's navigation. Each is a page, or "Its title <the page>"."""
    options = [":hidden:", f":caption: {caption}"] if caption else [":hidden:"]
    return "\n".join(["", "```{toctree}", *options, "", *pages, "```", ""]) if pages else ""


def _numbered(source: Path, lesson: str) -> str:
    """A lesson's entry in the navigation: the number in its file's name, and its title."""
    cells = files.read_json(source / lesson)["cells"]
    opening = next("".join(cell["source"]) for cell in cells if cell["cell_type"] == "markdown")
    number, title = int(Path(lesson).name[:2]), opening.splitlines()[0].removeprefix("# ")
    return f"{number}. {title} <{lesson}>" if number else f"Primer: {title} <{lesson}>"


def _results(study: dict[str, Any], source: Path, context: dict[str, Any]) -> None:
    """A study's page. Its review stands under it in the navigation."""
    name, page = study["name"], paper_page.context(study, source)
    previews = {}
    for file in fnmatch.filter(study["tables"], "*.csv"):
        table = pd.read_csv(source / "results" / name / file, dtype=str, keep_default_na=False)
        previews[file] = table.head(PREVIEW_ROWS).to_html(index=False, border=0), len(table)
    long_end = summary.render("tables.html", **page, previews=previews)
    files.write(source / "results" / f"{name}.part", long_end)
    text = summary.render("study.md", **context | page | {"root": "../", "in_project": False})
    beneath = [f"Review <../{context['reviews'][name]}>"] if name in context["reviews"] else []
    files.write(source / "results" / f"{name}.md", text + _toctree(beneath))


def _manual(source: Path) -> list[str]:
    names = [name for name in [*MANUAL, *BACK] if (HOME / f"docs/{name}.md").is_file()]
    for path in [
        *(HOME / f"docs/{name}.md" for name in names),
        *HOME.glob("docs/examples/*.yaml"),
        *HOME.glob("config/*.yaml"),
        HOME / "data/sources.yaml",
    ]:
        files.write(source / path.relative_to(HOME), path.read_bytes())
    return names


def _reference() -> str:
    """The page that asks Sphinx's autodoc for each name that the package offers, once."""
    topics = {}
    for topic in TOPICS:
        offered = import_module(f"dronelib.methods.{topic}").__all__
        topics[topic] = [name for name in offered if name not in dronelib.__all__]
    return summary.render("reference.rst", topics=topics)


def write(work: Path, out: Path, source: Path) -> None:
    """Lay out every page under `source`."""
    context = summary.gather(out)
    synthetic = [
        study["name"]
        for study in context["studies"]
        if study["records"] == "synthetic" and not study.get("original")
    ]
    committed = summary.gather(HOME)["studies"] if synthetic else []
    recorded = {
        study["name"]: study
        for study in committed
        if study["name"] in synthetic and study["claims"]
    }
    lessons, reviews = {}, {}
    for study in context["studies"]:
        name = study["name"]
        for part in ("figures", "results"):
            for path in outputs.ours_in(out / part / name, out / "results" / name):
                files.write(source / part / name / path.name, path.read_bytes())
        if (executed := work / "studies" / name / "notebook.ipynb").is_file():
            lessons[name] = f"notebooks/{study['source']}"
            _notebook(executed, source / lessons[name], study["title"])
        if study["claims"] and (executed := work / "reviews" / name / "notebook.ipynb").is_file():
            reviews[name] = f"notebooks/reviews/{name}.ipynb"
            _notebook(executed, source / reviews[name], study["title"], collapse=True)
    context |= {"recorded": recorded, "lessons": lessons, "reviews": reviews}
    context |= {"book": True, "root": ""}
    for study in context["studies"]:
        _results(study, source, context)
    for table in outputs.MERGED:
        if (out / "results" / table).is_file():
            shutil.copy(out / "results" / table, source / "results")
    context["moved"] = (out / outputs.MOVED).is_file()
    if context["moved"]:
        shutil.copy(out / outputs.MOVED, source / outputs.MOVED)
    primer = ""
    if (work / "primer/notebook.ipynb").is_file():
        primer = f"notebooks/{notebooks.PRIMER.name}"
        _notebook(work / "primer/notebook.ipynb", source / primer, "Primer")
    manual = _manual(source)
    files.write(source / "reference.rst", _reference())
    if context["total"]:
        files.write(source / "claims.md", summary.render("claims.md", **context))
    overviews = {"claims": context["total"], outputs.MOVED: context["moved"]}
    in_order = filter(None, [primer, *sorted(lessons.values())])
    contents = {
        "The studies": [f"results/{study['name']}" for study in context["studies"]],
        "Lessons": [_numbered(source, lesson) for lesson in in_order],
        "Across the studies": [page for page, made in overviews.items() if made],
        "Manual": [f"docs/{name}" for name in manual if name not in BACK],
        "Reference": ["reference", *(f"docs/{name}" for name in BACK if name in manual)],
    }
    for page in [*source.glob("docs/*.md"), *source.rglob("*.ipynb")]:
        unlink_absent(page, "ipynb|yaml" if manual else "ipynb|yaml|md")
    navigation = "".join(_toctree(pages, caption) for caption, pages in contents.items())
    front = summary.render("index.md", **context, manual=manual, primer=primer)
    files.write(source / "index.md", front + navigation)

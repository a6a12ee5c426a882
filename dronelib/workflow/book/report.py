"""The static HTML report: `python -m dronelib.workflow.book.report OUT`.

Everything that it shows is copied into report/, so the folder opens offline, anywhere.
"""

import re
import shutil
import sys
from pathlib import Path

import latex2mathml.converter
import nbformat
import pandas as pd
from nbconvert import HTMLExporter
from pygments.formatters import HtmlFormatter

from dronelib.workflow import files
from dronelib.workflow.book import summary
from dronelib.workflow.pipeline import publish

PREVIEW_ROWS = 40


def notebook_html(path: Path) -> str:
    """An executed notebook, with its equations as MathML, which needs no script."""
    notebook, formulas = nbformat.read(path, 4), []

    def set_aside(found: re.Match[str]) -> str:
        formulas.append(
            latex2mathml.converter.convert(
                found[2], display="block" if found[1] == "$$" else "inline"
            )
        )
        return f"FORMULA{len(formulas) - 1}END"

    cells = []
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = re.sub(r"(\$\$?)(.+?)\1", set_aside, cell.source, flags=re.DOTALL)
        for output in cell.get("outputs", []):
            if gif := output.get("data", {}).get("image/gif"):  # which nbconvert would leave out
                output.data["text/html"] = (
                    f'<img alt="animation" src="data:image/gif;base64,{gif}">'
                )
        folded = "solution" in cell.metadata.get("tags", [])
        fold = [
            nbformat.v4.new_raw_cell(tag)
            for tag in ("<details><summary>Solution</summary>", "</details>")
        ]
        cells += [fold[0], cell, fold[1]] if folded else [cell]
    notebook.cells = cells
    exporter = HTMLExporter(
        template_name="basic",
        exclude_input_prompt=True,
        exclude_output_prompt=True,
        exclude_anchor_links=True,
    )
    exporter.log.setLevel("ERROR")  # it would warn of each image without a description
    body, _ = exporter.from_notebook_node(notebook)
    return re.sub(r"FORMULA(\d+)END", lambda found: formulas[int(found[1])], body)


def _preview(path: Path) -> tuple[str, int]:
    table = pd.read_csv(path, dtype=str, keep_default_na=False)
    return table.head(PREVIEW_ROWS).to_html(index=False, border=0), len(table)


def build(work: Path, out: Path) -> None:
    """Write report/. Its front page comes last, so a report that has one is whole."""
    folder, context = work / "report", summary.gather(out)
    for study in context["studies"]:
        name = study["name"]
        for part in ("figures", "results"):
            shutil.rmtree(folder / part / name, ignore_errors=True)
            shutil.copytree(out / part / name, folder / part / name)
        executed = work / "studies" / name / "notebook.ipynb"
        if executed.is_file():
            files.write(folder / f"{name}.ipynb", executed.read_bytes())
            files.write(
                folder / f"{name}-notebook.html",
                summary.render(
                    "notebook.html", **context, study=study, body=notebook_html(executed)
                ),
            )
        review = work / "reviews" / name / "notebook.ipynb"
        reviewed = bool(study["claims"]) and review.is_file()
        if reviewed:
            page = summary.render(
                "notebook.html", **context, study=study, body=notebook_html(review)
            )
            files.write(folder / f"{name}-review.html", page)
        previews = {
            file: _preview(out / "results" / name / file)
            for file in study["tables"]
            if file.endswith(".csv")
        }
        files.write(
            folder / f"{name}.html",
            summary.render(
                "study.html",
                **context,
                study=study,
                previews=previews,
                executed=executed.is_file(),
                reviewed=reviewed,
            ),
        )
    for table in publish.MERGED:
        files.write(folder / "results" / table, (out / "results" / table).read_bytes())
    files.write(
        folder / "style.css",
        summary.render("style.css") + HtmlFormatter().get_style_defs(".highlight"),
    )
    files.write(folder / "index.html", summary.render("index.html", **context))


if __name__ == "__main__":
    build(Path(), Path(sys.argv[1]))

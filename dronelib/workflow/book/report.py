"""The book, built by Sphinx: `python -m dronelib.workflow.book.report OUT`.

Everything that it shows is copied into report/, so the folder opens offline, anywhere.
"""

import gc
import html
import io
import re
import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import unquote

from sphinx.application import Sphinx
from sphinx.util.docutils import docutils_namespace, patch_docutils

from dronelib.workflow import files
from dronelib.workflow.book import pages, summary

SETTINGS = {
    "project": "dronelib",
    "author": "",
    "extensions": [
        "myst_nb",
        "sphinx-mathjax-offline",
        "sphinx.ext.autodoc",
        "sphinx.ext.napoleon",
    ],
    "add_module_names": False,
    "autodoc_typehints": "none",
    "autodoc_preserve_defaults": True,
    "napoleon_use_param": False,
    "napoleon_custom_sections": ["Returns"],  # ours are sentences, and not lists of types
    "default_role": "literal",
    "exclude_patterns": ["figures", "results/*/*"],
    "myst_enable_extensions": ["attrs_inline", "colon_fence", "dollarmath"],
    "myst_heading_anchors": 3,
    "nb_execution_mode": "off",
    "nb_ipywidgets_js": {},
    "nb_code_prompt_show": "Show the code",
    "nb_code_prompt_hide": "Hide the code",
    "nb_merge_streams": True,
    "suppress_warnings": ["myst.header"],
    "smartquotes": False,
    "html_title": "dronelib: six drought studies",
    "html_theme": "sphinx_book_theme",
    "html_theme_options": {
        "use_download_button": True,
        "home_page_in_toc": True,
        "footer_content_items": [],
        "navbar_persistent": [],  # a second search box
        "article_header_end": ["article-header-buttons.html"],
    },
    "html_context": {"default_mode": "light"},
    "html_static_path": ["static"],
    "html_css_files": ["book.css"],
    "html_use_index": False,
    "html_show_copyright": False,
}


def broken_links(folder: Path) -> list[str]:
    """The links and images of the book's pages that lead to no file of it."""
    return [
        f"{page.relative_to(folder)}: {link}"
        for page in sorted(folder.rglob("*.html"))
        if "_static" not in page.relative_to(folder).parts
        for link in set(
            re.findall(
                r'<(?:a|img|link|script) [^>]*?(?:href|src)="([^"#?]+)', page.read_text("utf-8")
            )
        )
        if not re.match(r"\w+:", link)
        and not (page.parent / unquote(html.unescape(link))).is_file()
    ]


def _sphinx(source: Path, built: Path) -> str:
    """Build, and give the warnings."""
    files.write(source / "static" / "book.css", summary.render("book.css"))
    files.write(source / "conf.py", f"globals().update({SETTINGS!r})\n")
    warnings = io.StringIO()
    with patch_docutils(source), docutils_namespace():
        Sphinx(
            source, source, built, source.with_name("trees"), "html", status=None, warning=warnings
        ).build()
    return re.sub(r"\x1b\[[\d;]*m", "", warnings.getvalue()).replace(f"{source}/", "")


def build(work: Path, out: Path) -> None:
    """Write report/ afresh. A warning or a broken link is an error, and leaves the old one."""
    with TemporaryDirectory(prefix=".report", dir=work) as folder:
        source, built = (Path(folder, name).resolve() for name in ("source", "html"))
        pages.write(work, out, source)
        warnings = _sphinx(source, built)
        sources = shutil.ignore_patterns("*.part", "*.md")
        for part in ("figures", "results"):
            if (source / part).is_dir():
                shutil.copytree(source / part, built / part, ignore=sources, dirs_exist_ok=True)
        if faults := [*dict.fromkeys(warnings.splitlines()), *broken_links(built)]:
            raise SystemExit(
                "The book has faults. Mend the pages that are named.\n" + "\n".join(faults)
            )
        shutil.rmtree(work / "report", ignore_errors=True)
        built.replace(work / "report")


if __name__ == "__main__":
    gc.disable()  # it would walk Sphinx's trees again and again, and the process is short
    build(Path(), Path(sys.argv[1]))

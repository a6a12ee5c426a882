"""Links between pages, where only some of the project's pages are at hand."""

import re
from collections.abc import Callable
from pathlib import Path

from dronelib.workflow import files


def without_links(text: str, suffixes: str, absent: Callable[[str], bool]) -> str:
    """Markdown in which the links to absent files, of suffixes such as "md|yaml", are text."""
    pattern = rf"\[([^\[\]\n]*)\]\(([\w./-]+\.(?:{suffixes}))(?:#[\w-]+)?\)"
    return re.sub(pattern, lambda link: link[1] if absent(link[2]) else link[0], text)


def unlink_absent(page: Path, suffixes: str) -> None:
    """A run may hold only some notebooks, and a wheel only some files. Their links become text."""
    text = page.read_text("utf-8")
    files.write(page, without_links(text, suffixes, lambda to: not (page.parent / to).is_file()))

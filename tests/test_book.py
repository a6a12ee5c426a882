"""What a run shows its reader."""

import html

import pytest
from markdown_it import MarkdownIt

from dronelib.workflow.book import summary

NAMES = [
    "[click](http://example.invalid) ![](x.png)",
    "**bold** _slanted_ `code` ~~gone~~ <b>tag</b> &amp; a|b",
    "# heading\n- item",
    "$x^2$ {include}`secret` www.example.invalid",
]


@pytest.mark.parametrize("name", NAMES)
def test_a_name_stays_text_in_markdown(name):
    shown = (
        MarkdownIt("commonmark").enable(["table", "strikethrough"]).render(summary.as_text(name))
    )
    assert shown == f"<p>{html.escape(name.replace(chr(10), ' '))}</p>\n"

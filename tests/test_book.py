"""What a run shows its reader."""

import html
import io
import json
import shutil

import pytest
from browsing import chromium, wait_for
from markdown_it import MarkdownIt

import dronelib
from dronelib.home import HOME
from dronelib.methods.core.parallel import progress
from dronelib.workflow.book import pages, report, summary
from dronelib.workflow.exercises import verdict
from dronelib.workflow.pipeline import notebooks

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


def test_progress_lines_leave_the_book_and_warnings_stay(monkeypatch):
    monkeypatch.setattr("sys.stderr", stream := io.StringIO())
    bar = progress(range(3), "leave-one-out batches")
    bar.refresh()
    bar.close()
    output = {"name": "stderr", "text": stream.getvalue()}
    assert "0 of 3" in output["text"] and pages._without_progress(output) is None
    output["text"] += "\nWarning: 2 of 5 series are NaN.\n"
    assert pages._without_progress(output)["text"] == "Warning: 2 of 5 series are NaN.\n"


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    """Of the committed results and the notebooks' text. One study is made out to be synthetic."""
    run = tmp_path_factory.mktemp("book")
    for part in ("figures", "results"):
        shutil.copytree(HOME / part, run / part)
    sources = {"primer": notebooks.PRIMER}
    for name, path in notebooks.studies().items():
        sources |= {f"studies/{name}": path, f"reviews/{name}": notebooks.review(name)}
    for folder, path in sources.items():
        (run / folder).mkdir(parents=True)
        shutil.copy(path, run / folder / "notebook.ipynb")
    manifest = run / "results/cdpms_portugal/manifest.json"
    changed = {"records": "synthetic", "headline": "Not to be shown.", "finding": ""}
    manifest.write_text(json.dumps(json.loads(manifest.read_text("utf-8")) | changed))
    report.build(run, run)
    return run / "report"


@pytest.mark.slow
def test_the_first_page_has_every_finding_and_marks_those_that_were_not_rerun(book):
    front, claims = ((book / page).read_text("utf-8") for page in ("index.html", "claims.html"))
    assert front.count("What we found") == front.count("The question") == 6
    assert 'class="verdict ' not in front
    assert claims.count('class="verdict ') == len(summary.claims(HOME))
    for page in (front, claims):
        assert page.count("Recorded, and not rerun") == 1 and "Not to be shown" not in page


@pytest.mark.slow
def test_the_reference_has_whole_sentences_and_what_the_lessons_call(book):
    page = (book / "reference.html").read_text("utf-8")
    assert "methods.forecasts.hindcast" in page and "methods.copulas.fit_copula" in page
    assert all(f'id="dronelib.{name}"' in page for name in dronelib.__all__)
    assert '<p class="rubric">Returns</p>' in page and "Returns<span" not in page


def test_a_warning_or_a_broken_link_fails_the_build_and_keeps_the_old_book(tmp_path, monkeypatch):
    def write(work, out, source):
        source.mkdir()
        (source / "index.md").write_text('# A\n\n[lost](lost.md) <a href="gone.csv">gone</a>\n')

    monkeypatch.setattr(report.pages, "write", write)
    (tmp_path / "report").mkdir()
    with pytest.raises(SystemExit, match=r"(?s)WARNING.*lost\.md.*gone\.csv"):
        report.build(tmp_path, tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["report"]


@pytest.mark.slow
@pytest.mark.parametrize("width", [1400, 390])
def test_in_a_browser_it_fits_has_equations_folds_and_searches_offline(book, width):
    with chromium(width) as browser:
        for page in [
            "index",
            "claims",
            "results/ceara_frequency",
            "results/annual_minima",
            "docs/own-data",
            "notebooks/01_kendall_msdi",
        ]:
            browser.get((book / f"{page}.html").as_uri())
            assert browser.execute_script("return document.documentElement.scrollWidth") <= width
        wait_for(browser, "document.querySelectorAll('mjx-container').length > 20")
        wait_for(browser, "!document.querySelector('mjx-merror, details.hide[open]')")
        assert len(browser.find_elements("css selector", "details.hide")) > 3
        browser.get((book / "search.html").as_uri() + "?q=Gringorten")
        wait_for(browser, "document.querySelector('#search-results a[href*=kendall_msdi]')")
        events = [json.loads(each["message"])["message"] for each in browser.get_log("performance")]
        asked = [
            each["params"]["request"]["url"]
            for each in events
            if each["method"] == "Network.requestWillBeSent"
        ]
        assert asked and not [url for url in asked if url.startswith("http")]


@pytest.mark.parametrize(
    ("answer", "said"),
    [
        (None, "Not answered"),
        (0.301, "Right."),
        (0.4, "Not yet. Hint."),
        (30, "Nearly"),
        ("x", "a number"),
        ([1, 2], "has 2"),
    ],
)
def test_an_exercise_tells_right_from_wrong(answer, said):
    assert said in verdict(answer, 0.3, 0.02, "Hint.")

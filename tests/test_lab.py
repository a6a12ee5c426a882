"""A handout in a real JupyterLab, on loopback."""

import json
import os
import shutil
import subprocess
import sys
import time

import pytest
from browsing import chromium, wait_for

from dronelib.workflow.pipeline import notebooks

CELLS = "jupyterapp.shell.currentWidget.content.model.toJSON().cells"
PICTURE = "document.querySelector('.widget-interact img')?.src"


def serve(folder):
    options = {
        "ServerApp": {"ip": "127.0.0.1", "port": 0, "allow_root": True},
        "LabApp": {
            "open_browser": False,
            "news_url": "",
            "check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
            "extension_manager": "readonly",
            "expose_app_in_browser": True,
        },
    }
    places = {
        f"JUPYTER_{name}_DIR": str(folder / "jupyter") for name in ("RUNTIME", "CONFIG", "DATA")
    }
    (folder / "jupyter").mkdir()
    (folder / "jupyter/jupyter_lab_config.json").write_text(json.dumps(options))
    command = [sys.executable, "-m", "dronelib", "lessons", folder / "class", "--open"]
    return subprocess.Popen(command, env=os.environ | places)


def address(folder):
    for _ in range(1200):
        for file in (folder / "jupyter").glob("jpserver-*.json"):
            if text := file.read_text():
                return "{url}lab/tree/01_kendall_msdi.ipynb?token={token}".format(
                    **json.loads(text)
                )
        time.sleep(0.1)
    raise TimeoutError("JupyterLab did not start")


@pytest.mark.slow
def test_run_all_ends_a_slider_redraws_and_a_solution_waits_for_a_click(tmp_path):
    lesson = notebooks.studies()["kendall_msdi"]
    with chromium() as browser, serve(tmp_path) as server:
        try:
            browser.get(address(tmp_path))
            kernel = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel"
            wait_for(browser, f"{kernel}?.status == 'idle'")
            browser.execute_script("jupyterapp.commands.execute('notebook:run-all-cells')")
            failed = f"{CELLS}.some(c => c.outputs?.some(o => o.output_type == 'error'))"
            last = f"{CELLS}.findLast(c => c.cell_type == 'code')"
            wait_for(browser, f"{last}.execution_count || {failed}")
            assert not browser.execute_script(f"return {failed}")

            at = f"{CELLS}.findIndex(c => c.source.includes('study.slider'))"
            browser.execute_script(f"jupyterapp.shell.currentWidget.content.scrollToItem({at})")
            before = wait_for(browser, PICTURE)
            browser.execute_script("document.querySelector('.noUi-handle').focus()")
            browser.switch_to.active_element.send_keys("\ue014")  # the right arrow
            assert wait_for(browser, f"({PICTURE} ?? '{before}') != '{before}'", 60)
            shutil.copy(lesson, tmp_path / "class/solved.ipynb")
            browser.execute_script(
                "jupyterapp.commands.execute('docmanager:open', {path: 'solved.ipynb'})"
            )
            wait_for(browser, f"{CELLS}.some(c => c.metadata.tags?.includes('solution'))")
            at = f"{CELLS}.findIndex(c => c.metadata.tags?.includes('solution'))"
            browser.execute_script(f"jupyterapp.shell.currentWidget.content.scrollToItem({at})")
            solution = "document.querySelector('.jp-RenderedMarkdown details')"
            assert wait_for(browser, f"{solution}?.innerText").strip() == "Show the solution"
            browser.execute_script(f"{solution}.querySelector('summary').click()")
            assert wait_for(browser, f"{solution}.innerText.includes('answer = ')")
        finally:
            server.terminate()

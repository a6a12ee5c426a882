"""The commands and the Python of docs/recipes.md, on stand-ins for its records."""

import re
import runpy
import shlex

import pytest
from numpy.testing import assert_allclose

from dronelib import spi
from dronelib.home import HOME
from dronelib.methods.indices.soil_water import thornthwaite
from dronelib.workflow.cli import main

PAGE = (HOME / "docs/recipes.md").read_text("utf-8")
COMMANDS = re.findall(r"(?m)^dronelib (.*)", "".join(re.findall(r"(?s)```sh\n(.*?)```", PAGE)))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("recipes")
    runpy.run_path(str(HOME / "docs/examples/real_records.py"))["save"](folder, synthetic=True)
    return folder


@pytest.mark.slow
@pytest.mark.parametrize("command", COMMANDS)
def test_a_command(command, folder, monkeypatch):
    monkeypatch.chdir(folder)
    words = shlex.split(command)
    with pytest.raises(SystemExit, match=r"^0$"):
        main([*words, "--", "--dry-run"] if words[0] == "reproduce" else words)
    for flag in {"--plot", "--out"} & set(words) if words[0] != "reproduce" else ():
        assert (folder / words[words.index(flag) + 1]).stat().st_size


@pytest.mark.slow
def test_the_python(folder, monkeypatch):
    monkeypatch.chdir(folder)
    names = {}
    exec("".join(re.findall(r"(?s)```python\n(.*?)```", PAGE)), names)
    assert (
        names["drier"].mean() < -0.3 and names["rarity"].years["AND"] > names["rarity"].years["OR"]
    )
    assert names["outlook"].index.tolist() == [2016] and len(names["catalogue"]) > 5

    # The library's evaporation is ours, and a warm year lowers the index.
    temperature = names["temperature"].to_xarray()
    assert_allclose(names["evaporation"], thornthwaite(temperature, 39.5), rtol=0.03)
    warmth = names["temperature"].rolling(12).mean()
    assert (names["from_temperature"] - spi(names["rain"], 12)).corr(warmth) < -0.5

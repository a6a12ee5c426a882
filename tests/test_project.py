"""Rules about the project itself."""

import inspect
import re
import tomllib

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import dronelib
from dronelib.home import HOME
from dronelib.workflow.pipeline import config, notebooks

PROJECT = tomllib.loads((HOME / "pyproject.toml").read_text())["project"]


def test_public_options_are_keyword_only():
    for name in set(dronelib.__all__) - {"IndexFit"}:
        for parameter in inspect.signature(getattr(dronelib, name)).parameters.values():
            assert parameter.default is parameter.empty or parameter.kind is parameter.KEYWORD_ONLY


def test_conda_and_the_lock_file_are_in_step_with_pyproject():
    python, _, pip = yaml.safe_load((HOME / "environment.yml").read_text())["dependencies"]
    assert python == "python=3.12" and "--requirement requirements.lock" in pip["pip"]
    lock = (HOME / "requirements.lock").read_text()
    wanted = PROJECT["dependencies"] + PROJECT["optional-dependencies"]["dev"]
    for system, machine in [("linux", "x86_64"), ("darwin", "arm64"), ("darwin", "x86_64")]:
        place = {"sys_platform": system, "platform_machine": machine}
        locked, required = (
            [
                each
                for each in map(Requirement, lines)
                if not each.marker or each.marker.evaluate(place)
            ]
            for lines in (lock.splitlines(), wanted)
        )
        pins = {canonicalize_name(each.name): str(each.specifier)[2:] for each in locked}
        assert all(pins[canonicalize_name(each.name)] in each.specifier for each in required)
    assert "://" not in lock and PROJECT["version"] == dronelib.__version__


@pytest.mark.parametrize("study", notebooks.studies())
def test_a_notebooks_defaults_are_the_quick_config_and_the_schema_knows_each(study):
    quick, defaults = config.load(quick=True), notebooks.parameters(study)
    assert defaults == {
        "data": "auto",
        "seed": quick["seed"],
        "inputs": None,
        "original": False,
        **quick["studies"][study],
    }
    schema = yaml.safe_load((HOME / "config/schema.yaml").read_text())["properties"]["studies"][
        "properties"
    ]
    assert set(schema[study]["properties"]) == set(defaults) - {"data", "seed"}


@pytest.mark.parametrize("study", notebooks.studies())
def test_only_the_review_knows_the_printed_numbers(study):
    source = notebooks.studies()[study].read_text("utf-8")
    assert notebooks.review(study) and not re.search(r"study\.(paper|compare)|published/", source)
    assert not any(path.suffix == ".yaml" for path in notebooks.dependencies(study))


def test_links_between_the_docs_lead_somewhere():
    for page in [HOME / "README.md", *HOME.glob("results/**/README.md"), *HOME.glob("docs/*.md")]:
        for link in re.findall(r"\]\((?!http)([^)#]+)", page.read_text("utf-8")):
            assert (page.parent / link).exists(), f"{page.name}: {link}"


def test_the_configs_in_the_docs_are_valid(tmp_path):
    pages = "".join(
        (HOME / "docs" / page).read_text("utf-8") for page in ("own-data.md", "running.md")
    )
    blocks = re.findall(r"```yaml\n(.*?)```", pages, re.DOTALL)
    assert blocks
    for block in blocks:
        (tmp_path / "doc.yaml").write_text(block, "utf-8")
        assert config.load(overlay=tmp_path / "doc.yaml") != config.load()

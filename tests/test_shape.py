"""The shape of the package: which way its imports point, and what notebooks may import."""

import ast
import graphlib
import inspect
import re
from collections import defaultdict
from importlib import import_module

import nbformat
import pytest

import dronelib
from dronelib.home import PACKAGE
from dronelib.methods import TOPICS
from dronelib.released import MOVED
from dronelib.workflow.pipeline import notebooks

FORBIDDEN = {
    "methods": r"dronelib\.(data|workflow|home)|matplotlib|cartopy|pathlib|os$|yaml|pooch",
    "data": r"dronelib\.workflow|matplotlib|cartopy",
}
STUDIES = notebooks.studies()
NOTEBOOKS = [notebooks.PRIMER, *STUDIES.values(), *map(notebooks.review_path, STUDIES)]
PACKAGES = [import_module(f"dronelib.methods.{topic}") for topic in TOPICS]


def imports_in(code):
    """The full name of all that is imported, inside functions too."""
    for node in ast.walk(ast.parse(code)):
        if isinstance(node, ast.Import | ast.ImportFrom):
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            yield from (prefix + alias.name for alias in node.names)


IMPORTS = {
    path.relative_to(PACKAGE).with_suffix("").parts: list(imports_in(path.read_text("utf-8")))
    for path in PACKAGE.rglob("*.py")
}


@pytest.mark.parametrize("layer", FORBIDDEN)
def test_imports_point_down(layer):
    for module, names in IMPORTS.items():
        if module[0] == layer:
            assert not [name for name in names if re.match(FORBIDDEN[layer], name)], module


def test_no_package_has_a_cycle_among_its_modules_and_sub_packages():
    needs = defaultdict(set)
    for module, names in IMPORTS.items():
        for first, *other in (name.split(".") for name in names):
            differing = [i for i, (a, b) in enumerate(zip(module, other, strict=False)) if a != b]
            if first == "dronelib" and differing:  # they part in the package that holds them both
                needs[module[: differing[0] + 1]].add(tuple(other[: differing[0] + 1]))
    assert ("workflow", "pipeline") in needs["workflow", "book"]
    graphlib.TopologicalSorter(needs).prepare()


def test_a_topic_imports_only_from_those_before_it():
    inside = {path.name for path in (PACKAGE / "methods").glob("[!_.]*") if any(path.glob("*.py"))}
    assert inside == set(TOPICS) and not list((PACKAGE / "methods").glob("[!_.]*.py"))
    for module, names in IMPORTS.items():
        if module[0] == "methods" and module[1] in TOPICS:
            used = {name.split(".")[2] for name in names if name.startswith("dronelib.methods.")}
            assert used <= set(TOPICS[: TOPICS.index(module[1]) + 1]), module


def test_the_package_uses_no_old_path_of_its_own():
    for module, names in IMPORTS.items():
        assert not [x for x in names if ".".join(x.split(".")[1:3]) in MOVED], module


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_imports_from_the_topics_alone(path):
    offered = {f"{package.__name__}.{name}" for package in PACKAGES for name in package.__all__}
    code = "\n".join(x.source for x in nbformat.read(path, 4).cells if x.cell_type == "code")
    used = {name for name in imports_in(code) if name.startswith("dronelib.methods")}
    assert used and used <= offered


@pytest.mark.parametrize("study", STUDIES)
def test_a_study_depends_on_the_readers_only_if_it_has_inputs(study):
    agencies = PACKAGE / "data/readers/agencies.py"
    for of_review in (False, True):
        needed = notebooks.dependencies(study, of_review=of_review)
        assert not [path for path in needed if "readers" in path.relative_to(PACKAGE.parent).parts]
        assert agencies in notebooks.dependencies(study, of_review=of_review, own_inputs=True)


def test_a_study_depends_only_on_those_files_of_a_topic_that_it_uses():
    needed = {path.name for path in notebooks.dependencies("cdpms_portugal")}
    assert "season_monitor.py" in needed and not {"yearly_models.py", "tracking.py"} & needed


def described(thing):
    """A function itself, or a class's public methods."""
    if inspect.isfunction(thing):
        return [thing]
    if not inspect.isclass(thing):
        return []
    own = [getattr(thing, name) for name in vars(thing) if not name.startswith("_")]
    return list(filter(inspect.isroutine, own))


@pytest.mark.parametrize("package", [dronelib, *PACKAGES], ids=lambda package: package.__name__)
def test_help_names_every_argument_of_what_a_package_offers(package):
    functions = [each for name in package.__all__ for each in described(getattr(package, name))]
    assert functions
    for function in functions:
        text = inspect.getdoc(function)
        listed = " ".join(re.findall(r"(?m)^([\w*, ]+)\n    \S", text))
        named = set(re.findall(r"\w+", listed) + re.findall(r"`(\w+)`", text))
        arguments = set(inspect.signature(function).parameters) - {"self"}
        assert arguments <= named, function.__qualname__

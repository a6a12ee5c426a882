"""What the notebooks declare: their parameters, and the modules and data sets they import."""

import ast
import json
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

import yaml

from dronelib.data.sources import LOADER, registry
from dronelib.home import HOME, PACKAGE
from dronelib.methods import TOPICS
from dronelib.released import MOVED


@cache
def studies() -> dict[str, Path]:
    """Each study's notebook, by its name without the number.

    A notebook is a study if the schema or data/published knows its name. So the copies that
    JupyterLab and file managers make, and a user's own notes, are left alone.
    """
    schema = yaml.load((HOME / "config" / "schema.yaml").read_bytes(), LOADER)
    declared = set(schema["properties"]["studies"]["properties"])
    declared |= {path.stem for path in (HOME / "data" / "published").glob("*.yaml")}
    found: dict[str, Path] = {}
    for path in sorted((HOME / "notebooks").glob("[0-9][0-9]_*.ipynb")):
        name = path.stem[3:]
        if name in declared and name.isidentifier():
            found.setdefault(name, path)  # a copy under a later number is not the study
    return found


PRIMER = HOME / "notebooks" / "00_primer.ipynb"
OWN_INPUTS = "dronelib.data.own"
"""Every notebook can reach the readers through this module, but does so only if it has inputs."""


def review_path(study: str) -> Path:
    """Where a study's review notebook is, if it has one."""
    return HOME / "notebooks" / "reviews" / f"{study}.ipynb"


def review(study: str) -> Path | None:
    """A study's review notebook. A study that scores itself with `study.compare` has none."""
    path = review_path(study)
    scores_itself = "study.compare" in map(_called, _nodes(_code(studies()[study])))
    return path if path.is_file() and not scores_itself else None


@cache
def _nodes(tree: ast.AST) -> list[ast.AST]:
    """The nodes of a tree that the scans look at. One walk serves them all."""
    kinds = (ast.Import, ast.ImportFrom, ast.Attribute, ast.Call, ast.With)
    return [node for node in ast.walk(tree) if isinstance(node, kinds)]


def _called(node: ast.AST) -> str:
    """Such as "study.load", for a call of a variable's method; nothing for any other node."""
    match node:
        case ast.Call(func=ast.Attribute(value=ast.Name(id=owner), attr=method)):
            return f"{owner}.{method}"
    return ""


def _code(path: Path, tag: str | None = None) -> ast.Module:
    """The code cells, or those with a tag, as one module. Magics and shell lines are left out."""
    return _parsed(path.read_text("utf-8"), tag)


@cache
def _parsed(notebook: str, tag: str | None) -> ast.Module:
    cells = json.loads(notebook)["cells"]
    body: list[ast.stmt] = []
    for cell in cells:
        if cell["cell_type"] == "code" and tag in (None, *cell["metadata"].get("tags", [])):
            lines = "".join(cell["source"]).splitlines()
            try:
                body += ast.parse("\n".join(x for x in lines if not x.startswith(("%", "!")))).body
            except SyntaxError:
                continue  # the run reports it, with its cell
    return ast.Module(body, [])


def parameters(study: str) -> dict[str, Any]:
    """The parameter cell's names and defaults."""
    return {
        ast.unparse(node.targets[0]): ast.literal_eval(node.value)
        for node in _code(studies()[study], "parameters").body
        if isinstance(node, ast.Assign)
    }


def _bound(tree: ast.AST) -> tuple[set[str], dict[str, str]]:
    """The full names of all that is imported, and the one that each local name stands for."""
    imported, local = set(), {}
    for node in _nodes(tree):
        if isinstance(node, ast.Import):
            for alias in node.names:
                package = alias.name.partition(".")[0]
                imported.add(alias.name)
                local[alias.asname or package] = alias.name if alias.asname else package
        elif isinstance(node, ast.ImportFrom) and node.module:
            for alias in node.names:
                imported.add(f"{node.module}.{alias.name}")
                local[alias.asname or alias.name] = f"{node.module}.{alias.name}"
    return imported, local


def _full_name(node: ast.AST, local: dict[str, str]) -> str:
    """Such as "dronelib.spi" for `dl.spi`; nothing if the node does not start from an import."""
    if isinstance(node, ast.Attribute) and (owner := _full_name(node.value, local)):
        return f"{owner}.{node.attr}"
    return local.get(node.id, "") if isinstance(node, ast.Name) else ""


@cache
def _homes() -> dict[str, str]:
    """Where each name leads that a package offers, or that an earlier release had."""
    homes = {f"dronelib.{old}": f"dronelib.{new}" for old, new in MOVED.items()}
    for package in ["dronelib", *(f"dronelib.methods.{topic}" for topic in TOPICS)]:
        for file, names in import_module(package).OFFERED.items():
            homes |= {f"{package}.{name}": f"{package}.{file}.{name}" for name in names}
    return homes


@cache
def _module_of(name: str) -> str:
    """The module of the package that holds what a full name names; nothing if there is none."""
    if not name.startswith("dronelib."):
        return ""
    if name in _homes():
        return _module_of(_homes()[name])
    return name if _file(name).is_file() else _module_of(name.rpartition(".")[0])


@cache
def _imports(tree: ast.AST) -> set[str]:
    """The modules of the package that code imports, or reaches as in `dronelib.spi(...)`."""
    imported, local = _bound(tree)
    reached = {_full_name(node, local) for node in _nodes(tree)}
    by_a_star = {name for name in _homes() if f"{name.rpartition('.')[0]}.*" in imported}
    return set(filter(None, map(_module_of, imported | reached | by_a_star)))


def _file(module: str) -> Path:
    return PACKAGE.parent.joinpath(*module.split(".")).with_suffix(".py")


@cache
def imports_of(module: str) -> set[str]:
    """The modules of the package that one of them imports."""
    return _imports(ast.parse(_file(module).read_bytes()))


def module_files(*modules: str) -> list[Path]:
    """The files of these modules and of all that they import, however indirectly."""
    found, waiting = set(), list(modules)
    while waiting:
        module = waiting.pop()
        if module not in found:
            found.add(module)
            waiting += imports_of(module) - {OWN_INPUTS}
    return sorted(map(_file, found))


def needed_by(path: Path, *, own_inputs: bool = False) -> list[Path]:
    """A notebook, and the modules that running it takes."""
    modules = ["dronelib.workflow.pipeline.execute", *_imports(_code(path))]
    if own_inputs:
        modules.append(OWN_INPUTS)
    return [path, *module_files(*modules)]


def dependencies(study: str, *, of_review: bool = False, own_inputs: bool = False) -> list[Path]:
    """The files whose change reruns a study, or its review."""
    path = review_path(study) if of_review else studies()[study]
    needed = needed_by(path, own_inputs=own_inputs)
    published = HOME / "data" / "published" / f"{study}.yaml"
    scores = published.exists() and (of_review or not review(study))
    return [*needed, published] if scores else needed


def datasets(study: str) -> list[str]:
    """The pinned data sets whose loaders a study or its review imports."""
    paths = filter(None, [studies()[study], review(study)])
    imported = {module for path in paths for module in _imports(_code(path))}
    return [name for name in registry() if f"dronelib.data.{name}" in imported]


def main_datasets(study: str) -> list[str]:
    """Those that it cannot do without: all but the ones loaded under `with study.optional(...)`."""
    optional = set()
    for path in filter(None, [studies()[study], review(study)]):
        tree = _code(path)
        _, local = _bound(tree)
        for block in filter(_is_optional, _nodes(tree)):
            loads = (node for node in ast.walk(block) if _called(node).endswith(".load"))
            optional |= {_full_name(part, local) for load in loads for part in ast.walk(load)}
    return [name for name in datasets(study) if f"dronelib.data.{name}" not in optional]


def _is_optional(node: ast.AST) -> bool:
    return isinstance(node, ast.With) and _called(node.items[0].context_expr).endswith(".optional")

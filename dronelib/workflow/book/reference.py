"""The API reference, from the docstrings. They are parsed and not imported, which is quicker."""

import ast
import textwrap
from typing import Any

from sphinx.ext.napoleon import Config, NumpyDocstring

import dronelib
from dronelib.home import PACKAGE

STYLE: Any = Config(napoleon_use_rtype=False, napoleon_use_param=False)


def _module(name: str) -> ast.Module:
    path = PACKAGE.parent.joinpath(*name.split("."))
    file = path / "__init__.py" if path.is_dir() else path.with_suffix(".py")
    return ast.parse(file.read_text("utf-8"))


def _named(module: str, name: str) -> ast.stmt:
    return next(node for node in _module(module).body if getattr(node, "name", "") == name)


def _entry(node: ast.stmt, kind: str = "function") -> str:
    if isinstance(node, ast.ClassDef):
        methods = [m for m in node.body if isinstance(m, ast.FunctionDef) and m.name[0] != "_"]
        text = "\n\n".join([ast.get_docstring(node) or "", *(_entry(m, "method") for m in methods)])
        return f".. py:class:: {node.name}\n\n{textwrap.indent(text, '   ')}"
    assert isinstance(node, ast.FunctionDef)
    for argument in ast.walk(node.args):
        if isinstance(argument, ast.arg):
            argument.annotation = None
    arguments = ast.unparse(node.args).removeprefix("self, ").removeprefix("cls, ")
    text = str(NumpyDocstring(ast.get_docstring(node) or "", STYLE))
    return f".. py:{kind}:: {node.name}({arguments})\n\n{textwrap.indent(text, '   ')}"


def page() -> str:
    """The public names, and then the map of `dronelib.methods`, as reStructuredText."""
    entries = [
        _entry(_named(home, name))
        for name, home in sorted(dronelib._HOMES.items(), key=lambda pair: pair[0].lower())
    ]
    return "\n\n".join(
        [
            "API reference\n=============",
            "Import these from `dronelib`. The examples assume `import numpy as np, xarray as xr`.",
            ".. py:currentmodule:: dronelib",
            *entries,
            "A map of the methods\n--------------------",
            ast.get_docstring(_module("dronelib.methods")) or "",
        ]
    )

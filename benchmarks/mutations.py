"""Do the tests notice a small fault? `python benchmarks/mutations.py --seed 1 --count 80`

Draws places in the numerics and the scoring, each as likely as any other. One at a time, each is
changed in a temporary copy of the project, and the quick tests that reach it are run.

mutmut and Cosmic Ray do not fit: the first wraps functions in a way that numba cannot compile, and
the second starts the whole test command afresh for each change. Here a forked process has the
libraries loaded already, so this script needs Linux or macOS.
"""

import argparse
import ast
import copy
import gc
import importlib.util
import json
import os
import random
import shutil
import signal
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import coverage
import psutil
import pytest

HOME = Path(__file__).resolve().parents[1]
PACKAGES = ("dronelib/methods", "dronelib/workflow/scoring")
NOT_COPIED = shutil.ignore_patterns(".*", "__pycache__", "build", "raw")
SLOW = ("book", "examples", "lab", "lessons", "recipes", "workflow")
"""The test files that start notebooks, a browser or Snakemake."""
LIBRARIES = (
    "climate_indices.indices dask.array distributed hypothesis.strategies lmoments3.distr netCDF4 "
    "numba openpyxl pyproj pyvinecopulib scipy.signal scipy.stats shapely statsmodels.api xarray"
)
PATIENCE = 90
"""The seconds that a test may take beyond three times its usual time: enough to compile."""
MOST_BYTES = 6e9

OPERATORS = {
    ast.Add: [ast.Sub],
    ast.Sub: [ast.Add],
    ast.Mult: [ast.Div],
    ast.Div: [ast.Mult],
    ast.FloorDiv: [ast.Mult],
    ast.Mod: [ast.FloorDiv],
    ast.Pow: [ast.Mult],
    ast.LShift: [ast.RShift],
    ast.BitAnd: [ast.BitOr],
    ast.BitOr: [ast.BitAnd],
    ast.And: [ast.Or],
    ast.Or: [ast.And],
    ast.Lt: [ast.LtE, ast.Gt],
    ast.LtE: [ast.Lt, ast.GtE],
    ast.Gt: [ast.GtE, ast.Lt],
    ast.GtE: [ast.Gt, ast.LtE],
    ast.Eq: [ast.NotEq],
    ast.NotEq: [ast.Eq],
    ast.In: [ast.NotIn],
    ast.NotIn: [ast.In],
    ast.Is: [ast.IsNot],
    ast.IsNot: [ast.Is],
}
ORDERED = (ast.Sub, ast.Div, ast.FloorDiv, ast.Mod, ast.Pow, ast.MatMult)
PAIRS = {"min": "max", "minimum": "maximum", "fmin": "fmax", "argmin": "argmax"}
PAIRS |= {"nanargmin": "nanargmax", "any": "all", "floor": "ceil", "sin": "cos"}
OPPOSITES = PAIRS | {second: first for first, second in PAIRS.items()}


def changes(node: ast.AST) -> list[ast.AST]:
    """What may take a node's place. A node that has any is a site."""

    def but(**fields: object) -> ast.AST:
        changed = copy.copy(node)
        vars(changed).update(fields)
        return changed

    match node:
        case ast.BinOp(left, op, right):
            swapped = [but(left=right, right=left)] if isinstance(op, ORDERED) else []
            return [but(op=other()) for other in OPERATORS.get(type(op), [])] + swapped
        case ast.AugAssign(op=op) | ast.BoolOp(op=op):
            return [but(op=other()) for other in OPERATORS.get(type(op), [])]
        case ast.Compare(ops=ops):
            return [
                but(ops=[*ops[:i], other(), *ops[i + 1 :]])
                for i, op in enumerate(ops)
                for other in OPERATORS[type(op)]
            ]
        case ast.UnaryOp(operand=operand):
            return [operand]
        case ast.IfExp(body=body, orelse=orelse):
            return [but(body=orelse, orelse=body)]
        case ast.Constant(bool(value)):
            return [but(value=not value)]
        case ast.Constant(int(value)):
            return [ast.parse(str(value + step), mode="eval").body for step in (1, -1)]
        case ast.Constant(float(value)):
            return [but(value=value * 2), but(value=value / 2)] if value else [but(value=1.0)]
        case ast.Name(name) if name in OPPOSITES:
            return [but(id=OPPOSITES[name])]
        case ast.Attribute(attr=name) if name in OPPOSITES:
            return [but(attr=OPPOSITES[name])]
    return []


def walk(node: ast.AST, *above: ast.AST) -> Iterator[tuple[ast.AST, ...]]:
    """Each node followed by its ancestors, but for messages and annotations."""
    warns = isinstance(node, ast.Call) and ast.unparse(node.func) == "warnings.warn"
    if warns or isinstance(node, ast.Raise | ast.JoinedStr):
        return
    yield node, *above
    annotations = [getattr(node, field, None) for field in ("annotation", "returns")]
    for child in ast.iter_child_nodes(node):
        if child not in annotations:
            yield from walk(child, node, *above)


@dataclass(frozen=True)
class Mutation:
    """A file, a node of it followed by its ancestors, and what replaces that node."""

    file: str
    nodes: tuple[ast.AST, ...]
    new: ast.AST

    @property
    def module(self) -> str:
        return self.file.removesuffix(".py").replace("/", ".")

    @property
    def is_constant(self) -> bool:
        """Whether it lies outside every function."""
        return not any(isinstance(node, ast.FunctionDef) for node in self.nodes)

    @property
    def lines(self) -> range:
        """Those that run whenever it does; none if it runs once, on import or for a cache."""
        functions = [node for node in self.nodes if isinstance(node, ast.FunctionDef)]
        statement = next(node for node in self.nodes if isinstance(node, ast.stmt))
        cached = any("cache" in ast.unparse(x) for each in functions for x in each.decorator_list)
        if cached or not functions or statement is functions[-1]:
            return range(0)
        return range(statement.lineno, self.nodes[0].end_lineno + 1)

    def source(self) -> str:
        """The whole file, changed."""
        return ast.unparse(copy.deepcopy(self.nodes[-1], {id(self.nodes[0]): self.new}))

    def __str__(self) -> str:
        old = self.nodes[0]
        before, after = (ast.unparse(node)[:70] for node in (old, self.new))
        return f"{self.file}:{old.lineno}:{old.col_offset + 1}  {before}  ->  {after}"


def sample(project: Path, seed: int, count: int, files: list[str]) -> tuple[list[Mutation], int]:
    """One change at each of `count` sites, and the number of sites in all."""
    paths = [project / file for file in files] or [
        path for package in PACKAGES for path in sorted((project / package).rglob("*.py"))
    ]
    sites = [
        (path.relative_to(project).as_posix(), nodes)
        for path in paths
        for nodes in walk(ast.parse(path.read_text("utf-8")))
        if changes(nodes[0])
    ]
    rng = random.Random(seed)
    rng.shuffle(sites)
    drawn = [Mutation(file, nodes, rng.choice(changes(nodes[0]))) for file, nodes in sites[:count]]
    return drawn, len(sites)


class Survey:
    """A pytest plugin that writes down each test's seconds, and the tests that run each line."""

    def __init__(self, report: Path) -> None:
        self.report, self.seconds = report, defaultdict(float)
        self.tracer = coverage.Coverage(None, config_file=False, source=["dronelib"])

    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> None:
        items[:] = [item for item in items if "cluster" not in getattr(item, "fixturenames", ())]
        self.tracer.start()

    def pytest_runtest_logstart(self, nodeid: str) -> None:
        self.tracer.switch_context(nodeid)

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        self.seconds[report.nodeid] += report.duration

    def pytest_sessionfinish(self) -> None:
        self.tracer.stop()
        data = self.tracer.get_data()
        lines = {os.path.relpath(x): data.contexts_by_lineno(x) for x in data.measured_files()}
        self.report.write_text(json.dumps({"seconds": self.seconds, "lines": lines}))


class Trial:
    """A pytest plugin that runs the given tests in their order, each within a time limit."""

    def __init__(self, seconds: dict[str, float]) -> None:
        self.seconds = seconds

    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> None:
        by_name = {item.nodeid: item for item in items}
        items[:] = [by_name[name] for name in self.seconds]

    def pytest_runtest_logstart(self, nodeid: str) -> None:
        signal.alarm(PATIENCE + int(3 * self.seconds[nodeid]))  # unhandled, it ends compiled code


class Bench:
    """A copy of the project, which is the working directory and the first place to import from."""

    def __init__(self, folder: Path) -> None:
        self.project, self.log = folder / "project", folder / "pytest.log"
        self.cache, self.warm, self.report = (folder / x for x in ("cache", "warm", "survey.json"))
        shutil.copytree(HOME, self.project, ignore=NOT_COPIED, dirs_exist_ok=True)
        self.cache.mkdir(exist_ok=True)
        (scratch := folder / "scratch").mkdir(exist_ok=True)
        os.chdir(self.project)
        sys.path.insert(0, str(self.project))
        tempfile.tempdir = str(scratch)
        os.environ.update(
            dict.fromkeys(["NUMBA_NUM_THREADS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"], "1"),
            PYTEST_DISABLE_PLUGIN_AUTOLOAD="1",  # nbval takes seconds to load
            PYTHONPATH=str(self.project),
            NUMBA_CACHE_DIR=str(self.cache),
            DRONELIB_TEST_MIRROR="",  # so the score does not depend on the data at hand
        )
        assert Path(importlib.import_module("dronelib").__file__).is_relative_to(self.project)
        del sys.modules["dronelib"]
        for name in LIBRARIES.split():
            importlib.import_module(name)
        sys.modules["numba"].njit(lambda: 0)()  # its first call loads the compiler
        sys.dont_write_bytecode = False
        gc.freeze()

    def run(self, plugin: object, *words: str) -> int:
        """Run tests in a fork, up to the first failure; its exit code, or minus its signal."""
        sys.stdout.flush()
        if not (pid := os.fork()):
            code = 1
            try:
                with self.log.open("w") as log:
                    os.dup2(log.fileno(), 1)
                    os.dup2(log.fileno(), 2)
                options = ["-o", "addopts=--doctest-modules -x -q --tb=line -p no:cacheprovider"]
                code = pytest.main([*options, *words], [plugin])
                sys.stdout.flush()
            finally:
                os._exit(code)
        while not (ended := os.waitpid(pid, os.WNOHANG))[0]:
            if psutil.Process(pid).memory_info().rss > MOST_BYTES:
                os.kill(pid, signal.SIGKILL)
            time.sleep(0.05)
        return os.waitstatus_to_exitcode(ended[1])

    def survey(self, tests: list[str]) -> None:
        """Run these or all quick tests on the unchanged copy, which also compiles its kernels."""
        slow = [f"--ignore=tests/test_{name}.py" for name in SLOW]
        if self.run(Survey(self.report), *(tests or ["tests", *PACKAGES, *slow])):
            sys.exit(f"{self.log.read_text()}\nThe tests must pass before any change is made.")
        shutil.copytree(self.cache, self.warm, dirs_exist_ok=True)

    def tests_of(self, mutation: Mutation) -> dict[str, float]:
        """The tests that may notice a mutation, quickest first, with their seconds.

        Where no test is seen to run its lines, as in a kernel or a constant, they are those of each
        file that imports its module, and then all others that run any line of that module.
        """
        survey = json.loads(self.report.read_text())
        seconds, lines = survey["seconds"], survey["lines"].get(mutation.file, {})
        first = {test for line in mutation.lines for test in lines.get(str(line), [])}
        others = set()
        if not first:
            files = {test.split("::")[0] for test in seconds}
            files = {file for file in files if mutation.module in Path(file).read_text("utf-8")}
            first = {test for test in seconds if test.split("::")[0] in files}
            others = {test for tests in lines.values() for test in tests}
        order = sorted((first | others) & set(seconds), key=lambda x: (x not in first, seconds[x]))
        return {test: seconds[test] for test in order}

    @contextmanager
    def applied(self, mutation: Mutation) -> Iterator[None]:
        """Change the copy for a while, with no compiled code left over from before or after."""
        path = Path(mutation.file)
        stale = [path]
        if mutation.is_constant:  # numba builds constants into the kernels of other modules too
            modules = Path("dronelib").rglob("*.py")
            stale += [each for each in modules if mutation.module in each.read_text("utf-8")]
        shutil.rmtree(self.cache)
        unwanted = shutil.ignore_patterns(*(f"{each.stem}.*" for each in stale))
        shutil.copytree(self.warm, self.cache, ignore=unwanted)
        bytecode, original = Path(importlib.util.cache_from_source(path)), path.with_suffix(".kept")
        path.rename(original)
        try:
            path.write_text(mutation.source(), "utf-8")
            bytecode.unlink(missing_ok=True)
            yield
        finally:
            original.replace(path)
            bytecode.unlink(missing_ok=True)

    def catcher(self, mutation: Mutation) -> str:
        """What catches a mutation; nothing if it survives."""
        if not (tests := self.tests_of(mutation)):
            return ""
        with self.applied(mutation):
            code = self.run(Trial(tests), *sorted({test.split("::")[0] for test in tests}))
        if code < 0:
            return "the time limit" if code == -signal.SIGALRM else signal.Signals(-code).name
        lines = self.log.read_text(errors="replace").splitlines()
        failed = (line.split()[1] for line in lines if line.startswith(("FAILED ", "ERROR ")))
        return next(failed, "an error before any test") if code else ""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=80)
    parser.add_argument("--files", nargs="+", default=[], help="change only these")
    parser.add_argument("--tests", nargs="+", default=[], help="run only these test files")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder).resolve())
        mutations, sites = sample(bench.project, arguments.seed, arguments.count, arguments.files)
        print(f"{len(mutations)} of {sites} sites. First the tests run on the unchanged copy.")
        bench.survey(arguments.tests)
        survivors = []
        for number, mutation in enumerate(mutations, 1):
            start, catcher = time.monotonic(), bench.catcher(mutation)
            outcome = f"caught by {catcher}" if catcher else "SURVIVES"
            print(f"{number:3} {mutation}\n    {outcome} ({time.monotonic() - start:.0f} s)")
            survivors += [] if catcher else [mutation]
    caught = len(mutations) - len(survivors)
    print("\nSurvivors:", *survivors, sep="\n  ")
    print(f"Seed {arguments.seed}: {caught} of {len(mutations)} caught.")


if __name__ == "__main__":
    main()

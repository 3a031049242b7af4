"""Breaks the kernel, the rounding and the verdicts in small ways, and lists the changes that no quick test notices.

python -m tools.mutants [kernel] [rounding] [verdicts] [--count 25] [--seed 1]

It works on a temporary copy, one mutant at a time. It forks, and so does not run on Windows.
"""

import argparse
import ast
import copy
import gc
import os
import random
import shutil
import signal
import sys
import tempfile
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

import pytest

ROOT = Path(__file__).resolve().parents[1]


class Subject(NamedTuple):
    """Patterns of the modules to break, and of the tests that should notice. The likeliest test stands first."""

    modules: list[str]
    tests: list[str]


SUBJECTS = {
    "kernel": Subject(["tablegen/kernel/[!_]*.py"], ["tests/kernel/test_printed_values.py", "tests/kernel/test_*.py"]),
    "rounding": Subject(["tablegen/rounding.py", "tablegen/formula/operators.py"], ["tests/test_rounding.py"]),
    "verdicts": Subject(
        [
            "tablegen/checking/verdicts/__init__.py",
            "tablegen/checking/verdicts/roundings.py",
            "tablegen/checking/verdicts/steps.py",
            "tablegen/checking/model.py",
            "tablegen/table/findings.py",
        ],
        ["tests/*/test_verdict*.py"],
    ),
}

# Its bounds are rough by design, so a small change in one is no mistake.
SPARED = ["tablegen/kernel/usual.py"]

_COPIED = ["tablegen", "specs", "tests", "tools"]
_HEAVY_LIBRARIES = ["hypothesis.strategies", "numpy", "pandas", "pydantic.main", "pypdfium2", "rich.console", "typer"]
_PYTEST = ["-x", "--assert=plain", "--tb=no", "-o", "addopts=--import-mode=importlib", "-p", "no:cacheprovider"]
_PATIENCE = 120  # seconds, after which a mutant counts as caught in an endless loop
_NUDGE = 1.02  # about the size of a slip in the last digit of a coefficient

_OPPOSITES = [
    (ast.Add, ast.Sub),
    (ast.Mult, ast.Div),
    (ast.And, ast.Or),
    (ast.Lt, ast.LtE),
    (ast.Gt, ast.GtE),
    (ast.Eq, ast.NotEq),
    (ast.Is, ast.IsNot),
    (ast.In, ast.NotIn),
    ("min", "max"),
    ("minimum", "maximum"),
    ("any", "all"),
    ("sin", "cos"),
    ("ceil", "floor"),
    ("less", "less_equal"),
    ("greater", "greater_equal"),
]
_SWAPS = dict(_OPPOSITES) | {second: first for first, second in _OPPOSITES} | {ast.Pow: ast.Mult}


class Mutant(NamedTuple):
    module: Path
    line: int
    change: str
    source: str


def _with(node: ast.AST, **fields: object) -> ast.AST:
    changed = copy.copy(node)
    vars(changed).update(fields)
    return changed


def variants(node: ast.AST) -> Iterator[ast.AST]:
    """The small changes that can be made to one node of a syntax tree."""
    match node:
        case ast.BinOp(op=op) | ast.BoolOp(op=op) | ast.AugAssign(op=op) if type(op) in _SWAPS:
            yield _with(node, op=_SWAPS[type(op)]())
        case ast.Compare(ops=ops):
            for index, op in enumerate(ops):
                yield _with(node, ops=[*ops[:index], _SWAPS[type(op)](), *ops[index + 1 :]])
        case ast.UnaryOp(op=ast.USub() | ast.Not(), operand=operand) | ast.Call(func=ast.Name("abs"), args=[operand]):
            yield operand
        case ast.Constant(value=bool(truth)):
            yield ast.Constant(not truth)
        case ast.Constant(value=int(number) | float(number)):
            yield ast.Constant(round(number * _NUDGE, 12) if number and isinstance(number, float) else number + 1)
        case ast.Name(id=name, ctx=ast.Load()) if name in _SWAPS:
            yield _with(node, id=_SWAPS[name])
        case ast.Attribute(attr=name) if name in _SWAPS:
            yield _with(node, attr=_SWAPS[name])


def _nodes(tree: ast.AST) -> list[ast.AST]:
    """Every node but the decorators of classes, whose flags calculate nothing."""
    decorators = [top for node in ast.walk(tree) if isinstance(node, ast.ClassDef) for top in node.decorator_list]
    skipped = {node for top in decorators for node in ast.walk(top)}
    return [node for node in ast.walk(tree) if node not in skipped]


def mutants(module: Path, count: int, seed: int) -> Iterator[Mutant]:
    """Up to `count` mutants of a module, in the order of its lines."""
    tree = ast.parse(module.read_text(encoding="utf-8"))
    changes = [(node, variant) for node in _nodes(tree) for variant in variants(node)]
    random.Random(seed).shuffle(changes)
    for node, variant in sorted(changes[:count], key=lambda change: change[0].lineno):
        # deepcopy takes what its memo holds for the copy of a node, which puts the variant in the node's place.
        source = ast.unparse(copy.deepcopy(tree, {id(node): variant}))
        yield Mutant(module, node.lineno, f"{ast.unparse(node)}  ->  {ast.unparse(variant)}", source)


def _files(folder: Path, patterns: list[str]) -> list[Path]:
    found = {pattern: sorted(folder.glob(pattern)) for pattern in patterns}
    if stale := [pattern for pattern, paths in found.items() if not paths]:
        sys.exit(f"No file matches {', '.join(stale)}. Correct the list in tools/mutants.py.")
    return list(dict.fromkeys(path for paths in found.values() for path in paths))


def _passes(folder: Path, tests: list[Path], *, keep_bytecode: bool = False) -> bool:
    """Runs the tests in a fork, which has the libraries loaded and imports tablegen afresh from the folder."""
    if child := os.fork():
        return os.waitpid(child, 0)[1] == 0
    status = 1
    try:
        signal.alarm(_PATIENCE)
        os.chdir(folder)
        sys.path.insert(0, str(folder))
        sys.dont_write_bytecode = not keep_bytecode
        for stream in (sys.stdout, sys.stderr):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        status = pytest.main([*_PYTEST, *map(str, tests)])
    finally:
        os._exit(status)


def _survives(mutant: Mutant, folder: Path, tests: list[Path]) -> bool:
    # Moved aside, the original keeps its date, and so its bytecode stays good.
    original = mutant.module.rename(mutant.module.with_suffix(".original"))
    mutant.module.write_text(mutant.source, encoding="utf-8")
    survived = _passes(folder, tests)
    original.replace(mutant.module)
    return survived


def _try_subject(name: str, folder: Path, count: int, seed: int) -> None:
    modules, tests = (_files(folder, patterns) for patterns in SUBJECTS[name])
    modules = [module for module in modules if module not in _files(folder, SPARED)]
    if not _passes(folder, tests, keep_bytecode=True):
        sys.exit(f"The tests of the {name} fail without any mutant. Run pytest to see why.")
    tried = survivors = 0
    for mutant in (mutant for module in modules for mutant in mutants(module, count, seed)):
        tried += 1
        if _survives(mutant, folder, tests):
            survivors += 1
            print(f"{mutant.module.relative_to(folder)}:{mutant.line}: {mutant.change}", flush=True)
    print(f"{name}: {survivors} of {tried} mutants survive", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("subjects", nargs="*", default=list(SUBJECTS), help=f"any of {', '.join(SUBJECTS)}")
    parser.add_argument("--count", type=int, default=25, help="most mutants of each module")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    if unknown := set(options.subjects) - set(SUBJECTS):
        parser.error(f"{', '.join(sorted(unknown))}: choose from {', '.join(SUBJECTS)}")
    os.environ |= {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "OPENBLAS_NUM_THREADS": "1"}
    for library in _HEAVY_LIBRARIES:
        import_module(library)
    gc.freeze()  # or each fork's collector would walk, and so copy, all that is loaded
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        shutil.copy(ROOT / "pyproject.toml", folder)
        for name in _COPIED:
            shutil.copytree(ROOT / name, folder / name)
        for name in options.subjects:
            _try_subject(name, folder, options.count, options.seed)


if __name__ == "__main__":
    main()

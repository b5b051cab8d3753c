"""Imports run one way."""

import ast
from graphlib import TopologicalSorter
from pathlib import Path

PACKAGE = Path(__file__).parent.parent / "exactinv"
FLOORS = [
    [
        *("_version", "_errors", "_progress", "_limits", "_atomic", "_cached", "_pickles"),
        *("_numbers", "formulas"),
    ],
    ["_spectrum", "_fields", "_data", "_algebra", "_symbols"],
    ["_steps"],
    ["_matrix"],
    ["_forward", "_inverse", "_other", "_degeneracy", "_identities", "_working"],
    ["_files", "_plots"],
    ["_cli", "__main__", "__init__"],
]
FLOOR = {room: floor for floor, rooms in enumerate(FLOORS) for room in rooms}


def module_at(parts):
    path = PACKAGE.joinpath(*parts)
    return next((p for p in (path.with_suffix(".py"), path / "__init__.py") if p.exists()), None)


def imports(path):
    """The package's files that a file imports, also inside functions."""
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.module.split(".")[0] == "exactinv":
            parts = node.module.split(".")[1:]
            yield from (module_at([*parts, n.name]) or module_at(parts) for n in node.names)


def room(path):
    return path.relative_to(PACKAGE).parts[0].removesuffix(".py")


GRAPH = {path: set(imports(path)) for path in PACKAGE.rglob("*.py")}


def test_no_import_goes_up_a_floor():
    pairs = [(path, target) for path, targets in GRAPH.items() for target in targets]
    assert [pair for pair in pairs if FLOOR[room(pair[0])] < FLOOR[room(pair[1])]] == []


def test_no_imports_form_a_cycle():
    assert len(list(TopologicalSorter(GRAPH).static_order())) == len(GRAPH)


def test_the_checker_imports_no_proposer():
    reached, pending = set(), [PACKAGE / "_steps" / "check.py"]
    while pending:
        reached.add(path := pending.pop())
        pending += GRAPH[path] - reached
    proposers = {"columns", "band", "dense", "hyperplanes", "quadrics", "rational", "rounding"}
    names = {path.stem for path in reached if room(path) == "_steps"}
    assert proposers < {path.stem for path in PACKAGE.glob("_steps/*.py")}
    assert "step" in names and not names & proposers

"""Imports run one way, and the rules that the libraries impose are kept."""

import ast
import re
from graphlib import TopologicalSorter
from pathlib import Path

PACKAGE = Path(__file__).parent.parent / "exactinv"
FLOORS = [
    [
        *("_version", "_errors", "_progress", "_limits", "_atomic", "_pickles"),
        *("_turns", "_cached"),
        *("_numbers", "formulas"),
    ],
    ["_spectrum", "_fields", "_data", "_algebra", "_symbols"],
    ["_steps"],
    ["_matrix"],
    ["_forward", "_inverse", "_other", "_degeneracy", "_identities", "_working", "_completion"],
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


def files_with(pattern):
    """The package's files, by their path within it, whose text matches."""
    found = (path for path in GRAPH if re.search(pattern, path.read_text("utf-8")))
    return {path.relative_to(PACKAGE).as_posix() for path in found}


def test_the_package_has_one_lock():
    assert files_with(r"\bR?Lock\(") == {"_turns.py"}
    locking = files_with(r"functools(\.| import (\([^)]*|.*))cached_property")
    assert {name for name in locking if not name.startswith("_identities/")} == {"_cached.py"}


def test_unsteady_parts_of_the_libraries_are_not_used():
    assert files_with(r"\b_gr\b") == set()
    assert files_with(r"PurePoly\(") == set()
    with_integer_polynomials = files_with(r"\bfmpz_mpoly")
    assert with_integer_polynomials & files_with(r"\.factor\(\)") == {"_numbers/multivariate.py"}


def leaves_the_integer_width_open(call):
    name = ast.unparse(call.func)
    arguments = [*call.args, *(keyword.value for keyword in call.keywords)]
    is_numpy = name.startswith(("numpy.", "np."))
    if (is_numpy or name.endswith(".astype")) and "int" in map(ast.unparse, arguments):
        return True
    if not is_numpy or any(keyword.arg == "dtype" for keyword in call.keywords):
        return False
    function = name.split(".")[-1]
    if function in ("array", "full"):
        return len(call.args) < {"array": 2, "full": 3}[function]
    if function in ("asarray", "repeat", "tile", "sum", "cumsum", "prod"):
        return any(isinstance(first, ast.List | ast.ListComp) for first in call.args[:1])
    return function == "arange"


def test_arrays_of_exact_work_name_their_integer_type():
    """Pictures and the search for rounded data hold only floats, signs and positions."""
    found = [
        f"{path.name}:{node.lineno}"
        for path in GRAPH
        if not {"_plots", "rounded"} & set(path.relative_to(PACKAGE).parts)
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.Call) and leaves_the_integer_width_open(node)
    ]
    assert found == []

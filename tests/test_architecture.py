"""Imports run one way, private names stay with their owners, and the libraries' rules are kept."""

import ast
import re
import subprocess
import sys
from graphlib import TopologicalSorter
from pathlib import Path

PACKAGE = Path(__file__).parent.parent / "exactinv"
FLOORS = [
    ["_base"],
    ["_numbers", "formulas"],
    ["_text", "_algebra"],
    ["_symbols"],
    ["_data"],
    ["_steps"],
    ["_matrix", "_continua"],
    ["_search", "_forward"],
    ["_jacobi", "_direct", "_classify", "_identities", "_restricted"],
    ["_parameters", "_rounded", "_explain"],
    ["_completion"],
    ["_api"],
    ["_files", "_plots"],
    ["_cli"],
    ["__main__", "__init__"],
]
FLOOR = {room: floor for floor, rooms in enumerate(FLOORS) for room in rooms}
CORE = {
    "_base",
    "_numbers",
    "formulas",
    "_text",
    "_data",
    "_steps",
    "_matrix",
    "_search",
    "_forward",
}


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


def name(path):
    return path.relative_to(PACKAGE).as_posix()


def crossings():
    """The imports from one package to another."""
    pairs = ((path, target) for path, targets in GRAPH.items() for target in targets)
    return [(path, target) for path, target in pairs if room(path) != room(target)]


def test_a_package_imports_only_from_lower_floors():
    upward = [(name(a), name(b)) for a, b in crossings() if FLOOR[room(a)] <= FLOOR[room(b)]]
    assert upward == []


def test_the_core_has_one_door_to_each_feature_below_it():
    doors = {(name(a), room(b)) for a, b in crossings() if room(a) in CORE and room(b) not in CORE}
    assert doors == {
        ("_steps/proposers/quadrics.py", "_algebra"),
        ("_data/spectra.py", "_symbols"),
        ("_search/search.py", "_continua"),
        ("_search/classes.py", "_continua"),
    }


def test_a_plain_round_trip_loads_no_feature():
    program = (
        "import sys, exactinv as ei\n"
        "A = ei.reconstruct(ei.spectral_data([[1, 1, -1], [1, 3, 1], [-1, 1, 3]]))\n"
        "print(A, A.unique, *sys.modules)"
    )
    printed = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stdout
    assert "networkx" not in printed
    loaded = set(re.findall(r"exactinv\.(\w+)", printed))
    assert CORE <= loaded <= CORE | {"_api", "_continua", "_algebra"}


def private_names(tree):
    """Those that a file defines: as methods or attributes."""
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef):
            yield node.name
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            yield node.id
        elif isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store):
            yield node.attr


def test_a_private_attribute_is_used_by_its_owner_alone():
    """The owner is the file that defines it. A subclass may use it too, through ``self``."""
    trees = {path: ast.parse(path.read_text("utf-8")) for path in GRAPH}
    defined = {path: set(private_names(tree)) for path, tree in trees.items()}
    private = {x for names in defined.values() for x in names if re.fullmatch(r"_[^_].*[^_]", x)}
    private -= {"_eval_evalf", "_hashable_content", "_new"}  # SymPy's own
    found = []
    for path, tree in trees.items():
        for node in ast.walk(tree):
            if isinstance(node, ast.Attribute) and node.attr in private - defined[path]:
                if ast.unparse(node.value) not in ("self", "super()"):
                    found.append(f"{name(path)}:{node.lineno} {node.attr}")
            elif isinstance(node, ast.ImportFrom) and node.module.startswith("exactinv."):
                found += [f"{name(path)} {x.name}" for x in node.names if x.name in private]
    assert found == []


def test_no_imports_form_a_cycle():
    assert len(list(TopologicalSorter(GRAPH).static_order())) == len(GRAPH)


def test_the_checker_imports_no_proposer():
    reached, pending = set(), [PACKAGE / "_steps" / "check.py"]
    while pending:
        reached.add(path := pending.pop())
        pending += GRAPH[path] - reached
    assert PACKAGE / "_steps" / "step.py" in reached
    assert [name(path) for path in reached if "proposers" in path.parts] == []


def files_with(pattern):
    """The package's files, by their path within it, whose text matches."""
    found = (path for path in GRAPH if re.search(pattern, path.read_text("utf-8")))
    return {path.relative_to(PACKAGE).as_posix() for path in found}


def test_the_package_has_one_lock():
    assert files_with(r"\bR?Lock\(") == {"_base/turns.py"}
    locking = files_with(r"functools(\.| import (\([^)]*|.*))cached_property")
    assert set(locking) == {"_base/cached.py"}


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
        if not {"_plots", "_rounded"} & set(path.relative_to(PACKAGE).parts)
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.Call) and leaves_the_integer_width_open(node)
    ]
    assert found == []

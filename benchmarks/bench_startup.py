"""Whole processes: small reconstructions, and the refusal of oversized input."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.harness import Figure, process, random_matrix, ratio

EXAMPLE = Path(__file__).parents[1] / "examples" / "spectra.json"
OVERSIZED = [
    ("spectra", "9^9^9^9"),
    ("spectra", "1e999999999999"),
    ("reconstruct", '{"spectra": ["(x+1)^99999999"]}'),
    ("reconstruct", '{"spectra":' + "[" * 100_000),
    ("spectra", "(" * 100_000 + "1" + ")" * 100_000),
    ("spectra", "%%MatrixMarket matrix coordinate real general\n2000000000 2000000000 1"),
]
EIGENVALS = f"""
import sympy, exactinv
A = sympy.Matrix({random_matrix(4)})
exactinv.reconstruct([A[:n, :n].eigenvals() for n in range(1, 5)])
"""


def figures() -> Iterator[Figure]:
    yield ratio(
        "exactinv reconstruct, 3 x 3 / python -c 'import sympy'",
        process("-m", "exactinv", "reconstruct", str(EXAMPLE)),
        process("-c", "import sympy"),
        at_most=1,
    )
    yield ratio(
        "reconstruct from eigenvals(), 4 x 4 / python -c 'import sympy'",
        process("-c", EIGENVALS),
        process("-c", "import sympy"),
        at_most=5,
    )
    times = [process("-m", "exactinv", name, "-", stdin=text, status=2) for name, text in OVERSIZED]
    yield Figure("slowest refusal of oversized input", max(times), "s", at_most=2)

"""Whole processes: a small reconstruction, and the refusal of oversized input."""

import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from benchmarks.harness import Figure, ratio, seconds

EXAMPLE = Path(__file__).parents[1] / "examples" / "spectra.json"
OVERSIZED = [
    ("spectra", "9^9^9^9"),
    ("spectra", "1e999999999999"),
    ("reconstruct", '{"spectra": ["(x+1)^99999999"]}'),
    ("reconstruct", '{"spectra":' + "[" * 100_000),
    ("spectra", "(" * 100_000 + "1" + ")" * 100_000),
    ("spectra", "%%MatrixMarket matrix coordinate real general\n2000000000 2000000000 1"),
]


def process(*arguments: str, stdin: str = "", status: int = 0) -> float:
    def run() -> None:
        done = subprocess.run(
            [sys.executable, *arguments], input=stdin, capture_output=True, text=True
        )
        assert done.returncode == status, done.stderr

    return seconds(run, repeat=7)


def figures() -> Iterator[Figure]:
    yield ratio(
        "exactinv reconstruct, 3 x 3 / python -c 'import sympy'",
        process("-m", "exactinv", "reconstruct", str(EXAMPLE)),
        process("-c", "import sympy"),
        at_most=1,
    )
    times = [process("-m", "exactinv", name, "-", stdin=text, status=2) for name, text in OVERSIZED]
    yield Figure("slowest refusal of oversized input", max(times), "s", at_most=2)

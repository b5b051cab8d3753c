"""The provers, against SymPy's ``cancel`` on one of the paper's sums."""

import subprocess
import sys
from collections.abc import Iterator

import sympy

import exactinv as ei
from benchmarks.harness import Figure, peak_memory, ratio, seconds
from exactinv import formulas
from exactinv._identities.catalogue import CATALOGUE
from exactinv._identities.expansion import expands_to_zero


def sympy_cancel(n: int) -> None:
    x, y = sympy.symbols(f"x:{n}"), sympy.symbols(f"y:{n}")
    inverse = formulas.cauchy_inverse(x, y)
    left = sum(y[i] * inverse[i][j] / x[j] for i in range(n) for j in range(n))
    right = sympy.prod(y) / sympy.prod(x) * (sum(x) - sum(y))
    # Without `together`, cancel multiplies all the denominators out and takes far longer.
    assert sympy.cancel(sympy.together(left - right)) == 0


def expand(n: int) -> None:
    assert expands_to_zero(CATALOGUE["cauchy-sum-y-over-x"], n)


def classical_claims() -> None:
    pairs = "prod(i, prod(j < i, (x_i - x_j)*(y_j - y_i)))"
    assert ei.prove(f"det(C) = {pairs}/prod(i, prod(j, x_i - y_j))").complete
    assert ei.prove("sum(j, x_j^(n-1+r)/p'(x_j)) = hsym(r, x)").complete


def whole_command() -> None:
    subprocess.run([sys.executable, "-m", "exactinv", "verify"], check=True, capture_output=True)


def figures() -> Iterator[Figure]:
    assert ei.verify()
    yield peak_memory("verify, peak memory", at_most=1000)
    baseline = seconds(lambda: sympy_cancel(4), repeat=1)
    ours = seconds(lambda: expand(4))
    yield ratio("cauchy-sum-y-over-x, n = 4: SymPy cancel / expansion", baseline, ours, at_least=50)
    yield ratio("exactinv verify / that SymPy run", seconds(whole_command), baseline, at_most=3)
    claims = seconds(classical_claims)
    yield ratio("prove, two classical claims / that SymPy run", claims, baseline, at_most=1)

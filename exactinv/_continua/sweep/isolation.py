"""How far around an exact band matrix the chart holds no other.

Let f be the defect, with Jacobian J and Hessians H at the matrix, over C columns. Let w'J = 0, and
W be the sum of the lengths of w's parts in the columns. At another zero, t away, with s = sum|t_k|,
Taylor's theorem gives |Jt| <= sqrt(C) s^2 / 2 and |t'(w H)t| <= W s^3 / 3. So if w H + J'J is
positive definite, s cannot be small. At a simple zero, w = 0.
"""

import math
from collections.abc import Sequence
from itertools import combinations, combinations_with_replacement

import numpy
from flint import arb, arb_mat

from exactinv._continua.sweep.batches import Doubles
from exactinv._continua.sweep.chart import Chart
from exactinv._numbers.algebraic import ZERO, Number, dot
from exactinv._numbers.balls import Imprecise
from exactinv._numbers.linear import row_reduce
from exactinv._numbers.roots import real_roots
from exactinv._steps.partial_matrix import PartialMatrix
from exactinv._steps.step import Step

_STEP = 2.0**-50  # of the difference quotients


def exact_rank(chart: Chart, matrix: PartialMatrix) -> int:
    """The rank of the defect over all small rotations in the eigenspaces of the spheres.

    The angles are some of those, so the rank of J is no higher.
    """
    partials, tangents = matrix.chain(), []
    columns = [
        [*[ZERO] * (n - len(x.column.above)), *x.column.above] for n, x in enumerate(partials)
    ]
    for n in sorted({plane.step for plane in chart.planes}):
        step = Step(partials[n - 1], chart.problem.step_data(n))
        for eigenvalue, _ in real_roots(step.spheres):
            for u, v in combinations(step.block.eigenspace(eigenvalue), 2):
                tangent: list[Number] = [
                    u[i] * dot(v, columns[j]) - v[i] * dot(u, columns[j]) if i < n <= j else ZERO
                    for i, j in chart.outside
                ]
                tangents.append(tangent)
    return len(row_reduce(tangents))


def radius(chart: Chart, signs: Sequence[int], angles: Sequence[arb], rank: int) -> float:
    """A bound below sum|t_k| for any other zero, if J has at most this rank; or Imprecise."""
    size, count = len(angles), len(chart.outside)
    if not size:
        return math.inf

    def moved(*ways: int) -> arb_mat:
        point = [x + _STEP * ways.count(k) for k, x in enumerate(angles)]
        return arb_mat(1, count, chart.defect(signs, point))

    # The defect is zero at the matrix itself, and none of its derivatives exceeds 1.
    error = arb_mat(1, count, [arb(0, _STEP)] * count)
    firsts = [moved(k) for k in range(size)]
    slopes = arb_mat([(first / _STEP + error).entries() for first in firsts])
    form, weight = slopes * slopes.transpose(), arb(0)
    if rank < size:
        bends = {
            (k, m): (moved(k, m) - firsts[k] - firsts[m]) / _STEP**2 + error
            for k, m in combinations_with_replacement(range(size), 2)
        }
        weights = _weights(slopes, bends, rank)
        for (k, m), bend in bends.items():
            form[k, m] = form[m, k] = form[k, m] + (bend * weights)[0, 0]
        for n in range(chart.bandwidth + 1, chart.order):
            part = [x for x, (_, j) in zip(weights.entries(), chart.outside) if j == n]
            weight += sum((x.abs_upper() ** 2 for x in part), arb(0)).sqrt()
    # The positive root of least / size = weight s / 3 + C s^2 / 4, as |t|^2 >= s^2 / size.
    value, columns = _below_eigenvalues(form) / size, chart.order - 1 - chart.bandwidth
    root = 2 * value / (weight / 3 + ((weight / 3) ** 2 + columns * value).sqrt())
    return float(root.lower())


def _weights(slopes: arb_mat, bends: dict[tuple[int, int], arb_mat], rank: int) -> arb_mat:
    """Weights w with w'J = 0, under which the Hessians seem to be positive on the kernel of J."""
    jacobian, size = _doubles(slopes).T, slopes.nrows()
    hessians = numpy.zeros((size, size, len(jacobian)))
    for (k, m), bend in bends.items():
        hessians[k, m] = hessians[m, k] = _doubles(bend)[0]
    left, _, right = numpy.linalg.svd(jacobian)
    kernel, cokernel = right[rank:], left[:, rank:]
    forms = numpy.einsum("ak,bm,kme,ew->abw", kernel, kernel, hessians, cokernel)
    forms = forms.reshape(len(kernel) ** 2, -1)
    guess = cokernel @ numpy.linalg.lstsq(forms, numpy.eye(len(kernel)).ravel(), rcond=1e-6)[0]
    scaled = (guess / (numpy.linalg.norm(guess) or 1) / 2**k for k in range(24))
    best = max(scaled, key=lambda w: numpy.linalg.eigvalsh(hessians @ w + jacobian.T @ jacobian)[0])
    weights = arb_mat(len(best), 1, best.tolist())
    if not rank:
        return weights
    # If these images are independent, they span all that J reaches, and are projected away.
    images = arb_mat(right[:rank].tolist()) * slopes
    try:
        return weights - images.transpose() * (images * images.transpose()).solve(images * weights)
    except ZeroDivisionError:
        raise Imprecise from None


def _below_eigenvalues(form: arb_mat) -> arb:
    """A positive number that Sylvester's criterion proves to lie below all eigenvalues."""
    least = arb(0.99 * float(numpy.linalg.eigvalsh(_doubles(form))[0]))
    rows = [
        [x - least if i == j else x for j, x in enumerate(row)]
        for i, row in enumerate(form.tolist())
    ]
    minors = (arb_mat([row[:k] for row in rows[:k]]).det() for k in range(1, len(rows) + 1))
    if not all(value > 0 for value in (least, *minors)):
        raise Imprecise
    return least


def _doubles(matrix: arb_mat) -> Doubles:
    if not all(entry.is_finite() for entry in matrix.entries()):
        raise Imprecise
    return numpy.array([list(map(float, row)) for row in matrix.tolist()], float)

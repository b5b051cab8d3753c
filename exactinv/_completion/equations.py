"""The equations that say that the leading blocks have their eigenvalues.

Let p be a block's characteristic polynomial, and q the one of the given eigenvalues. The remainder
of p by q must vanish. Where eigenvalues repeat, two more conditions hold for every real symmetric
matrix. They lose no real solution, and keep out complex matrices that cannot be diagonalised,
among which the real ones would be singular points.
"""

from collections import Counter
from collections.abc import Iterator, Sequence

from flint import fmpq_mpoly

from exactinv._algebra.metering import remainder, times
from exactinv._algebra.ring import coefficients
from exactinv._completion.problem import Problem
from exactinv._completion.translation import Translation
from exactinv._numbers.polynomial import Polynomial

Matrix = list[list[fmpq_mpoly]]


def spectral_equations(
    problem: Problem, translation: Translation, rows: Matrix
) -> list[fmpq_mpoly]:
    """Polynomials whose common real zeros are the matrices that have the eigenvalues."""
    repeated = {order: _repeated(problem, translation, order) for order in problem.orders}
    # The whole adjugate of a block is needed only if it has a repeated eigenvalue.
    whole = max((order for order, factor in repeated.items() if not factor.is_one()), default=0)
    equations: list[fmpq_mpoly] = []

    def require(divisor: fmpq_mpoly, multiples: Sequence[fmpq_mpoly]) -> None:
        for multiple in multiples:
            rest = translation.reduced(remainder(multiple, divisor))
            equations.extend(c for c in coefficients(rest, "x") if c and c not in equations)

    blocks = _blocks(translation, rows[: problem.orders[-1]], whole)
    for order, (polynomial, corner) in enumerate(blocks, 1):
        if order not in repeated:
            continue
        require(_given(problem, translation, order), [polynomial])
        # An eigenvalue with m copies is a zero of order m - 1 of the whole adjugate.
        if not repeated[order].is_one():
            require(repeated[order], [entry for i, row in enumerate(corner) for entry in row[i:]])
        # The last column of the adjugate vanishes modulo the factor shared with the block before.
        if order in problem.spectra and order - 1 in problem.spectra:
            shared = problem.spectra[order].polynomial.gcd(problem.spectra[order - 1].polynomial)
            if shared.degree > 0 and _is_in_ring(translation, shared):
                require(translation.ring.polynomial(shared), corner[-1][:-1])
    return equations


def _is_in_ring(translation: Translation, polynomial: Polynomial) -> bool:
    return translation.ring.extended([], polynomial.parts) == translation.ring


def _given(problem: Problem, translation: Translation, order: int) -> fmpq_mpoly:
    """The monic polynomial q of a block's given eigenvalues."""
    ring = translation.ring
    product = ring.context.constant(1)
    if order in problem.spectra:
        product = ring.polynomial(problem.spectra[order].polynomial)
    for value in problem.varying.get(order, ()):
        product = times(product, ring.variable("x") - translation.polynomial(value))
    return translation.reduced(product)


def _repeated(problem: Problem, translation: Translation, order: int) -> fmpq_mpoly:
    """A factor of gcd(q, q'), and all of it if the eigenvalues are numbers."""
    ring = translation.ring
    product = ring.context.constant(1)
    if order in problem.spectra:
        given = problem.spectra[order].polynomial
        if _is_in_ring(translation, common := given.gcd(given.derivative())):
            product = ring.polynomial(common)
    for value, copies in Counter(problem.varying.get(order, ())).items():
        for _ in range(copies - 1):
            product = times(product, ring.variable("x") - translation.polynomial(value))
    return translation.reduced(product)


def _blocks(
    translation: Translation, rows: Matrix, whole: int
) -> Iterator[tuple[fmpq_mpoly, Matrix]]:
    """For each leading block A, det(xI - A) and the last corner G of adj(xI - A).

    G is the whole adjugate up to the order ``whole``, and then as wide as the band. For the next
    column (a, h), with u = G a, the next polynomial is q = (x - h) p - a . u. By Sylvester's
    identity the next corner is (G q + u u') / p, bordered by u and p.
    """
    ring, reduced = translation.ring, translation.reduced
    bandwidth = max(i - j for i, row in enumerate(rows) for j in range(i + 1) if row[j] or i == j)
    zero, p = ring.context.constant(0), ring.context.constant(1)
    corner: Matrix = []
    for n, row in enumerate(rows):
        column = row[n - len(corner) : n]
        u = [reduced(sum(map(times, line, column), zero)) for line in corner]
        q = reduced(times(ring.variable("x") - row[n], p) - sum(map(times, column, u), zero))
        width = n + 1 if n < whole else max(bandwidth, 1)
        kept = range(max(0, len(corner) + 1 - width), len(corner))
        inner = {
            (i, j): reduced(reduced(times(corner[i][j], q) + times(u[i], u[j])) // p)
            for i in kept
            for j in kept
            if i <= j
        }
        corner = [[*(inner[min(i, j), max(i, j)] for j in kept), u[i]] for i in kept]
        corner.append([*(u[i] for i in kept), p])
        p = q
        yield p, corner

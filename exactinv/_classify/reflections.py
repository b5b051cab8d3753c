"""A cheap witness of a second matrix, for any bandwidth.

Let Q be the reflection in an eigenvector v of A(n), and the identity on later rows. Then Q A Q has
all the nested spectra of A. It stays in the band if each later column is orthogonal to v, or has
all of v within its part of the band.
"""

from collections.abc import Sequence

from flint import arb

from exactinv._numbers.algebraic import ball
from exactinv._numbers.balls import ball_sign, dot, working_precision
from exactinv._numbers.linear import Vector
from exactinv._numbers.polynomial import Polynomial
from exactinv._numbers.roots import real_roots
from exactinv._steps.block import Block


def has_reflected_rival(block: Block, parts: Sequence[Vector]) -> bool:
    """Whether such a Q A Q differs from A in the size of an entry. False proves nothing.

    ``parts`` are the next columns within the block's rows and the band, so each is one shorter than
    the one before, or is whole. v is the part of the first one in an eigenspace.
    """
    entries = (entry // block.repeated for entry in block.adjugate_times(parts[0]))
    vector = [next(entries) for _ in parts[0]]  # v upwards, as polynomials in its eigenvalue
    eigenvalues = block.polynomial // block.repeated
    for entry in entries:
        if not (eigenvalues := eigenvalues.gcd(entry)).degree:
            return False
    for part in parts:
        product = sum((entry * x for entry, x in zip(vector, part[::-1])), Polynomial([]))
        for entry in vector[len(part) :]:
            eigenvalues = eigenvalues.gcd(entry % eigenvalues * product)
    with working_precision(256 + 8 * block.order):
        for eigenvalue, _ in real_roots(eigenvalues):
            balls = [entry.enclose()(ball(eigenvalue)) for entry in vector]
            if any(_changes_size(balls, [*map(ball, part[::-1])]) for part in parts):
                return True
    return False


def _changes_size(vector: Sequence[arb], part: Sequence[arb]) -> bool:
    weight = 2 * dot(vector[: len(part)], part) / dot(vector, vector)
    return any(ball_sign(abs(x - weight * y) - abs(x)) for x, y in zip(part, vector))

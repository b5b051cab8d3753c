"""A witness of a second matrix from a symmetry of a block, such as the mirror of a grid.

Later steps see A(n) only through P' A(n)^k P, where P holds the later columns within its rows. So
any other P in the band with the same moments keeps all nested spectra. Doubles propose Q P, where Q
negates some of the spaces that the corner of the resolvent leaves invariant. Integers prove it.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import islice, product

import numpy
from flint import fmpq, fmpq_mat, fmpz_mat
from numpy.typing import NDArray

from exactinv._numbers.limbs import single_threaded
from exactinv._numbers.linear import Vector, all_rational
from exactinv._steps.block import Block
from exactinv._steps.equivalence import Forest

Doubles = NDArray[numpy.float64]
_NOISE = 1e-8
_POLES = (0.31 + 0.23j, -0.57 + 0.11j, 0.83 + 0.17j)  # beside a spectrum within [-1, 1]
_PATTERNS, _PROOFS, _DENOMINATOR = 2**10, 4, 10**4


def has_mirrored_rival(block: Block, parts: Sequence[Vector]) -> bool:
    """Whether such a matrix differs from A in the size of an entry. False proves nothing.

    The block is rational. ``parts`` are the next columns within its rows and the band.
    """
    size = len(parts[0])
    entries = all_rational([x for part in parts for x in block.padded(part)[-size:]])
    if entries is None or not any(entries):
        return False
    own = fmpq_mat(len(parts), size, entries)
    scale = max(map(abs, entries))
    outside = numpy.array([[i < size - len(part) for i in range(size)] for part in parts], bool)
    with single_threaded():
        spaces = _invariant_spaces(fmpz_mat(block.integral.rows), size)
        images = list(islice(_images(spaces, _doubles(own / scale), outside), _PROOFS))
    for image in images:
        guesses = (Fraction(x).limit_denominator(_DENOMINATOR) for x in (image * ~outside).ravel())
        other = fmpq_mat(len(parts), size, [fmpq(*x.as_integer_ratio()) for x in guesses]) * scale
        differs = any(abs(x) != abs(y) for x, y in zip(own.entries(), other.entries()))
        if differs and _have_same_moments(block, own, other):
            return True
    return False


def _doubles(matrix: fmpq_mat) -> Doubles:
    return numpy.array([list(map(float, row)) for row in matrix.tolist()], float)


def _invariant_spaces(matrix: fmpz_mat, size: int) -> list[Doubles]:
    """Projectors onto what seem to be the least spaces that the resolvent's corner keeps."""
    rows = matrix.tolist()
    bound = int(max(sum(map(abs, row)) for row in rows)) or 1
    values, vectors = numpy.linalg.eigh([[int(x) / bound for x in row] for row in rows])
    values = (2 * values - values[0] - values[-1]) / ((values[-1] - values[0]) or 1)
    tails = vectors[-size:]
    first, *others = ((tails * (1 / (pole - values)).real) @ tails.T for pole in _POLES)
    _, axes = numpy.linalg.eigh(first)
    forest = Forest()
    for i, j in numpy.argwhere(sum(abs(axes.T @ corner @ axes) for corner in others) > _NOISE):
        forest.join(int(i), int(j))
    roots = numpy.array(list(map(forest.root, range(size))), numpy.intp)
    return [axes[:, roots == root] @ axes[:, roots == root].T for root in numpy.unique(roots)]


def _images(
    spaces: Sequence[Doubles], parts: Doubles, outside: NDArray[numpy.bool_]
) -> Iterator[Doubles]:
    """The parts with some spaces negated, wherever they seem to stay in the band and to change."""
    pieces = numpy.array([parts @ space for space in spaces], float)
    pieces = pieces[abs(pieces).max((1, 2)) > _NOISE]
    # The band is linear in the signs, so a few of them fix the others.
    conditions = pieces[:, outside]
    sizes, axes = numpy.linalg.eigh(conditions @ conditions.T)
    free = axes[:, sizes < _NOISE].T
    for k in range(len(free)):
        pivot = abs(free[k]).argmax()
        row = free[k] / free[k, pivot]
        free -= numpy.outer(free[:, pivot], row)
        free[k] = row
    for choice in islice(product((1, -1), repeat=len(free)), _PATTERNS):
        signs = numpy.array(choice, float) @ free
        image = numpy.tensordot(numpy.sign(signs), pieces, 1)
        if abs(abs(signs) - 1).max() < _NOISE**0.5 < abs(abs(image) - abs(parts)).max():
            yield image


def _have_same_moments(block: Block, first: fmpq_mat, second: fmpq_mat) -> bool:
    """Whether P' A^k P is the same for every k, where the rows of these are the columns of P."""
    matrix, count = fmpz_mat(block.integral.rows), first.nrows()
    rows = [*first.tolist(), *second.tolist()]
    both, _ = fmpq_mat([[*[fmpq()] * (block.order - len(row)), *row] for row in rows]).numer_denom()
    ends, powers = both.transpose(), both
    for _ in range(block.order):  # by Cayley and Hamilton, the later powers follow
        moments = (powers * ends).tolist()
        if [row[:count] for row in moments[:count]] != [row[count:] for row in moments[count:]]:
            return False
        powers *= matrix
    return True

"""From the last d x d corner of adj(xI - A) to a band matrix: Euclid's algorithm in blocks.

Lanczos's basis comes from the vectors A^m e_i of the last d rows, ordered by m and then from the
last row up. Vector number m d + k of that list has the *position* m d + k. A vector u is held as
the coefficients of e_i' adj(xI - A) u, from the highest power down, in the same order. So A moves
it by d places, and if u is orthogonal to all earlier vectors, it starts with u . u.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from flint import arb_poly

from exactinv._numbers.polynomial import Polynomial

Corner = Sequence[Sequence[Any]]


class Row(NamedTuple):
    """A row of B = C^-1 A C, for a diagonal C. Rows are found from the last one up.

    ``above`` has the entries from the diagonal up. ``norm`` is the square of the row's entry of C.
    """

    position: int
    norm: Any
    above: list[Any]


def lanczos(
    corner: Corner, polynomial: Any, is_new: Callable[[Sequence[int], Any], bool]
) -> Iterator[Row]:
    """The rows that are coupled to the last d. The polynomials are exact, or balls.

    ``is_new`` says whether a vector leaves the span of the earlier ones, given its squared distance
    and the positions so far, with its own. If it does not, the band gets narrower from there on.
    """
    width, order, kind = len(corner), polynomial.degree, type(polynomial)
    if isinstance(polynomial, arb_poly):
        order = order()

    def held(row: Sequence[Any]) -> Any:
        return kind([entry[m] for m in reversed(range(order)) for entry in reversed(row)])

    def moved(vector: Any) -> Any:
        return vector.shifted(-width) if kind is Polynomial else vector.right_shift(width)

    vectors, positions = [held(row) for row in reversed(corner)], list(range(width))
    norms = [polynomial[order]] * width
    inverses = list(norms)
    for j, vector in enumerate(vectors):
        image = moved(vector)
        if j < width:  # A adj(xI - A) = x adj(xI - A) - p I
            image -= held([polynomial if k == j else kind() for k in reversed(range(width))])
        entries = []
        for i in range(max(0, j - width), len(vectors)):
            entries.append(image[positions[i]] * inverses[i])
            image -= vectors[i] * entries[-1]
        position = positions[j] + width
        if is_new([*positions, position], norm := image[position]):
            vectors.append(image)
            positions.append(position)
            norms.append(norm)
            inverses.append(1 / norm)
            entries.append(norms[0])
        yield Row(positions[j], norms[j], entries[min(j, width) :])


def band_rows(
    rows: Sequence[Row], diagonal: Sequence[Any], sqrt: Callable[[Any], Any]
) -> list[dict[int, Any]]:
    """The symmetric matrix, below the uncoupled entries of ``diagonal``."""
    matrix: list[dict[int, Any]] = [{i: x} for i, x in enumerate(diagonal)]
    matrix += [{} for _ in rows]
    last = len(matrix) - 1
    for j, row in enumerate(rows):
        inverse = 1 / row.norm
        for i, entry in enumerate(row.above, j):
            value = entry if i == j else entry * sqrt(rows[i].norm * inverse)
            matrix[last - i][last - j] = matrix[last - j][last - i] = value
    return matrix

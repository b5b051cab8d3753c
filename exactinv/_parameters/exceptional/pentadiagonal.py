"""Where a second pentadiagonal matrix has the nested spectra of a regular one.

Such a matrix leaves the given one at step 2, or at a step that meets the alpha-condition, by the
other corner of the rectangle. Each later step is linear in the three products of its column's
entries, which must have rank one. A complex solution of a regular step is real, so no sign is ever
asked. Rows are scaled freely, which keeps square roots out.
"""

from collections.abc import Sequence
from functools import reduce
from typing import Any, NamedTuple

from exactinv._parameters.classify.equations import alpha_equations
from exactinv._parameters.exceptional.loci import ClosedSet, Equations, Locus, Outcome, where
from exactinv._parameters.exceptional.roots import (
    AdjoinedRoot,
    RootFound,
    Value,
    WithRoot,
    mapped,
    norm_on,
    rational_parts_of,
)
from exactinv._parameters.step import ParametricBlock
from exactinv._symbols import work
from exactinv._symbols.functions import RationalFunction

Triple = Sequence[Value]  # the entries 11, 12 and 22 of a symmetric 2 x 2 matrix


class KnownStep(NamedTuple):
    """A step of the given matrix: its block, its column, and the next polynomial."""

    block: ParametricBlock
    column: Sequence[Any]
    following: RationalFunction


def pentadiagonal_rivals(steps: Sequence[KnownStep], excluded: Equations) -> ClosedSet:
    """The values at which a second matrix fits. ``steps`` are those from step 2 on."""
    polynomials = [_Polynomials.of(step) for step in steps]
    alphas = [alpha_equations(step.block) for step in steps]

    def test(locus: Locus) -> Outcome:
        exceptions: list[Equations] = []
        for k in reversed(range(len(steps))):
            if not all(map(locus.is_zero, alphas[k])):
                exceptions.append(alphas[k])
                continue
            rival = _Rival(locus, polynomials[k:])
            if rival.survives_from(steps[k]):
                return Outcome(True, rival.exceptions)
            exceptions += rival.exceptions
        return Outcome(False, exceptions)

    return where(test, steps[0].block.field, excluded)


class _Polynomials(NamedTuple):
    """What a step asks of any branch: p, q, and the right side of (1), highest power first."""

    p: RationalFunction
    q: RationalFunction
    right_side: list[RationalFunction]

    @classmethod
    def of(cls, step: KnownStep) -> "_Polynomials":
        form = step.block.form(step.column)
        coefficients = [form[k] for k in reversed(range(step.block.order))]
        return cls(step.block.polynomial, step.following, coefficients)


class _Rival:
    """The branches that leave the given matrix at the first of these steps, on a whole locus.

    What is found holds off the ``exceptions``. Among them is every point at which a branch that
    ends here may go on.
    """

    def __init__(self, locus: Locus, steps: Sequence[_Polynomials]) -> None:
        self.locus, self.steps = locus, steps
        self.exceptions: list[Equations] = []

    def survives_from(self, step: KnownStep) -> bool:
        """Whether a branch reaches the end. The first step must meet the alpha-condition."""
        if len(self.steps) == 1:
            return True
        rows: Any = step.block.corner
        corner, (x, y) = (rows[0][0], rows[0][1], rows[1][1]), step.column
        for k in reversed(range(step.block.order - 1)):
            # The column is reflected in the axes that all the coefficients of the corner share.
            gap, mixed = (corner[0] - corner[2])[k], corner[1][k] * 2
            if self._is_nonzero([gap, mixed]):
                return self._goes_on(0, corner, [gap * x + mixed * y, mixed * x - gap * y])
        return False

    def _is_nonzero(self, values: Sequence[Value]) -> bool:
        """Whether not all values are zero on the locus. Where they are is then an exception."""
        norms = [x for value in values if (x := norm_on(self.locus, value)) is not None]
        if norms:
            self.exceptions.append(norms)
        return bool(norms)

    def _goes_on(self, index: int, corner: Triple, direction: Sequence[Value]) -> bool:
        """Whether the branch reaches the end, after a column along this direction."""
        p, q, right_side = self.steps[index]
        x, y = self._shortened(direction)
        top, length = p.degree - 1, right_side[0]
        weight = corner[0][top] * x * x + corner[2][top] * y * y
        image = corner[1] * x + corner[2] * y
        first = corner[2] * weight * q + image * image * length
        first = mapped(first, lambda f: divmod(self.locus.reduced(f), p)[0])
        following = [first, image * length, image * 0 + p * length]
        return self._fits(index + 1, self._shortened(following))

    def _shortened(self, values: Sequence[Value]) -> list[Value]:
        """The values over a common factor, which is not zero where they are not all zero."""
        values = [mapped(value, self.locus.reduced) for value in values]
        tops = [part.top for value in values for part in rational_parts_of(value) if part]
        field = self.locus.field
        if not tops or field.numbers.degree > 1:
            return values
        common = field.fraction(reduce(work.gcd, tops, tops[0] * 0) * tops[0].leading_coefficient())
        return [mapped(value, lambda part: part / common) for value in values]

    def _fits(self, index: int, corner: Triple) -> bool:
        """Whether a column fits this step, and its branch reaches the end."""
        p, _, right_side = self.steps[index]
        zero = corner[0] * 0
        rows = [[corner[0][k], corner[1][k] * 2, corner[2][k]] for k in reversed(range(p.degree))]
        first, *others = (_Row(row, zero + value) for row, value in zip(rows, right_side))
        second = next((row for row in others if not self._is_zero(_cross(first, row))), None)
        if second is None:
            return False  # the block has a repeated eigenvalue, so no point here is regular
        solutions = (_solved(first, second, row) for row in others if row is not second)
        found = next((x for x in solutions if not self._is_zero([*x.form, x.value])), None)
        if found is None:
            self._is_nonzero(_cross(first, second))
            return index + 1 == len(self.steps) or self._forks(index, corner, first, second)
        products, scale = found
        misses = [_dot(row.form, products) - row.value * scale for row in others]
        if self._is_nonzero([*misses, _determinant(products, products)]):
            return False
        if not self._is_nonzero([scale]):
            # Three equations of rank two, whose right sides do not agree.
            return not self._is_nonzero(products)
        return self._takes(index, corner, products)

    def _is_zero(self, values: Sequence[Value]) -> bool:
        return all(norm_on(self.locus, value) is None for value in values)

    def _takes(self, index: int, corner: Triple, products: Triple) -> bool:
        """Whether the branch reaches the end after the column with these products, at any scale."""
        if index + 1 == len(self.steps):
            return True
        for direction in (products[:2], products[1:]):
            if self._is_nonzero(direction):
                return self._goes_on(index, corner, direction)
        return False

    def _forks(self, index: int, corner: Triple, first: "_Row", second: "_Row") -> bool:
        """Whether the branch reaches the end from a step of its own that has four columns."""
        along = _cross(first, second)
        place = next(k for k in range(3) if self._is_nonzero([along[k]]))
        zero = first.value * 0
        axis = _Row([zero + 1 if k == place else zero for k in range(3)], zero)
        start = _solved(first, second, axis).form
        # The products are start + c * along, where c solves a quadratic equation.
        lead, middle = _determinant(along, along), _determinant(start, along)
        root = AdjoinedRoot(middle * middle - lead * _determinant(start, start))
        centre = [x * lead - y * middle for x, y in zip(start, along)]
        try:
            lifted = [WithRoot(x, x * 0, root) for x in corner]
            return self._takes(index, lifted, [WithRoot(*x, root) for x in zip(centre, along)])
        except RootFound as found:
            plain, weight = found.element.plain, found.element.weight
            if found.element.root is not root:
                raise
        self._is_nonzero([weight])
        return any(
            self._takes(index, corner, [x * weight + y * side for x, y in zip(centre, along)])
            for side in (plain, plain * -1)
        )


class _Row(NamedTuple):
    """A linear equation on the three products; or its solution ``form`` over ``value``."""

    form: list[Value]
    value: Value


def _dot(left: Triple, right: Triple) -> Value:
    return left[0] * right[0] + left[1] * right[1] + left[2] * right[2]


def _cross(first: _Row, second: _Row) -> list[Value]:
    a, b = first.form, second.form
    return [a[i] * b[j] - a[j] * b[i] for i, j in ((1, 2), (2, 0), (0, 1))]


def _solved(first: _Row, second: _Row, third: _Row) -> _Row:
    """Cramer's rule: the three numerators, and the determinant."""
    crosses = _cross(second, third), _cross(third, first), _cross(first, second)
    values = first.value, second.value, third.value
    return _Row([_dot(column, values) for column in zip(*crosses)], _dot(crosses[2], third.form))


def _determinant(left: Triple, right: Triple) -> Value:
    """Twice the determinant of a symmetric matrix, as a bilinear form."""
    return left[0] * right[2] + left[2] * right[0] - left[1] * right[1] * 2

"""A proposer: guesses at the exact entries of a column that is known as balls."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from flint import arb, fmpq

from exactinv._data.rows import Rows
from exactinv._numbers.algebraic import ZERO, Number, ball, terms_of
from exactinv._numbers.balls import guess_rational, may_vanish
from exactinv._numbers.lattice import guess_polynomial, independent
from exactinv._numbers.polynomial import Polynomial
from exactinv._numbers.radicals import sqrt
from exactinv._numbers.roots import real_roots
from exactinv._numbers.terms import ONE, Monomial, span
from exactinv._steps.block import Block, rows_of


def guess_columns(
    block: Block, right_side: Polynomial, values: Sequence[arb], dimension: int
) -> Iterator[list[Number]]:
    """Guesses, simplest first, that lie in fields of at most ``dimension`` over the rationals."""
    size = min(block.order, 2 * len(values) + 2)
    rows = rows_of(Block(block.columns[block.order - size :], block.bandwidth).columns)
    given = list(right_side.parts)

    def guesses() -> Iterator[list[Number] | None]:
        yield guess_surds(values)
        if dimension < 2:
            return
        if basis := span([*given, *_monomials(rows)], 2 * dimension):
            field = _Field(basis, 1)
            yield _entrywise(values, field.recognise) if len(basis) > 1 else None
        yield _entrywise(values, lambda value: _Field([ONE], 2).recognise(value))
        yield _scaled_column(rows, given, values, dimension)

    return (guess for guess in guesses() if guess is not None)


def _monomials(rows: Rows) -> list[Monomial]:
    return [m for row in rows for value in row.values() for m in terms_of(value)]


def _entrywise(
    values: Iterable[arb], recognise: Callable[[arb], Number | None]
) -> list[Number] | None:
    found = []
    for value in values:
        if (number := ZERO if may_vanish(value) else recognise(value)) is None:
            return None
        found.append(number)
    return found


def guess_surds(values: Iterable[arb]) -> list[Number] | None:
    """A guess at fractions and their square roots."""
    return _entrywise(values, _surd)


def _surd(value: arb) -> Number | None:
    if (rational := guess_rational(value)) is not None:
        return rational
    square = guess_rational(value * value)
    return None if square is None else _root_near(square, value)


def _root_near(square: Number, value: arb) -> Number | None:
    return sqrt(square) * (1 if value > 0 else -1) if square > 0 else None


class _Field:
    """The span of some monomials. It grows, up to ``limit``, to take in the numbers it meets."""

    def __init__(self, basis: list[Monomial], limit: int) -> None:
        self.basis, self.limit = independent(basis), limit

    def recognise(self, value: arb) -> Number | None:
        for degree in (1, 2, 3, 4, 6, 8, 16, 32):
            if degree > 1 and degree * len(self.basis) > self.limit:
                break
            if (lower := guess_polynomial(value, degree, self.basis)) is None:
                continue
            if degree == 1:
                return -lower[0]
            for root, _ in real_roots(Polynomial([*lower, 1])):
                if ball(root).overlaps(value):
                    wider = span([*self.basis, *terms_of(root)], 2 * self.limit)
                    self.basis = independent(wider) if wider else self.basis
                    return root
        return None


def _scaled_column(
    rows: Rows, given: list[Monomial], values: Sequence[arb], dimension: int
) -> list[Number] | None:
    """A guess of the form A_ij = B_ij sqrt(c_i c_j), in which only B and c lie in the field."""
    scales, components = _scales(rows)
    scaled = [{j: scales[i] * x * scales[j] for j, x in row.items()} for i, row in enumerate(rows)]
    if (basis := span([*given, *_monomials(scaled)], 2 * dimension)) is None:
        return None
    field = _Field(basis, dimension)
    first: dict[int, tuple[arb, Number]] = {}
    column: list[Number] = []
    for i, value in enumerate(values, len(rows) - len(values)):
        x = value * ball(scales[i])
        entry: Number | None
        if may_vanish(x):
            entry = ZERO
        elif components[i] in first:
            enclosure, exact = first[components[i]]
            ratio = field.recognise(x / enclosure)
            entry = None if ratio is None else ratio * exact
        elif (square := field.recognise(x * x)) and (entry := _root_near(square, x)):
            first[components[i]] = x, entry
        else:
            entry = None
        if entry is None:
            return None
        column.append(entry * (scales[i] * (1 / scales[i] ** 2)))
    return column


def _scales(rows: Rows) -> tuple[dict[int, Number], dict[int, int]]:
    """The product of the entries on a path to each row, and where that path starts."""
    scales: dict[int, Number] = {}
    components: dict[int, int] = {}
    for start in reversed(range(len(rows))):
        if start not in scales:
            scales[start], queue = fmpq(1), [start]
            for i in queue:
                components[i] = start
                for j, value in rows[i].items():
                    if j not in scales:
                        scales[j] = scales[i] * value
                        queue.append(j)
    return scales, components


def guess_numbers(
    values: Sequence[arb], given: list[Monomial], dimension: int
) -> list[Number] | None:
    """A guess at numbers that lie in one field, which holds the ``given`` monomials."""
    field = _Field(span(given, 2 * dimension) or [ONE], dimension)
    return _entrywise(values, guess_rational) or _entrywise(values, field.recognise)

"""A proposer for a step with parameters: solve it at one point, and lift by Newton's method.

With the roots r of ``forest``, put a_i = sqrt(c) w_i / (L r_i), for a number c in each connected
component and a guess L at the denominator. Equation (1) becomes w' H w = L^2 target, with no root
in it. Its Jacobian is invertible on the eigenvalues that lose a copy, and linear equations keep w
orthogonal to the other eigenvectors. So w is a power series, found degree by degree. If the
products a_i a_j are rational functions, those of w are polynomials.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import reduce
from itertools import chain, islice
from typing import Any, NamedTuple

from flint import arb, fmpq

from exactinv._base.errors import NoSolution, Undecided
from exactinv._data.problem import StepData
from exactinv._data.spectrum import Spectrum
from exactinv._numbers.algebraic import Number, ball
from exactinv._numbers.balls import Imprecise, may_vanish, working_precision
from exactinv._numbers.lattice import simplified
from exactinv._numbers.linear import Vector, leading, row_reduce
from exactinv._numbers.linear import sum_of_products as dot
from exactinv._numbers.terms import height, spend
from exactinv._parameters.proposers.products import from_products
from exactinv._parameters.step import ParametricBlock
from exactinv._steps import derived
from exactinv._steps.block import Column
from exactinv._steps.columns import columns
from exactinv._steps.exactness import CLOSED_FORM, made_exact
from exactinv._steps.interlacing import interlace
from exactinv._steps.partial_matrix import PartialMatrix
from exactinv._steps.recursion import ImplicitColumn
from exactinv._steps.step import Step
from exactinv._symbols import work
from exactinv._symbols.cells import sample_points
from exactinv._symbols.factoring import radicands
from exactinv._symbols.functions import Field, RationalFunction

_STARTS = 2048  # columns at the point that are tried
_START_COST = 200  # for each row of one
_CLOSED_FORMS = 2
Point = Sequence[fmpq]


class _Start(NamedTuple):
    """A column at the point. For each row: its component's pivot, c, and w / w[pivot]."""

    pivots: list[int]
    scales: list[RationalFunction]
    ratios: list[RationalFunction]


class Lifting:
    """The columns of one step, lifted from a point.

    ``right_side`` is the step's, less what other parts of the column already give.
    """

    def __init__(self, step: Step, right_side: RationalFunction) -> None:
        assert isinstance(step.block, ParametricBlock)
        self.step, self.block, self.field, self.right_side = (
            step,
            step.block,
            right_side.field,
            right_side,
        )
        self.p: RationalFunction = self.block.polynomial
        self.shared = self.p.gcd(right_side)
        forest = self.block.forest[step.size - step.support :]
        self.labels, self.roots = [label for label, _ in forest], [r for _, r in forest]
        corner: Any = self.block.corner
        self.form = [
            [g / (r * s) for g, s in zip(row, self.roots)] for row, r in zip(corner, self.roots)
        ]
        self.unknown: list[
            tuple[Step, Vector | ImplicitColumn]
        ] = []  # columns at the point, outside K

    def columns(self) -> Iterator[list[RationalFunction]]:
        """Guesses, one from each class."""
        if (found := self._point()) is None:
            return
        point, step = found
        for column in islice(self._numeric_columns(step), _STARTS):
            spend(_START_COST * step.size * self.field.numbers.degree)
            if (start := self._recognised(point, step, column)) is None:
                self.unknown.append((step, column))
                continue
            for denominator, degree in self._denominators():
                if denominator.at(point) and (
                    guess := self._lift(point, start, denominator, degree)
                ):
                    yield guess
                    break

    def constants(self) -> Iterator[list[Number]]:
        """The entries of columns at the point that lie outside the field, where they are short.

        If a column is rational in the parameters over a larger field, these generate it.
        """
        for step, column in self.unknown[:_CLOSED_FORMS]:
            if exact := made_exact(step.child(column), CLOSED_FORM):
                yield [simplified(x) for x in exact.column.above]

    def _point(self) -> tuple[Point, Step] | None:
        """Values at which the block is real, the spectra interlace, and nothing is special."""
        entries: list[Any] = [x for c in self.block.columns for x in (*c.above, c.diagonal)]
        h: Any = self.step.diagonal
        outer, distinct = (self.field.x - h) * self.p - self.right_side, self.p.distinct()
        for point in sample_points(self.field.symbols):
            with suppress(ZeroDivisionError, NoSolution):
                if not all(c.value(point) > 0 for c in radicands(entries)):
                    continue
                p, q = (f.at(point).in_variable(0) for f in (self.p, outer))
                is_usual = p.gcd(q).degree == self.shared.degree and (
                    p.degree - p.gcd(p.derivative()).degree == distinct.degree
                )
                if is_usual and all(x.value(point) for x in entries if x):
                    interlace(Spectrum(p).roots, (spectrum := Spectrum(q)).roots)
                    return point, Step(self._partial_at(point), StepData(spectrum))
        return None

    def _partial_at(self, point: Point) -> PartialMatrix:
        partial = PartialMatrix(self.block.order + 1, self.block.bandwidth)
        for above, diagonal in self.block.columns:
            *entries, last = (self.field.of(x).value(point) for x in (*above, diagonal))
            partial = partial.child(*Column(tuple(entries), last))
        return partial

    def _numeric_columns(self, step: Step) -> Iterator[Vector | ImplicitColumn]:
        free = [label for label, _ in self.block.forest]
        with suppress(Undecided):
            if step.is_rational and step.has_sphere:
                yield from columns(step, free, rational=True).first
            found = columns(step, free)
            yield from chain(found.first, found.later or ())

    def _recognised(
        self, point: Point, step: Step, column: Vector | ImplicitColumn
    ) -> _Start | None:
        numbers = self.field.numbers
        size = height(step.spectrum.polynomial.parts) // step.size
        with working_precision((numbers.degree + 1) * (4 * size + 128)), suppress(Imprecise):
            balls = [*[arb(0)] * step.support, *derived.enclose_column(step.child(column))]
            z = [x * ball(r.value(point)) for x, r in zip(balls[-step.support :], self.roots)]
            last = {self.labels[i]: i for i, x in enumerate(z) if not may_vanish(x)}
            pivots = [last.get(label, i) for i, label in enumerate(self.labels)]
            ratios = [x if may_vanish(x) else x / z[k] for x, k in zip(z, pivots)]
            guesses = []
            for value in (*ratios, *(z[k] * z[k] for k in pivots)):
                if (guess := numbers.guess(value)) is None:
                    return None
                guesses.append(self.field.of(guess))
            return _Start(pivots, guesses[len(z) :], guesses[: len(z)])
        return None

    def _denominators(self) -> Iterator[tuple[RationalFunction, int]]:
        """Guesses at L, each with one at the degree of the products.

        Real poles and the growth of a show in |a|^2. Other poles lie among those of the data, or
        where the discriminant of its polynomial has a square factor.
        """
        field, norm = self.field, self.right_side[self.step.size - 1]
        extra = max((r * r).total_degree for r in self.roots)
        plain = _root(norm.denominator, up=True)
        yield plain, (norm * plain * plain).total_degree + extra
        distinct = self.p.distinct()
        hidden = _root(distinct.resultant(distinct.derivative()), up=False)
        while not (pole := work.gcd(hidden.top, self.p.bottom)).is_one():
            hidden = field.fraction(hidden.top / pole)
        entries = (self.block.entry(i, j) for i in range(self.block.order) for j in range(i + 1))
        whole = _multiple([plain, *(x.denominator for x in entries)])
        most = _multiple([whole, _root(self.right_side.denominator, up=True)]) * hidden
        for guess in [whole] if most == whole else [whole, most]:
            yield guess, (self.right_side * guess * guess).total_degree + extra

    def _lift(
        self, point: Point, start: _Start, denominator: RationalFunction, degree: int
    ) -> list[RationalFunction] | None:
        field, every = self.field, range(len(self.roots))
        series = _Series(field, point, degree)
        form = [[x * c for x in row] for row, c in zip(self.form, start.scales)]
        right_side = self.right_side * denominator * denominator
        scale = _multiple([right_side.denominator, *(x.denominator for row in form for x in row)])
        form = [[series.of(x * scale) for x in row] for row in form]
        # The linear equations ride along, as the coefficients of higher powers of x.
        linear = [
            sum(
                (
                    self.form[i][j] % self.shared * field.x ** (self.step.size * (i + 1))
                    for i in every
                ),
                field.zero,
            )
            for j in every
        ]
        common = _multiple([x.denominator for x in linear])
        linear = [series.of(x * common) for x in linear]
        w = [x * denominator.at(point) for x in start.ratios]
        slopes = [2 * dot(row, w) + x for row, x in zip(form, linear)]
        rest = series.of(right_side * scale) - dot([dot(r, w) + x for r, x in zip(form, linear)], w)
        if series.part(rest, 0):
            return None
        inverse = _left_inverse([series.part(x, 0) for x in slopes])
        for k in range(1, degree + 1):
            if not rest:
                break
            error = series.part(rest, k)
            change = [
                sum((error[power] * c for power, c in row), field.zero) * field.spare**k
                for row in inverse
            ]
            image = [series.cut(dot(row, change)) for row in form]
            rest -= series.cut(dot([x + y for x, y in zip(slopes, image)], change))
            if series.part(rest, k):
                return None
            w = [x + y for x, y in zip(w, change)]
            slopes = [x + 2 * y for x, y in zip(slopes, image)]
        products = [
            series.summed(w[i] * w[k]) * start.scales[i] / (self.roots[i] * self.roots[k])
            for i, k in enumerate(start.pivots)
        ]
        column = from_products([x / denominator**2 for x in products], start.pivots)
        return column if column and self.block.form(column) == self.right_side else None


class _Series:
    """Power series around a point, to a total degree, which the spare variable counts."""

    def __init__(self, field: Field, point: Point, degree: int) -> None:
        self.field, self.point, self.end = field, point, field.spare.top ** (degree + 1)

    def _composed(
        self, value: RationalFunction, images: list[RationalFunction], spare: RationalFunction
    ) -> RationalFunction:
        field = self.field
        tops = [f.top for f in (field.x, *images, spare, field.theta)]
        return field.fraction(work.shifted(value.top, tops))

    def of(self, polynomial: RationalFunction) -> RationalFunction:
        spare = self.field.spare
        images = [spare * t + x for t, x in zip(self.field.parameters, self.point)]
        return self.cut(self._composed(polynomial, images, spare))

    def summed(self, series: RationalFunction) -> RationalFunction:
        images = [t - x for t, x in zip(self.field.parameters, self.point)]
        return self._composed(self.cut(series), images, self.field.one)

    def cut(self, series: RationalFunction) -> RationalFunction:
        return self.field.fraction(series.top % self.end)

    def part(self, series: RationalFunction, degree: int) -> RationalFunction:
        spare = self.field.spare.top
        return self.field.fraction(series.top // spare**degree % spare)


def _left_inverse(slopes: Sequence[RationalFunction]) -> list[list[tuple[int, RationalFunction]]]:
    """The change of each unknown, as a sum over the powers of x in the error.

    On a sphere some unknowns are free, and do not change.
    """
    field, size = slopes[0].field, len(slopes)
    count = max(x.degree for x in slopes) + 1
    powers = [k for k in range(count) if any(x[k] for x in slopes)]
    rows: Any = [
        [*(x[k] for x in slopes), *(field.of(int(k == m)) for m in powers)] for k in powers
    ]
    inverse: list[list[tuple[int, RationalFunction]]] = [[] for _ in slopes]
    for row in row_reduce(rows):
        if (pivot := leading(row)) < size:
            inverse[pivot] = [(k, field.of(c)) for k, c in zip(powers, row[size:]) if c]
    return inverse


def _multiple(polynomials: Sequence[RationalFunction]) -> RationalFunction:
    """The least common one."""
    tops = (polynomial.top for polynomial in polynomials)
    return polynomials[0].field.fraction(reduce(work.lcm, tops))


def _root(polynomial: RationalFunction, *, up: bool) -> RationalFunction:
    """The square root, with each odd exponent rounded."""
    field = polynomial.field
    work.charge_factoring(polynomial.top)
    powers = (f ** ((int(k) + up) // 2) for f, k in polynomial.top.factor_squarefree()[1])
    return field.fraction(reduce(lambda a, b: a * b, powers, field.unit))

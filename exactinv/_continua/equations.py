"""A family of partial matrices: an exact block, then columns of unknowns that solve equations.

The equations of a step are those of its spectrum, and some that follow for real symmetric matrices
only. These keep out complex matrices that cannot be diagonalised, which would swell the algebra.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from flint import fmpq_mpoly

from exactinv._algebra.dependence import annihilator
from exactinv._algebra.ideals import Ideal
from exactinv._algebra.metering import charge
from exactinv._algebra.ring import Ring, coefficients, variables_of
from exactinv._data.problem import Problem
from exactinv._numbers.algebraic import ZERO, Number, terms_of
from exactinv._numbers.linear import sum_of_products
from exactinv._numbers.polynomial import Polynomial, X
from exactinv._numbers.roots import real_roots
from exactinv._numbers.terms import Monomial, spend
from exactinv._steps.block import bordered, rows_of
from exactinv._steps.step import Step

Table = list[list[fmpq_mpoly]]
_MAX_VALUES = 8  # that an entry of ``seen`` may take, for the family to be split by them
Place = tuple[int, int]  # the row and the column of an entry
Relation = Mapping[tuple[Place, ...], Number]  # weights for products of entries; the sum is zero


def name_of(place: Place) -> str:
    """The unknown that stands for an entry."""
    return f"a{place[0]}_{place[1]}"


def _last_column(relation: Relation) -> int:
    return max(column for product in relation for _, column in product)


def _polynomial(ring: Ring, relation: Relation) -> fmpq_mpoly:
    terms = (
        math.prod(map(ring.variable, map(name_of, product)), start=ring.number(weight))
        for product, weight in relation.items()
    )
    return sum(terms, ring.number(ZERO))


@dataclass(frozen=True)
class ColumnEquations:
    """The real zeros of ``ideal`` are the ways to take the steps from ``first`` up to ``order``.

    ``seen`` is all that the next step depends on: the corner of the adjugate for nested data, and
    the known block for windows. ``columns`` names the unknowns of each step.
    """

    problem: Problem
    first: int
    ring: Ring
    ideal: Ideal
    seen: Table
    columns: tuple[tuple[str, ...], ...] = ()

    @classmethod
    def before(cls, problem: Problem, step: Step) -> ColumnEquations:
        """The family whose one member is the block of this exact step."""
        rows = step.block.corner
        if not problem.is_nested:
            entries = rows_of(step.block.columns)
            rows = [[Polynomial([row.get(j, ZERO)]) for j in range(step.size)] for row in entries]
        empty = cls(problem, step.partial.order, Ring(), Ideal.zero(["x"]), [])
        family = empty._widened((), (m for row in rows for entry in row for m in entry.parts))
        return replace(family, seen=[list(map(family.ring.polynomial, row)) for row in rows])

    @property
    def order(self) -> int:
        return self.first + len(self.columns)

    def _widened(self, unknowns: Sequence[str], monomials: Iterable[Monomial]) -> ColumnEquations:
        ring = self.ring.extended(unknowns, monomials)
        ideal = self.ideal.among(ring.context.names())
        ideal = ideal.with_basis(ring.relations(len(self.ring.atoms)))
        seen = [[entry.project_to_context(ring.context) for entry in row] for row in self.seen]
        return replace(self, ring=ring, ideal=ideal, seen=seen)

    def _where(self, equations: Iterable[fmpq_mpoly]) -> Iterator[ColumnEquations]:
        for ideal in self.ideal.components(equations):
            yield replace(self, ideal=ideal, seen=[list(map(ideal.reduce, r)) for r in self.seen])

    def extended(
        self, fixed: Mapping[Place, Number] | None = None, relations: Iterable[Relation] = ()
    ) -> Iterator[ColumnEquations]:
        """Families that hold, together, every member of this one with every column that fits.

        The column must also have its ``fixed`` entries, and solve the relations that end with it.
        """
        problem, n = self.problem, self.order
        names = tuple(name_of((row, n)) for row in range(max(0, n - problem.bandwidth), n))
        values = {name_of(place): x for place, x in (fixed or {}).items() if place[1] == n}
        p, q = (spectrum.polynomial for spectrum in problem.spectra[n - 1 : n + 1])
        step = _Equations(p, q)
        given = (m for value in values.values() for m in terms_of(value))
        family = self._widened(names, (*step.monomials, *given))
        ring = family.ring
        column = [ring.number(values[v]) if v in values else ring.variable(v) for v in names]
        if problem.is_nested:
            equations, seen = step.nested(family, column)
        else:
            equations, seen = step.windowed(family, column)
        equations += [ring.variable(name) - entry for name, entry in zip(names, column)]
        equations += [_polynomial(ring, own) for own in relations if _last_column(own) == n]
        return replace(family, seen=seen, columns=(*self.columns, names))._where(equations)

    def varying(self) -> list[fmpq_mpoly]:
        """What the next step sees that is not visibly the same for all members."""
        unknowns = set(self.ring.unknowns)
        entries = (entry for k, row in enumerate(self.seen) for entry in row[k:])
        entries = (entry for entry in entries if unknowns.intersection(variables_of(entry)))
        parts = (c for entry in entries for c in reversed(coefficients(entry, "x")))
        return [c for c in parts if unknowns.intersection(variables_of(c))]

    def split(self) -> list[ColumnEquations] | None:
        """Parts in each of which nothing is varying; None unless all takes just a few values."""
        if not (varying := self.varying()):
            return [self]
        ends = (annihilator(self.ideal, varying[k], _MAX_VALUES) for k in (0, -1))
        if not (polynomial := next(ends)) or not next(ends):
            return None
        parts: list[ColumnEquations] = []
        for value, _ in real_roots(polynomial):
            family = self._widened((), terms_of(value))
            entry = varying[0].project_to_context(family.ring.context)
            for part in family._where([entry - family.ring.number(value)]):
                if len(part.varying()) >= len(varying) or (pieces := part.split()) is None:
                    return None
                parts += pieces
        return parts

    def key(self, components: Sequence[int]) -> tuple[object, ...]:
        """A key that families share if they differ by D A D. ``components`` label the block's rows.

        Each sign of a coefficient that D can still change is made positive, in a fixed order.
        """
        labels = dict(enumerate(components, self.first - len(components)))
        bits: dict[int, int] = {}  # one for each component and each later row
        flips = dict.fromkeys(self.ideal.context.names(), 0)
        for n, names in enumerate(self.columns, self.first):
            for row, name in enumerate(names, n - len(names)):
                for label in (labels.get(row, row), n):
                    flips[name] ^= bits.setdefault(label, 2 << len(bits))
        fixed: list[int] = []  # the lowest bit is a sign, and the others say what changes it
        key: list[object] = [self.ring]
        for polynomial in self.ideal.integral:
            charge(polynomial, 8)
            lead = None
            for powers, coefficient in polynomial.terms():
                side = int(coefficient < 0)
                for flip, power in zip(flips.values(), powers):
                    side ^= flip * (int(power) & 1)
                side ^= (lead := side if lead is None else lead)
                for other in fixed:
                    side = min(side, side ^ other)
                if side > 1:
                    fixed.append(side)
                key.append((powers, abs(coefficient), side == 1))
            key.append(None)
        return tuple(key)


class _Equations:
    """The equations of the step from the polynomial p to q, and what the next step will see."""

    def __init__(self, p: Polynomial, q: Polynomial) -> None:
        self.p, self.q = p, q
        self.shared, self.repeated = p.gcd(q), q.gcd(q.derivative())
        self.monomials = [m for f in (p, q, self.shared, self.repeated) for m in f.parts]
        self.new, self.distinct = q // self.shared, q // self.repeated
        self.monomials += [*self.new.parts, *self.distinct.parts]

    def nested(
        self, family: ColumnEquations, column: list[fmpq_mpoly]
    ) -> tuple[list[fmpq_mpoly], Table]:
        """Equation (1); G a vanishes at shared eigenvalues, and the next G at repeated ones."""
        ring, corner = family.ring, family.seen
        p, q = ring.polynomial(self.p), ring.polynomial(self.q)
        h = self.p[self.p.degree - 1] - self.q[self.q.degree - 1]
        image = [sum_of_products(row, column) for row in corner]
        charge(image[0], len(image[0]) * len(image) ** 2 // 16)
        following = bordered(corner, image, p, q, family.problem.bandwidth)
        zeros = [sum_of_products(image, column) - ring.polynomial(X - h) * p + q]
        zeros += [entry % ring.polynomial(self.shared) for entry in image]
        repeated = ring.polynomial(self.repeated)
        zeros += [entry % repeated for k, row in enumerate(following) for entry in row[k:]]
        return [c for zero in zeros for c in coefficients(zero, "x")], following

    def windowed(
        self, family: ColumnEquations, column: list[fmpq_mpoly]
    ) -> tuple[list[fmpq_mpoly], Table]:
        """The traces of the powers of the window W; and m(W) = 0, where m has q's roots once."""
        ring, block, size = family.ring, family.seen, self.q.degree
        zero = ring.number(ZERO)
        q = coefficients(ring.polynomial(self.q), "x")
        column = [zero] * (len(block) - len(column)) + column
        h = -sum((row[k] for k, row in enumerate(block)), q[-2])
        window = [*([*row, entry] for row, entry in zip(block, column)), [*column, h]]
        powers = [[[zero + int(i == j) for j in range(size)] for i in range(size)], window]
        while len(powers) <= self.distinct.degree:
            spend(size**3)
            powers.append(
                [[family.ideal.reduce(sum_of_products(r, s)) for s in window] for r in powers[-1]]
            )
        traces = [sum((row[k] for k, row in enumerate(power)), zero) for power in powers]
        # Newton's identities. With m(W) = 0, these traces fix the later ones.
        zeros = [
            sum_of_products(traces[1 : k + 1], q[size - k + 1 :]) + q[size - k] * k
            for k in range(2, len(powers))
        ]

        def at_window(
            polynomial: Polynomial, places: Iterable[tuple[int, int]]
        ) -> list[fmpq_mpoly]:
            weights = coefficients(ring.polynomial(polynomial), "x")
            return [sum_of_products(weights, [power[i][j] for power in powers]) for i, j in places]

        if self.repeated.degree:
            zeros += at_window(self.distinct, ((i, j) for j in range(size) for i in range(j + 1)))
        if self.p.degree < size and self.shared.degree and self.new.degree < len(powers):
            zeros += at_window(self.new, ((i, size - 1) for i in range(size)))
        start = int(size == family.problem.window)
        return zeros, [row[start:] for row in window[start:]]

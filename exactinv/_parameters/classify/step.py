"""One step of a family: its conditions, and for one parameter what holds at a given value.

The cases change only at a real root of det(a, Aa, ..., A^(n-1) a). If that vanishes identically,
the resultants of the common factor of p and q with its derivative, and with their other factors,
take its place. At a root of high degree, subresultants give the gcd, and a shared eigenvalue is the
one root in its ball of the resultant of p and q by the parameter.
"""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import sympy
from flint import acb_poly, arb, arb_poly, fmpq

from exactinv._base.cached import cached_property
from exactinv._base.errors import Undecided
from exactinv._classify.cases import Overlap, SharedEigenvalue
from exactinv._data.spectrum import Spectrum
from exactinv._numbers.algebraic import Number, ball, minimal_polynomial
from exactinv._numbers.balls import ball_sign, working_precision
from exactinv._numbers.polynomial import Polynomial
from exactinv._numbers.roots import real_roots, signs_at
from exactinv._parameters.classify import equations
from exactinv._parameters.exceptional.ambiguity import ambiguous_set
from exactinv._parameters.exceptional.loci import ClosedSet
from exactinv._parameters.exceptional.pentadiagonal import KnownStep
from exactinv._parameters.matrix import ParametricMatrix
from exactinv._parameters.step import ParametricBlock
from exactinv._steps.partial_matrix import PartialMatrix
from exactinv._steps.step import Step
from exactinv._symbols import conditions, work
from exactinv._symbols.factoring import expression, factors
from exactinv._symbols.functions import RationalFunction

_EASY_DEGREE = 4  # at a root of higher degree, the numeric engine is slow
Case = tuple[str, tuple[int, int]]


class Facts(NamedTuple):
    """What holds at one step, at one value of the parameter."""

    overlap: Overlap
    alpha_condition: bool | None
    conics_commute: bool | None

    @property
    def cases(self) -> list[Case]:
        if isinstance(self.overlap, SimpleOverlap):
            return [(case, (1, 1)) for case in self.overlap.cases]
        return [value[1:] for value in self.overlap.shared]

    @property
    def key(self) -> tuple[Any, ...]:
        """What stays the same on a piece."""
        return self.cases, self.alpha_condition, self.conics_commute


class StepConditions:
    """One step of a family, which ``FamilyStep`` shows to users."""

    def __init__(
        self,
        matrix: ParametricMatrix,
        step: Step,
        partial: PartialMatrix,
        bandwidth: int,
        budget: int | None,
    ) -> None:
        self._budget = budget
        assert isinstance(step.block, ParametricBlock)
        self.n: int = step.partial.order
        self._matrix, self.block, self._column = matrix, step.block, partial.column.above
        self._p: RationalFunction = step.block.polynomial
        self._q: Any = step.spectrum.polynomial
        self.has_conics = bandwidth == 2 <= step.size
        self.support = min(step.size, bandwidth)

    @cached_property
    def _krylov(self) -> list[RationalFunction]:
        if self._common.degree:
            return [self._p.field.zero]
        return equations.krylov_factors(self.block, self._column)

    @cached_property
    def _common(self) -> RationalFunction:
        """The eigenvalues that are shared for all values."""
        return self._p.gcd(self._q)

    @cached_property
    def _equations(self) -> list[list[RationalFunction]]:
        both = (equations.alpha_equations, equations.commutator_equations)
        return [equations(self.block) for equations in both if self.has_conics]

    @cached_property
    def regular(self) -> Any:
        with work.budgeted(self._budget):
            if not self.is_ever_regular:
                return sympy.false
            own = conditions.nonzero(conditions.zeros(self._krylov))
        return conditions.joined(own, self._matrix.condition)

    @cached_property
    def alpha_condition(self) -> Any:
        return self._where_zero(0)

    @cached_property
    def conics_commute(self) -> Any:
        return self._where_zero(1)

    @property
    def is_ever_regular(self) -> bool:
        return all(self._krylov)

    @property
    def known(self) -> KnownStep:
        return KnownStep(self.block, self._column, self._q)

    @property
    def excluded(self) -> list[RationalFunction]:
        """Functions that vanish only where the step is not regular, or the matrix is undefined."""
        return [*self._krylov, *self._matrix.poles]

    @cached_property
    def ambiguous_set(self) -> ClosedSet | None:
        """The regular values at which another column fits; None if the budget does not reach."""
        with work.budgeted(self._budget):
            excluded = self.excluded
            # Each step has work of its own, so the answer does not depend on what was asked before.
            with suppress(Undecided), work.afresh(self._share):
                return ambiguous_set(self.block, self._column, self.support, excluded)
        return None

    @property
    def _share(self) -> float:
        """The part of the budget for this step. The first band steps need the most."""
        return 1 if self.n <= self.support + 2 else 1 / 3

    @cached_property
    def ambiguous(self) -> Any:
        if self.has_conics and self.ambiguous_set is None:
            return conditions.joined(self.alpha_condition, self.regular)
        if self.ambiguous_set is None:
            return None
        with work.budgeted(self._budget):
            inside = self.ambiguous_set.inside()
        if len(self._matrix.field.symbols) > 1 or self.ambiguous_set.is_everything:
            return conditions.joined(inside, self.regular)
        # Its points are regular, and no poles.
        is_whole = self._matrix.condition == conditions.nonzero(self._matrix.poles)
        return inside if is_whole else conditions.joined(inside, self._matrix.condition)

    def is_ambiguous_at(self, value: Number, facts: Facts) -> bool | None:
        """The truth of ``ambiguous`` at a value of the one parameter."""
        if facts.cases:
            return False
        return None if self.ambiguous_set is None else self.ambiguous_set.has(value)

    def _where_zero(self, k: int) -> Any:
        if not self.has_conics:
            return None
        with work.budgeted(self._budget):
            return equations.where_zero(self._equations[k], self._matrix)

    # The rest is for one parameter.

    @cached_property
    def always_shared(self) -> list[tuple[Any, tuple[Polynomial, Polynomial]]]:
        """The eigenvalues of that kind that are rational in t: in SymPy, and as a fraction."""
        values = [-f.monic()[0] for f, _ in factors(self._common).powers if f.degree == 1]
        return [(expression(y), y.in_lowest_terms()) for y in values]

    @cached_property
    def condition_walls(self) -> list[Polynomial]:
        return [conditions.common_part(values) for values in self._equations]

    @cached_property
    def case_walls(self) -> list[Polynomial]:
        """Cases change only where a shared eigenvalue meets one that it mostly differs from."""
        return [value.in_lowest_terms()[0] for value in self._meetings()]

    def _meetings(self) -> Iterator[RationalFunction]:
        if not self._common.degree:
            yield from self._krylov
            return
        shared, p, q = self._common.distinct(), self._p // self._common, self._q // self._common
        pairs = [(shared, shared.derivative()), *((shared, f // f.gcd(shared)) for f in (p, q))]
        yield from (f.resultant(g) for f, g in (*pairs, (p, q)) if f.degree and g.degree)

    def facts(self, value: Number) -> Facts:
        holds: list[bool | None] = [_vanishes(wall, value) for wall in self.condition_walls]
        holds = holds or [None, None]
        if not self._common.degree and not any(_vanishes(w, value) for w in self.case_walls):
            return Facts(SimpleOverlap([], []), *holds)
        overlap = None if is_easy(value) else self._simple_overlap(value)
        inner, outer = (self._p, self._q)
        return Facts(overlap or Overlap(*(Spectrum(at(f, value)) for f in (inner, outer))), *holds)

    @cached_property
    def _subresultants(self) -> list[RationalFunction]:
        """The subresultants of q and p. As these interlace, the degrees fall by one."""
        found, scale = [self._q.numerator, self._p.numerator], self._p.field.one
        while found[-1].degree > 0:
            a, b = found[-2:]
            lead, k = b[b.degree], b.degree
            rest = (a * lead - b * a[k + 1] * b.field.x) * lead
            found.append((rest - b * (rest[k] / lead)) / scale)
            scale = lead * lead
        return [f for f in found[1:] if f]

    def _simple_overlap(self, value: Number) -> SimpleOverlap | None:
        """The gcd at this value is the subresultant before the first that vanishes.

        So its roots are exactly the shared eigenvalues. Balls then prove that each is simple in
        both blocks, and the signs of the slopes there tell case II from III.
        """
        common = None
        if _vanishes(self._q.denominator.in_variable(1), value):
            return None
        for f in self._subresultants:
            if _vanishes(f[f.degree].in_variable(1), value):
                break
            common = f
        for bits in (256, 2048) if common is not None else ():
            assert common is not None
            with working_precision(bits), suppress(ValueError):
                g, p, q = (_enclosed(f, value) for f in (common, self._p, self._q))
                roots = acb_poly(g).roots(tol=arb(2) ** (-bits // 4)) if g.degree() > 1 else []
                ys = sorted(z.real for z in roots) if g.degree() != 1 else [-g[0] / g[1]]
                sides = [ball_sign(p.derivative()(y) * q.derivative()(y)) for y in ys]
                if all(sides):
                    cases = ["III" if side == 1 else "II" for side in sides]
                    return SimpleOverlap(
                        cases, ys, functools.partial(self._exactly, ys, common, value)
                    )
        return None

    def _exactly(
        self, balls: Sequence[arb], common: RationalFunction, value: Number
    ) -> list[Number]:
        """The shared eigenvalues in these balls, which are the roots of ``common``.

        As roots of a rational polynomial they are far quicker and shorter than in powers of t.
        """
        (t,), roots = common.field.parameters, self._crossings
        if roots is not None and self._common.degree:
            terms = (t**k * c for k, c in enumerate(minimal_polynomial(value).coeffs()))
            own = _without_parameter(sum(terms, t.field.zero), self._common)
            roots = None if own is None else [*roots, *own]
        with working_precision(256):
            near = [[y for y in roots or () if ball(y).overlaps(other)] for other in balls]
        if all(len(ys) == 1 for ys in near):
            return [ys[0] for ys in near]
        return [y for y, _ in real_roots(at(common, value))]

    @cached_property
    def _crossings(self) -> list[Number] | None:
        return _without_parameter(self._p // self._common, self._q // self._common)


class SimpleOverlap(Overlap):
    """Simple shared eigenvalues, of which the cases are known. The exact forms can wait."""

    def __init__(
        self, cases: Sequence[str], balls: Sequence[arb], find: Callable[[], list[Number]] = list
    ) -> None:
        self.cases, self.balls, self._find = cases, balls, find

    @property
    def count(self) -> int:
        return len(self.cases)

    @property
    def has_sphere(self) -> bool:
        return False

    @cached_property
    def shared(self) -> list[SharedEigenvalue]:
        return [SharedEigenvalue(y, case, (1, 1)) for y, case in zip(self._find(), self.cases)]


def _without_parameter(first: RationalFunction, second: RationalFunction) -> list[Number] | None:
    """Numbers that include every real x at which both vanish for one t.

    None if the resultant is zero.
    """
    field = first.field
    rest = field.fraction(field.norm(field.fraction(work.resultant(first.top, second.top, 1)).top))
    return [y for y, _ in real_roots(rest.in_variable(0))] if rest else None


def is_easy(value: Number) -> bool:
    """Whether its degree is so low that exact algebra with it is quick, and its forms are short."""
    if isinstance(value, fmpq):
        return True
    return all(g.relation.degree <= _EASY_DEGREE for m in value.terms for g, _ in m.powers)


def _vanishes(polynomial: Polynomial, value: Number) -> bool:
    if isinstance(value, fmpq) or not polynomial:
        return not polynomial(value)
    return not signs_at(polynomial, [value])[0]


def at(polynomial: RationalFunction, value: Number) -> Polynomial:
    """The polynomial in x, at a value of its one parameter."""
    if isinstance(value, fmpq):
        return polynomial.at([value]).in_variable(0)
    fractions = (c.in_lowest_terms() for c in polynomial.coefficients())
    return Polynomial([top(value) / bottom(value) for top, bottom in fractions])


def _enclosed(polynomial: RationalFunction, value: Number) -> arb_poly:
    fractions = (c.in_lowest_terms() for c in polynomial.coefficients())
    return arb_poly([p.enclose()(ball(value)) / q.enclose()(ball(value)) for p, q in fractions])

"""Gröbner bases by Buchberger's algorithm, with the criteria of Gebauer and Möller.

FLINT reduces and factors. All work is charged to the current ``allowance``.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from operator import le, mul
from typing import Any, NamedTuple

from flint import (
    Ordering,
    fmpq,
    fmpq_mpoly,
    fmpq_mpoly_ctx,
    fmpz_mat,
    fmpz_mpoly,
    fmpz_mpoly_ctx,
    fmpz_mpoly_vec,
)

from exactinv._algebra.metering import charge, narrowed
from exactinv._algebra.splitting import cases
from exactinv._base.cached import cached_property
from exactinv._numbers.terms import spend

Exponents = tuple[int, ...]


class Ideal:
    """An ideal, held as its reduced basis. That is sorted, so equal ideals have equal lists."""

    def __init__(self, context: fmpz_mpoly_ctx, basis: Sequence[fmpz_mpoly] = ()) -> None:
        self.context, self.integral = context, list(basis)

    @classmethod
    def zero(cls, names: Sequence[str], ordering: str = "degrevlex") -> Ideal:
        """The ideal of no equations, in these variables."""
        return cls(fmpz_mpoly_ctx.get(tuple(names), ordering))

    def among(self, names: Sequence[str]) -> Ideal:
        """The ideal in a ring with more variables. The old ones must keep their order."""
        context = fmpz_mpoly_ctx.get(tuple(names), self.context.ordering())
        return Ideal(context, [f.project_to_context(context) for f in self.integral])

    def with_basis(self, equations: Sequence[fmpq_mpoly]) -> Ideal:
        """The ideal with these equations too, not split. They must share a complex zero with it."""
        if not equations:
            return self
        return next(_Run(self, equations).finished(splits=False))

    @cached_property
    def _rational(self) -> fmpq_mpoly_ctx:
        return fmpq_mpoly_ctx.from_context(self.context)

    @cached_property
    def basis(self) -> list[fmpq_mpoly]:
        """The reduced Gröbner basis, with rational coefficients."""
        return [self._rational.from_dict(f.to_dict()) for f in self.integral]

    @cached_property
    def leads(self) -> list[Exponents]:
        """The leading monomials of the basis."""
        return list(map(_lead, self.integral))

    def reduce(self, polynomial: fmpq_mpoly) -> fmpq_mpoly:
        """The normal form, in the polynomial's own context."""
        before, rest = None, polynomial.project_to_context(self._rational)
        while rest != before and not rest.is_constant():
            charge(rest, len(self.basis))
            before = rest
            for divisor in self.basis:
                rest %= divisor
        return rest.project_to_context(polynomial.context())

    def includes(self, other: Ideal) -> bool:
        """Whether every polynomial of the other ideal lies in this one."""
        spend(4 * len(other.integral))
        divisors = fmpz_mpoly_vec(self.integral, self.context)
        return all(_remainder(f, divisors).is_zero() for f in other.integral)

    def components(self, equations: Iterable[fmpq_mpoly]) -> list[Ideal]:
        """Ideals whose real zeros, together, are those of this one at which the equations hold.

        They are split wherever a polynomial factors, but need not be prime.
        """
        found: list[Ideal] = []
        for ideal in _Run(self, equations).finished(splits=True):
            if not any(ideal.includes(other) for other in found):
                found = [*(other for other in found if not other.includes(ideal)), ideal]
        return found

    def lexicographic(self, names: Sequence[str]) -> Ideal:
        """The same ideal, with the variables in this order. It must not hold 1."""
        with narrowed():  # one reduction in this order can swell far beyond its charge
            return Ideal.zero(names, "lex").with_basis(self.basis)

    def has_no_part_in(self, name: str, value: fmpq) -> bool:
        """Whether name - value is no zero divisor, so that no component lies in that hyperplane.

        Made homogeneous, and with that form as the last variable, this shows in the leading
        monomials (Bayer's criterion).
        """
        names = self.context.names()
        others = Ideal.zero([*(other for other in names if other != name), "h", name])
        *axes, unit, last = others._rational.gens()
        axes.insert(names.index(name), last + unit * value)
        source, forms = fmpq_mpoly_ctx.get((*names, "h"), "degrevlex"), []
        for f in self.basis:
            terms = {(*m, f.total_degree() - sum(m)): c for m, c in f.terms()}
            forms.append(source.from_dict(terms).compose(*axes, unit, ctx=others._rational))
        return not any(lead[-1] for lead in others.with_basis(forms).leads)


def _lead(polynomial: fmpz_mpoly) -> Exponents:
    return tuple(map(int, polynomial.monomial(0)))


def _cleared(polynomial: fmpq_mpoly, context: fmpz_mpoly_ctx) -> fmpz_mpoly:
    """The polynomial times its common denominator, in an integer context."""
    charge(polynomial, 4)
    terms = polynomial.project_to_context(fmpq_mpoly_ctx.from_context(context)).to_dict()
    scale = math.lcm(*(int(c.q) for c in terms.values()))
    return context.from_dict({exponents: (c * scale).p for exponents, c in terms.items()})


class _Member(NamedTuple):
    """A polynomial of the basis so far, with its leading monomial."""

    lead: Exponents
    polynomial: fmpz_mpoly


class _Task(NamedTuple):
    """A polynomial that belongs to the ideal, or a pair whose S-polynomial does."""

    degree: int
    multiple: Exponents
    first: _Member
    second: _Member | None = None


class _Run:
    """One case of the algorithm. Zeros of an ``excluded`` polynomial belong to another case."""

    def __init__(self, ideal: Ideal, equations: Iterable[fmpq_mpoly]) -> None:
        self.context = ideal.context
        self._set(list(map(_Member, ideal.leads, ideal.integral)))
        self.tasks: list[_Task] = []
        self.excluded: list[fmpz_mpoly] = []
        self.whole = list(ideal.integral)  # known not to split
        for equation in equations:
            if not equation.is_zero():
                polynomial = _cleared(equation, self.context)
                self._ask(polynomial, int(polynomial.total_degree()))

    def _set(self, members: list[_Member]) -> None:
        self.members = members
        self.divisors = fmpz_mpoly_vec([member.polynomial for member in members], self.context)

    def _ask(self, polynomial: fmpz_mpoly, degree: int) -> None:
        self.tasks.append(_Task(degree, (), _Member((), polynomial)))

    def finished(self, *, splits: bool) -> Iterator[Ideal]:
        """The ideal of each case that may have a zero. Without ``splits`` there is one case."""
        runs = [self]
        while runs:
            run = runs.pop()
            if (others := run._complete(splits)) is not None:
                runs += reversed(others)
            else:
                members = sorted(run.members, key=lambda member: member.lead)
                yield Ideal(run.context, [member.polynomial for member in members])

    def _complete(self, splits: bool) -> list[_Run] | None:
        """Finish the basis and return None, or return the cases that take this one's place."""
        while self.tasks:
            rests = self._next_degree()
            if rests and rests[0].is_constant():
                return []
            lowest = [rest for rest in rests if rest.total_degree() == rests[0].total_degree()]
            if rests and self.context.ordering() == Ordering.lex:
                lowest = rests[:1]
            for rest in rests[len(lowest) :]:
                self._ask(rest, int(rest.total_degree()))
            for k, rest in enumerate(lowest):
                if splits and (options := self._cases(rest)) is not None:
                    for other in (*lowest[:k], *lowest[k + 1 :]):
                        self._ask(other, int(other.total_degree()))
                    return self._split(options)
            for rest in lowest:
                self._add(rest)
        if self._is_covered():
            return []
        if not splits:
            return None
        for _, polynomial in self.members:
            if polynomial not in self.whole and (options := self._cases(polynomial)) is not None:
                return self._split(options)
        return None

    def _next_degree(self) -> list[fmpz_mpoly]:
        """The remainders of the tasks of the lowest degree, in echelon form, the least first.

        Taken one at a time, they would pass through far longer coefficients.
        """
        degree = min(task.degree for task in self.tasks)
        rests = []
        for _, _, first, second in (task for task in self.tasks if task.degree == degree):
            given = _spoly(first.polynomial, second.polynomial) if second else first.polynomial
            charge(given, len(self.members))
            if not (rest := _remainder(given, self.divisors)).is_zero():
                rests.append(rest)
        self.tasks = [task for task in self.tasks if task.degree != degree]
        if len(rests) > 1:
            rests = _echelon(rests)
        for rest in rests:
            charge(rest, 8)
        return rests

    def _is_covered(self) -> bool:
        """True proves that an earlier case holds all the zeros of this one."""
        return any(_remainder(f, self.divisors).is_zero() for f in self.excluded)

    def _cases(self, polynomial: fmpz_mpoly) -> list[list[fmpz_mpoly]] | None:
        if (options := cases(polynomial)) is None:
            self.whole = [*self.whole, polynomial]
        return options

    def _split(self, options: list[list[fmpz_mpoly]]) -> list[_Run]:
        """A run for each option. Each leaves the zeros of the earlier options to those."""
        if self._is_covered():
            return []
        runs = []
        for k, option in enumerate(options):
            runs.append(run := copy(self))
            run.tasks = list(self.tasks)
            run.excluded = [*self.excluded, *(earlier[0] for earlier in options[:k])]
            for equation in option:
                run._ask(equation, 0)
        return runs

    def _add(self, polynomial: fmpz_mpoly) -> None:
        """Put a polynomial in the basis, with those of its pairs that the criteria leave."""
        new = _Member(lead := _lead(polynomial), polynomial)
        spend(3 * len(self.members) + len(self.tasks))

        def is_implied(task: _Task) -> bool:
            """Whether a pair follows from the pairs of its two members with the new one."""
            if task.second is None or not all(map(le, lead, task.multiple)):
                return False
            return all(
                tuple(map(max, lead, m.lead)) != task.multiple for m in (task.first, task.second)
            )

        pairs = []
        for old in self.members:
            multiple = tuple(map(max, lead, old.lead))
            pairs.append((sum(multiple), any(map(mul, lead, old.lead)), multiple, old))
        self.tasks = [task for task in self.tasks if not is_implied(task)]
        least: list[Exponents] = []
        for degree, is_needed, multiple, old in sorted(pairs, key=lambda pair: pair[:2]):
            if not any(all(map(le, other, multiple)) for other in least):
                least.append(multiple)
                if is_needed:
                    self.tasks.append(_Task(degree, multiple, new, old))
        self._set([*self._reduced_by(new), new])

    def _reduced_by(self, new: _Member) -> Iterator[_Member]:
        """The members that stay, with their tails reduced."""
        kept = [old for old in self.members if not all(map(le, new.lead, old.lead))]
        monomial = self.context.term(1, new.lead)
        for old in kept:
            if (old.polynomial // monomial).is_zero():
                yield old
                continue
            others = [other.polynomial for other in (*kept, new) if other is not old]
            charge(old.polynomial, 4 * len(others))
            rest = _remainder(old.polynomial, fmpz_mpoly_vec(others, self.context))
            yield _Member(old.lead, rest)


def _echelon(polynomials: list[fmpz_mpoly]) -> list[fmpz_mpoly]:
    """The reduced basis of the polynomials' linear span, the least leading monomial first."""
    context, tables = polynomials[0].context(), [f.to_dict() for f in polynomials]
    monomials = context.from_dict({m: 1 for table in tables for m in table}).monoms()
    words = 1 + max(f.leading_coefficient().height_bits() for f in polynomials) // 64
    spend(len(tables) * len(monomials) * (2 + len(tables) * words // 16))
    rows, _, rank = fmpz_mat([[table.get(m, 0) for m in monomials] for table in tables]).rref()
    found = (context.from_dict(dict(zip(monomials, row))) for row in rows.tolist()[:rank])
    return [_remainder(f, fmpz_mpoly_vec([], context)) for f in found][::-1]


def _remainder(polynomial: Any, divisors: fmpz_mpoly_vec) -> fmpz_mpoly:
    """The remainder by the divisors, made primitive, with a positive leading coefficient."""
    rest: fmpz_mpoly = polynomial.reduction_primitive_part(divisors)
    return rest


def _spoly(first: Any, second: fmpz_mpoly) -> fmpz_mpoly:
    combined: fmpz_mpoly = first.spoly(second)
    return combined

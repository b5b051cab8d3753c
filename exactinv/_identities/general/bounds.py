"""What side conditions say about n and the whole numbers, and the cases that they leave open."""

from collections.abc import Callable, Hashable, Iterator
from math import gcd, inf
from typing import TypeVar

from exactinv._identities.general.atoms import Algebra, OutOfReach
from exactinv._identities.quotients import Quotient
from exactinv._identities.region import Form, Region, combined, negation

T = TypeVar("T")

_MOST_CASES = 200  # each inequality can double them


class Split(Exception):
    """A proof needs the sign of this form, which the region does not fix."""

    def __init__(self, form: Form) -> None:
        self.form = form


def by_cases(region: Region, attempt: Callable[[Region], T]) -> Iterator[tuple[Region, T]]:
    """The outcome of the attempt in each of some regions that together cover this one."""
    pending = [region]
    for _ in range(_MOST_CASES):
        region = pending.pop()
        try:
            outcome = attempt(region)
        except Split as split:
            form, opposite = split.form, combined((-1, split.form))
            parts = [[negation(opposite)], [form, opposite], [negation(form)]]
            pending += [part for each in parts if not (part := region.given(*each)).is_empty]
        else:
            yield region, outcome
        if not pending:
            return
    raise OutOfReach(f"it falls into more than {_MOST_CASES} cases")


class Bounds:
    """Integers such as n - r - 1, where n and the whole numbers lie in a region."""

    def __init__(self, algebra: Algebra, region: Region) -> None:
        self._algebra, self.region = algebra, region
        self._known: dict[Hashable, Form] = {}  # whole numbers that an equation fixes
        for form in region.forms:
            if form.keys() - {"", "n"} and region.largest(form) == 0:
                self._solve(form)

    def _solve(self, form: Form) -> None:
        form = combined(*((k, self._known.get(name, {name: 1})) for name, k in form.items()))
        common = gcd(*form.values())
        for name in sorted(form.keys() - {"", "n"}, key=str):
            if abs(form[name]) == common:
                value = {other: -k // form[name] for other, k in form.items() if other != name}
                change = combined((1, value), (-1, {name: 1}))
                for other, old in self._known.items():
                    self._known[other] = combined((1, old), (old.get(name, 0), change))
                self._known[name] = value
                return

    def whole(self, name: str) -> Quotient:
        algebra, total = self._algebra, self._algebra.zero
        for other, times in self._known.get(name, {name: 1}).items():
            if other == "":
                total += times
            else:
                total += times * (algebra.n if other == "n" else algebra.symbol("whole", other))
        return total

    def _form(self, integer: Quotient) -> Form:
        constant, multiples = self._algebra.linear(integer)
        if any(atom.kind not in ("size", "whole") for atom in multiples):
            raise OutOfReach("it needs to know how large an index is")
        return {"": constant, **{atom.parts[0]: times for atom, times in multiples.items()}}

    def sign(self, integer: Quotient) -> int:
        """The sign of an integer without indices. Raises Split if the region has several."""
        form = self._form(integer)
        least, largest = self.region.least(form), self.region.largest(form)
        if least > 0:
            return 1
        if largest < 0:
            return -1
        if least == largest:
            return 0
        raise Split(form)

    def largest(self, integer: Quotient) -> float:
        """An upper bound on the integer, for all positions; inf if there is none."""
        algebra = self._algebra
        for atom, k in algebra.linear(integer)[1].items():
            if atom.kind == "index":
                end = algebra.size(atom.parts[0].kind) if k > 0 else algebra.one
                integer += k * (end - atom.symbol)
        form = self._form(integer)
        return inf if "|D|" in form else self.region.largest(form)

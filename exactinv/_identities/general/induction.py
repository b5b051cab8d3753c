"""Induction on n, for a difference that is left with sums or products that have no closed form.

Each atom at n + 1 is written in the atoms at n and one new item for each list. The hypothesis that
the difference is zero at n then removes one atom. What remains is a new difference, with the new
items as parameters. If the d-th such difference cancels, d successive orders start the induction.
"""

from collections.abc import Mapping
from typing import Any

from exactinv._identities.general.atoms import LOOPS, Algebra, Atom, OutOfReach, Position
from exactinv._identities.general.closing import Closer
from exactinv._identities.general.derivation import Derivation
from exactinv._identities.general.display import length
from exactinv._identities.general.positions import Positions
from exactinv._identities.quotients import Quotient

_MOST_STEPS = 4  # each removes one sum or product, and lengthens the rest
_MOST_TERMS = 60  # of a remainder that is taken further; that of a false claim only grows

Places = Mapping[Position, Position]  # the value of each bound position


class Induction:
    def __init__(
        self, algebra: Algebra, positions: Positions, closer: Closer, derivation: Derivation
    ) -> None:
        self._algebra, self._positions = algebra, positions
        self._closer, self._derivation = closer, derivation
        self._new = Position("new", "new")

    def steps(self, difference: Quotient) -> int:
        """How many successive orders at which the difference is zero make it so for all later n.

        Raises OutOfReach if that is not found.
        """
        algebra, derivation = self._algebra, self._derivation
        for step in range(1, _MOST_STEPS + 1):
            atom, degree, value = self._solved(difference)
            self._new = Position("new", "new" if step == 1 else f"new{step}")
            derivation.say(
                f"show by induction on n that this is 0; write {self._new.name} for the position "
                "that each list gains"
            )
            with derivation.muted():
                images = {each: self._image(each, {}) for each in algebra.atoms(difference)}
            for each, image in images.items():
                if not (image - each.symbol).is_zero():
                    derivation.relate("  at n + 1,", each.symbol, "becomes", image)
            derivation.relate("  by the hypothesis at n,", atom.symbol**degree, "=", value)
            later = algebra.without_deltas(algebra.substituted(difference, images))
            difference = self._reduced(later, atom, degree, value)
            derivation.say("  so the difference at n + 1 is", difference)
            if difference.is_zero():
                return step
            if length(algebra, difference) > _MOST_TERMS:
                break
        raise OutOfReach("an induction on n does not end")

    def _reduced(self, later: Quotient, atom: Atom, degree: int, value: Quotient) -> Quotient:
        def image(_: Atom, k: int) -> Quotient:
            return atom.symbol ** (k % degree) * value ** (k // degree)

        return self._algebra.without_deltas(self._algebra.rewritten(later, [atom], image))

    def _solved(self, difference: Quotient) -> tuple[Atom, int, Quotient]:
        """An atom, and the value of a power of it where the difference is zero."""
        algebra, choices = self._algebra, []
        for atom in algebra.atoms(difference):
            terms = {m.get(atom, 0): c for m, c in algebra.terms(difference, [atom])}
            if atom.kind in LOOPS and len(terms) == 2:
                # A coefficient with sums in it is hard to tell from zero.
                is_risky = any(each.kind == "sum" for each in algebra.atoms(terms[max(terms)]))
                choices.append(((is_risky, min(terms) > 0, -atom.depth, atom.column), atom, terms))
        if not choices:
            raise OutOfReach("an induction on n has no hypothesis to use")
        _, atom, terms = min(choices, key=lambda choice: choice[0])
        low, high = sorted(terms)
        if low > 0:
            _ = 1 / atom.symbol  # It joins the divisors, which are shown not to vanish.
        return atom, high - low, algebra.normal(-terms[low] / terms[high])

    def _shifted(self, value: Quotient, places: Places) -> Quotient:
        images = {atom: self._image(atom, places) for atom in self._algebra.atoms(value)}
        return self._algebra.substituted(value, images)

    def _part(self, part: Any, places: Places) -> Any:
        """A part of an atom, at n + 1."""
        if isinstance(part, Quotient):
            return self._shifted(part, places)
        if not isinstance(part, Position):
            return part
        if part.fixed and part.fixed[0]:  # It is counted from the end.
            return self._positions.fixed(part.kind, self._algebra.index(part) + 1) or self._new
        return places.get(part, part)

    def _image(self, atom: Atom, places: Places) -> Quotient:
        """The atom at n + 1."""
        algebra, new = self._algebra, self._new
        if atom.kind in LOOPS:
            return self._loop(atom, places)
        match atom.kind, [self._part(part, places) for part in atom.parts]:
            case "parameter" | "whole", _:
                return atom.symbol
            case "size", ["n"]:
                return algebra.n + 1
            case "index", [position]:
                is_new = position == new
                return algebra.size(atom.parts[0].kind) + 1 if is_new else algebra.index(position)
            case "node", [over, position]:
                return algebra.symbol("entry" if position == new else "node", over, position)
            case "entry", parts:
                return algebra.symbol("entry", *parts)
            case "power", [base, exponent]:
                return algebra.power(base, exponent)
            case "power_sum", [over, k]:
                return atom.symbol + algebra.symbol("entry", over, new) ** int(k)
            case "value", [over, order, point]:  # by Leibniz's rule, as p gains a linear factor
                gap: Quotient = point - algebra.symbol("entry", over, new)
                total = algebra.value(over, order, point) * gap
                if order:
                    total += algebra.value(over, order - 1, point) * int(order)
                return total
        raise OutOfReach("one of its quantities has no rule for the step to n + 1")

    def _loop(self, atom: Atom, places: Places) -> Quotient:
        bound, inside, *limit = atom.parts

        def term(position: Position) -> Quotient:
            return self._shifted(inside, {**places, bound: position})

        relation, end = (limit[0], self._part(limit[1], places)) if limit else ("", None)
        if end == self._new and relation == ">":
            return self._algebra.zero if atom.kind == "sum" else self._algebra.one
        old_limit = None if end in (None, self._new) else (relation, end)
        total = self._closer.loop(atom.kind, bound.kind, "k", term, (), old_limit)
        if relation == "<":
            return total
        return total + term(self._new) if atom.kind == "sum" else total * term(self._new)

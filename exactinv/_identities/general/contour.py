"""A sum over the roots of p or q, as minus the other residues of a rational function."""

from collections.abc import Callable
from math import factorial, inf

from exactinv._identities.general.atoms import Algebra, Atom, Monomial, OutOfReach, Position
from exactinv._identities.general.counting import HIGH_DEGREE, Counter
from exactinv._identities.general.derivation import Derivation
from exactinv._identities.general.kept import moved
from exactinv._identities.general.positions import Positions
from exactinv._identities.general.residues import Functions, Place
from exactinv._identities.quotients import Quotient


class Contour:
    def __init__(
        self,
        algebra: Algebra,
        positions: Positions,
        derivation: Derivation,
        counter: Counter,
        loop: Callable[..., Quotient],
    ) -> None:
        self._algebra, self._positions, self._derivation = algebra, positions, derivation
        self._counter, self._loop = counter, loop

    def sum(
        self, monomial: Monomial, rest: Quotient, over: str, k: Position
    ) -> tuple[Quotient, Quotient]:
        """The sum of a term over the roots that are not in use, and a term that is left to sum.

        The term times p'/p has the term as its residue at each of those roots.
        """
        algebra = self._algebra
        variable = algebra.atom("node", over, k)
        slope, own = (algebra.atom("value", over, order, variable.symbol) for order in (1, 0))
        if monomial.get(slope, 0) < -1:
            return self._by_a_multiple_pole(monomial, rest, over, k)
        integrand = monomial | {slope: monomial.get(slope, 0) + 1, own: -1}
        term = algebra.monomial(monomial) * rest
        return self._at_roots(term, integrand, rest, variable), algebra.zero

    def _by_a_multiple_pole(
        self, monomial: Monomial, rest: Quotient, over: str, k: Position
    ) -> tuple[Quotient, Quotient]:
        """The sum of f p^(m) / p'^(m+1), which with lower terms is a residue of f/p^m."""
        algebra, variable = self._algebra, self._algebra.atom("node", over, k)
        own = {a: a.parts[1] for a in monomial if a.kind == "value" and a.parts[0] == over}
        m = max(own.values())
        wanted = {
            algebra.atom("value", over, d, variable.symbol): e for d, e in [(1, -m - 1), (m, 1)]
        }
        if m < 2 or {atom: monomial[atom] for atom in own} != wanted:
            raise OutOfReach("a term has poles at the roots of a derivative")
        integrand = {atom: times for atom, times in monomial.items() if atom not in own}
        integrand[algebra.atom("value", over, 0, variable.symbol)] = -m
        scaled = -factorial(m - 1) * rest
        with self._positions.reserved(over, k.name) as other:
            root = self._positions.item(over, over, other)
            local = Functions(algebra, variable).expansion(scaled, integrand, root)
            residue = moved(algebra, local.first(m)[m - 1], other, k)
        total = self._at_roots(residue, integrand, scaled, variable)
        left = algebra.normal(algebra.monomial(monomial) * rest - residue)
        if not left.is_zero():
            self._derivation.say("  it remains to sum", left)
        return total, left

    def _at_roots(
        self, term: Quotient, monomial: Monomial, rest: Quotient, variable: Atom
    ) -> Quotient:
        """The sum of the residues at the roots that are not in use, each of which is the term."""
        algebra, positions, over = self._algebra, self._positions, variable.parts[0]
        monomial = {atom: times for atom, times in monomial.items() if times}
        # Poles at the roots of q turn a sum over x into one over y, and never the other way.
        own, of_q = (algebra.atom("value", each, 0, variable.symbol) for each in (over, "y"))
        below = {atom for atom, times in monomial.items() if atom.kind == "value" and times < 0}
        if below - {own, of_q}:
            raise OutOfReach("a term has poles at the roots of another polynomial")
        moves_to_y = over == "x" and of_q in below
        places = Functions(algebra, variable).singularities(rest, monomial)
        places += [positions.item(over, over, other) for other in positions.in_use(over)]
        if moves_to_y:
            places = [place for place in places if not algebra.is_node(place, "y")]

        def residue(place: Place) -> Quotient:
            return self._residue(monomial, rest, variable, place)

        distinct: list[Place] = [*{algebra.key(place): place for place in places}.values(), None]
        residues = [residue(place) for place in distinct]
        integrand = rest * algebra.monomial(monomial)
        self._derivation.residues(term, variable, integrand, distinct, residues)
        if moves_to_y:
            self._derivation.say("    and it has a residue at each root y_i of q:")
            with self._derivation.indented(3):
                total = self._loop("sum", "y", "i", lambda i: residue(positions.item("y", "y", i)))
            residues.append(total)
        total = algebra.normal(-sum(residues, algebra.zero))
        self._derivation.say(
            "    all its residues add up to zero, so the sum over those roots is", total
        )
        return total

    def _residue(
        self, monomial: Monomial, rest: Quotient, variable: Atom, place: Place
    ) -> Quotient:
        algebra = self._algebra
        local = Functions(algebra, variable).expansion(rest, monomial, place)
        wanted = algebra.one * (1 if place is None else -1) - local.order
        largest = self._positions.bounds.largest(wanted)
        has_wholes = any(atom.kind == "whole" for atom in algebra.atoms(wanted))
        if place is None and (largest > HIGH_DEGREE or has_wholes):
            coefficient = self._of_reciprocal(monomial, rest, variable)
            if coefficient is not None:
                return -coefficient
        if largest == inf:
            raise OutOfReach("a residue needs a number of terms that has no bound")
        count = int(max(largest + 1, 0))
        coefficients = local.first(max(count, 1))  # One at least, for its divisors.
        picked = (self._positions.is_zero(wanted - j) * coefficients[j] for j in range(count))
        total = algebra.normal(sum(picked, algebra.zero))
        return -total if place is None else total

    def _of_reciprocal(self, monomial: Monomial, rest: Quotient, variable: Atom) -> Quotient | None:
        """The coefficient of 1/t in a sum of powers of t over p(t), if the function is such a one.

        Near infinity 1/p(t) is the sum of h_d / t^(n+d), with the complete symmetric functions h.
        """
        algebra, (over, k) = self._algebra, variable.parts
        own, degree = algebra.atom("value", over, 0, variable.symbol), 1 - algebra.size(over)
        for atom, times in monomial.items():
            if atom.kind == "power" and algebra.as_atom(atom.parts[0]) is variable:
                degree += times * atom.parts[1]
            elif atom is not own or times != -1:
                return None
        terms = algebra.terms(rest, [variable])
        if own not in monomial or any(algebra.depends_on(number, k) for _, number in terms):
            return None
        total = algebra.zero
        for power, number in terms:
            total += number * self._counter.complete(over, over, degree + power.get(variable, 0))
        return algebra.normal(total)

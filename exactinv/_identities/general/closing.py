"""Sums and products over a list of any length, in closed form.

The positions in use are taken one by one. For all the others the term is one function of the
position, and a rule closes its sum or product. Where none applies it becomes an atom.
"""

from collections.abc import Callable, Sequence
from functools import reduce
from math import factorial, prod
from operator import add, mul

from flint import fmpq_poly

from exactinv._identities import series
from exactinv._identities.general.atoms import Algebra, Monomial, OutOfReach, Position
from exactinv._identities.general.display import Derivation
from exactinv._identities.general.positions import Positions
from exactinv._identities.general.residues import Functions, Place
from exactinv._identities.quotients import Quotient

Term = Callable[[Position], Quotient]

_POLYNOMIAL = {"x": "p", "y": "q"}


class Closer:
    def __init__(self, algebra: Algebra, positions: Positions, derivation: Derivation) -> None:
        self._algebra, self._positions, self._derivation = algebra, positions, derivation
        self._known: dict[object, Quotient] = {}

    def node(self, over: str, position: Position) -> Quotient:
        return self._algebra.symbol("node", over, self._positions.require(position, over))

    def loop(
        self, operation: str, over: str, name: str, term: Term, excluded: Sequence[Position] = ()
    ) -> Quotient:
        """The sum or product of the term over a list, without the ``excluded`` positions."""
        algebra, positions = self._algebra, self._positions
        in_use = positions.in_use(over)
        assert all(position in in_use for position in excluded)
        singled = []
        for position in in_use:
            if position not in excluded:
                with self._derivation.aside(f"for {name} = {position.name}"):
                    singled.append(term(position))
        with positions.reserved(over, name) as k:
            with positions.opened(k):
                general = algebra.normal(term(k))
            others = "".join(f" != {position.name}" for position in in_use)
            words = "sum" if operation == "sum" else "product"
            is_shown = not general.is_zero() or not all(each.is_zero() for each in singled)
            say = self._derivation.say if is_shown else lambda *_: None
            say(f"take the {words} over {k.name}{others} of", general)
            key = operation, k, *in_use, str(general.polynomial), *general.exponents.items()
            if key not in self._known:
                self._known[key] = (self._sum if operation == "sum" else self._product)(general, k)
            total = algebra.normal(
                reduce(add if operation == "sum" else mul, singled, self._known[key])
            )
            assert not any(atom.depends_on(k) for atom in algebra.atoms(total))
        also = " and ".join(f"{name} = {p.name}" for p in in_use if p not in excluded)
        say(f"  {also and f'with {also} '}the {words} is", total)
        return total

    def _facets(self, value: Quotient, k: Position) -> set[str]:
        return {facet for position, facet in self._algebra.needs(value) if position == k}

    def _count(self, k: Position) -> Quotient:
        return self._algebra.size(k.kind) - len(self._positions.in_use(k.kind))

    def _at_those_in_use(self, term: Quotient, k: Position) -> list[Quotient]:
        return [self._algebra.moved(term, k, other) for other in self._positions.in_use(k.kind)]

    def _sum(self, term: Quotient, k: Position) -> Quotient:
        algebra = self._algebra
        inner = [a for a in algebra.atoms(term) if a.depends_on(k) and a.kind != "node"]
        terms = algebra.terms(term, inner)
        return sum((self._sum_of_term(*each, k) for each in terms), algebra.zero)

    def _sum_of_term(self, monomial: Monomial, rest: Quotient, k: Position) -> Quotient:
        algebra = self._algebra
        factor = algebra.monomial(monomial)
        if (total := self._by_a_rule(monomial, rest, k)) is not None:
            return total
        # Partial fractions separate x_k from y_k, and write like sums alike.
        nodes = [a for a in algebra.atoms(rest) if a.depends_on(k)]
        if not nodes or any(atom.kind != "node" for atom in nodes):
            return self._unclosed_sum(factor * rest, k)
        pieces, left = Functions(algebra, nodes[0]).partial_fractions(rest)
        total = self._unclosed_sum(factor * left, k)
        for piece in pieces:
            closed = self._by_a_rule(monomial, piece, k)
            total += self._unclosed_sum(factor * piece, k) if closed is None else closed
        return total

    def _by_a_rule(self, monomial: Monomial, rest: Quotient, k: Position) -> Quotient | None:
        term = self._algebra.monomial(monomial) * rest
        try:
            match sorted(self._facets(term, k)):
                case []:
                    return term * self._count(k)
                case ["x" | "y" as over]:
                    return self._by_residues(monomial, rest, over, k)
                case ["#"] if not self._facets(rest, k):
                    whole = rest * self._over_integers(monomial, k)
                    return whole - sum(self._at_those_in_use(term, k))
        except OutOfReach:
            pass
        return None

    def _by_residues(self, monomial: Monomial, rest: Quotient, over: str, k: Position) -> Quotient:
        """The term times p'/p has the term as its residue at each root that is not in use."""
        algebra = self._algebra
        variable = algebra.atom("node", over, k)
        slope, own = (algebra.atom("value", over, order, variable.symbol) for order in (1, 0))
        if monomial.get(slope, 0) < -1:
            return self._by_a_multiple_pole(monomial, rest, over, k)
        return self._at_roots(
            monomial | {slope: monomial.get(slope, 0) + 1, own: -1}, rest, over, k
        )

    def _by_a_multiple_pole(
        self, monomial: Monomial, rest: Quotient, over: str, k: Position
    ) -> Quotient:
        """For f p^(m) / p'^(m+1): the residue of f/p^m is a multiple of that, and lower terms."""
        algebra, variable = self._algebra, self._algebra.atom("node", over, k)
        own = {
            atom: atom.parts[1]
            for atom in monomial
            if atom.kind == "value" and atom.parts[0] == over
        }
        m = max(own.values())
        wanted = {
            algebra.atom("value", over, d, variable.symbol): e for d, e in [(1, -m - 1), (m, 1)]
        }
        if m < 2 or {atom: monomial[atom] for atom in own} != wanted:
            raise OutOfReach("a term has poles at the roots of a derivative")
        integrand = {atom: times for atom, times in monomial.items() if atom not in own}
        integrand[algebra.atom("value", over, 0, variable.symbol)] = -m
        scaled = -factorial(m - 1) * rest
        total = self._at_roots(integrand, scaled, over, k)
        with self._positions.reserved(over, k.name) as other:
            local = Functions(algebra, variable).expansion(
                scaled, integrand, self.node(over, other)
            )
            residue = algebra.moved(local.first(m)[m - 1], other, k)
        return total + self._sum(algebra.normal(algebra.monomial(monomial) * rest - residue), k)

    def _at_roots(self, monomial: Monomial, rest: Quotient, over: str, k: Position) -> Quotient:
        """The sum of the residues at the roots that are not in use: minus that of the others."""
        algebra, say = self._algebra, self._derivation.say
        variable = algebra.atom("node", over, k)
        functions, own = (
            Functions(algebra, variable),
            algebra.atom("value", over, 0, variable.symbol),
        )
        monomial = {atom: times for atom, times in monomial.items() if times}
        # Poles at the roots of q turn a sum over x into one over y, and never the other way.
        of_q = algebra.atom("value", "y", 0, variable.symbol)
        below = {atom for atom, times in monomial.items() if atom.kind == "value" and times < 0}
        if below - {own, of_q}:
            raise OutOfReach("a term has poles at the roots of another polynomial")
        moves_to_y = over == "x" and of_q in below
        places = functions.singularities(rest, monomial)
        places += [self.node(over, other) for other in self._positions.in_use(over)]
        if moves_to_y:
            places = [place for place in places if not algebra.is_node(place, "y")]

        def residue(place: Place) -> Quotient:
            local = functions.expansion(rest, monomial, place)
            wanted = algebra.one * (1 if place is None else -1) - local.order
            count = self._positions.largest(wanted) + 1
            coefficients = local.first(max(count, 1))  # One at least, for its divisors.
            picked = (self._positions.is_zero(wanted - j) * coefficients[j] for j in range(count))
            return algebra.normal(sum(picked, algebra.zero) * (-1 if place is None else 1))

        distinct: list[Place] = [*{algebra.key(place): place for place in places}.values(), None]
        residues = [residue(place) for place in distinct]
        self._derivation.residues(
            _POLYNOMIAL[over], variable, rest * algebra.monomial(monomial), distinct, residues
        )
        if moves_to_y:
            say("  it has residues at the roots of q too")
            residues.append(self.loop("sum", "y", "i", lambda i: residue(self.node("y", i))))
        return -sum(residues, algebra.zero)

    def _over_integers(self, monomial: Monomial, k: Position) -> Quotient:
        """The sum over all k of k^d, of g^k, or of g^k times an elementary symmetric function."""
        algebra = self._algebra
        index, size = algebra.atom("index", k), algebra.size(k.kind)
        ratio, others = algebra.one, {}
        for atom, times in monomial.items():
            if atom.kind == "power" and not self._facets(atom.parts[0], k):
                ratio *= atom.parts[0] ** times
            else:
                others[atom] = times
        match list(others.items()):
            case []:
                return ratio * (algebra.power(ratio, size) - 1) / (ratio - 1)
            case [(atom, degree)] if atom is index and degree > 0 and (ratio - 1).is_zero():
                bernoulli = [algebra.one * c for c in fmpq_poly.bernoulli_poly(degree + 1).coeffs()]
                total: Quotient = series.taylor(bernoulli, size + 1, 1)[0] - sum(bernoulli)
                return total / (degree + 1)
            case [(atom, 1)] if atom.kind == "elementary" and k not in atom.parts[2:]:
                over, degree, *omitted = atom.parts
                top = degree + index.symbol - 1  # The degree falls from this to top + 1 - size.
                if (top - algebra.size(over) + len(omitted)).is_zero():
                    whole = self.loop(
                        "prod", over, "l", lambda i: 1 + self.node(over, i) / ratio, omitted
                    )
                    for lowest in (0, 1):
                        if (top + 1 - size - lowest).is_zero():
                            return algebra.power(ratio, top + 1) * (whole - lowest)
        raise OutOfReach("a sum over the integers has no rule")

    def _unclosed_sum(self, term: Quotient, k: Position) -> Quotient:
        algebra, bound = self._algebra, Position(k.kind, "")
        total = -sum(self._at_those_in_use(term, k), algebra.zero)
        term = algebra.moved(term, k, bound)
        inner = [atom for atom in algebra.atoms(term) if atom.depends_on(bound)]
        for monomial, rest in algebra.terms(term, inner):
            inside, outside = algebra.monomial(monomial), algebra.field.element(rest.polynomial)
            for number, times in rest.exponents.items():
                if self._facets(factor := algebra.factor(number), bound):
                    inside *= factor**times
                else:
                    outside *= factor**times
            total += outside * algebra.symbol("sum", bound, inside)
        return total

    def _product(self, term: Quotient, k: Position) -> Quotient:
        algebra = self._algebra
        if term.is_zero():
            return algebra.power(term, self._count(k))
        content, factors = algebra.factors(term)
        results = (self._product_of_factor(factor, k) ** times for factor, times in factors)
        return prod(results, start=algebra.power(content, self._count(k)))

    def _product_of_factor(self, factor: Quotient, k: Position) -> Quotient:
        algebra = self._algebra
        inner = [atom for atom in algebra.atoms(factor) if atom.depends_on(k)]
        if not inner:
            return algebra.power(factor, self._count(k))
        if len(inner) == 1 and inner[0].kind == "node":
            coefficients = Functions(algebra, inner[0]).coefficients(factor)
            if len(coefficients) == 2:
                over, root = inner[0].parts[0], -coefficients[0] / coefficients[1]
                gaps = [root - self.node(over, other) for other in self._positions.in_use(over)]
                kept = [gap for gap in gaps if not gap.is_zero()]
                whole = algebra.value(over, len(gaps) - len(kept), root)
                return algebra.power(-coefficients[1], self._count(k)) * whole / prod(kept)
        return self._unclosed_product(factor, k) / prod(self._at_those_in_use(factor, k))

    def _unclosed_product(self, factor: Quotient, k: Position) -> Quotient:
        algebra, atom = self._algebra, self._algebra.as_atom(factor)
        parts = atom.parts if atom and atom.kind == "value" else ()
        if parts[:2] == ("y", 0) and algebra.is_node(parts[2], "x"):
            other = Position(self._positions.kind("y"), "")  # The resultant, as a product over y.
            term = algebra.value("x", 0, self.node("y", other))
            sign = algebra.one if algebra.extra_x else algebra.power(-algebra.one, algebra.n)
            return sign * algebra.symbol("prod", other, term)
        bound = Position(k.kind, "")
        content, factors = algebra.factors(algebra.moved(factor, k, bound))
        wholes = (algebra.symbol("prod", bound, each) ** times for each, times in factors)
        return prod(wholes, start=algebra.power(content, algebra.size(k.kind)))

    def elementary(self, over: str, degree: Quotient, omitted: Sequence[Position]) -> Quotient:
        """The coefficient of z^degree in the product of 1 + z node."""
        algebra = self._algebra

        def over_nodes(operation: str, exponent: int) -> Quotient:
            return self.loop(
                operation, over, "l", lambda i: self.node(over, i) ** exponent, omitted
            )

        # Near either end of the product, Newton's identities give it from power sums.
        for sign, distance in ((1, degree), (-1, algebra.size(over) - len(omitted) - degree)):
            steps, multiples = algebra.linear(distance)
            if not multiples:
                sums = [-((-1) ** j) * over_nodes("sum", sign * j) for j in range(1, steps + 1)]
                last: Quotient = series.exponential(sums, algebra.one)[-1] * int(steps >= 0)
                return last if sign == 1 else last * over_nodes("prod", 1)
        return algebra.symbol("elementary", over, degree, *omitted)

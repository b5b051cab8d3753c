"""Sums and products over a list of any length, in closed form.

The positions in use are taken one by one. For all the others the term is one function of the
position, and a rule closes its sum or product. Where none applies it becomes an atom.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from math import prod

from exactinv._identities.general.atoms import Algebra, Monomial, OutOfReach, Position
from exactinv._identities.general.contour import Contour
from exactinv._identities.general.counting import Counter
from exactinv._identities.general.derivation import Derivation
from exactinv._identities.general.kept import Limit, count, is_singular, kept, moved
from exactinv._identities.general.positions import Positions
from exactinv._identities.general.residues import Functions
from exactinv._identities.quotients import Quotient

Term = Callable[[Position], Quotient]


def _joined(operation: str, first: Quotient, second: Quotient) -> Quotient:
    return first + second if operation == "sum" else first * second


def _inverse(operation: str, value: Quotient) -> Quotient:
    return -value if operation == "sum" else 1 / value


def _counted(operation: str, value: Quotient, flag: Quotient) -> Quotient:
    """The value where the flag is 1; where it is 0, what changes no sum or product."""
    return flag * value if operation == "sum" else 1 + flag * (value - 1)


class Closer:
    def __init__(self, algebra: Algebra, positions: Positions, derivation: Derivation) -> None:
        self._algebra, self._positions, self._derivation = algebra, positions, derivation
        self.counter = Counter(algebra, positions, self.loop)
        self._contour = Contour(algebra, positions, derivation, self.counter, self.loop)
        self._known: dict[object, Quotient] = {}

    def loop(
        self,
        operation: str,
        over: str,
        name: str,
        term: Term,
        excluded: Sequence[Position] = (),
        limit: tuple[str, Position] | None = None,
    ) -> Quotient:
        """The sum or product of the term over a list, without the ``excluded`` positions.

        A ``limit`` is one of <, <=, > and >=, with a position in use.
        """
        algebra, positions, derivation = self._algebra, self._positions, self._derivation
        in_use = positions.in_use(over)
        assert all(position in in_use for position in excluded)
        singled = {}
        for position in in_use:
            flag = self._is_within(position, limit)
            if position not in excluded and not flag.is_zero():
                with derivation.aside(f"for {name} = {position.name}"):
                    singled[position] = _counted(operation, term(position), flag)
        strict = (limit[0][0], limit[1]) if limit else None
        with positions.reserved(over, name) as k:
            with positions.opened(k):
                general = algebra.normal(term(k))
            key = operation, k, strict, *in_use, str(general.polynomial), *general.exponents.items()
            with derivation.loop(operation, k, strict, in_use, general) as outcome:
                if key not in self._known:
                    self._known[key] = algebra.normal(self._others(operation, general, k, strict))
                elif not general.is_zero():
                    derivation.say("  this was found above")
                total = outcome.others = self._known[key]
                for value in singled.values():
                    total = _joined(operation, total, value)
                outcome.singled, outcome.total = singled, algebra.normal(total)
            assert not algebra.depends_on(outcome.total, k)
        return outcome.total

    def _is_within(self, position: Position, limit: tuple[str, Position] | None) -> Quotient:
        algebra = self._algebra
        if limit is None:
            return algebra.one
        relation, end = limit
        if position == end:
            return algebra.one if relation.endswith("=") else algebra.zero
        return (
            algebra.before(position, end) if relation[0] == "<" else algebra.before(end, position)
        )

    def _others(self, operation: str, term: Quotient, k: Position, limit: Limit | None) -> Quotient:
        """The sum or product over the positions k that are within the limit and not in use."""
        algebra = self._algebra
        if limit and limit[0] == "<":
            return self._earlier(operation, term, k, limit[1])
        if limit:
            earlier = self._earlier(operation, term, k, limit[1])
            whole = self._others(operation, term, k, None)
            return _joined(operation, whole, _inverse(operation, earlier))
        for atom in algebra.atoms(term):
            if atom.kind == "before" and k in atom.parts:
                (end,) = set(atom.parts) - {k}
                early = algebra.one if atom.parts[0] == k else algebra.zero
                first, second = (
                    self._others(operation, algebra.substituted(term, {atom: flag}), k, (side, end))
                    for side, flag in (("<", early), (">", 1 - early))
                )
                return _joined(operation, first, second)
        return self._sum(term, k) if operation == "sum" else self._product(term, k)

    def _earlier(self, operation: str, term: Quotient, k: Position, end: Position) -> Quotient:
        algebra, limit = self._algebra, ("<", end)
        if operation == "prod":
            total = kept(algebra, "prod", term, k, limit)
        else:
            total = algebra.zero
            inner = [atom for atom in algebra.atoms(term) if atom.depends_on(k)]
            for monomial, rest in algebra.terms(term, inner):
                closed = None
                if monomial and not algebra.depends_on(rest, k):
                    closed = self.counter.up_to(monomial, k, count(algebra, k.kind, limit))
                if closed is None:
                    total += kept(algebra, "sum", algebra.monomial(monomial) * rest, k, limit)
                else:
                    total += rest * closed
        for other in self._positions.in_use(k.kind):
            if not (flag := self._is_within(other, limit)).is_zero():
                value = _inverse(operation, moved(algebra, term, k, other))
                total = _joined(operation, total, _counted(operation, value, flag))
        return algebra.normal(total)

    def _facets(self, value: Quotient, k: Position) -> set[str]:
        return {facet for position, facet in self._algebra.needs(value) if position == k}

    def _count(self, k: Position) -> Quotient:
        return self._algebra.size(k.kind) - len(self._positions.in_use(k.kind))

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
            return self._unclosed("sum", factor * rest, k)
        pieces, left = Functions(algebra, nodes[0]).partial_fractions(rest)
        total = self._unclosed("sum", factor * left, k)
        for piece in pieces:
            closed = self._by_a_rule(monomial, piece, k)
            total += self._unclosed("sum", factor * piece, k) if closed is None else closed
        return total

    def _by_a_rule(self, monomial: Monomial, rest: Quotient, k: Position) -> Quotient | None:
        algebra = self._algebra
        term, facets = algebra.monomial(monomial) * rest, self._facets(rest, k)
        with suppress(OutOfReach), self._derivation.attempt():
            if any(atom.kind == "sum" for atom in monomial):
                return self._exchanged(monomial, rest, k)
            match sorted(self._facets(term, k)):
                case []:
                    return term * self._count(k)
                case ["x" | "y" as over]:
                    total, left = self._contour.sum(monomial, rest, over, k)
                    return total + self._sum(left, k)
                case ["#"] if not facets:
                    whole = rest * self.counter.over_all(monomial, k)
                    in_use = self._positions.in_use(k.kind)
                    return whole - sum(moved(algebra, term, k, other) for other in in_use)
        return None

    def _exchanged(self, monomial: Monomial, rest: Quotient, k: Position) -> Quotient:
        """A sum of terms that hold a kept sum, if it closes when the sum over k is taken first."""
        algebra = self._algebra
        atom = next(atom for atom in monomial if atom.kind == "sum")
        bound, inside, *limit = atom.parts
        if limit or monomial[atom] != 1:
            raise OutOfReach("two sums cannot be exchanged")
        factor = rest * algebra.monomial(
            {a: times for a, times in monomial.items() if a is not atom}
        )
        in_use = self._positions.in_use(k.kind)

        def over_k(outer: Position) -> Quotient:
            term = factor * moved(algebra, inside, bound, outer)
            total = self.loop("sum", k.kind, k.name, lambda at: moved(algebra, term, k, at), in_use)
            if not outer.fixed and any(
                a.depth and a.depends_on(outer) for a in algebra.atoms(total)
            ):
                raise OutOfReach("the other order of two sums does not close either")
            return total

        self._derivation.say("  exchange the two sums in", factor * atom.symbol)
        try:
            with self._derivation.indented():
                return self.loop("sum", bound.kind, "m", over_k)
        except ZeroDivisionError:
            raise OutOfReach("two sums cannot be exchanged") from None

    def _unclosed(self, operation: str, term: Quotient, k: Position) -> Quotient:
        """Atoms for the whole list, less the positions in use; or for both sides of a pole."""
        algebra, in_use = self._algebra, self._positions.in_use(k.kind)
        poles = [other for other in in_use if is_singular(algebra, operation, term, k, other)]
        if poles:
            first, second = (kept(algebra, operation, term, k, (side, poles[0])) for side in "<>")
            total = _joined(operation, first, second)
        else:
            total = kept(algebra, operation, term, k)
        for other in in_use:
            if other not in poles[:1]:
                value = _inverse(operation, moved(algebra, term, k, other))
                total = _joined(operation, total, value)
        return total

    def _product(self, term: Quotient, k: Position) -> Quotient:
        algebra = self._algebra
        if term.is_zero():
            return algebra.power(term, self._count(k))
        content, factors = algebra.factors(term)
        results = (self._product_of_factor(factor, k) ** times for factor, times in factors)
        return prod(results, start=algebra.power(content, self._count(k)))

    def _product_of_factor(self, factor: Quotient, k: Position) -> Quotient:
        algebra, positions = self._algebra, self._positions
        inner = [atom for atom in algebra.atoms(factor) if atom.depends_on(k)]
        if not inner:
            return algebra.power(factor, self._count(k))
        if len(inner) == 1 and inner[0].kind == "node":
            coefficients = Functions(algebra, inner[0]).coefficients(factor)
            if len(coefficients) == 2:
                over, root = inner[0].parts[0], -coefficients[0] / coefficients[1]
                gaps = [root - positions.item(over, over, at) for at in positions.in_use(over)]
                nonzero = [gap for gap in gaps if not gap.is_zero()]
                whole = algebra.value(over, len(gaps) - len(nonzero), root)
                return algebra.power(-coefficients[1], self._count(k)) * whole / prod(nonzero)
        if (factor - algebra.value("y", 0, algebra.symbol("node", "x", k))).is_zero():
            return self._resultant() / prod(
                moved(algebra, factor, k, at) for at in positions.in_use(k.kind)
            )
        return self._unclosed("prod", factor, k)

    def _resultant(self) -> Quotient:
        """The product of q over the x, written as one of p over the y."""
        algebra = self._algebra
        with self._positions.reserved("y", "i") as i:
            term = algebra.value("x", 0, self._positions.item("y", "y", i))
            sign = algebra.one if algebra.extra_x else algebra.power(-algebra.one, algebra.n)
            return sign * kept(algebra, "prod", term, i)

"""Sums and products that are kept as atoms, and the move of a formula to another position.

An atom of this kind has a value at every position in its range, and a product has no factor that
is identically zero. Like terms give the same atom, so that they can cancel.
"""

from collections.abc import Iterator
from typing import Any

from exactinv._identities.general.atoms import LOOPS, Algebra, Atom, Position
from exactinv._identities.quotients import Quotient

Limit = tuple[str, Position]  # "<" or ">", and a position


def moved(algebra: Algebra, value: Quotient, old: Position, new: Position) -> Quotient:
    """The same function of a position, at another one. Raises ZeroDivisionError at a pole."""

    def part_at(part: Any) -> Any:
        if isinstance(part, Quotient):
            return moved(algebra, part, old, new)
        return new if isinstance(part, Position) and part == old else part

    def image(atom: Atom) -> Quotient:
        parts = [part_at(part) for part in atom.parts]
        if atom.kind in LOOPS:
            bound, term, *limit = parts
            return kept(algebra, atom.kind, term, bound, (limit[0], limit[1]) if limit else None)
        if atom.kind in ("index", "value", "power", "before"):
            made: Quotient = getattr(algebra, atom.kind)(*parts)
            return made
        return algebra.symbol(atom.kind, *parts)

    if old == new:
        return value
    moving = [atom for atom in algebra.atoms(value) if atom.depends_on(old)]
    return algebra.substituted(value, {atom: image(atom) for atom in moving})


def count(algebra: Algebra, kind: str, limit: Limit | None) -> Quotient:
    """How many positions of a list are within the limit."""
    if limit is None:
        return algebra.size(kind)
    index = algebra.index(limit[1])
    return index - 1 if limit[0] == "<" else algebra.size(kind) - index


def kept(
    algebra: Algebra, operation: str, term: Quotient, k: Position, limit: Limit | None = None
) -> Quotient:
    """The sum or product of a formula over all k within the limit, the positions in use too."""
    number = count(algebra, k.kind, limit)
    if number.is_zero():
        return algebra.zero if operation == "sum" else algebra.one
    if operation == "sum":
        total = algebra.zero
        for inside, outside in _summands(algebra, term, k):
            is_constant = not algebra.depends_on(inside, k)
            total += outside * (number if is_constant else _atom(algebra, "sum", inside, k, limit))
        return total
    if term.is_zero():
        raise ZeroDivisionError("a factor of a product is zero")
    content, factors = algebra.factors(term)
    total = algebra.power(content, number)
    for factor, times in factors:
        if algebra.depends_on(factor, k):
            total *= _atom(algebra, "prod", factor, k, limit) ** times
        else:
            total *= algebra.power(factor, number * times)
    return total


def _summands(algebra: Algebra, term: Quotient, k: Position) -> Iterator[tuple[Quotient, Quotient]]:
    """The term as a sum of products: a function of k, and a coefficient."""
    inner = [atom for atom in algebra.atoms(term) if atom.depends_on(k)]
    for monomial, rest in algebra.terms(term, inner):
        inside, outside = algebra.monomial(monomial), algebra.field.element(rest.polynomial)
        for number, times in rest.exponents.items():
            if algebra.depends_on(factor := algebra.factor(number), k):
                inside *= factor**times
            else:
                outside *= factor**times
        yield inside, outside


def _atom(
    algebra: Algebra, operation: str, term: Quotient, k: Position, limit: Limit | None
) -> Quotient:
    # Named by its depth, a bound position is the same in like atoms, and captures no other.
    bound = Position(k.kind, f"#{1 + max(atom.depth for atom in algebra.atoms(term))}")
    if k != bound:
        return kept(algebra, operation, moved(algebra, term, k, bound), bound, limit)
    end = limit[1] if limit else None
    spans_the_others = end and end.fixed in ((0, 1), (1, algebra.extra(k.kind)))
    if end and spans_the_others and not is_singular(algebra, operation, term, k, end):
        whole, last = kept(algebra, operation, term, k), moved(algebra, term, k, end)
        return whole - last if operation == "sum" else whole / last
    for other in sorted({position for position, _ in algebra.needs(term)} - {k, end}, key=str):
        if other.kind == k.kind and is_singular(algebra, operation, term, k, other):
            raise ZeroDivisionError("a term has no value, or a factor is zero")
    if operation == "prod" and limit and _rises(algebra, term, k):  # x_i - x_k reads better.
        sign = algebra.power(-algebra.one, count(algebra, k.kind, limit))
        return sign * algebra.symbol("prod", bound, -term, *limit)
    return algebra.symbol(operation, bound, term, *(limit or ()))


def _rises(algebra: Algebra, term: Quotient, k: Position) -> bool:
    """Whether the term is one atom that depends on k, plus something that does not."""
    inner = [atom for atom in algebra.atoms(term) if atom.depends_on(k)]
    rest = term - inner[0].symbol
    return not rest.is_zero() and not algebra.depends_on(rest, k)


def is_singular(
    algebra: Algebra, operation: str, term: Quotient, k: Position, at: Position
) -> bool:
    """Whether the term has a pole at that position, or as a factor of a product is zero there."""
    try:
        value = moved(algebra, term, k, at)
        if operation == "prod":
            _ = 1 / value  # It joins the divisors, which are shown not to vanish.
    except ZeroDivisionError:
        return True
    return False

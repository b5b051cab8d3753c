"""For which n something that a proof has divided by might be zero, whatever the nodes are."""

from exactinv._identities.general.atoms import Algebra, Atom, OutOfReach
from exactinv._identities.quotients import Quotient

_FREE = "parameter", "node", "entry"


def doubtful_orders(algebra: Algebra) -> set[int]:
    """Finitely many n, outside which no divisor vanishes identically. Else OutOfReach."""
    factors = [algebra.factor(k) for k in algebra.field.divisors]
    return {n for factor in factors for n in _zeros(algebra, factor) if n >= algebra.smallest}


def _zeros(algebra: Algebra, factor: Quotient) -> set[int]:
    """Of an irreducible polynomial, or of a constant that is not zero."""
    atoms, alone = algebra.atoms(factor), algebra.as_atom(factor)
    if atoms == [algebra.as_atom(algebra.n)]:
        # Any other irreducible polynomial that vanished at one n would have this as a factor.
        polynomial = algebra.field.expanded(factor.polynomial, factor.exponents)
        if polynomial.total_degree() > 1 or len(polynomial) == 1:
            return {0} if len(polynomial) == 1 else set()
        slope, constant = polynomial.coeffs()
        return {int(root.p)} if (root := -constant / slope).q == 1 else set()
    if alone is not None and alone.kind in ("power", "prod"):
        inside = algebra.factors(alone.parts[alone.kind == "prod"])[1]
        return {n for each, _ in inside for n in _zeros(algebra, each)}
    if alone is not None and alone.kind == "value":
        over, order, point = alone.parts
        kinds = {atom.kind for atom in algebra.atoms(point)}
        if order == 0 and (kinds <= {*_FREE} or kinds <= {"parameter", "size"}):
            return set()  # The point is not a root: the value would have been written as 0.
        if order == 1 and algebra.is_node(point, over):
            return set()
    for atom in atoms:
        if not _is_free(algebra, atom):
            raise OutOfReach("it divides by something that may be zero for some n")
    return set(range(max(_conditions(algebra, atoms, over) for over in "xy")))


def _is_free(algebra: Algebra, atom: Atom) -> bool:
    if atom.kind == "value":
        return all(inside.kind in _FREE for inside in algebra.atoms(atom.parts[2]))
    return atom.kind in (*_FREE, "power_sum") or atom is algebra.as_atom(algebra.n)


def _conditions(algebra: Algebra, atoms: list[Atom], over: str) -> int:
    """From which n on the atoms of one list are independent.

    They are leading coefficients of its polynomial, roots, and derivatives at distinct points.
    By Hermite interpolation a monic polynomial of degree n meets any n such conditions.
    """
    leading, at_points = 0, dict[str, int]()
    for atom in atoms:
        if atom.kind == "power_sum" and atom.parts[0] == over:
            leading = max(leading, atom.parts[1])
        elif atom.kind == "value" and atom.parts[0] == over:
            key = algebra.key(atom.parts[2])
            at_points[key] = max(at_points.get(key, 0), atom.parts[1] + 1)
    if not leading and not at_points:
        return 0
    roots = {need for atom in atoms for need in atom.needs if need[1] == over}
    return leading + sum(at_points.values()) + len(roots)

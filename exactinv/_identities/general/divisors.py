"""The n at which a divisor in a proof might be zero, whatever the nodes are."""

from exactinv._identities.general.atoms import Algebra, Atom, OutOfReach
from exactinv._identities.general.bounds import Bounds
from exactinv._identities.quotients import Quotient

_FREE = "parameter", "node", "entry"
_INTEGERS = "size", "whole", "index"
_DOUBT = "it divides by something that may be zero for some n"


def doubtful_orders(algebra: Algebra, bounds: Bounds) -> set[int]:
    """Finitely many n, outside which no divisor vanishes identically. Else OutOfReach."""
    factors = [algebra.factor(k) for k in algebra.field.divisors]
    zeros = {n for factor in factors for n in _zeros(algebra, bounds, factor)}
    return {n for n in zeros if n >= algebra.smallest}


def _zeros(algebra: Algebra, bounds: Bounds, factor: Quotient) -> set[int]:
    """The n at which an irreducible polynomial may vanish identically."""
    atoms, alone = algebra.atoms(factor), algebra.as_atom(factor)
    if atoms == [algebra.as_atom(algebra.n)]:
        # Any other irreducible polynomial that vanished at one n would have this as a factor.
        polynomial = algebra.field.expanded(factor.polynomial, factor.exponents)
        if polynomial.total_degree() > 1 or len(polynomial) == 1:
            return {0} if len(polynomial) == 1 else set()
        slope, constant = polynomial.coeffs()
        return {int(root.p)} if (root := -constant / slope).q == 1 else set()
    if alone is not None and alone.kind in ("power", "prod"):
        inside = algebra.factors(alone.parts[int(alone.kind == "prod")])[1]
        return {n for each, _ in inside for n in _zeros(algebra, bounds, each)}
    if alone is not None and alone.kind == "sum" and _has_independent_terms(algebra, alone):
        return set() if alone.parts[0].kind == "D" else {0}
    kinds = {atom.kind for atom in atoms}
    if kinds & {"whole", "index"} and kinds <= {*_FREE, *_INTEGERS}:
        # It vanishes identically only where all its coefficients do, which are integers.
        coefficients = algebra.terms(factor, [atom for atom in atoms if atom.kind in _FREE])
        if any(_is_never_zero(algebra, bounds, each) for _, each in coefficients):
            return set()
    if alone is not None and alone.kind == "value":
        over, order, point = alone.parts
        kinds = {atom.kind for atom in algebra.atoms(point)}
        if order == 0 and (kinds <= {*_FREE} or kinds <= {"parameter", "size"}):
            return set()  # The point is not a root: the value would have been written as 0.
        if order == 1 and algebra.is_node(point, over):
            return set()
    for atom in atoms:
        if not _is_free(algebra, atom):
            raise OutOfReach(_DOUBT)
    return set(range(max(_conditions(algebra, atoms, over) for over in "xy")))


def _has_independent_terms(algebra: Algebra, total: Atom) -> bool:
    """Whether each term of a whole sum varies with variables that no other term has."""
    bound, term, *limit = total.parts
    atoms = algebra.atoms(term)
    is_local = all(position == bound for atom in atoms for position, _ in atom.needs)
    return not limit and is_local and all(atom.kind in _FREE for atom in atoms)


def _is_never_zero(algebra: Algebra, bounds: Bounds, integer: Quotient) -> bool:
    """Whether a polynomial in n, the indices and the whole numbers is shown to have no zero."""
    polynomial = algebra.field.expanded(integer.polynomial, integer.exponents)
    terms = algebra.terms(integer, algebra.atoms(integer))
    # No variable is negative, and an index is positive.
    has_one_sign = len({number > 0 for number in polynomial.coeffs()}) == 1
    if has_one_sign and any(all(a.kind == "index" for a in monomial) for monomial, _ in terms):
        return True
    if polynomial.total_degree() > 1:
        return False
    constant, multiples = algebra.linear(integer)
    match list(multiples):
        case [Atom(kind="index", parts=(one,)), Atom(kind="index", parts=(other,))]:
            if one.kind == other.kind and not constant and not sum(multiples.values()):
                return True  # Two positions in one list differ, as their nodes do.
    if bounds.largest(integer) < 0 or bounds.largest(-integer) < 0:
        return True
    has_indices = any(atom.kind == "index" for atom in algebra.atoms(integer))
    return not has_indices and bounds.sign(integer) != 0


def _is_free(algebra: Algebra, atom: Atom) -> bool:
    if atom.kind == "value":
        return all(inside.kind in _FREE for inside in algebra.atoms(atom.parts[2]))
    return atom.kind in (*_FREE, "power_sum") or atom is algebra.as_atom(algebra.n)


def _conditions(algebra: Algebra, atoms: list[Atom], over: str) -> int:
    """The n from which the atoms of one list are independent.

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

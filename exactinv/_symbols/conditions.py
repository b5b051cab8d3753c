"""SymPy conditions on the parameters, in factors, and their exact truth at given values.

They are built unevaluated: SymPy would spend long on asking whether a long polynomial is zero.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import reduce
from itertools import pairwise, product
from random import Random
from typing import Any

import sympy
from flint import fmpq, fmpq_mpoly

from exactinv._errors import InputError
from exactinv._numbers.algebraic import Number, ball, sign
from exactinv._numbers.balls import Imprecise, midpoint, refined, simplest_between
from exactinv._numbers.convert import to_number
from exactinv._numbers.polynomial import Polynomial
from exactinv._numbers.roots import grouped, real_roots
from exactinv._symbols.factoring import expanded, factors, leading_sign, radicands
from exactinv._symbols.functions import Function

_SHORT = 6  # terms of a polynomial about whose sign SymPy is asked


def _variable(value: Function) -> int | None:
    """The place in FLINT's ring of its only parameter, if it has only one."""
    degrees = zip(value.top.degrees()[:-1], value.bottom.degrees())
    used = [k for k, pair in enumerate(degrees) if max(pair) > 0]
    return used[0] if len(used) == 1 else None


def _fixed_sign(polynomial: Function) -> int:
    """1 or -1 proves that it has this sign for all real values that the symbols allow."""
    top, symbols = polynomial.top, polynomial.field.symbols
    if len(top) <= _SHORT:
        written = expanded(polynomial)
        if written.is_positive or written.is_negative:
            return 1 if written.is_positive else -1
    if (k := _variable(polynomial)) is not None and symbols[k - 1].is_Symbol:
        return 0 if real_roots(polynomial.in_variable(k)) else leading_sign(polynomial)
    is_even = all(c > 0 and not m[-1] and not any(e % 2 for e in m) for m, c in top.terms())
    return int(is_even and not any(top.monoms()[-1]))


def zeros(values: Iterable[Function], without: Sequence[Function] = ()) -> list[Function]:
    """The factors of the numerators that may vanish, once each."""
    found: list[Function] = []
    for value in values:
        pieces = (piece for piece, count in factors(value).powers if count > 0)
        found += [f for f in pieces if f not in found and f not in without and not _fixed_sign(f)]
    return found


def _relation(kind: Any, pieces: Sequence[Function], side: int = 1) -> Any:
    left = sympy.Mul(*map(expanded, pieces))
    if side < 0:
        kind = {sympy.Gt: sympy.Lt, sympy.Ge: sympy.Le}[kind]
    return kind(left, 0, evaluate=not pieces)


def nonzero(pieces: Sequence[Function]) -> Any:
    """That none of these factors is zero."""
    return _relation(sympy.Ne, pieces)


def vanishing(values: Sequence[Function], poles: Sequence[Function]) -> Any:
    """That all the values are zero, and none of the factors ``poles``."""
    if not (values := [value for value in values if value]):
        return nonzero(poles)
    field = values[0].field
    if len(field.symbols) == 1 and field.symbols[0].is_Symbol:
        common = common_part(values)
        for pole in poles:
            while (shared := common.gcd(pole.in_variable(1))).degree > 0:
                common //= shared
        (t,) = field.parameters
        left = sum((t**k * c for k, c in enumerate(common.coefficients())), field.zero)
        return _relation(sympy.Eq, zeros([left]))
    formal = field.fraction(reduce(fmpq_mpoly.gcd, (value.top for value in values)))
    if field.numbers.degree > 1 and not all(value.bottom.is_one() for value in values):
        formal = field.one  # it may hold a factor that a denominator cancels
    kept: list[list[Function]] = []
    for pieces in sorted((zeros([value / formal], poles) for value in values), key=len):
        if not any(all(piece in pieces for piece in other) for other in kept):
            kept.append(pieces)
    others = sympy.And(*(_relation(sympy.Eq, pieces) for pieces in kept))
    return sympy.And(sympy.Or(_relation(sympy.Eq, zeros([formal], poles)), others), nonzero(poles))


def common_part(values: Sequence[Function]) -> Polynomial:
    """In one parameter: the gcd of the numerators in lowest terms, or zero if all are."""
    tops = [value.in_lowest_terms()[0] for value in values if value]
    return reduce(Polynomial.gcd, tops) if tops else Polynomial()


def positive(values: Iterable[Function], poles: Sequence[Function], *, strictly: bool) -> Any:
    """That the values are defined and above zero, or not below it, and no pole is zero."""
    parts, excluded = [], list(poles)
    for value in values:
        constant, powers = factors(value)
        side, odd = sign(constant), []
        for piece, count in powers:
            if fixed := _fixed_sign(piece):
                side *= fixed ** (count % 2)
                continue
            odd += [piece] * (count % 2)
            if piece not in excluded and (count % 2 == 0 if strictly else count < 0):
                excluded.append(piece)
        parts.append(_relation(sympy.Gt if strictly else sympy.Ge, odd, side))
    return sympy.And(*parts, nonzero(excluded))


def defined(values: Sequence[Function], divisors: Sequence[Function] = ()) -> Any:
    """That the values are finite and real, and that none of the divisors is zero."""
    return positive(radicands(values), poles_of(values, divisors), strictly=False)


def poles_of(values: Iterable[Function], divisors: Sequence[Function] = ()) -> list[Function]:
    """The factors at which a value is infinite, or a divisor zero."""
    poles = zeros(divisors)
    for value in values:
        if not value.bottom.is_one():
            is_rational = value.field.numbers.degree == 1
            poles += zeros([value.denominator if is_rational else 1 / value], poles)
    return poles


def _conjuncts(condition: Any) -> Any:
    """Strictly, so that SymPy can never be made to evaluate text."""
    return sympy.And.make_args(sympy.sympify(condition, strict=True))


def relations(condition: Any) -> list[Any]:
    """The parts of a conjunction, in a fixed order."""
    parts = _conjuncts(condition)
    return sorted((part for part in parts if part is not sympy.true), key=sympy.default_sort_key)


def joined(*conditions: Any) -> Any:
    """Their conjunction, with all factors that must not be zero in one product."""
    parts = [x for condition in conditions for x in _conjuncts(condition)]
    excluded = [part for part in parts if isinstance(part, sympy.Ne) and part.rhs == 0]
    pieces = {piece for part in excluded for piece in sympy.Mul.make_args(part.lhs)}
    others = [part for part in parts if part not in excluded]
    for part in others:
        if isinstance(part, sympy.Gt | sympy.Lt) and part.rhs == 0:
            pieces -= set(sympy.Mul.make_args(part.lhs))
    return sympy.And(*others, sympy.Ne(sympy.Mul(*pieces), 0, evaluate=not pieces))


def holds(condition: Any, values: Mapping[Any, Any]) -> bool:
    """Exactly, at SymPy numbers for all its symbols. False where a side is undefined."""
    if isinstance(condition, sympy.And | sympy.Or):
        truths = (holds(part, values) for part in condition.args)
        return all(truths) if isinstance(condition, sympy.And) else any(truths)
    if not getattr(condition, "is_Relational", False):
        return bool(condition)
    gap = (condition.lhs - condition.rhs).xreplace(values)
    try:
        return bool(condition.func(sign(to_number(gap)), 0))
    except InputError:
        return bool(gap.is_real) and condition.func(gap, 0) is sympy.true


def specialised(condition: Any, values: Mapping[Any, Any]) -> Any:
    """What is left of a conjunction once some symbols have values; None if it fails."""
    left = []
    for part in relations(condition):
        if not (gap := (part.lhs - part.rhs).xreplace(values)).free_symbols:
            if not holds(part, values):
                return None
        elif gap.has(sympy.zoo, sympy.nan) or (rest := part.func(gap, 0)) is sympy.false:
            return None
        else:
            left.append(rest)
    return sympy.And(*left)


def allows(symbol: Any, value: Any) -> bool:
    """Whether a SymPy number meets the symbol's assumptions."""
    return sympy.check_assumptions(value, against=symbol) is not False


def allows_sign(symbol: Any, side: int) -> bool:
    return (symbol.is_negative, symbol.is_zero, symbol.is_positive)[side + 1] is not False


def between(cuts: Sequence[Number]) -> list[fmpq]:
    """A simple fraction in each open interval into which ascending numbers cut the real line."""

    def attempt() -> list[fmpq]:
        ends = [(midpoint(ball(x).lower()), midpoint(ball(x).upper())) for x in cuts]
        first, last = ends[0][0], ends[-1][1]
        far = 4 + 2 * max(abs(first), abs(last))
        gaps = [(a, b) for (_, a), (b, _) in pairwise([(-far, -far), *ends, (far, far)])]
        if not all(low < high for low, high in gaps):
            raise Imprecise
        return [simplest_between(a + (b - a) / 8, b - (b - a) / 8) for a, b in gaps]

    return refined(attempt) if cuts else [fmpq(0)]


def is_never_positive(values: Sequence[Function]) -> bool:
    """True proves that for no real values of the parameters all of these are above zero."""
    if positive(values, (), strictly=True) is sympy.false:
        return True
    places = [_variable(value) for value in values]
    for k in set(places) - {None}:
        own = (v.numerator * v.denominator for v, place in zip(values, places) if place == k)
        polynomials = [value.in_variable(k or 0) for value in own]
        cuts = grouped(root for p in polynomials for root, _ in real_roots(p))
        samples = between([root for root, _ in cuts])
        if not any(all(p(x) > 0 for p in polynomials) for x in samples):
            return True
    return False


def sample_points(symbols: Sequence[Any]) -> Iterator[list[fmpq]]:
    """Values that the symbols allow: first ascending positive ones, then others of every size."""
    draw = Random(0)
    points = [[fmpq(2 * k + 1) ** 2 / 7 for k in range(1, len(symbols) + 1)]]
    for size, _ in product((3, 30, 1000), range(40)):
        scales = (draw.choice((-1, 1, 1)) * fmpq(draw.randint(1, size), 1) for _ in symbols)
        points.append([scale / draw.randint(1, size) for scale in scales])
    for point in points:
        yield [x if allows_sign(symbol, sign(x)) else -x for symbol, x in zip(symbols, point)]

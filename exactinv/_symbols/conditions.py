"""SymPy conditions on the parameters, in factors, and their exact truth at given values.

They are built unevaluated: SymPy would spend long on asking whether a long polynomial is zero.
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import reduce
from typing import Any

import sympy

from exactinv._base.errors import InputError
from exactinv._numbers.algebraic import sign
from exactinv._numbers.polynomial import Polynomial
from exactinv._numbers.roots import real_roots, signs_at
from exactinv._numbers.terms import spend
from exactinv._symbols import work
from exactinv._symbols.factoring import expanded, factors, leading_sign, poles
from exactinv._symbols.functions import RationalFunction
from exactinv._text.convert import to_number

_SHORT = 6  # terms of a polynomial about whose sign SymPy is asked


def _variable(value: RationalFunction) -> int | None:
    """The place in FLINT's ring of its only parameter, if it has only one."""
    degrees = zip(value.top.degrees()[:-1], value.bottom.degrees())
    used = [k for k, pair in enumerate(degrees) if max(pair) > 0]
    return used[0] if len(used) == 1 else None


def _fixed_sign(polynomial: RationalFunction) -> int:
    """1 or -1 proves that it has this sign for all real values that the symbols allow."""
    top, symbols = polynomial.top, polynomial.field.symbols
    if len(top) <= _SHORT:
        spend(500)
        written = expanded(polynomial)
        if written.is_positive or written.is_negative:
            return 1 if written.is_positive else -1
    if (k := _variable(polynomial)) is not None and symbols[k - 1].is_Symbol:
        return 0 if real_roots(polynomial.in_variable(k)) else leading_sign(polynomial)
    is_even = all(c > 0 and not m[-1] and not any(e % 2 for e in m) for m, c in top.terms())
    return int(is_even and not any(top.monoms()[-1]))


def zeros(
    values: Iterable[RationalFunction], without: Sequence[RationalFunction] = ()
) -> list[RationalFunction]:
    """The factors of the numerators that may vanish, once each."""
    found: list[RationalFunction] = []
    for value in values:
        pieces = (piece for piece, count in factors(value).powers if count > 0)
        found += [f for f in pieces if f not in found and f not in without and not _fixed_sign(f)]
    return found


def relation(kind: Any, pieces: Sequence[RationalFunction], side: int = 1) -> Any:
    """The relation of this kind between the product of the pieces, times ``side``, and zero."""
    left = sympy.Mul(*map(expanded, pieces))
    if side < 0:
        kind = {sympy.Gt: sympy.Lt, sympy.Ge: sympy.Le}[kind]
    return kind(left, 0, evaluate=not pieces)


def nonzero(pieces: Sequence[RationalFunction]) -> Any:
    """The condition that none of these factors is zero."""
    return relation(sympy.Ne, pieces)


def vanishing(values: Sequence[RationalFunction], excluded: Sequence[RationalFunction]) -> Any:
    """The condition that all the values are zero, and none of the excluded factors."""
    if not (values := [value for value in values if value]):
        return nonzero(excluded)
    field = values[0].field
    if len(field.symbols) == 1 and field.symbols[0].is_Symbol:
        common = common_part(values)
        for pole in excluded:
            while (shared := common.gcd(pole.in_variable(1))).degree > 0:
                common //= shared
        (t,) = field.parameters
        left = sum((t**k * c for k, c in enumerate(common.coefficients())), field.zero)
        return relation(sympy.Eq, zeros([left]))
    formal = field.fraction(reduce(work.gcd, (value.top for value in values)))
    if field.numbers.degree > 1 and not all(value.bottom.is_one() for value in values):
        formal = field.one  # it may hold a factor that a denominator cancels
    kept: list[list[RationalFunction]] = []
    for pieces in sorted((zeros([value / formal], excluded) for value in values), key=len):
        if not any(all(piece in pieces for piece in other) for other in kept):
            kept.append(pieces)
    others = sympy.And(*(relation(sympy.Eq, pieces) for pieces in kept))
    either = sympy.Or(relation(sympy.Eq, zeros([formal], excluded)), others)
    return sympy.And(either, nonzero(excluded))


def common_part(values: Sequence[RationalFunction]) -> Polynomial:
    """The gcd of the numerators in lowest terms, in one parameter; zero if all are."""
    tops = [value.in_lowest_terms()[0] for value in values if value]
    return reduce(Polynomial.gcd, tops) if tops else Polynomial()


def positive(values: Iterable[RationalFunction], excluded: Sequence[RationalFunction] = ()) -> Any:
    """The condition that the values are defined and above zero, and no excluded factor is zero."""
    parts, excluded = [], list(excluded)
    for value in values:
        side, odd, even = _by_parity(value)
        parts.append(relation(sympy.Gt, odd, side))
        excluded += [piece for piece in even if piece not in excluded]
    return sympy.And(*parts, nonzero(excluded))


def real_and_finite(
    entries: Sequence[RationalFunction], divisors: Sequence[RationalFunction] = ()
) -> Any:
    """Exactly where no entry has a pole, no divisor is zero, and every entry is real.

    An entry is real where its square is not negative. So t sqrt(t - 1) is real at t = 0.
    """
    excluded, parts = poles_of(entries, divisors), []
    real: set[int] = set()  # the roots that the parts so far keep real
    for entry in sorted((x for x in entries if x.roots), key=lambda x: (len(x.roots), len(x.top))):
        radicands = {k: entry.field.radicands[k] for k in entry.roots}
        real |= {k for k, c in radicands.items() if c.is_constant and c.number() > 0}
        excluded += [f for f in poles_of(radicands.values()) if f not in excluded]
        if not (doubtful := entry.roots - real):
            continue
        side, odd, even = _by_parity(
            reduce(RationalFunction.__mul__, (radicands[k] for k in doubtful))
        )
        if odd or side < 0:
            even += zeros([entry], [*odd, *even])
            others = [c for k, c in radicands.items() if k not in doubtful]
            even += zeros(others, [*odd, *even])
        kept = [f for f in even if f not in excluded and _adds_points(f, side, odd)]
        parts.append(relation(sympy.Ge, [*odd, *kept, *kept], side))
        if len(doubtful) == 1 and not kept:
            real |= doubtful
    return sympy.And(*parts, nonzero(excluded))


def _by_parity(
    value: RationalFunction,
) -> tuple[int, list[RationalFunction], list[RationalFunction]]:
    """The sign of all that keeps its sign, and the other factors of odd and of even power."""
    constant, powers = factors(value)
    side, odd, even = sign(constant), [], []
    for piece, count in powers:
        if fixed := _fixed_sign(piece):
            side *= fixed ** (count % 2)
        elif count % 2:
            odd.append(piece)
        else:
            even.append(piece)
    return side, odd, even


def _adds_points(piece: RationalFunction, side: int, odd: Sequence[RationalFunction]) -> bool:
    """Whether the sign times the odd factors may be negative where the piece is zero."""
    if not odd:
        return side < 0
    k = _variable(piece)
    if k is None or any(_variable(factor) != k for factor in odd):
        return True
    roots = [root for root, _ in real_roots(piece.in_variable(k))]
    return -side in signs_at(reduce(RationalFunction.__mul__, odd).in_variable(k), roots)


def poles_of(
    values: Iterable[RationalFunction], divisors: Sequence[RationalFunction] = ()
) -> list[RationalFunction]:
    """The factors at which a value is infinite, or a divisor zero."""
    found = zeros(divisors)
    for value in values:
        if not value.bottom.is_one():
            found += [f for f in poles(value) if f not in found and not _fixed_sign(f)]
    return found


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


def specialised(parts: Iterable[Any], values: Mapping[Any, Any]) -> Any:
    """What is left of these relations once some symbols have values; None if one fails."""
    left = []
    for part in parts:
        if part is sympy.false:
            return None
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


def assumed(symbol: Any) -> list[Any]:
    """What the symbol's assumptions say of its sign, as at most one relation."""
    kinds = {
        "positive": sympy.Gt,
        "negative": sympy.Lt,
        "nonnegative": sympy.Ge,
        "nonpositive": sympy.Le,
        "nonzero": sympy.Ne,
    }
    stated = (kind for name, kind in kinds.items() if getattr(symbol, f"is_{name}"))
    return [kind(symbol, 0, evaluate=False) for kind in stated][:1]

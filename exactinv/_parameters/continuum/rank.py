"""The proof that no parameter of a formula is needless: the rank of its Jacobian at a point."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from flint import arb, arb_mat, fmpq

from exactinv._numbers.algebraic import ball
from exactinv._numbers.balls import may_vanish, working_precision
from exactinv._numbers.terms import spend
from exactinv._text.convert import to_number

_BITS = 256
Jet = tuple[arb, list[arb]]  # a value, and its derivative by each parameter


def independent(entries: Iterable[Any], point: Mapping[Any, Any]) -> list[Any]:
    """The parameters along which the entries are proved to move independently, earliest first.

    If these are all, the image of any neighbourhood of the point has as many dimensions.
    """
    symbols, chosen = list(point), list[int]()
    with working_precision(_BITS):
        known = {
            u: (ball(to_number(x)), [arb(int(u == v)) for v in symbols]) for u, x in point.items()
        }
        rows = [_jet(entry, known, len(symbols))[1] for entry in entries]
        for k in range(len(symbols) if rows else 0):
            jacobian = arb_mat([[row[j] for j in (*chosen, k)] for row in rows])
            if not may_vanish((jacobian.transpose() * jacobian).det()):
                chosen.append(k)
    return [symbols[k] for k in chosen]


def _jet(value: Any, known: dict[Any, Jet], size: int) -> Jet:
    if value not in known:
        spend(10 + size * len(value.args))
        if not value.free_symbols:
            known[value] = ball(to_number(value)), [arb(0)] * size
        elif value.is_Pow:
            known[value] = _power(_jet(value.base, known, size), value.exp)
        else:
            combine = _sum if value.is_Add else _product
            known[value] = combine([_jet(part, known, size) for part in value.args])
    return known[value]


def _power(jet: Jet, exponent: Any) -> Jet:
    base, slopes = jet
    ratio = fmpq(int(exponent.p), int(exponent.q))
    lower = base.root(int(exponent.q)) if exponent.q > 1 else base
    lower **= int(exponent.p - exponent.q)
    return lower * base, [lower * ratio * slope for slope in slopes]


def _sum(jets: Sequence[Jet]) -> Jet:
    values, slopes = zip(*jets)
    return sum(values, arb(0)), [sum(column, arb(0)) for column in zip(*slopes)]


def _product(jets: Sequence[Jet]) -> Jet:
    value, slopes = jets[0]
    for factor, others in jets[1:]:
        slopes = [x * factor + value * y for x, y in zip(slopes, others)]
        value *= factor
    return value, slopes

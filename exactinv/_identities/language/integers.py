"""Exponents, subscripts and side conditions, as polynomials of low degree in their names."""

from collections.abc import Iterable, Iterator
from itertools import product
from math import lcm

from flint import fmpq

from exactinv._identities.language import tree as t
from exactinv._identities.language.tree import PLAIN, Condition, Integer, Tree
from exactinv._identities.region import Form, Region, combined
from exactinv._text import syntax

Polynomial = dict[tuple[str, ...], fmpq]  # the coefficient of each product of names, sorted


class NoPolynomial(Exception):
    def __init__(self, node: syntax.Node) -> None:
        self.node = node


def polynomial(node: syntax.Node) -> Polynomial:
    """The expression multiplied out, if its degree is at most 2."""
    terms: Iterable[tuple[tuple[str, ...], fmpq]]
    match node:
        case syntax.Numeral(value):
            terms = [((), value)]
        case syntax.Name(name):
            terms = [((name,), fmpq(1))]
        case syntax.Sum(added, subtracted):
            terms = [term for part in added for term in polynomial(part).items()]
            terms += [(names, -c) for part in subtracted for names, c in polynomial(part).items()]
        case syntax.Power(base, syntax.Numeral(value)) if value == 2:
            terms = _times(polynomial(base), polynomial(base), node).items()
        case syntax.Product(factors, divisors):
            result: Polynomial = {(): fmpq(1)}
            for factor in factors:
                result = _times(result, polynomial(factor), node)
            for divisor in map(polynomial, divisors):
                if set(divisor) != {()}:
                    raise NoPolynomial(node)
                result = _times(result, {(): 1 / divisor[()]}, node)
            terms = result.items()
        case _:
            raise NoPolynomial(node)
    return _collected(terms)


def _collected(terms: Iterable[tuple[tuple[str, ...], fmpq]]) -> Polynomial:
    total: Polynomial = {}
    for names, number in terms:
        total[names] = total.get(names, fmpq(0)) + number
    return {names: number for names, number in total.items() if number}


def _times(first: Polynomial, second: Polynomial, node: syntax.Node) -> Polynomial:
    pairs = product(first.items(), second.items())
    result = _collected((tuple(sorted(a + b)), c * d) for (a, c), (b, d) in pairs)
    if any(len(names) > 2 for names in result):
        raise NoPolynomial(node)
    return result


def is_linear(terms: Polynomial) -> bool:
    return all(len(names) < 2 for names in terms)


def as_integer(terms: Polynomial, node: syntax.Node) -> Integer:
    if not is_linear(terms) or any(number.q != 1 for number in terms.values()):
        raise NoPolynomial(node)
    multiples = tuple((names[0], int(number.p)) for names, number in terms.items() if names)
    return Integer(int(terms.get((), fmpq(0)).p), multiples)


def cleared(terms: Polynomial, node: syntax.Node) -> Integer:
    """A positive multiple of a linear polynomial, with whole coefficients."""
    scale = lcm(*(int(number.q) for number in terms.values()))
    return as_integer({names: number * scale for names, number in terms.items()}, node)


def quadratic_power(
    base: Tree, terms: Polynomial, ranges: dict[str, str], node: syntax.Node
) -> Tree:
    """The power as a product of powers with linear exponents.

    a^(u v) is (a^u)^v. For n or an index v, a^(v (v-1)/2) is the product of a^(k-1) over k <= v.
    ``ranges`` has what each index runs over.
    """
    linear = [(names, number) for names, number in terms.items() if len(names) < 2]
    factors: list[Tree] = []
    for names, number in terms.items():
        if len(names) < 2:
            continue
        first, second = (Integer(0, ((name, 1),)) for name in names)
        inside: Tree = t.Power(t.Power(base, first), second)
        if first == second and (names[0] == "n" or names[0] in ranges):
            limit = None if names[0] == "n" else ("<=", first)
            over = t.Range("#", ranges.get(names[0], PLAIN), (), limit)
            needs = tuple(ranges)
            inside = t.Loop("prod", over, t.Power(base, Integer(-1, (("#", 1),))), needs)
            linear.append((names[:1], number))
            number = 2 * number
        factors.append(t.Power(inside, as_integer({(): number}, node)))
    return t.Product((t.Power(base, as_integer(_collected(linear), node)), *factors), ())


def inequalities(condition: Condition) -> Iterator[Form]:
    """Forms that are >= 0 where a condition on integers holds. For != there are none."""
    signs, form = t.SIGNS[condition.relation], condition.difference.form
    for side in (1, -1):
        if -side not in signs:
            yield combined((side, form), (-1, {"": 0 if 0 in signs else 1}))


def region_of(
    conditions: Iterable[Condition], wholes: Iterable[str], lengths: dict[str, int], smallest: int
) -> Region:
    """The values of n, the whole numbers and the indices, of which each runs to n + its length."""
    forms: list[Form] = [{"n": 1, "": -smallest}]
    for name in wholes:
        forms.append({name: 1})
    for name, extra in lengths.items():
        forms += [{name: 1, "": -1}, {"n": 1, name: -1, "": extra}]
    forms += [form for each in conditions if not each.is_real for form in inequalities(each)]
    return Region().given(*forms)

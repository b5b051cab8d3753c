"""FLINT's operations on polynomials in the parameters, each charged to the budget beforehand.

A call into FLINT cannot be interrupted, so its cost is estimated from the sizes of its arguments.
The unit is about a microsecond. Work is counted, not timed: an answer does not depend on the
machine.
"""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from typing import NamedTuple

from flint import fmpq_mpoly

from exactinv._base import limits
from exactinv._base.errors import Undecided
from exactinv._base.limits import to_count
from exactinv._numbers.terms import TooLarge, allowance, spend

DEFAULT_BUDGET = 200  # branches of a search, beyond one for each row
_WORK = 8_000_000  # at that budget or a smaller one
_FEW_PRODUCTS = 50_000
_FEW_TERMS = 5_000
_SLACK = 8  # in many variables, a product has far fewer terms than its bound


class _Account(NamedTuple):
    granted: int
    left: list[int]


_account: ContextVar[_Account | None] = ContextVar("account", default=None)


@contextmanager
def budgeted(budget: int | None = None) -> Iterator[None]:
    """Raise Undecided once the code inside has done the work that a budget buys.

    Inside another such block, that one's budget holds.
    """
    if _account.get() is not None:
        yield
        return
    budget = DEFAULT_BUDGET if budget is None else to_count(budget, "the budget", 1)
    budget = max(budget, DEFAULT_BUDGET)
    granted = _WORK * budget // DEFAULT_BUDGET
    try:
        with _granting(granted, granted):
            yield
    except TooLarge:
        raise Undecided(
            "the algebra in the parameters has outgrown the budget: give some of them values, "
            f"or raise the budget above {budget:,}"
        ) from None


@contextmanager
def attempt(share: float) -> Iterator[None]:
    """Leave the code inside, without an error, once it has used this share of the budget."""
    account = _account.get() or _Account(_WORK, [_WORK])
    work = min(int(account.granted * share), account.left[0])
    with _granting(account.granted, work) as left:
        try:
            with suppress(TooLarge):
                yield
        finally:
            # A charge that was refused stands for work that was never done.
            account.left[0] -= work - max(0, left[0])


@contextmanager
def afresh(share: float) -> Iterator[None]:
    """An attempt on top of the budget, for a last word once that may be spent."""
    granted = (_account.get() or _Account(_WORK, [])).granted
    with _granting(granted, int(granted * share)), suppress(TooLarge):
        yield


@contextmanager
def _granting(granted: int, work: int) -> Iterator[list[int]]:
    with allowance(work) as left:
        token = _account.set(_Account(granted, left))
        try:
            yield left
        finally:
            _account.reset(token)


def _words(polynomial: fmpq_mpoly) -> int:
    """The machine words of a typical coefficient."""
    count = len(polynomial)
    return 1 + polynomial.coefficient(count // 2).height_bits() // 64 if count else 1


def _weight(first: int, second: int) -> float:
    """The cost of multiplying integers of these many words, in that of two small ones."""
    return 1 if first + second <= 2 else 2 + float(first * second) ** 0.85 / 16


def pass_over(*polynomials: fmpq_mpoly) -> None:
    """Charge an operation that meets each term once, and the Python around it."""
    spend(5 + sum(len(p) * (3 + _words(p)) // 40 for p in polynomials if len(p) > 8))


def times(left: fmpq_mpoly, right: fmpq_mpoly) -> fmpq_mpoly:
    """The product, within the limit on terms."""
    products = len(left) * len(right)
    cost = products
    if products > _FEW_PRODUCTS:
        degrees = [int(a + b) for a, b in zip(left.degrees(), right.degrees())]
        total = int(left.total_degree() + right.total_degree())
        bound = min(products, most_terms(degrees, total))
        if bound > _SLACK * limits.MAX_FAMILY_TERMS:
            check_terms(bound)
        cost = min(products, 30 * math.prod(degree + 1 for degree in degrees))  # FLINT goes dense
        what = "the family is too large: the number of products of terms in one multiplication"
        limits.check(what, cost, limits.MAX_FAMILY_PRODUCTS)
    spend(4 + int(cost * _weight(_words(left), _words(right))) // 100)
    product = left * right
    if len(product) > _FEW_TERMS:  # beyond the processor's cache, writing them down costs too
        spend(len(product) * (3 + _words(product)) // 16)
    check_terms(len(product))
    return product


def divided(top: fmpq_mpoly, bottom: fmpq_mpoly) -> tuple[fmpq_mpoly, fmpq_mpoly]:
    """The quotient and the remainder. The charge comes after: few terms make a quotient quick."""
    quotient, rest = divmod(top, bottom)
    products = len(top) + len(quotient) * len(bottom)
    spend(4 + int(products * _weight(_words(quotient), _words(bottom))) // 50)
    return quotient, rest


def gcd(first: fmpq_mpoly, second: fmpq_mpoly) -> fmpq_mpoly:
    """The monic greatest common divisor."""
    terms = len(first) + len(second)
    if min(len(first), len(second)) > 1:
        degree = int(min(first.total_degree(), second.total_degree()))
        terms *= (2 + degree // 4) * max(_words(first), _words(second))
    spend(8 + terms // 4)
    return first.gcd(second)


def lcm(first: fmpq_mpoly, second: fmpq_mpoly) -> fmpq_mpoly:
    """A least common multiple."""
    return times(first, second / gcd(first, second))


def shifted(polynomial: fmpq_mpoly, images: Sequence[fmpq_mpoly]) -> fmpq_mpoly:
    """The polynomial with an image of at most two terms in the place of each variable."""
    degrees, total = [*map(int, polynomial.degrees())], int(polynomial.total_degree())
    spend(20 + most_terms(degrees, total) * max(1, total) * _words(polynomial) // 20)
    return polynomial.compose(*images)


def charge_factoring(polynomial: fmpq_mpoly) -> None:
    degree = max(1, int(polynomial.total_degree()))
    spend(40 + len(polynomial) * degree * _words(polynomial) // 2)


def irreducible_factors(polynomial: fmpq_mpoly) -> list[tuple[fmpq_mpoly, int]]:
    """The factors over the rationals, each with its multiplicity."""
    charge_factoring(polynomial)
    return [(factor, int(count)) for factor, count in polynomial.factor()[1]]


def resultant(first: fmpq_mpoly, second: fmpq_mpoly, variable: int) -> fmpq_mpoly:
    """The resultant by FLINT's variable of this number."""
    m, n = (max(0, int(p.degrees()[variable])) for p in (first, second))
    degrees = [int(n * a + m * b) for a, b in zip(first.degrees(), second.degrees())]
    degrees[variable] = 0
    totals = (max((sum(x) - x[variable] for x in p.monoms()), default=0) for p in (first, second))
    total = int(sum(k * degree for k, degree in zip((n, m), totals)))
    terms = min(most_terms(degrees, total), len(first) ** n * len(second) ** m)
    words = (n * _words(first) + m * _words(second)) // 2 + 1
    spend(20 + int(min(terms, 10**9) ** 2 * max(m, n) * _weight(words, words)) // 1000)
    return first.resultant(second, variable)


def most_terms(degrees: Sequence[int], total: int) -> int:
    """A bound on the terms of a polynomial with these degrees in each variable, and in all."""
    count = sum(degree > 0 for degree in degrees)
    box = math.prod(degree + 1 for degree in degrees if degree > 0)
    return min(box, math.comb(max(0, total) + count, count))


def check_terms(count: int) -> None:
    what = "the family is too large: the number of terms that one of its polynomials may have"
    limits.check(what, count, limits.MAX_FAMILY_TERMS)

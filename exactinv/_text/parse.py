"""The exact value of a number or a polynomial written as text."""

import operator
from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any

from flint import fmpq

from exactinv._base import limits
from exactinv._base.errors import InputError, Undecided
from exactinv._numbers.algebraic import Number, as_rational, sign
from exactinv._numbers.linear import in_pairs
from exactinv._numbers.polynomial import Polynomial, X
from exactinv._numbers.radicals import cos_pi, power
from exactinv._numbers.roots import real_roots
from exactinv._numbers.terms import TooLarge, allowance
from exactinv._text import syntax
from exactinv._text.numerals import plain_number, quoted
from exactinv._text.syntax import Call, Name, Node, Numeral, Power, Product, Sum

_Value = Number | Polynomial

_NOT_NUMBERS = (
    dict.fromkeys(("nan", "na", "indeterminate"), "NaN and missing values are not allowed")
    | dict.fromkeys(("inf", "infinity", "infty", "oo", "zoo"), "infinity is not allowed")
    | dict.fromkeys(("i", "j", "im"), "complex numbers are not allowed")
    | {"pi": "pi is not algebraic; it may only stand inside cos or sin"}
)


def parse_number(text: str, *, odd_roots: bool = True) -> Number:
    """The real algebraic number that ``text`` spells.

    Without ``odd_roots``, every root of a negative number is complex, as in Mathematica.

    >>> parse_number("0.1"), parse_number("2 cos(pi/3) + sqrt(8)/√2") == 3
    (1/10, True)
    """
    try:
        plain = plain_number(text)
        if plain is not None:
            return plain
        with limits.one_input(), allowance(limits.MAX_PRODUCTS + len(text)):
            return _Evaluation(odd_roots=odd_roots).number(syntax.parse(text))
    except (InputError, Undecided, ZeroDivisionError) as error:
        raise _refusal(text, "a number", error) from None


def parse_polynomial(text: str) -> Polynomial:
    """The polynomial, in one variable of any name, that ``text`` spells.

    >>> parse_polynomial("(t - 1)(t + 1/2)").coefficients()
    [-1/2, -1/2, 1]
    """
    try:
        with limits.one_input(), allowance(limits.MAX_PRODUCTS + len(text)):
            return _Evaluation(variable=None).polynomial(syntax.parse(text))
    except (InputError, Undecided, ZeroDivisionError) as error:
        raise _refusal(text, "a polynomial", error) from None


def tree_number(node: Node) -> Number:
    """The value of a syntax tree that has no variable."""
    return _Evaluation().number(node)


def real_root(polynomial: Polynomial, index: int) -> Number:
    """The real root number ``index``, counted from 0 upwards with multiplicity."""
    if polynomial.degree < 1:
        raise InputError("CRootOf needs a polynomial that is not constant")
    limits.check("the degree in CRootOf", polynomial.degree, limits.MAX_ROOT_DEGREE)
    rational = polynomial.rational
    roots = _all_roots(polynomial) if rational is None else _known_roots(tuple(rational.coeffs()))
    if not 0 <= index < len(roots):
        raise InputError(
            f"the index in CRootOf counts real roots from 0, and the polynomial has {len(roots)}"
        )
    return roots[index]


def cosine(turns: fmpq) -> Number:
    """cos(pi * turns), if its degree is within the limit."""
    limits.check("the denominator of the angle", int(turns.q), limits.MAX_DEGREE)
    degree = int((turns / 2).q.euler_phi()) // 2
    limits.check("the algebraic degree of the cosine", degree, limits.MAX_ROOT_DEGREE)
    return cos_pi(turns)


def _all_roots(polynomial: Polynomial) -> list[Number]:
    return [root for root, copies in real_roots(polynomial) for _ in range(copies)]


@lru_cache(maxsize=16)
def _known_roots(coefficients: tuple[fmpq, ...]) -> list[Number]:
    """A spectrum names the same polynomial once for each of its roots."""
    return _all_roots(Polynomial(coefficients))


def _refusal(text: str, kind: str, error: Exception) -> InputError:
    if not text.strip():
        return InputError(f"{kind} is missing")
    cause = "division by zero" if isinstance(error, ZeroDivisionError) else error
    if isinstance(error, TooLarge):
        cause = (
            f"it is too large: the limit is {limits.MAX_PRODUCTS:,} products of two terms with "
            "radicals (MAX_PRODUCTS)"
        )
    return InputError(f"cannot read {quoted(text)} as {kind}: {cause}")


class _Evaluation:
    """Evaluates one tree, bounding the size of each power and polynomial before it is made."""

    def __init__(self, variable: str | None = "", odd_roots: bool = True) -> None:
        self._odd_roots = odd_roots
        self._variable = variable  # None: whichever name comes first
        self._bits = 0  # grows by a bound on the size of each subtree evaluated

    def number(self, node: Node) -> Number:
        value = self._value(node)
        if not isinstance(value, Polynomial):
            return value
        if value.degree > 0:
            raise InputError(f"{self._variable} stands in a denominator, a root or an exponent")
        return value[0]

    def polynomial(self, node: Node) -> Polynomial:
        return _as_polynomial(self._value(node))

    def _rational(self, node: Node, what: str) -> fmpq:
        value = as_rational(self.number(node))
        if value is None:
            raise InputError(f"{what} must be rational")
        return value

    def _value(self, node: Node) -> _Value:
        match node:
            case Numeral(value):
                self._bits += value.height_bits()
                return value
            case Name(name):
                return self._name(name)
            case Sum(added, subtracted):
                terms = [self._value(term) for term in added]
                terms += [self._value(term) * fmpq(-1) for term in subtracted]
                self._bits += len(terms) - 1
                return in_pairs(partial(_checked, operator.add), terms)
            case Product(factors, divisors):
                values = [self._value(factor) for factor in factors]
                values += [1 / self.number(divisor) for divisor in divisors]
                return in_pairs(partial(_checked, operator.mul), values)
            case Power():
                return self._power(node)
            case Call("CRootOf"):
                return self._root_of(*node.arguments)
            case Call():
                return self._cosine(node)

    def _name(self, name: str) -> Polynomial:
        if name != self._variable:
            if name.lower() in _NOT_NUMBERS:
                raise InputError(_NOT_NUMBERS[name.lower()])
            if self._variable is not None:
                raise InputError(f"unknown name {quoted(name)}")
            self._variable = name
        return X

    def _power(self, node: Power) -> _Value:
        exponent = self._rational(node.exponent, "an exponent")
        times = abs(int(exponent.p))
        limits.check("the exponent", times, limits.MAX_EXPONENT)
        limits.check("the degree of the root", int(exponent.q), limits.MAX_DEGREE)
        start = self._bits
        natural = exponent.q == 1 and exponent >= 0
        base = self._value(node.base) if natural else self.number(node.base)
        size = base.height_bits() if isinstance(base, fmpq) else self._bits - start
        self._bits = start + times * size
        digits = limits.digits_of(max(times - 1, 0) * size)
        if isinstance(base, Polynomial):
            degree = max(base.degree, 0) * times
            limits.check("the degree", degree, limits.MAX_DEGREE)
            limits.expand((degree + 1) * digits)
            return base**times
        if not isinstance(base, fmpq):
            limits.check("the exponent of an irrational number", times, limits.MAX_DEGREE)
        # A root clears its denominator, which raises that to a power.
        longest = max(digits, limits.digits_of((int(exponent.q) - 1) * size))
        limits.check("the number of digits in a power", longest, limits.MAX_DIGITS)
        # For an irrational base the bound is far too high, and closed forms are full of those.
        limits.expand(longest if isinstance(base, fmpq) and longest > size else longest // 100)
        if exponent.q % 2 == 0 and sign(base) < 0:
            raise InputError("an even root of a negative number is complex")
        if exponent.q > 1 and not self._odd_roots and sign(base) < 0:
            raise InputError(
                "in Mathematica a fractional power of a negative number is complex. "
                "Apply RootReduce first, or write CubeRoot or Surd for the real root"
            )
        if exponent < 0 and base == 0:
            raise ZeroDivisionError
        return power(base, exponent)

    def _root_of(self, polynomial: Node, index: Node) -> Number:
        position = self._rational(index, "the index in CRootOf")
        if position.q != 1:
            raise InputError("the index in CRootOf must be an integer")
        inner = _Evaluation(variable=None)
        root = real_root(inner.polynomial(polynomial), int(position.p))
        self._bits += inner._bits
        return root

    def _cosine(self, node: Call) -> Number:
        angle = _Evaluation(variable="pi").polynomial(node.arguments[0])
        turns = as_rational(angle[1]) if angle.degree <= 1 and angle[0] == 0 else None
        if turns is None:
            raise InputError(f"{node.function} is algebraic only at rational multiples of pi")
        self._bits += int(turns.q)
        return cosine(turns if node.function == "cos" else fmpq(1, 2) - turns)


def _as_polynomial(value: _Value) -> Polynomial:
    return value if isinstance(value, Polynomial) else Polynomial([value])


def _checked(operation: Callable[[Any, Any], _Value], left: _Value, right: _Value) -> _Value:
    if isinstance(left, Polynomial) or isinstance(right, Polynomial):
        left, right = _as_polynomial(left), _as_polynomial(right)
        degrees = left.degree, right.degree
        degree = sum(degrees) if operation is operator.mul else max(degrees)
        check_polynomial(degree, _height_bits(left) + _height_bits(right))
    return operation(left, right)


def _height_bits(polynomial: Polynomial) -> int:
    if (rational := polynomial.rational) is None:
        return 0
    return int(max(rational.numer().height_bits(), rational.denom().bit_length()))


def check_polynomial(degree: int, bits: int) -> None:
    """Refuse a polynomial that is too large, given the size of its longest coefficient."""
    limits.check("the degree", degree, limits.MAX_DEGREE)
    digits = (degree + 1) * limits.digits_of(bits)
    limits.check("the number of digits in the polynomial", digits, limits.MAX_POLYNOMIAL_DIGITS)

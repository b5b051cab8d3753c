"""Numbers and polynomials of other libraries, as our own. None of them is imported for this."""

import numbers
import sys
from collections.abc import Iterable, Mapping, Sequence, Set
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from itertools import compress
from typing import Any

from flint import arb, fmpq, fmpq_poly, fmpz, fmpz_poly

from exactinv._base import limits
from exactinv._base.errors import InputError, each
from exactinv._numbers.algebraic import Algebraic, Number, shared
from exactinv._numbers.polynomial import Polynomial
from exactinv._text.parse import check_polynomial, parse_number, parse_polynomial

_PLAIN = {int, float, Fraction, fmpq, fmpz}  # numbers that are false exactly if they are 0
_NEAR = 16  # places on each side of the diagonal, where entries are sought first


def to_number(value: Any) -> Number:
    """The exact value of a number of any supported kind.

    A float is the shortest decimal that prints it; an ``mpf`` or ``mpfr`` is its binary value.

    >>> from fractions import Fraction
    >>> [to_number(value) for value in (3, "1/3", 0.1, Fraction(0.75), Decimal("1e-2"))]
    [3, 1/3, 1/10, 3/4, 1/100]
    """
    if isinstance(value, str):
        return parse_number(value)
    if type(value) is int:
        return shared(value)
    if isinstance(value, fmpz):
        return fmpq(value)
    if isinstance(value, fmpq | Algebraic):
        return value
    if isinstance(value, float):
        return parse_number(float.__repr__(value))
    if isinstance(value, Decimal):
        return parse_number(str(value))
    if is_from(value, "sympy", "Basic"):
        from exactinv._text.from_sympy import sympy_number

        return sympy_number(value)
    if is_from(value, "numpy", "floating"):
        return parse_number(sys.modules["numpy"].format_float_scientific(value, unique=True))
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        if not is_from(value, "numpy", "timedelta64"):
            return fmpq(int(value.numerator), int(value.denominator))
    elif type(value).__name__ == "constant" and type(value).__module__.startswith("mpmath."):
        return _constant(value)
    elif isinstance(value, arb) or hasattr(value, "_mpf_"):  # gmpy2's mpfr has it too
        return _binary(value)
    elif isinstance(value, numbers.Complex) and not isinstance(value, numbers.Real):
        if value.imag != 0:
            raise InputError(f"{value} is complex; only real numbers are allowed")
        return to_number(value.real)
    elif is_from(value, "numpy", "ndarray") and value.ndim == 0 and value[()] is not value:
        return to_number(value[()])
    found = repr(value) if value is None or isinstance(value, bool) else _kind(value)
    raise InputError(f"expected a number, found {found}")


def is_polynomial(spectrum: Any) -> bool:
    """Whether a spectrum is given in some other way than as a list of numbers."""
    module = type(spectrum).__module__
    return not is_sequence(spectrum) or module.startswith(("flint", "numpy.polynomial"))


def to_polynomial(value: Any) -> Polynomial:
    """A polynomial from text, coefficients (highest degree first), SymPy, NumPy or FLINT.

    >>> to_polynomial([2, "-1/2"]) == to_polynomial("2x - 0.5")
    True
    """
    if isinstance(value, Polynomial):
        return value
    if isinstance(value, str):
        return parse_polynomial(value)
    if isinstance(value, fmpz_poly | fmpq_poly):
        return Polynomial(fmpq_poly(value))
    if is_from(value, "sympy", "Basic") and not is_sequence(value):
        from exactinv._text.from_sympy import sympy_polynomial

        return sympy_polynomial(value)
    if is_from(value, "numpy.polynomial", "Polynomial"):
        value = value.convert().coef[::-1]
    elif is_polynomial(value):
        raise InputError(f"expected a polynomial or its coefficients, found {_kind(value)}")
    items = items_of(value)
    limits.check("the degree", len(items) - 1, limits.MAX_DEGREE)
    if all(type(item) is int for item in items):
        return Polynomial(fmpq_poly(items[::-1]))
    coefficients = each(to_number, items, "coefficient")
    # FLINT keeps one denominator, so a single long one lengthens every coefficient.
    if len(items) * limits.MAX_DIGITS > limits.MAX_POLYNOMIAL_DIGITS:
        longest = max((c.q.bit_length() for c in coefficients if isinstance(c, fmpq)), default=0)
        check_polynomial(len(items) - 1, longest)
    return Polynomial(coefficients[::-1])


def is_symbolic(value: Any) -> bool:
    """Whether ``value`` is a SymPy expression or matrix with free symbols."""
    from_sympy = is_from(value, "sympy", "Basic") or is_from(value, "sympy", "MatrixBase")
    return from_sympy and bool(value.free_symbols)


def holds_symbols(matrix: Any) -> bool:
    """Whether a SymPy matrix, a NumPy array or a list of rows has free symbols."""
    if is_symbolic(matrix):
        return True
    if is_from(matrix, "numpy", "ndarray"):
        return matrix.dtype == object and any(map(is_symbolic, matrix.flat))
    rows = matrix if isinstance(matrix, list | tuple) else ()
    return "sympy" in sys.modules and any(
        is_symbolic(row[j])
        for i, row in enumerate(rows)
        if isinstance(row, list | tuple)
        for j in filled_places(row, i)
    )


def filled_places(row: Sequence[Any], diagonal: int) -> Iterable[int]:
    """The places of a row's items, less most of its zeros. A long band is nearly all zeros."""
    places = range(len(row))
    # An array or a signalling NaN cannot be compared. It is refused later, with its place.
    with suppress(ValueError, ArithmeticError):
        radius, zeros = _NEAR, row.count(0)
        while radius < len(row):
            near = slice(max(0, diagonal - radius), diagonal + radius)
            if zeros - row[near].count(0) == len(row) - len(places[near]):
                row, places = row[near], places[near]
                break
            radius *= 4
    return compress(places, row) if set(map(type, row)) <= _PLAIN else places


def is_from(value: Any, module: str, name: str) -> bool:
    """``isinstance(value, module.name)``, without the cost of importing the module."""
    kind = getattr(sys.modules.get(module), name, None)
    return kind is not None and isinstance(value, kind)


def is_sequence(value: Any) -> bool:
    """Whether ``value`` yields items in an order that means something, and is not text."""
    if isinstance(value, list | tuple):
        return True
    if isinstance(value, str | bytes | bytearray | Mapping | Set):
        return False
    indexed = is_from(value, "sympy", "MatrixBase")  # iterates through __getitem__
    return indexed or (isinstance(value, Iterable) and getattr(value, "ndim", 1) != 0)


def items_of(value: Any) -> list[Any]:
    """The items of a list, or of a table with one row or one column.

    Iterating over a table would give pandas' labels, or all the entries of a SymPy matrix.
    """
    is_mpmath = type(value).__module__.startswith("mpmath.matrices")
    shape: tuple[int, ...] = (value.rows, value.cols) if is_mpmath else getattr(value, "shape", ())
    if len(shape) != 2:
        return list(value)
    if 1 not in shape:
        way = ", as in table[name].dropna()" * hasattr(value, "dropna")
        raise InputError(
            f"expected one list of numbers, found a table of {shape[0]:,} x {shape[1]:,}; "
            f"pass each spectrum by itself{way}"
        )
    if is_from(value, "numpy", "ndarray"):
        return list(value.flat)
    return list(value.to_numpy().flat if hasattr(value, "columns") else value)


def _constant(value: Any) -> Number:
    """A constant of mpmath, whose digits follow the working precision."""
    if value.name.startswith("epsilon"):
        return _binary(value)
    if value.name.startswith("Golden ratio"):
        return parse_number("(1 + sqrt(5))/2")
    raise InputError(
        f"mpmath's constant {value.name!r} is not known to be algebraic. "
        "For its rounded value, put a sign before it, as in +mpmath.pi"
    )


def _kind(value: Any) -> str:
    return f"a value of type {type(value).__name__}"


def _binary(value: Any) -> fmpq:
    if isinstance(value, arb):
        if not (value.is_exact() and value.is_finite()):
            raise InputError(f"the ball {value} is not one exact number; pass its .mid()")
        mantissa, exponent = value.man_exp()
    else:
        if value != value or value - value != 0:
            raise InputError(f"{value} is not a finite number")
        negative, mantissa, exponent, _ = value._mpf_
        mantissa = -mantissa if negative else mantissa
    shift = int(exponent) if mantissa else 0
    limits.check("the exponent", limits.digits_of(abs(shift)), limits.MAX_EXPONENT)
    return fmpq(int(mantissa)) * fmpq(2) ** shift

"""What the formulas need from a number type, without knowing which one it is."""

from collections.abc import Iterable, Sized
from fractions import Fraction
from operator import index
from typing import Any

from exactinv._base.errors import InputError

# Anything with + - * /. No protocol describes SymPy, mpmath and FLINT numbers at once.
Scalar = Any


def is_sympy(value: Scalar) -> bool:
    return hasattr(value, "free_symbols")


def _is_integer(value: Scalar) -> bool:
    return hasattr(value, "__index__") and not is_sympy(value)


def in_one_field(*lists: Iterable[Scalar]) -> list[list[Scalar]]:
    """The lists, with integers moved into the arithmetic of the rest, so that 1/2 is exact."""
    copies = [list(values) for values in lists]
    everything = [value for values in copies for value in values]
    if any(isinstance(value, str) for value in everything):
        raise InputError("the formulas take numbers, not text: write Fraction('1/3') for '1/3'")
    if not any(map(_is_integer, everything)):
        return copies
    zero = next((value * 0 for value in everything if not _is_integer(value)), Fraction(0))
    return [[zero + index(v) if _is_integer(v) else v for v in values] for values in copies]


def require_length(values: Sized, length: int, name: str) -> None:
    if len(values) != length:
        raise InputError(f"{name} has length {len(values)}, but should have length {length}")


def nested_spectra(inner: Iterable[Scalar], outer: Iterable[Scalar]) -> list[list[Scalar]]:
    """Two spectra in one field, the second longer by one."""
    spectra = in_one_field(inner, outer)
    require_length(spectra[1], len(spectra[0]) + 1, "the outer spectrum")
    return spectra


def quotient(top: Scalar, bottom: Scalar, cause: str) -> Scalar:
    """top / bottom, or an InputError that says ``cause`` if bottom is known to be zero."""
    # SymPy, balls and NumPy floats divide by zero without raising.
    is_zero = getattr(bottom, "is_zero", isinstance(bottom, float) and not bottom)
    if is_zero() if callable(is_zero) else is_zero:
        raise InputError(cause)
    try:
        return top / bottom
    except ZeroDivisionError:
        raise InputError(cause) from None

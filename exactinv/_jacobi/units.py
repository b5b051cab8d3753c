"""A common factor of weights or moments, such as sqrt(pi), which has no effect on the matrix."""

from numbers import Real
from typing import Any

from exactinv._text.convert import is_from, to_number
from exactinv._text.printing import to_sympy


def without_unit(values: list[Any]) -> list[Any]:
    """The values without a common positive factor, such as sqrt(pi) or gamma(a + 1)."""
    first: Any = next((x for x in values if not isinstance(x, Real) or x != 0), 0)
    if not is_from(first, "sympy", "Expr") or first.is_Rational:
        return values
    from sympy import Mul, expand_func

    def plain(value: Any) -> Any:
        """The first pass turns beta(a + 1, b) into gammas, and the second shifts those."""
        exact = value if is_from(value, "sympy", "Expr") else to_sympy(to_number(value))
        return expand_func(expand_func(exact))

    unit = Mul(*filter(_is_unit, Mul.make_args(plain(first))))
    if unit == 1:
        return values
    scaled = [(plain(x) / unit).cancel() for x in values]
    return values if any(map(_is_foreign, scaled)) else scaled


def _is_foreign(value: Any) -> bool:
    return bool(
        value.is_algebraic is False if value.is_number else not value.is_rational_function()
    )


def _is_unit(factor: Any) -> bool:
    is_foreign = not factor.is_algebraic if factor.is_number else not factor.is_rational_function()
    return bool(is_foreign and factor.is_positive and not factor.is_Float)

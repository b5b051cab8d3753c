"""Roots in SymPy, which searches every integer under a root for factors."""

from contextlib import suppress
from functools import cache
from typing import Any

_LONG_BITS = 1000  # beyond it, that search takes minutes and finds nothing


def sympy_radical(base: Any, exponent: Any = None) -> Any:
    """``base ** exponent`` for a SymPy expression and fraction; by default the square root.

    Use it in place of ``sympy.sqrt``, which fails or stalls on some large integers.

    >>> import sympy
    >>> sympy_radical(sympy.Integer(25 * 10**70 + 1)) ** 2 == 25 * 10**70 + 1
    True
    """
    import sympy

    _mend_factor_cache()
    if exponent is None:
        exponent = sympy.S.Half
    is_dear = _is_dear(base, exponent) or has_dear_root(base)
    return sympy.Pow(base, exponent, evaluate=not is_dear)


def has_dear_root(expression: Any) -> bool:
    """Whether a product or a power of the expression would make SymPy factor a long integer."""
    import sympy

    return any(_is_dear(*power.args) for power in expression.atoms(sympy.Pow))


def _is_dear(base: Any, exponent: Any) -> bool:
    import sympy

    if not exponent.is_Rational:
        return False
    coefficient, _ = base.as_coeff_Mul(rational=True)
    return any(
        whole.bit_length() > _LONG_BITS and not sympy.integer_nthroot(whole, exponent.q)[1]
        for whole in (abs(coefficient.p), coefficient.q)
    )


@cache
def _mend_factor_cache() -> None:
    """Keep SymPy 1.14 from raising ValueError when it tries to remember a composite factor.

    It does so for a product of two close numbers, such as 25 * 10^70 + 1. An unevaluated root would
    only put the error off, as SymPy takes the root again in every product. No result changes.
    """
    import sympy

    if not sympy.__version__.startswith("1.14."):
        return
    remember = sympy.factor_cache.add

    def remember_primes(whole: int, factors: Any) -> None:
        with suppress(ValueError):
            remember(whole, factors)

    sympy.factor_cache.add = remember_primes

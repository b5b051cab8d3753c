"""SymPy's CRootOf, with digits from our own isolation: SymPy's takes minutes at degree 100."""

from functools import lru_cache, reduce
from typing import Any

import sympy
from flint import fmpq, fmpz, fmpz_poly

from exactinv._numbers.algebraic import terms_of
from exactinv._numbers.balls import midpoint, working_precision
from exactinv._numbers.radicals import easy_factors, remove_factor
from exactinv._numbers.terms import Relation


class ComplexRootOf(sympy.CRootOf):  # type: ignore[misc]
    """SymPy hashes, sorts and prints by this name, so it passes for the class that it extends."""

    __slots__ = ()
    __hash__ = sympy.CRootOf.__hash__

    @property  # type: ignore[misc]
    def __class__(self) -> Any:
        return sympy.CRootOf  # ``minimal_polynomial`` takes no subclass

    def __eq__(self, other: object) -> bool:
        is_root = isinstance(other, sympy.CRootOf)
        return is_root and self._hashable_content() == sympy.CRootOf._hashable_content(other)

    def __reduce_ex__(self, protocol: object) -> tuple[Any, ...]:
        return sympy.CRootOf, self.args

    def _eval_is_real(self) -> bool:
        return bool(self.index < len(_relation(self.poly).roots))

    def _eval_is_imaginary(self) -> Any:
        return not self.is_real and super()._eval_is_imaginary()

    def _eval_evalf(self, prec: int, **options: Any) -> Any:
        if not self.is_real:
            return super()._eval_evalf(prec, **options)
        # All roots are refined together, so precision rises in leaps.
        with working_precision(1 << (prec + 16).bit_length()):
            value = midpoint(_relation(self.poly).roots.enclose()[self.index])
        return sympy.Rational(int(value.p), int(value.q))._eval_evalf(prec)


@lru_cache(maxsize=256)
def _relation(polynomial: Any) -> Relation:
    lead, *others = map(int, polynomial.all_coeffs())
    return Relation.of(terms_of(fmpq(c, lead)) for c in reversed(others))


def _common_factor(coefficients: tuple[int, ...]) -> int:
    """The factor b of the roots that SymPy keeps outside: b^k divides coefficient k from the top.

    SymPy's own search lists all divisors of the coefficients, and for long ones never ends.
    """
    lower = {k: fmpz(abs(c)) for k, c in enumerate(coefficients) if k and c}
    if coefficients[0] >= abs(coefficients[-1]):
        return 1
    if len(lower) == 1:
        [(degree, constant)] = lower.items()
        root = constant.root(degree)
        return int(root) if root**degree == constant else 1
    common = fmpz(1)
    for factor, _ in easy_factors(reduce(fmpz.gcd, lower.values()), min(lower)):
        common *= factor ** min(remove_factor(c, factor)[1] // k for k, c in lower.items())
    return int(common)


@lru_cache(maxsize=256)
def _scaled(coefficients: tuple[int, ...]) -> tuple[int, Any]:
    """The factor that SymPy takes out of a root, and the polynomial of the roots divided by it."""
    scale = _common_factor(coefficients)
    scaled = [c // scale**k for k, c in enumerate(coefficients)]
    return scale, sympy.Poly(scaled, sympy.Symbol("x"))


def root_of(polynomial: fmpz_poly, index: int) -> Any:
    """``CRootOf(polynomial, index)``, for an irreducible polynomial with a positive lead."""
    scale, scaled = _scaled(tuple(map(int, reversed(polynomial.coeffs()))))
    return scale * ComplexRootOf._new(scaled, index)

"""The eigenvalues that two consecutive blocks share, and the paper's case for each."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from exactinv._base.cached import cached_property
from exactinv._data.spectrum import Spectrum
from exactinv._numbers.polynomial import Polynomial
from exactinv._numbers.roots import real_roots, signs_at
from exactinv._steps.interlacing import interlace
from exactinv._steps.step import Step


class SharedEigenvalue(NamedTuple):
    """An eigenvalue of both A(n) and A(n+1), its case I to IV, and its multiplicity in each."""

    eigenvalue: Any
    case: str
    multiplicities: tuple[int, int]


SharedEigenvalue.__module__ = "exactinv"


class Overlap:
    """What two interlacing spectra share. Of polynomials, only ``shared`` needs roots."""

    def __init__(self, inner: Spectrum | None, outer: Spectrum) -> None:
        """Compare two spectra. ``inner`` is None for an inexact block that shares nothing."""
        self._inner, self._outer = inner, outer

    @classmethod
    def of(cls, step: Step) -> "Overlap":
        is_known = step.partial.is_nested or step.known is not None
        return cls(step.inner if is_known and step.size else None, step.spectrum)

    @cached_property
    def _common(self) -> Polynomial | None:
        """The gcd of the two polynomials, unless eigenvalues were given and can be compared."""
        inner, outer = self._inner and self._inner.given, self._outer.given
        if isinstance(inner, Polynomial) and isinstance(outer, Polynomial):
            return inner.gcd(outer)
        return None

    @property
    def count(self) -> int:
        """How many eigenvalues are shared, with the lesser multiplicity of each."""
        if self._common is None:
            return sum(min(value.multiplicities) for value in self.shared)
        return self._common.degree

    @property
    def has_sphere(self) -> bool:
        """Whether a repeated eigenvalue loses a copy: case IV."""
        if self._inner is None or self._common is None:
            return any(value.case == "IV" for value in self.shared)
        return self._common.gcd(self._inner.polynomial // self._common).degree > 0

    @cached_property
    def shared(self) -> list[SharedEigenvalue]:
        if self._inner is None:
            return []
        if self._common is None:
            return list(_by_position(self._inner, self._outer))
        found = _by_factors(self._inner.polynomial, self._outer.polynomial, self._common)
        return sorted(found, key=lambda value: value.eigenvalue)


def _by_position(inner: Spectrum, outer: Spectrum) -> Iterator[SharedEigenvalue]:
    values, below, shift = inner.values, 0, 0
    for before, after in interlace(inner.roots, outer.roots):
        if before and after:
            case = "I" if after > before else "IV" if after < before else "III" if shift else "II"
            yield SharedEigenvalue(values[below], case, (before, after))
        below, shift = below + before, shift + after - before


def _by_factors(
    inner: Polynomial, outer: Polynomial, common: Polynomial
) -> Iterator[SharedEigenvalue]:
    inner, outer = inner // common, outer // common
    for factor, count in common.squarefree_factors():
        gained, lost = factor.gcd(outer), factor.gcd(inner)
        for value, _ in real_roots(gained):
            yield SharedEigenvalue(value, "I", (count, count + 1))
        for value, _ in real_roots(lost):
            yield SharedEigenvalue(value, "IV", (count + 1, count))
        # What is left interlaces strictly, so outer / inner is positive exactly where one more
        # root of outer than of inner lies below.
        kept = [value for value, _ in real_roots(factor // gained // lost)]
        for value, side in zip(kept, signs_at(inner * outer, kept)):
            yield SharedEigenvalue(value, "III" if side > 0 else "II", (count, count))

"""What traces and determinants alone say about the new column a and diagonal entry h."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import prod

from exactinv._base.errors import InputError
from exactinv.formulas._arithmetic import Scalar, in_one_field, nested_spectra, quotient
from exactinv.formulas._products import can_overflow, ratio


@dataclass(frozen=True)
class Invariants:
    """tr A, tr A^2, tr A^3 and det A: all that the trace identities use of a spectrum.

    Pass two of these in place of two spectra when the eigenvalues themselves are not at hand.
    """

    trace: Scalar
    trace_of_square: Scalar
    trace_of_cube: Scalar
    determinant: Scalar

    @classmethod
    def from_polynomial(cls, coefficients: Sequence[Scalar]) -> "Invariants":
        """From a characteristic polynomial at any scale, highest degree first (Newton's sums).

        >>> Invariants.from_polynomial([1, -3, -4]).trace_of_square  # eigenvalues -1 and 4
        Fraction(17, 1)
        """
        (given,) = in_one_field(coefficients)
        if not given:
            raise InputError("a characteristic polynomial needs at least one coefficient")
        _, first, second, third, constant = (
            quotient(value, given[0], "the leading coefficient is zero")
            for value in [*[*given, 0, 0, 0][:4], given[-1]]
        )
        return cls(
            -first,
            first**2 - 2 * second,
            3 * first * second - first**3 - 3 * third,
            constant if len(given) % 2 else -constant,
        )


SpectrumOrInvariants = Sequence[Scalar] | Invariants


def invariants(
    inner: SpectrumOrInvariants, outer: SpectrumOrInvariants, *, determinants: bool = True
) -> list[Invariants]:
    """Without ``determinants``, those of spectra are None: in floats they soon overflow."""
    if isinstance(inner, Invariants) and isinstance(outer, Invariants):
        fields = in_one_field(vars(inner).values(), vars(outer).values())
        return [Invariants(*values) for values in fields]
    if isinstance(inner, Invariants) or isinstance(outer, Invariants):
        raise InputError("give two spectra or two Invariants, not one of each")
    return [
        Invariants(
            sum(s),
            sum(v * v for v in s),
            sum(v * v * v for v in s),
            _determinant(s) if determinants else None,
        )
        for s in nested_spectra(inner, outer)
    ]


def _determinant(spectrum: Sequence[Scalar]) -> Scalar:
    return ratio(spectrum, (1,), "") if can_overflow(spectrum) else prod(spectrum)


def diagonal_entry(inner: SpectrumOrInvariants, outer: SpectrumOrInvariants) -> Scalar:
    """h = tr A(n+1) - tr A(n).

    >>> diagonal_entry([0], [-1, 4])  # [[0, 2], [2, 3]]
    Fraction(3, 1)
    """
    if isinstance(inner, Invariants) or isinstance(outer, Invariants):
        known, new = (each.trace for each in invariants(inner, outer))
    else:  # The other invariants are costly in algebraic numbers, and not needed.
        known, new = map(sum, nested_spectra(inner, outer))
    return new - known


def column_norm_squared(inner: SpectrumOrInvariants, outer: SpectrumOrInvariants) -> Scalar:
    """a . a = (tr A(n+1)^2 - tr A(n)^2 - h^2) / 2.

    >>> column_norm_squared([0], [-1, 4])
    Fraction(4, 1)
    """
    known, new = invariants(inner, outer, determinants=False)
    return (new.trace_of_square - known.trace_of_square - diagonal_entry(known, new) ** 2) / 2


def quadratic_form(inner: SpectrumOrInvariants, outer: SpectrumOrInvariants) -> Scalar:
    """a . A(n) a = (tr A(n+1)^3 - tr A(n)^3 - 3 h a.a - h^3) / 3.

    >>> quadratic_form([1], [0, 5])  # [[1, 2], [2, 4]]
    Fraction(4, 1)
    """
    known, new = invariants(inner, outer, determinants=False)
    h, norm = diagonal_entry(known, new), column_norm_squared(known, new)
    return (new.trace_of_cube - known.trace_of_cube - 3 * h * norm - h**3) / 3


def adjugate_form(known: Invariants, new: Invariants) -> Scalar:
    """a . adj(A(n)) a = h det A(n) - det A(n+1)."""
    return diagonal_entry(known, new) * known.determinant - new.determinant


def inverse_quadratic_form(inner: SpectrumOrInvariants, outer: SpectrumOrInvariants) -> Scalar:
    """a . A(n)^-1 a = h - det A(n+1) / det A(n).

    >>> inverse_quadratic_form([2], [1, 6])  # [[2, 2], [2, 5]]
    Fraction(2, 1)
    """
    cause = "the inner block is singular: add the same number to every eigenvalue first"
    if not (isinstance(inner, Invariants) or isinstance(outer, Invariants)):
        inner, outer = nested_spectra(inner, outer)
        if can_overflow([*inner, *outer]):
            return diagonal_entry(inner, outer) - ratio(outer, inner or [1], cause)
    known, new = invariants(inner, outer)
    return quotient(adjugate_form(known, new), known.determinant, cause)

"""One regular step: from the spectra of A(n) and A(n+1) to the column and the eigenvectors."""

from collections.abc import Sequence

from exactinv.formulas._arithmetic import (
    Scalar,
    in_one_field,
    nested_spectra,
    quotient,
    require_length,
)
from exactinv.formulas._products import residues


def xi_squared(inner: Sequence[Scalar], outer: Sequence[Scalar]) -> list[Scalar]:
    """Squared overlaps of the new column with the eigenvectors of the known block.

    For y in ``inner``: -prod(y - x for x in outer) / prod(y - z for the other z in inner).
    All are positive exactly when the spectra interlace strictly.

    >>> xi_squared([0], [-1, 4])  # [[0, 2], [2, 3]]
    [Fraction(4, 1)]
    """
    inner, outer = nested_spectra(inner, outer)
    cause = "two eigenvalues of the inner spectrum coincide"
    return [-value for value in residues(inner, outer, cause)]


def last_entry_squared(inner: Sequence[Scalar], outer: Sequence[Scalar]) -> list[Scalar]:
    """Squared last entries of the unit eigenvectors of A(n+1).

    For x in ``outer``: prod(x - y for y in inner) / prod(x - z for the other z in outer).

    >>> last_entry_squared([0], [-1, 4])
    [Fraction(1, 5), Fraction(4, 5)]
    """
    inner, outer = nested_spectra(inner, outer)
    cause = "two eigenvalues of the outer spectrum coincide"
    return residues(outer, inner, cause)


def eigenvector_coefficients(
    inner: Sequence[Scalar],
    outer: Sequence[Scalar],
    overlaps: Sequence[Scalar],
    last_entries: Sequence[Scalar],
) -> list[list[Scalar]]:
    """The eigenvectors of A(n+1), one a row, in the basis (v_1, 0), ..., (v_n, 0), e_(n+1).

    ``overlaps[r]`` is a . v_r, with its sign, and ``last_entries[k]`` the last entry of
    eigenvector k. Row k holds overlaps[r] * last_entries[k] / (outer[k] - inner[r]) for each r,
    and then last_entries[k].

    >>> eigenvector_coefficients([0], [-1, 4], [2], [1, 2])
    [[Fraction(-2, 1), Fraction(1, 1)], [Fraction(1, 1), Fraction(2, 1)]]
    """
    inner, outer, overlaps, last_entries = in_one_field(inner, outer, overlaps, last_entries)
    require_length(outer, len(inner) + 1, "the outer spectrum")
    require_length(overlaps, len(inner), "the list of overlaps")
    require_length(last_entries, len(outer), "the list of last entries")
    cause = "the two spectra share an eigenvalue, so the step is not regular"
    return [
        [*(quotient(overlap * last, x - y, cause) for overlap, y in zip(overlaps, inner)), last]
        for x, last in zip(outer, last_entries)
    ]

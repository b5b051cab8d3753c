"""A matrix with a given spectrum and a given diagonal: the theorem of Schur and Horn."""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from flint import fmpq_poly

from exactinv._base import limits
from exactinv._base.errors import InputError, NoSolution, each, located
from exactinv._data.fields import counted, listed, to_spectrum
from exactinv._data.spectrum import Spectrum
from exactinv._matrix.entries import entries_of
from exactinv._matrix.exact import ExactMatrix, result_of
from exactinv._numbers.algebraic import ZERO, Number, absolute, sign
from exactinv._numbers.lattice import simplified
from exactinv._numbers.roots import grouped
from exactinv._steps.interlacing import interlace, known_levels
from exactinv._steps.partial_matrix import PartialMatrix
from exactinv._steps.recursion import ImplicitColumn
from exactinv._text.convert import to_number
from exactinv._text.printing import describe


def with_diagonal(spectrum: Any, diagonal: Any) -> ExactMatrix:
    """A symmetric matrix with this spectrum and this diagonal, in the order given.

    One exists exactly when the traces agree and, for each k, the k largest diagonal entries sum to
    no more than the k largest eigenvalues. NoSolution names the first of these that fails.

    >>> with_diagonal([0, 2], [1, 1])
    1  1
    1  1
    """
    with limits.one_input():
        with located("spectrum"):
            whole = to_spectrum(spectrum)
        entries = each(to_number, listed(diagonal, "the diagonal"), "diagonal entry")
    if len(entries) != whole.size:
        raise InputError(
            f"the spectrum has {counted(whole.size, 'eigenvalue')}, but the diagonal has length "
            f"{len(entries):,}"
        )
    values = _paired(whole)
    blocks = _blocks(whole.trace, values, entries)
    spectra = [Spectrum.from_values(values)]
    for entry in reversed(entries[2:]):
        # Of all interlacing spectra with the right trace, this one is spread the widest.
        k = max(1, bisect_left(values, entry))
        merged = simplified(values[k - 1] + values[k] - entry)
        values = [*values[: k - 1], merged, *values[k + 1 :]]
        spectra.append(Spectrum.from_values(values))
    if whole.size > 1:
        spectra.append(Spectrum.from_values(entries[:1]))
    partial = PartialMatrix(whole.size, whole.size - 1).child((), entries[0], spectra[-1])
    for (inner, outer), entry in zip(pairwise(reversed(spectra)), entries[1:]):
        levels = interlace(inner.roots, outer.roots)
        signs = [int(level.is_lost) for level in known_levels(levels)]
        partial = partial.child(ImplicitColumn(levels, signs), entry, outer)
    found = entries_of(partial)
    found.spectrum = whole
    return result_of(found, (all(map(_is_rigid, blocks)), ()))


def _paired(spectrum: Spectrum) -> list[Number]:
    """The eigenvalues. Of a symmetric spectrum, in a form in which the sums of pairs cancel."""
    values, n = spectrum.values, spectrum.size
    if spectrum.tractable is None or (p := spectrum.tractable.rational) is None:
        return values
    twice = -2 * p[n - 1] / n
    if p(fmpq_poly([twice, -1])) != p * (-1) ** n:
        return values
    return [*values[: (n + 1) // 2], *(twice - x for x in reversed(values[: n // 2]))]


def _blocks(
    given: Number, ascending: Sequence[Number], diagonal: Sequence[Number]
) -> list[list[Number]]:
    """The eigenvalues, cut wherever equality forces the matrix to split. Raises NoSolution."""
    trace = sum(diagonal, ZERO)
    if trace != given:
        raise NoSolution(
            f"the diagonal sums to {describe(trace)} and the eigenvalues to "
            f"{describe(given)}, but both are the trace: they differ by "
            f"{describe(absolute(trace - given))}"
        )
    values, entries = ascending[::-1], sorted(diagonal, reverse=True)
    blocks: list[list[Number]] = [[]]
    bound: Number = ZERO
    total: Number = ZERO
    for k, (value, entry) in enumerate(zip(values[:-1], entries), 1):
        bound, total = bound + value, total + entry
        blocks[-1].append(value)
        if (slack := sign(bound - total)) < 0:
            raise NoSolution(
                f"inequality {k} of Schur and Horn fails: "
                + (
                    f"the {k} largest diagonal entries sum to {describe(total)}, above the sum of "
                    f"the {k} largest eigenvalues"
                    if k > 1
                    else f"the largest diagonal entry is {describe(total)}, above the largest "
                    "eigenvalue"
                )
                + f", which is {describe(bound)}"
            )
        if slack == 0:
            blocks.append([])
    blocks[-1].append(values[-1])
    return blocks


def _is_rigid(values: Sequence[Number]) -> bool:
    """Whether a block is c I + v v' or c I - v v', so that its diagonal fixes v up to signs.

    Any other has more degrees of freedom than its diagonal takes away.
    """
    return max(count for _, count in grouped(values)) >= len(values) - 1

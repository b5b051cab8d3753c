"""Eigenvectors from eigenvalues: the identity of Denton, Parke, Tao and Zhang."""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from operator import mul
from typing import Any

from flint import fmpq

from exactinv import formulas
from exactinv._base import limits, progress
from exactinv._base.errors import InputError, NoSolution, each, located
from exactinv._data.fields import counted, listed, to_spectrum
from exactinv._data.spectrum import Spectrum
from exactinv._direct.levels import levels_of
from exactinv._numbers.algebraic import ZERO, Number, absolute, dot
from exactinv._numbers.lattice import simplified
from exactinv._numbers.polynomial import in_flint
from exactinv._numbers.roots import factors, rationalised, real_roots
from exactinv._steps.interlacing import interlace
from exactinv._text.convert import is_sequence
from exactinv._text.printing import describe, to_sympy


def eigenvector_squares(spectrum: Any, minors: Any) -> list[list[Any]]:
    """The squared entries of the unit eigenvectors, as rows of SymPy numbers.

    ``minors[i]`` is the spectrum that is left when row and column i are deleted. Item [i][k] of the
    result is for entry i and eigenvalue k, ascending. Of a repeated eigenvalue, the first copy
    carries the sum over the eigenspace, and the others 0.

    NoSolution proves that no matrix has these minors: one does not interlace, or the squares of an
    eigenvector do not sum to 1. A result does not prove that one has, as that also takes signs
    that make the eigenvectors orthogonal.

    >>> eigenvector_squares([-1, 4], [[3], [0]])  # [[0, 2], [2, 3]]
    [[4/5, 1/5], [1/5, 4/5]]
    """
    with limits.one_input():
        with located("spectrum"):
            whole = to_spectrum(spectrum)
        items = listed(minors, "the minors")
        if len(items) != whole.size:
            raise InputError(
                f"the spectrum has {counted(whole.size, 'eigenvalue')}, so there must be a minor "
                f"for each of as many rows, but there are {len(items):,}"
            )
        smaller = each(lambda item: _to_minor(item, whole.size - 1), items, "minor")
    for i, minor in enumerate(smaller, 1):
        levels_of(minor, whole, i)
    has_rational_data = all(s.tractable and s.tractable.rational for s in (whole, *smaller))
    columns = (_by_polynomials if has_rational_data else _by_eigenvalues)(whole, smaller)
    table: list[list[Any]] = []
    for (value, count), column in zip(whole.roots, columns):
        progress.report("dividing spectra", len(table), whole.size)
        if (total := sum(column, ZERO)) != count:
            raise NoSolution(
                f"the minors belong to no matrix: by them, the squared entries at the eigenvalue "
                f"{describe(value)} sum to {describe(total)}, but unit eigenvectors give {count}: "
                f"they differ by {describe(absolute(total - count))}. "
                "Eigenvalues are read as exact; formulas.last_entry_squared takes rounded ones"
            )
        table.append([to_sympy(x) for x in column])
        table += [[to_sympy(ZERO)] * whole.size] * (count - 1)
    return [list(row) for row in zip(*table)]


def _to_minor(item: Any, size: int) -> Spectrum:
    is_empty = size == 0 and is_sequence(item) and not list(item)
    minor = Spectrum(()) if is_empty else to_spectrum(item)
    if minor.size != size:
        raise InputError(f"it has {counted(minor.size, 'eigenvalue')}, but should have {size:,}")
    return minor


def _by_eigenvalues(whole: Spectrum, minors: Sequence[Spectrum]) -> Iterator[tuple[Number, ...]]:
    """The squared entries of each eigenvector, from the eigenvalues.

    Each row is the last one of a step, which is regular without its shared eigenvalues.
    """
    rows = []
    for minor in minors:
        levels = interlace(minor.roots, whole.roots)
        before = zip(minor.roots, (level for level in levels if level.before))
        is_gained = [level.is_gained for level in levels if level.after]
        inner = [y for (y, _), level in before if level.is_lost]
        outer = [x for (x, _), gained in zip(whole.roots, is_gained) if gained]
        squares = iter(formulas.last_entry_squared(inner, outer))
        rows.append([simplified(rationalised(next(squares))) if x else ZERO for x in is_gained])
    return zip(*rows)


def _by_polynomials(whole: Spectrum, minors: Sequence[Spectrum]) -> Iterator[list[Number]]:
    """The squared entries as residues of minor / whole, each a polynomial in its eigenvalue."""
    p = in_flint(whole.polynomial)
    repeated = p.gcd(p.derivative())
    tops = [in_flint(minor.polynomial) // repeated for minor in minors]
    found = []
    for factor, _ in factors(whole.polynomial):
        modulus = in_flint(factor)
        inverse = (p // repeated).derivative().xgcd(modulus)[1]
        residues = [(top * inverse % modulus).coeffs() for top in tops]
        found += [(value, residues) for value, _ in real_roots(factor)]
    for value, residues in sorted(found, key=lambda pair: pair[0]):
        powers = list(accumulate([value] * max(map(len, residues)), mul, initial=fmpq(1)))
        yield [dot(coefficients, powers) for coefficients in residues]

"""The eigenvectors of a matrix, by the paper's recursion, or for a chain by its three terms."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any

from exactinv._base.cached import cached_property
from exactinv._base.errors import Undecided
from exactinv._data.rows import Rows
from exactinv._matrix.eigenvalues import Eigenvalues, enclosed_eigenbasis, is_chain
from exactinv._matrix.entries import NIL, BallRows, Entries, Explicit
from exactinv._numbers.algebraic import Number, dot, sign, terms_of
from exactinv._numbers.balls import Imprecise, may_vanish
from exactinv._numbers.radicals import sqrt
from exactinv._numbers.terms import allowance, length, span
from exactinv._steps.block import Block, columns_of
from exactinv._steps.derived import eigenbasis_of, spectrum_of
from exactinv._steps.exactness import CLOSED_FORM
from exactinv._steps.partial_matrix import PartialMatrix
from exactinv._steps.recursion import BALLS, EXACT, Eigenbasis

# An eigenvalue with more terms, or in a larger field, has no eigenvector of readable form.
_MAX_TERMS, _MAX_DIMENSION = 8, 16


class Eigenvectors(Entries):
    """Unit eigenvectors as columns, by ascending eigenvalue, each ending in a positive entry."""

    is_symmetric = False

    def __init__(self, matrix: Entries) -> None:
        if not matrix.is_symmetric:
            matrix.as_partial_matrix()  # refuses it, unless it happens to be symmetric
        self.matrix, self.order, self.bandwidth = matrix, matrix.order, matrix.order - 1
        self._values = Eigenvalues(matrix)
        # The weights of a quadrature rule can be far below the last digit of the largest one.
        self.is_graded = self._is_chain = matrix.bandwidth == 1 and is_chain(matrix.precise(64))

    def __reduce__(self) -> tuple[Any, ...]:
        return Eigenvectors, (self.matrix,)

    @cached_property
    def _partial(self) -> PartialMatrix | None:
        return self.matrix.as_partial_matrix()

    def enclose(self) -> BallRows:
        if self._is_chain:
            rows = self._chain_balls()
        elif self._partial is not None:
            rows = _rows(eigenbasis_of(self._partial, BALLS))
        else:
            rows = _rows(enclosed_eigenbasis(self.matrix))
        return [{j: x for j, x in enumerate(row) if not x.is_zero()} for row in rows]

    def _chain_balls(self) -> list[tuple[Any, ...]]:
        columns = []
        for vector in _chain_vectors(self.matrix.enclose(), self._values.balls()):
            scale = sum((x * x for x in vector), NIL).rsqrt()
            columns.append([x * scale for x in vector])
            if may_vanish(columns[-1][0]):  # which it never does in a chain
                raise Imprecise
        return list(zip(*columns))

    def find_exact(self) -> Rows | None:
        if (spectrum := self.matrix.spectrum) is None:
            return None
        values = [value for value, _ in spectrum.roots]
        if not all(map(_is_simple, values)) or (self._is_chain and not self._has_short_entries):
            return None
        if (exact := self.matrix.exact) is None or (partial := self._partial) is None:
            return None
        with suppress(Undecided), allowance(CLOSED_FORM.products):
            if self._is_chain:
                rows = list(zip(*(_orthonormal([v])[0] for v in _chain_vectors(exact, values))))
            elif all(spectrum_of(s).has_rational_values for s in partial.ancestry()):
                rows = _rows(eigenbasis_of(partial, EXACT))
            else:
                block = Block(columns_of(exact, self.bandwidth), self.bandwidth)
                spaces = map(block.eigenspace, values)
                rows = list(zip(*(vector for space in spaces for vector in _orthonormal(space))))
            return [{j: x for j, x in enumerate(row) if sign(x)} for row in rows]
        return None

    @property
    def _has_short_entries(self) -> bool:
        return isinstance(self.matrix, Explicit) or self.matrix.closed_form is not None

    def is_defined_by(self, other: Entries) -> bool:
        return isinstance(other, Eigenvectors) and self.matrix.equals(other.matrix)


def _is_simple(value: Number) -> bool:
    terms = terms_of(value)
    roots = (monomial for monomial in terms if monomial.powers)
    return length(terms) <= _MAX_TERMS and span(roots, _MAX_DIMENSION) is not None


def _chain_vectors(rows: Sequence[Mapping[int, Any]], values: Sequence[Any]) -> Iterator[list[Any]]:
    """Eigenvectors that end in 1, by the three-term recurrence, exact or in balls."""
    links = [(row.get(i, 0), row.get(i + 1, 0), 1 / row[i - 1]) for i, row in enumerate(rows) if i]
    for x in values:
        vector = [0, x**0]
        for diagonal, below, inverse in reversed(links):
            vector.append(((x - diagonal) * vector[-1] - below * vector[-2]) * inverse)
        yield vector[:0:-1]


def _rows(eigenbasis: Eigenbasis) -> list[tuple[Any, ...]]:
    return list(zip(*(vector for space in eigenbasis for vector in space.basis)))


def _orthonormal(basis: list[list[Number]]) -> list[list[Number]]:
    """Gram-Schmidt, which turns an echelon basis into the one that the recursion keeps."""
    done: list[tuple[list[Number], Number]] = []
    for vector in basis:
        for other, inverse in done:
            weight = dot(vector, other) * inverse
            vector = [x - weight * y for x, y in zip(vector, other)]
        done.append((vector, 1 / dot(vector, vector)))
    return [[x * scale for x in v] for v, scale in ((v, sqrt(inverse)) for v, inverse in done)]

"""The eigenvalues of the blocks of a matrix with parameters, whatever its entries are."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import islice
from typing import Any

import sympy

from exactinv._base import limits, progress
from exactinv._base.cached import cached_property
from exactinv._base.errors import InputError
from exactinv._matrix.exact import ExactMatrix
from exactinv._parameters.matrix import ParametricMatrix
from exactinv._parameters.step import parametric_steps
from exactinv._steps.block import Column
from exactinv._symbols.eigenvalues import Eigenvalues, eigenvalues_of, listed_eigenvalues
from exactinv._symbols.expressions import read_opaquely
from exactinv._symbols.formal import FormalExpressions
from exactinv._symbols.functions import Field, RationalFunction, UnlikeRoots

_Pairs = list[tuple[RationalFunction, RationalFunction]]


class FamilyBlocks:
    """The two blocks of each step. Its methods are called within ``budgeted``.

    ``listed`` are the ascending eigenvalues of each nested block, if the matrix was made from them.
    """

    def __init__(
        self,
        matrix: ExactMatrix,
        window: int,
        budget: int | None,
        listed: Sequence[Sequence[Any]] | None,
    ) -> None:
        self.matrix, self.window, self.budget = matrix, window, budget
        self.listed = listed if window == matrix.order else None
        limits.check("the order of a block with parameters", window, limits.MAX_FAMILY_ORDER)
        self._found: dict[tuple[int, bool], Eigenvalues] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return FamilyBlocks, (self.matrix, self.window, self.budget, self.listed)

    @property
    def meaning(self) -> dict[Any, Any]:
        """The square roots for which some symbols of the polynomials stand."""
        return {} if self.listed else self._polynomials[1]

    def inner(self, n: int) -> Eigenvalues:
        """The eigenvalues of the known block of step n."""
        return self.outer(n - 1) if n < self.window else self._eigenvalues(n, is_outer=False)

    def outer(self, n: int) -> Eigenvalues:
        """The eigenvalues of the block or window that step n completes."""
        return self._eigenvalues(n, is_outer=True)

    def _eigenvalues(self, n: int, is_outer: bool) -> Eigenvalues:
        if (n, is_outer) not in self._found:
            if self.listed:
                found = listed_eigenvalues(self.listed[n], self._functions[n])
            else:
                polynomial = self._polynomials[0][n][is_outer]
                found = eigenvalues_of(polynomial, self.matrix.conditions, self.meaning)
            self._found[n, is_outer] = found
        return self._found[n, is_outer]

    @cached_property
    def _functions(self) -> list[list[RationalFunction]]:
        assert self.listed
        functions = iter(read_opaquely([x for spectrum in self.listed for x in spectrum])[0])
        return [list(islice(functions, len(spectrum))) for spectrum in self.listed]

    @cached_property
    def _polynomials(self) -> tuple[_Pairs, dict[Any, Any]]:
        """Both polynomials of each step, from step 0, and the ``meaning`` of their symbols."""
        order, width = self.matrix.order, self.matrix.bandwidth
        family = None
        with suppress(InputError):
            family = ParametricMatrix(self.matrix)
        if family is not None:
            with suppress(UnlikeRoots):
                return self._along(family.columns(width), family.field), {}
        # Sums of roots, or functions such as cos(t): each is one more variable.
        formal = FormalExpressions(list(sympy.Matrix(self.matrix.to_sympy())))
        values: Any = formal.values
        rows = [values[j * order : (j + 1) * order] for j in range(order)]
        columns = [Column(tuple(row[max(0, j - width) : j]), row[j]) for j, row in enumerate(rows)]
        pairs = self._along(columns, formal.field)
        return [(formal.reduced(p), formal.reduced(q)) for p, q in pairs], formal.meaning

    def _along(self, columns: Sequence[Column], field: Field) -> _Pairs:
        pairs: list[Any] = []
        width = self.matrix.bandwidth
        for step, partial in parametric_steps(columns, self.window - 1, width, field):
            progress.report("computing polynomials", partial.order, len(columns))
            pairs.append((step.block.polynomial, step.spectrum.polynomial))
        return pairs

"""Solutions: all matrices that fit spectral data, counted with proof and listed on demand."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from exactinv._api.exact import among_all_matrices
from exactinv._api.methods import method_for
from exactinv._base import pickles
from exactinv._base.cached import cached_property
from exactinv._base.errors import Undecided
from exactinv._base.lengths import length_from
from exactinv._data.spectral_data import SpectralData
from exactinv._matrix.exact import ExactMatrix, Verdict, result_of
from exactinv._search.classes import Classes

if TYPE_CHECKING:
    from exactinv._restricted.search import RestrictedClasses


class Solutions:
    """The matrices that fit, one per equivalence class.

    Iterating finds them one at a time, and raises Undecided at the end of a list that may be
    incomplete. Of a continuum it gives samples.
    """

    __module__ = "exactinv"

    def __init__(
        self,
        data: SpectralData,
        rational: bool,
        budget: int | None,
        entries: Any = None,
        jobs: int | None = None,
    ) -> None:
        method = method_for(data, budget=budget, jobs=jobs)
        problem, budget = method.problem(data), method.budget
        self._data, self._rational = data, rational
        # Whether a matrix is unique is a question about all real matrices.
        self._real = Classes(problem, False, budget, method.jobs)
        self._classes: Classes | RestrictedClasses = self._real
        self._entries: Any = None
        if entries is not None:
            self._classes = restricted = method.restricted(data, entries, rational=rational)
            self._entries = restricted.restriction.values
            if self._entries is None:
                self._entries = "integer"
        elif rational:
            self._classes = Classes(problem, True, budget, method.jobs)

    def __getstate__(self) -> object:
        arguments = [self._data, self._rational, self._real.budget]
        return pickles.packed(arguments if self._entries is None else [*arguments, self._entries])

    def __setstate__(self, state: Any) -> None:
        Solutions.__init__(self, *pickles.unpacked(state))

    def __iter__(self) -> Iterator[ExactMatrix]:
        return (result_of(entries, self._verdict) for entries in self._classes)

    def _verdict(self) -> Verdict:
        verdict = self._real.verdict()
        return verdict if self._entries is None else among_all_matrices(verdict)

    @property
    def count(self) -> int | float:
        """The number of classes, or ``math.inf``. Raises Undecided if it is not proved."""
        return self._classes.count()

    @property
    def dimension(self) -> int | None:
        """The largest dimension of a family of real matrices that fit.

        It is 0 for a finite count, and None if nothing fits. Raises Undecided if it is not proved.
        """
        return self._classes.dimension()

    @property
    def families(self) -> list[ExactMatrix]:
        """A few formulas for a continuum: matrices in the parameters u1, u2, ...

        Each is proved to fit the data wherever its ``conditions`` hold, and to sweep as many
        dimensions as it has parameters. That is ``dimension``, if this is decided and all real
        matrices count. The formulas may overlap, and need not reach every solution. The list is
        empty for a finite count. Raises Undecided if the count is not proved, or no formula is
        found.

        >>> from exactinv import solve
        >>> solve([[0], [0, 0], [-1, 0, 1]]).families[0][:2, 2].T
        Matrix([[(1 - u1**2)/(u1**2 + 1), 2*u1/(u1**2 + 1)]])
        """
        return list(self._families)

    @cached_property
    def _families(self) -> list[ExactMatrix]:
        if self.count < math.inf:
            return []
        from exactinv._parameters.continuum.families import families_of

        assert isinstance(self._classes, Classes)  # restricted entries are always finitely many
        return families_of(self._data, self._classes)

    def __len__(self) -> int:
        return length_from(lambda: self.count, "matrices fit")

    def __bool__(self) -> bool:
        return True  # whatever the count, which may be infinite or undecided

    @property
    def reason(self) -> str | None:
        """Why no matrix fits, or where the continuum is. None for a positive or unknown count."""
        return self._classes.reason()

    def __repr__(self) -> str:
        try:
            count = self.count
        except Undecided:
            return f"<Solutions: {self._classes.least_count} or more>"
        size = "infinitely many" if count == math.inf else int(count)
        return f"<Solutions: {size if count < 2**64 or count == math.inf else 'over 2^64'}>"

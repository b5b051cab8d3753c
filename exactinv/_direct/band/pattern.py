"""What the multiplicities alone say about the last d steps.

Those steps add the rows 0, ..., d - 1, counted from the end of A(N-d). An orthogonal change of
basis in A(N-d) keeps all the spectra, so only an eigenvector's entries in the added rows matter.
"""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from exactinv._data.spectrum import Spectrum
from exactinv._direct.levels import levels_of
from exactinv._numbers.algebraic import Number
from exactinv._steps.equivalence import Forest
from exactinv._steps.interlacing import Level, known_levels

Support = frozenset[int]  # the added rows outside which an eigenvector is zero


class Pattern:
    """The levels of A(N-d), ..., A(N). A sphere is met along its default direction."""

    def __init__(self, spectra: Sequence[Spectrum]) -> None:
        self.spectra, self.width, self.order = spectra, len(spectra) - 1, spectra[-1].size
        self.steps = [levels_of(inner, outer) for inner, outer in pairwise(spectra)]
        # For each step: its levels that lose a vector reaching an added row, and that last row.
        self.last_rows: list[list[tuple[Level, int]]] = []
        self._supports: list[list[Support]] = []
        spaces: list[list[Support]] = [[frozenset()] * count for _, count in spectra[0].roots]
        for row, levels in enumerate(self.steps):
            lost = [(x, space.pop()) for x, space in zip(known_levels(levels), spaces) if x.is_lost]
            self.last_rows.append([(level, max(support)) for level, support in lost if support])
            gained, kept = frozenset([row]).union(*(support for _, support in lost)), iter(spaces)
            spaces = [
                (next(kept) if x.before else []) + ([gained] if x.is_gained else []) for x in levels
            ]
            spaces = [space for space in spaces if space]
            self._supports.append([support for space in spaces for support in space])
        # The eigenvalues whose eigenvectors no step has touched.
        self.uncoupled: list[Number] = [
            value
            for (value, _), space in zip(spectra[-1].roots, spaces)
            for support in space
            if not support
        ]

    @property
    def is_regular(self) -> bool:
        return not any(x.before and x.after for levels in self.steps for x in levels)

    @property
    def sphere(self) -> int | None:
        """A step whose column can turn in a repeated eigenspace, relative to the added rows."""
        steps = enumerate(self.last_rows, self.spectra[0].size)
        return next((n for n, lost in steps if any(level.is_sphere for level, _ in lost)), None)

    def open_signs(self, signs: Sequence[str | None]) -> int:
        """How many signs are neither given nor fixed by negating rows, as in ``dense_classes``."""
        forest = Forest()
        edges = [(not signs[k], row, k) for k, lost in enumerate(self.last_rows) for _, row in lost]
        return sum(not forest.join(row, k) and is_open for is_open, row, k in sorted(edges))

    def is_dependent(self, rows: Sequence[int]) -> bool:
        """Whether the last of some vectors A^m e_row is proved to lie in the span of earlier ones.

        They are listed by their rows, in Lanczos's order, and the others are independent. In the
        eigenvectors of a leading block, independent vectors have a matching among their entries
        that are not zero. A relation in that block holds in A too, up to lower powers.
        """
        return any(
            not _has_matching(Counter(row for row in rows if row <= last), self._supports[last])
            for last in reversed(range(rows[-1], self.width))
        )


def _has_matching(counts: Counter[int], supports: Sequence[Support]) -> bool:
    """Whether each row can have so many of the supports that hold it, with none used twice."""
    owners: dict[int, int] = {}

    def take(row: int, seen: set[int]) -> bool:
        seen.add(row)
        own = [k for k, support in enumerate(supports) if row in support]
        for k in sorted(own, key=owners.__contains__):
            if k not in owners or (owners[k] not in seen and take(owners[k], seen)):
                owners[k] = row
                return True
        return False

    return counts.total() <= len(supports) and all(take(row, set()) for row in counts.elements())

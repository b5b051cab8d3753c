"""How far the data are from interlacing, and the nearest spectra that do interlace."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from flint import fmpq

from exactinv._rounded.problem import RoundedProblem

# An eigenvalue, the index of its window, and its position there.
Witness = tuple[fmpq, int, int]


class Conflict(NamedTuple):
    """Interlacing puts ``lower`` at or below ``upper``; the data put it ``excess`` above."""

    excess: fmpq
    lower: Witness
    upper: Witness


def _floors(spectra: Sequence[Sequence[Witness]]) -> list[list[Witness]]:
    """The largest of the eigenvalues that interlacing puts at or below each one."""
    floors: list[list[Witness]] = [[] for _ in spectra]
    # A chain moves to a later block only by moving up a position. Two windows interlace through
    # their common corner, which costs a position in either direction.
    for k in range(len(spectra[-1])):
        for n in range(len(spectra) - 1, -1, -1):
            if k >= len(spectra[n]):
                break
            below = [spectra[n][k]]
            if k:
                below += [floors[m][k - 1] for m in (n - 1, n, n + 1) if 0 <= m < len(spectra)]
            if n + 1 < len(spectra) and len(spectra[n + 1]) > len(spectra[n]):
                below.append(floors[n + 1][k])
            floors[n].append(max(below))
    return floors


class Envelope:
    """The bounds that the other eigenvalues put on each one."""

    def __init__(self, problem: RoundedProblem) -> None:
        rows = list(enumerate(problem.values))
        self.values = problem.values
        self.floors = _floors([[(x, n, k) for k, x in enumerate(row)] for n, row in rows])
        negated = _floors([[(-x, n, k) for k, x in enumerate(row)][::-1] for n, row in rows])
        self.ceilings = [[(-x, n, k) for x, n, k in reversed(row)] for row in negated]

    @property
    def conflict(self) -> Conflict:
        """The worst one. Some eigenvalue must move by half its excess, and that is enough."""
        pairs = (pair for rows in zip(self.floors, self.ceilings) for pair in zip(*rows))
        lower, upper = max(pairs, key=lambda pair: pair[0][0] - pair[1][0])
        return Conflict(lower[0] - upper[0], lower, upper)

    def centred(self) -> list[list[fmpq]]:
        """Spectra that interlace, and of all such the least far from the data."""
        return [
            [(low[0] + high[0]) / 2 for low, high in zip(*rows)]
            for rows in zip(self.floors, self.ceilings)
        ]

    def separated(self, tolerance: fmpq) -> list[list[fmpq]] | None:
        """Nested spectra that interlace strictly within the tolerance, if it leaves room."""
        spectra, room = self.centred(), tolerance - self.conflict.excess / 2
        if room <= 0:
            return None
        between = (t for inner, outer in pairwise(spectra) for t in zip(outer, inner, outer[1:]))
        if all(x < y < z for x, y, z in between) and len(set(spectra[-1])) == len(spectra[-1]):
            return spectra
        # 2k - n rises along every chain.
        nudge = room / (16 * len(spectra[-1]))
        return [[x + nudge * (2 * k + 1 - len(row)) for k, x in enumerate(row)] for row in spectra]

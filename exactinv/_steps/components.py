"""Connected components: negating the rows and columns of one leaves a matrix as it is."""

from collections.abc import Iterable

from exactinv._steps.interlacing import known_levels
from exactinv._steps.stage import Stage


class Forest:
    """Disjoint sets of rows."""

    def __init__(self) -> None:
        self._parents: dict[int, int] = {}

    def root(self, row: int) -> int:
        path = []
        while row in self._parents:
            path.append(row)
            row = self._parents[row]
        self._parents.update(dict.fromkeys(path, row))
        return row

    def join(self, first: int, second: int) -> bool:
        """Whether the two were apart."""
        low, high = sorted((self.root(first), self.root(second)))
        if low != high:
            self._parents[high] = low
        return low != high


def touched(stage: Stage) -> Iterable[int]:
    """For each component that the last column meets, a row of it, counted from the end as -1.

    Where a direction blurs which components are met, this gives all that may be.
    """
    if stage.above is not None:
        return [k - len(stage.above) for k, value in enumerate(stage.above) if value]
    move, size = stage.move, stage.parent.size
    return [
        row - size
        for level, rows in zip(known_levels(move.levels), stage.parent.anchors())
        if level.is_lost
        for row in (rows if move.direction else rows[-1:])
    ]


def met_labels(labels: tuple[int, ...], stage: Stage) -> set[int]:
    """Given the labels of the rows before it, those of the components that the column meets."""
    return {labels[row] for row in touched(stage)}


def relabelled(labels: tuple[int, ...], stage: Stage) -> tuple[int, ...]:
    """Labels of the components of the last rows, as many as the bandwidth, after this column."""
    met = met_labels(labels, stage)
    following = (*(stage.order if label in met else label for label in labels), stage.order)
    return following[max(0, len(following) - stage.bandwidth) :]

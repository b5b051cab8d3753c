"""Tables of text with aligned columns."""

from collections.abc import Callable, Sequence

GAP = "  "


def aligned(
    rows: Sequence[Sequence[str]], justify: Callable[[str, int], str] = str.ljust
) -> list[str]:
    """A line for each row, with every cell padded to the width of its column.

    >>> aligned([["n", "columns"], ["10", "2"]])
    ['n   columns', '10  2']
    """
    widths = [max(map(len, column)) for column in zip(*rows)]
    return [GAP.join(map(justify, row, widths)).rstrip() for row in rows]

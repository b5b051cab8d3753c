"""A NetworkX graph as a matrix. NetworkX is never imported: whoever has a graph has done so."""

from collections.abc import Iterator
from typing import Any

from exactinv._base.errors import InputError
from exactinv._text.convert import is_from


def is_graph(value: Any) -> bool:
    return is_from(value, "networkx", "Graph")


def adjacency(graph: Any) -> Iterator[tuple[int, int, Any]]:
    """Row, column and weight of each edge, both ways, in the order of the nodes.

    A weight is 1 by default. A loop stands on the diagonal, and parallel edges repeat a position.
    """
    if graph.is_directed():
        raise InputError(
            "the graph is directed, so its matrix need not be symmetric; pass graph.to_undirected()"
        )
    position = {node: k for k, node in enumerate(graph)}
    for first, second, weight in graph.edges(data="weight", default=1):
        i, j = position[first], position[second]
        yield i, j, weight
        if i != j:
            yield j, i, weight


def adjacency_rows(graph: Any) -> list[list[Any]]:
    """The whole matrix, for weights that may be expressions."""
    rows: list[list[Any]] = [[0] * len(graph) for _ in graph]
    for i, j, weight in adjacency(graph):
        rows[i][j] = weight if rows[i][j] == 0 else rows[i][j] + weight
    return rows

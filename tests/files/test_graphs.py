"""Graphs, from NetworkX and from graph6 files, wherever a matrix is taken."""

import networkx as nx
import pytest
import sympy
from command import exactinv

import exactinv as ei


@pytest.mark.parametrize("order", [1, 2, 5, 12, 63, 70])
@pytest.mark.parametrize("header", [False, True])
def test_graph6_is_read_as_networkx_writes_it(tmp_path, order, header):
    graph = nx.gnp_random_graph(order, 0.4, seed=order)
    (path := tmp_path / "graph").write_bytes(nx.to_graph6_bytes(graph, header=header))
    assert ei.read_matrix(path) == nx.to_numpy_array(graph)
    assert ei.read_matrix(path) == graph


def test_cospectral_graphs():
    first, second = (ei.ExactMatrix(nx.from_graph6_bytes(x)) for x in (b"Dr?", b"Ds_"))
    assert first != second and first.charpoly() == second.charpoly()


def test_weights_loops_and_the_order_of_the_nodes():
    graph = nx.MultiGraph()
    graph.add_nodes_from("cab")
    graph.add_weighted_edges_from([("a", "b", 0.1), ("a", "b", "1/5"), ("c", "c", 3)])
    graph.add_edge("c", "b")
    assert ei.ExactMatrix(graph) == [[3, 0, 1], [0, 0, "3/10"], [1, "3/10", 0]]


def test_every_function_takes_a_graph():
    path = nx.path_graph(4)
    assert ei.fits(path, ei.spectral_data(path)) and ei.classify(path).fixed_by_spectra
    assert ei.explain(path).step(3).h == 0 and ei.conics_commute(path)
    assert ei.border(path, "x^5 - 4x^3 + 3x") == nx.path_graph(5)
    t = sympy.Symbol("t", real=True)
    path[0][1]["weight"] = t
    assert ei.classify(path).regular == sympy.Ne(t, 0)


def test_a_directed_graph_is_refused():
    with pytest.raises(ei.InputError, match="directed"):
        ei.spectral_data(nx.path_graph(3, nx.DiGraph))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Dr?\nDs_\n", "2 graphs"),
        ("&DI?AO?\n", "directed"),
        (">>sparse6<<:Fa@x^\n", "sparse6"),
        (">>graph6<<Dr\n", "has 2 characters"),
        (">>graph6<<D12\n", "one word"),
        (">>graph6<<~~~~~~~~\n", "limit"),
    ],
)
def test_other_files_of_graphs_are_refused(text, cause):
    outcome = exactinv("spectra", "-", stdin=text)
    assert outcome.status == 2 and cause in outcome.err


def test_from_a_graph_to_all_graphs_with_its_spectra():
    data = exactinv("spectra", "-", stdin="IheA@GUAo\n").out
    outcome = exactinv("solve", "-", "--entries", "0,1", "--ignore-signs", "--limit", 1, stdin=data)
    assert outcome.out.startswith("160 matrices fit")

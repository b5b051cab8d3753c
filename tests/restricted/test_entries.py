"""Restricted entries, against plain enumeration of all small matrices."""

import pickle
import random
from collections import defaultdict
from fnmatch import fnmatchcase
from functools import cache
from itertools import product

import networkx as nx
import numpy as np
import oracle
import pytest
import sympy
from command import exactinv

import exactinv as ei
from exactinv._data.rows import to_rows
from exactinv._restricted.relabelling import isomorphism_key

SETS = [(0, 1), (0, -1), (-1, 0, 1), (1, 2), (-1, 1, 2, 0), (-2, 0, 1), (-1, 1)]


def blocks_key(matrix, window):
    ends = range(1, len(matrix) + 1)
    blocks = (matrix[max(0, end - window) : end, max(0, end - window) : end] for end in ends)
    return tuple(x for block in blocks for x in np.poly(block).real.round(6).tolist())


@cache
def enumerated(values, diagonal, bandwidth, window):
    """Every matrix with this diagonal and these entries in the band, by its spectra."""
    order, groups = len(diagonal), defaultdict(list)
    places = [(i, j) for j in range(order) for i in range(max(0, j - bandwidth), j)]
    for entries in product(values, repeat=len(places)):
        matrix = np.diag(np.array(diagonal, float))
        for (i, j), x in zip(places, entries):
            matrix[i, j] = matrix[j, i] = x
        groups[blocks_key(matrix, window)].append(matrix)
    return list(groups.values())


def class_of(matrix):
    sides = (np.array([1, *signs]) for signs in product((1, -1), repeat=len(matrix) - 1))
    return min(tuple((matrix * d * d[:, None]).ravel().round(6).tolist()) for d in sides)


def check(data, entries, allowed):
    """The listed matrices are allowed ones, one of each class that has any."""
    found = ei.solve(data, entries=entries)
    count, listed = found.count, [matrix.to_numpy() for matrix in found]
    assert sorted(map(class_of, listed)) == sorted(set(map(class_of, allowed)))
    assert all(any(np.allclose(matrix, other) for other in allowed) for matrix in listed)
    assert (count, found.dimension) == (len(listed), 0 if listed else None)


def exact(matrix):
    return matrix.astype(int).tolist()


def spectra_alone(rows, bandwidth=None, window=None, **signs):
    polynomials = ei.spectral_data(rows, window=window).polynomials
    return ei.SpectralData(polynomials, bandwidth=bandwidth, window=window, **signs)


@pytest.mark.parametrize(
    ("values", "diagonal", "bandwidth", "window"),
    [(values, (0, 0, 0, 0), 3, 4) for values in SETS]
    + [((0, 1), (0, 0, 0, 0, 0), 4, 5), ((-1, 0, 1), (1, 0, 1, 1), 3, 4)]
    + [((0, 1), (0, 0, 1, 0, 0, 0), 2, 6), ((-1, 0, 1), (0, 0, 0, 0, 0), 2, 5)]
    + [((0, 1), (0, 0, 0, 0, 0, 0), 2, 3), ((-1, 0, 1), (0, 0, 0, 0, 0), 2, 4)],
)
def test_spectra_alone(values, diagonal, bandwidth, window):
    groups = enumerated(values, diagonal, bandwidth, window)
    for group in groups[:: 1 + len(groups) // 60]:
        check(spectra_alone(exact(group[0]), bandwidth, window), values, group)


@pytest.mark.parametrize("values", SETS)
@pytest.mark.parametrize("bandwidth", [2, 3])
def test_signs_and_column_signs(values, bandwidth):
    draw = random.Random(f"{values}{bandwidth}")
    for group in draw.choices(enumerated(values, (0, 0, 0, 0), bandwidth, 4), k=8):
        signs = [draw.choice([None, "".join(draw.choices("+-", k=n))]) for n in (1, 2, 3)]
        columns = draw.choice([None, "".join(draw.choices("+-", k=3))])

        def has_signs(matrix, signs=signs, columns=columns):
            numbers = oracle.numeric(exact(matrix))
            return all(
                fnmatchcase(text, oracle.signs(numbers, n, "?"))
                if text
                else not columns or oracle.top_sign(numbers[:n, n]) in (None, columns[n - 1])
                for n, text in enumerate(signs, 1)
            )

        data = spectra_alone(exact(group[0]), bandwidth, signs=signs, column_signs=columns)
        check(data, values, [*filter(has_signs, group)])


def test_a_late_sign_tells_isomorphic_branches_apart():
    graph = nx.empty_graph(6)
    graph.add_edges_from([(0, 1), (0, 3), (1, 5), (2, 4), (2, 5), (3, 4)])
    group = [matrix.to_numpy() for matrix in ei.solve(spectra_alone(graph), entries=(0, 1))]
    found = [oracle.signs(oracle.numeric(exact(matrix)), 5, "?") for matrix in group]
    allowed = [matrix for matrix, own in zip(group, found) if fnmatchcase("-+-++", own)]
    assert 0 < len(allowed) < len(group)
    check(spectra_alone(graph, signs=[*[None] * 4, "-+-++"]), (0, 1), allowed)


def test_the_sign_of_a_cycle_is_part_of_the_key():
    def key(corner):
        rows = to_rows([[0, 1, 0, corner], [1, 0, 1, 0], [0, 1, 0, -1], [corner, 0, -1, 0]])
        return isomorphism_key(rows, up_to_signs=True)

    assert key(1) != key(-1) == isomorphism_key(to_rows(nx.cycle_graph(4)), up_to_signs=True)


@pytest.mark.parametrize("seed", range(12))
def test_integers_with_and_without_directions(seed):
    draw = random.Random(seed)
    groups = [
        x for x in enumerated((-2, -1, 0, 1, 2), (0, 0, 0, 0), 3, 4) if (x[0] ** 2).sum() < 14
    ]
    group = draw.choice([x for x in groups if not x[0][0, 1]] if seed % 2 else groups)
    rows = exact(draw.choice(group))
    check(spectra_alone(rows), int, group)
    directions = ei.spectral_data(rows).directions
    data = spectra_alone(rows, directions=directions)
    allowed = [matrix for matrix in group if ei.fits(exact(matrix), data)]
    check(data, int, allowed)
    check(data, (0, 1, 2), [matrix for matrix in allowed if matrix.min() >= 0])


def test_surds_and_fractions():
    values = ("0", "1/2", "sqrt(2)")
    numbers = tuple(float(sympy.sympify(x)) for x in values)
    for group in enumerated(numbers, (0, 0, 0, 0), 2, 4)[::9]:
        rows = [[values[numbers.index(x)] for x in row] for row in group[0].tolist()]
        check(spectra_alone(rows, 2), values, group)
    shifted = [["sqrt(3)", 0, 3], [0, "sqrt(3)", 4], [3, 4, 0]]
    assert ei.solve(spectra_alone(shifted), entries=int).count == 4  # (3, 4), (0, 5), and swapped
    assert (
        ei.solve(
            spectra_alone([[0, "sqrt(2)"], ["sqrt(2)", 0]]), entries=values, rational=True
        ).count
        == 0
    )


@pytest.mark.parametrize(
    ("rows", "entries", "count"),
    [
        (nx.petersen_graph(), (0, 1), 160),
        (nx.laplacian_matrix(nx.path_graph(5)), (0, -1), 1),
        (
            [
                [0, 2, 0, 1, -1],
                [2, 2, -2, 2, -2],
                [0, -2, 0, 2, 0],
                [1, 2, 2, 0, 1],
                [-1, -2, 0, 1, 2],
            ],
            int,
            2,
        ),
        (nx.from_graph6_bytes(b"Dlc"), {0, 1}, 8),
    ],
)
def test_known_counts(rows, entries, count):
    found = ei.solve(spectra_alone(rows), entries=entries)
    assert found.count == len(list(found)) == pickle.loads(pickle.dumps(found)).count == count


def test_a_random_graph_of_order_thirty_is_found():
    data = spectra_alone(nx.gnp_random_graph(30, 0.3, seed=1))
    found = ei.reconstruct(data, entries=(0, 1))
    assert set(found.to_numpy().ravel()) == {0, 1} and ei.fits(found, data)


def test_a_direction_picks_the_integers_on_a_long_sphere():
    rows = [[0, 0, 0, 10**9], [0, 0, 0, 7], [0, 0, 0, -(10**8)], [10**9, 7, -(10**8), 1]]
    assert list(ei.solve(ei.spectral_data(rows), entries=int)) == [rows]


def test_beyond_the_budget_there_is_no_count():
    found = ei.solve(
        spectra_alone([[0, 0, 0, 999], [0] * 4, [0] * 4, [999, 0, 0, 0]]), entries=int, budget=5
    )
    with pytest.raises(ei.Undecided, match="--budget"):
        _ = found.count
    with pytest.raises(ei.Undecided):
        list(found)


def test_no_solution_names_the_step():
    with pytest.raises(ei.NoSolution, match=r"step 2: no column with entries in \{0, 1\}"):
        ei.reconstruct([[0], [-1, 1], [-2, 0, 2]], entries=[0, 1])
    assert "do not interlace" in ei.solve([[5], [-1, 1]], entries=int).reason


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"entries": []}, "empty"),
        ({"entries": float}, "expected int"),
        ({"entries": 1}, "expected int"),
        ({"entries": [0, "x"]}, "value 2"),
        ({"entries": "2..1"}, "ascending"),
        ({"entries": range(10**9)}, "pass int"),
        ({"entries": int, "tolerance": 0.1}, "exact spectra"),
    ],
)
def test_bad_restrictions(options, cause):
    with pytest.raises(ei.InputError, match=cause):
        ei.reconstruct([[0], [-1, 1]], **options)


def test_parameters_are_refused():
    t = sympy.Symbol("t")
    with pytest.raises(ei.InputError, match="need numbers"):
        ei.reconstruct([[0], [-t, t]], entries=int)


@pytest.mark.parametrize(
    ("flag", "count"), [("0,1", "3"), ("-2..2", "3"), ("integer", "3"), ("0,2", "0")]
)
def test_the_command(flag, count):
    text = "0\n0 0\n0 0 0\n-1 0 0 1\n"
    outcome = exactinv("solve", "-", f"--entries={flag}", "--format", "json", stdin=text)
    assert (outcome.document["count"], outcome.status) == (count, 1 if count == "0" else 0)
    assert exactinv("reconstruct", "-", f"--entries={flag}", stdin=text).status == outcome.status

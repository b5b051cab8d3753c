import random

import numpy as np
import pytest
import sympy
from command import exactinv
from known_bands import BEAM, CASES, SPURIOUS
from matplotlib.figure import Figure
from oracle import random_matrix

import exactinv as ei


def artists(figure):
    handles, labels = figure.axes[0].get_legend_handles_labels()
    return {label.split(":")[0].split(",")[0]: handle for label, handle in zip(labels, handles)}


def test_the_interlacing_diagram_marks_each_case():
    drawn = artists(ei.plot([[1], [1, 1], [0, 1, 3], [-1, 0, 2, 3]]))
    assert {name: marks.get_offsets().tolist() for name, marks in drawn.items()} == {
        "eigenvalue": [[1, 1], [1, 2], [0, 3], [1, 3], [3, 3], [-1, 4], [0, 4], [2, 4], [3, 4]],
        "case I": [[1, 1.5]],
        "case III": [[0, 3.5], [3, 3.5]],
        "case IV": [[1, 2.5]],
    }


def test_windows_are_drawn_on_given_axes():
    figure = Figure()
    assert ei.plot(BEAM, window=3, ax=figure.add_subplot()) is figure
    last = artists(figure)["eigenvalue"].get_offsets()[-3:, 0]
    assert np.allclose(last, np.linalg.eigvalsh(np.array(BEAM)[-3:, -3:]))


def test_spurious_points_are_told_from_solutions():
    drawn = artists(ei.plot(SPURIOUS, step=4))
    assert drawn["solution"].get_offsets().tolist() == [[-1, -1], [1, 1]]
    assert np.allclose(abs(drawn["common point"].get_offsets()), np.array([3, 5]) / 17**0.5)


def test_each_eigenvector_gives_a_pair_of_lines():
    (lines,) = (marks for name, marks in artists(ei.plot(BEAM, step=5)).items() if "lines" in name)
    ends = np.linalg.eigh(np.array(BEAM)[:5, :5])[1][-2:].T.repeat(2, axis=0)
    assert np.allclose(
        [(q - p) @ v for (p, q), v in zip(lines.get_segments(), ends, strict=True)], 0
    )


DEGENERATE = [random_matrix(random.Random(seed), 5, [-1, 0, 1], 2) for seed in range(25)]


@pytest.mark.parametrize("matrix", [*(case.matrix for case in CASES.values()), *DEGENERATE])
def test_the_curves_satisfy_their_equations_and_the_lines_meet_the_column(matrix):
    drawn = artists(ei.plot(matrix, bandwidth=2, step=4))
    method = ei.classify(matrix, bandwidth=2).step(4).conics
    own = np.array(matrix[4][2:4], float)
    for name, (form, value) in zip(["circle", "cubic conic", "determinant conic"], method):
        points, form = drawn[name].get_xydata(), np.array(form, float)
        points = points[~np.isnan(points[:, 0])]
        assert np.allclose(np.sum(points @ form * points, axis=1), float(value))
        assert not form.any() or np.linalg.norm(points - own, axis=1).min() < 0.1
    lines = [marks.get_segments() for name, marks in drawn.items() if name.startswith("lines")]
    for p, q in lines[0] if lines else ():
        assert min(abs(np.linalg.det([q - p, a - p])) for a in (own, -own)) < 1e-6


@pytest.mark.parametrize(("name", "start"), [("a.png", b"\x89PNG"), ("a.PDF", b"%PDF")])
def test_the_command_writes_a_picture(tmp_path, name, start):
    assert exactinv("plot", "-", "-o", tmp_path / name, stdin=str(BEAM)).status == 0
    assert (tmp_path / name).read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("a.doc", [], "the formats are"),
        ("a.png", ["--step", 8], "steps 1 to 7"),
        ("a.png", ["--step", 1], "single entry"),
        ("a.png", ["--step", 4, "--bandwidth", 4], "bandwidth 2 or 3, not 4"),
    ],
)
def test_refusals(tmp_path, name, options, message):
    outcome = exactinv("plot", "-", "-o", tmp_path / name, *options, stdin=str(BEAM))
    assert outcome.status == 2 and message in outcome.err
    assert not list(tmp_path.iterdir())


def twins(s=0):
    t = sympy.Symbol("t", real=True)
    return [[0, -1, -2, 0], [-1, t, 1, -1], [-2, 1, 2, s], [0, -1, s, -1]]


def test_the_values_with_a_second_matrix_are_marked():
    (ax,) = ei.plot(twins()).axes
    marked = {line.get_xdata()[0] for line in ax.lines if line.get_color() == "#D55E00"}
    assert marked == {-1, 0.5, 11} and ax.get_xlim()[1] > 11


@pytest.mark.parametrize("interval", [(-2, 12), [(-1, 1), (-2, 12)], "-1..1,-2..12"])
def test_the_exceptional_curves_pass_through_the_known_twins(interval):
    (ax,) = ei.plot(twins(sympy.Symbol("s", real=True)), interval=interval).axes
    thick = [curves for curves in ax.collections if curves.get_linewidth()[0] > 2]
    points = [point for x in thick for path in x.get_paths() for point in path.vertices]
    distances = [min(abs(s) + abs(t - value) for s, t in points) for value in (-1, 0.5, 11, 3)]
    assert max(distances[:3]) < 0.05 < distances[3] and ax.get_ylim() == (-2, 12)

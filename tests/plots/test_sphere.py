"""The picture of a step of bandwidth 3, against NumPy's eigenvectors and all patterns of signs."""

import random
from itertools import product

import numpy as np
import pytest
from command import exactinv
from oracle import random_matrix

import exactinv as ei
from exactinv._classify.subject import Subject
from exactinv._plots import sphere

HEPTA = [[2, 1, -1, 2, 0], [1, 0, 2, 1, 1], [-1, 2, -1, 1, 2], [2, 1, 1, 1, -2], [0, 1, 2, -2, 3]]
SMALL = [random_matrix(random.Random(seed), 5, [-1, 0, 1], 3) for seed in range(12)]


def eigenspaces(block):
    values, vectors = np.linalg.eigh(block)
    return [vectors[:, abs(values - y) < 1e-6] for y in np.unique(values.round(8))]


@pytest.mark.parametrize("matrix", [HEPTA, *SMALL])
@pytest.mark.parametrize(("n", "window"), [(3, None), (4, None), (4, 4)])
def test_the_marks_are_the_columns_and_the_curves_lie_on_the_quadrics(matrix, n, window):
    start = n + 1 - window if window else 0
    whole = np.array(matrix, float)
    spaces, own = eigenspaces(whole[start:n, start:n]), whole[start:n, n]
    scene = sphere.scene_of(*list(Subject(matrix, 3, window).steps())[n - 1])

    def errors(points):
        """How far |P a|^2 is from xi^2, for each eigenspace and each point of the picture."""
        sizes = [((scene.radius * points @ V[-3:]) ** 2).sum(axis=1) for V in spaces]
        return np.array([abs(x - ((own @ V) ** 2).sum()) for x, V in zip(sizes, spaces)])

    assert errors(scene.solutions).max() < 1e-8
    for loop in (sphere._loop(cone, scene.own) for cone in scene.cones):
        if loop is not None:
            assert errors(loop).max(axis=1).min() < 1e-7
            assert np.linalg.norm(loop - scene.own, axis=1).min() < 0.05
    if len(spaces) == len(own):
        parts = np.array([V @ V.T @ own for V in spaces])
        fitting = (signs @ parts for signs in product((1, -1), repeat=len(own)))
        wanted = {tuple(a[-3:].round(6) + 0) for a in fitting if np.allclose(a[:-3], 0)}
        assert sorted(map(tuple, (scene.radius * scene.solutions).round(6) + 0)) == sorted(wanted)


@pytest.mark.parametrize(
    ("given", "n", "title", "label"),
    [
        (HEPTA, 4, "2 columns", "solution behind"),
        (HEPTA, 2, "4 columns", "circle"),
        ([[0], [-1, 2], [-3, 1, 4], [-5, 0, 2, 7]], 3, "8 columns", "solution"),
        ([[1, 0, 0, 1], [0, 1, 0, 2], [0, 0, 3, 2], [1, 2, 2, 0]], 3, "a curve", "solutions"),
        ([[1, 0, 0, 1], [0, 1, 0, 2], [0, 0, 1, 2], [1, 2, 2, 0]], 3, "a sphere", "a solution"),
        (np.diag([1, 2, 3, 4]), 3, "1 column", "solution"),
    ],
)
def test_the_picture_says_what_fits(given, n, title, label):
    (ax,) = ei.plot(given, bandwidth=3, step=n).axes
    assert ax.get_title("left").startswith(f"Step {n}: {title}")
    assert label in ax.get_legend_handles_labels()[1]


def test_the_marks_lie_on_the_drawn_curves():
    handles, labels = ei.plot(HEPTA, step=4).axes[0].get_legend_handles_labels()
    (mark,) = handles[labels.index("solution")].get_offsets()
    gaps = np.linalg.norm(handles[1].get_xydata().reshape(4, -1, 2) - mark, axis=2)
    assert np.nanmin(gaps, axis=1).max() < 0.02


def test_the_command_draws_the_sphere(tmp_path):
    assert (
        exactinv("plot", "-", "--step", 4, "-o", tmp_path / "a.png", stdin=str(HEPTA)).status == 0
    )
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")

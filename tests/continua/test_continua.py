"""Continua that later steps keep, cut down or end, against Newton's method and worked cases."""

import math
import random
from itertools import combinations, pairwise

import newton
import numpy as np
import oracle
import pytest
from command import exactinv

import exactinv as ei

CIRCLE = [[0], [0, 0], [-1, 0, 1]]


def spectra_alone(rows, bandwidth, window=None):
    return ei.SpectralData(ei.spectral_data(rows, window=window).polynomials, bandwidth=bandwidth)


def with_a_sphere(seed, order, bandwidth):
    """A graph or a matrix of -1..1, with a step at which a repeated eigenvalue loses a copy."""
    draw = random.Random(seed)
    while True:
        rows = oracle.random_matrix(draw, order, [0, 1] if seed % 3 else [-1, 0, 1], bandwidth)
        if seed % 3:
            rows = [[x * (i != j) for j, x in enumerate(row)] for i, row in enumerate(rows)]
        spectra = newton.Problem(rows, bandwidth).spectra
        for inner, outer in pairwise(spectra[:-1]):
            if any(sum(abs(outer - y) < 1e-9) < sum(abs(inner - y) < 1e-9) > 1 for y in inner):
                return rows


@pytest.mark.parametrize(
    ("seed", "order", "bandwidth", "window"),
    [(seed, 5 + seed % 2, 2, None) for seed in range(16)]
    + [(seed, 5, 3, None) for seed in range(6)]
    + [(seed, 6, 2, 4) for seed in range(4)],
)
def test_newtons_method_finds_what_is_listed_and_no_more(seed, order, bandwidth, window):
    rows = with_a_sphere(seed, order, bandwidth)
    found = ei.solve(spectra_alone(rows, bandwidth, window))
    problem = newton.Problem(rows, bandwidth, window)
    listed = [matrix.to_numpy() for matrix in found]
    for k, matrix in enumerate(listed):
        assert not np.triu(matrix, bandwidth + 1).any()
        assert not newton.is_among(matrix, listed[:k], 1e-9)
        for block, spectrum in zip(problem.blocks, problem.spectra):
            assert np.allclose(np.linalg.eigvalsh(matrix[block, block]), spectrum)
    others = problem.solutions(10)
    if found.count == math.inf:
        assert found.dimension == max(map(problem.dimension_at, others[:3] + listed[:1]))
    else:
        assert (found.count, found.dimension) == (len(listed), 0)
        assert all(newton.is_among(x, listed) for x in [np.array(rows), *others])


def test_a_circle_is_kept_cut_to_a_point_or_ended():
    def band(*later):
        return ei.solve(ei.SpectralData([*CIRCLE, *later], bandwidth=2))

    kept, cut = band([-1, 0, 1, 5]), band([-1, -1, 1, 1])
    assert (kept.count, kept.dimension) == (math.inf, 1)
    assert "step 2" in kept.reason and "eigenvalue 0 of A(2)" in kept.reason
    # Column 4 lies in the kernel of A(3) and in the band, which leaves one point.
    assert list(cut) == [[[0, 0, 1, 0], [0, 0, 0, 1], [1, 0, 0, 0], [0, 1, 0, 0]]]
    assert (len(cut), cut.dimension, cut.reason) == (1, 0, None)
    later = [[-1, 0, 1, 5], [-3, -1, 0, 2, 5]]
    # On the circle, column 5 reaches neither +1 nor -1 without the other.
    assert (band(*later).count, band(*later).dimension) == (0, None)
    with pytest.raises(ei.NoSolution, match="step 4"):
        ei.reconstruct(ei.SpectralData([*CIRCLE, *later], bandwidth=2))


def test_points_that_no_sample_would_meet():
    rows = [[0, 0, 3, 0], [0, 0, 4, 1], [3, 4, 0, 2], [0, 1, 2, 0]]
    own, other = ei.solve(spectra_alone(rows, 2))
    assert own == rows and other[0, 2] ** 2 * 109 == 225
    assert ei.solve(spectra_alone(rows, 2), rational=True).count == 1


def test_a_verdict_after_a_continuum():
    rows = [[0, 0, 2, 0], [0, 0, 0, 1], [2, 0, 0, 0], [0, 1, 0, 1]]
    assert ei.classify(rows, bandwidth=2).fixed_by_spectra is True
    assert ei.reconstruct(spectra_alone(rows, 2)).unique is True


@pytest.mark.parametrize(
    ("spectra", "dimension"),
    [
        ([[1], [0, 2]], 0),
        (CIRCLE, 1),
        ([[0], [0, 0], [0, 0, 0], [-1, 0, 0, 1]], 2),
        ([[0], [0, 0], [0, 0, 0], [-1, 0, 0, 1], [-2, -1, 0, 1, 2]], 3),
    ],
)
def test_dense_data_have_the_dimension_of_their_spheres(spectra, dimension):
    assert ei.solve(spectra).dimension == dimension


@pytest.mark.parametrize("bandwidth", [2, 3])
def test_a_rational_point_of_a_circle_gives_infinitely_many(bandwidth):
    data = ei.SpectralData([*CIRCLE, [-1, 0, 1, 5]], bandwidth=bandwidth)
    found = ei.solve(data, rational=True)
    assert found.count == math.inf
    listed = list(found)
    assert len(listed) > 1 and all(x.is_Rational for A in listed for x in A.to_sympy())
    assert not any(
        newton.is_among(A.to_numpy(), [B.to_numpy()]) for A, B in combinations(listed, 2)
    )


def test_a_circle_without_a_rational_point_is_never_rationally_infinite():
    data = ei.SpectralData([[0], [0, 0], "x^3 - 3x", "x^4 - 3x^2"], bandwidth=2)
    assert ei.solve(data).count == math.inf
    with pytest.raises(ei.Undecided, match="rational points"):
        _ = ei.solve(data, rational=True).count


def test_algebra_over_its_budget_is_undecided_and_says_so():
    rows = [[0, 0, 1, 0, 0], [0, 0, 0, 1, 0], [1, 0, 0, 1, 1], [0, 1, 1, 0, 0], [0, 0, 1, 0, 0]]
    assert ei.solve(spectra_alone(rows, 2)).count == 4
    with pytest.raises(ei.Undecided, match="budget"):
        _ = ei.solve(spectra_alone(rows, 2), budget=1).count


def test_infinitely_many_have_no_length():
    found = ei.solve(CIRCLE)
    assert found
    with pytest.raises(TypeError, match="infinitely many"):
        len(found)


def test_the_command_gives_the_dimension():
    text = "0\n0 0\n-1 0 1\n-1 0 1 5\n"
    document = exactinv("solve", "-", "--bandwidth", 2, "--format", "json", stdin=text).document
    assert (document["count"], document["dimension"]) == ("infinite", 1)
    outcome = exactinv("solve", "-", "--bandwidth", 2, stdin=text)
    assert "dimension 1" in outcome.out + outcome.err


def test_one_member_does_not_stand_for_a_family_whose_signs_differ():
    """Negating rows does not turn a member without these signs into one with them."""
    rows = [[0, 0, 0, 0], [0, 0, -1, 0], [0, -1, 0, 1], [0, 0, 1, 0]]
    found = ei.solve(spectra_alone(rows, 2), signs="? ? ++-")
    with pytest.raises(ei.Undecided, match="only samples"):
        _ = found.count


def test_a_sample_at_which_a_sign_can_jump_proves_no_continuum():
    rows = [[0] * 5, [0, 0, -1, 0, 0], [0, -1, 0, -1, 0], [0, 0, -1, 1, 1], [0, 0, 0, 1, 1]]
    signs = {"signs": "+ ? ? ++++", "column_signs": "+--+"}
    data = ei.SpectralData(ei.spectral_data(rows).polynomials, bandwidth=2, **signs)
    assert ei.fits(rows, data)
    with pytest.raises(ei.Undecided, match="only samples"):
        _ = ei.solve(data).count


def test_a_column_sign_beside_the_last_direction_proves_no_continuum():
    """Column 3 is (c, s). The direction gives the last one the top entry -c^2 / 2, times a length.

    So only c = 0 has the column sign, and negating the row would turn against the direction.
    """
    spectra = [*CIRCLE, [-1, 0, 1, 1], [-1, 0, 0, 1, 2]]
    data = ei.SpectralData(spectra, directions=[None] * 3 + [[-1, 0, 0, 1]], column_signs="++++")
    assert ei.reconstruct(data)[0, 2] == 0
    with pytest.raises(ei.Undecided, match="only samples"):
        _ = ei.solve(data).count

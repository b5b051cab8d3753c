"""The sweep of small degenerate bands: each bound alone, and the counts against brute force."""

import math
import random
from types import SimpleNamespace

import newton
import numpy as np
import oracle
import pytest
from flint import arb, fmpq_poly

import exactinv as ei
from exactinv._continua.sweep import exact, fields, guesses, isolation, sieve
from exactinv._continua.sweep.batches import Batches
from exactinv._continua.sweep.chart import Chart
from exactinv._continua.sweep.sweep import has_no_whole_pattern
from exactinv._data.spectral_data import problem_of
from exactinv._numbers.balls import Imprecise, working_precision
from exactinv._search import search


def graph(text):
    """A graph by its columns above the diagonal, each as far up as it has digits."""
    columns = ["", *text.split()]
    rows = [[0] * len(columns) for _ in columns]
    for j, column in enumerate(columns):
        for i, digit in enumerate(column, j - len(column)):
            rows[i][j] = rows[j][i] = int(digit)
    return rows


def spectra_alone(rows, bandwidth):
    return ei.SpectralData(ei.spectral_data(rows).polynomials, bandwidth=bandwidth)


def batches_of(rows, bandwidth):
    return Batches(Chart(problem_of(spectra_alone(rows, bandwidth))))


@pytest.fixture
def sweep_alone(monkeypatch):
    """The search by steps would hide a sweep that fails."""
    children = search.Search._children

    def routed(self, branch):
        assert branch.partial.order, "the sweep has not decided it"
        return children(self, branch)

    monkeypatch.setattr(search.Search, "_children", routed)


FINITE = {
    "double zeros": (graph("1 11 111 1100 1010 0000 1000"), 4, 6),
    "leading zeros": (graph("0 00 111 1111 1110 1001 0110"), 4, 3),
    "three circles": (graph("0 11 111 0110 1010 0011 1001"), 4, 6),
    "one circle": (graph("0 01 101 1110 1110 1110 0101"), 4, 6),
    "fields of degree 12": (graph("1 11 111 101 100"), 3, 14),
}
FAMILIES = {
    "a circle": (graph("1 11 100 0011 0010 0101 1011"), 4, 1),
    "one of two circles": (graph("0 11 110 1111 0110 0101 1100"), 4, 1),
}


@pytest.mark.parametrize(("rows", "bandwidth", "count"), FINITE.values(), ids=FINITE)
def test_newtons_method_finds_what_is_listed_and_no_more(rows, bandwidth, count, sweep_alone):
    found = ei.solve(spectra_alone(rows, bandwidth))
    assert found.count == count
    listed, problem = [matrix.to_numpy() for matrix in found], newton.Problem(rows, bandwidth)
    for k, matrix in enumerate(listed):
        assert not np.triu(matrix, bandwidth + 1).any()
        assert not newton.is_among(matrix, listed[:k], 1e-9)
        for block, spectrum in zip(problem.blocks, problem.spectra):
            assert np.allclose(np.linalg.eigvalsh(matrix[block, block]), spectrum)
    assert all(newton.is_among(x, listed) for x in [np.array(rows), *problem.solutions(6)])


@pytest.mark.parametrize(("rows", "bandwidth", "count"), FINITE.values(), ids=FINITE)
def test_the_sieve_loses_nothing_without_guesses(rows, bandwidth, count, sweep_alone, monkeypatch):
    monkeypatch.setattr("exactinv._continua.sweep.sweep.scattered_zeros", lambda _: [])
    assert ei.solve(spectra_alone(rows, bandwidth)).count == count


@pytest.mark.parametrize("seed", range(4))
def test_without_spheres_the_classes_are_those_of_brute_force(seed, sweep_alone):
    draw = random.Random(seed)
    while True:
        rows = oracle.random_matrix(draw, 6, [0, 1], 4)
        steps = ei.classify(rows, bandwidth=5).steps
        if not all(x.regular for x in steps) and all(x.columns < math.inf for x in steps):
            break
    expected = oracle.classes(oracle.spectra(oracle.numeric(rows)), 4)
    found = map(oracle.numeric, ei.solve(spectra_alone(rows, 4)))
    assert sorted(map(oracle.fingerprint, found)) == sorted(map(oracle.fingerprint, expected))


@pytest.mark.parametrize("name", ["double zeros", "leading zeros", "three circles"])
def test_no_box_around_a_zero_is_dropped(name):
    """Even with the zero near a corner, where the bounds are tightest."""
    batches, draw = batches_of(*FINITE[name][:2]), np.random.default_rng(0)
    chart, zeros = batches.chart, guesses.scattered_zeros(batches) * 20
    signs = np.array([zero.signs for zero in zeros], np.int8).T
    angles = np.array([zero.angles for zero in zeros]).T
    radii = 2 ** draw.uniform(-10, 0.5, len(zeros)) * draw.random(angles.shape) ** 2
    centres = angles + 0.999 * radii * draw.choice([-1, 1], angles.shape)
    last = chart.order - 1
    survey = batches.survey(signs, centres, range(chart.bandwidth + 1, chart.order), last)
    assert sieve._tested(survey, radii)[0].all()
    assert not sieve._tested(survey, radii / 4)[0].all()
    boxes, turned = sieve.Boxes(signs, centres, radii), radii * survey.row_parts
    halves, children = sieve._looked_ahead(batches, last, boxes, survey.rows, turned, radii)
    own = {(x.tobytes(), y.tobytes()) for x, y in zip(signs.T, centres.T)}
    kept = own & {(x.tobytes(), y.tobytes()) for x, y in zip(children.signs.T, children.centres.T)}
    assert len(kept) + halves.size // 2 == len(zeros)


def test_doubles_keep_within_their_bound():
    batches, draw = batches_of(*FINITE["leading zeros"][:2]), np.random.default_rng(0)
    chart = batches.chart
    signs = np.ones((chart.sign_count, 20), np.int8)
    angles = draw.uniform(-3, 3, (len(chart.planes), 20))
    columns = range(chart.bandwidth + 1, chart.order)
    found = batches.survey(signs, angles, columns, chart.order - 1).defect
    with working_precision(128):
        for k, point in enumerate(angles.T):
            balls = chart.defect([1] * chart.sign_count, list(map(arb, point)))
            for (i, j), value in zip(chart.outside, balls):
                assert abs(value - found[i, columns.index(j), k]) < sieve.ROUNDING / 100


def radius_of(defect, rank):
    """The radius around 0 in a chart with one angle and one entry outside the band."""
    chart = SimpleNamespace(order=3, bandwidth=1, outside=[(0, 2)])
    chart.defect = lambda _, angles: [defect(angles[0])]
    with working_precision(256):
        return isolation.radius(chart, [], [arb(0)], rank)


def test_the_radius_stops_just_short_of_the_next_zero():
    """Both have another zero near 1/8, and derivatives as large as a defect's can be."""
    assert 0.1 < radius_of(lambda t: (t - 1 / 16).cos() - arb(1 / 16).cos(), 1) < 1 / 8
    assert 0.1 < radius_of(lambda t: (1 - t.cos()) / 24 + (t.sin() - t), 0) < 0.124


def test_a_triple_zero_has_no_radius():
    with pytest.raises(Imprecise):
        radius_of(lambda t: t.sin() - t, 0)


@pytest.mark.parametrize("name", ["double zeros", "three circles"])
def test_the_exact_rank_is_that_of_the_jacobian(name):
    batches = batches_of(*FINITE[name][:2])
    for zero in {tuple(x.signs): x for x in guesses.scattered_zeros(batches)}.values():
        matrix = exact.exact_matrices(batches.chart, zero)[0]
        assert isolation.exact_rank(batches.chart, matrix) == len(zero.angles) - zero.nullity


def test_a_matrix_over_a_field_is_proved_and_a_wrong_one_is_not():
    rows = graph("1 11 011")
    spectra = problem_of(spectra_alone(rows, 3)).spectra
    one, t, ways = fmpq_poly([1]), fmpq_poly([0, 1]), fields._ways([(0, 1), (0, 2), (1, 3)], 4)
    squares = dict.fromkeys([(0, 1), (0, 2), (1, 3)], one)
    right = fields.FieldMatrix(t**2 - 2, squares, squares | {(1, 2): one, (2, 3): one}, ways)
    assert right.has_spectra(spectra)
    for wrong in (-one, one + t):
        assert not right._replace(ratios=right.ratios | {(2, 3): wrong}).has_spectra(spectra)
    # Only the irrational parts of the moments give this one away.
    assert not right._replace(squares=squares | {(1, 3): one + t}, modulus=t**9 - 2).has_spectra(
        spectra
    )


@pytest.mark.parametrize(("rows", "bandwidth", "dimension"), FAMILIES.values(), ids=FAMILIES)
def test_a_family_has_the_dimension_that_newtons_method_sees(
    rows, bandwidth, dimension, sweep_alone
):
    found, problem = ei.solve(spectra_alone(rows, bandwidth)), newton.Problem(rows, bandwidth)
    assert (found.count, found.dimension) == (math.inf, dimension)
    matrix = next(iter(found)).to_numpy()
    assert problem.dimension_at(matrix) >= dimension
    assert all(problem.dimension_at(other) <= dimension for other in problem.solutions(6))
    for block, spectrum in zip(problem.blocks, problem.spectra):
        assert np.allclose(np.linalg.eigvalsh(matrix[block, block]), spectrum)


@pytest.mark.parametrize("size", [2, 3])
def test_a_sphere_that_the_band_keeps_whole_is_not_cut(size):
    rows = graph(" ".join([*"0" * (size - 1), "1", "0", "0", "0", "1"]))
    for k in range(size + 1, len(rows)):
        rows[k][k] = 3 * k
    problem = problem_of(spectra_alone(rows, 3))
    assert not has_no_whole_pattern(problem, 1000)
    assert ei.solve(spectra_alone(rows, 3)).dimension == size - 1


def test_spectra_that_no_band_has_are_refused_at_their_step(sweep_alone):
    polynomials = ei.spectral_data(FINITE["one circle"][0]).polynomials[:6]
    x = polynomials[0].gen
    for _ in range(2):
        polynomials.append((x - 1) * polynomials[-1] - polynomials[-1].diff())
    with pytest.raises(ei.NoSolution, match="step 6: no column within bandwidth 4"):
        ei.reconstruct(ei.SpectralData(polynomials, bandwidth=4))


def test_a_sweep_over_its_budget_proves_no_count():
    with pytest.raises(ei.Undecided, match="budget"):
        _ = ei.solve(spectra_alone(*FINITE["leading zeros"][:2]), budget=1).count

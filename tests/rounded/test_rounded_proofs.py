"""A false claim is never certified, and a refusal is never wrong."""

import random
import re
from fractions import Fraction

import oracle
import pytest
import sympy
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st
from rounding import distance, doubles, signed, table, tridiagonal
from scipy.optimize import linprog

import exactinv as ei
from exactinv._data.rows import to_rows
from exactinv._data.spectral_data import amended
from exactinv._rounded import refutation
from exactinv._rounded.envelope import Envelope
from exactinv._rounded.problem import RoundedProblem
from exactinv._rounded.proof import has_signs, proved_distance
from exactinv._steps.block import columns_of

pytestmark = pytest.mark.filterwarnings("ignore:entry .* is uncertain")
DIGITS = range(-9, 10)
SEEDS = st.integers(0, 10**6)
SHAPES = st.sampled_from([(1, None), (2, None), (3, None), (1, 3), (2, 3), (2, 4)])


def fraction(value):
    return fmpq(*Fraction(value).as_integer_ratio())


def shaken(draw, matrix, window, size):
    """Spectra in which every eigenvalue is off by ``size``, as nearly as 30 places allow."""
    moves = (size - Fraction(1, 10**30), Fraction(1, 10**30) - size)
    return [[Fraction(x) + draw.choice(moves) for x in row] for row in table(matrix, 30, window)]


@settings(max_examples=40)
@given(SEEDS, st.integers(1, 6), st.sampled_from([(0, 1), DIGITS]), SHAPES, st.integers(1, 20))
def test_the_proof_accepts_exactly_what_is_true(seed, order, entries, shape, places):
    bandwidth, window = shape
    matrix = oracle.random_matrix(random.Random(seed), order, entries, bandwidth)
    spectra = table(matrix, places, window)
    spectra[-1][0] = str(Fraction(spectra[-1][0]) - Fraction(1, 10 ** (places + 1)))
    data = ei.SpectralData(spectra, bandwidth=bandwidth)
    actual = Fraction(str(distance(matrix, spectra)))
    columns, hair = columns_of(to_rows(matrix), data.bandwidth), actual / 10**40
    assert proved_distance(RoundedProblem.of(data, fraction(actual - hair)), columns) is None
    bound = proved_distance(RoundedProblem.of(data, fraction(actual + hair)), columns)
    assert fraction(actual - hair) <= bound <= fraction(actual + hair)


def test_an_error_of_exactly_the_tolerance_is_within_it():
    spectra = [["1.05"], ["-0.05", "2"]]
    assert ei.reconstruct(spectra, tolerance="0.05") == [[1, 1], [1, 1]]
    assert ei.reconstruct(spectra, tolerance="0.04" + "9" * 40) != [[1, 1], [1, 1]]


def test_wrong_signs_and_directions_are_not_certified():
    matrix = [[1, 0, 1], [0, 1, 2], [1, 2, 0]]
    data, columns = ei.spectral_data(matrix), columns_of(to_rows(matrix), 2)
    assert has_signs(data, columns)
    assert not has_signs(amended(data, directions=[None, [2, 1]]), columns)
    matrix = [[1, 1, -1], [1, 3, 1], [-1, 1, 3]]
    data, columns = ei.spectral_data(matrix), columns_of(to_rows(matrix), 2)
    for blur in (fmpq(0), fmpq(1, 1000)):
        assert has_signs(data, columns, blur)
        assert not has_signs(amended(data, signs="+ +-"), columns, blur)


def test_signs_that_no_integer_matrix_has_are_kept():
    matrix = oracle.random_matrix(random.Random(4), 4, DIGITS)
    data = signed(doubles(matrix), matrix)
    *signs, last = data.signs
    signs.append("+-"[last[0] == "+"] + last[1:])
    found = ei.reconstruct(amended(data, signs=signs), tolerance=1e-12)
    assert not found.has_closed_form
    assert [oracle.signs(oracle.numeric(found), n) for n in (1, 2, 3)] == signs


@settings(max_examples=60)
@given(SEEDS, st.integers(2, 7), SHAPES, st.sampled_from([1, 3, 6, 12]), st.booleans())
def test_data_of_a_true_matrix_are_never_refuted(seed, order, shape, places, has_all_signs):
    (bandwidth, window), draw, size = shape, random.Random(seed), Fraction(1, 10**places)
    matrix = oracle.random_matrix(draw, order, DIGITS, bandwidth)
    signs = ei.spectral_data(matrix, window=window).signs if has_all_signs else None
    data = ei.SpectralData(shaken(draw, matrix, window, size), bandwidth=bandwidth, signs=signs)
    problem = RoundedProblem.of(data, fraction(size))
    envelope = Envelope(problem)
    assert envelope.conflict.excess <= 2 * problem.tolerance
    refutation.check_interlacing(problem, envelope)
    refutation.check_band(problem, data)


@settings(max_examples=25)
@given(SEEDS, st.integers(2, 6), st.integers(2, 6))
def test_the_least_move_that_restores_interlacing_is_that_of_a_linear_program(seed, order, window):
    draw = random.Random(seed)
    spectra = [sorted(draw.choices(range(20), k=min(n, window))) for n in range(1, order + 1)]
    unknowns, inequalities = {"t": 0}, []

    def at_most(bound, **terms):
        inequalities.append(
            ({unknowns.setdefault(k, len(unknowns)): c for k, c in terms.items()}, bound)
        )

    for n, row in enumerate(spectra):
        for k, value in enumerate(row):
            for side in (1, -1):
                at_most(side * value, t=-1, **{f"x{n}_{k}": side})
        inner, outers = (f"x{n - 1}", [n]) if n < window else (f"corner{n}", [n - 1, n])
        for k in range(len(row) - 1):
            for m in outers:
                at_most(0, **{f"x{m}_{k}": 1, f"{inner}_{k}": -1})
                at_most(0, **{f"x{m}_{k + 1}": -1, f"{inner}_{k}": 1})
    rows = [[terms.get(j, 0) for j in range(len(unknowns))] for terms, _ in inequalities]
    cost, bounds = [1] + [0] * (len(unknowns) - 1), [bound for _, bound in inequalities]
    least = linprog(cost, rows, bounds, bounds=(None, None)).fun
    data = ei.SpectralData(spectra, window=window)
    excess = Envelope(RoundedProblem.of(data, fmpq(1))).conflict.excess
    assert excess == round(2 * least)


def test_broken_interlacing_is_refused_across_several_steps():
    spectra = [["1.00"], ["1.15", "5"], ["1.30", "3", "6"]]
    with pytest.raises(
        ei.NoSolution, match=r"A\(3\) is 1\.3, above .* A\(1\).* at least 0.15"
    ) as error:
        ei.reconstruct(spectra, tolerance="0.1")
    assert error.value.step == 2
    assert ei.reconstruct(spectra, tolerance="0.151").distance >= Fraction("0.15")


def test_jacobi_needs_room_to_interlace_strictly():
    with pytest.raises(ei.NoSolution, match=r"exceed 0\.05"):
        ei.jacobi([1, 2], ["0.9"], tolerance="0.05")
    assert ei.jacobi([1, 2], ["0.9"], tolerance="0.0501")[0, 1] > 0


@pytest.mark.parametrize(("bandwidth", "window"), [(0, 5), (1, 5), (2, 5), (3, 5), (2, 4)])
def test_a_band_that_is_too_narrow_is_refuted(bandwidth, window):
    matrix = oracle.random_matrix(random.Random(1), 5, range(1, 10))
    data = ei.SpectralData(table(matrix, 8, window), bandwidth=bandwidth)
    with pytest.raises(ei.NoSolution, match=f"no matrix of bandwidth {bandwidth}") as error:
        ei.reconstruct(data, tolerance=1e-8)
    assert error.value.step == bandwidth + 1


@pytest.mark.parametrize(("bandwidth", "answer"), [(1, ei.NoSolution), (2, ei.Undecided)])
def test_a_late_misprint_is_refuted_or_left_undecided(bandwidth, answer):
    spectra = doubles(tridiagonal([2] * 14, [1] * 13))
    spectra[-1][3] += 1e-3
    with pytest.raises(answer, match="step 13"):
        ei.reconstruct(ei.SpectralData(spectra, bandwidth=bandwidth), tolerance=1e-9, budget=200)


@pytest.mark.parametrize("tolerance", [-1, "-1e-9", "abc", "", float("nan"), True, [1], "sqrt(2)"])
def test_bad_tolerances(tolerance):
    for call in (ei.reconstruct, lambda spectra, **options: ei.jacobi(*spectra, **options)):
        with pytest.raises(ei.InputError, match="the tolerance"):
            call([[0], [-1, 1]], tolerance=tolerance)


def test_a_tolerance_of_zero_reads_exactly_and_symbols_take_none():
    found = ei.reconstruct([[1], ["-0.618", "1.618"]], tolerance=0)
    with pytest.warns(ei.ExactinvWarning, match="look rounded"):
        assert found == ei.reconstruct([[1], ["-0.618", "1.618"]])
    assert (found.distance, found.unique) == (0, None)
    with pytest.raises(ei.InputError, match="needs numbers"):
        ei.reconstruct([[0], [-1, sympy.Symbol("t")]], tolerance=1)


@pytest.mark.parametrize("places", [None, 4, 8, 25])
def test_the_suggested_tolerance_works(places):
    matrix = oracle.random_matrix(random.Random(2), 9, DIGITS, 2)
    data = signed(table(matrix, places) if places else doubles(matrix), matrix, bandwidth=2)
    with pytest.raises(ei.NoSolution, match="look rounded") as error:
        ei.reconstruct(data)
    with pytest.warns(ei.ExactinvWarning, match="look rounded"):
        assert error.value.step is not None and "look rounded" in ei.solve(data).reason
    (tolerance,) = re.findall(r"--tolerance (\S+)", str(error.value))
    assert float(tolerance) <= 10.0 ** -(places or 12)
    assert ei.reconstruct(data, tolerance=tolerance) == matrix


def test_advice_is_given_only_for_data_that_look_rounded():
    with pytest.raises(ei.NoSolution, match="--tolerance 1e-3"):
        ei.jacobi(["1.414", "2.718"], ["1.414"])
    for spectra in ([[0], [1, 2]], [["0.5"], ["1.5", 2]], [["1/3"], ["1.234", 2]]):
        with pytest.raises(ei.NoSolution) as error:
            ei.reconstruct(spectra)
        assert "rounded" not in str(error.value)
    with pytest.warns(ei.ExactinvWarning, match="--tolerance 1e-6"):
        ei.reconstruct([[1], [-0.618034, 1.618034]])


def test_a_rational_matrix_wins_over_one_with_roots():
    rows = ["3/2 5/4 -1 -1/5", "5/4 9 -4 3/2", "-1 -4 7/2 -4", "-1/5 3/2 -4 -3/5"]
    draw, entries = random.Random(4), [f"{p}/{q}" for p in range(-9, 10) for q in range(1, 6)]
    others = [oracle.random_matrix(draw, order, entries) for order in [4] * 12 + [6, 9, 16]]
    for matrix in [[row.split() for row in rows], *others]:
        found = ei.reconstruct(doubles(matrix), tolerance=1e-12)
        assert found.has_closed_form and all(x.is_Rational for row in found for x in row)
        assert ei.spectral_data(found).polynomials == ei.spectral_data(matrix).polynomials

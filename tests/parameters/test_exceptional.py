"""Where a family is ambiguous or not fixed, against brute force over all signs."""

import json
import pickle
import random
from itertools import pairwise, product

import numpy as np
import oracle
import pytest
import sympy
from command import exactinv
from known_bands import ALPHA, SPURIOUS, TANGENT, THREE, WIDER
from sympy import Matrix, Rational, sqrt

import exactinv as ei
from exactinv._symbols.conditions import holds

s, t = sympy.symbols("s t", real=True)
TWINS = [[0, -1, -2, 0], [-1, t, 1, -1], [-2, 1, 2, 0], [0, -1, 0, -1]]
SPHERE = [[0, 1, 0, -1, 0], [1, 2, 1, 0, 1], [0, 1, -1, 0, 2], [-1, 0, 0, 1, t], [0, 1, 2, t, 1]]


def brute_force(matrix, bandwidth, values=()):
    """Whether each step is regular and ambiguous, and whether the matrix is regular and fixed."""
    digits = {x: sympy.N(value, 2 * oracle.mp.dps) for x, value in dict(values).items()}
    numbers = oracle.numeric(Matrix(matrix).xreplace(digits).tolist())
    spectra = oracle.spectra(numbers)
    regular = [
        min(abs(x - y) for x in outer for y in inner) > oracle.TINY
        for inner, outer in pairwise(spectra)
    ]
    ambiguous = [
        is_regular and len(oracle.columns(numbers[:n, :n], spectra[n], bandwidth)) > 2
        for n, is_regular in enumerate(regular, 1)
    ]
    return ambiguous, all(regular) and len(oracle.classes(spectra, bandwidth)) == 1


def check_at(family, matrix, values):
    ambiguous, is_fixed = brute_force(matrix, family.bandwidth, values)
    assert [holds(step.ambiguous, values) for step in family.steps] == ambiguous, values
    if family.fixed_by_spectra is not None:
        assert holds(family.fixed_by_spectra, values) == is_fixed, values
    return ambiguous, is_fixed


def check_pieces(family, matrix, most=12):
    """On the special values, just off them, and in between."""
    pieces = family.to_dict()["pieces"]
    chosen = [k for k, piece in enumerate(pieces) if piece["regular"] and "point" in piece]
    for k in [*chosen[:: 1 + len(chosen) // most], 0, len(pieces) // 2]:
        place, _ = family.pieces[k]
        value = next(iter(place)) if "point" in pieces[k] else Rational(pieces[k]["sample"])
        ambiguous, is_fixed = brute_force(matrix, family.bandwidth, {t: value})
        assert [step["ambiguous"] for step in pieces[k]["steps"]] == ambiguous, value
        assert pieces[k]["fixed_by_spectra"] in (None, is_fixed), value
        near = Rational(str(sympy.N(value, 20))) + Rational(1, 10**9)
        if k in chosen[:2] and holds(family.conditions, {t: near}):
            check_at(family, matrix, {t: near})


def planted(rows, bandwidth, seed, change, count=1):
    """The matrix, with a multiple of ``change`` added to some entries within the band."""
    draw, matrix = random.Random(seed), Matrix(rows)
    places = [(i, j) for j in range(len(rows)) for i in range(max(0, j - bandwidth), j + 1)]
    for i, j in draw.sample(places, count):
        matrix[i, j] = matrix[j, i] = matrix[i, j] + change * draw.choice([1, -1, 2])
    return matrix


def with_a_twin(seed, order, bandwidth):
    """A small regular integer matrix that the numeric search does not find fixed."""
    draw = random.Random(seed)
    while True:
        rows = oracle.random_matrix(draw, order, [-1, 0, 1, 1], bandwidth)
        report = ei.classify(rows, bandwidth=bandwidth)
        if report.regular and report.fixed_by_spectra is False:
            return rows


def test_the_values_at_which_a_second_matrix_fits_are_pieces():
    family = ei.classify(TWINS)
    special = sympy.FiniteSet(-1, 11, Rational(1, 2), Rational(-3, 2))
    assert ei.parameter_values(family.fixed_by_spectra) == sympy.Reals - special
    assert ei.parameter_values(family.step(3).ambiguous) == {Rational(1, 2)}
    assert family.step(1).ambiguous is sympy.false
    assert family.step(2).ambiguous == family.step(2).regular
    verdicts = {place: report.fixed_by_spectra for place, report in family.pieces}
    assert [verdicts[sympy.FiniteSet(x)] for x in (-1, 11)] == [False, False]
    check_pieces(family, TWINS)


def test_a_second_matrix_that_always_fits_is_named():
    family = ei.classify([[0, t, 1, 0], [t, 0, 0, 0], [1, 0, 1, 1], [0, 0, 1, 2]])
    assert "every other t: every step is regular, but a second matrix has" in str(family)


def test_an_ambiguous_step_of_bandwidth_three():
    family = ei.classify(SPHERE)
    assert ei.parameter_values(family.step(4).ambiguous) == {1, 13 - 5 * sqrt(6), 13 + 5 * sqrt(6)}
    assert family.fixed_by_spectra is not None
    check_pieces(family, SPHERE)
    hard = [report for place, report in family.pieces if place.has(sympy.CRootOf)]
    assert {report.fixed_by_spectra for report in hard if report.regular} == {True, False}


@pytest.mark.parametrize("seed", range(10))
def test_a_pentadiagonal_family_is_decided_where_a_twin_is_planted(seed):
    order = 4 + seed % 5
    change, value = [(t - 3, 3), (t * t - 2, sqrt(2)), (t - sqrt(3), sqrt(3))][seed % 3]
    matrix = planted(with_a_twin(seed, order, 2), 2, seed, change, 1 + seed % 2)
    family = ei.classify(matrix, bandwidth=2)
    assert family.fixed_by_spectra is not None
    assert not check_at(family, matrix, {t: value})[1]
    check_pieces(family, matrix, most=3)


@pytest.mark.parametrize("rows", [ALPHA, THREE, SPURIOUS, TANGENT])
@pytest.mark.parametrize("change", [t, t / (1 + t), t / (t - sqrt(2))])
def test_worked_cases_with_poles(rows, change):
    matrix = planted(rows, 2, rows[0][1], change)
    family = ei.classify(matrix)
    assert family.fixed_by_spectra is not None
    check_at(family, matrix, {t: sympy.S.Zero})
    check_at(family, matrix, {t: -sqrt(2)})


def test_entries_that_are_roots_of_the_parameter():
    matrix = Matrix(TWINS)
    matrix[1, 3] = matrix[3, 1] = sqrt(t)
    family = ei.classify(matrix)
    assert [holds(family.fixed_by_spectra, {t: sympy.S(x)}) for x in (-2, 3, 11)] == [0, 1, 0]
    check_pieces(family, matrix)


@pytest.mark.parametrize(
    ("seed", "order", "bandwidth"),
    [(0, 5, 3), (1, 6, 3), (2, 7, 3), (3, 8, 3), (4, 6, 4), (9, 7, 4)],
)
def test_an_ambiguous_step_is_found_where_it_is_planted(seed, order, bandwidth):
    draw = random.Random(seed)
    while True:
        rows = oracle.random_matrix(draw, order, [-1, 0, 0, 1], bandwidth)
        step = ei.classify(rows, bandwidth=bandwidth).steps[-1]
        if step.regular and step.ambiguous:
            break
    matrix = planted(rows, bandwidth, seed, t * t - 2, 2)
    condition = ei.classify(matrix, bandwidth=bandwidth).steps[-1].ambiguous
    for value in (sqrt(2), Rational(141421356, 10**8), sympy.S(3)):
        numbers = oracle.numeric(matrix.subs(t, value).tolist())
        columns = oracle.columns(numbers[:-1, :-1], oracle.spectra(numbers)[-1], bandwidth)
        assert holds(condition, {t: value}) == (len(columns) > 2)
    assert holds(condition, {t: sqrt(2)})


@pytest.mark.parametrize("seed", [8, 17, 29])
def test_a_second_branch_that_meets_the_alpha_condition_itself(seed):
    draw = random.Random(seed)
    rows = with_a_twin(seed, min(draw.randint(4, 8), 7), 2)
    change = draw.choice([t, t * t - 2, t - 1])
    matrix = planted(rows, 2, seed, change, draw.choice([1, 1, 2]))
    family = ei.classify(matrix, bandwidth=2)
    assert not check_at(family, matrix, {t: max(sympy.solve(change))})[1]
    check_pieces(family, matrix, most=3)


@pytest.mark.parametrize("seed", range(2))
def test_a_longer_matrix_of_bandwidth_three_with_a_full_band_is_decided(seed):
    matrix = planted(with_a_twin(seed, 6, 3), 3, seed, t, 18)
    family = ei.classify(matrix, bandwidth=3)
    assert family.fixed_by_spectra is not None
    assert not check_at(family, matrix, {t: sympy.S.Zero})[1]
    assert check_at(family, matrix, {t: sympy.S(3)})[1]


def test_a_second_branch_that_passes_a_step_for_all_values_is_not_followed():
    family = ei.classify(planted(with_a_twin(0, 6, 3), 3, 0, t), bandwidth=3)
    assert family.fixed_by_spectra is None
    assert "a second branch passes a step" in str(family)


def test_a_second_branch_that_forks_and_then_dies():
    rows = [[0, 1, 2 * t - 1, 0, 0], [1, 1, -1, 1, 0], [2 * t - 1, -1, 1, 0, 1], [0, 1, 0, 0, 1]]
    matrix = Matrix([*rows, [0, 0, 1, 1, 1]])
    assert check_at(ei.classify(matrix), matrix, {t: Rational(3, 4)})[1]


def entries_off_the_band(rows):
    """Entry (1, 5) of each dense matrix with these nested spectra, in doubles."""
    matrix, turns = np.array(rows, float), [np.eye(4)]
    for n in (2, 3, 4):
        vectors, following = np.linalg.eigh(matrix[:n, :n])[1], []
        for turn, signs in product(turns, product((1, -1), repeat=n - 1)):
            reflection = np.eye(4)
            reflection[:n, :n] = vectors * (1, *signs) @ vectors.T
            following.append(turn @ reflection)
        turns = following
    return np.array([turn[0] @ matrix[:4, 4] for turn in turns[1:]])


def test_no_value_is_missed_at_which_a_branch_enters_the_band():
    matrix = Matrix(SPHERE)
    pieces = ei.classify(matrix).pieces
    # Where a step is not regular, a branch can coincide with the matrix itself.
    points = [float(*place) for place, x in pieces if not (x.regular and x.fixed_by_spectra)]
    grid = np.linspace(-3.001, 3, 601)
    values = [entries_off_the_band(at) for at in map(sympy.lambdify(t, matrix), grid)]
    crossings = [k for k in range(600) if (values[k] * values[k + 1] < -1e-20).any()]
    assert len(crossings) > 10
    assert all(any(grid[k] < x < grid[k + 1] for x in points) for k in crossings)


def test_a_step_of_bandwidth_five_is_not_called_clear_where_it_is_ambiguous():
    upper = [[0, 0, 0, -1, 0, 1], [1, -1, 0, 1, 1, 1], [1, 0, 0, -1, 0, -1], [-1, 0, 1, 0, 0]]
    upper += [[0, 0, 0, 1], [1, -1, 0], [1, 1 + t], [-1]]
    matrix = sympy.zeros(8)
    for i, row in enumerate(upper):
        for j, x in enumerate(row, i):
            matrix[i, j] = matrix[j, i] = x
    assert ei.classify(matrix.subs(t, 0)).step(7).ambiguous
    condition = ei.classify(matrix).step(7).ambiguous
    assert condition is None or holds(condition, {t: sympy.S.Zero})


def test_the_general_pentadiagonal_matrix_of_order_four():
    names = {
        (i, j): sympy.Symbol(f"a{i}{j}") for j in range(4) for i in range(max(0, j - 2), j + 1)
    }
    matrix = Matrix(4, 4, lambda i, j: names.get((min(i, j), max(i, j)), 0))
    family, draw, verdicts = ei.classify(matrix), random.Random(0), set()
    known = [Matrix(TWINS).subs(t, x) for x in (-1, 11, 10, Rational(1, 2))]
    for rows in [
        *known,
        *(Matrix(oracle.random_matrix(draw, 4, [-1, 0, 1, 2], 2)) for _ in range(12)),
    ]:
        verdicts.add(check_at(family, matrix, {x: rows[place] for place, x in names.items()})[1])
    assert verdicts == {True, False}


@pytest.mark.parametrize(("rows", "bandwidth"), [(ALPHA, 2), (THREE, 2), (TANGENT, 2), (WIDER, 3)])
def test_two_parameters(rows, bandwidth):
    matrix = planted(planted(rows, bandwidth, 1, s).tolist(), bandwidth, 5, t)
    family = ei.classify(matrix, bandwidth=bandwidth)
    assert bandwidth > 2 or family.fixed_by_spectra is not None
    for x, y in [(0, 0), (0, 1), (1, 0), (-1, 2)]:
        check_at(family, matrix, {s: sympy.S(x), t: sympy.S(y)})


def test_chains_dense_matrices_and_windows():
    chain = ei.classify([[0, t, 0], [t, 1, 2], [0, 2, 0]])
    assert chain.fixed_by_spectra == chain.regular
    assert ei.classify([[0, 1, t], [1, 0, 2], [t, 2, 0]]).fixed_by_spectra is sympy.false
    matrix = planted(THREE, 2, 1, t)
    windows = ei.classify(matrix, window=4)
    assert windows.fixed_by_spectra is None and "known at the samples only" in str(windows)
    for value in range(-2, 3):
        report = ei.classify(matrix.subs(t, value), window=4, bandwidth=2)
        wanted = [step.regular and step.ambiguous for step in report.steps]
        assert [holds(x.ambiguous, {t: sympy.S(value)}) for x in windows.steps] == wanted


def test_every_format_and_a_pickle_have_the_conditions():
    text, flags = (
        "0 -1 -2 0; -1 t 1 -1; -2 1 2 0; 0 -1 0 -1",
        ("--parameters", "t", "--as", "matrix"),
    )
    shown = exactinv("classify", "-", *flags, stdin=text).out
    assert "t = 11: a second matrix has these spectra" in shown
    assert "the spectra fix the matrix: (t - 11)*(t + 1)*(2*t - 1) != 0" in shown
    assert (
        r"\left(t - 11\right)"
        in exactinv("classify", "-", *flags, "--format", "latex", stdin=text).out
    )
    document = json.loads(exactinv("classify", "-", *flags, "--format", "json", stdin=text).out)
    assert document["steps"][2]["ambiguous"] == "Eq(2*t - 1, 0)"
    family = pickle.loads(pickle.dumps(ei.classify(TWINS)))
    assert document["fixed_by_spectra"] == str(family.fixed_by_spectra)

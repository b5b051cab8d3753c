"""explain and fits, against eigenvectors computed from the definitions."""

import random
from fractions import Fraction
from itertools import count

import oracle
import pytest
import sympy
from command import exactinv
from oracle import mp

import exactinv as ei
from exactinv._numbers import terms

A = [[1, 1, -1], [1, 3, 1], [-1, 1, 3]]
NO_CLOSED_FORM = [
    [0],
    [-1, 1],
    "x^3-4x+1",
    [-3, 0, 1, 3],
    [-4, -1, "1/2", 2, 4],
    [-5, -2, 0, 1, 3, 5],
]


def numbers(values):
    return [oracle.number(x) for x in values]


def summed(pairs, weight):
    """The first copy of each eigenvalue carries the sum over its eigenspace."""
    return [
        0
        if k and abs(y - pairs[k - 1][0]) < oracle.TINY
        else mp.fsum(weight(v) for z, v in pairs if abs(y - z) < oracle.TINY)
        for k, (y, _) in enumerate(pairs)
    ]


def assert_is_the_working(explanation, matrix, window=None):
    for step in explanation.steps:
        size = min(step.n + 1, window or matrix.rows)
        outer = oracle.window(matrix, step.n + 1, size)
        column = outer[: size - 1, size - 1]
        before, after = oracle.eigenpairs(outer[: size - 1, : size - 1]), oracle.eigenpairs(outer)
        assert oracle.close(numbers(step.inner), [y for y, _ in before])
        assert oracle.close(numbers(step.outer), [y for y, _ in after])
        assert oracle.close(numbers([*step.column, step.h]), list(matrix[: step.n + 1, step.n]))
        overlaps = summed(before, lambda v, column=column: mp.fdot(v, column) ** 2)
        assert oracle.close(numbers(step.xi_squared), overlaps)
        last = summed(after, lambda v: v[len(v) - 1] ** 2)
        assert oracle.close(numbers(step.last_entry_squared), last)


@pytest.mark.parametrize("seed", range(9))
def test_the_working_is_that_of_the_eigenvectors(seed):
    entries = [[0, 1], [-1, 0, 1], range(-3, 4)][seed % 3]
    window = 3 if seed > 5 else None
    rows = oracle.random_matrix(random.Random(seed), 4, entries, window and 2)
    explanation = ei.explain(rows, window=window)
    assert_is_the_working(explanation, oracle.numeric(rows), window)
    assert [step.signs for step in explanation.steps] == list(
        ei.spectral_data(rows, window=window).signs
    )


def test_the_working_of_data_is_that_of_their_matrix():
    data = [[0], [-1, 1], [-2, 0, 2], [-3, -1, 1, 4]]
    assert_is_the_working(ei.explain(data), oracle.numeric(ei.reconstruct(data)))


def test_the_eigenvectors_of_a_step():
    vectors = oracle.numeric(ei.explain(A).step(2).eigenvectors)
    for k, (_, vector) in enumerate(oracle.eigenpairs(oracle.numeric(A))):
        assert oracle.close(list(vectors[:, k]), list(vector))


def test_a_rational_square_is_a_fraction_among_roots_of_a_cubic():
    # The column is the last unit vector, and A(4) = A(3) + [0]: only the eigenvalue 7 is reached.
    rows = [[0, 1, 0, 0, 0], [1, 0, 1, 0, 0], [0, 1, 1, 0, 0], [0, 0, 0, 7, 2], [0, 0, 0, 2, 0]]
    assert ei.explain(rows).step(4).xi_squared == [0, 0, 0, 4]
    step = ei.explain([[0], [-1, 1], "x^3 - 4x + 1"]).step(2)
    assert step.xi_squared == [sympy.Integer(2), sympy.Integer(1)]


def test_the_command_writes_text_latex_and_json():
    def run(*options):
        return exactinv("explain", "-", "--as", "matrix", *options, stdin="1 1 -1\n1 3 1\n-1 1 3\n")

    assert run().out.strip() == str(ei.explain(A))
    assert r"\xi" in run("--format", "latex").out
    steps = run("--format", "json").document["steps"]
    assert steps == ei.explain(A).to_dict()["steps"]
    assert steps[1]["last_entry_squared"] == ["1/6", "1/3", "1/2"]
    assert run("--step", 3).status == 2


@pytest.mark.parametrize("seed", range(12))
def test_exactly_the_matrices_with_these_data_fit(seed):
    draw, bandwidth = random.Random(seed), 1 + seed % 3
    rows = oracle.random_matrix(draw, 5, [-1, 0, 1, 2], bandwidth)
    data = ei.spectral_data(rows, window=None if seed % 4 else bandwidth + 1)
    assert ei.fits(rows, data)
    flips = [draw.choice([1, -1]) for _ in rows]
    flipped = [[x * s * t for x, s in zip(row, flips)] for row, t in zip(rows, flips)]
    assert ei.fits(flipped, ei.SpectralData(data.polynomials, bandwidth=bandwidth))
    assert ei.fits(flipped, data) == (flipped == rows)
    rows[2][2] += 1
    assert not ei.fits(rows, data)


def test_a_matrix_without_a_closed_form_fits_its_own_data_alone():
    matrix = ei.reconstruct(NO_CLOSED_FORM)
    assert ei.fits(matrix, NO_CLOSED_FORM)
    assert not ei.fits(matrix, [*NO_CLOSED_FORM[:-1], [-6, -2, 0, 1, 3, 6]])
    signs = [None] * 4 + ["++-++"]
    assert not ei.fits(matrix, ei.SpectralData(NO_CLOSED_FORM, signs=signs))


def test_a_tolerance_is_met_exactly():
    rows, data = [[0, 1], [1, 0]], [[0], ["-1.01", 1]]
    assert ei.fits(rows, data, tolerance="0.01")
    assert not ei.fits(rows, data, tolerance="0.00999999999999999999999")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (ei.SpectralData([[1], [0, 4], [0, 3, 4]]), "Step 1: eigenvalue 1 of A(2)"),
        (ei.SpectralData(ei.spectral_data(A).polynomials, bandwidth=1), "entry (1, 3) is -1"),
        (ei.SpectralData(ei.spectral_data(A).polynomials, signs=["-", None]), "Step 1: the sign"),
    ],
)
def test_check_names_the_first_step_that_fails(tmp_path, monkeypatch, data, cause):
    monkeypatch.delattr("exactinv._search.search.Search.advance")
    data.save(tmp_path / "data.json")
    (tmp_path / "a.txt").write_text("1 1 -1\n1 3 1\n-1 1 3\n")
    outcome = exactinv("check", tmp_path / "a.txt", tmp_path / "data.json")
    assert outcome.status == 1 and cause in outcome.out + outcome.err
    ei.spectral_data(A).save(tmp_path / "own.json")
    assert exactinv("check", tmp_path / "a.txt", tmp_path / "own.json").status == 0


def test_check_refuses_other_orders_and_missing_files(tmp_path):
    with pytest.raises(ei.InputError, match="order 3, but the data are of order 2"):
        ei.fits(A, [[0], [-1, 1]])
    outcome = exactinv("check", tmp_path / "none.txt", "-", stdin="0\n")
    assert outcome.status == 2 and "none.txt" in outcome.err


def test_a_matrix_prints_the_same_after_a_comparison():
    rows = oracle.random_matrix(random.Random(3), 6, range(-9, 10))
    for matrix in map(ei.reconstruct, [NO_CLOSED_FORM, ei.spectral_data(rows).polynomials]):
        before = repr(matrix)
        assert matrix != rows and matrix == ei.reconstruct(ei.spectral_data(matrix))
        assert repr(matrix) == before


def generic_spectra(order):
    """Fractions, for which the closed form of column n has n! square roots."""
    draw = random.Random(order)
    return [
        [Fraction(997 * (2 * k - n) + draw.randint(-400, 400), 997) for k in range(n + 1)]
        for n in range(order)
    ]


@pytest.mark.parametrize("order", [7, 12])
def test_dear_closed_forms_are_given_up_early_for_digits(monkeypatch, order):
    products = count()
    multiply = terms.monomial_product

    def counted(left, right):
        assert next(products) < 50_000
        return multiply(left, right)

    monkeypatch.setattr(terms, "monomial_product", counted)
    data = generic_spectra(order)
    explanation = ei.explain(data)
    matrix = oracle.numeric(ei.reconstruct(data))
    last = explanation.to_dict()["steps"][-1]
    assert last["outer"] == list(map(str, data[-1]))
    for shown, entry in zip(last["column"], matrix[: order - 1, order - 1], strict=True):
        assert abs(mp.mpf(shown) - entry) < 1e-28
    digits = last["column"][0][:8]
    assert f"a = ({digits}" in str(explanation)
    assert rf"\left({digits}" in explanation._repr_latex_()
    assert next(products) > 0

"""Signs and columns where doubles cannot part the eigenvalues."""

import math
import random
from fractions import Fraction

import mpmath
import oracle
import pytest
from flint import arb, arb_poly, fmpq, fmpq_poly
from hypothesis import given, settings
from hypothesis import strategies as st

import exactinv as ei
from exactinv._numbers import isolation
from exactinv._numbers.balls import working_precision
from exactinv._numbers.graeffe import guessed_roots
from exactinv._steps.proposers import dense

seeds = st.integers(0, 10**6).map(random.Random)


def table(order, entry):
    return [[entry(i, j) for j in range(order)] for i in range(order)]


def graded(order, seed):
    rows = oracle.random_matrix(random.Random(seed), order, [-3, -2, -1, 1, 2, 3])
    return table(order, lambda i, j: Fraction(rows[i][j], 30 ** (i + j)))


def clustered(order):
    rows = oracle.random_matrix(random.Random(1), order, range(1, 9))
    return table(order, lambda i, j: (i == j) * (i % 2) + Fraction(rows[i][j], 10**20))


HARD = {
    "hilbert": table(16, lambda i, j: Fraction(1, i + j + 1)),
    "pascal": table(22, lambda i, j: math.comb(i + j, i)),
    "cauchy": table(12, lambda i, j: Fraction((-1) ** (i * j), i * i + j * j + 2)),
    "graded": graded(12, 1),
    "clustered": clustered(11),
}


def true_signs(rows, n):
    with mpmath.workdps(120):
        matrix = mpmath.matrix([[mpmath.mpf(x.numerator) / x.denominator for x in r] for r in rows])
        vectors = mpmath.eigsy(matrix[:n, :n])[1]
        overlaps = vectors.T * matrix[:n, n]
        return "".join("+-"[overlaps[k] * vectors[n - 1, k] < 0] for k in range(n))


@pytest.mark.parametrize("name", HARD)
def test_hard_matrices_have_their_true_signs_and_return_without_factoring(name, monkeypatch):
    rows, factoring = HARD[name], dense.rational_parts

    def only_if_small(step, **options):
        assert step.size < 3
        return factoring(step, **options)

    data = ei.spectral_data(rows)
    assert data.signs[-1] == true_signs(rows, len(rows) - 1)
    monkeypatch.setattr(dense, "rational_parts", only_if_small)
    assert ei.reconstruct(data) == rows


def test_another_sign_gives_another_matrix():
    rows = graded(9, 2)
    data = ei.spectral_data(rows)
    signs = [*data.signs[:-1], data.signs[-1][:-1] + "+-"[data.signs[-1][-1] == "+"]]
    other = ei.reconstruct(data, signs=signs)
    assert other != rows
    assert other[:8, :8] == ei.ExactMatrix(rows)[:8, :8]


@given(seeds, st.integers(3, 6))
@settings(max_examples=150)
def test_signs_with_zero_and_shared_eigenvalues(draw, order):
    rows = oracle.random_matrix(draw, order, [-1, 0, 0, 1])
    numbers = oracle.numeric(rows)
    assert ei.spectral_data(rows).signs == tuple(oracle.signs(numbers, n) for n in range(1, order))


def test_a_chain_that_is_given_as_dense():
    rows = table(45, lambda i, j: abs(i - 22) if i == j else (abs(i - j) == 1) * (-1) ** min(i, j))
    assert ei.reconstruct(ei.spectral_data(rows)) == rows


def with_roots(roots):
    return math.prod(fmpq_poly([-x, 1]) for x in roots)


@given(seeds, st.integers(1, 25), st.sampled_from([0, 3, 200]), st.sampled_from([30, 300]))
def test_roots_of_any_sizes_are_enclosed(draw, degree, spread, bits):
    sizes = (fmpq(2) ** draw.randint(-spread, spread) for _ in range(degree))
    roots = sorted({size * draw.choice([1, -1]) * draw.randint(1, 60) / 7 for size in sizes})
    with working_precision(bits):
        balls = isolation.RealRoots(with_roots(roots)).enclose()
    with working_precision(4000):
        assert all(x.contains(arb(y)) for x, y in zip(balls, roots, strict=True))
    assert min(x.rel_accuracy_bits() for x in balls) >= bits - 4


def test_squaring_finds_graded_roots_and_gives_up_on_equal_sizes():
    with working_precision(200):
        roots = [fmpq(-(10**90)), fmpq(-1, 10**90), fmpq(3)]
        guesses = guessed_roots(arb_poly(with_roots(roots)), 100)
        assert all(abs(x / y - 1) < 1e-30 for x, y in zip(guesses, roots, strict=True))
        assert guessed_roots(arb_poly([-2, 0, 1]), 100) == []
        assert guessed_roots(arb_poly([5, 1, 1]), 100) == []


@pytest.mark.parametrize("guesses", [[1, 1, 3], [1, 2.001, 3]])
def test_guessed_roots_are_not_taken_on_trust(guesses, monkeypatch):
    monkeypatch.setattr(isolation, "guessed_roots", lambda *_: [*map(arb, guesses)])
    with working_precision(64):
        balls = isolation.RealRoots(with_roots([1, 2, 3])).enclose()
    assert [x.unique_fmpz() for x in balls] == [1, 2, 3]

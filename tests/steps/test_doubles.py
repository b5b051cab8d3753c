"""What is guessed in doubles, and what integers prove from them."""

import math
import random

import numpy
import oracle
import pytest
from flint import fmpq, fmpz, fmpz_mat
from hypothesis import given, settings
from hypothesis import strategies as st

import exactinv as ei
from exactinv._data.problem import StepData
from exactinv._data.rows import to_rows
from exactinv._numbers import limbs
from exactinv._steps import check, floats
from exactinv._steps.block import Block, columns_of
from exactinv._steps.columns import columns
from exactinv._steps.floats import Eigenpairs
from exactinv._steps.proposers import dense, hyperplanes
from exactinv._steps.proposers.hyperplanes import columns_at_most
from exactinv._steps.step import steps_of

seeds = st.integers(0, 10**6).map(random.Random)


def block_of(rows):
    return Block(columns_of(to_rows(rows), len(rows) - 1), len(rows) - 1)


def plain_moments(rows, vector):
    matrix, start = fmpz_mat(rows), fmpz_mat(len(rows), 1, vector)
    power, found = start, []
    for _ in rows:
        found.append((start.transpose() * power)[0, 0])
        power = matrix * power
    return found


@given(seeds, st.integers(1, 70), st.sampled_from([0, 1, 9, 2**12, 2**27]), st.integers(0, 90))
def test_moments_in_limbs_are_the_plain_ones(draw, order, size, bits):
    values = draw.choice([range(-size, size + 1), [size], [-size, size], [0, 0, 0, size]])
    rows = oracle.random_matrix(draw, order, values)
    vector = [fmpz(draw.randint(-(2**bits), 2**bits)) for _ in rows]
    assert limbs.moments(numpy.array(rows, float), vector, order) == plain_moments(rows, vector)


@pytest.mark.parametrize("bits", [*range(26, 34), 45, 52, 53, 70])
def test_moments_near_and_beyond_the_size_that_limbs_hold(bits):
    rows = oracle.random_matrix(random.Random(bits), 41, range(2**bits - 99, 2**bits))
    vector = [fmpz(2**17 - 1 - k) for k in range(41)]
    assert block_of(rows).integral.moments(vector) == plain_moments(rows, vector)


def signs(pairs, column):
    seen = pairs.seen([fmpq(x) for x in column])
    return seen and "".join("0+-"[side] for side in seen.signs)


@pytest.mark.parametrize("scale", [1, fmpq(1, 7), 10**400, fmpq(3**90, 10**70)], ids="abcd")
def test_doubles_prove_the_true_signs(scale):
    rows = oracle.random_matrix(random.Random(5), 13, range(-9, 10))
    block = block_of([[x * scale for x in row[:12]] for row in rows[:12]])
    assert signs(Eigenpairs(block), rows[12][:12]) == oracle.signs(oracle.numeric(rows), 12)


def test_doubles_prove_nothing_that_they_cannot_see():
    rows = oracle.random_matrix(random.Random(5), 12, range(-9, 10))
    pairs = Eigenpairs(block_of(rows))
    # Almost an eigenvector: its other overlaps are rounding noise.
    assert pairs.seen([fmpq(*x.as_integer_ratio()) for x in pairs.rows[3].tolist()]).lost == 1
    wrong = Eigenpairs(block_of(rows))
    wrong.rows = numpy.roll(wrong.rows, 1, axis=0)
    assert signs(wrong, range(12)) is None


def test_doubles_allow_for_the_bits_cut_off_the_matrix():
    # In doubles the block is diagonal with no residual; its eigenvectors turn by about 2^-21.
    tiny = fmpq(1, 2**51)
    pairs = Eigenpairs(block_of([[1, tiny], [tiny, 1 + fmpq(1, 2**30)]]))
    assert pairs._certificate[1].min() > 2 ** (50 - 22)


@pytest.mark.parametrize("turn", [1e-3, 1e-8])
def test_doubles_allow_for_the_error_of_each_eigenvector(turn):
    pairs = Eigenpairs(block_of([[0, 1], [1, 0]]))
    pairs.rows = numpy.array([[turn - 1, 1 + turn], [1 - turn, 1 + turn]]) / 2**0.5
    # The overlap with (-1, 1) is negative, but less than the turn, which makes it look positive.
    assert signs(pairs, [10**9 + 1, 10**9]) == "0+"
    assert signs(pairs, [2, 1]) == "-+"


def test_a_large_overlap_hides_only_the_small_ones_near_it():
    def turned(towards):
        pairs = Eigenpairs(block_of([[0, 0, 0], [0, 1, 0], [0, 0, 10**4]]))
        pairs.rows[0, towards] += 1e-6 if towards == 1 else 1e-10
        return pairs

    assert signs(turned(1), [-1, 0, 10**8]) == "-0+"
    # Each turn makes an overlap of -1 look like +199.
    assert signs(turned(1), [-1, 2 * 10**8, 0])[0] == "0"
    assert signs(turned(2), [-1, 0, 2 * 10**12])[0] == "0"


def test_doubles_do_not_take_one_eigenvector_for_two():
    pairs = Eigenpairs(block_of([[0, 1], [1, 0]]))
    pairs.rows[0], pairs.values[0] = pairs.rows[1], pairs.values[1] - 2
    assert signs(pairs, [2, 1]) is None


def test_doubles_do_not_give_a_multiplicity_to_the_wrong_eigenvalue():
    pairs = Eigenpairs(block_of([[1, 0, 0], [0, 2, 0], [0, 0, 2]]))
    assert signs(pairs, [1, 1, 1]) == "+00"
    wrong = Eigenpairs(pairs.block)
    wrong.rows[1], wrong.values[1] = wrong.rows[0], wrong.values[0]
    wrong.starts, wrong.sizes = numpy.array([0, 2]), numpy.array([2, 1])
    assert signs(wrong, [1, 1, 1]) is None


def steps(rows):
    """With a reach at which doubles are used."""
    return list(steps_of(columns_of(to_rows(rows), 99), 99, 99, lambda _, s: StepData(s)))[2:]


TINY = fmpq(1, 10**15)


@pytest.mark.parametrize(
    "rows",
    [
        [[1, 0, TINY, 1], [0, 2, 1, 3], [TINY, 1, 5, 7], [1, 3, 7, 0]],  # a last entry in the noise
        [[1, 0, 0, -TINY], [0, 2, 1, 3], [0, 1, 5, 7], [-TINY, 3, 7, 0]],  # an overlap in the noise
    ],
)
def test_noise_is_not_taken_for_zero(rows):
    step, partial = steps(rows)[-1]
    assert check.signs_of(step, partial.column.above) == oracle.signs(oracle.numeric(rows), 3)


@settings(max_examples=15)
@given(seeds, st.sampled_from([[0, 0, 0, 1], [0, 1], [0, 0, 0, 0, 1, -1, fmpq(1, 2)]]))
def test_doubles_prove_the_signs_of_steps_that_are_not_regular(draw, values):
    rows = oracle.random_matrix(draw, 10, values)
    numeric = oracle.numeric(rows)
    for step, partial in steps(rows):
        found = check._signs_from_doubles(step, partial.column.above)
        assert found == oracle.signs(numeric, step.size, ignored="0")


def cube(dimension):
    corners = range(2**dimension)
    return [[int((i ^ j).bit_count() == 1) for j in corners] for i in corners]


def drawn(order, values):
    return oracle.random_matrix(random.Random(order), order, values)


@pytest.mark.parametrize(
    "rows",
    [
        drawn(45, range(-9, 10)),
        drawn(45, [0] * 19 + [1]),
        cube(5),
        drawn(14, [fmpq(*x.as_integer_ratio()) for x in numpy.sin(range(500)).tolist()]),
        drawn(14, [fmpq(7**k % 10**20 - 10**19, 10**19) for k in range(30, 400)]),
        drawn(14, [7**k % 10**30 for k in range(40, 400)]),
        drawn(14, [fmpq(k, 10**60) for k in range(-9, 10)]),
    ],
    ids=["integers", "graph", "cube", "doubles", "decimals", "long", "small"],
)
def test_doubles_alone_guess_every_column(rows, monkeypatch):
    data = ei.spectral_data(rows)
    monkeypatch.delattr(dense, "rational_parts")
    assert ei.reconstruct(data) == rows


def grid(width, order):
    return [
        [
            int(abs(i - j) == width or (abs(i - j) == 1 and max(i, j) % width > 0))
            for j in range(order)
        ]
        for i in range(order)
    ]


@settings(max_examples=12)
@given(seeds, st.sampled_from([range(-9, 10), [0, 1], [0, 0, 1, -1]]))
def test_doubles_bound_the_columns_of_a_band_step(draw, values):
    rows = oracle.random_matrix(draw, 10, values, 7)
    *_, (step, partial) = steps_of(columns_of(to_rows(rows), 7), 9, 7)
    numeric = oracle.numeric(rows)
    bound = columns_at_most(step, partial.above)
    try:
        count = len(oracle.columns(numeric[:9, :9], oracle.spectra(numeric)[-1], 7))
    except oracle.Continuum:
        count = math.inf
    assert bound is None or bound >= count
    assert bound == count or len(values) < 9


def test_doubles_keep_every_column_of_a_grid():
    # The eigenvectors are products, so each of the 7 across the grid has a sign of its own.
    *_, (step, partial) = steps_of(columns_of(to_rows(grid(7, 15)), 7), 14, 7)
    assert columns_at_most(step, partial.above) >= 2**7


def test_a_wide_band_needs_no_eigenvectors_in_balls(monkeypatch):
    rows = oracle.random_matrix(random.Random(1), 30, range(-9, 10), 9)
    monkeypatch.delattr(hyperplanes, "unsigned_telescope")
    data = ei.spectral_data(rows, bandwidth=9)
    assert not any(data.signs[11:])
    assert ei.reconstruct(data) == rows
    assert [step.columns for step in ei.classify(rows).steps[11:]] == [2] * 18


def test_the_signs_of_a_chain_with_clustered_eigenvalues():
    rows = [[0] * 9 for _ in range(9)]
    for k in range(9):
        rows[k][k] = k % 2
        rows[k][k - 1] = rows[k - 1][k] = TINY * (-1) ** (k // 3) * bool(k)
    with oracle.mp.workdps(400):
        vectors = oracle.mp.eigsy(oracle.numeric(rows)[:8, :8])[1]
        assert all(abs(vectors[7, r]) > 1e-300 for r in range(8))
    assert ei.spectral_data(rows).signs == tuple("+-"[n // 3 % 2] * n for n in range(1, 9))


@pytest.mark.parametrize("shift", [0, 13])
def test_products_of_half_length_integers_are_exact(shift):
    left, right = numpy.random.default_rng(1).integers(2**24, 2**25, (2, 60, 60))
    right = right >> shift << shift
    assert (floats._matmul(left, right) == left @ right).all()


def test_a_repeated_eigenvalue_gives_no_hyperplane():
    assert len(Eigenpairs(block_of([[1, 0, 0], [0, 2, 0], [0, 0, 2]])).tails(2)) == 1


def test_a_wide_step_with_many_columns_keeps_them_and_gets_signs():
    rows = [[k * (i == k) for i in range(9)] for k in range(9)]
    for k in range(1, 8):
        rows[k][8] = rows[8][k] = k
    *_, (step, _) = steps_of(columns_of(to_rows(rows), 7), 8, 7)
    assert len(list(columns(step).first)) == 2**7
    assert ei.spectral_data(rows, bandwidth=7).signs[-1] == "+" * 8


def test_a_chain_that_falls_apart_has_no_sign_for_its_first_part():
    rows = [[0, 1, 0, 0], [1, 0, 0, 0], [0, 0, 5, -1], [0, 0, -1, 0]]
    *_, (step, partial) = steps_of(columns_of(to_rows(rows), 3), 3, 3)
    assert check.signs_of(step, partial.above) == "00-"


@pytest.mark.parametrize(
    "values", [range(-9, 10), [fmpq(k, 3**40) for k in range(3**39, 3**39 + 9)]]
)
@pytest.mark.parametrize("noise", [0, 1e-10])
def test_the_eigenvectors_lie_within_their_bounds(values, noise):
    rows = oracle.random_matrix(random.Random(2), 7, [*values, 0, 1])
    pairs = Eigenpairs(block_of(rows))
    pairs.rows += noise * numpy.roll(pairs.rows, 1, axis=0)
    for row, error, (_, true) in zip(
        *pairs._certificate[:2], oracle.eigenpairs(oracle.numeric(rows))
    ):
        guess = oracle.mp.matrix(row.tolist())
        assert oracle.mp.norm(guess - true * oracle.mp.fdot(true, guess)) < int(error) < 2**30


class NarrowNumPy:
    """NumPy as version 1 is on Windows: Python's integers become 32-bit ones if they fit."""

    def __getattr__(self, name):
        return getattr(numpy, name)

    def array(self, items, dtype=None):
        array = numpy.array(items, numpy.int32 if dtype is int else dtype)
        if dtype is None and array.dtype.kind == "i" and abs(array).max() < 2**31:
            return array.astype(numpy.int32)
        return array

    def repeat(self, items, counts):
        return numpy.repeat(self.array(items) if isinstance(items, list) else items, counts)


def test_error_bounds_do_not_wrap_where_integers_default_to_32_bits(monkeypatch):
    monkeypatch.setattr(floats, "numpy", NarrowNumPy())
    # As the first two eigenvalues close in, the bounds on their vectors pass 2^31.
    for size in range(2**23, 2**26, 2**21):
        rows = numpy.diag([size, size + 1, 0, -size]).tolist()
        seen = Eigenpairs(block_of(rows)).seen([fmpq(0), fmpq(0), fmpq(1), fmpq(0)])
        assert (seen.lost, seen.signs) == (1, [0, 1, 0, 0])

"""Each operation of a step by itself, against eigenvectors computed from the definitions."""

import dataclasses
import random
from fractions import Fraction
from itertools import combinations, product

import oracle
import pytest
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

from exactinv._data.rows import to_rows
from exactinv._numbers.balls import working_precision
from exactinv._steps import check, derived
from exactinv._steps.block import columns_of
from exactinv._steps.columns import columns, columns_like
from exactinv._steps.equivalence import are_equivalent, negated
from exactinv._steps.exactness import CLOSED_FORM, made_exact, top_entry
from exactinv._steps.interlacing import Level, NotInterlaced, interlace
from exactinv._steps.proposers import dense
from exactinv._steps.proposers.band import band_points
from exactinv._steps.proposers.hyperplanes import intersections
from exactinv._steps.proposers.rounding import rounded_columns
from exactinv._steps.signs import direction_of
from exactinv._steps.step import Step, steps_of
from exactinv._text.printing import to_sympy

seeds = st.integers(0, 10**6).map(random.Random)
few = settings(max_examples=20)
STAR = [[0, 0, 3], [0, 0, 4], [3, 4, 0]]


def last_step(rows, bandwidth=None, **step_data):
    """The last step of this matrix, and the partial matrix that it leads to."""
    bandwidth = bandwidth or len(rows) - 1
    *_, (step, partial) = steps_of(columns_of(to_rows(rows), bandwidth), len(rows) - 1, bandwidth)
    return Step(step.partial, step.step_data._replace(**step_data)), partial


def by_definition(rows, bandwidth):
    matrix, n = oracle.numeric(rows), len(rows) - 1
    found = oracle.columns(matrix[:n, :n], oracle.spectra(matrix)[-1], bandwidth)
    return rounded(column[-bandwidth:] for column in found)


def rounded(vectors):
    return sorted({tuple(round(float(x), 9) for x in vector) for vector in vectors})


def numeric(step, vectors):
    return rounded(map(to_sympy, step.block.padded(v)[-step.support :]) for v in vectors)


def tridiagonal_start(draw, order, bandwidth, entries=(-1, 0, 1)):
    """Its known block has simple eigenvalues, so the columns are finitely many."""
    rows = oracle.random_matrix(draw, order, entries, bandwidth)
    for i, j in product(range(order - 1), repeat=2):
        rows[i][j] = rows[i][j] if i == j else int(abs(i - j) == 1)
    return rows


def test_interlacing_gives_each_number_its_two_multiplicities():
    def roots(*pairs):
        return [(fmpq(y), count) for y, count in pairs]

    levels = interlace(roots((0, 2), (3, 1)), roots((-1, 1), (0, 1), (3, 2)))
    assert levels == [Level(0, 1), Level(2, 1), Level(1, 2)]
    assert [x.is_sphere for x in levels] == [False, True, False]
    with pytest.raises(NotInterlaced):
        interlace(roots((0, 2)), roots((-1, 1), (1, 2)))


@few
@given(seeds, st.sampled_from([2, 3]))
def test_the_checker_accepts_the_columns_that_fit_and_no_other(draw, bandwidth):
    rows = tridiagonal_start(draw, 5, bandwidth)
    step, _ = last_step(rows, bandwidth)
    candidates = list(product(map(fmpq, (-1, 0, 1)), repeat=4))
    fitting = [c for c in by_definition(rows, bandwidth) if set(c) <= {-1, 0, 1}]
    accepted = [c for c in candidates if check.accepts(step, c)]
    assert numeric(step, accepted) == fitting and len(accepted) == len(fitting)


@few
@given(seeds)
def test_the_checker_reads_and_demands_the_signs(draw):
    rows = tridiagonal_start(draw, 5, 4, (1, 2))
    step, partial = last_step(rows)
    signs, column = oracle.signs(oracle.numeric(rows), 4, check.IGNORED), partial.column.above
    assert check.signs_of(step, column) == signs
    signed, _ = last_step(rows, signs=signs.replace(check.IGNORED, "+"))
    assert check.accepts(signed, column) and not check.accepts(signed, [-x for x in column])


def test_the_checker_demands_the_direction():
    step, partial = last_step(STAR, direction=(fmpq(6), fmpq(8)))
    assert (step.has_sphere, step.dimension, last_step(STAR)[0].dimension) == (True, 0, 1)
    assert direction_of(step.block, partial.column.above, step.lost, step.spheres) == (3, 4)
    tried = [[3, 4], [-3, -4], [4, 3], [6, 8]]
    assert [c for c in tried if check.accepts(step, list(map(fmpq, c)))] == [[3, 4]]


@few
@given(seeds, st.sampled_from([1, 2, 3]))
def test_the_band_proposers_miss_no_column(draw, bandwidth):
    rows = tridiagonal_start(draw, 6, bandwidth)
    step, partial = last_step(rows, bandwidth)
    expected = by_definition(rows, bandwidth)
    assert numeric(step, columns(step).first) == expected
    assert set(expected) <= set(numeric(step, (c for c, _ in band_points(step))))
    like = columns_like(step, [None] * 5, partial.column.above).first
    sizes = [abs(x) for x in rows[5][5 - bandwidth : 5]]
    assert numeric(step, like) == [c for c in expected if list(map(abs, c)) == sizes]


def test_the_hyperplanes_meet_in_the_column():
    rows = oracle.random_matrix(random.Random(2), 8, range(1, 50), 3)
    with working_precision(200):
        (point,) = {
            tuple(round(abs(float(x)), 9) for x in p) for p in intersections(last_step(rows, 3)[0])
        }
    assert list(point[-3:]) == rows[7][4:7]


@few
@given(seeds)
def test_the_moves_are_the_dense_columns_and_settle_to_them(draw):
    rows = tridiagonal_start(draw, 4, 3)
    step, partial = last_step(rows)
    moves = list(dense.implicit_columns(step, [None] * 3))
    with working_precision(200):
        assert rounded(derived.enclose_column(step.child(m)) for m in moves) == by_definition(
            rows, 3
        )
    (own,) = (move for move in moves if check.follows(step, move, partial.column.above))
    child = step.child(own)
    assert step.block.padded(made_exact(child, CLOSED_FORM).column.above) == rows[3][:3]
    assert top_entry(child) == top_entry(partial) and are_equivalent(child, partial)
    assert child.above is None  # settling made another partial matrix


@few
@given(seeds)
def test_the_rational_parts_sum_to_the_rational_columns(draw):
    rows = tridiagonal_start(draw, 5, 4)
    step, _ = last_step(rows)
    sums = dense.Sums(step, dense.rational_parts(step)).columns([None] * 4)
    whole = [
        column
        for column in by_definition(rows, 4)
        if all(abs(Fraction(x).limit_denominator(999) - x) < 1e-9 for x in column)
    ]
    assert set(whole) <= set(found := numeric(step, sums)) <= set(by_definition(rows, 4))
    assert tuple(rows[4][:4]) in found


def test_rounding_guesses_an_integer_column():
    rows = oracle.random_matrix(random.Random(5), 13, range(-9, 10))
    step, _ = last_step(rows, signs=oracle.signs(oracle.numeric(rows), 12))
    assert next(rounded_columns(step, step.eigenpairs)) == rows[12][:12]


@few
@given(seeds)
def test_equivalence_is_d_a_d(draw):
    rows = oracle.random_matrix(draw, 4, [-1, 0, 1])
    other = [list(row) for row in rows]
    for i, j in draw.sample(list(combinations(range(4), 2)), 3):
        other[i][j] = other[j][i] = -rows[i][j]
    images = (
        [[x * s * t for x, s in zip(row, flips)] for row, t in zip(rows, flips)]
        for flips in product((1, -1), repeat=4)
    )
    assert are_equivalent(last_step(rows)[1], last_step(other)[1]) == (other in images)


def test_a_stage_is_negated_by_making_another():
    _, partial = last_step(STAR)
    assert (negated(partial, {0}).column.above, partial.column.above) == ((-3, 4), (3, 4))
    with pytest.raises(dataclasses.FrozenInstanceError):
        partial.above = ()

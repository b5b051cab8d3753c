import random
from itertools import combinations, groupby

import oracle
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from known_bands import ALPHA, CASES, SPURIOUS, TANGENT, moved
from oracle import TINY, mp, random_matrix
from sympy import Matrix, Rational, sqrt

import exactinv as ei

s, t = sympy.symbols("s t")


def leading(matrix):
    return [row[:-1] for row in matrix[:-1]]


def alpha_by_definition(matrix):
    """Some orthonormal eigenbasis has its last two entries on two perpendicular lines."""
    pairs = oracle.eigenpairs(oracle.numeric(matrix))
    ends = []
    for _, space in groupby(pairs, lambda pair: mp.nint(pair[0] * mp.pi / TINY)):
        tails = mp.matrix([list(vector)[-2:] for _, vector in space])
        # Within an eigenspace the singular vectors are the only choice, unless they are free.
        lengths, axes = mp.eigsy(tails.T * tails)
        if lengths[1] - lengths[0] > TINY:
            ends.append(axes[:, 1])
    return all(
        abs(mp.fdot(u, v) * (u[0] * v[1] - u[1] * v[0])) < TINY for u, v in combinations(ends, 2)
    )


@st.composite
def blocks(draw):
    entries = draw(st.sampled_from([[0, 1], [-1, 0, 1], [-1, 1], [0, 0, 1, 2], [0, 1, sqrt(2)]]))
    order, seed = draw(st.integers(2, 6)), draw(st.integers(0, 10**6))
    return random_matrix(random.Random(seed), order, entries, 2)


@settings(max_examples=100)
@given(blocks())
def test_both_conditions_agree_with_their_definitions(block):
    assert ei.alpha_condition(block) is alpha_by_definition(block)
    numeric = oracle.numeric(block)
    pairs, n = oracle.eigenpairs(numeric), len(block)
    terms = (v * v.T * mp.fprod(z for z, w in pairs if w is not v) for _, v in pairs)
    own, adjugate = numeric[n - 2 :, n - 2 :], sum(terms, mp.matrix(n))[n - 2 :, n - 2 :]
    assert ei.conics_commute(block) is bool(mp.norm(own * adjugate - adjugate * own) < TINY)


@settings(max_examples=60)
@given(blocks())
def test_the_witness_describes_the_eigenvectors(block):
    matrix = [*([*row, 0] for row in block), [0] * (len(block) + 1)]
    for step in ei.classify(matrix, bandwidth=2).steps[1:]:
        found = step.alpha_witness
        assert (found is not None) == step.alpha_condition
        pairs = oracle.eigenpairs(oracle.numeric(block)[: step.n, : step.n])
        if found is None or any(b[0] - a[0] < TINY for a, b in combinations(pairs, 2)):
            continue
        alpha, ends = oracle.number(found.alpha), [list(v)[-2:] for _, v in pairs]
        seen = [(r, u, v) for r, (u, v) in enumerate(ends, 1) if abs(u) + abs(v) > TINY]
        assert list(found.I) == [r for r, u, v in seen if abs(u - alpha * v) < TINY]
        assert list(found.J) == [r for r, u, v in seen if abs(alpha * u + v) < TINY]
        assert oracle.close([oracle.number(found.S_I)], [sum(ends[r - 1][1] ** 2 for r in found.I)])


def test_the_witness_of_a_repeated_eigenvalue():
    found = ei.classify([[2, 0, 1], [0, 2, 1], [1, 1, 0]]).step(2).alpha_witness
    assert tuple(found) == (0, (1,), (2,), 1, True)


@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_known_cases(case):
    block = leading(case.matrix)
    assert (ei.alpha_condition(block), ei.conics_commute(block)) == case[3:]


def test_algebraic_entries():
    def block(entry):
        return [[1, "2^(1/3)", entry], ["2^(1/3)", 0, 1], [entry, 1, 0]]

    assert ei.alpha_condition(block("4^(1/6)")) is True
    assert ei.alpha_condition(block("4^(1/6) + 1e-60")) is False


def test_a_dense_block():
    half = random_matrix(random.Random(0), 9, range(9))
    swap = [*range(7), 8, 7]
    block = [[half[i][j] + half[swap[i]][swap[j]] for j in range(9)] for i in range(9)]
    assert (ei.alpha_condition(block), ei.alpha_condition(half)) == (True, False)


def test_balls_refute_both_without_a_closed_form():
    matrix = ei.reconstruct([[k**3 + k * k + 3 * k for k in range(-n, n + 1, 2)] for n in range(7)])
    assert not matrix.has_closed_form and not alpha_by_definition(matrix)
    assert (ei.alpha_condition(matrix), ei.conics_commute(matrix)) == (False, False)
    assert [step.columns for step in ei.classify(matrix).steps] == [2, 4, 8, 16, 32, 64]


def test_commuting_conics_with_spurious_points():
    found = ei.classify(SPURIOUS).step(4).conics
    assert found.commute and len(found.points) == 4
    assert found.solutions == [[-1, -1], [1, 1]]


def test_tangent_conics():
    found = ei.classify(TANGENT).step(4).conics
    assert found.commute and found.points == found.solutions == [[-1, -1], [1, 1]]


@pytest.mark.parametrize("seed", range(40))
def test_the_conic_method_agrees_with_brute_force(seed):
    draw = random.Random(seed)
    matrix = random_matrix(draw, draw.choice([3, 4, 5]), [-1, 0, 1], 2)
    found = ei.conic_method(leading(matrix), Matrix(matrix).charpoly())
    own = matrix[-1][-3:-1]
    for form, value in found[:3]:
        for point in map(Matrix, found.points or [own]):
            assert abs(oracle.number((point.T * Matrix(form) * point)[0] - value)) < TINY
    numeric = oracle.numeric(matrix)
    n = len(matrix) - 1
    try:
        expected = oracle.columns(numeric[:n, :n], oracle.spectra(numeric)[-1], 2)
    except oracle.Continuum:
        assert found.solutions is None or own in found.solutions
        return
    assert len(found.solutions) == len(expected)
    for point in found.solutions:
        assert any(oracle.close(map(oracle.number, point), column[-2:]) for column in expected)


def test_the_conic_method_without_a_solution():
    assert ei.conic_method(leading(ALPHA), [-4, -1, 2, 3, 5]).solutions == []
    assert ei.conic_method([[0, 3], [3, 0]], [-1, 0, 1]).points == []


def test_a_family_in_one_parameter():
    block = Matrix(leading(moved(t)))
    assert ei.parameter_values(ei.alpha_condition(block)) == {0}
    block = Matrix([[0, 1, t, 0], [1, t, 1, 1], [t, 1, 0, 1], [0, 1, 1, 0]])
    values = ei.parameter_values(ei.conics_commute(block))
    assert len(values) > len(ei.parameter_values(ei.alpha_condition(block)))
    assert all(ei.conics_commute(block.subs(t, value)) for value in values)


@pytest.mark.parametrize("seed", range(25))
@pytest.mark.parametrize("condition", [ei.alpha_condition, ei.conics_commute])
def test_symbols_agree_with_numbers(seed, condition):
    draw = random.Random(seed)
    entries = draw.choice([[0, 1, -1, t], [0, 1, s, t], [0, 1, t * sqrt(2)], [0, 1, 1 / (t - 2)]])
    block = Matrix(random_matrix(draw, draw.choice([3, 4, 5]), entries, 2))
    block[-1, -1] += t
    found = condition(block)
    for values in ({s: a, t: b} for a in (0, 1) for b in (-1, 0, 1, Rational(1, 2), 3)):
        assert bool(found.subs(values)) is condition(block.subs(values))


@pytest.mark.parametrize(
    ("entry", "values"),
    [
        (t**2, {-1, 1}),
        (t**2 + 2, set()),
        (sqrt(2) * t, {-sqrt(2) / 2, sqrt(2) / 2}),
        (0.1 * t, {-10, 10}),
        (1 / t, {-1, 1}),
        (sympy.Symbol("p", positive=True), {1}),
    ],
)
def test_real_values(entry, values):
    condition = ei.alpha_condition([[0, 1, entry], [1, 0, 2], [entry, 2, 0]])
    assert set(ei.parameter_values(condition)) == values


def test_families_that_are_always_degenerate():
    assert ei.alpha_condition(Matrix([[s, t], [t, 0]])) is sympy.true
    condition = ei.alpha_condition(Matrix([[0, 1 / t], [1 / t, 0]]))
    assert ei.parameter_values(condition) == sympy.Reals - {0}


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ei.alpha_condition([[1]]), "only one"),
        (lambda: ei.alpha_condition([[0, t], [s, 0]]), "not symmetric"),
        (lambda: ei.conics_commute([[0, t, 1], [t, 0, 1]]), "not square"),
        (lambda: ei.conics_commute([[0, sympy.I * t], [sympy.I * t, 0]]), "not a real"),
        (lambda: ei.parameter_values(sympy.Eq(s * t, 1)), "one symbol"),
        (lambda: ei.parameter_values(sympy.Eq(sympy.cos(t), 1)), "not polynomial"),
        (lambda: ei.parameter_values(t + 1), "polynomial equations"),
        (lambda: ei.conic_method([[0, 1], [1, 0]], [1, 2]), "3 eigenvalues"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ei.InputError, match=message):
        call()

"""The formulas against eigenvectors and inverses that mpmath and SymPy compute on their own."""

import subprocess
import sys
from fractions import Fraction
from itertools import product

import mpmath
import numpy
import pytest
import sympy
from flint import arb, fmpq, fmpz
from gmpy2 import mpq, mpz
from hypothesis import given, settings
from hypothesis import strategies as st

from exactinv import InputError, NoSolution, formulas
from exactinv._numbers.radicals import sqrt

MATRIX = [[2, -1, 3, 1], [-1, 0, 2, -4], [3, 2, 5, 1], [1, -4, 1, -3]]
KINDS = [int, Fraction, fmpq, fmpz, mpz, mpq, sympy.S, mpmath.mpf, arb, numpy.int64, numpy.float64]


@pytest.fixture
def fifty_digits():
    with mpmath.workdps(50):
        yield


def eigenpairs(rows, order):
    """Of a leading block: ascending, and each vector with a positive last entry."""
    values, vectors = mpmath.eigsy(mpmath.matrix(rows)[:order, :order])
    columns = [[vectors[i, k] for i in range(order)] for k in range(order)]
    return list(values), [[mpmath.sign(v[-1]) * entry for entry in v] for v in columns]


def close(first, second):
    return mpmath.norm(mpmath.matrix(first) - mpmath.matrix(second), 1) < 1e-40


@pytest.mark.usefixtures("fifty_digits")
@pytest.mark.parametrize("n", [1, 2, 3])
def test_a_step_gives_the_true_overlaps_and_eigenvectors(n):
    (inner, known), (outer, new) = eigenpairs(MATRIX, n), eigenpairs(MATRIX, n + 1)
    overlaps = [mpmath.fdot(MATRIX[n][:n], v) for v in known]
    assert close(formulas.xi_squared(inner, outer), [c**2 for c in overlaps])
    last = [mpmath.sqrt(square) for square in formulas.last_entry_squared(inner, outer)]
    coefficients = [[*(mpmath.fdot(v, u[:n]) for v in known), u[n]] for u in new]
    assert close(formulas.eigenvector_coefficients(inner, outer, overlaps, last), coefficients)


@pytest.mark.usefixtures("fifty_digits")
@pytest.mark.parametrize("n", [1, 2, 3])
def test_trace_identities_from_spectra_and_from_polynomials(n):
    whole = sympy.Matrix(MATRIX)[: n + 1, : n + 1]
    block, a = whole[:n, :n], whole[:n, n]
    expected = {
        formulas.diagonal_entry: whole[n, n],
        formulas.column_norm_squared: a.dot(a),
        formulas.quadratic_form: a.dot(block * a),
        formulas.inverse_quadratic_form: a.dot(block.inv() * a),
    }
    spectra = [eigenpairs(MATRIX, order)[0] for order in (n, n + 1)]
    scaled = [[-3 * int(c) for c in m.charpoly().all_coeffs()] for m in (block, whole)]
    for formula, value in expected.items():
        assert formula(*map(formulas.Invariants.from_polynomial, scaled)) == value
        assert close([formula(*spectra)], [mpmath.mpf(value.p) / value.q])


@settings(max_examples=30)
@given(st.lists(st.fractions(-9, 9, max_denominator=5), unique=True, min_size=2, max_size=10))
def test_cauchy_inverse_is_the_inverse(nodes):
    n = len(nodes) // 2
    x, y = nodes[:n], nodes[n : 2 * n]
    cauchy = sympy.Matrix(n, n, lambda i, j: 1 / (x[i] - y[j]))
    assert sympy.Matrix(formulas.cauchy_matrix(x, y)) == cauchy
    assert sympy.Matrix(formulas.cauchy_inverse(x, y)) == cauchy.inv()


@pytest.mark.parametrize("kind", KINDS)
def test_the_result_is_in_the_arithmetic_given(kind):
    expected = Fraction if kind in (int, fmpz, mpz, numpy.int64) else type(kind(1) / kind(4))
    found = formulas.last_entry_squared([kind(0)], [-1, kind(3)])  # with a plain integer among them
    assert [type(value) for value in found] == [expected] * 2
    assert [float(value) for value in found] == [0.25, 0.75]


@pytest.mark.parametrize("kind", [int, fmpq, sympy.S, mpmath.mpf, arb])
def test_the_first_step_has_an_empty_inner_spectrum(kind):
    assert formulas.xi_squared([], [kind(5)]) == []
    assert formulas.last_entry_squared([], [kind(5)]) == [1]
    assert formulas.diagonal_entry([], [kind(5)]) == 5
    assert formulas.eigenvector_coefficients([], [kind(5)], [], [kind(1)]) == [[1]]


def test_symbols_and_algebraic_numbers():
    y, low, high = sympy.symbols("y low high")
    assert formulas.xi_squared([y], [low, high])[0].expand() == ((y - low) * (high - y)).expand()
    root = sqrt(fmpq(2))
    assert formulas.last_entry_squared([-1, 1], [-root, 0, root]) == [fmpq(1, k) for k in (4, 2, 4)]


@pytest.mark.parametrize("kind", KINDS)
def test_coincident_nodes_are_refused_in_every_arithmetic(kind):
    one, two, three = kind(1), kind(2), kind(3)
    for call, cause in [
        (lambda: formulas.xi_squared([one, one], [0, two, three]), "inner spectrum coincide"),
        (lambda: formulas.last_entry_squared([one], [two, two]), "outer spectrum coincide"),
        (lambda: formulas.eigenvector_coefficients([one], [one, two], [1], [1, 1]), "not regular"),
        (lambda: formulas.cauchy_inverse([one, one], [two, three]), "nodes of x coincide"),
        (lambda: formulas.cauchy_inverse([one, two], [two, three]), "with a node of y"),
        (lambda: formulas.cauchy_matrix([one], [one]), "with a node of y"),
        (lambda: formulas.inverse_quadratic_form([one - one], [-1, two]), "singular"),
    ]:
        with pytest.raises(InputError, match=cause):
            call()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("kind", "scale"),
    [(float, 1), (float, 2.0**-200), (numpy.float64, 2.0**200), (numpy.float32, 1), (complex, 1)],
)
def test_long_products_of_floats_stay_in_range(kind, scale):
    chain = [Fraction(k) * Fraction(scale) for k in range(1, 482)]
    inner, outer = chain[1::2], chain[::2][::-1]  # no pairing by position would do
    rounded = [kind(x) for x in inner], [kind(x) for x in outer]
    exact = [[fmpq(x.numerator, x.denominator) for x in values] for values in (inner, outer)]
    for formula in (
        formulas.xi_squared,
        formulas.last_entry_squared,
        formulas.column_norm_squared,
        formulas.inverse_quadratic_form,
    ):
        found, wanted = numpy.array(formula(*rounded)), numpy.array(formula(*exact), dtype=float)
        assert found.dtype == kind
        assert numpy.allclose(found, wanted, 1e-2 if kind is numpy.float32 else 1e-11, 0)


def test_a_large_cauchy_inverse_in_floats():
    x = numpy.arange(230) * 1e200
    inverse, matrix = formulas.cauchy_inverse(x, x + 5e199), formulas.cauchy_matrix(x, x + 5e199)
    assert numpy.allclose(numpy.array(inverse) @ matrix, numpy.eye(230))


def test_a_result_beyond_the_floats_is_refused():
    with pytest.raises(InputError, match="too large for a float"):
        formulas.xi_squared([0.0], [-1e200, 1e200])


def test_overlapping_balls_give_no_finite_answer():
    assert not formulas.last_entry_squared([0], [arb(1, 0.5), arb(1.25)])[0].is_finite()


@pytest.mark.parametrize(
    ("formula", "arguments", "cause"),
    [
        (formulas.xi_squared, ([1], [2]), "length 1, but should have length 2"),
        (formulas.last_entry_squared, ([1, 2], [0]), "outer spectrum"),
        (formulas.diagonal_entry, ([1], [0, 2, 3]), "outer spectrum"),
        (formulas.eigenvector_coefficients, ([1], [0, 2], [], [1, 1]), "overlaps"),
        (formulas.eigenvector_coefficients, ([1], [0, 2], [1], [1]), "last entries"),
        (formulas.cauchy_inverse, ([1], [2, 3]), "y has length 2"),
        (formulas.xi_squared, (["1"], [0, 2]), "not text"),
        (formulas.two_by_two, ([[1], [0, 2]], 0), "a sign is 1, -1"),
        (formulas.two_by_two, ([[1], [2, 0]],), "ascending"),
        (formulas.three_by_three, ([[1], [0, 2]],), "list of spectra"),
        (formulas.three_by_three_signs, ([[1, 0, 1], [0, 2, 1], [1, 1, 1]],), "not regular"),
        (formulas.commutator, ([[1]], [[1]]), "2 x 2"),
    ],
)
def test_bad_input(formula, arguments, cause):
    with pytest.raises(InputError, match=cause):
        formula(*arguments)


def test_spectra_that_do_not_interlace_have_no_explicit_solution():
    with pytest.raises(NoSolution, match="eigenvalue 2 of A") as caught:
        formulas.three_by_three([[1], [0, 2], [-1, 3, 4]])
    assert caught.value.step == 2


@pytest.mark.usefixtures("fifty_digits")
@pytest.mark.parametrize("signs", list(product((1, -1), repeat=3)))
def test_three_by_three_has_its_spectra_and_signs(signs):
    spectra = [[mpmath.mpf(1)], [-2, 3], [-5, 0, 7]]
    matrix = formulas.three_by_three(spectra, signs)
    assert close([eigenpairs(matrix, 2)[0]], [spectra[1]])
    assert close([eigenpairs(matrix, 3)[0]], [spectra[2]])
    overlaps = [matrix[0][1], *(mpmath.fdot(matrix[2][:2], v) for v in eigenpairs(matrix, 2)[1])]
    assert tuple(map(mpmath.sign, overlaps)) == signs
    assert tuple(formulas.three_by_three_signs(matrix)) == signs
    assert [row[:2] for row in matrix[:2]] == formulas.two_by_two(spectra[:2], signs[0])


def test_the_corrected_sign_rule_tells_apart_what_the_printed_one_confuses():
    path, partner = [[0, 1, 0], [1, 0, 1], [0, 1, 0]], [[0, 1, -1], [1, 0, 0], [-1, 0, 0]]
    spectra = [[0], [-1, 1], [-sympy.sqrt(2), 0, sympy.sqrt(2)]]
    for matrix in (path, partner):
        rebuilt = formulas.three_by_three(spectra, formulas.three_by_three_signs(matrix))
        assert sympy.Matrix(rebuilt).expand() == sympy.Matrix(matrix)


def test_symbolic_two_by_two():
    y, low, high, s, t = sympy.symbols("y low high s t")
    matrix = sympy.Matrix(formulas.two_by_two([[y], [low, high]], s))
    determinant = (t * sympy.eye(2) - matrix).det().expand().subs(s**2, 1)
    assert determinant == ((t - low) * (t - high)).expand()


@pytest.mark.parametrize("corner", [5, 0])  # 0 makes the block singular
def test_conics_pass_through_the_column(corner):
    whole = sympy.Matrix(
        [[1, 1, 2, 0], [1, 1, 2 + corner, 3], [2, 2 + corner, 7, -2], [0, 3, -2, 4]]
    )
    block, point = whole[:3, :3], whole[1:3, 3]
    invariants = [
        formulas.Invariants.from_polynomial(m.charpoly().all_coeffs()) for m in (block, whole)
    ]
    found = formulas.conics(block[1:, 1:], block.adjugate()[1:, 1:], *invariants)
    forms = [sympy.Matrix(conic.form) for conic in found]
    assert [point.dot(form * point) for form in forms] == [conic.value for conic in found]
    assert formulas.commutator(*forms[1:]) == (forms[1] * forms[2] - forms[2] * forms[1])[0, 1]


def test_exact_use_needs_neither_sympy_nor_mpmath():
    code = (
        "import sys; from exactinv import formulas; formulas.xi_squared([0], [-1, 4]);"
        "print('sympy' in sys.modules, 'mpmath' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "False False\n"

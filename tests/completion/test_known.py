"""Problems whose answers are known from the literature, or by hand."""

import math
import pickle
import pickletools

import numpy as np
import pytest
import sympy
from sympy import Rational, sqrt
from sympy.abc import a, b, c, d, e, x

import exactinv as ei
from exactinv._base import progress

p, q, r = sympy.symbols("p q r", positive=True)
TOEPLITZ = [[a, b, c], [b, a, b], [c, b, a]]
CORNERS = a**4 + b**4 - 4 * a * b + 2  # not negative, and zero at +-(1, 1)
FULL = [[a, b, c], [b, d, e], [c, e, x]]


def chain(diagonal, beside):
    size = len(diagonal)
    matrix = sympy.diag(*diagonal)
    for k in range(size - 1):
        matrix[k, k + 1] = matrix[k + 1, k] = beside[k]
    return matrix


def legendre(count):
    return [k / sqrt(4 * k * k - 1) for k in range(1, count + 1)]


def with_unknown_diagonal(order):
    diagonal = sympy.symbols(f"a:{order}")
    return sympy.Matrix(order, order, lambda i, j: diagonal[i] if i == j else 1 + i * j % 3)


def symmetric(order):
    return sympy.Matrix(order, order, lambda i, j: sympy.Symbol(f"a{min(i, j)}{max(i, j)}"))


def rows(found):
    return [tuple(values.values()) for values in found.values]


def has_eigenvalues(matrix, wanted):
    left = list(np.linalg.eigvalsh(matrix.to_numpy()))
    for value in map(float, wanted):
        left.remove(nearest := min(left, key=lambda other: abs(other - value)))
        if abs(nearest - value) > 1e-9:
            return False
    return True


@pytest.mark.parametrize("spectrum", [[4, 1, 2], "x^3 - 7x^2 + 14x - 8", {1: 1, 2: 1, 4: 1}])
def test_toeplitz(spectrum):
    found = ei.complete(TOEPLITZ, spectrum)
    third, root = Rational(1, 3), sqrt(10)
    expected = [
        (-root / 3, third),
        (-root / 6, 4 * third),
        (root / 6, 4 * third),
        (root / 3, third),
    ]
    assert rows(found) == [(7 * third, *pair) for pair in expected]
    assert (found.count, len(found), found.dimension, found.reason) == (4, 4, 0, None)
    assert list(found) == [sympy.Matrix(TOEPLITZ).subs(values) for values in found.values]


def test_springs_and_masses():
    springs = chain([p + q, 2 * q / r, p + q], [-q / sqrt(r)] * 2)
    found = ei.complete(springs, [1, 4, 9])
    assert rows(found) == [(Rational(3, 2), Rational(5, 2), Rational(5, 6))]
    assert next(iter(found))[0, 1] == -sqrt(30) / 2
    by_roots = ei.complete(springs.subs(r, r**2), [1, 4, 9])
    assert rows(by_roots) == [(Rational(3, 2), Rational(5, 2), sqrt(30) / 6)]


def test_radau_and_lobatto():
    radau = chain([Rational(1, 5), Rational(3, 35), a], [Rational(2, 5), sqrt(10) / 7])
    (matrix,) = ei.complete(radau, [-1])
    assert matrix[2, 2] == Rational(-11, 14)
    assert matrix.eigenvalues() == [-1, *(Rational(1, 4) + s * sqrt(105) / 28 for s in (-1, 1))]
    (matrix,) = ei.complete(chain([0, 0, 0, 0, a], [*legendre(3), p]), [-1, 1])
    assert matrix.eigenvalues() == [-1, -sqrt(21) / 7, 0, sqrt(21) / 7, 1]


def test_kronrod_with_fifteen_nodes():
    matrix = chain([0] * 11 + [a, b, c, d], [*legendre(11), p, q, r])
    (found,) = ei.complete(matrix, sympy.legendre(7, x), budget=100)
    assert str(found.eigenvalues()[-1].evalf(20)) == "0.99145537112081263921"  # QUADPACK's


@pytest.mark.parametrize("order", [4, 5])
def test_an_unknown_diagonal_with_all_solutions_real(order):
    spectrum = [0, 20, 45, 70, 101][:order]
    found = ei.complete(with_unknown_diagonal(order), spectrum)
    matrices = list(found)
    assert found.count == len(set(rows(found))) == math.factorial(order)
    assert all(has_eigenvalues(matrix, spectrum) for matrix in matrices)
    first = matrices[0]
    assert not first.has_closed_form
    assert first.eigenvalues() == spectrum
    assert [first[k, k] for k in range(order)] == list(rows(found)[0])
    assert first == pickle.loads(pickle.dumps(first)) != matrices[1]


def test_the_entries_can_be_computed_with():
    for matrix in ei.complete(with_unknown_diagonal(3), [0, 20, 45]):
        assert ei.spectral_data(matrix).spectra[-1] == [0, 20, 45]


def test_nested_spectra_give_every_signing_of_what_solve_gives():
    spectra = [[1], [0, 3], [-1, 2, 5]]
    found = list(ei.complete(FULL, dict(enumerate(spectra, 1))))
    assert len(found) == 4 * ei.solve(spectra).count
    assert all(ei.fits(matrix, spectra) for matrix in found)


def test_signs_are_counted_without_listing_them():
    beside = sympy.symbols("b:6")
    spectra = ei.spectral_data(chain(range(7), range(1, 7))).polynomials
    found = ei.complete(chain(range(7), beside), dict(enumerate(spectra, 1)))
    assert found.count == 64
    assert rows(found)[-1] == (1, 2, 3, 4, 5, 6)


@pytest.mark.parametrize(
    ("matrix", "spectrum", "expected"),
    [
        (TOEPLITZ, [1, 1, 4], [(2, -1, 1), (2, 1, 1)]),
        ([[a, b], [b, c]], [3, 3], [(3, 0, 3)]),
        ([[a, b], [b, 0]], {1: [2], 2: [0, 2]}, [(2, 0)]),  # zero has one sign
        ([[(a * a - 1) / (a - 1)]], [2], []),
        ([[1 / (1 + 1 / a)]], [0], []),
        ([[0, 1 / (a * (a + 1))], [1 / (a * a + a), 0]], ["1/2"], [(-2,), (1,)]),
        ([[sqrt(a)]], [-2], []),
        ([[sympy.cbrt(a) + abs(a)]], [10], [(8,)]),
        ([[a, sqrt(2)], [sqrt(2), 0]], [sqrt(3)], [(sqrt(3) / 3,)]),
        ([[a * sqrt(2)]], [sqrt(6)], [(sqrt(3),)]),
        ([[a, 1], [1, 0]], [a + 1], [(0,)]),
        ([[a, 0], [0, b]], [0, 0], [(0, 0)]),
        ([[a * b, 0], [0, a + b]], [0, 0], [(0, 0)]),
        ([[a * (a - b), 0], [0, b * (a - 1)]], [0, 0], [(0, 0), (1, 1)]),  # in several parts
        ([[CORNERS]], [0], [(-1, -1), (1, 1)]),  # on a complex curve
        ([[a, 1], [1, b]], {1: [3], 2: [5]}, [(3, Rational(9, 2))]),
        ([[1, 0], [0, 2]], [2], [()]),
    ],
)
def test_finitely_many(matrix, spectrum, expected):
    found = ei.complete(matrix, spectrum)
    assert (rows(found), found.count) == (expected, len(expected))


@pytest.mark.parametrize(
    ("assumption", "expected"),
    [
        ("real", [-2, -sqrt(2), 0, sqrt(2), 2, 3]),
        ("positive", [sqrt(2), 2, 3]),
        ("nonnegative", [0, sqrt(2), 2, 3]),
        ("negative", [-2, -sqrt(2)]),
        ("nonzero", [-2, -sqrt(2), sqrt(2), 2, 3]),
        ("integer", [-2, 0, 2, 3]),
        ("prime", [2, 3]),
        ("irrational", [-sqrt(2), sqrt(2)]),
    ],
)
def test_assumptions_restrict_the_unknowns(assumption, expected):
    t = sympy.Symbol("t", **{assumption: True})
    even = t**2 * (t**2 - 2) * (t**2 - 4)
    assert rows(ei.complete([[even * (t - 3)]], [0])) == [(value,) for value in expected]
    assert rows(ei.complete([[even]], [0])) == [(value,) for value in expected if value != 3]


@pytest.mark.parametrize(
    ("matrix", "spectrum", "dimension"),
    [
        (FULL, [1, 2, 4], 3),
        (FULL, [1, 1, 4], 2),  # the complex matrices with this polynomial have dimension 3
        (FULL, [1, 1], 3),
        (chain([a, b, c, d], [p, q, r]), [100, 103, 107, 120], 3),
        (with_unknown_diagonal(4), [0, 20, 33], 1),
        (with_unknown_diagonal(3), [0, Rational(1, 10)], 1),
        ([[1, 0], [0, a]], [1], 1),
        (symmetric(4), [1, 1, 2, 2], 4),
        # Two complex surfaces each time, of which one has only lines of real points.
        ([[(CORNERS * c) ** 2]], [0], 2),
        ([[(CORNERS * (c**6 + a - 1)) ** 2]], [0], 2),
        ([[a * b, 0], [0, a * c]], [0, 0], 2),  # a plane and a line
    ],
)
def test_a_continuum_has_its_dimension_and_samples(matrix, spectrum, dimension):
    found = ei.complete(matrix, spectrum)
    assert (found.count, found.dimension) == (math.inf, dimension)
    assert len(set(rows(found))) == len(list(found)) > 1
    assert all(values.get(p, 1) > 0 for values in found.values)
    assert all(has_eigenvalues(sample, spectrum) for sample in found)
    with pytest.raises(TypeError, match="infinitely many"):
        len(found)


@pytest.mark.parametrize(
    ("matrix", "spectrum", "reason"),
    [
        ([[a, 1], [1, b]], [1, 1], "contradict"),
        (with_unknown_diagonal(3), [0, 1, 2], "contradict"),
        (chain([a, b, c, d], [5, e, 5]), [0, 1, 2, 3], "no real values"),
        ([[p, 1], [1, q]], [-1], "no real values"),
        (TOEPLITZ, "x^2 + 1", "only 0 of the 2 roots"),
        (FULL, {1: [5], 3: [1, 2, 4]}, "eigenvalue 1 of A(1) is 5, above eigenvalue 3 of A(3)"),
        (FULL, {2: [1, 1.5], 3: [1, 2, 4]}, "is 3/2, below eigenvalue 2 of A(3), which is 2"),
    ],
)
def test_no_solution_has_a_reason(matrix, spectrum, reason):
    found = ei.complete(matrix, spectrum)
    assert (found.count, found.dimension, found.values, list(found)) == (0, None, [], [])
    assert reason in found.reason


def test_an_eigenvalue_shared_by_two_blocks():
    found = ei.complete(symmetric(4), {3: [0, 3, 7], 4: [-1, 3, 5, 9]}, budget=1000)
    assert found.dimension == 3
    assert all(has_eigenvalues(sample, [-1, 3, 5, 9]) for sample in found)


def test_a_continuum_beyond_the_range_of_doubles():
    found = ei.complete([[1 / a + 1 / p]], [10**400])
    assert found.dimension == 1
    assert all(1 / values[a] + 1 / values[p] == 10**400 for values in found.values)


def test_beyond_the_budget_there_is_progress_and_then_what_is_known():
    reports = []
    found = ei.complete(with_unknown_diagonal(5), [0, 20, 45, 70, 101], budget=20)
    with progress.listening(lambda *report: reports.append(report)):
        assert repr(found) == "<Completions: 0 or more>"
    assert reports[0][1] < reports[-1][1] <= reports[-1][2] == 20
    for ask in (lambda: found.count, lambda: found.dimension, lambda: found.values):
        with pytest.raises(ei.Undecided, match=r"finitely many, with 0 found so far.*--budget"):
            ask()
    with pytest.raises(ei.Undecided):
        list(found)


def test_solutions_found_within_the_budget_are_listed():
    matrix = iter(ei.complete([[(a - 1) * (a**90 - a - 1)]], [0], budget=2))
    assert next(matrix) == [[0]]
    with pytest.raises(ei.Undecided, match="with 1 found so far"):
        next(matrix)


def test_whole_numbers_on_a_continuum_are_not_counted():
    m, n = sympy.symbols("m n", integer=True)
    with pytest.raises(ei.Undecided, match="assumptions on m, n"):
        assert ei.complete([[m**2 + n**2]], [3]).count


def test_pickles_name_nothing_private():
    found = ei.complete([[a, "sqrt(2)"], ["sqrt(2)", b]], {2: [a + 1], 1: [1]})
    written = pickle.dumps([found, *found], protocol=2)
    names = {text for code, text, _ in pickletools.genops(written) if code.name == "GLOBAL"}
    own = {text for text in names if text.startswith(("exactinv", "flint"))}
    assert own == {"exactinv Completions", "exactinv ExactMatrix"}
    found = ei.complete(TOEPLITZ, [1, 2, 4])
    loaded, *matrices = pickle.loads(pickle.dumps([found, *found]))
    assert (loaded.values, matrices) == (found.values, list(found))


@pytest.mark.parametrize(
    ("matrix", "spectrum", "unknowns", "message"),
    [
        ([[a, b], [c, a]], [1], None, "not symmetric: entry (1, 2) is b but entry (2, 1) is c"),
        ([[a, 1], [2, a]], [1], None, "not symmetric: entry (1, 2) is 1 but entry (2, 1) is 2"),
        (TOEPLITZ, [1], [a, b], "row 1, column 3: c is not an unknown; the unknowns are: a, b"),
        (TOEPLITZ, [1, d], None, "the spectrum: d is not an unknown"),
        (TOEPLITZ, [1], "a,b,c,d", "the unknown d does not occur"),
        (TOEPLITZ, [1, 2, 3, 4], None, "has 4 eigenvalues, but the matrix has order 3"),
        (TOEPLITZ, {1: [1, 2]}, None, "A(1) has 2 eigenvalues, but that block has order 1"),
        (TOEPLITZ, {4: [1]}, None, "no block of order 4"),
        (TOEPLITZ, [1, "two"], None, "eigenvalue 2: cannot read 'two'"),
        ([["a"]], [1], None, "Name the unknowns"),
        ([[sympy.sin(a)]], [1], None, "row 1, column 1: 'sin(a)' is not made from the unknowns"),
        ([[sympy.pi * a]], [1], None, "'pi' is not a real algebraic number"),
        ([[p + sympy.Symbol("p")]], [1], None, "both named p"),
        ([[a, b]], [1], None, "not square"),
    ],
)
def test_bad_input_is_named(matrix, spectrum, unknowns, message):
    with pytest.raises(ei.InputError) as error:
        ei.complete(matrix, spectrum, unknowns=unknowns)
    assert message in str(error.value)


def test_text_keeps_the_divisors_that_sympy_cancels():
    assert ei.complete([["t/t + t"]], [1], unknowns="t").count == 0
    assert rows(ei.complete([["t/t + t"]], [2], unknowns="t")) == [(1,)]

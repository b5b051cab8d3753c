"""A matrix with parameters, to its polynomials and back. SymPy's charpoly is the reference."""

import pickle
import random

import pytest
import sympy
from sympy import Matrix, Rational, sqrt

import exactinv as ei

r, s, t = sympy.symbols("r s t", real=True)
x = sympy.Symbol("x")


def seeded(order, width, seed, pool):
    draw, matrix = random.Random(seed), sympy.zeros(order)
    for j in range(order):
        for i in range(max(0, j - width), j + 1):
            matrix[i, j] = matrix[j, i] = draw.choice(pool)
    return matrix


def polynomial(matrix):
    return sympy.Poly(matrix.charpoly().all_coeffs(), x).as_expr()


def polynomials(matrix):
    return [polynomial(matrix[:n, :n]) for n in range(1, matrix.rows + 1)]


def check_same_polynomials(found, wanted):
    for p, q in zip(polynomials(found.to_sympy()), wanted, strict=True):
        assert sympy.cancel(sympy.expand(p - q), extension=True) == 0


def is_rational(found):
    return all(entry.is_rational_function(r, s, t) for entry in found.to_sympy())


GENERIC = [r, s + 1, t - 2, r + t, 2, -3, s - t, 1]
SPARSE = [0, 0, 1, -1, t, 1 - t]
FAMILIES = {
    "dense": seeded(5, 4, 1, GENERIC),
    "pentadiagonal": seeded(6, 2, 2, GENERIC),
    "tridiagonal": seeded(6, 1, 3, GENERIC),
    "bandwidth 3": seeded(6, 3, 4, [t, 1, 2, t + 1, -1]),
    "fully symbolic": Matrix(3, 3, lambda i, j: sympy.Symbol(f"a{i + j + i * j}", real=True)),
    "poles": Matrix([[t, 1 / t, 1], [1 / t, 0, s / (t - 1)], [1, s / (t - 1), 2]]),
    "algebraic": Matrix([[0, sqrt(2) * t, 1], [sqrt(2) * t, 1, t + sqrt(2)], [1, t + sqrt(2), 0]]),
    "a long wrong branch": seeded(6, 3, 0, [r, s + 1, r * t, 2, s - t, t**2]),
    "two surds": seeded(4, 3, 7, [sqrt(2), sqrt(3) * t, 1, s]),
    "a shared eigenvalue with surds": Matrix(
        [[s, 1, sqrt(2) * t], [1, s, sqrt(2) * t], [sqrt(2) * t, sqrt(2) * t, 0]]
    ),
    "a sphere with surds": Matrix([[0, 0, sqrt(2) * t + 1], [0, 0, 1], [sqrt(2) * t + 1, 1, t]]),
    "a repeated eigenvalue": Matrix([[t, 0, 1], [0, t, s], [1, s, 0]]),
    "a direction that the band fixes later": t
    * Matrix(
        [[-1, 0, 1, 0, 0], [0, -1, -1, 1, 0], [1, -1, 1, 1, 1], [0, 1, 1, 2, 2], [0, 0, 1, 2, -1]]
    ),
    "all entries alike": Matrix(4, 4, lambda i, j: t if i != j else s),
    "two components": Matrix([[0, 0, t, 0], [0, 1, 0, s], [t, 0, 2, 0], [0, s, 0, 3]]),
    **{f"sparse {seed}": seeded(5, 2 + seed % 3, seed, SPARSE) for seed in range(6)},
}


@pytest.mark.parametrize("name", FAMILIES)
def test_a_rational_matrix_comes_back_from_its_file(name, tmp_path):
    matrix = FAMILIES[name]
    width = max(abs(i - j) for i, j in matrix.todok())
    data = ei.spectral_data(matrix, bandwidth=width)
    wanted = polynomials(matrix)
    for p, q in zip(data.polynomials, wanted, strict=True):
        assert sympy.cancel(sympy.expand(p.as_expr() - q)) == 0
    data.save(tmp_path / "data.json")
    found = ei.reconstruct(ei.read_spectra(tmp_path / "data.json"))
    check_same_polynomials(found, wanted)
    assert is_rational(found)
    assert found.bandwidth <= width


@pytest.mark.parametrize("name", ["dense", "pentadiagonal", "poles"])
def test_at_random_values_the_numeric_engine_agrees(name):
    matrix, draw = FAMILIES[name], random.Random(0)
    data = ei.spectral_data(matrix)
    found = ei.reconstruct(data.polynomials)
    for _ in range(3):
        values = {symbol: Rational(draw.randint(5, 40), 3) for symbol in (r, s, t)}
        numeric = ei.spectral_data(matrix.subs(values)).polynomials
        assert data.subs(values).polynomials == numeric
        assert ei.spectral_data(found.subs(values)).polynomials == numeric


def test_a_band_may_need_square_roots():
    wanted = [x, x**2 - t, x**3 - (t + s**2 + 1) * x]
    found = ei.reconstruct([sympy.Poly(p, x) for p in wanted], bandwidth=1)
    check_same_polynomials(found, wanted)
    assert (found[0, 1], found[1, 2], found.conditions) == (sqrt(t), sqrt(s**2 + 1), t >= 0)
    with pytest.raises(ei.InputError, match="t >= 0"):
        found.subs({s: 0, t: -1})


def test_a_pentadiagonal_matrix_with_square_roots_comes_back():
    u = sqrt(t)
    matrix = Matrix([[0, u, 1, 0], [u, 1, 2 * u, 3], [1, 2 * u, s, u], [0, 3, u, 0]])
    check_same_polynomials(
        ei.reconstruct(ei.spectral_data(matrix, bandwidth=2)), polynomials(matrix)
    )


def test_sliding_windows():
    matrix = seeded(7, 2, 5, GENERIC)
    found = ei.reconstruct(ei.spectral_data(matrix, bandwidth=2, window=4)).to_sympy()
    for k in range(4):
        first, second = (polynomial(m[k : k + 4, k : k + 4]) for m in (found, matrix))
        assert sympy.expand(first - second) == 0


def test_a_wrong_guess_does_not_pass_the_checker(monkeypatch):
    def guesses(step, target):
        yield [target.field.parameters[0] + 1] * step.support

    monkeypatch.setattr("exactinv._parameters.search.by_products", guesses)
    with pytest.raises(ei.ExactinvError):
        ei.reconstruct(ei.spectral_data([[0, t], [t, 0]]))


def test_polynomials_of_no_matrix():
    with pytest.raises(ei.NoSolution, match="step 1"):
        ei.reconstruct([x - t, (x - t) ** 2 + s**2 + 1])
    with pytest.raises(ei.NoSolution, match="step 2"):
        ei.reconstruct(polynomials(FAMILIES["poles"]), bandwidth=1)
    with pytest.raises(ei.NoSolution, match="interlace on no open set"):
        ei.reconstruct([x - t, x**2 - 1, (x - 5) * (x - 6) * (x - 7)])


def test_a_matrix_with_nested_roots_is_not_refuted():
    assert ei.reconstruct([[t], [-1, 1], [-2, 0, 2]]).subs({t: 0}).order == 3
    with pytest.raises(ei.Undecided, match="step 2"):
        ei.reconstruct([x - t, x**2 - 1, x**3 - 4 * x])


def test_fits_is_an_identity():
    data = ei.spectral_data([[0, t], [t, 1]])
    assert ei.fits([[0, -t], [-t, 1]], data)
    assert not ei.fits([[0, t**2], [t**2, 1]], data)


@pytest.mark.parametrize("value", [0, -1])
def test_values_at_which_an_entry_is_undefined_as_written(value, tmp_path):
    entry = 1 / (1 + 1 / t)
    ei.spectral_data([[0, entry], [entry, 1]]).save(tmp_path / "data.json")
    data = ei.read_spectra(tmp_path / "data.json")
    for result in (data, ei.reconstruct(data), pickle.loads(pickle.dumps(data))):
        with pytest.raises(ei.InputError, match="excluded"):
            result.subs({t: value})
    assert ei.reconstruct(data).subs({t: 1}) == [[0, "1/2"], ["1/2", 1]]
    block = [[0, 1, entry], [1, 0, 0], [entry, 0, 0]]
    assert not ei.conics_commute(block).subs(t, value)


MANY = Matrix(9, 9, lambda i, j: sympy.Symbol(f"a{min(i, j)}{max(i, j)}"))


@pytest.mark.parametrize("call", [ei.spectral_data, ei.classify])
@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        ([[0, sympy.cos(t)], [sympy.cos(t), 0]], r"row 1, column 2: 'cos\(t\)' is not a rational"),
        ([[0, t], [s, 0]], "not symmetric"),
        ([[sympy.I * t]], "not a real"),
        ([[sympy.pi * t]], "pi"),
        ([[t, 0], [0, sympy.Symbol("t")]], "both named t"),
        ([[1 / ((t + 1) ** 2 - t**2 - 2 * t - 1)]], "divides by zero"),
        ([[t ** (10**6)]], "the degree"),
        (MANY, "too large"),
    ],
)
def test_refusals_name_the_cause(call, matrix, message):
    with pytest.raises(ei.InputError, match=message):
        call(matrix)

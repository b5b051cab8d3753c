"""jacobi with parameters, against published matrices and the numeric engine."""

from itertools import product

import pytest
import sympy
from sympy import Rational

import exactinv as ei

a, b, x = sympy.symbols("a b x", real=True)


def numeric(*spectra):
    try:
        return ei.jacobi(*spectra)
    except ei.NoSolution:
        return None


def test_the_chain_of_scicomp_question_23612_is_factored():
    found = ei.jacobi([-b, -a, 0, a, b])
    middle = -(a - b) * (a + b) / 2
    assert [sympy.expand(found[k, k + 1] ** 2) for k in range(4)] == [
        *map(sympy.expand, (a**2, middle, middle, a**2))
    ]
    assert found[1, 2].has(a - b, b - a)
    assert found.subs({a: 1, b: 3}) == ei.jacobi([-3, -1, 0, 1, 3])
    assert ei.jacobi(x * (x**2 - a**2) * (x**2 - b**2)) == found


@pytest.mark.parametrize(
    "spectra",
    [
        ([-1, a, 2], [b, 1]),
        ([-b, 0, b],),
        ([0, 1 / a, 3], [a, b]),
        (x**3 - a * x - 1, x**2 - b),
        ([-2, sympy.sqrt(2) * a], [b]),
    ],
)
def test_conditions_hold_exactly_where_numbers_give_a_matrix(spectra):
    found, met = ei.jacobi(*spectra), set()
    for pair in product([-1, Rational(1, 2), 1, Rational(3, 2), 4], [0, Rational(5, 2), 1]):
        values = dict(zip((a, b), pair))
        wanted = numeric(*at(spectra, values))
        assert bool(found.conditions.subs(values)) == (wanted is not None)
        assert wanted is None or found.subs(values) == wanted
        met.add(wanted is None)
    assert met == {True, False}


def at(spectra, values):
    for item in spectra:
        is_list = isinstance(item, list)
        yield list(sympy.Tuple(*item).subs(values)) if is_list else item.subs(values)


@pytest.mark.parametrize(
    ("spectra", "message"),
    [
        (([a, b, 1], [a, 2]), "share an eigenvalue"),
        (([a, a, b],), "repeated"),
        (([a, a + 1], [a + 2]), "for no values"),
    ],
)
def test_spectra_that_no_values_save(spectra, message):
    with pytest.raises(ei.NoSolution, match=message):
        ei.jacobi(*spectra)

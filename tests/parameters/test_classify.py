"""The report on a family, against the numeric engine at random and at exceptional values."""

import pickle
import random
from itertools import pairwise, product

import pytest
import sympy
from sympy import Matrix, Rational, sqrt

import exactinv as ei
from exactinv._base import progress

s, t = sympy.symbols("s t", real=True)
FIVE = Matrix([[0, 1, t, 0, 0], [1, 0, 1, 1, 0], [t, 1, 1, 0, 1], [0, 1, 0, 0, 1], [0, 0, 1, 1, 0]])
GRID = [Rational(k, 2) for k in range(-4, 5)]


def seeded(order, width, seed, pool):
    draw, matrix = random.Random(seed), sympy.zeros(order)
    for j in range(order):
        for i in range(max(0, j - width), j + 1):
            matrix[i, j] = matrix[j, i] = draw.choice(pool)
    matrix[0, width] = matrix[width, 0] = t
    return matrix


def summary(report):
    return [
        (step.regular, [x[1:] for x in step.shared], step.alpha_condition, step.conics_commute)
        for step in report.steps
    ]


def eigenvalues(report):
    return [x.eigenvalue.evalf(20) for step in report.steps for x in step.shared]


def check_conditions(family, values, report):
    assert bool(family.regular.subs(values)) == report.regular
    for own, step in zip(family.steps, report.steps, strict=True):
        for name in ("regular", "alpha_condition", "conics_commute"):
            condition = getattr(own, name)
            assert (None if condition is None else bool(condition.subs(values))) == getattr(
                step, name
            )


FAMILIES = {
    "five": FIVE,
    "always repeated": Matrix([[1, 0, 0, 0], [0, 1, 0, t], [0, 0, t, 1], [0, t, 1, 0]]),
    "always shared": Matrix([[t, 0, 0], [0, 0, 1], [0, 1, 0]]),
    "shared, and a quintic": sympy.diag(t + 3, FIVE),
    "shared, with a surd": Matrix([[sqrt(2) * t, 0, 0], [0, 0, 1], [0, 1, 0]]),
    "algebraic": Matrix([[0, sqrt(2), t], [sqrt(2), 1, 1], [t, 1, 0]]),
    "tridiagonal": Matrix([[0, t, 0], [t, 0, t**2 - 2], [0, t**2 - 2, 1]]),
    "dense": seeded(4, 3, 1, [0, 1, -1, t]),
    **{f"sparse {seed}": seeded(5, 2, seed, [0, 0, 0, 1, 1, -1, t]) for seed in range(5)},
}


@pytest.mark.parametrize("name", FAMILIES)
def test_every_piece_has_the_numeric_report(name):
    matrix = FAMILIES[name]
    family = ei.classify(matrix)

    def numeric(value):
        return ei.classify(matrix.subs(t, value), bandwidth=family.bandwidth)

    places, reports = zip(*family.pieces)
    assert (places[0].start, places[-1].end) == (-sympy.oo, sympy.oo)
    for k in range(1, len(places), 2):
        (point,) = places[k]
        assert places[k - 1].end == point == places[k + 1].start
        wanted = numeric(point)
        assert summary(reports[k]) == summary(wanted)
        assert eigenvalues(reports[k]) == eigenvalues(wanted)
        assert not summary(reports[k - 1]) == summary(reports[k]) == summary(reports[k + 1])
    for value in GRID:
        (report,) = (x for place, x in family.pieces if value in place)
        wanted = numeric(value)
        assert summary(report) == summary(wanted)
        check_conditions(family, {t: value}, wanted)


def test_the_points_are_the_real_roots_of_resultants():
    x = sympy.Symbol("x")
    polynomials = [
        sympy.Poly(FIVE[:n, :n].charpoly().all_coeffs(), x).as_expr() for n in range(1, 6)
    ]
    product_of_all = sympy.prod(sympy.resultant(p, q, x) for p, q in pairwise(polynomials))
    wanted = [root.evalf(25) for root in sympy.Poly(product_of_all, t).sqf_part().real_roots()]
    found = [place for place, report in ei.classify(FIVE).pieces if not report.regular]
    assert [place.args[0].evalf(25) for place in found] == wanted


def test_a_piece_has_the_whole_ordinary_report():
    family = ei.classify(FIVE)
    for value in (1, (1 + sqrt(5)) / 2, 3):
        assert family.at({t: value}).to_dict() == ei.classify(FIVE.subs(t, value)).to_dict()
    assert pickle.loads(pickle.dumps(family)).to_dict() == family.to_dict()


def test_conditions_in_two_parameters():
    matrix = Matrix(
        [[0, 1, t, 0, 0], [1, s, 1, 1, 0], [t, 1, 0, s, 1], [0, 1, s, 0, t], [0, 0, 1, t, 0]]
    )
    family = ei.classify(matrix)
    for pair in product([-1, 0, 1, 2], repeat=2):
        values = dict(zip((s, t), pair))
        check_conditions(family, values, ei.classify(matrix.subs(values), bandwidth=2))
    assert (family.step(1).alpha_condition, family.step(1).conics_commute) == (None, None)
    with pytest.raises(ei.InputError, match="one parameter, but the matrix has 2: s, t"):
        assert family.pieces
    with pytest.raises(ei.InputError, match="needs a number for s"):
        family.at({t: 1})


def test_pieces_leave_out_where_an_entry_is_undefined():
    entry = 1 / (1 + 1 / t)
    family = ei.classify([[0, entry], [entry, 1]])
    ends = pairwise([-sympy.oo, -1, 0, sympy.oo])
    assert [place for place, _ in family.pieces] == [sympy.Interval.open(*pair) for pair in ends]
    assert [bool(family.regular.subs(t, value)) for value in (-1, 0, 1)] == [False, False, True]
    with pytest.raises(ei.InputError, match="t = 0 is excluded"):
        family.at({t: 0})


def test_listed_eigenvalues_may_meet():
    family = ei.classify([[t], [-1, 1]])
    assert [(place, report.regular) for place, report in family.pieces] == [
        (sympy.FiniteSet(-1), False),
        (sympy.Interval.open(-1, 1), True),
        (sympy.FiniteSet(1), False),
    ]


def test_no_point_is_listed_at_which_nothing_changes():
    data = ei.SpectralData([[t], [t - 1, t + 1]], conditions=t**2 - 2 * t + 1 >= 0)
    assert [place for place, _ in ei.classify(data).pieces] == [sympy.Reals]


def test_the_table():
    # The column (t, 1) is orthogonal to the eigenvector (1, y) of A(2), whose eigenvalue is y.
    family = ei.classify([[0, 1, t], [1, 2, 1], [t, 1, 1]])
    assert str(family).splitlines()[2:] == [
        "t = -1 - sqrt(2): step 2 shares the eigenvalue 1 + sqrt(2), case II",
        "t = -1 + sqrt(2): step 2 shares the eigenvalue 1 - sqrt(2), case II",
        "every other t: every step is regular, but a second matrix has these spectra",
        "",
        "Among the regular values:",
        "  the spectra fix the matrix: never",
    ]
    assert r"t = -1 + \sqrt{2} & \text{step 2 shares" in family._repr_latex_()


def test_long_work_reports_progress():
    tasks = set()
    with progress.listening(lambda task, done, total: tasks.add(task)):
        str(ei.classify(FIVE))
    assert {"finding where steps degenerate", "classifying the pieces"} <= tasks


def test_the_picture_marks_where_the_curves_meet():
    family = ei.classify(FIVE)
    (ax,) = ei.plot(FIVE, step=2).axes
    marks = [tuple(point) for dots in ax.collections for point in dots.get_offsets()]
    assert sorted(marks) == [(-1, 1), (1, -1)]
    curves = [line for line in ax.lines if len(line.get_xdata()) > 2]
    value = curves[0].get_xdata()[7]
    blocks = (FIVE[:n, :n].subs(t, Rational(value)) for n in (2, 3))
    wanted = [float(y) for block in blocks for y in ei.ExactMatrix(block).eigenvalues()]
    assert [line.get_ydata()[7] for line in curves] == pytest.approx(wanted)
    assert ei.plot(family, interval=(0, 1)).axes[0].get_xlim() == (0, 1)

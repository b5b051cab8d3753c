"""Random problems with a planted solution, against Newton's method from many starts."""

import math
import random

import numpy as np
import pytest
import sympy

import exactinv as ei

X = sympy.Symbol("x")
POOLS = [[0, 0, 1, -1], [1, 2, -3, sympy.Rational(1, 2)], [0, 1, -1, sympy.sqrt(2)]]


def planted(seed):
    """A matrix with unknowns, their planted values, and polynomials of blocks at those."""
    draw = random.Random(seed)
    order, pool = draw.choice([2, 3, 3, 4]), draw.choice(POOLS)
    values = {}
    for k in range(draw.randint(2, min(order, 3))):
        value = sympy.sympify(draw.choice([*pool, 2]))
        is_positive = value > 0 and draw.random() < 0.3
        values[sympy.Symbol(f"s{k}", positive=True if is_positive else None)] = value
    width = draw.choice([1, order])
    places = [(i, j) for j in range(order) for i in range(max(0, j - width), j + 1)]
    matrix = sympy.zeros(order)
    for i, j in places:
        matrix[i, j] = matrix[j, i] = draw.choice(pool)
    for (i, j), s in zip(draw.sample(places, len(values)), values):
        other = draw.choice(list(values))
        matrix[i, j] = matrix[j, i] = draw.choice([s, s, s, s + 2 * other, s / (other + 4)])
    orders = {order, draw.choice([order, order, order - 1])}
    blocks = {n: matrix.subs(values)[:n, :n] for n in orders}
    return matrix, values, {n: block.charpoly(X).as_expr() for n, block in blocks.items()}


class Newton:
    """The distances of the blocks' eigenvalues from the wanted ones, in doubles."""

    def __init__(self, matrix, values, orders):
        self.matrix = sympy.lambdify(list(values), matrix)
        self.orders = orders
        self.wanted = self.eigenvalues([float(value) for value in values.values()])

    def eigenvalues(self, point):
        matrix = np.array(self.matrix(*point), float)
        return np.concatenate([np.linalg.eigvalsh(matrix[:n, :n]) for n in self.orders])

    def errors(self, point):
        return self.eigenvalues(point) - self.wanted

    def solved(self, point):
        for _ in range(30):
            if abs(errors := self.errors(point)).max() < 1e-12:
                return point
            moved = [self.errors(point + step) for step in 1e-7 * np.eye(len(point))]
            step = np.linalg.lstsq((moved - errors).T / 1e-7, errors, rcond=1e-6)[0]
            point = point - step / max(1, abs(step).max() / 2)
        return None


@pytest.mark.parametrize("seed", range(40))
def test_the_planted_solution_and_all_of_newtons_are_listed(seed):
    matrix, values, spectra = planted(seed)
    found = ei.complete(matrix, spectra)
    newton = Newton(matrix, values, sorted(spectra))
    listed = np.array([[float(solution[s]) for s in values] for solution in found.values])
    is_positive = np.array([bool(s.is_positive) for s in values])
    assert len(listed) > 0
    for point, completed in zip(listed, found, strict=True):
        assert abs(newton.errors(point)).max() < 1e-9
        assert (point[is_positive] > 0).all()
        assert np.allclose(completed.to_numpy(), np.array(newton.matrix(*point), float))
    if found.count == math.inf:
        assert 0 < found.dimension <= len(values)
        return
    assert values in found.values
    assert len({tuple(point.round(8)) for point in listed}) == found.count
    starts = 3 * np.random.default_rng(seed).normal(size=(15, len(values)))
    for point in map(newton.solved, starts):
        if point is not None and (point[is_positive] > 1e-3).all():
            assert abs(listed - point).max(axis=1).min() < 1e-3  # a double root has few digits

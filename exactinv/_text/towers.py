"""A polynomial that vanishes at a SymPy expression in radicals, whatever their branches.

Each radical becomes a rational matrix whose power is the matrix of its radicand. These share an
eigenvector on which each acts as its value does, so the expression is an eigenvalue of its matrix.
"""

import math
from functools import cache
from typing import Any

import sympy
from flint import fmpq, fmpq_mat, fmpq_poly

_MAX_ORDER = 150  # the degree of a tower of radicals


def vanishing_polynomial(value: Any) -> fmpq_poly | None:
    """A rational polynomial that has the value as a root.

    None if the radicals are too many, or a divisor vanishes on some other branch.
    """
    parts = sympy.postorder_traversal(value)
    radicals = list(dict.fromkeys(filter(None, map(_radical, parts))))
    if math.prod(degree for _, degree in radicals) > _MAX_ORDER:
        return None
    known: dict[tuple[Any, int], fmpq_mat] = {}
    order = 1
    try:
        for base, degree in radicals:
            radicand = _matrix(base, known, order)
            known = {key: _repeated(matrix, degree) for key, matrix in known.items()}
            known[base, degree] = _root(radicand, degree)
            order *= degree
        return _matrix(value, known, order).charpoly()
    except ZeroDivisionError:
        return None


def _radical(part: Any) -> tuple[Any, int] | None:
    if part is sympy.I:
        return sympy.Integer(-1), 2
    return (part.base, int(part.exp.q)) if part.is_Pow and part.exp.q > 1 else None


def _matrix(value: Any, known: dict[tuple[Any, int], fmpq_mat], order: int) -> fmpq_mat:
    identity = _repeated(fmpq_mat([[1]]), order)

    @cache
    def of(part: Any) -> fmpq_mat:
        if part.is_Rational:
            return identity * fmpq(int(part.p), int(part.q))
        if part.is_Add or part.is_Mul:
            total, *others = map(of, part.args)
            for other in others:
                total = total + other if part.is_Add else total * other
            return total
        base = known[radical] if (radical := _radical(part)) else of(part.base)
        exponent = int(part.exp.p) if part.is_Pow else 1
        return (base.inv() if exponent < 0 else base) ** abs(exponent)

    return of(value)


def _repeated(matrix: fmpq_mat, copies: int) -> fmpq_mat:
    """Along the diagonal."""
    zeros = [fmpq(0)] * matrix.nrows()
    rows = matrix.tolist()
    return fmpq_mat([zeros * k + r + zeros * (copies - 1 - k) for k in range(copies) for r in rows])


def _root(matrix: fmpq_mat, degree: int) -> fmpq_mat:
    """The block companion matrix of x^degree - matrix."""
    size = matrix.nrows()
    root = fmpq_mat(size * degree, size * degree)
    for i in range(size * (degree - 1)):
        root[i, i + size] = 1
    for i, row in enumerate(matrix.tolist(), size * (degree - 1)):
        for j, entry in enumerate(row):
            root[i, j] = entry
    return root

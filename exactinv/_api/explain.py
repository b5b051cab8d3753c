"""``explain``: the working of the paper's construction."""

from typing import Any

from exactinv._api.methods import as_matrix_or_data, method_for
from exactinv._explain.explanation import Explanation


def explain(
    matrix_or_data: Any,
    *,
    bandwidth: int | None = None,
    window: int | None = None,
    budget: int | None = None,
) -> Explanation:
    """The working of the paper's construction; for data, that of the matrix from ``reconstruct``.

    >>> step = explain([[1, 1, -1], [1, 3, 1], [-1, 1, 3]]).step(2)
    >>> step.h, step.xi_squared, step.last_entry_squared
    (3, [sqrt(2)/2 + 1, 1 - sqrt(2)/2], [1/6, 1/3, 1/2])

    With parameters, each step has formulas, and the ``conditions`` under which they hold.

    >>> from sympy.abc import t
    >>> step = explain([[0, t, 1], [t, 0, 2], [1, 2, 0]]).step(2)
    >>> step.inner, step.xi_squared
    ([-t, t], [1/2, 9/2])
    """
    given = as_matrix_or_data(matrix_or_data, bandwidth, window)
    return Explanation(method_for(given, budget=budget).working(given, bandwidth, window))

"""The formulas of the paper, each written once, for any arithmetic.

They compute in the numbers they are given (SymPy expressions, fractions, mpmath numbers,
python-flint rationals and balls), at that arithmetic's current precision. Plain integers count as
fractions. ``inner`` is the spectrum of a block A(n), and ``outer`` that of A(n+1).

Wrong lengths and nodes that coincide raise InputError. Balls that merely overlap give a ball that
is not finite: raise the precision. ``exactinv verify`` proves this very code. Machine floats take
the same factors in an order that cannot overflow; a result beyond their range raises InputError.
"""

from exactinv.formulas._cauchy import cauchy_inverse, cauchy_matrix
from exactinv.formulas._conics import Conic, commutator, conics
from exactinv.formulas._small import three_by_three, three_by_three_signs, two_by_two
from exactinv.formulas._step import eigenvector_coefficients, last_entry_squared, xi_squared
from exactinv.formulas._traces import (
    Invariants,
    column_norm_squared,
    diagonal_entry,
    inverse_quadratic_form,
    quadratic_form,
)

__all__ = [
    "Conic",
    "Invariants",
    "cauchy_inverse",
    "cauchy_matrix",
    "column_norm_squared",
    "commutator",
    "conics",
    "diagonal_entry",
    "eigenvector_coefficients",
    "inverse_quadratic_form",
    "last_entry_squared",
    "quadratic_form",
    "three_by_three",
    "three_by_three_signs",
    "two_by_two",
    "xi_squared",
]

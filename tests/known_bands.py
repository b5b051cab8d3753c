"""Regular pentadiagonal matrices whose last step was worked out apart from exactinv.

The answers come from 150-digit eigenvectors, and from trying every sign as in Algorithm 1 of
T. Maciazek and U. Smilansky, "Can one hear a matrix?", arXiv:2106.01819.
"""

from fractions import Fraction
from typing import NamedTuple


class Case(NamedTuple):
    matrix: list
    columns: int
    solutions: int
    alpha_condition: bool
    conics_commute: bool


def rows(text):
    return [[int(x) for x in line.split()] for line in text.split(";")]


def moved(by):
    matrix = rows("0 -2 2 0 0; -2 2 1 1 0; 2 1 2 0 -2; 0 1 0 2 1; 0 0 -2 1 -2")
    matrix[3][3] += by
    return matrix


ALPHA = moved(0)
THREE = rows("-2 -2 -1 0 0; -2 0 0 -1 0; -1 0 0 1 -2; 0 -1 1 -1 1; 0 0 -2 1 -2")
SPURIOUS = rows("0 -1 2 0 0; -1 2 2 -1 0; 2 2 -1 0 1; 0 -1 0 -1 1; 0 0 1 1 -2")
TANGENT = rows("0 1 0 0 0; 1 0 1 0 0; 0 1 0 1 1; 0 0 1 0 1; 0 0 1 1 0")
BEAM = [[{0: 6, 1: -4, 2: 1}.get(abs(i - j), 0) for j in range(8)] for i in range(8)]
# Read with bandwidth 3, it has 8 solutions, and (0, -1, 3) fits the last step too.
WIDER = rows("-1 -2 -1 0 0; -2 -1 0 -1 0; -1 0 -1 -2 3; 0 -1 -2 -1 -1; 0 0 3 -1 0")

CASES = {
    "alpha": Case(ALPHA, 4, 2, True, True),
    "moved by 1e-40": Case(moved(Fraction(1, 10**40)), 2, 1, False, False),
    "three solutions": Case(THREE, 4, 3, True, True),
    "spurious points": Case(SPURIOUS, 2, 1, False, True),
    "tangent": Case(TANGENT, 2, 2, False, True),
    "beam": Case(BEAM, 2, 1, False, False),
}

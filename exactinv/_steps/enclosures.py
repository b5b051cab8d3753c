"""Eigenvectors of a symmetric matrix that is known only as balls."""

from collections.abc import Sequence

from flint import acb_mat, arb

from exactinv._numbers.balls import Imprecise, dot, may_vanish
from exactinv._numbers.isolation import ascending
from exactinv._steps.recursion import Eigenbasis, Eigenspace


def simple_eigenbasis(rows: Sequence[Sequence[arb]]) -> Eigenbasis:
    """Succeeds only by proving that the eigenvalues are simple and no eigenvector ends in zero."""
    if not all(x.is_finite() for row in rows for x in row):
        raise Imprecise
    try:
        values, vectors = acb_mat(rows).eig(right=True)
    except ValueError:
        raise Imprecise from None
    eigenbasis = []
    for value, vector in zip(values, vectors.transpose().tolist()):
        if may_vanish(abs(vector[-1])):
            raise Imprecise
        real = [(x / vector[-1]).real for x in vector]
        scale = dot(real, real).rsqrt()
        eigenbasis.append(Eigenspace(value.real, [[x * scale for x in real]]))
    eigenbasis.sort(key=lambda space: space.value.mid())
    if not ascending([space.value for space in eigenbasis]):
        raise Imprecise
    return eigenbasis

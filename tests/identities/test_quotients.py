"""The arithmetic of the expansion prover against SymPy's rational functions."""

import operator

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from exactinv._identities.quotients import Field

OPERATIONS = [operator.add, operator.sub, operator.mul, operator.truediv]
trees = st.recursive(
    st.integers(0, 3),
    lambda parts: st.tuples(st.sampled_from(OPERATIONS), parts, parts),
    max_leaves=10,
)


def value(tree, leaves):
    if isinstance(tree, int):
        return leaves[tree]
    operation, left, right = tree
    return operation(value(left, leaves), value(right, leaves))


@settings(max_examples=200)
@given(trees)
def test_arithmetic_agrees_with_sympy(tree):
    field, (reference, *symbols) = Field(3, roots=0), sympy.field("a b c", sympy.QQ)
    leaves = [*field.symbols, field.constant(2)]
    try:
        expected = value(tree, [*symbols, reference(2)])
    except ZeroDivisionError:
        with pytest.raises(ZeroDivisionError):
            value(tree, leaves)
        return

    def ours(polynomial):
        a, b, c = field.symbols
        return sum(int(k) * a**i * b**j * c**m for (i, j, m), k in polynomial.terms())

    difference = value(tree, leaves) * ours(expected.denom) - ours(expected.numer)
    assert field.vanishes(difference)
    assert not field.vanishes(difference + leaves[0])


def test_only_the_square_of_a_root_is_known():
    field = Field(2, roots=3)
    a, b = field.symbols
    root = field.sqrt(a / b)
    nested = field.sqrt(1 + root)
    assert field.vanishes(root**5 - root * a**2 / b**2)
    assert field.vanishes((nested**2 - 1) ** 2 * b - a)
    assert field.vanishes(1 / (1 + root) - (1 - root) * b / (b - a))
    assert field.vanishes(field.sqrt(a * a / (a * b)) - root)
    assert not field.vanishes(root**2 - a)
    assert not field.vanishes(field.sqrt(a * a) - a)

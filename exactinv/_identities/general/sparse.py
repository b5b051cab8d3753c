"""Linearity in the arbitrary lists, and its like for a low degree.

A polynomial of degree d in the items of some lists is zero if it is so whenever all but d positions
hold zeros, since each of its monomials involves at most d positions.
"""

from math import inf

from exactinv._identities.language import tree as t
from exactinv._identities.language.tree import Chain, Tree

_MOST_POSITIONS = 3  # the degree in the lists; the cases grow quickly with it


def support(chain: Chain) -> int:
    """How many positions need items that are not zero; 0 if the rule does not apply."""
    lists = [word for word in chain.words.values() if word.is_list]
    if len({over for word in lists for over in word.subscripts.values()}) != 1:
        return 0
    degree = max(map(_positions, chain.sides))
    return int(degree) if degree <= _MOST_POSITIONS else 0


def _positions(tree: Tree) -> float:
    """The most positions in a monomial of the items; inf if the tree is no polynomial in them."""
    match tree:
        case t.Use(word) if word.is_list:
            return len(word.subscripts)
        case t.Symmetric(word=word):
            return inf if word.is_list else 0
        case t.Sum() | t.Divisor() | t.Loop(operation="sum"):
            return max(map(_positions, t.parts(tree)))
        case t.Product(factors, divisors) if not any(map(_positions, divisors)):
            return sum(map(_positions, factors))
        case t.Power(base, t.Integer(exponent, ())) if exponent > 0:
            return exponent * _positions(base)
        case t.Use(t.Word(body=body)) if body is not None and _positions(body):
            return inf
    return inf if any(map(_positions, t.parts(tree))) else 0

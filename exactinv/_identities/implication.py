"""Claims with premises, and the check that their conclusions follow.

A claim has a line for each premise and for each conclusion:

    given L = R, given L != R    a premise of the conclusions that come next
    L = R                        an identity
    L = R because E              the identity L = R + E, where E is zero by the premises
    L <= R because E             the identity R = L + E, where E is made of squares and roots
    L = 0 because squares        the sum of the squares of L is zero, by an earlier line
    code: L = R                  a check of the library's code at given n, which is not part of it

The provers prove the identities. What is asked of E is read from its form, here.
"""

from collections.abc import Callable, Collection, Iterator
from typing import NamedTuple

from exactinv._base.errors import Undecided
from exactinv._identities.language import tree as t
from exactinv._identities.language.tree import Chain, Tree
from exactinv._identities.language.writing import bare, in_text, to_text


class Conclusion(NamedTuple):
    claim: Chain
    identity: Chain | None  # what the provers are to prove
    remainder: Tree | None = None  # the E of "because E"
    is_shown: bool = True


class Implication(NamedTuple):
    premises: list[Chain]
    conclusions: list[Conclusion]


def read_claim(text: str, read: Callable[[str], Chain]) -> list[Implication]:
    implications = [Implication([], [])]
    for line in (line.strip() for line in text.split("\n")):
        if not line.startswith("given "):
            implications[-1].conclusions.append(_conclusion(line, read))
            continue
        if implications[-1].conclusions:
            implications.append(Implication([], []))
        implications[-1].premises.append(read(line.removeprefix("given ")))
    return implications


def _conclusion(line: str, read: Callable[[str], Chain]) -> Conclusion:
    if " because " not in line:
        chain = read(line.removeprefix("code: "))
        return Conclusion(chain, chain, is_shown=not line.startswith("code: "))
    text, reason = line.split(" because ")
    claim = read(text)
    if reason == "squares":
        return Conclusion(claim, None)
    left, right = map(in_text, claim.sides)
    if claim.relation == "<=":
        left, right = right, left
    _, word, conditions = text.partition(" for ")
    identity = read(f"{left} = ({right}) + ({reason}){word}{conditions}")
    return Conclusion(claim, identity, t.parts(identity.sides[1])[-1])


def deductions(implication: Implication, nonzero: Collection[str]) -> Iterator[str | None]:
    """The way in which each conclusion follows from its identity; None if it is that identity.

    The ``nonzero`` expressions are those that the hypotheses keep from zero. Raises Undecided at a
    conclusion that does not follow.
    """
    zeros, divisors = set[str](), set(nonzero)
    for premise in implication.premises:
        (zeros if premise.relation == "=" else divisors).update(_differences(premise))
    for claim, identity, remainder, _ in implication.conclusions:
        text = to_text(claim)
        if identity is None and _is_by_squares(claim, zeros):
            yield "real numbers whose squares add up to 0 are 0, so"
        elif identity is claim and claim.relation == "=":
            yield None
        elif remainder is None or not _divides_only_by(remainder, divisors):
            raise Undecided(f"{text} is not shown to follow")
        elif claim.relation == "=" and _is_zero(remainder, zeros):
            yield "each term that was added on the right has a factor that is known to be 0, so"
        elif claim.relation == "<=" and _is_not_negative(remainder):
            yield "what was added on the right is not negative, so"
        else:
            raise Undecided(f"{text} is not shown to follow")
        if claim.relation == "=":
            zeros.update(_differences(claim))


def _differences(chain: Chain) -> set[str]:
    """The ways to write left minus right, or its negative."""
    if chain.conditions:  # It would be used beyond them.
        return set()
    left, right = chain.sides[:2]
    if in_text(right) == "0":
        return {in_text(left)}
    return {in_text(t.Sum((a,), (b,))) for a, b in ((left, right), (right, left))}


def _is_by_squares(claim: Chain, zeros: Collection[str]) -> bool:
    if claim.relation != "=" or len(claim.indices) != 1 or in_text(claim.sides[1]) != "0":
        return False
    ((name, over),) = claim.indices.items()
    square = t.Power(claim.sides[0], t.Integer(2))
    return in_text(t.Loop("sum", t.Range(name, over), square, ())) in zeros


def _is_zero(tree: Tree, zeros: Collection[str]) -> bool:
    if in_text(tree) in zeros:
        return True
    match bare(tree):
        case t.Sum() | t.Loop(operation="sum") as whole:
            return all(_is_zero(part, zeros) for part in t.parts(whole))
        case t.Product(factors):
            return any(_is_zero(factor, zeros) for factor in factors)
    return False


def _is_not_negative(tree: Tree) -> bool:
    match bare(tree):
        case t.Use(word):
            return word.name == "root"
        case t.Power(_, t.Integer(exponent, ())):
            return exponent % 2 == 0
    return False


def _divides_only_by(tree: Tree, nonzero: Collection[str]) -> bool:
    match tree:
        case t.Product(_, divisors) if not all(_is_nonzero(each, nonzero) for each in divisors):
            return False
        case t.Power(base, (constant, multiples)) if constant < 0 or multiples:
            if not _is_nonzero(base, nonzero):
                return False
    return all(_divides_only_by(part, nonzero) for part in t.parts(tree))


def _is_nonzero(tree: Tree, nonzero: Collection[str]) -> bool:
    match bare(tree):
        case t.Number(value):
            return value != 0
        case t.Power(base):
            return _is_nonzero(base, nonzero)
    return in_text(tree) in nonzero

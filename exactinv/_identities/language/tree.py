"""A claim as data. It can depend on n or on a position only where a prover sees that it does."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from flint import fmpq

# What an index runs over: "x", "y", the block "D" of a repeated eigenvalue, or PLAIN.
PLAIN = "#"  # 1..n; as the subscript of a word, any integer


class Number(NamedTuple):
    value: fmpq


class Parameter(NamedTuple):
    name: str


class Integer(NamedTuple):
    """A constant plus multiples of n and of indices."""

    constant: int
    multiples: tuple[tuple[str, int], ...] = ()

    @property
    def alone(self) -> str | None:
        """The name, if this is an index alone."""
        match self:
            case (0, ((name, 1),)) if name != "n":
                return name
        return None


class Sum(NamedTuple):
    added: tuple[Tree, ...]
    subtracted: tuple[Tree, ...]


class Product(NamedTuple):
    factors: tuple[Tree, ...]
    divisors: tuple[Tree, ...]
    guards: tuple[Tree, ...]  # factors such as 1 - delta[i,k]: where one is 0, so is the product


class Power(NamedTuple):
    base: Tree
    exponent: Integer


class Divisor(NamedTuple):
    """Marks what must not be zero, with its offset in the text."""

    inside: Tree
    start: int


class Use(NamedTuple):
    """Such as x[j], h or p'(a)."""

    word: Word
    primes: int
    subscripts: tuple[Integer, ...]
    arguments: tuple[Tree, ...]
    needs: tuple[str, ...]  # the indices on which it depends


class Loop(NamedTuple):
    operation: Literal["sum", "prod"]
    name: str  # of its index
    over: str
    excluded: tuple[Integer, ...]
    term: Tree
    needs: tuple[str, ...]


Tree = Number | Parameter | Integer | Sum | Product | Power | Divisor | Use | Loop


@dataclass(frozen=True, eq=False)
class Word:
    """A name with a meaning.

    At a given n it is ``value(world, *subscripts, *arguments)``, with positions counted from 0, or
    else its ``body``. For every n it is its ``body``; a word without one is known to the prover,
    or stays a symbol. ``basis`` says why the two agree, where that is not a definition.
    """

    name: str
    subscripts: Mapping[str, str]  # formal name -> the list that it subscripts
    arguments: tuple[str, ...]
    value: Callable[..., Any] | None
    body: Tree | None
    text: str  # of the body
    about: str  # what it is, for the reader
    basis: str

    @property
    def has_derivatives(self) -> bool:
        return self.name in ("p", "q")

    @property
    def usage(self) -> str:
        subscripts, arguments = ",".join(self.subscripts), ",".join(self.arguments)
        return self.name + (subscripts and f"[{subscripts}]") + (arguments and f"({arguments})")


@dataclass(frozen=True)
class Vocabulary:
    """The words of one setting, and the sizes of its lists."""

    words: Mapping[str, Word] = field(default_factory=dict)
    extra_x: int = 0  # 1 if x has n+1 nodes
    has_block: bool = False  # then y is what is left beside the block, and n may be 0
    refused: Mapping[str, str] = field(default_factory=dict)  # name -> why it has no meaning here


class Chain(NamedTuple):
    """Sides that are claimed to be equal, for each value of the free indices."""

    text: str
    sides: tuple[Tree, ...]
    indices: Mapping[str, str]  # free index -> what it runs over
    parameters: tuple[str, ...]


def parts(tree: Tree) -> tuple[Tree, ...]:
    match tree:
        case Sum(first, second) | Product(first, second):
            return first + second
        case Power(inside, _) | Divisor(inside, _) | Loop(term=inside):
            return (inside,)
        case Use():
            return tree.arguments
    return ()


def walk(tree: Tree) -> Iterator[Tree]:
    """The tree, its parts, and the bodies of its words."""
    yield tree
    bodies = (tree.word.body,) if isinstance(tree, Use) and tree.word.body is not None else ()
    for part in parts(tree) + bodies:
        yield from walk(part)


def is_guard(tree: Tree) -> bool:
    match tree:
        case Use(word) | Sum((Number(),), (Use(word),)):
            return word.name == "delta"
    return False


def size(tree: Tree, n: int) -> int:
    """About how many factors and terms there are at order n, with the powers written out."""
    inside = sum(size(part, n) for part in parts(tree))
    match tree:
        case Number(value):
            return 1 + value.height_bits() // 16
        case Power(_, (constant, multiples)):
            return inside * max(1, abs(constant + n * sum(abs(k) for _, k in multiples)), -constant)
        case Loop():
            return n * inside
        case Use(Word(value=None, body=body)) if body is not None:
            return size(body, n)
        case Use(arguments=(_, *_)):
            return n * inside * (1 + tree.primes)
    return max(inside, 1)

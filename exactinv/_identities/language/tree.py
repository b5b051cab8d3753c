"""A claim as data. It can depend on n or on a position only where a prover sees that it does."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from flint import fmpq

# What an index runs over: "x", "y", the block "D" of a repeated eigenvalue, or PLAIN.
PLAIN = "#"  # 1..n; as the subscript of a word, any integer
# The signs of left minus right that each relation allows.
SIGNS = {"<": (-1,), "<=": (-1, 0), "=": (0,), "!=": (-1, 1), ">=": (0, 1), ">": (1,)}


class Number(NamedTuple):
    value: fmpq


class Parameter(NamedTuple):
    name: str


class Integer(NamedTuple):
    """A constant plus multiples of n, of indices and of whole numbers."""

    constant: int
    multiples: tuple[tuple[str, int], ...] = ()

    @property
    def alone(self) -> str | None:
        """The name, if this is one name other than n."""
        match self:
            case (0, ((name, 1),)) if name != "n":
                return name
        return None

    @property
    def form(self) -> dict[Hashable, int]:
        return {"": self.constant, **dict(self.multiples)}


class Sum(NamedTuple):
    added: tuple[Tree, ...]
    subtracted: tuple[Tree, ...]


class Product(NamedTuple):
    factors: tuple[Tree, ...]
    divisors: tuple[Tree, ...]
    guards: tuple[Tree, ...] = ()  # such as 1 - delta[i,k]: where one is 0, so is the product


class Power(NamedTuple):
    base: Tree
    exponent: Integer


class QuadraticPower(NamedTuple):
    """A power such as a^(n*(n-1)/2). Its value is that of ``inside``, which has only Powers."""

    inside: Tree
    base: Tree
    exponent: Tree


class Divisor(NamedTuple):
    """Marks what must not be zero, with its offset in the text."""

    inside: Tree
    start: int


class Use(NamedTuple):
    """A word with its subscripts and arguments, such as x[j], h or p'(a)."""

    word: Word
    primes: int
    subscripts: tuple[Integer, ...]
    arguments: tuple[Tree, ...]
    needs: tuple[str, ...]  # the indices on which it depends


class Range(NamedTuple):
    """The values of a bound index: the positions in a list that stand in these relations."""

    name: str
    over: str
    excluded: tuple[Integer, ...] = ()
    limit: tuple[str, Integer] | None = None  # such as ("<", i)


class Loop(NamedTuple):
    operation: Literal["sum", "prod"]
    range: Range
    term: Tree
    needs: tuple[str, ...]


class Determinant(NamedTuple):
    rows: Range
    columns: Range
    entry: Tree
    needs: tuple[str, ...]


class Symmetric(NamedTuple):
    """The elementary or the complete symmetric function of a list, less the omitted positions."""

    kind: Literal["esym", "hsym"]
    degree: Integer
    word: Word  # the list
    omitted: tuple[Integer, ...]


Tree = (
    Number
    | Parameter
    | Integer
    | Sum
    | Product
    | Power
    | QuadraticPower
    | Divisor
    | Use
    | Loop
    | Determinant
    | Symmetric
)


@dataclass(frozen=True, eq=False)
class Word:
    """A name with a meaning.

    At a given n it is ``value(world, *subscripts, *arguments)``, with positions counted from 0, or
    else its ``body``. For every n it is its ``body``; a word without one is known to the prover,
    or stays a symbol. ``basis`` says why the two agree, where that is not a definition.
    """

    name: str
    subscripts: Mapping[str, str]  # formal name -> the list that it subscripts
    arguments: tuple[str, ...] = ()
    value: Callable[..., Any] | None = None
    body: Tree | None = None
    text: str = ""  # of the body
    about: str = ""  # what it is, for the reader
    basis: str = ""
    latex: str = ""  # with #1, #2 for the subscripts and then the arguments

    @property
    def is_list(self) -> bool:
        """Whether it stands for arbitrary real numbers, one for each value of its subscripts."""
        return bool(self.subscripts) and self.value is None and self.body is None

    @property
    def has_derivatives(self) -> bool:
        return self.name in ("p", "q")

    @property
    def usage(self) -> str:
        subscripts, arguments = ",".join(self.subscripts), ",".join(self.arguments)
        text = f"{self.name}[{subscripts}]" if subscripts else self.name
        return f"{text}({arguments})" if arguments else text


@dataclass(frozen=True)
class Vocabulary:
    """The words of one setting, and the sizes of its lists."""

    words: Mapping[str, Word] = field(default_factory=dict)
    extra_x: int = 0  # 1 if x has n+1 nodes
    has_block: bool = False  # then y is what is left beside the block, and n may be 0
    refused: Mapping[str, str] = field(default_factory=dict)  # name -> why it has no meaning here
    is_open: bool = False  # whether a text may bring in lists of its own; else it may have <=


class Condition(NamedTuple):
    """A side condition. ``difference`` is a positive multiple of left minus right."""

    left: Tree
    relation: str
    right: Tree
    difference: Integer
    is_real: bool  # whether it has a parameter; no prover uses such a one


class Chain(NamedTuple):
    """Sides that are claimed to be equal, for all free indices and whole numbers in its range."""

    text: str
    sides: tuple[Tree, ...]
    indices: Mapping[str, str]  # free index -> what it runs over
    parameters: tuple[str, ...]
    wholes: tuple[str, ...] = ()  # names for 0, 1, 2, ...
    conditions: tuple[Condition, ...] = ()
    smallest: int = 1  # a lower bound on n
    relation: str = "="  # in the catalogue also "<=", or "!=" for a premise

    @property
    def parts(self) -> list[Tree]:
        """All its subtrees, also within the bodies of words."""
        return [part for side in self.sides for part in walk(side)]

    @property
    def words(self) -> dict[str, Word]:
        """The words that it uses, also within the bodies of others."""
        uses = (part for part in self.parts if isinstance(part, Use | Symmetric))
        return {use.word.name: use.word for use in uses}


def parts(tree: Tree) -> tuple[Tree, ...]:
    match tree:
        case Sum(first, second) | Product(first, second):
            return first + second
        case Power(inside) | Divisor(inside) | QuadraticPower(inside):
            return (inside,)
        case Loop(term=inside) | Determinant(entry=inside):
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
        case Determinant():
            return n**3 * inside
        case Symmetric(degree=degree):
            return n * (n + abs(degree.constant))
        case Use(Word(value=None, body=body)) if body is not None:
            return size(body, n)
        case Use(arguments=(_, *_)):
            return n * inside * (1 + tree.primes)
    return max(inside, 1)

"""Text to a syntax tree. Nothing is evaluated here, and nothing is ever run as code.

Sums and products are flat, so the depth of a tree is bounded by the limit on nesting.
"""

from __future__ import annotations

from dataclasses import dataclass

from flint import fmpq

from exactinv._base import limits
from exactinv._base.errors import InputError
from exactinv._text.numerals import plain_number, quoted
from exactinv._text.tokens import Token, tokenize


@dataclass(frozen=True, slots=True)
class Numeral:
    value: fmpq


@dataclass(frozen=True, slots=True)
class Name:
    """A variable, or ``pi``."""

    name: str


@dataclass(frozen=True, slots=True)
class Sum:
    """``sum(added) - sum(subtracted)``. A negation has nothing added."""

    added: tuple[Node, ...]
    subtracted: tuple[Node, ...]


@dataclass(frozen=True, slots=True)
class Product:
    """``prod(factors) / prod(divisors)``, with at least one factor."""

    factors: tuple[Node, ...]
    divisors: tuple[Node, ...]


@dataclass(frozen=True, slots=True)
class Power:
    """A power, or a root: ``sqrt(2)`` is 2 to the power 1/2."""

    base: Node
    exponent: Node


@dataclass(frozen=True, slots=True)
class Call:
    """``cos`` or ``sin`` of one argument, or ``CRootOf`` of two."""

    function: str
    arguments: tuple[Node, ...]


Node = Numeral | Name | Sum | Product | Power | Call

_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_ROOTS = {"sqrt": 2, "√": 2, "cbrt": 3, "cuberoot": 3, "∛": 3, "∜": 4}
_FRACTIONS = {"rational", "fraction", "mpq", "fmpq"}
# What Python prints around a number, as in np.float64(0.5).
_WRAPPERS = _FRACTIONS | {"integer", "float", "decimal", "mpf", "mpz", "fmpz"}
_WRAPPERS |= {"float32", "float64", "longdouble", "int8", "int16", "int32", "int64"}
_FUNCTIONS = {*_ROOTS, *_WRAPPERS, "cos", "sin", "crootof", "rootof", "root", "surd", "nthroot"}


def parse(text: str) -> Node:
    """The syntax tree of ``text``.

    >>> parse("-2 t")
    Product(factors=(Sum(added=(), subtracted=(Numeral(value=2),)), Name(name='t')), divisors=())
    """
    return Parser(tokenize(text)).whole()


def _root(radicand: Node, index: Node | int) -> Node:
    if isinstance(index, int):
        return Power(radicand, Numeral(fmpq(1, index)))
    return Power(radicand, Product((Numeral(fmpq(1)),), (index,)))


def _call(name: str, arguments: list[Node], bracket: str) -> Node:
    match arguments:
        case [radicand] if name in _ROOTS:
            return _root(radicand, _ROOTS[name])
        case [_] if name in ("cos", "sin"):
            return Call(name, tuple(arguments))
        case [value] if name in _WRAPPERS:
            return value
        case [numerator, denominator] if name in _FRACTIONS:
            return Product((numerator,), (denominator,))
        case [_, _] if name in ("crootof", "rootof"):
            return Call("CRootOf", tuple(arguments))
        case [polynomial, index] | [polynomial, index, _] if name == "root" and bracket == "[":
            # Mathematica counts from 1; its third argument names a method.
            return Call("CRootOf", (polynomial, Sum((index,), (Numeral(fmpq(1)),))))
        case [radicand, index] if name in ("root", "surd", "nthroot"):
            return _root(radicand, index)
    raise InputError(f"wrong number of arguments for {name}")


class Parser:
    """Recursive descent, with the precedence of Python. A subclass may give names more meanings."""

    def __init__(self, tokens: list[Token]) -> None:
        self._rest = iter(tokens)
        self._next = next(self._rest)
        self._depth = 0

    def whole(self) -> Node:
        node = self._sum()
        if self._next.kind != "end":
            raise self._unexpected()
        return node

    def _take(self) -> Token:
        token, self._next = self._next, next(self._rest, self._next)
        return token

    def _accept(self, text: str) -> bool:
        if found := self._next.text == text:
            self._take()
        return found

    def _unexpected(self) -> InputError:
        token = self._next
        if token.kind == "end":
            return InputError("it ends too early")
        if token.kind == "numeral":
            return InputError(f"an operator or a separator is missing before {quoted(token.text)}")
        if token.text == ",":
            return InputError("unexpected ',' (write a decimal point, and no thousands separator)")
        return InputError(f"unexpected {quoted(token.text)}")

    def _sum(self) -> Node:
        added, subtracted = [self._product()], list[Node]()
        while self._next.text in ("+", "-"):
            (added if self._take().text == "+" else subtracted).append(self._product())
        return Sum(tuple(added), tuple(subtracted)) if subtracted or added[1:] else added[0]

    def _product(self) -> Node:
        factors, divisors = [self._power()], list[Node]()
        dividing = False
        while True:
            if self._next.text in ("*", "/"):
                dividing = self._take().text == "/"
                (divisors if dividing else factors).append(self._power())
            elif self._next.kind == "name" or self._next.text in ("(", "√", "∛", "∜"):
                factors.append(self._juxtaposed(dividing))
                dividing = False
            else:
                break
        return Product(tuple(factors), tuple(divisors)) if divisors or factors[1:] else factors[0]

    def _juxtaposed(self, after_divisor: bool) -> Node:
        """A factor with no ``*`` before it, unless people would read it in two ways."""
        first = self._next
        match factor := self._power():
            case Name(name) if name in ("i", "j", "I", "im"):
                raise InputError("complex numbers are not allowed")
            case Numeral() | Sum((), (Numeral(),)) | Product((Numeral(),), (Numeral(),)):
                # 1.23(4) is a value with its uncertainty, and 2\frac{1}{2} may be 5/2.
                raise InputError("two numbers stand side by side: write the operator")
        if after_divisor and not first.spaced:
            raise InputError("it is unclear where the denominator ends: write * or brackets")
        return factor

    def _power(self) -> Node:
        self._depth += 1
        if self._depth > limits.MAX_NESTING + 1:
            raise InputError(f"it is nested deeper than the limit of {limits.MAX_NESTING}")
        negative = False
        while self._next.text in ("+", "-"):
            negative ^= self._take().text == "-"
        node = self._atom()
        if self._accept("^"):
            node = Power(node, self._power())
        self._depth -= 1
        return Sum((), (node,)) if negative else node

    def _atom(self) -> Node:
        token = self._next
        if token.kind == "numeral":
            value = plain_number(self._take().text)
            assert value is not None
            return Numeral(value)
        if token.kind == "name":
            return self._named(self._take().text)
        if token.text in _ROOTS:
            self._take()
            return _root(self._power(), _ROOTS[token.text])
        if token.text in ("(", "{"):
            return self._group()
        raise self._unexpected()

    def _named(self, word: str) -> Node:
        name = word.lstrip("\\").lower()
        if word == r"\frac":
            return Product((self._group(),), (self._group(),))
        if word == r"\sqrt":
            index = self._group() if self._next.text == "[" else 2
            return _root(self._group(), index)
        if name in _FUNCTIONS or (word == "S" and self._next.text == "("):
            if word.startswith("\\") and self._next.text == r"\frac":
                return _call(name, [self._power()], "")
            bracket = self._next.text
            return _call("integer" if word == "S" else name, self._arguments(), bracket)
        if name == "pi":
            return Name("pi")
        if len(name) > 1 and self._next.text in ("(", "[") and not self._next.spaced:
            raise InputError(f"unknown function {quoted(word)}; code is never run")
        return Name(word.lstrip("\\"))

    def _group(self) -> Node:
        inside = self._arguments()
        if len(inside) > 1:
            raise InputError("unexpected ',' inside brackets")
        return inside[0]

    def _arguments(self) -> list[Node]:
        if self._next.text not in _CLOSERS:
            raise self._unexpected()
        closer = _CLOSERS[self._take().text]
        arguments = [self._sum()]
        self._accept("&")  # ends a function in Mathematica's Root[]
        while self._accept(","):
            arguments.append(self._sum())
        if not self._accept(closer):
            raise self._unexpected()
        return arguments

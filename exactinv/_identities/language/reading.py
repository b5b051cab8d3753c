"""Text to a tree, with errors that point at the character."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from exactinv._base import limits
from exactinv._base.errors import InputError
from exactinv._identities.language import tree as t
from exactinv._identities.language.tree import PLAIN, Chain, Integer, Tree, Vocabulary, Word
from exactinv._text import syntax
from exactinv._text.numerals import quoted
from exactinv._text.tokens import respelled, tokenize

_SHOWN = 40  # characters on each side of an error
_PRIMES = "'\N{PRIME}\N{RIGHT SINGLE QUOTATION MARK}"
_NO_FUNCTION = "there are no other functions, and a product needs a *"


def error_at(text: str, start: int, cause: str) -> InputError:
    first = max(start - _SHOWN, 0)
    shown = "".join(c if c.isprintable() else " " for c in text[first : start + _SHOWN])
    return InputError(f"character {start + 1}: {cause}\n  {shown}\n  {' ' * (start - first)}^")


def read(text: str, vocabulary: Vocabulary, *, smallest: int = 1) -> Chain:
    """The sides of ``text``. A subscript such as n-1 must exist for every n from ``smallest``."""
    return _Reader(text, vocabulary, smallest).chain()


class Define(NamedTuple):
    """A new ``Word``. Its ``head``, as "W[i:y,m:#](t)", says which list each subscript is of."""

    head: str
    value: Callable[..., Any] | None = None
    body: str | None = None
    about: str = ""
    basis: str = ""


def with_words(vocabulary: Vocabulary, *definitions: Define) -> Vocabulary:
    """More words, of which each may use those before it."""
    for head, value, text, about, basis in definitions:
        name, subscripts, arguments = re.findall(r"(\w+)(?:\[(.*)\])?(?:\((.*)\))?", head)[0]
        lists = dict(re.findall(r"(\w+):(.)", subscripts))
        formal, body = tuple(re.findall(r"\w+", arguments)), None
        if text is not None:
            chain = _Reader(text, vocabulary, 2, lists).chain()
            assert set(chain.parameters) <= set(formal) and chain.indices.keys() == lists.keys()
            (body,) = chain.sides
        word = Word(name, lists, formal, value, body, text or "", about, basis)
        vocabulary = replace(vocabulary, words={**vocabulary.words, name: word})
    return vocabulary


class _Parser(syntax.Parser):
    """Adds subscripts, primes, sums and =, and notes where each node starts.

    A word is ``Call(name, (subscripts, arguments))``, of which each part is a nameless Call.
    """

    def __init__(self, text: str, vocabulary: Vocabulary) -> None:
        super().__init__(tokenize(text))
        self._vocabulary = vocabulary
        self.starts: dict[int, int] = {}  # by the identity of the node
        self._kept: list[syntax.Node] = []  # so that no identity is used twice

    @property
    def start(self) -> int:
        return self._next.start

    def sides(self) -> list[syntax.Node]:
        sides = [self._sum()]
        while self._accept("="):
            self._accept("=")
            sides.append(self._sum())
        if self._next.kind != "end":
            raise self._unexpected()
        return sides

    def _marked(self, read: Callable[[], syntax.Node]) -> syntax.Node:
        start, node = self.start, read()
        self.starts.setdefault(id(node), start)
        self._kept.append(node)
        return node

    def _sum(self) -> syntax.Node:
        return self._marked(super()._sum)

    def _power(self) -> syntax.Node:
        limits.check("the depth of nesting", self._depth, limits.MAX_IDENTITY_NESTING)
        return self._marked(super()._power)

    def _juxtaposed(self, after_divisor: bool) -> syntax.Node:
        if self._next.text in ("i", "j", "I", "im") and not after_divisor:
            return self._power()  # a name here, not the imaginary unit
        return super()._juxtaposed(after_divisor)

    def _unexpected(self) -> InputError:
        return InputError("unexpected ','") if self._next.text == "," else super()._unexpected()

    def _atom(self) -> syntax.Node:
        if reason := self._vocabulary.refused.get(self._next.text):
            raise InputError(reason)
        return self._marked(super()._atom)

    def _named(self, word: str) -> syntax.Node:
        if word == r"\frac":
            return super()._named(word)
        name = word.lstrip("\\")
        if name in ("sum", "prod"):
            return self._loop(name)
        known, primes = self._vocabulary.words.get(name), ""
        while self._next.kind == "mark" and self._next.text in _PRIMES:
            primes += "'" * len(self._take().text)
        subscripts = self._arguments() if self._next.text == "[" else []
        # h(a - 1) and n(n - 1) are products, but f(a) is more likely meant as a function.
        is_factor = (name == "n" or self._next.spaced) if known is None else not known.arguments
        arguments = self._arguments() if self._next.text == "(" and not is_factor else []
        if known is None and not (primes or subscripts or arguments):
            return syntax.Name(name)
        groups = syntax.Call("", tuple(subscripts)), syntax.Call("", tuple(arguments))
        return syntax.Call(name + primes, groups)

    def _loop(self, operation: str) -> syntax.Node:
        usage = InputError(f"write {operation}(j, term) or {operation}(k != j, term)")
        if not self._accept("(") or self._next.kind != "name":
            raise usage
        name = self._next.text
        index = self._marked(lambda: syntax.Name(self._take().text))
        excluded = []
        while self._accept("≠") or (self._accept("!") and self._accept("=")):
            excluded.append(self._sum())
        if not self._accept(","):
            raise usage
        term = self._sum()
        if self._next.text in ("=", ""):
            raise InputError(f"a ) is missing: the {operation} over {name} is not closed")
        if not self._accept(")"):
            raise usage if self._next.text == "," else self._unexpected()
        return syntax.Call(operation, (index, term, *excluded))


class _Reader:
    """Tells indices from parameters, and finds what each index runs over."""

    def __init__(
        self, text: str, vocabulary: Vocabulary, smallest: int, formal: Mapping[str, str] = {}
    ) -> None:
        if not text.strip():
            raise InputError("the text is empty: give an identity, such as 'sum(j, 1) = n'")
        limits.check("the length of the text", len(text), limits.MAX_IDENTITY_LENGTH)
        self._text, self._vocabulary, self._smallest = respelled(text), vocabulary, smallest
        self._parser = _Parser(text, vocabulary)
        self._free = dict(formal)
        self._bound: list[dict[str, str]] = []  # one index each, the innermost last
        self._parameters: dict[str, None] = {}
        self._used: list[str] = []
        self._knows_indices = False

    def chain(self) -> Chain:
        try:
            nodes = self._parser.sides()
        except InputError as error:
            raise error_at(self._text, self._parser.start, str(error)) from None
        for node in nodes:  # A name is an index even before the subscript that shows it to be.
            self._tree(node)
        self._knows_indices, self._parameters = True, {}
        sides = tuple(map(self._tree, nodes))
        self._check_indices(nodes[0])
        size = sum(t.size(side, 1) for side in sides)
        limits.check("the number of factors and terms", size, limits.MAX_IDENTITY_SIZE)
        return Chain(self._text, sides, self._free, tuple(self._parameters))

    def _start(self, node: syntax.Node) -> int:
        return self._parser.starts.get(id(node), 0)

    def _error(self, node: syntax.Node, cause: str) -> InputError:
        return error_at(self._text, self._start(node), cause)

    def _check(self, node: syntax.Node, what: str, size: int, limit: int) -> None:
        try:
            limits.check(what, size, limit)
        except InputError as error:
            raise self._error(node, str(error)) from None

    def _check_indices(self, node: syntax.Node) -> None:
        count = len(self._free) + len(self._bound)
        self._check(node, "the number of indices in use", count, limits.MAX_IDENTITY_INDICES)

    def _scope(self, name: str) -> dict[str, str]:
        return next((scope for scope in reversed(self._bound) if name in scope), self._free)

    def _tree(self, node: syntax.Node) -> Tree:
        match node:
            case syntax.Numeral(value):
                return t.Number(value)
            case syntax.Name(name) if name == "n" or name in self._scope(name):
                return self._integer(node)
            case syntax.Name(name):
                if re.fullmatch(r"[xy]_\w+", name):
                    raise self._error(node, f"write {name[0]}[{name[2:]}] for a node")
                self._parameters[name] = None
                return t.Parameter(name)
            case syntax.Sum(added, subtracted):
                return t.Sum(tuple(map(self._tree, added)), tuple(map(self._tree, subtracted)))
            case syntax.Product(factors, divisors):
                above = tuple(map(self._tree, factors))
                below = (t.Divisor(self._tree(each), self._start(each)) for each in divisors)
                return t.Product(above, tuple(below), tuple(filter(t.is_guard, above)))
            case syntax.Power(base, exponent):
                inside = t.Divisor(self._tree(base), self._start(base))
                return t.Power(inside, self._integer(exponent))
            case syntax.Call("sum" | "prod", _):
                return self._loop(node)
        return self._use(node)

    def _loop(self, node: syntax.Call) -> Tree:
        index, term, *excluded = node.arguments
        assert isinstance(index, syntax.Name)
        name, first = index.name, len(self._used)
        if name == "n" or name in self._vocabulary.words:
            raise self._error(index, f"{name} has a meaning already: choose another index")
        others = tuple(self._subscript(each, PLAIN) for each in excluded)
        if any(other.alone == name for other in others):
            raise self._error(excluded[0], f"{name} cannot differ from itself")
        self._bound.append({name: PLAIN})
        self._check_indices(index)
        inside = self._tree(term)
        over = self._bound.pop()[name]
        for each, other in zip(excluded, others):
            self._check_position(each, other, over)
        self._used[first:] = needs = tuple({*self._used[first:]} - {name})
        return t.Loop(
            "sum" if node.function == "sum" else "prod", name, over, others, inside, needs
        )

    def _use(self, node: syntax.Node) -> Tree:
        assert isinstance(node, syntax.Call)
        name, first = node.function.rstrip("'"), len(self._used)
        primes = len(node.function) - len(name)
        subscripts, arguments = (g.arguments for g in node.arguments if isinstance(g, syntax.Call))
        if (word := self._vocabulary.words.get(name)) is None:
            known = ", ".join(each.usage for each in self._vocabulary.words.values())
            raise self._error(node, f"{quoted(name)} is none of {known}; {_NO_FUNCTION}")
        counts = len(word.subscripts), len(word.arguments)
        if (len(subscripts), len(arguments)) != counts or (primes and not word.has_derivatives):
            raise self._error(node, f"write {word.usage}")
        self._check(node, "the number of primes", primes, limits.MAX_IDENTITY_INTEGER)
        integers = tuple(map(self._subscript, subscripts, word.subscripts.values()))
        inside = tuple(map(self._tree, arguments))
        return t.Use(word, primes, integers, inside, tuple({*self._used[first:]}))

    def _subscript(self, node: syntax.Node, over: str) -> Integer:
        for name in _names(node):
            if name != "n":
                self._scope(name).setdefault(name, PLAIN)
        integer = self._integer(node)
        if over == PLAIN:
            return integer
        self._check_position(node, integer, over)
        if index := integer.alone:
            scope = self._scope(index)
            if scope[index] == PLAIN:
                scope[index] = over
            elif scope[index] != over and self._vocabulary.extra_x:
                raise self._error(node, f"{index} cannot run over both the n+1 x and the n y")
        return integer

    def _check_position(self, node: syntax.Node, integer: Integer, over: str) -> None:
        if integer.alone:
            return
        if integer.multiples not in ((), (("n", 1),)):
            raise self._error(node, "a position is an index, 1 or n")
        n = self._smallest
        position = integer.constant + n * len(integer.multiples)
        if not 1 <= position <= n + self._vocabulary.extra_x * (over == "x"):
            raise self._error(node, f"there is no position {position} when n = {n}")

    def _integer(self, node: syntax.Node) -> Integer:
        multiples = self._linear(node)
        largest = max(map(abs, multiples.values()), default=0)
        self._check(node, "this integer", largest, limits.MAX_IDENTITY_INTEGER)
        constant = multiples.pop("", 0)
        self._used += [name for name in multiples if name != "n"]
        return Integer(constant, tuple((name, k) for name, k in multiples.items() if k))

    def _linear(self, node: syntax.Node) -> Counter[str]:
        """The multiple of each name; "" has the constant."""
        match node:
            case syntax.Numeral(value) if value.q == 1:
                return Counter({"": int(value.p)})
            case syntax.Name(name):
                if name == "n" or name in self._scope(name) or not self._knows_indices:
                    return Counter({name: 1})
            case syntax.Sum(added, subtracted):
                total = Counter[str]()
                for part in added:
                    total.update(self._linear(part))
                for part in subtracted:
                    total.subtract(self._linear(part))
                return total
            case syntax.Product((first, second), ()):
                scale, other = sorted(map(self._linear, (first, second)), key=max)
                if set(scale) == {""}:
                    return Counter({name: scale[""] * k for name, k in other.items()})
        raise self._error(node, "an exponent or a subscript is an integer, such as 2 or n - 1")


def _names(node: syntax.Node) -> Iterator[str]:
    match node:
        case syntax.Name(name):
            yield name
        case syntax.Sum(first, second) | syntax.Product(first, second):
            for part in first + second:
                yield from _names(part)

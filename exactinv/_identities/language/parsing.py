"""Text to syntax: the grammar of numbers, with subscripts, sums, determinants and conditions."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from exactinv._base import limits
from exactinv._base.errors import InputError
from exactinv._identities.language.tree import Vocabulary
from exactinv._text import syntax
from exactinv._text.syntax import Call, Name, Node
from exactinv._text.tokens import respelled, tokenize

_SHOWN = 40  # characters on each side of an error
_PRIMES = "'\N{PRIME}\N{RIGHT SINGLE QUOTATION MARK}"
_RELATIONS = {"≠": "!=", "≤": "<=", "≥": ">=", r"\ne": "!=", r"\le": "<=", r"\ge": ">="}
_RELATIONS |= {r"\neq": "!=", r"\leq": "<=", r"\geq": ">="}
_USAGE = {
    "sum": "write sum(j, term), sum(k != j, term) or sum(k < j, term)",
    "prod": "write prod(j, term), prod(k != j, term) or prod(k < j, term)",
    "det": "write det(C), or det(i, j, entry)",
}


def error_at(text: str, start: int, cause: str) -> InputError:
    first = max(start - _SHOWN, 0)
    shown = "".join(c if c.isprintable() else " " for c in text[first : start + _SHOWN])
    return InputError(f"character {start + 1}: {cause}\n  {shown}\n  {' ' * (start - first)}^")


def names_in(node: Node) -> Iterator[str]:
    """The names in an arithmetical expression."""
    match node:
        case Name(name):
            yield name
        case syntax.Sum(first, second) | syntax.Product(first, second):
            for part in first + second:
                yield from names_in(part)
        case syntax.Power(base, _):
            yield from names_in(base)


class Parsed(NamedTuple):
    sides: list[Node]
    relation: str
    conditions: list[tuple[Node, str, Node]]


class Parser(syntax.Parser):
    """Notes where each node starts, and which names are used as indices.

    A word is ``Call(name, (subscripts, arguments))``, of which each part is a nameless Call.
    A sum, product or determinant is ``Call(operation, (*ranges, term))``. A range is a nameless
    Call of its index and of one ``Call(relation, (position,))`` for each restriction.
    """

    def __init__(self, text: str, vocabulary: Vocabulary) -> None:
        tokens = tokenize(text)
        # As marks, these end a product instead of joining it as factors.
        marks = {"for", "and", *_RELATIONS}
        super().__init__([k._replace(kind="mark") if k.text in marks else k for k in tokens])
        self._source, self._vocabulary = respelled(text), vocabulary
        self._starts: dict[int, int] = {}  # by the identity of the node
        self._kept: list[Node] = []  # so that no identity is used twice
        self.indices: set[str] = set()

    @property
    def start(self) -> int:
        return self._next.start

    def start_of(self, node: Node) -> int:
        return self._starts.get(id(node), 0)

    def placed(self, node: Node, start: int) -> Node:
        self._starts.setdefault(id(node), start)
        self._kept.append(node)
        return node

    def subscripted(self, node: Name) -> Call | None:
        """f[k] for f_k, and C[i,j] for C_ij, where the text has those indices."""
        stem, _, tail = node.name.rpartition("_")
        indices = self.indices - {"n"}
        subscripts: list[Node]
        if not stem or not tail:
            return None
        if tail in indices and "_" in stem and stem.rpartition("_")[2] in indices:
            cause = "write two subscripts in brackets, as in a[i,j]"
            raise error_at(self._source, self.start_of(node), cause)
        if tail in indices or (stem in ("x", "y") and tail == "n"):
            subscripts = [Name(tail)]
        elif len(tail) == 2 and set(tail) <= indices:
            subscripts = [Name(letter) for letter in tail]
        elif stem in ("x", "y") and tail.isascii() and tail.isdigit():
            subscripts = [syntax.parse(tail)]
        else:
            return None
        return self.call(stem, subscripts, node)

    def call(self, name: str, subscripts: list[Node], place: Node) -> Call:
        """The node of a word with these subscripts, which starts where that place does."""
        call = Call(name, (Call("", tuple(subscripts)), Call("", ())))
        for each in (call, *subscripts):
            self.placed(each, self.start_of(place))
        return call

    def claim(self) -> Parsed:
        sides, relation = [self._sum()], "="
        if self._next.text in ("<", "!") and not self._vocabulary.is_open:
            relation = self._relation()
            sides.append(self._sum())
        while relation == "=" and self._accept("="):
            self._accept("=")
            sides.append(self._sum())
        if self._next.text == ",":
            raise InputError("unexpected ','; a side condition is written as '... for n > 1'")
        conditions = list(self._conditions()) if self._accept("for") else []
        if self._next.text in ("<", ">", *_RELATIONS):
            raise InputError(f"{self._unexpected()}: only equations are proved")
        if self._next.kind != "end":
            raise self._unexpected()
        return Parsed(sides, relation, conditions)

    def _conditions(self) -> Iterator[tuple[Node, str, Node]]:
        is_quantified = self._accept("all") or self._accept("every")
        while True:
            left, relation = self._sum(), self._relation()
            if not relation and not (is_quantified and isinstance(left, Name)):
                raise InputError("a condition is an inequality, such as n > 1 or 0 <= r <= n - 2")
            while relation:
                right = self._sum()
                yield left, relation, right
                left, relation = right, self._relation()
            if not (self._accept(",") or self._accept("and")):
                return

    def _relation(self) -> str:
        """The relation that comes next, or else ""."""
        if self._next.text in _RELATIONS:
            return _RELATIONS[self._take().text]
        if self._next.text not in ("<", ">", "!", "="):
            return ""
        first = self._take().text
        if self._accept("=") and first != "=":
            return first + "="
        if first == "!":
            raise InputError("'!' must be part of '!='")
        return first

    def _marked(self, read: Callable[[], Node]) -> Node:
        start = self.start
        return self.placed(read(), start)

    def _sum(self) -> Node:
        return self._marked(super()._sum)

    def _power(self) -> Node:
        limits.check("the depth of nesting", self._depth, limits.MAX_IDENTITY_NESTING)
        return self._marked(super()._power)

    def _juxtaposed(self, after_divisor: bool) -> Node:
        if self._next.text in ("i", "j", "I", "im") and not after_divisor:
            return self._power()  # a name here, not the imaginary unit
        return super()._juxtaposed(after_divisor)

    def _unexpected(self) -> InputError:
        if self._next.text == "!":
            return InputError("unexpected '!': write n! as prod(k, k)")
        return InputError("unexpected ','") if self._next.text == "," else super()._unexpected()

    def _atom(self) -> Node:
        if reason := self._vocabulary.refused.get(self._next.text):
            raise InputError(reason)
        return self._marked(super()._atom)

    def _named(self, word: str) -> Node:
        if word == r"\frac":
            return super()._named(word)
        name = word.lstrip("\\")
        if name.partition("_")[0] in ("sum", "prod") and word != name:
            raise InputError(_USAGE[name.partition("_")[0]])
        if name in ("sum", "prod") or (name == "det" and name not in self._vocabulary.words):
            return self._loop(name)
        has_braces = name.endswith("_") and self._next.text in ("{", "(")
        name = name[:-1] if has_braces else name
        known, primes = self._vocabulary.words.get(name), ""
        while self._next.kind == "mark" and self._next.text in _PRIMES:
            primes += "'" * len(self._take().text)
        subscripts = self._arguments() if has_braces or self._next.text == "[" else []
        self.indices.update(index for each in subscripts for index in names_in(each))
        stem, _, index = name.rpartition("_")
        if stem in ("x", "y") and index.isidentifier():
            self.indices.add(index)
        # h(a - 1), n(n - 1) and x_j(a - 1) are products, but f(a) is more likely a function.
        if known is not None:
            is_factor = not known.arguments
        elif name in ("esym", "hsym"):
            is_factor = False
        else:
            is_index = name in self.indices and not self._next.spaced
            is_factor = name == "n" or self._next.spaced or is_index or bool(subscripts)
            is_factor = is_factor or stem in ("x", "y")
        arguments = self._arguments() if self._next.text == "(" and not is_factor else []
        if known is None and not (primes or subscripts or arguments):
            return Name(name)
        return Call(name + primes, (Call("", tuple(subscripts)), Call("", tuple(arguments))))

    def _loop(self, operation: str) -> Node:
        usage = InputError(_USAGE[operation])
        if not self._accept("("):
            raise usage
        ranges = [self._range(usage)]
        if operation == "det" and not ranges[0].arguments[1:] and self._accept(")"):
            return Call(operation, ranges[0].arguments)  # of a matrix with a name
        if operation == "det":
            if not self._accept(","):
                raise usage
            ranges.append(self._range(usage))
        if not self._accept(","):
            raise usage
        self.indices.update(name for each in ranges for name in names_in(each.arguments[0]))
        term = self._sum()
        if self._next.text in ("=", ""):
            (index,) = names_in(ranges[0].arguments[0])
            raise InputError(f"a ) is missing: the {operation} over {index} is not closed")
        if not self._accept(")"):
            raise usage if self._next.text == "," else self._unexpected()
        return Call(operation, (*ranges, term))

    def _range(self, usage: InputError) -> Call:
        if self._next.kind != "name":
            raise usage
        parts = [self._marked(lambda: Name(self._take().text))]
        while self._next.text != "=" and (relation := self._relation()):
            position = self._sum()
            self.indices.update(names_in(position))
            parts.append(Call(relation, (position,)))
        return Call("", tuple(parts))

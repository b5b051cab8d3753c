"""Syntax to a tree: the kind of each name, with errors that point at the character."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager

from exactinv._base import limits
from exactinv._base.errors import InputError
from exactinv._identities.language import integers
from exactinv._identities.language import tree as t
from exactinv._identities.language.names import Names
from exactinv._identities.language.parsing import Parser, error_at, names_in
from exactinv._identities.language.tree import PLAIN, Chain, Integer, Tree, Vocabulary, Word
from exactinv._text import syntax
from exactinv._text.numerals import quoted
from exactinv._text.syntax import Call, Name, Node
from exactinv._text.tokens import respelled

_NO_FUNCTION = "there are no other functions; a list is written f[k], and a product needs a *"
_NO_INTEGER = "an exponent or a subscript is an integer, such as 2 or n - 1"
_NOT_LINEAR = "a condition is linear in n, the indices, the exponents and the parameters"


def read(
    text: str,
    vocabulary: Vocabulary,
    *,
    smallest: int = 1,
    formal: Mapping[str, str] = {},
    wholes: Collection[str] = (),
) -> Chain:
    """The claim in ``text``. A subscript such as n-1 must exist for every n from ``smallest``.

    The ``formal`` names are free indices over those lists, and the ``wholes`` are whole numbers.
    """
    if not text.strip():
        raise InputError("the text is empty: give an identity, such as 'sum(j, 1) = n'")
    limits.check("the length of the text", len(text), limits.MAX_IDENTITY_LENGTH)
    return _Reader(text, vocabulary, smallest, Names(formal, wholes)).chain()


class _Reader:
    """Reads twice, as a name is an index even before the subscript that shows it to be."""

    def __init__(self, text: str, vocabulary: Vocabulary, smallest: int, names: Names) -> None:
        self._text, self._vocabulary, self._smallest = respelled(text), vocabulary, smallest
        self._parser, self._names = Parser(text, vocabulary), names

    def chain(self) -> Chain:
        names = self._names
        try:
            nodes, relation, clauses = self._parser.claim()
        except InputError as error:
            raise error_at(self._text, self._parser.start, str(error)) from None
        for node in nodes:
            self._tree(node)
        names.settle({name for a, _, b in clauses for name in (*names_in(a), *names_in(b))})
        conditions = tuple(self._condition(*clause) for clause in clauses)
        if conditions:
            extra = {name: self._extra(over) for name, over in names.free.items()}
            region = integers.region_of(conditions, names.wholes, extra, self._smallest)
            if region.is_empty:
                raise self._error(clauses[0][0], "nothing meets these conditions")
            self._smallest = int(region.least({"n": 1}))
        sides = tuple(map(self._tree, nodes))
        self._check_indices(nodes[0])
        size = sum(t.size(side, 1) for side in sides)
        limits.check("the number of factors and terms", size, limits.MAX_IDENTITY_SIZE)
        kinds = names.free, tuple(names.parameters), tuple(names.wholes)
        return Chain(self._text, sides, *kinds, conditions, self._smallest, relation)

    def _error(self, node: Node, cause: str) -> InputError:
        return error_at(self._text, self._parser.start_of(node), cause)

    def _check(self, node: Node, what: str, size: int, limit: int) -> None:
        try:
            limits.check(what, size, limit)
        except InputError as error:
            raise self._error(node, str(error)) from None

    def _check_indices(self, node: Node) -> None:
        count = len(self._names.ranges) + len(self._names.wholes)
        self._check(node, "the number of indices in use", count, limits.MAX_IDENTITY_INDICES)

    def _extra(self, over: str) -> int:
        """By how much the list is longer than n."""
        return self._vocabulary.extra_x if over == "x" else 0

    def _condition(self, left: Node, relation: str, right: Node) -> t.Condition:
        names = self._names
        with self._numerical(_NOT_LINEAR):
            terms = integers.polynomial(syntax.Sum((left,), (right,)))
            difference = integers.cleared(terms, left)
        for side in (left, right):
            for name in names_in(side):
                if self._parser.subscripted(Name(name)):
                    raise self._error(side, _NOT_LINEAR)
                if not names.is_integer(name) and name not in names.parameters:
                    raise self._error(side, f"{name} does not occur in the claim")
        is_real = not all(names.is_integer(name) for name, _ in difference.multiples)
        if not is_real:
            self._check_size(left, difference)
        return t.Condition(self._tree(left), relation, self._tree(right), difference, is_real)

    def _tree(self, node: Node) -> Tree:
        match node:
            case syntax.Numeral(value):
                return t.Number(value)
            case Name(name) if self._names.is_integer(name):
                return self._integer(node)
            case Name(name):
                if word := self._parser.subscripted(node):
                    return self._use(word)
                self._names.parameters[name] = None
                return t.Parameter(name)
            case syntax.Sum(added, subtracted):
                return t.Sum(tuple(map(self._tree, added)), tuple(map(self._tree, subtracted)))
            case syntax.Product(factors, divisors):
                above = tuple(map(self._tree, factors))
                below = tuple(map(self._divisor, divisors))
                return t.Product(above, below, tuple(filter(t.is_guard, above)))
            case syntax.Power(base, exponent):
                return self._power(self._divisor(base), exponent)
            case Call("sum" | "prod" | "det", _):
                return self._loop(node)
            case Call("esym" | "hsym", _):
                return self._symmetric(node)
        assert isinstance(node, Call)
        return self._use(node)

    def _divisor(self, node: Node) -> Tree:
        return t.Divisor(self._tree(node), self._parser.start_of(node))

    def _power(self, base: Tree, exponent: Node) -> Tree:
        self._note_exponent(exponent)
        with self._numerical(_NO_INTEGER):
            terms = integers.polynomial(exponent)
            if integers.is_linear(terms):
                return t.Power(base, self._integer(exponent))
            self._check_size(exponent, Integer(max(int(abs(c).ceil()) for c in terms.values())))
            inside = integers.quadratic_power(base, terms, self._names.ranges, exponent)
        return t.QuadraticPower(inside, base, self._tree(exponent))

    def _note_exponent(self, node: Node) -> None:
        for name in names_in(node):
            if self._parser.subscripted(Name(name)):
                raise self._error(node, _NO_INTEGER)
            self._names.note_exponent(name)

    def _loop(self, node: Call) -> Tree:
        if len(node.arguments) == 1:
            return self._loop(self._by_entries(node.arguments[0]))
        *heads, term = node.arguments
        names = self._names
        with names.watching() as needs:
            ranges = [self._range(head) for head in heads]
            if len({each.name for each in ranges}) < len(ranges):
                raise self._error(node, "rows and columns need different indices")
            with names.binding([each.name for each in ranges]) as lists:
                self._check_indices(_parts(heads[-1])[0])
                inside = self._tree(term)
            ranges = self._placed(node, [each._replace(over=lists[each.name]) for each in ranges])
        if node.function == "det":
            return t.Determinant(ranges[0], ranges[1], inside, tuple(needs))
        return t.Loop("sum" if node.function == "sum" else "prod", ranges[0], inside, tuple(needs))

    def _by_entries(self, matrix: Node) -> Call:
        """det(i, j, C[i,j]) for det(C)."""
        (name,) = names_in(matrix)
        if reason := self._vocabulary.refused.get(name):
            raise self._error(matrix, reason)
        row, column = Name("i"), Name("j")
        entry = self._parser.call(name, [row, column], matrix)
        whole = Call("det", (Call("", (row,)), Call("", (column,)), entry))
        self._parser.placed(whole, self._parser.start_of(matrix))
        return whole

    def _range(self, head: Node) -> t.Range:
        index, *restrictions = _parts(head)
        (name,) = names_in(index)
        if name == "n" or name in self._vocabulary.words:
            raise self._error(index, f"{name} has a meaning already: choose another index")
        excluded, limit = [], None
        for each in restrictions:
            assert isinstance(each, Call)
            (node,) = each.arguments
            position = self._subscript(node, PLAIN, is_position=True)
            if position.alone == name:
                raise self._error(node, f"{name} cannot be compared with itself")
            if each.function == "!=":
                excluded.append(position)
            elif limit or each.function == "=":
                raise self._error(node, "an index has one limit: nest one sum in another for more")
            else:
                limit = each.function, position
        return t.Range(name, PLAIN, tuple(excluded), limit)

    def _placed(self, node: Call, ranges: list[t.Range]) -> list[t.Range]:
        """The ranges, checked now that it is known what they run over."""
        if node.function == "det":
            rows, columns = ranges
            counts = {len(rows.excluded), len(columns.excluded)}
            if rows.limit or columns.limit or counts not in ({0}, {1}):
                raise self._error(node, "a minor leaves out one row and one column, with !=")
            lists = {each.over for each in ranges} - {PLAIN}
            if len({self._extra(over) for over in lists}) > 1:
                raise self._error(node, "this matrix is not square: x has n+1 nodes, and y has n")
            ranges = [each._replace(over=min(lists, default=PLAIN)) for each in ranges]
        placed = []
        for head, each in zip(node.arguments, ranges):
            positions = [_parts(restriction)[0] for restriction in _parts(head)[1:]]
            over = each.over
            if each.limit and over == PLAIN:  # It runs over the list of its limit.
                over = self._names.ranges.get(each.limit[1].alone or "", PLAIN)
            for position in positions:
                if self._vocabulary.extra_x and each.limit:
                    self._subscript(position, over)
                self._check_position(position, self._integer(position), over)
            placed.append(each._replace(over=over))
        return placed

    def _symmetric(self, node: Call) -> Tree:
        subscripts, arguments = map(_parts, node.arguments)
        usage = self._error(node, f"write {node.function}(r, x), with a degree and a list")
        if subscripts or len(arguments) not in (2, 3):
            raise usage
        degree, items, *omitted = arguments
        name = items.name if isinstance(items, Name) else getattr(items, "function", "")
        if not name or (isinstance(items, Call) and any(map(_parts, items.arguments))):
            raise usage
        word = self._vocabulary.words.get(name) or self._list(items, name, [])
        if len(word.subscripts) != 1 or not (word.is_list or name in ("x", "y")):
            raise usage
        self._note_exponent(degree)
        for each in names_in(degree):
            self._names.note_degree(each)
        (over,) = word.subscripts.values()
        positions = tuple(self._subscript(position, over) for position in omitted)
        kind = node.function == "esym"
        return t.Symmetric("esym" if kind else "hsym", self._integer(degree), word, positions)

    def _use(self, node: Call) -> Tree:
        name = node.function.rstrip("'")
        primes = len(node.function) - len(name)
        subscripts, arguments = map(_parts, node.arguments)
        word = self._vocabulary.words.get(name)
        if word is None and subscripts and not primes:
            word = self._list(node, name, list(subscripts))
        if word is None:
            known = ", ".join(each.usage for each in self._vocabulary.words.values())
            raise self._error(node, f"{quoted(name)} is none of {known}; {_NO_FUNCTION}")
        counts = len(word.subscripts), len(word.arguments)
        if (len(subscripts), len(arguments)) != counts or (primes and not word.has_derivatives):
            other = "" if subscripts or arguments else ", or give the parameter another name"
            raise self._error(node, f"write {word.usage}{other}")
        self._check(node, "the number of primes", primes, limits.MAX_IDENTITY_INTEGER)
        lists = list(word.subscripts.values())
        if word.is_list and not self._names.is_settled and name in self._names.lists:
            lists = [PLAIN] * len(lists)  # In a step, its indices tell how long it is.
        with self._names.watching() as needs:
            positions = tuple(
                self._subscript(each, over, is_position=name != "delta")
                for each, over in zip(subscripts, lists)
            )
            inside = tuple(map(self._tree, arguments))
        return t.Use(word, primes, positions, inside, tuple(needs))

    def _list(self, node: Node, name: str, subscripts: list[Node]) -> Word:
        """The word for a list, or a matrix, of arbitrary numbers that the text brings in."""
        names = self._names
        if reason := self._vocabulary.refused.get(name):
            raise self._error(node, reason)
        if name == "n" or name in names.ranges or not self._vocabulary.is_open:
            raise self._error(node, f"{name} cannot be a list")
        if len(subscripts) > 2:
            raise self._error(node, "a list has one subscript, and a matrix two")
        formal = "k" if len(subscripts) < 2 else "ij"
        names.lists.setdefault(name, Word(name, dict.fromkeys(formal, "y")))
        if self._vocabulary.extra_x and not names.is_settled:
            for letter, each in zip(formal, subscripts):
                names.note_subscript(name, letter, each)
        return names.lists[name]

    def _subscript(self, node: Node, over: str, *, is_position: bool = True) -> Integer:
        for name in names_in(node):
            self._names.note_index(name, is_position=is_position)
        integer = self._integer(node)
        if over == PLAIN:
            return integer
        self._check_position(node, integer, over)
        if index := integer.alone:
            before = self._names.runs_over(index, over)
            if before != over and self._vocabulary.extra_x:
                raise self._error(node, f"{index} cannot run over both the n+1 x and the n y")
        return integer

    def _check_position(self, node: Node, integer: Integer, over: str) -> None:
        if integer.alone and integer.alone not in self._names.wholes:
            return
        if integer.multiples not in ((), (("n", 1),)):
            raise self._error(node, "a position is an index, 1 or n")
        n = self._smallest
        position = integer.constant + n * len(integer.multiples)
        if self._names.is_settled and not 1 <= position <= n + self._extra(over):
            cause = f"there is no position {position} when n = {n}"
            missing = max(position - n - self._extra(over), 1 - position)
            if (position < 1) == bool(integer.multiples):
                cause += f"; end the claim with 'for n >= {n + missing}'"
            raise self._error(node, cause)

    @contextmanager
    def _numerical(self, cause: str) -> Iterator[None]:
        try:
            yield
        except integers.NoPolynomial as error:
            raise self._error(error.node, cause) from None

    def _integer(self, node: Node) -> Integer:
        with self._numerical(_NO_INTEGER):
            integer = integers.as_integer(integers.polynomial(node), node)
        self._check_size(node, integer)
        self._names.note_use(name for name, _ in integer.multiples)
        return integer

    def _check_size(self, node: Node, integer: Integer) -> None:
        largest = max(map(abs, integer.form.values()))
        self._check(node, "this integer", largest, limits.MAX_IDENTITY_INTEGER)


def _parts(node: Node) -> tuple[Node, ...]:
    assert isinstance(node, Call)
    return node.arguments

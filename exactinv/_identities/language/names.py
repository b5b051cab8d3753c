"""The kind of each name in a text: index, whole number, list or parameter."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace

from exactinv._identities.language.tree import PLAIN, Word
from exactinv._text.syntax import Name, Node


class Names:
    """Gathers how the names are used. After ``settle``, each has its kind.

    A name in a subscript is an index. Any other name in an exponent is a whole number, and so is
    one that subscripts nothing but delta, if it is a degree or a side condition gives its range.
    """

    def __init__(self, formal: Mapping[str, str], wholes: Collection[str]) -> None:
        self.free = dict(formal)  # free index -> the list that it runs over
        self.wholes = dict.fromkeys(wholes)
        self.parameters: dict[str, None] = {}
        self.lists: dict[str, Word] = {}
        self.is_settled = False
        self._bound: list[dict[str, str]] = []  # the innermost last
        self._positions = set(formal)
        self._exponents: dict[str, None] = {}
        self._degrees: set[str] = set()
        self._subscripts: list[tuple[str, str, dict[str, str], str]] = []
        self._watches: list[tuple[int, set[str]]] = []

    def _scope(self, name: str) -> dict[str, str]:
        return next((scope for scope in reversed(self._bound) if name in scope), self.free)

    @property
    def ranges(self) -> dict[str, str]:
        """What each index that is now in scope runs over."""
        return {name: over for scope in (self.free, *self._bound) for name, over in scope.items()}

    def is_integer(self, name: str) -> bool:
        return name == "n" or name in self._scope(name) or name in self.wholes

    def note_index(self, name: str, *, is_position: bool) -> None:
        if not self.is_integer(name):
            self.free[name] = PLAIN
        if is_position and self._scope(name) is self.free:
            self._positions.add(name)

    def note_exponent(self, name: str) -> None:
        if name != "n" and self._scope(name) is self.free:
            self._exponents[name] = None

    def note_degree(self, name: str) -> None:
        if self._scope(name) is self.free:
            self._degrees.add(name)

    def note_subscript(self, word: str, formal: str, subscript: Node) -> None:
        if isinstance(subscript, Name):
            self._subscripts.append((word, formal, self._scope(subscript.name), subscript.name))

    def note_use(self, names: Iterable[str]) -> None:
        for name in names:
            scope = self._scope(name)
            for depth, used in self._watches:
                if name in scope and not any(scope is inner for inner in self._bound[depth:]):
                    used.add(name)

    def runs_over(self, index: str, over: str) -> str:
        """The list of the index, which is ``over`` unless it had one before."""
        scope = self._scope(index)
        if scope[index] == PLAIN:
            scope[index] = over
        return scope[index]

    @contextmanager
    def binding(self, indices: list[str]) -> Iterator[dict[str, str]]:
        self._bound.append(dict.fromkeys(indices, PLAIN))
        yield self._bound[-1]
        self._bound.pop()

    @contextmanager
    def watching(self) -> Iterator[set[str]]:
        """Collects the indices that are used within, and not bound there."""
        self._watches.append((len(self._bound), set()))
        yield self._watches[-1][1]
        self._watches.pop()

    def settle(self, restricted: Collection[str]) -> None:
        """Fix the kinds. The ``restricted`` names are those in the side conditions."""
        for name in self._exponents:
            is_counted = name in restricted or name in self._degrees
            if name not in self.free or (is_counted and name not in self._positions):
                self.free.pop(name, None)
                self.wholes[name] = None
        for name, formal, scope, index in self._subscripts:
            if scope.get(index) == "x":
                word = self.lists[name]
                self.lists[name] = replace(word, subscripts={**word.subscripts, formal: "x"})
        self.parameters = {name: None for name in self.parameters if not self.is_integer(name)}
        self.is_settled = True

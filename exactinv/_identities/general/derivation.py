"""The steps of a proof, for the reader. No proof depends on this."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field

import sympy

from exactinv._identities.general.atoms import Algebra, Atom, OutOfReach, Position
from exactinv._identities.general.display import Writer, length
from exactinv._identities.language.latex import Typesetter
from exactinv._identities.language.tree import Integer, Vocabulary, Word
from exactinv._identities.language.writing import in_text
from exactinv._identities.proof_steps import ProofStep, Written, formula_in_latex
from exactinv._identities.quotients import Quotient
from exactinv._identities.region import Region
from exactinv._identities.results import Expr

_NOTATION = {
    "power_sum": "write s_k and u_k for the sums of x^k and of y^k, and d_k = s_k - u_k",
    "before": "write before(i, j) for 1 if i < j, and 0 if not",
    "delta": "write delta(n, k) for 1 if n = k, and 0 if not",
}
_LONGEST = 60  # terms of a formula that is shown
_POLYNOMIAL = {"x": "p", "y": "q"}


def heading(region: Region, whole: Region) -> ProofStep:
    """The inequalities that single out a case."""
    forms, told = [form for form in region.forms if form not in whole.forms], []
    for form in forms:
        above = tuple((str(name), k) for name, k in form.items() if name and k > 0)
        below = tuple((str(name), -k) for name, k in form.items() if name and k < 0)
        left, relation, right = Integer(0, above), ">=", Integer(-form[""], below)
        if not above:
            left, relation, right = Integer(0, below), "<=", Integer(form[""])
        is_tight = region.largest(form) == 0
        if not is_tight or {name: -k for name, k in form.items()} not in forms[: forms.index(form)]:
            told.append(f"{in_text(left)} {'=' if is_tight else relation} {in_text(right)}")
    return ProofStep(f"case: {', '.join(told)}")


@dataclass
class Outcome:
    """A sum or product: over the positions that are not in use, at each that is, and in all."""

    others: Quotient
    total: Quotient
    singled: Mapping[Position, Quotient] = field(default_factory=dict)


class Derivation:
    """Collects steps, and writes them only when they are asked for."""

    def __init__(self, algebra: Algebra, vocabulary: Vocabulary, taken: Collection[str]) -> None:
        self._typesetter = Typesetter(vocabulary)
        self._algebra, self._taken, self._writer = algebra, taken, Writer(algebra, taken)
        self._variable = next((name for name in "tzw" if name not in taken), "zeta")
        self._lines: list[Callable[[], ProofStep]] = []
        self._definitions: dict[str, ProofStep] = {}
        self._prefix = self._indent = ""
        self._last = -1, algebra.zero  # the latest value that was said, after so many lines
        self.has_residues = False

    def _placed(self, words: str) -> str:
        return self._indent + (words if words.startswith(" ") else self._prefix + words)

    def say(self, words: str, value: Quotient | None = None, writer: Writer | None = None) -> None:
        words = self._placed(words)
        self._lines.append(
            lambda: ProofStep(words, None if value is None else self._shown(value, writer))
        )
        if value is not None:
            self._last = len(self._lines), value

    def relate(self, words: str, left: Quotient, relation: str, right: Quotient) -> None:
        self._pair(words, lambda: self._shown(left), relation, lambda: self._shown(right))

    def _pair(
        self, words: str, left: Callable[[], Expr], relation: str, right: Callable[[], Expr]
    ) -> None:
        words, between = self._placed(words), "=" if relation == "=" else rf"\text{{ {relation} }}"

        def step() -> ProofStep:
            first, second = left(), right()
            latex = f"{formula_in_latex(first)} {between} {formula_in_latex(second)}"
            return ProofStep(words, Written(f"{first} {relation} {second}", latex))

        self._lines.append(step)

    @contextmanager
    def aside(self, condition: str) -> Iterator[None]:
        before, self._prefix = self._prefix, f"{self._prefix}{condition}, "
        try:
            yield
        finally:
            self._prefix = before

    @contextmanager
    def indented(self, depth: int = 1) -> Iterator[None]:
        before = self._indent, self._prefix
        self._indent, self._prefix = self._indent + "  " * depth, ""
        try:
            yield
        finally:
            self._indent, self._prefix = before

    @contextmanager
    def attempt(self) -> Iterator[None]:
        """Forgets the steps of a rule that turns out not to apply."""
        count, had_residues = len(self._lines), self.has_residues
        try:
            yield
        except (OutOfReach, ZeroDivisionError):
            del self._lines[count:]
            self.has_residues = had_residues
            raise

    @contextmanager
    def muted(self) -> Iterator[None]:
        count = len(self._lines)
        yield
        del self._lines[count:]

    @contextmanager
    def loop(
        self,
        operation: str,
        k: Position,
        limit: tuple[str, Position] | None,
        in_use: Sequence[Position],
        general: Quotient,
    ) -> Iterator[Outcome]:
        """The steps of a sum or product, whose outcome the caller fills in."""
        noun, count = "sum" if operation == "sum" else "product", len(self._lines)
        restrictions = [f"{k.name} {limit[0]} {limit[1].name}"] if limit else []
        if others := [each.name for each in in_use if not limit or each != limit[1]]:
            restrictions.append(f"{k.name} != {', '.join(others)}")
        self.say(f"take the {noun} over {' with '.join(restrictions) or k.name} of", general)
        outcome = Outcome(general, general)
        yield outcome
        neutral = 0 if operation == "sum" else 1
        singled = {at: v for at, v in outcome.singled.items() if not (v - neutral).is_zero()}
        if (general - neutral).is_zero() and not singled:
            del self._lines[count:]
            return
        lines, last = self._last
        if lines != len(self._lines) or lines == count + 1 or not (last - outcome.others).is_zero():
            self.say(f"  that {noun} is", outcome.others)
        for position, value in singled.items():
            self.say(f"  {k.name} = {position.name} gives", value)
        if singled:
            self.say(f"  so in all the {noun} is", outcome.total)

    def case(self, names: Mapping[str, Position], fixed: Sequence[Position]) -> None:
        seen, told = list(fixed), []
        for name, position in names.items():
            if position in seen:
                told.append(f"{name} = {position.name}")
                continue
            others = ", ".join(each.name for each in seen if each.kind == position.kind)
            told.append(f"any {name} != {others}" if others else f"any {name}")
            seen.append(position)
        if told:
            self.say(f"case: {'; '.join(told)}")

    def sparse(self, names: Sequence[str]) -> None:
        count = f"{len(names)} positions" if names[1:] else "one position"
        self.say(
            f"each side is a polynomial in the lists, with at most {count} in a monomial; "
            f"so it is enough to take lists that are zero except at {', '.join(names)}"
        )

    def cite(self, word: Word) -> None:
        """Say once what a word stands for, and why, unless it is one of the language's own."""
        if word.name in self._definitions or not (word.about or word.text):
            return
        words = f"{word.usage} is {word.about}" if word.about else word.usage
        if word.body is None:
            self._definitions[word.name] = ProofStep(words)
            return
        if word.about:
            words += ", which"
        if word.basis:
            words += f", by {word.basis},"
        formula = Written(in_text(word.body), self._typesetter.tree(word.body))
        self._definitions[word.name] = ProofStep(f"{words} is", formula)

    def symmetric(
        self, kind: str, name: str, degree: Quotient, omitted: Sequence[Position], value: Quotient
    ) -> None:
        def function() -> Expr:
            names = [name, *(each.name for each in omitted)]
            return sympy.Function(kind)(self._shown(degree), *map(sympy.Symbol, names))

        atom = self._algebra.as_atom(value)
        if atom is None or atom.kind != kind:
            self._pair("by its generating function,", function, "=", lambda: self._shown(value))

    def residues(
        self,
        term: Quotient,
        variable: Atom,
        integrand: Quotient,
        places: Sequence[Quotient | None],
        residues: Sequence[Quotient],
    ) -> None:
        self.has_residues = True
        in_t = Writer(self._algebra, self._taken, {variable: sympy.Symbol(self._variable)})
        over, k = variable.parts
        words = f"  at the root {self._variable} = {over}_{k.name} of {_POLYNOMIAL[over]},"
        self._pair(
            words,
            lambda: self._shown(term),
            "is the residue of",
            lambda: self._shown(integrand, in_t),
        )
        for place, residue in zip(places, residues):
            name = "infinity" if place is None else f"{self._variable} = {self._shown(place)}"
            self.say(f"    whose residue at {name} is", residue)

    def compare(self, left: Quotient, right: Quotient, rest: Quotient) -> None:
        self.say("the left side is", left)
        self.say("the right side is", right)
        has_deltas = not (self._algebra.normal(left - right) - rest).is_zero()
        exception = "except where a delta is 1, " if has_deltas else ""
        if rest.is_zero():
            self.say(f"{exception}their difference cancels")
        else:
            self.say(f"{exception}their difference is", rest)

    def _shown(self, value: Quotient, writer: Writer | None = None) -> Expr:
        with suppress(OutOfReach):
            if length(self._algebra, value) <= _LONGEST:
                return (writer or self._writer).expression(value)
        return sympy.Symbol("...")

    def steps(self) -> list[ProofStep]:
        return [line() for line in self._lines]

    def notation(self) -> tuple[ProofStep, ...]:
        """What the words stand for, and the symbols that ``steps`` has written."""
        kinds = {atom.kind for atom in self._writer.known}
        if not self._writer.has_short_sums:
            kinds.discard("power_sum")
        notation = [ProofStep(words) for kind, words in _NOTATION.items() if kind in kinds]
        return (*notation, *self._definitions.values())

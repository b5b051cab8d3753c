"""What ``verify`` and ``prove`` return, and how that reads as text, in a notebook and as JSON."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, overload

import sympy

from exactinv._identities.language.latex import name_in_latex

Expr = Any  # of SymPy
Method = Literal["residues", "algebra", "expansion", "spot-check", "counterexample"]


class Written(NamedTuple):
    """A formula in the language of ``prove``, which ``str`` and ``sympy.latex`` can both show."""

    text: str
    latex: str

    def __str__(self) -> str:
        return self.text

    def _latex(self, printer: object) -> str:
        return self.latex


class ProofStep(NamedTuple):
    """One line of a derivation: words, and the formula that they lead up to, as a rule SymPy's."""

    words: str
    formula: Any = None

    def __str__(self) -> str:
        return self.words if self.formula is None else f"{self.words} {self.formula}"

    def _latex(self) -> str:
        symbols = getattr(self.formula, "free_symbols", ())
        latex = sympy.latex(self.formula, symbol_names={s: name_in_latex(s.name) for s in symbols})
        return re.sub(r"\\operatorname\{([pq]'+)\}", r"{\1}", latex)

    def _markdown(self) -> str:
        words = self.words.lstrip()
        formula = "" if self.formula is None else f" $\\displaystyle {self._latex()}$"
        return f"{self.words.removesuffix(words)}- {_escaped(words)}{formula}"


Step = ProofStep  # as released pickles name it


class Counterexample(NamedTuple):
    """Numbers at which the two sides differ. Those from ``verify`` can go back in as ``at=``."""

    n: int
    numbers: dict[str, Any]
    where: str
    left: str
    right: str

    def __str__(self) -> str:
        given = [f"{name} = {value}".replace("'", "") for name, value in self.numbers.items()]
        if not self.numbers.keys() & {"x", "y", "matrix"}:  # Nothing else shows n.
            given.insert(0, f"n = {self.n}")
        where = f" ({self.where})" if self.where else ""
        return f"at {', '.join(given)}{where} the left side is {self.left}, the right {self.right}"


@dataclass(frozen=True)
class Result:
    """The verdict on one statement.

    ``holds`` is True if it is proved for ``orders``, False if it is refuted, and None if neither:
    a spot check that ``agrees`` is no proof, and nor are some ``orders`` of a claim for every n.
    """

    __module__ = "exactinv"

    id: str
    place: str
    statement: str  # LaTeX
    hypotheses: str
    holds: bool | None
    method: Method
    orders: Literal["all"] | list[int] = field(default_factory=list)
    counterexample: Counterexample | None = None
    agrees: bool | None = None  # of a spot check
    note: str = ""
    undecided: bool = False  # some of what was asked is left open; ``note`` says what
    steps: tuple[ProofStep, ...] = ()
    corrected: "Result | None" = None  # of a misprint
    misprint: str | None = None  # what is wrong in the paper, if this is the corrected form
    closed_form: str | None = None  # in the language of ``prove``
    _has_one_size: bool = False
    _text: str = ""  # the statement in the language of ``prove``, if it came from there

    def __bool__(self) -> bool:
        return self.holds is True

    @property
    def complete(self) -> bool:
        """Whether it is proved for every n, or for the only size that it is about."""
        return self.holds is True and (self.orders == "all" or self._has_one_size)

    @property
    def verdict(self) -> str:
        return self._outcome() + ", in corrected form" * bool(self.misprint)

    def _outcome(self) -> str:
        if self.holds is False:
            return "false as printed" if self.corrected is not None else "FALSE"
        if self.agrees:
            return "agrees at these numbers (not a proof)"
        if self.orders == "all":
            return f"proved for every n, by {self.method}"
        if not self.orders:
            return "undecided"
        orders = f"n = {self.orders[0]}" + (f"..{self.orders[-1]}" if self.orders[1:] else "")
        if self.holds is None:
            return f"undecided; true for {orders}, by {self.method}"
        return f"proved for {orders}{', its only size' * self._has_one_size}, by {self.method}"

    def _findings(self) -> list[tuple[str, str]]:
        found = [
            ("counterexample", str(self.counterexample or "")),
            ("misprint", self.misprint),
            ("note", self.note),
        ]
        return [(label, text) for label, text in found if text]

    @property
    def _derivation(self) -> tuple[ProofStep, ...]:
        return (self if self.corrected is None else self.corrected).steps

    def text(self, *, steps: bool = False) -> str:
        """The statement and its verdict; with ``steps``, the derivation too."""
        rows = [
            ("place", self.place),
            ("statement" if self.corrected is None else "printed", self._text or self.statement),
            ("closed form", self.closed_form),
            ("hypotheses", self.hypotheses),
            *self._findings(),
        ]
        if self.corrected is not None:
            rows += [("corrected", self.corrected.statement), ("", self.corrected._outcome())]
        lines = [f"{self.id}: {self.verdict}"]
        lines += [f"  {label:15}{text}" for label, text in rows if text]
        if steps and self._derivation:
            lines += ["  derivation", *(f"    {step}" for step in self._derivation)]
        return "\n".join(lines)

    def __repr__(self) -> str:
        return self.text()

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {self.statement} \\qquad \\text{{{self.verdict}}}$"

    def _repr_markdown_(self) -> str:
        parts = [
            f"**{self.id}**{self.place and f' ({self.place})'}: {self.verdict}",
            f"$${self.statement}$$",
            _escaped(f"Hypotheses: {self.hypotheses}."),
            *(_escaped(f"{label.capitalize()}: {text}.") for label, text in self._findings()),
        ]
        if self.corrected is not None:
            parts += [
                f"Corrected, and {self.corrected._outcome()}:",
                f"$${self.corrected.statement}$$",
            ]
        return "\n\n".join([*parts, "\n".join(step._markdown() for step in self.steps)]).rstrip()

    def _document(self, *, steps: bool = False) -> dict[str, Any]:
        names = "id", "holds", "complete", "orders", "method", "place", "statement", "hypotheses"
        document = {name: getattr(self, name) for name in names}
        if self.agrees is not None:
            document["agrees"] = self.agrees
        if self.counterexample:
            document["counterexample"] = self.counterexample._asdict()
        for name in ("closed_form", "misprint", "note"):
            if text := getattr(self, name):
                document[name] = text
        if self.corrected is not None:
            document["corrected"] = self.corrected._document(steps=steps)
        if steps:
            document["steps"] = [str(step) for step in self.steps]
        return document


class Verification(Sequence[Result]):
    """The results of ``verify``, by position or by id. True if every statement is proved."""

    __module__ = "exactinv"

    def __init__(self, results: Sequence[Result]) -> None:
        self.results = tuple(results)

    def __len__(self) -> int:
        return len(self.results)

    def __iter__(self) -> Iterator[Result]:
        return iter(self.results)

    @overload
    def __getitem__(self, key: int | str) -> Result: ...
    @overload
    def __getitem__(self, key: slice) -> "Verification": ...
    def __getitem__(self, key: int | str | slice) -> "Result | Verification":
        if isinstance(key, str):
            return {result.id: result for result in self}[key]
        return Verification(self.results[key]) if isinstance(key, slice) else self.results[key]

    @property
    def holds(self) -> bool:
        return all(self.results)

    def __bool__(self) -> bool:
        return self.holds

    def _summary(self) -> str:
        counts = {
            "proved for every n": sum(r.orders == "all" for r in self),
            "proved for the one size stated": sum(r.complete and r.orders != "all" for r in self),
            "proved for the n shown": sum(bool(r) and not r.complete for r in self),
            "in agreement at these numbers, which is not a proof": sum(
                bool(r.agrees) for r in self
            ),
            "refuted": sum(r.holds is False for r in self),
            "left open": sum(r.undecided for r in self),
        }
        parts = ", ".join(f"{count} {words}" for words, count in counts.items() if count)
        if count := sum(bool(r.misprint) for r in self):
            parts += f"; {count} corrected from the paper"
        return f"{len(self)} statement{'s' * (len(self) != 1)}: {parts}."

    def text(self, *, full: bool = False, steps: bool = False) -> str:
        """A line for each statement; with ``full`` or ``steps``, a paragraph."""
        if full or steps:
            paragraphs = [result.text(steps=steps) for result in self]
            return "\n\n".join(paragraphs + [self._summary()] * (len(self) > 1))
        width = max((len(result.id) for result in self), default=0)
        lines = []
        for result in self:
            lines.append(f"{result.id:{width}}  {result.verdict}")
            lines += [f"    {text}" for label, text in result._findings() if label != "misprint"]
        return "\n".join([*lines, self._summary()])

    def __repr__(self) -> str:
        return self.text()

    def _repr_markdown_(self) -> str:
        if len(self) == 1:
            return self[0]._repr_markdown_()
        lines = ["| id | statement | verdict |", "|---|---|---|"]
        for result in self:
            latex = result.statement.replace("|", r"\vert ")  # a bar would end the cell
            verdict = "; ".join([result.verdict, *(text for _, text in result._findings())])
            lines.append(f"| {result.id} | ${latex}$ | {_escaped(verdict)} |")
        return "\n".join([*lines, "", self._summary()])


def _escaped(text: str) -> str:
    """Plain text as Markdown."""
    return text.translate({ord(character): f"\\{character}" for character in "_*<"})

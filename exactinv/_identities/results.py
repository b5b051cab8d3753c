"""What ``verify`` returns, and how that reads as text, in a notebook and as JSON."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, overload

import sympy

Method = Literal["residues", "expansion", "spot-check", "counterexample"]


class Step(NamedTuple):
    """One line of a derivation: words, and the SymPy expression that they lead up to."""

    words: str
    formula: Any = None

    def __str__(self) -> str:
        return self.words if self.formula is None else f"{self.words} {self.formula}"

    def _markdown(self) -> str:
        words = self.words.lstrip()
        formula = "" if self.formula is None else f" $\\displaystyle {sympy.latex(self.formula)}$"
        return f"{self.words.removesuffix(words)}- {_escaped(words)}{formula}"


class Counterexample(NamedTuple):
    """Numbers at which the two sides differ. ``numbers`` can be passed back as ``at=``."""

    n: int
    numbers: dict[str, Any]
    where: str
    left: str
    right: str

    def __str__(self) -> str:
        given = [f"{name} = {value}".replace("'", "") for name, value in self.numbers.items()]
        where = f" ({self.where})" if self.where else ""
        return f"at {', '.join(given)}{where} the left side is {self.left}, the right {self.right}"


@dataclass(frozen=True)
class Result:
    """The verdict on one statement.

    ``holds`` is True if it is proved for ``orders``, False if it is refuted, and None if neither:
    a spot check that ``agrees`` is no proof.
    """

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
    steps: tuple[Step, ...] = ()
    corrected: "Result | None" = None  # of a misprint

    def __bool__(self) -> bool:
        return self.holds is True

    @property
    def verdict(self) -> str:
        if self.holds is False:
            return "false as printed" if self.corrected is not None else "FALSE"
        if self.agrees:
            return "agrees at these numbers (not a proof)"
        if self.holds is None:
            return "undecided"
        if self.orders == "all":
            return f"proved for every n, by {self.method}"
        last = f"..{self.orders[-1]}" if self.orders[1:] else ""
        return f"proved for n = {self.orders[0]}{last}, by {self.method}"

    def _findings(self) -> list[tuple[str, str]]:
        found = [("counterexample", str(self.counterexample or "")), ("note", self.note)]
        return [(label, text) for label, text in found if text]

    def text(self, *, steps: bool = False) -> str:
        """The statement and its verdict; with ``steps``, the derivation too."""
        rows = [
            ("place", self.place),
            ("statement" if self.corrected is None else "printed", self.statement),
            ("hypotheses", self.hypotheses),
            *self._findings(),
        ]
        if self.corrected is not None:
            rows += [("corrected", self.corrected.statement), ("", self.corrected.verdict)]
        lines = [f"{self.id}: {self.verdict}", *(f"  {label:15}{text}" for label, text in rows)]
        shown = self if self.corrected is None else self.corrected
        if steps and shown.steps:
            lines += ["  derivation", *(f"    {step}" for step in shown.steps)]
        return "\n".join(lines)

    def __repr__(self) -> str:
        return self.text()

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {self.statement} \\qquad \\text{{{self.verdict}}}$"

    def _repr_markdown_(self) -> str:
        parts = [
            f"**{self.id}** ({self.place}): {self.verdict}",
            f"$${self.statement}$$",
            _escaped(f"Hypotheses: {self.hypotheses}."),
            *(_escaped(f"{label.capitalize()}: {text}.") for label, text in self._findings()),
        ]
        if self.corrected is not None:
            parts += [
                f"Corrected, and {self.corrected.verdict}:",
                f"$${self.corrected.statement}$$",
            ]
        return "\n\n".join([*parts, "\n".join(step._markdown() for step in self.steps)]).rstrip()

    def _document(self, *, steps: bool = False) -> dict[str, Any]:
        names = "id", "holds", "orders", "method", "place", "statement", "hypotheses"
        document = {name: getattr(self, name) for name in names}
        if self.agrees is not None:
            document["agrees"] = self.agrees
        if self.counterexample:
            document["counterexample"] = self.counterexample._asdict()
        if self.note:
            document["note"] = self.note
        if self.corrected is not None:
            document["corrected"] = self.corrected._document(steps=steps)
        if steps:
            document["steps"] = [str(step) for step in self.steps]
        return document


class Verification(Sequence[Result]):
    """The results of ``verify``, by position or by id. True if every statement is proved."""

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
            "proved for the n shown": sum(bool(r) and r.orders != "all" for r in self),
            "in agreement at these numbers, which is not a proof": sum(
                bool(r.agrees) for r in self
            ),
            "refuted": sum(r.holds is False for r in self),
            "left open": sum(r.undecided for r in self),
        }
        parts = ", ".join(f"{count} {words}" for words, count in counts.items() if count)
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
            lines += [f"    {text}" for _, text in result._findings()]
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

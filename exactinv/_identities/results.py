"""What ``verify`` and ``prove`` return, and how that reads as text, in a notebook and as JSON."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, overload

from exactinv._identities.proof_steps import ProofStep as ProofStep
from exactinv._identities.proof_steps import Written as Written
from exactinv._identities.proof_steps import formula_in_latex

Expr = Any  # of SymPy
Method = Literal["residues", "algebra", "expansion", "spot-check", "counterexample"]


def _step_in_markdown(step: ProofStep) -> str:
    words = step.words.lstrip()
    formula = "" if step.formula is None else f" $\\displaystyle {formula_in_latex(step.formula)}$"
    return f"{step.words.removesuffix(words)}- {_escaped(words)}{formula}"


Step = ProofStep  # Released pickles look here for this name, and for Written.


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
    left_to_reader: str | None = None  # what lies between ``statement`` and the paper's
    names: tuple[str, ...] = ()  # of ``prove``: what each name was taken to be
    cautions: tuple[str, ...] = ()  # of ``prove``: other readings, which may change the verdict

    def __bool__(self) -> bool:
        return self.holds is True

    @property
    def complete(self) -> bool:
        """Whether it is proved for every n, or its only size, with nothing left to the reader."""
        is_general = self.orders == "all" or self._has_one_size
        return self.holds is True and is_general and self.left_to_reader is None

    @property
    def verdict(self) -> str:
        return f"{outcome(self)}, in corrected form" if self.misprint else outcome(self)

    def text(self, *, steps: bool = False) -> str:
        """The statement and its verdict; with ``steps``, the derivation too."""
        lines, rows = [], [("closed form", self.closed_form or "")]
        if self.names:  # A user's claim comes first, as it was understood.
            lines = [f"{'claim':17}{self._text}", *_table(reading(self))]
        else:
            label = "statement" if self.corrected is None else "printed"
            rows = [("place", self.place), (label, self._text or self.statement), *rows]
            rows += reading(self)
        rows += findings(self)
        if self.corrected is not None:
            rows += [("corrected", self.corrected.statement), ("", outcome(self.corrected))]
        lines += [f"{self.id}: {self.verdict}", *_table(rows)]
        if steps and derivation(self):
            lines += ["  derivation", *(f"    {step}" for step in derivation(self))]
        return "\n".join(lines)

    def __repr__(self) -> str:
        return self.text()

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {self.statement} \\qquad \\text{{{self.verdict}}}$"

    def _repr_markdown_(self) -> str:
        def sentences(rows: list[tuple[str, str]]) -> list[str]:
            return [_escaped(f"{label.capitalize()}: {text}.") for label, text in rows]

        place = f" ({self.place})" if self.place else ""
        verdict = [f"**{self.id}**{place}: {self.verdict}"]
        claim = [f"$${self.statement}$$", *sentences(reading(self))]
        parts = claim + verdict if self.names else verdict + claim
        parts += sentences(findings(self))
        if self.corrected is not None:
            parts += [
                f"Corrected, and {outcome(self.corrected)}:",
                f"$${self.corrected.statement}$$",
            ]
        return "\n\n".join([*parts, "\n".join(map(_step_in_markdown, self.steps))]).rstrip()


def outcome(result: Result) -> str:
    """The verdict, without the mention of a misprint."""
    if result.holds is False:
        return "false as printed" if result.corrected is not None else "FALSE"
    if result.agrees:
        return "agrees at these numbers (not a proof)"
    if not result.orders:
        return "undecided"
    if result.orders == "all":
        orders = "every n that its conditions allow" if " for " in result._text else "every n"
    else:
        first, last = result.orders[0], result.orders[-1]
        orders = f"n = {first}" if first == last else f"n = {first}..{last}"
    if result.holds is None:
        return f"undecided; true for {orders}, by {result.method}"
    if result._has_one_size:
        orders += ", its only size"
    gap = ", but for a step left to the reader" if result.left_to_reader else ""
    return f"proved for {orders}, by {result.method}{gap}"


def reading(result: Result) -> list[tuple[str, str]]:
    """What the statement was taken to mean, as labels and texts."""
    rows = [("names", "; ".join(result.names)), ("hypotheses", result.hypotheses)]
    return [(label, text) for label, text in rows if text]


def findings(result: Result) -> list[tuple[str, str]]:
    """What goes with the verdict, as labels and texts."""
    rows = [
        ("counterexample", str(result.counterexample or "")),
        ("misprint", result.misprint),
        ("left to reader", result.left_to_reader),
        *(("caution", text) for text in result.cautions),
        ("note", result.note),
    ]
    return [(label, text) for label, text in rows if text]


def derivation(result: Result) -> tuple[ProofStep, ...]:
    """The steps of the proof; for a misprint, those of its correction."""
    return (result if result.corrected is None else result.corrected).steps


def as_document(result: Result, *, steps: bool = False) -> dict[str, Any]:
    """The result as JSON."""
    document = {"claim": result._text, "names": list(result.names)} if result.names else {}
    names = "id", "holds", "complete", "orders", "method", "place", "statement", "hypotheses"
    fields: dict[str, Any] = {name: getattr(result, name) for name in (*names, "left_to_reader")}
    if result.agrees is not None:
        fields["agrees"] = result.agrees
    if result.counterexample:
        fields["counterexample"] = result.counterexample._asdict()
    for name in ("closed_form", "misprint", "note"):
        if text := getattr(result, name):
            fields[name] = text
    if result.cautions:
        fields["cautions"] = list(result.cautions)
    if result.corrected is not None:
        fields["corrected"] = as_document(result.corrected, steps=steps)
    if steps:
        fields["steps"] = [str(step) for step in result.steps]
    return document | fields


def _table(rows: list[tuple[str, str]]) -> list[str]:
    return [f"  {label:15}{text}" for label, text in rows if text]


class Verification(Sequence[Result]):
    """The results of ``verify``, by position or by id. True if every statement is proved."""

    __module__ = "exactinv"

    remarks: tuple[str, ...] = ()  # on places of the paper that were asked for, and have none

    def __init__(self, results: Sequence[Result], remarks: Sequence[str] = ()) -> None:
        self.results, self.remarks = tuple(results), tuple(remarks)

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
        return bool(self.results) and all(self.results)

    def __bool__(self) -> bool:
        return self.holds

    def text(self, *, full: bool = False, steps: bool = False) -> str:
        """A line for each statement; with ``full`` or ``steps``, a paragraph."""
        if full or steps:
            paragraphs = [*self.remarks, *(result.text(steps=steps) for result in self)]
            return "\n\n".join([*paragraphs, summary(self)] if len(self) > 1 else paragraphs)
        width = max((len(result.id) for result in self), default=0)
        lines = list(self.remarks)
        for result in self:
            lines.append(f"{result.id:{width}}  {result.verdict}")
            lines += [f"    {text}" for label, text in findings(result) if label != "misprint"]
        return "\n".join([*lines, summary(self)] if self.results else lines)

    def __repr__(self) -> str:
        return self.text()

    def _repr_markdown_(self) -> str:
        remarks = [_escaped(remark) for remark in self.remarks]
        if len(self) < 2:
            return "\n\n".join([*remarks, *(result._repr_markdown_() for result in self)])
        lines = ["| id | statement | verdict |", "|---|---|---|"]
        for result in self:
            latex = result.statement.replace("|", r"\vert ")  # a bar would end the cell
            verdict = "; ".join([result.verdict, *(text for _, text in findings(result))])
            lines.append(f"| {result.id} | ${latex}$ | {_escaped(verdict)} |")
        return "\n\n".join([*remarks, "\n".join(lines), summary(self)])


def summary(results: Sequence[Result]) -> str:
    """The last line of a report, which counts the verdicts."""
    complete = [result for result in results if result.complete]
    partial = [result for result in results if result and not result.complete]
    counts = {
        "proved for every n": sum(r.orders == "all" for r in complete),
        "proved for the one size stated": sum(r.orders != "all" for r in complete),
        "proved but for a step left to the reader": sum(r.orders == "all" for r in partial),
        "proved for the n shown": sum(r.orders != "all" for r in partial),
        "in agreement at these numbers, which is not a proof": sum(bool(r.agrees) for r in results),
        "refuted": sum(r.holds is False for r in results),
        "left open": sum(r.undecided for r in results),
    }
    parts = ", ".join(f"{count} {words}" for words, count in counts.items() if count)
    if count := sum(bool(r.misprint) for r in results):
        parts += f"; {count} corrected from the paper"
    return f"{len(results)} {'statement' if len(results) == 1 else 'statements'}: {parts}."


def _escaped(text: str) -> str:
    """Plain text as Markdown."""
    return text.translate({ord(character): f"\\{character}" for character in "_*<"})

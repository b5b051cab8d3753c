"""The report on a family, as text, LaTeX and JSON."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple, Protocol

import sympy

from exactinv._base import progress
from exactinv._numbers.algebraic import Number, ball, terms_of
from exactinv._numbers.balls import working_precision
from exactinv._parameters.classify.pieces import Piece
from exactinv._parameters.classify.step import Facts, SimpleOverlap, StepConditions, is_easy
from exactinv._symbols import printers
from exactinv._symbols.printers import shown, sympy_text
from exactinv._symbols.text import condition_text
from exactinv._text.printing import to_decimal, to_latex, to_text

_DIGITS, _LONG_NUMBER, _LONG_CONDITION = 10, 48, 60  # the last counts terms
_Row = tuple[str, str]


class Shown(Protocol):
    order: int
    bandwidth: int
    window: int
    parameters: tuple[Any, ...]
    conditions: Any
    steps: tuple[StepConditions, ...]

    @property
    def regular(self) -> Any: ...

    @property
    def pieces(self) -> list[Piece]: ...


class _Style(NamedTuple):
    words: Callable[[str], str]
    exact: Callable[[Number], str]
    formula: Callable[[Any], str]
    condition: Callable[[Any], str]
    dots: str

    def number(self, value: Number) -> str:
        return self.exact(value) if _is_short(value) else self.decimal(value)

    def decimal(self, value: Number) -> str:
        mantissa, mark, exponent = to_decimal(value, _DIGITS).partition("e")
        return mantissa + self.dots + (self.words(mark + exponent) if mark else "")


_TEXT = _Style(str, to_text, shown, condition_text, "...")
_LATEX = _Style(lambda x: rf"\text{{{x}}}", to_latex, printers.latex, printers.latex, r"\ldots")


def _is_short(value: Number) -> bool:
    if not is_easy(value) or _is_nested(value):
        return False
    return len(text := to_text(value)) <= _LONG_NUMBER and "Root" not in text


def _is_nested(value: Number) -> bool:
    """Whether it holds a root over irrational numbers that no radical names. Its text is slow."""
    relations = (g.relation for monomial in terms_of(value) for g, _ in monomial.powers)
    return any(x.rational is None and not x.is_binomial for x in relations)


def text(family: Shown, only: int | None = None) -> str:
    """The report for people, on all steps or ``only`` one."""
    heading = f"Order {family.order:,}, bandwidth {family.bandwidth:,}"
    if family.window < family.order:
        heading += f", window {family.window:,}"
    heading += f", in {', '.join(map(str, family.parameters))}."
    if family.conditions is not sympy.true:
        heading += f" Defined where {condition_text(family.conditions)}."
    rows = [f"{place}: {what}" for place, what in _rows(family, _TEXT, only)]
    is_cut = any(mark in row for row in rows for mark in ("...", " terms"))
    footer = "Long forms are cut short here; --format json has them exactly."
    return "\n\n".join(filter(None, [heading, "\n".join(rows), footer if is_cut else ""]))


def latex(family: Shown, only: int | None = None) -> str:
    rows = list(_rows(family, _LATEX, only))
    if family.conditions is not sympy.true:
        rows.insert(0, (r"\text{Defined where}", printers.latex(family.conditions)))
    body = " \\\\\n".join(f"{place} & {what}" for place, what in rows)
    return f"\\begin{{array}}{{ll}}\n{body}\n\\end{{array}}"


def _rows(family: Shown, style: _Style, only: int | None) -> Iterator[_Row]:
    steps = [step for step in family.steps if only in (None, step.n)]
    if len(family.parameters) == 1:
        return _piece_rows(family, steps, style)
    return (row for step in steps for row in _condition_rows(family, step, style))


def _condition_rows(family: Shown, step: StepConditions, style: _Style) -> Iterator[_Row]:
    progress.report("finding where steps degenerate", step.n, len(family.steps))
    named = [("is regular", step.regular)]
    if step.has_conics and step.block.order > 2:  # of order 2, both always hold
        named += [
            ("meets the alpha-condition", step.alpha_condition),
            ("has commuting conics", step.conics_commute),
        ]
    for name, condition in named:
        terms = sum(len(part.args) for part in condition.atoms(sympy.Add))
        if condition in (sympy.false, family.conditions):
            what = style.words("never" if condition is sympy.false else "always")
        elif terms > _LONG_CONDITION:
            what = style.words(f"a condition of {terms:,} terms")
        else:
            what = style.condition(condition)
        yield style.words(f"step {step.n} {name}"), what


def _piece_rows(family: Shown, steps: Sequence[StepConditions], style: _Style) -> Iterator[_Row]:
    """What holds on every piece is said once, and first."""
    t, pieces, words = style.formula(family.parameters[0]), family.pieces, style.words
    if not pieces:
        return
    events = [[x for step in steps for x in _events(step, piece, style)] for piece in pieces]
    general = next((own for own, piece in zip(events, pieces) if piece.ends), [])
    always = [event for event in general if all(event in own for own in events)]
    yield from ((words("every ") + t, event) for event in always)
    is_listed = []
    for piece, own in zip(pieces, events):
        is_listed.append(bool(rest := [event for event in own if event not in always]))
        if rest:
            yield _place(piece, t, style), words("; ").join(rest)
    if not all(is_listed) and (any(is_listed) or not always):
        place = words("every other " if any(is_listed) else "every ") + t
        yield place, words("nothing more" if always else "nothing degenerates")


def _place(piece: Piece, t: str, style: _Style) -> str:
    if piece.ends is None:
        return f"{t} = {style.number(piece.value)}"
    low, high = (None if x is None else style.number(x) for x in piece.ends)
    if low and high:
        return f"{low} < {t} < {high}"
    return f"{t} > {low}" if low else f"{t} < {high}" if high else style.words("every ") + t


def _events(step: StepConditions, piece: Piece, style: _Style) -> Iterator[str]:
    facts, words = piece.facts[step.n - 1], style.words
    for value, (case, (before, after)) in zip(_eigenvalues(step, piece, style), facts.cases):
        start = words(f"step {step.n} shares {'the eigenvalue ' if value else 'an eigenvalue'}")
        counts = f", multiplicity {before} then {after}" if before + after > 2 else ""
        yield start + value + words(f", case {case}{counts}")
    if facts.conics_commute and step.block.order > 2:
        name = "meets the alpha-condition" if facts.alpha_condition else "has commuting conics"
        yield words(f"step {step.n} {name}")


def _eigenvalues(step: StepConditions, piece: Piece, style: _Style) -> list[str]:
    """The text of each shared eigenvalue.

    One that is always shared goes by its formula, if that is rational. Others need a point.
    """
    overlap = piece.facts[step.n - 1].overlap
    if not overlap.count:
        return []
    formulas = [(style.formula(written), pair) for written, pair in step.always_shared]
    found = []
    if isinstance(overlap, SimpleOverlap):
        for k, enclosure in enumerate(overlap.balls):
            # Each formula is a root, and so lies in exactly one of the balls.
            near = (name for name, pair in formulas if _lies_in(pair, piece.value, enclosure))
            found.append(next(near, None) or style.number(overlap.shared[k][0]))
        return found
    for y, *_ in overlap.shared:
        same = (name for name, (p, q) in formulas if p(piece.value) == y * q(piece.value))
        found.append(next(same, "" if piece.ends else style.number(y)))
    return found


def _lies_in(fraction: Any, value: Number, enclosure: Any) -> bool:
    with working_precision(2048):
        top, bottom = (p.enclose()(ball(value)) for p in fraction)
        return bool(enclosure.overlaps(top / bottom))


def document(family: Shown) -> dict[str, Any]:
    found = {
        "order": family.order,
        "bandwidth": family.bandwidth,
        **({"window": family.window} if family.window < family.order else {}),
        "parameters": [*map(str, family.parameters)],
        "conditions": sympy_text(family.conditions),
        "regular": sympy_text(family.regular),
        "steps": [
            {"n": step.n}
            | {
                name: None if (condition := getattr(step, name)) is None else sympy_text(condition)
                for name in ("regular", "alpha_condition", "conics_commute")
            }
            for step in family.steps
        ],
    }
    if len(family.parameters) == 1:
        found["pieces"] = [_piece_document(piece) for piece in family.pieces]
    return found


def _piece_document(piece: Piece) -> dict[str, Any]:
    place: dict[str, Any]
    if piece.ends is None:
        place = {"point": to_text(piece.value), "decimal": to_decimal(piece.value, 2 * _DIGITS)}
    else:
        ends = [None if x is None else to_text(x) for x in piece.ends]
        place = {"interval": ends, "sample": to_text(piece.value)}
    steps = [
        _step_document(n, facts, not is_easy(piece.value)) for n, facts in enumerate(piece.facts, 1)
    ]
    return place | {"regular": all(step["regular"] for step in steps), "steps": steps}


def _step_document(n: int, facts: Facts, is_hard: bool) -> dict[str, Any]:
    """The text of a root over a root of high degree takes long, so only its digits are given."""
    values = [
        {
            "eigenvalue": None if is_hard and _is_nested(y) else to_text(y),
            "decimal": to_decimal(y, _DIGITS),
        }
        for y, *_ in facts.overlap.shared
    ]
    return {
        "n": n,
        "regular": not values,
        "shared": [
            value | {"case": case, "multiplicities": list(counts)}
            for value, (case, counts) in zip(values, facts.cases)
        ],
        "alpha_condition": facts.alpha_condition,
        "conics_commute": facts.conics_commute,
    }

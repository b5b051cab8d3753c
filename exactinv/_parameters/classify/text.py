"""The report on a family, as text, LaTeX and JSON."""

from __future__ import annotations

import textwrap
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from typing import Any, NamedTuple, Protocol

import sympy

from exactinv._base import progress
from exactinv._numbers.algebraic import Number, ball, terms_of
from exactinv._numbers.balls import working_precision
from exactinv._parameters.classify.pieces import Piece
from exactinv._parameters.classify.step import Facts, SimpleOverlap, StepConditions, is_easy
from exactinv._parameters.exceptional.loci import ClosedSet
from exactinv._symbols import printers
from exactinv._symbols.printers import shown, sympy_text
from exactinv._symbols.text import condition_text
from exactinv._text.printing import to_decimal, to_latex, to_text

_DIGITS, _LONG_NUMBER, _LONG_CONDITION = 10, 48, 60  # the last counts terms
_WIDTH = 96
_AMONG = "Among the regular values"
_SAMPLES_ONLY = "The verdict is known at the samples only, which --at gives: {}."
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
    def fixed_by_spectra(self) -> Any: ...

    @property
    def rivals(self) -> ClosedSet | str: ...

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
    verdict = [f"{place}: {what}" for place, what in _exceptional_rows(family, _TEXT, only)]
    is_cut = any(mark in row for row in (*rows, *verdict) for mark in ("...", " terms"))
    footer = "Long forms are cut short here; --format json has them exactly."
    parts = [heading, "\n".join(rows)]
    if verdict:
        parts.append("\n  ".join([f"{_AMONG}:", *verdict]))
    if only is None and isinstance(family.rivals, str):
        parts.append(textwrap.fill(_SAMPLES_ONLY.format(family.rivals), _WIDTH))
    return "\n\n".join(filter(None, [*parts, footer if is_cut else ""]))


def latex(family: Shown, only: int | None = None) -> str:
    rows = list(_rows(family, _LATEX, only))
    if verdict := list(_exceptional_rows(family, _LATEX, only)):
        rows += [(_LATEX.words(f"{_AMONG}:"), ""), *((rf"\quad {x}", what) for x, what in verdict)]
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
        what = style.words("always") if condition == family.conditions else None
        yield style.words(f"step {step.n} {name}"), what or _condition(condition, style)


def _condition(condition: Any, style: _Style) -> str:
    if condition is None:
        return style.words("not decided")
    if condition in (sympy.true, sympy.false):
        return style.words("always" if condition else "never")
    terms = sum(len(part.args) for part in condition.atoms(sympy.Add))
    if terms > _LONG_CONDITION:
        return style.words(f"a condition of {terms:,} terms")
    return style.condition(condition)


def _exceptional_rows(family: Shown, style: _Style, only: int | None) -> Iterator[_Row]:
    """Where, among the regular values, band steps are ambiguous and the spectra fix the matrix."""
    steps = [x for x in family.steps if 2 <= x.support < x.block.order and only in (None, x.n)]
    rows = [(x.n, x.ambiguous_set) for x in steps if x.is_ever_regular]
    texts = [(n, _condition(None if x is None else x.inside(), style)) for n, x in rows]
    for _, group in groupby(enumerate(texts), key=lambda pair: (pair[1][0] - pair[0], pair[1][1])):
        (first, what), *rest = (row for _, row in group)
        name = f"steps {first} to {rest[-1][0]} are" if rest else f"step {first} is"
        yield style.words(f"{name} ambiguous"), what
    if only is None and all(step.is_ever_regular for step in family.steps):
        fixed = None if isinstance(family.rivals, str) else family.rivals.outside()
        yield style.words("the spectra fix the matrix"), _condition(fixed, style)


def _piece_rows(family: Shown, steps: Sequence[StepConditions], style: _Style) -> Iterator[_Row]:
    """What holds on every piece is said once, and first."""
    t, pieces, words = style.formula(family.parameters[0]), family.pieces, style.words
    if not pieces:
        return
    events = [[x for step in steps for x in _events(step, piece, style)] for piece in pieces]
    for own, piece in zip(events, pieces):
        own += _exceptions(family, steps, piece, style)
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
        yield place, words("nothing more" if always else _usual_verdict(family, steps))


def _usual_verdict(family: Shown, steps: Sequence[StepConditions]) -> str:
    """What holds on the pieces where no step has anything to report."""
    rivals = family.rivals
    if len(steps) == len(family.steps) and not isinstance(rivals, str) and rivals.is_everything:
        return "every step is regular, but a second matrix has these spectra"
    return "nothing degenerates"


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


def _exceptions(
    family: Shown, steps: Sequence[StepConditions], piece: Piece, style: _Style
) -> Iterator[str]:
    """What a point has that the values around it lack. The alpha-condition is named already."""
    for step in steps:
        is_special = step.ambiguous_set is not None and not step.ambiguous_set.is_everything
        if is_special and piece.ambiguous[step.n - 1] and not step.has_conics:
            yield style.words(f"step {step.n} is ambiguous")
    rivals, is_regular = family.rivals, not any(facts.cases for facts in piece.facts)
    if len(steps) < len(family.steps) or isinstance(rivals, str) or rivals.is_everything:
        return
    if is_regular and not piece.is_fixed:
        yield style.words("a second matrix has these spectra")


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
        "fixed_by_spectra": _text_or_none(family.fixed_by_spectra),
        "steps": [
            {"n": step.n}
            | {
                name: _text_or_none(getattr(step, name))
                for name in ("regular", "alpha_condition", "conics_commute", "ambiguous")
            }
            for step in family.steps
        ],
    }
    if len(family.parameters) == 1:
        found["pieces"] = [_piece_document(piece) for piece in family.pieces]
    return found


def _text_or_none(condition: Any) -> str | None:
    return None if condition is None else sympy_text(condition)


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
    for step, is_ambiguous in zip(steps, piece.ambiguous):
        step["ambiguous"] = is_ambiguous
    is_regular = all(step["regular"] for step in steps)
    return place | {"regular": is_regular, "fixed_by_spectra": piece.is_fixed, "steps": steps}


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

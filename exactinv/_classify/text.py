"""The report for people: a table in which like steps share a row, the witnesses, and a verdict."""

import math
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from exactinv._classify.conics import ConicMethod
from exactinv._classify.step import StepAnalysis
from exactinv._classify.subject import Subject
from exactinv._classify.verdict import Finding
from exactinv._data.fields import counted
from exactinv._numbers.algebraic import Number, sign
from exactinv._numbers.linear import Vector
from exactinv._text.printing import describe, to_text
from exactinv._text.tables import aligned
from exactinv.formulas import Conic

_MAX_ROWS = 30  # of the table, to keep it on one screen; JSON has all
_MAX_REMARKS = 8  # steps that get a paragraph; --step shows any other
_MAX_LISTED = 8  # eigenvalues in a paragraph; --step shows all
_WIDTH = 96
_ANSWERS = {True: "yes", False: "no", None: "undecided"}


def heading(subject: Subject, steps: Sequence[StepAnalysis]) -> str:
    facts = f"Order {subject.order:,}, bandwidth {subject.bandwidth:,}"
    if subject.window < subject.order:
        facts += f", window {subject.window:,}"
    if irregular := sum(not step.regular for step in steps):
        facts += f". Not regular at {irregular:,} of {counted(len(steps), 'step')}."
    else:
        facts += ". Regular: no step shares an eigenvalue."
    if subject.data is not None and (subject.bandwidth < subject.order - 1 or subject.order == 3):
        facts += "\nColumns and conditions are those of the matrix that reconstruct returns."
    return facts


def table(steps: Sequence[StepAnalysis]) -> str:
    rows, rest = table_rows(steps)
    return "\n".join(filter(None, [*aligned(rows), rest]))


def table_rows(steps: Sequence[StepAnalysis]) -> tuple[list[list[str]], str]:
    """A header and a row for each run of like steps; and a line on any that are left out."""
    if not steps:
        return [], ""
    header = ["step", "regular", "columns", "alpha-condition", "conics commute"]
    rows = [header if any(step.has_conics for step in steps) else header[:3]]
    runs = [list(run) for _, run in groupby(steps, _cells)]
    for first, last in ((run[0], run[-1]) for run in runs[:_MAX_ROWS]):
        cells = _cells(first)
        if first is last:
            rows.append([str(first.n), cells[0], _columns(first), *cells[2:]])
        else:
            rows.append([f"{first.n}-{last.n}", *cells])
    if len(runs) <= _MAX_ROWS:
        return rows, ""
    return rows, f"... and so on from step {runs[_MAX_ROWS][0].n}; --format json has them all"


def _cells(step: StepAnalysis) -> list[str]:
    is_free = step.n > 2 and step.columns == 2**step.n if step.partial.is_nested else False
    answers = (step.alpha_condition, step.conics_commute)
    return [
        _ANSWERS[step.regular],
        "2^n" if is_free and step.is_dense else _columns(step),
        *(_ANSWERS[answer] if step.has_conics else "-" for answer in answers),
    ]


def _columns(step: StepAnalysis) -> str:
    if step.is_dense and isinstance(step.columns, int) and step.columns > 2**16:
        return f"2^{step.columns.bit_length() - 1}"
    return step.columns_text or "undecided"


def remarks(steps: Sequence[StepAnalysis]) -> Iterator[str]:
    """A paragraph for each of the first steps that are not generic."""
    special = [step for step in steps if not step.regular or step.is_remarkable]
    for step in special[:_MAX_REMARKS]:
        witnesses = _witnesses(step, _MAX_LISTED) if step.is_remarkable else ()
        yield _paragraph(step, [*_shared(step, _MAX_LISTED), *witnesses])
    if rest := special[_MAX_REMARKS:]:
        yield f"Not shown: {counted(len(rest), 'more degenerate step')}; --step n shows step n."


def details(step: StepAnalysis) -> str:
    conics = _conics(step.conics) if step.conics else ()
    lines = [*_shared(step, math.inf), *_witnesses(step, math.inf), *conics]
    return _paragraph(step, lines) if lines else ""


def _paragraph(step: StepAnalysis, lines: Iterable[str]) -> str:
    return "\n  ".join([f"Step {step.n}:", *lines])


def _shared(step: StepAnalysis, limit: float) -> Iterator[str]:
    shared = step.overlap.shared
    for k, (value, case, (before, after)) in enumerate(shared):
        if k == limit:
            yield f"and {counted(len(shared) - k, 'more shared eigenvalue')}"
            return
        yield f"shared eigenvalue {_number(value)}: case {case}, multiplicity {before} then {after}"


def _witnesses(step: StepAnalysis, limit: float) -> Iterator[str]:
    if found := step.alpha_witness:
        alpha = "any alpha serves; for alpha" if found.any_alpha else "alpha"
        sets = f"I = {_set(found.I, limit)}, J = {_set(found.J, limit)}"
        yield f"{alpha} = {_number(found.alpha)}, {sets}, S_I = {_number(found.S_I)}"
    if (column := step.column) is not None:
        yield f"the column within the band: {_vector(column)}"
    if (columns := step.fitting_columns) is not None and len(columns) <= limit:
        yield f"columns that fit: {_pairs(columns)}"
    elif (second := step.second_column) is not None:
        yield f"a second column that fits: {_vector(second)}"


def _conics(method: ConicMethod) -> Iterator[str]:
    yield f"circle:            {_equation(method.circle)}"
    yield f"cubic conic:       {_equation(method.cubic)}"
    yield f"determinant conic: {_equation(method.determinant)}"
    for name, points in (
        ("common points:    ", method.points),
        ("true solutions:   ", method.solutions),
    ):
        yield f"{name} {'the whole circle' if points is None else _pairs(points)}"


def _equation(conic: Conic) -> str:
    (a, b), (_, c) = conic.form
    left = ""
    for value, monomial in ((a, "x^2"), (2 * b, "x*y"), (c, "y^2")):
        if side := sign(value):
            size = to_text(value * side)
            factor = "" if size == "1" else f"({size})*" if " " in size else f"{size}*"
            left += f" {'-' if side < 0 else '+'} {factor}{monomial}"
    left = left[3:] if left.startswith(" +") else f"-{left[3:]}" if left else "0"
    return f"{left} = {to_text(conic.value)}"


def _number(value: Number) -> str:
    exact = to_text(value)
    return exact if len(exact) <= 60 else describe(value)


def _vector(vector: Vector) -> str:
    return f"({', '.join(map(_number, vector))})"


def _pairs(columns: Sequence[Vector]) -> str:
    """Sorted columns, which come in opposite pairs."""
    upper = columns[len(columns) // 2 :]
    return ", ".join(("+-" if any(column) else "") + _vector(column) for column in upper) or "none"


def _set(numbers: Sequence[int], limit: float) -> str:
    shown = [*map(str, numbers)]
    if len(shown) > limit:
        shown[int(limit) - 1 : -1] = ["..."]
    return "{" + ", ".join(shown) + "}"


def verdict(subject: Subject, finding: Finding, with_signs: bool | None) -> str:
    is_fixed, kind = finding.is_fixed, f"matrix of bandwidth at most {subject.bandwidth}"
    if is_fixed:
        words = (
            f"the spectra fix the matrix, up to the signs of its rows and columns: no other {kind} "
            "has them."
        )
    elif is_fixed is None:
        words = (
            f"whether the spectra alone fix the matrix was not decided: no other {kind} was "
            "found, but the search is not complete. "
        )
        if finding.wants_budget:
            words += "A larger --budget may help."
        else:
            words += "Its exact numbers grow past the limits, which no budget changes."
    else:
        words = (
            f"the spectra alone do not fix the matrix. Another {kind} has them too, and differs "
            "by more than the signs of rows and columns."
        )
    if not is_fixed and with_signs:
        words += " With the given signs, only one fits."
    elif not is_fixed and with_signs is None:
        words += " Whether the given signs fix it was not decided."
    return textwrap.fill(f"Verdict: {words}", _WIDTH)

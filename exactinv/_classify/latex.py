"""The report on a matrix of numbers as LaTeX: the table, the degenerate steps, and the verdict."""

import textwrap
from collections.abc import Iterator, Sequence

from exactinv._classify import text
from exactinv._classify.step import StepAnalysis
from exactinv._data.fields import counted
from exactinv._numbers.algebraic import Number
from exactinv._numbers.linear import Vector
from exactinv._text.printing import to_decimal, to_latex, to_text

_MAX_STEPS = _MAX_LISTED = 8
_LONG = 60  # characters of a closed form that still reads well
_WIDTH = 90


def report(
    heading: str, steps: Sequence[StepAnalysis], verdict: str, *, in_full: bool = False
) -> str:
    """One array for math mode. With ``in_full``, every step shows its witnesses."""
    lines = [*map(_words, heading.splitlines())]
    rows, rest = text.table_rows(steps)
    if rows:
        lines.append(_table(rows))
    if rest:
        lines.append(_words(rest))
    special = [step for step in steps if in_full or not step.regular or step.is_remarkable]
    for step in special[:_MAX_STEPS]:
        facts = [*_shared(step), *(_witnesses(step) if in_full or step.is_remarkable else ())]
        lines += [rf"\text{{Step {step.n}: }} {fact}" for fact in facts]
    if left := special[_MAX_STEPS:]:
        lines.append(_words(f"Not shown: {counted(len(left), 'more degenerate step')}."))
    lines += map(_words, textwrap.wrap(" ".join(verdict.split()), _WIDTH))
    body = " \\\\[3pt]\n".join(lines)
    return f"\\begin{{array}}{{l}}\n{body}\n\\end{{array}}"


def _words(words: str) -> str:
    return rf"\text{{{words}}}"


def _cell(cell: str) -> str:
    if cell.startswith("2^"):
        return f"2^{{{cell[2:]}}}"
    return r"\infty" if cell == "infinite" else _words(cell)


def _table(rows: Sequence[Sequence[str]]) -> str:
    width = len(rows[0])
    header, *others = (" & ".join(map(_cell, row[:width])) for row in rows)
    body = " \\\\\n".join(others)
    return (
        f"\\begin{{array}}{{r|{'c' * (width - 1)}}}\n{header} \\\\ \\hline\n{body}\n\\end{{array}}"
    )


def _number(value: Number) -> str:
    exact = to_text(value)
    if len(exact) <= _LONG and "Root" not in exact:
        return to_latex(value)
    mantissa, mark, exponent = to_decimal(value, 10).partition("e")
    return rf"{mantissa}\ldots" + (rf" \cdot 10^{{{exponent}}}" if mark else "")


def _vector(vector: Vector) -> str:
    entries = r",\ ".join(map(_number, vector))
    return rf"\left({entries}\right)"


def _shared(step: StepAnalysis) -> Iterator[str]:
    shared = step.overlap.shared
    for value, case, (before, after) in shared[:_MAX_LISTED]:
        facts = _words(f", case {case}, multiplicity {before} then {after}")
        yield _words("shared eigenvalue ") + _number(value) + facts
    if rest := shared[_MAX_LISTED:]:
        yield _words(f"and {counted(len(rest), 'more shared eigenvalue')}")


def _witnesses(step: StepAnalysis) -> Iterator[str]:
    if found := step.alpha_witness:
        first, second = (", ".join(map(str, numbers)) for numbers in (found.I, found.J))
        start = _words("any alpha serves; for ") if found.any_alpha else ""
        yield rf"{start}\alpha = {_number(found.alpha)},\ I = \{{{first}\}},\ J = \{{{second}\}}"
    if step.column is not None:
        yield _words("the column within the band is ") + _vector(step.column)
    if step.second_column is not None:
        yield _words("a second column that fits is ") + _vector(step.second_column)

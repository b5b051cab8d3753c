"""The working of a family as text, LaTeX and JSON.

The eigenvalues that are not written in radicals share a row, as the roots x of their polynomial.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import sympy

from exactinv._explain import writing
from exactinv._symbols import printers
from exactinv._symbols.conditions import joined
from exactinv._symbols.printers import shown, sympy_text
from exactinv._symbols.real_root import RealRoot, descending_terms, variable_beside
from exactinv._symbols.residues import Ratio
from exactinv._symbols.text import condition_text
from exactinv._text.tables import aligned

_WIDTH = 98  # of a table, or of a condition that is worth reading
_APART = "no two different eigenvalues of one block meet"
_SIGNS = "The signs s_r vary with the parameters."
Write = Callable[[Any], str]


class Row(NamedTuple):
    """One ``copy`` of an eigenvalue, counted from 0, with its xi^2 or b^2.

    The ``value`` is the polynomial ``image`` at the ``point``, which is a root of ``base``. The
    ``square`` is a function of that point.
    """

    value: Any
    square: Ratio
    point: Any
    image: list[Any]
    base: list[Any]
    copy: int


class Worked(NamedTuple):
    """``shares`` says that the blocks share an eigenvalue for all values of the parameters."""

    n: int
    x: Any
    h: Any
    column: Sequence[Any]
    inner: Sequence[Row]
    outer: Sequence[Row]
    shares: bool
    defined: Any
    apart: Any


class _Style(NamedTuple):
    """How to write an expression, and the formats that put several together."""

    write: Write
    fraction: str
    operand: str  # a side of a fraction that is no single symbol
    brackets: str
    times: str
    words: str


_TEXT = _Style(shown, "{}/{}", "({})", "({})", "*", "{}")
_LATEX = _Style(
    printers.latex, r"\dfrac{{{}}}{{{}}}", "{}", r"\left({}\right)", " ", r"\text{{{}}}"
)


def _polynomial(coefficients: Sequence[Any], x: Any, write: Write) -> str:
    """The terms by descending power of x."""
    first, *others = map(write, descending_terms(coefficients, x))
    signed = (f"- {term[1:].lstrip()}" if term[0] == "-" else f"+ {term}" for term in others)
    return " ".join([first, *signed])


def _function(square: Ratio, x: Any, style: _Style) -> str:
    """The ratio as one fraction."""
    if not square.top:
        return "0"
    above, below = square.size.as_numer_denom()
    top, bottom = _product(above, square.top, x, style), _product(below, square.bottom, x, style)
    if bottom == "1":
        return top
    sides = (side if side.isalnum() else style.operand.format(side) for side in (top, bottom))
    return style.fraction.format(*sides)


def _product(factor: Any, coefficients: Sequence[Any], x: Any, style: _Style) -> str:
    if len(terms := descending_terms(coefficients, x)) == 1:
        return style.write(factor * terms[0])
    if factor in (1, -1):
        return _polynomial([factor * c for c in coefficients], x, style.write)
    start = style.brackets.format(style.write(factor)) if factor.is_Add else style.write(factor)
    return start + style.times + style.brackets.format(_polynomial(coefficients, x, style.write))


def _cells(rows: Sequence[Row], x: Any, style: _Style) -> Iterator[list[str]]:
    """The numbers of the eigenvalues, their value, and their square."""
    groups: dict[Any, list[int]] = {}
    for k, row in enumerate(rows):
        is_shared = len(row.base) > 3 and not _is_radical(row.point)
        groups.setdefault((id(row.base), row.copy) if is_shared else k, []).append(k)
    for members in groups.values():
        row, numbers = rows[members[0]], ", ".join(str(k + 1) for k in members)
        if len(members) == 1:
            yield [numbers, style.write(row.value), style.write(row.square.at(row.point))]
        else:
            image, base = (_polynomial(p, x, style.write) for p in (row.image, row.base))
            name, words = style.write(x), style.words.format
            start = words("the roots ") if image == name else image + words(" for the roots ")
            value = start + name + words(" of ") + base
            yield [numbers, value, _function(row.square, x, style)]


def _is_radical(point: Any) -> bool:
    numbered = point.atoms(sympy.cos, sympy.sin)
    return not (point.has(RealRoot, sympy.CRootOf) or any(part.is_number for part in numbered))


def _remarks(step: Worked) -> Iterator[str]:
    if step.shares:
        yield "Not regular for any values: the blocks share an eigenvalue."
    if any(row.copy for row in (*step.inner, *step.outer)):
        yield "The first row of a repeated eigenvalue sums over its eigenspace."


def _validity(step: Worked) -> tuple[Any, bool]:
    """The condition to show, and whether words must stand for a long part of it."""
    if step.apart.has(RealRoot) or len(condition_text(step.apart)) > 2 * _WIDTH:
        return joined(step.defined), True
    return joined(step.defined, step.apart), False


def _table(header: list[str], cells: list[list[str]]) -> list[str]:
    """A table if that is narrow enough; else two lines for each row."""
    lines = aligned([header, *cells]) if cells else []
    if max(map(len, lines), default=0) <= _WIDTH:
        return lines
    index, name, square_name = header
    lines = []
    for numbers, value, square in cells:
        lines += [f"{index} = {numbers}: {name} = {value}", f"  {square_name} = {square}"]
    return lines


def text(steps: Sequence[Worked], corner: Any = None) -> str:
    """The working as text. With the ``corner``, A(1), it starts with a legend."""
    parts = [] if corner is None else [f"{writing.LEGEND}\n{_SIGNS}", f"A(1) = ({shown(corner)})"]
    for step in steps:
        n, (condition, in_words) = step.n, _validity(step)
        lines = [
            *_remarks(step),
            f"h = {shown(step.h)}",
            *_table(["r", f"lambda_r({n})", "xi_r^2"], [*_cells(step.inner, step.x, _TEXT)]),
            f"a = ({', '.join(map(shown, step.column))})",
            *_table(["k", f"lambda_k({n + 1})", "b_k^2"], [*_cells(step.outer, step.x, _TEXT)]),
        ]
        valid = [] if condition is sympy.true else [condition_text(condition)]
        if in_words:
            valid.append(_APART)
        if valid:
            lines.append(f"valid where {' and '.join(valid)}")
        parts.append("\n  ".join([writing.heading(n, len(step.inner)), *lines]))
    return "\n\n".join(parts)


def latex(steps: Sequence[Worked], corner: Any = None) -> str:
    """Displayed equations, which need amsmath."""
    write, parts = printers.latex, []
    if corner is not None:
        parts = [writing.LATEX_LEGEND, rf"\[A^{{(1)}} = \left({write(corner)}\right)\]"]
    for step in steps:
        n, (condition, in_words) = step.n, _validity(step)
        column = r",\ ".join(map(write, step.column))
        inner, outer = writing.latex_headers(n)
        parts += [
            rf"\[\textbf{{{writing.heading(n, len(step.inner))}}}\]",
            *(rf"\[\text{{{remark}}}\]" for remark in _remarks(step)),
            writing.array(inner[:3], _cells(step.inner, step.x, _LATEX)),
            rf"\[h = {write(step.h)}, \qquad a^{{({n})}} = \left({column}\right)\]",
            writing.array(outer, _cells(step.outer, step.x, _LATEX)),
        ]
        valid = [] if condition is sympy.true else [write(condition)]
        if in_words:
            valid.append(rf"\text{{{_APART}}}")
        if valid:
            parts.append(r"\[\text{valid where } " + r" \text{ and } ".join(valid) + r"\]")
    return "\n".join(parts)


def document(steps: Sequence[Worked], parameters: Sequence[Any]) -> dict[str, Any]:
    """SymPy's text. In a square, the ``variable`` stands for an eigenvalue without closed form."""
    x = variable_beside(parameters)

    def squares(rows: Sequence[Row]) -> list[str]:
        points = (
            x - (row.value - row.point) if row.point.has(RealRoot) else row.point for row in rows
        )
        return [sympy_text(row.square.at(point)) for row, point in zip(rows, points)]

    def fields(step: Worked) -> dict[str, Any]:
        return {
            "n": step.n,
            "h": sympy_text(step.h),
            "inner": [sympy_text(row.value) for row in step.inner],
            "outer": [sympy_text(row.value) for row in step.outer],
            "column": [*map(sympy_text, step.column)],
            "xi_squared": squares(step.inner),
            "last_entry_squared": squares(step.outer),
            "signs": None,
            "conditions": sympy_text(joined(step.defined, step.apart)),
        }

    return {
        "parameters": [*map(str, parameters)],
        "variable": str(x),
        "steps": [*map(fields, steps)],
    }

"""The working as text, LaTeX and JSON, in the paper's notation."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from flint import fmpq

from exactinv._explain.quantities import Value
from exactinv._matrix.digits import DEFAULT_DIGITS
from exactinv._numbers.algebraic import Algebraic
from exactinv._steps.interlacing import Level, each_copy
from exactinv._text.printing import to_decimal, to_latex, to_text
from exactinv._text.tables import aligned

SHOWN_STEPS = 12  # unasked, at a prompt or in a notebook
_LONG = 32  # characters of a closed form that still reads well in a table
_SHOWN_DIGITS = 10
Write = Callable[[Value], str]

LEGEND = """\
Step n finds h and a in A(n+1) = [[A(n), a], [a', h]]. With v_r the eigenvectors of A(n):
  h      = tr A(n+1) - tr A(n)
  xi_r^2 = -prod_k (lambda_r(n) - lambda_k(n+1)) / prod_{j != r} (lambda_r(n) - lambda_j(n))
  a      = sum_r s_r |xi_r| v_r
  b_k^2  = prod_r (lambda_k(n+1) - lambda_r(n)) / prod_{j != k} (lambda_k(n+1) - lambda_j(n+1))
b_k is the last entry of eigenvector k of A(n+1). Shared eigenvalues cancel from the products."""
LATEX_LEGEND = r"""\[\begin{aligned}
h &= \operatorname{tr} A^{(n+1)} - \operatorname{tr} A^{(n)}, &
(\xi^{(n)}_r)^2 &= -\frac{\prod_k (\lambda^{(n)}_r - \lambda^{(n+1)}_k)}
  {\prod_{j \ne r} (\lambda^{(n)}_r - \lambda^{(n)}_j)}, \\
a^{(n)} &= \sum_r s^{(n)}_r \, |\xi^{(n)}_r| \, v^{(n)}(r), &
b_{k,n+1}^2 &= \frac{\prod_r (\lambda^{(n+1)}_k - \lambda^{(n)}_r)}
  {\prod_{j \ne k} (\lambda^{(n+1)}_k - \lambda^{(n+1)}_j)}.
\end{aligned}\]"""


class Worked(NamedTuple):
    n: int
    levels: Sequence[Level]
    inner: Sequence[Value]
    outer: Sequence[Value]
    h: Value
    xi_squared: Sequence[Value]
    signs: str
    column: Sequence[Value]
    last_entry_squared: Sequence[Value]


def _is_exact(value: Value) -> bool:
    return isinstance(value, fmpq | Algebraic)


def _decimal(value: Value, digits: int) -> str:
    return to_decimal(value if _is_exact(value) else value.near(4 * digits + 32), digits)


def _in_full(value: Value, digits: int | None) -> str:
    if digits is None and _is_exact(value):
        return to_text(value)
    return _decimal(value, (digits or DEFAULT_DIGITS) + 1)


def _is_short(value: Value) -> bool:
    if isinstance(value, Algebraic):
        return (
            len(value.terms) <= _LONG // 4
            and len(text := to_text(value)) <= _LONG
            and "Of" not in text
        )
    return isinstance(value, fmpq)


def _writer(digits: int | None, exact: Write, dots: str, power: str) -> Write:
    """Fractions and short closed forms are exact, and other numbers end in dots."""

    def write(value: Value) -> str:
        if digits is None and _is_short(value):
            return exact(value)
        mantissa, _, exponent = _decimal(value, digits + 1 if digits else _SHOWN_DIGITS).partition(
            "e"
        )
        return mantissa + ("" if digits else dots) + (power % exponent if exponent else "")

    return write


def document(steps: Sequence[Worked], digits: int | None = None) -> dict[str, Any]:
    def fields(step: Worked) -> dict[str, Any]:
        lists = ("inner", "outer", "column", "xi_squared", "last_entry_squared")
        numbers = {key: [_in_full(x, digits) for x in getattr(step, key)] for key in lists}
        return {"n": step.n, "h": _in_full(step.h, digits), **numbers, "signs": step.signs}

    return {"steps": [fields(step) for step in steps]}


def _inner_rows(step: Worked, write: Write) -> Iterator[list[str]]:
    """A sign is left out where it means nothing."""
    meant = [x.is_signed for x in each_copy(step.levels)]
    rows = zip(step.inner, step.xi_squared, step.signs, meant)
    for r, (value, square, side, is_meant) in enumerate(rows, 1):
        yield [str(r), write(value), write(square), side if is_meant else ""]


def _outer_rows(step: Worked, write: Write) -> Iterator[list[str]]:
    for k, (value, square) in enumerate(zip(step.outer, step.last_entry_squared), 1):
        yield [str(k), write(value), write(square)]


def heading(n: int, size: int) -> str:
    """The title of step n, from a known block of this order."""
    if size < n:
        return f"Step {n}: to the window of rows {n + 1 - size} to {n + 1}, from its known corner"
    return f"Step {n}: from A({n}) to A({n + 1})"


def _remarks(step: Worked) -> Iterator[str]:
    if any(level.before and level.after for level in step.levels):
        yield "Not regular: the blocks share an eigenvalue."
    if any(level.is_sphere for level in step.levels):
        yield "A repeated eigenvalue has one copy fewer: its first row sums over the eigenspace."


def text(steps: Sequence[Worked], corner: Value = None, digits: int | None = None) -> str:
    """The working as text. With the ``corner``, A(1), it starts with a legend."""
    write = _writer(digits, to_text, "...", "e%s")
    parts = [] if corner is None else [LEGEND, f"A(1) = ({write(corner)})"]
    for step in steps:
        n = step.n
        inner = [["r", f"lambda_r({n})", "xi_r^2", "s_r"], *_inner_rows(step, write)]
        lines = [
            *_remarks(step),
            f"h = {write(step.h)}",
            *aligned(inner if step.inner else ()),
            f"a = ({', '.join(map(write, step.column))})",
            *aligned([["k", f"lambda_k({n + 1})", "b_k^2"], *_outer_rows(step, write)]),
        ]
        parts.append("\n  ".join([heading(n, len(step.inner)), *lines]))
    return "\n\n".join(parts)


def array(header: Sequence[str], rows: Iterator[list[str]]) -> str:
    body = " \\\\\n".join(" & ".join(row) for row in rows)
    top = f"\\begin{{array}}{{r|{'c' * (len(header) - 1)}}}\n{' & '.join(header)} \\\\ \\hline"
    return f"\\[{top}\n{body}\n\\end{{array}}\\]"


def latex_headers(n: int) -> tuple[list[str], list[str]]:
    """The headers of the two tables of step n."""
    inner = ["r", rf"\lambda^{{({n})}}_r", rf"(\xi^{{({n})}}_r)^2", f"s^{{({n})}}_r"]
    outer = ["k", rf"\lambda^{{({n + 1})}}_k", f"b_{{k,{n + 1}}}^2"]
    return inner, outer


def latex(steps: Sequence[Worked], corner: Value = None, digits: int | None = None) -> str:
    """Displayed equations, which need amsmath."""
    write = _writer(digits, to_latex, r"\ldots", r" \cdot 10^{%s}")
    parts = (
        [] if corner is None else [LATEX_LEGEND, rf"\[A^{{(1)}} = \left({write(corner)}\right)\]"]
    )
    for step in steps:
        n, column = step.n, r",\ ".join(map(write, step.column))
        inner, outer = latex_headers(n)
        parts += [
            rf"\[\textbf{{{heading(n, len(step.inner))}}}\]",
            *(rf"\[\text{{{remark}}}\]" for remark in _remarks(step)),
            array(inner, _inner_rows(step, write)),
            rf"\[h = {write(step.h)}, \qquad a^{{({n})}} = \left({column}\right)\]",
            array(outer, _outer_rows(step, write)),
        ]
    return "\n".join(parts)

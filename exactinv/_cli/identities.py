"""The commands that prove the paper's identities, and derive new ones."""

from enum import StrEnum
from typing import Annotated, Any

import typer

from exactinv import _limits
from exactinv._cli import options
from exactinv._cli.output import emit, emit_json, note
from exactinv._errors import InputError, located


class Prover(StrEnum):
    RESIDUES = "residues"
    EXPANSION = "expansion"


class SumFormat(StrEnum):
    TEXT = "text"
    JSON = "json"
    LATEX = "latex"


XNodes = Annotated[
    str | None, typer.Option("--x", metavar="NUMBERS", help='The nodes x, as in "1, 5/2, sqrt(7)".')
]
YNodes = Annotated[str | None, typer.Option("--y", metavar="NUMBERS", help="The nodes y.")]


def _digits(purpose: str) -> Any:
    return typer.Option(min=1, max=_limits.MAX_DECIMALS, metavar="K", help=purpose)


def verify(
    ids: Annotated[
        list[str] | None, typer.Argument(metavar="ID", help="The statements; by default all.")
    ] = None,
    as_printed: Annotated[
        bool, typer.Option("--as-printed", help="Refute the misprints, beside their corrections.")
    ] = False,
    show_list: Annotated[
        bool, typer.Option("--list", help="List the ids and their places, and prove nothing.")
    ] = False,
    steps: Annotated[
        bool, typer.Option("--steps", help="Print each derivation by residues.")
    ] = False,
    up_to: Annotated[
        int, typer.Option(min=1, metavar="N", help="Expand in free symbols for n up to N.")
    ] = 4,
    method: Annotated[
        Prover | None, typer.Option(case_sensitive=False, help="Ask this prover alone.")
    ] = None,
    x: XNodes = None,
    y: YNodes = None,
    matrix: Annotated[
        str | None, typer.Option(metavar="FILE", help="The matrix A(n+1), for a spot check.")
    ] = None,
    point: Annotated[
        str | None, typer.Option(metavar="NUMBER", help="The point, where a statement has one.")
    ] = None,
    digits: Annotated[int | None, _digits("Make the spot check in balls of K digits.")] = None,
    form: options.ReportFormat = options.Report.TEXT,
    output: options.Output = None,
) -> None:
    """Prove the paper's identities, or refute its misprints.

    With --x, --y, --matrix or --point the statements are checked at those numbers instead, exactly
    unless --digits is given. That is a spot check, not a proof.
    """
    from exactinv._identities import verdicts

    if show_list:
        _list(verdicts.selected(ids or [], as_printed), form, output)
        return
    given = {"x": _numbers("--x", x), "y": _numbers("--y", y), "point": point}
    at = {name: value for name, value in given.items() if value is not None}
    if matrix is not None:
        from exactinv._cli.inputs import load_matrix

        at["matrix"] = load_matrix(matrix, False)
    results = verdicts.verify(
        ids or [], as_printed=as_printed, up_to=up_to, method=method, at=at or None, digits=digits
    )
    if form is options.Report.JSON:
        emit_json({"results": [result._document(steps=steps) for result in results]}, output)
    else:
        emit(results.text(full=bool(ids) or as_printed, steps=steps), output)
    # A refuted misprint is what --as-printed is for; then its correction is the one that counts.
    claims = [result if result.corrected is None else result.corrected for result in results]
    if steps and not any(claim.steps for claim in claims):
        note("there are no steps to print: only a proof by residues has them")
    if any(claim.holds is False for claim in claims):
        raise typer.Exit(1)
    if any(result.undecided for result in [*results, *claims]):
        raise typer.Exit(3)


def _list(statements: list[Any], form: options.Report, output: str | None) -> None:
    if form is options.Report.JSON:
        entries = [
            {"id": s.id, "place": s.place, "statement": s.latex, "hypotheses": s.setting.hypotheses}
            for s in statements
        ]
        emit_json({"statements": entries}, output)
    else:
        width = max(len(statement.id) for statement in statements)
        emit("\n".join(f"{s.id:{width}}  {s.place}" for s in statements), output)


def cauchy_sum(
    u: Annotated[str, typer.Argument(metavar="U", help="A rational function of t, taken at y_i.")],
    w: Annotated[str, typer.Argument(metavar="W", help="A rational function of t, taken at x_j.")],
    x: XNodes = None,
    y: YNodes = None,
    digits: Annotated[int | None, _digits("Write the value as a decimal of K digits.")] = None,
    form: Annotated[
        SumFormat, typer.Option("--format", case_sensitive=False, help="Form of the result.")
    ] = SumFormat.TEXT,
    output: options.Output = None,
) -> None:
    """Derive the sum of u(y_i) (C^-1)_ij w(x_j), for every n.

    C is the Cauchy matrix 1/(x_i - y_j). With --x and --y the sum is also evaluated there.
    """
    from exactinv._identities import sums

    if (x is None) != (y is None) or (digits and x is None):
        raise InputError("give both --x and --y to evaluate the sum")
    total = sums.cauchy_sum(u, w)
    text = latex = None
    if x is not None:
        value = total.evaluate(_numbers("--x", x), _numbers("--y", y))
        text, latex = sums.written(value, digits)
    if form is SumFormat.JSON:
        emit_json(total._document() | ({"value": text} if text else {}), output)
    elif form is SumFormat.LATEX:
        ending = rf" \qquad \text{{value: }} {latex}" if latex else ""
        emit(total._latex_source() + ending, output)
    else:
        emit(f"{total}\nAt the given nodes it is {text}" if text else str(total), output)


def _numbers(option: str, text: str | None) -> Any:
    """The items of a list written with commas or spaces, with or without its square brackets."""
    from exactinv._files.cells import Spacing, mask, split_at

    if text is None:
        return None
    with located(option):
        text = text.strip()
        text = text[1:-1] if text.startswith("[") and text.endswith("]") else text
        return split_at(text, ",") if "," in mask(text) else Spacing(loose_signs=False).split(text)

"""The commands that prove the paper's identities, and derive new ones."""

from collections.abc import Sequence
from enum import StrEnum
from typing import Annotated, Any

import typer

from exactinv._base import limits
from exactinv._base.errors import InputError, located
from exactinv._cli import options
from exactinv._cli.output import emit, emit_json, note


class Prover(StrEnum):
    RESIDUES = "residues"
    EXPANSION = "expansion"


Steps = Annotated[bool, typer.Option("--steps", help="Print the derivation too.")]
UpTo = Annotated[
    int, typer.Option(min=1, metavar="N", help="Expand in free symbols for n up to N.")
]
XNodes = Annotated[
    str | None, typer.Option("--x", metavar="NUMBERS", help='The nodes x, as in "1, 5/2, sqrt(7)".')
]
YNodes = Annotated[str | None, typer.Option("--y", metavar="NUMBERS", help="The nodes y.")]


def _digits(purpose: str) -> Any:
    return typer.Option(min=1, max=limits.MAX_DECIMALS, metavar="K", help=purpose)


def verify(
    ids: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="ID", help='Ids, or places such as 16, A.8, A and "Lemma 8"; by default all.'
        ),
    ] = None,
    as_printed: Annotated[
        bool, typer.Option("--as-printed", help="Refute the misprints, beside their corrections.")
    ] = False,
    show_list: Annotated[
        bool, typer.Option("--list", help="List the ids and their places, and prove nothing.")
    ] = False,
    steps: Steps = False,
    up_to: UpTo = 4,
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
    form: options.TypesetFormat = options.Typeset.TEXT,
    output: options.Output = None,
) -> None:
    """Prove the paper's identities, or refute its misprints.

    With --x, --y, --matrix or --point the statements are checked at those numbers instead, exactly
    unless --digits is given. That is a spot check, not a proof.
    """
    from exactinv._identities import verdicts

    if show_list:
        _list(verdicts.selected(ids or [], as_printed), verdicts.remarks(ids or []), form, output)
        return
    given = {"x": _numbers("--x", x), "y": _numbers("--y", y), "point": point}
    at = {name: value for name, value in given.items() if value is not None}
    if matrix is not None:
        from exactinv._cli.inputs import load_matrix

        at["matrix"] = load_matrix(matrix, False)
    results = verdicts.verify(
        ids or [], as_printed=as_printed, up_to=up_to, method=method, at=at or None, digits=digits
    )
    text = results.text(full=bool(ids) or as_printed, steps=steps)
    _finish(results, text, steps, form, output, results.remarks)


def prove(
    text: Annotated[str, typer.Argument(metavar="TEXT", help="An identity, or an expression.")],
    step: Annotated[
        bool, typer.Option("--step", help="x has n+1 nodes, and h, xi2[i] and b2[j] are defined.")
    ] = False,
    steps: Steps = False,
    up_to: UpTo = 4,
    form: options.TypesetFormat = options.Typeset.TEXT,
    output: options.Output = None,
) -> None:
    """Prove your own identity for every n, or close a sum.

    \b
    x[j], y[i], n            the nodes, n of each
    p(a), q(a), p'(a)        the monic polynomials with roots x and y, and derivatives
    C[j,i], Cinv[i,j]        1/(x[j] - y[i]), and the inverse of that matrix
    delta[i,k]               Kronecker's delta
    sum(j, term)             also prod; and sum(k != j, term), prod(k < j, term)
    x[j]^(n-1+r)             a name in an exponent is a whole number, 0 or more
    f[k], f_k                any other subscripted name is a list of real numbers
    esym(r, x), hsym(r, x)   the elementary and the complete symmetric function
    det(C), det(i, j, term)  a determinant of order n
    ... for 0 <= r <= n - 2  side conditions, joined by commas

    Any other name is a parameter. Text without = is brought to a closed form.
    """
    from exactinv._identities import own

    result = own.prove(text, step=step, up_to=up_to)
    _finish([result], result.text(steps=steps), steps, form, output)


def _finish(
    results: Sequence[Any],
    text: str,
    steps: bool,
    form: options.Typeset,
    output: str | None,
    remarks: Sequence[str] = (),
) -> None:
    if form is options.Typeset.JSON:
        from exactinv._identities.results import as_document

        documents = [as_document(result, steps=steps) for result in results]
        emit_json({"results": documents} | ({"remarks": list(remarks)} if remarks else {}), output)
    elif form is options.Typeset.LATEX:
        from exactinv._identities.article import article

        emit(article(results, remarks), output)
    else:
        emit(text, output)
    # A refuted misprint is what --as-printed is for; then its correction is the one that counts.
    claims = [result if result.corrected is None else result.corrected for result in results]
    if steps and not any(claim.steps for claim in claims):
        note("there are no steps to print: only a proof has them")
    if any(claim.holds is False for claim in claims):
        raise typer.Exit(1)
    if any(result.undecided for result in [*results, *claims]):
        raise typer.Exit(3)


def _list(
    statements: list[Any], remarks: list[str], form: options.Typeset, output: str | None
) -> None:
    if form is options.Typeset.LATEX:
        raise InputError("--list is text or JSON; leave it out to get the statements in LaTeX")
    if form is options.Typeset.JSON:
        entries = [
            {"id": s.id, "place": s.place, "statement": s.latex, "hypotheses": s.hypotheses}
            | {"left_to_reader": s.left_to_reader}
            | ({"misprint": s.misprint.correction} if s.misprint else {})
            for s in statements
        ]
        emit_json({"statements": entries} | ({"remarks": remarks} if remarks else {}), output)
        return
    lines, width = list(remarks), max((len(each.id) for each in statements), default=0)
    for each in statements:
        line = f"{each.id:{width}}  {each.place}"
        if each.misprint:
            line += " (corrected)"
        if each.left_to_reader:
            line += " (a step is left to the reader)"
        lines.append(line)
    emit("\n".join(lines), output)


def cauchy_sum(
    u: Annotated[str, typer.Argument(metavar="U", help="A rational function of t, taken at y_i.")],
    w: Annotated[str, typer.Argument(metavar="W", help="A rational function of t, taken at x_j.")],
    x: XNodes = None,
    y: YNodes = None,
    digits: Annotated[int | None, _digits("Write the value as a decimal of K digits.")] = None,
    form: options.TypesetFormat = options.Typeset.TEXT,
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
    if form is options.Typeset.JSON:
        emit_json(sums.as_document(total) | ({"value": text} if text else {}), output)
    elif form is options.Typeset.LATEX:
        ending = rf" \qquad \text{{value: }} {latex}" if latex else ""
        emit(sums.as_latex(total) + ending, output)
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

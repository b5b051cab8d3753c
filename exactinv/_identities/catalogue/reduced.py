"""Appendix C: the reduced equations of a step that is not regular.

An implication is proved as an identity that writes its conclusion in terms of its premises.
"""

from dataclasses import replace
from functools import partial
from typing import Any

from exactinv import formulas
from exactinv._identities import series
from exactinv._identities.catalogue import linear
from exactinv._identities.catalogue.band import lengths
from exactinv._identities.catalogue.settings import ROOT, SPECTRA_AND_POINT, with_more
from exactinv._identities.catalogue.telescopic import EIGENVECTOR, INTERLACING
from exactinv._identities.language.reading import Define
from exactinv._identities.language.words import NODES
from exactinv._identities.statement import Chapter, Misprint, Setting, Views
from exactinv._identities.world import World
from exactinv.formulas._arithmetic import Scalar

STATEMENTS = Chapter()


def _with_shared(w: World, formula: Any) -> Any:
    return formula([*w.y, w.point], [*w.x, w.point])


_REDUCED = with_more(
    replace(
        SPECTRA_AND_POINT,
        hypotheses="x_1..x_(n+1) and y_1..y_n are the spectra without the shared eigenvalue "
        "lambda, the point; all are distinct; h = sum(x) - sum(y); xi_r^2 is the product formula "
        "for x and y",
    ),
    Define("lambda", lambda w: w.point),
    Define(
        "fullh",
        lambda w: _with_shared(w, formulas.diagonal_entry),
        "(sum(j, x[j]) + lambda) - (sum(i, y[i]) + lambda)",
    ),
    Define(
        "fullxi2[r:y]",
        lambda w, r: w.once(_with_shared, formulas.xi_squared)[r],
        "-p(y[r])*(y[r] - lambda)/(q'(y[r])*(y[r] - lambda))",
    ),
    Define(
        "sharedxi2",
        lambda w: w.once(_with_shared, formulas.xi_squared)[-1],
        "-p(lambda)*(lambda - lambda)/q(lambda)",
    ),
)
STATEMENTS.add(
    "reduced-secular-simple",
    "Appendix C, equations (C.1) and (C.2)",
    _REDUCED,
    """fullh = h
    fullxi2[r] = xi2[r]
    sharedxi2 = 0
    x[k] - fullh = sum(r, fullxi2[r]/(x[k] - y[r]))""",
    r"\tilde h = h, \quad \xi_\lambda^2 = 0, \quad"
    r" x_k - h = \sum_{r=1}^n \frac{\xi_r^2}{x_k - y_r}",
)
STATEMENTS.add(
    "lambda-cond-reduction",
    "Appendix C, equation (C.3)",
    _REDUCED,
    "lambda - h - sum(r, xi2[r]/(lambda - y[r])) = prod(k, lambda - x[k])/prod(r, lambda - y[r])",
)


def _blocks(w: World, *, is_orthogonal: bool = False) -> Views:
    """A step whose known block has one eigenvalue m+1 times, for each m."""
    block, c, h = linear.split(w.rows)
    y = [row[r] for r, row in enumerate(block)]
    for size in lengths(w, w.n):
        overlaps = [v * int(r >= size or not is_orthogonal) for r, v in enumerate(c)]
        rows = linear.bordered([y[0]] * size + y[size:], overlaps, h)
        yield f"m = {size - 1}", w.but(block=size, n=w.n - size, y=y[size:], rows=rows)


def _quotient(w: World, more: int) -> list[Scalar]:
    """det(t - A(n+1)) over (t - lambda)^(m + more), without any remainder."""
    divisor = linear.with_roots([w.rows[0][0]] * (w.block - 1 + more))
    return series.long_division(linear.characteristic(w.rows)[::-1], divisor[::-1])[0][::-1]


def _residual(w: World, row: int, t: Scalar) -> Scalar:
    return linear.dot(w.rows[row], w.x) - t * w.x[row]


def _block_setting(*, is_orthogonal: bool) -> Setting:
    rows = "of (A(n+1) - t) b"
    return with_more(
        Setting(
            ("matrix",),
            "A(n+1) is written in the eigenbasis of A(n): the diagonal of the matrix holds y and "
            "h, its last column the overlaps c, and the rest counts as zero; the block D is y_1 = "
            "... = y_(m+1) = lambda, for any m < n; the other y are distinct"
            + "; the overlaps in D count as zero"
            * is_orthogonal,
            replace(NODES, has_block=True),
            views=partial(_blocks, is_orthogonal=is_orthogonal),
        ),
        ROOT,
        Define("h", lambda w: w.rows[-1][-1]),
        Define("lambda", lambda w: w.rows[0][0]),
        Define("yD[r:D]", None, "lambda"),
        Define("cD[r:D]", lambda w, r: w.rows[r][-1], "0" if is_orthogonal else None, "c_r in D"),
        Define("c[r:y]", lambda w, r: w.rows[w.block + r][-1], about="c_r outside D"),
        Define(
            "det(t)",
            lambda w, t: linear.at(linear.characteristic(w.rows), t),
            "prod(r, t - yD[r])*q(t)"
            "*(t - h - sum(r, cD[r]^2/(t - yD[r])) - sum(r, c[r]^2/(t - y[r])))",
            "det(t - A(n+1))",
            "bordered-determinant",
        ),
        Define("f(t)", None, "(t - h)*q(t) - sum(r, c[r]^2*prod(k != r, t - y[k]))"),
        Define("g(t)", None, "(t - lambda)*f(t) - q(t)*sum(r, cD[r]^2)"),
        Define("bD[r:D]", lambda w, r: w.x[r], about="b_r in D"),
        Define("b[r:y]", lambda w, r: w.x[w.block + r], about="b_r outside D"),
        Define("z", lambda w: w.x[-1], about="b_(n+1)"),
        Define("ED[r:D](t)", _residual, "(lambda - t)*bD[r] + cD[r]*z", f"row r in D {rows}"),
        Define(
            "E[r:y](t)",
            lambda w, r, t: _residual(w, w.block + r, t),
            "(y[r] - t)*b[r] + c[r]*z",
            f"row r outside D {rows}",
        ),
        Define(
            "Elast(t)",
            lambda w, t: _residual(w, -1, t),
            "sum(r, cD[r]*bD[r]) + sum(r, c[r]*b[r]) + (h - t)*z",
            f"the last row {rows}",
        ),
    )


def _given(setting: Setting, *variables: str) -> Setting:
    notes = {"x": "; the vector b is x", "point": "; t, the point, is none of the y"}
    hypotheses = setting.hypotheses + "".join(notes[name] for name in variables)
    return replace(setting, variables=("matrix", *variables), hypotheses=hypotheses, extra_x=1)


_BLOCK, _ORTHOGONAL = (_block_setting(is_orthogonal=each) for each in (False, True))
_FACTORED = "(t - lambda)*det(t) = prod(r, t - yD[r])*g(t)"
_VANISH = "For an eigenvector with eigenvalue lambda, each E is zero"

STATEMENTS.add(
    "lemma-last-entry-zero",
    "Appendix C, Lemma 12",
    _given(_BLOCK, "x", "point"),
    f"""{_FACTORED}
    z*sum(r, cD[r]^2) = sum(r, cD[r]*ED[r](lambda))
    z^2*f(lambda)/q(lambda) = sum(r, bD[r]*ED[r](lambda)) - z*Elast(lambda)"""
    " + z*sum(r, c[r]*E[r](lambda)/(y[r] - lambda))",
    r"A^{(n+1)} b = \lambda b, \; b_{n+1} \ne 0"
    r" \implies (t - \lambda)^{m+2} \text{ divides } \det(t - A^{(n+1)})",
    argument=f"{_VANISH}. If z is not, parts 2 and 3 make g vanish twice at lambda, and by part 1 "
    "the step is of case I. So in cases II to IV, z = 0",
)
STATEMENTS.add(
    "reduced-secular-block",
    "Appendix C, equation (C.4), which is this at an eigenvalue t of A(n+1)",
    _given(_BLOCK, "point"),
    "det(t)/(prod(r, t - yD[r])*q(t))"
    " = t - h - sum(r, cD[r]^2)/(t - lambda) - sum(r, c[r]^2/(t - y[r]))",
    r"\frac{\det(t - A^{(n+1)})}{\det(t - A^{(n)})} = t - h"
    r" - \frac{\sum_{r \in D} c_r^2}{t - \lambda} - \sum_{r \notin D} \frac{c_r^2}{t - y_r}",
)
STATEMENTS.add(
    "projection-norm-product",
    "Appendix C, equation (C.5), case IV",
    with_more(
        _BLOCK,
        Define(
            "P(t)",
            lambda w, t: linear.at(w.once(_quotient, 0), t),
            "g(t)",
            "det(t - A(n+1)) over (t - lambda)^m",
            "reduced-secular-block",
        ),
    ),
    "sum(r, cD[r]^2) = -P(lambda)/prod(k, lambda - y[k])",
    r"\det(t - A^{(n+1)}) = (t - \lambda)^m \prod_k (t - x_k), \quad \sum_{r \in D} c_r^2"
    r" = -\frac{\prod_k (\lambda - x_k)}{\prod_{k \notin D} (\lambda - y_k)}",
)
STATEMENTS.add(
    "xi-reduced-product",
    "Appendix C, equations (C.2) and (C.6), cases II and III",
    with_more(
        replace(_ORTHOGONAL, smallest=2),
        Define(
            "P(t)",
            lambda w, t: linear.at(w.once(_quotient, 1), t),
            "f(t)",
            "det(t - A(n+1)) over (t - lambda)^(m+1)",
            "reduced-secular-block",
        ),
    ),
    "c[r]^2 = -P(y[r])/prod(k != r, y[r] - y[k])",
    r"\det(t - A^{(n+1)}) = (t - \lambda)^{m+1} \prod_k (t - x_k), \quad c_r^2"
    r" = -\frac{\prod_k (y_r - x_k)}{\prod_{k \notin D, k \ne r} (y_r - y_k)}, \; r \notin D",
)
_ENDS_IN_ZERO = r"A^{(n+1)} b = \lambda b, \; b_{n+1} = 0 \implies "
STATEMENTS.add(
    "degenerate-basis",
    "Appendix C, equation (C.7)",
    replace(_given(_BLOCK, "x"), smallest=2),
    "b[r] = (E[r](lambda) - c[r]*z)/(y[r] - lambda)",
    _ENDS_IN_ZERO + r"b_r = 0 \text{ for } r \notin D",
    argument=f"{_VANISH}; and z = 0",
)
STATEMENTS.add(
    "column-orthogonal-block",
    "Theorem 6, and Appendix C, before equation (C.8)",
    _given(_BLOCK, "x"),
    "sum(r, bD[r]*cD[r]) + sum(r, b[r]*c[r]) = Elast(lambda) - (h - lambda)*z",
    _ENDS_IN_ZERO + r"(b_1, \dots, b_n) \cdot c = 0",
    argument=f"{_VANISH}; and z = 0",
)


def _coefficient(overlap: str, latex: str) -> tuple[str, str]:
    return (
        f"b[r] = ({overlap % 'c[r]'}*z - E[r](t))/(t - y[r])\n"
        f"sum(r, bD[r]*{overlap % 'cD[r]'}) = Elast(lambda) - (h - lambda)*z"
        " - sum(r, c[r]*(E[r](lambda) - c[r]*z)/(y[r] - lambda))",
        rf"A^{{(n+1)}} b = t \, b \implies b_r = \frac{{{latex}}}{{t - y_r}} b_{{n+1}}, \;"
        rf" r \notin D, \quad {_ENDS_IN_ZERO} \sum_{{r \in D}} b_r {latex} = 0",
    )


STATEMENTS.add(
    "appc-unsigned-xi",
    "Appendix C, the proof of Lemma 12, and equation (C.8)",
    _given(_BLOCK, "x", "point"),
    *_coefficient("%s", r"s_r \xi_r"),
    Misprint(
        *_coefficient("root(%s^2)", r"\xi_r"),
        "xi_r, which is not negative, should be the overlap c_r = s_r xi_r",
        {"matrix": [[0, 0, 0], [0, 1, -2], [0, -2, 1]], "x": [0, -1, 1], "point": 3},
    ),
    argument="For an eigenvector, each E at its eigenvalue is zero",
)
_CASE_ONE = (
    r"b_r = \frac{c_r}{\lambda - y_r} b_{n+1} \; (r \notin D), \; b_r \text{ free } (r \in D)"
    r" \implies A^{(n+1)} b = \lambda b"
)
STATEMENTS.add(
    "case-one-coefficients",
    "Theorem 6, case I, and the end of Appendix C",
    replace(
        INTERLACING,
        variables=("x", "y", "point"),
        hypotheses="x_1..x_(n+1) and y_1..y_n are the reduced spectra, and interlace strictly; "
        "lambda is any of the x, and also an eigenvalue of A(n), with overlap zero; the point is "
        "the free coefficient on its eigenvector",
    ),
    f"{EIGENVECTOR}\nx[k]*free + 0*z[k] = x[k]*free",
    _CASE_ONE,
    argument="The parts are the rows outside D, the last row, and the row in D",
)
STATEMENTS.add(
    "case-one-block",
    "Theorem 6, case I for a block of any size, and the end of Appendix C",
    _given(_ORTHOGONAL, "x", "point"),
    """det(t) = prod(r, t - yD[r])*f(t)
    ED[r](lambda) = 0
    E[r](lambda) = (y[r] - lambda)*(b[r] - c[r]*z/(lambda - y[r]))
    Elast(lambda) = sum(r, c[r]*(b[r] - c[r]*z/(lambda - y[r]))) - z*f(lambda)/q(lambda)""",
    r"(t - \lambda)^{m+2} \text{ divides } \det(t - A^{(n+1)}), \; " + _CASE_ONE,
    argument="In case I, f(lambda) = 0 by part 1. With those b_r the other parts make each E zero",
)
_FREE = r"\text{in case I, } b_{n+1} \text{ and the } b_r \text{ with } r %s D \text{ are free}"
STATEMENTS.add(
    "case-one-free-coefficients",
    "Theorem 6, case I, and the end of Appendix C",
    replace(_given(_ORTHOGONAL, "x"), smallest=2),
    """b[r] = (c[r]*z - E[r](lambda))/(lambda - y[r])
    ED[r](lambda) = 0
    Elast(lambda) = sum(r, c[r]*E[r](lambda)/(y[r] - lambda)) - z*f(lambda)/q(lambda)""",
    _FREE % r"\in",
    Misprint(
        "E[r](lambda) = 0",
        _FREE % r"\notin",
        "the free b_r are those with r in D; the others are fixed by b_(n+1)",
        {"matrix": [[0, 0, 0], [0, 1, 1], [0, 1, 1]], "x": [0, 0, 1]},
    ),
    argument="By part 1 an eigenvector has no freedom outside D. In case I f(lambda) = 0, so the "
    "other rows ask nothing of z or of the b_r in D",
)

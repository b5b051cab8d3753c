"""The setting of a step whose known block has a repeated eigenvalue."""

from dataclasses import replace
from functools import partial

from exactinv._identities import linear, series
from exactinv._identities.catalogue.lines import lengths
from exactinv._identities.catalogue.settings import ROOT, with_more
from exactinv._identities.catalogue.traces import DETERMINANT
from exactinv._identities.language.defining import Define
from exactinv._identities.language.words import NODES
from exactinv._identities.statement import Setting, Views
from exactinv._identities.world import World
from exactinv.formulas._arithmetic import Scalar


def _blocks(w: World, *, is_orthogonal: bool = False) -> Views:
    """A step whose known block has one eigenvalue m+1 times, for each m."""
    block, c, h = linear.split(w.rows)
    y = [row[r] for r, row in enumerate(block)]
    for size in lengths(w, w.n):
        overlaps = [w.one * 0] * size + c[size:] if is_orthogonal else c
        rows = linear.bordered([y[0]] * size + y[size:], overlaps, h)
        yield f"m = {size - 1}", w.but(block=size, n=w.n - size, y=y[size:], rows=rows)


def reduced_polynomial(w: World, more: int) -> list[Scalar]:
    """det(t - A(n+1)) over (t - lambda)^(m + more), without any remainder."""
    divisor = linear.with_roots([w.rows[0][0]] * (w.block - 1 + more))
    return series.long_division(linear.characteristic(w.rows)[::-1], divisor[::-1])[0][::-1]


def _residual(w: World, row: int, t: Scalar) -> Scalar:
    return linear.dot(w.rows[row], w.x) - t * w.x[row]


def _block_setting(*, is_orthogonal: bool) -> Setting:
    rows, latex = "of (A(n+1) - t) b", "((A^{(n+1)} - #%d) b)_{%s}"
    overlaps = "; the overlaps in D count as zero" if is_orthogonal else ""
    return with_more(
        Setting(
            ("matrix",),
            "A(n+1) is written in the eigenbasis of A(n): the diagonal of the matrix holds y and "
            "h, its last column the overlaps c, and the rest counts as zero; the block D is y_1 = "
            "... = y_(m+1) = lambda, for any m < n; the other y are distinct, differ from lambda, "
            f"and are the roots of the monic q{overlaps}",
            replace(NODES, has_block=True),
            views=partial(_blocks, is_orthogonal=is_orthogonal),
            nonzero=("y[r] - lambda", "lambda - y[r]", "q(lambda)"),
        ),
        ROOT,
        Define("h", lambda w: w.rows[-1][-1]),
        Define("lambda", lambda w: w.rows[0][0]),
        Define("yD[r:D]", None, "lambda", "y_r in D", latex=r"\lambda"),
        Define(
            "cD[r:D]",
            lambda w, r: w.rows[r][-1],
            "0" if is_orthogonal else None,
            "c_r in D",
            latex="c_{#1}",
        ),
        Define("c[r:y]", lambda w, r: w.rows[w.block + r][-1], about="c_r outside D"),
        DETERMINANT._replace(
            body="prod(r, t - yD[r])*q(t)"
            "*(t - h - sum(r, cD[r]^2/(t - yD[r])) - sum(r, c[r]^2/(t - y[r])))"
        ),
        Define("f(t)", None, "(t - h)*q(t) - sum(r, c[r]^2*prod(k != r, t - y[k]))"),
        Define("g(t)", None, "(t - lambda)*f(t) - q(t)*sum(r, cD[r]^2)"),
        Define("bD[r:D]", lambda w, r: w.x[r], about="b_r in D", latex="b_{#1}"),
        Define("b[r:y]", lambda w, r: w.x[w.block + r], about="b_r outside D"),
        Define("z", lambda w: w.x[-1], about="b_(n+1)", latex="b_{n+1}"),
        Define(
            "ED[r:D](t)",
            _residual,
            "(lambda - t)*bD[r] + cD[r]*z",
            f"row r in D {rows}",
            latex=latex % (2, "#1"),
        ),
        Define(
            "E[r:y](t)",
            lambda w, r, t: _residual(w, w.block + r, t),
            "(y[r] - t)*b[r] + c[r]*z",
            f"row r outside D {rows}",
            latex=latex % (2, "#1"),
        ),
        Define(
            "Elast(t)",
            lambda w, t: _residual(w, -1, t),
            "sum(r, cD[r]*bD[r]) + sum(r, c[r]*b[r]) + (h - t)*z",
            f"the last row {rows}",
            latex=latex % (1, "n+1"),
        ),
    )


def given(setting: Setting, *variables: str) -> Setting:
    """The setting with a vector x, a point, or both."""
    notes = {"x": "; the vector b is x", "point": "; t, the point, is none of the y"}
    hypotheses = setting.hypotheses + "".join(notes[name] for name in variables)
    apart = ("t - lambda", "lambda - t", "t - y[r]") if "point" in variables else ()
    return replace(
        setting,
        variables=("matrix", *variables),
        hypotheses=hypotheses,
        extra_x=1,
        nonzero=setting.nonzero + apart,
    )


BLOCK, ORTHOGONAL = (_block_setting(is_orthogonal=each) for each in (False, True))

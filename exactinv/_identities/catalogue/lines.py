"""Section 3.2.1: the lines on which the column of a pentadiagonal step lies, and Theorem 7."""

from dataclasses import replace
from typing import Any

from exactinv._identities.catalogue.settings import with_more
from exactinv._identities.catalogue.telescopic import EIGENBASIS, with_overlaps
from exactinv._identities.language.defining import Define
from exactinv._identities.language.words import NODES
from exactinv._identities.statement import Chapter, Setting, Views
from exactinv._identities.world import World

STATEMENTS = Chapter()


def _number(name: str, latex: str) -> Define:
    return Define(name, lambda w: w.parameter(name), latex=latex)


_LINES = with_more(
    replace(
        EIGENBASIS,
        hypotheses=f"{EIGENBASIS.hypotheses}; that column is zero but for its last entries a_(n-1) "
        "and a_n; u_r and w_r are the last two entries of eigenvector r",
        smallest=2,
        parameters=("h", "v1", "v2", "b1", "b2", "alpha"),
        lists={"u": ("y",), "w": ("y",)},
    ),
    _number("v1", "a_{n-1}"),
    _number("v2", "a_n"),
    _number("b1", "b_{n-1}"),
    _number("b2", "b_n"),
    Define("u[r:y]"),
    Define("w[r:y]"),
    Define("c[r:y]", None, "v1*u[r] + v2*w[r]"),
    Define("d[r:y]", None, "b1*u[r] + b2*w[r]"),
    Define("cross", None, "v1*b2 - v2*b1", latex=r"(a \times b)"),
)
_TWO_COLUMNS = replace(_LINES, hypotheses=f"{_LINES.hypotheses}; b is another such column")

STATEMENTS.add(
    "column-on-lines",
    "Section 3.2.1, equation (24)",
    with_overlaps(_LINES),
    "(v1*u[r] + v2*w[r])^2 = -detA(y[r])/prod(k != r, y[r] - y[k])",
)
STATEMENTS.add(
    "at-most-four-columns",
    "Theorem 7",
    _LINES,
    """v1*(u[r]*w[k] - u[k]*w[r]) = c[r]*w[k] - c[k]*w[r]
    v2*(u[r]*w[k] - u[k]*w[r]) = c[k]*u[r] - c[r]*u[k]""",
    left_to_reader="the rows u and w are orthonormal, so u_r w_k - u_k w_r is not zero for some r "
    "and k, and then the four choices of signs for c_r and c_k leave at most four columns",
)
_ALONG, _ACROSS = "((v1 - b1)*u[r] + (v2 - b2)*w[r])", "((v1 - b1)*w[r] - (v2 - b2)*u[r])"
STATEMENTS.add(
    "alpha-condition-is-needed",
    "Theorem 7",
    replace(
        _TWO_COLUMNS,
        hypotheses=f"{_TWO_COLUMNS.hypotheses}; the conclusion is the alpha-condition for alpha = "
        "(a_(n-1) - b_(n-1))/(a_n - b_n), without its denominators",
    ),
    f"""given c[r]^2 = d[r]^2
    given v1^2 + v2^2 = b1^2 + b2^2
    given cross != 0
    {_ALONG}*{_ACROSS} = 0 because (((v1 - b1)^2 + (v2 - b2)^2)*(c[r]^2 - d[r]^2)"""
    f" - (v1^2 + v2^2 - (b1^2 + b2^2))*{_ALONG}^2)/2/cross",
)
STATEMENTS.add(
    "alpha-condition-suffices",
    "Theorem 7",
    with_more(
        replace(
            _LINES,
            hypotheses=f"{_LINES.hypotheses}; m is the mirror image of the column in the line "
            "through (alpha, 1)",
            nonzero=("1 + alpha^2",),
        ),
        _number("alpha", r"\alpha"),
        Define("along", None, "alpha*v1 + v2", latex="P"),
        Define("across", None, "v1 - alpha*v2", latex="Q"),
        Define("m1", None, "(alpha*along - across)/(1 + alpha^2)", latex="m_{n-1}"),
        Define("m2", None, "(along + alpha*across)/(1 + alpha^2)", latex="m_n"),
        Define("slopes[r:y]", None, "(u[r] - alpha*w[r])*(alpha*u[r] + w[r])", latex="T_{#1}"),
    ),
    """given slopes[r] = 0
    (m1*u[r] + m2*w[r])^2 = c[r]^2 because -4*along*across*slopes[r]/(1 + alpha^2)^2
    m1^2 + m2^2 = v1^2 + v2^2
    v1*m2 - v2*m1 = 2*along*across/(1 + alpha^2)""",
    left_to_reader="in a regular step no c_r is zero, and both slopes occur, so neither P nor Q is "
    "zero and the mirror image is not the column or its negative",
)


def lengths(w: World, last: int) -> Any:
    """The lengths from 1 that a list may have; or, in a search for errors, three of them."""
    return sorted({1, (last + 1) // 2, last}) if w.is_sampling else range(1, last + 1)


def _subsets(w: World) -> Views:
    for k in lengths(w, w.n):
        yield f"I = 1..{k}", w.but(block=k, n=w.n - k, x=w.y[:k], y=w.y[k:])


STATEMENTS.add(
    "alpha-squared",
    "Theorem 7, equation (26)",
    with_more(
        Setting(
            ("y", "point"),
            "y_r is the last entry of eigenvector r of A(n); the entry before it is u_r = alpha "
            "y_r for r in the paper's set I, here D, and -y_r/alpha for the other r; alpha is the "
            "point; the premises say that the last two rows of an orthogonal matrix are "
            "orthonormal, and that not all y_r in D vanish",
            replace(NODES, has_block=True),
            views=_subsets,
        ),
        Define("yI[r:D]", lambda w, r: w.x[r], about="y_r for r in D", latex="y_{#1}"),
        Define("SI", None, "sum(r, yI[r]^2)", latex="S_I"),
        Define("SJ", None, "sum(r, y[r]^2)", latex="S_J"),
        Define("alpha", lambda w: w.point),
        Define(
            "uy",
            None,
            "sum(r, alpha*yI[r]*yI[r]) + sum(r, -y[r]/alpha*y[r])",
            latex=r"u \cdot y",
        ),
    ),
    """given uy = 0
    given SI + SJ = 1
    given SI != 0
    alpha^2 = SJ/SI because alpha*uy/SI
    SJ/SI = 1/SI - 1 because (SI + SJ - 1)/SI""",
)
STATEMENTS.add(
    "line-meets-circle",
    "Section 3.2.1, equation (27), squared",
    _LINES,
    "c[r]^2 <= (v1^2 + v2^2)*(u[r]^2 + w[r]^2) because (v1*w[r] - v2*u[r])^2",
)

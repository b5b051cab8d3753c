"""Section 2: one regular step."""

from dataclasses import replace

from exactinv import formulas
from exactinv._identities.catalogue.settings import (
    CAUCHY,
    ROOT,
    SPECTRA,
    SPECTRA_AND_POINT,
    SQUARE_STEP,
    with_more,
)
from exactinv._identities.catalogue.traces import DETERMINANT
from exactinv._identities.language.defining import Define, with_words
from exactinv._identities.language.words import NODES, of_spectra
from exactinv._identities.linear import Matrix
from exactinv._identities.statement import Chapter, Misprint, Setting
from exactinv._identities.world import World

STATEMENTS = Chapter()


def _eigenvectors(w: World) -> Matrix:
    overlaps = [w.sqrt(square) for square in of_spectra(w, formulas.xi_squared)]
    # Any scale will do; one that depends on k shows that the recursion carries it along.
    return formulas.eigenvector_coefficients(w.y, w.x, overlaps, range(2, w.n + 3))


INTERLACING = with_more(
    replace(
        SPECTRA, hypotheses=f"{SPECTRA.hypotheses}; they interlace; c_r is either root of xi_r^2"
    ),
    ROOT,
    Define("c[r:y]", None, "root(xi2[r])", "either root of xi_r^2"),
    Define(
        "z[k:x]",
        lambda w, k: w.once(_eigenvectors)[k][-1],
        about="the last entry of b_k",
        latex="b_{#1,n+1}",
    ),
    Define(
        "b[k:x,r:y]",
        lambda w, k, r: w.once(_eigenvectors)[k][r],
        "c[r]*z[k]/(x[k] - y[r])",
    ),
)
EIGENVECTOR = """y[r]*b[k,r] + c[r]*z[k] = x[k]*b[k,r]
    sum(r, c[r]*b[k,r]) + h*z[k] = x[k]*z[k]"""

STATEMENTS.add(
    "coefficient-equations",
    "Lemma 5, equations (8) to (11)",
    INTERLACING,
    EIGENVECTOR,
)
STATEMENTS.add(
    "coefficient-ratio",
    "Lemma 5, equation (12)",
    with_more(
        replace(
            SPECTRA,
            hypotheses=f"{SPECTRA.hypotheses}; c holds the overlaps, and b_k is any vector; "
            "the premise is row r of A(n+1) b_k = x_k b_k",
            lists={"c": ("y",), "b": ("x", "y"), "z": ("x",)},
            nonzero=("x[k] - y[r]",),
        ),
        Define("c[r:y]"),
        Define("b[k:x,r:y]"),
        Define("z[k:x]", latex="b_{#1,n+1}"),
    ),
    """given y[r]*b[k,r] + c[r]*z[k] = x[k]*b[k,r]
    b[k,r] = c[r]*z[k]/(x[k] - y[r]) because """
    "-(y[r]*b[k,r] + c[r]*z[k] - x[k]*b[k,r])/(x[k] - y[r])",
)
STATEMENTS.add(
    "secular-equation",
    "Lemma 5, equation (13)",
    SPECTRA,
    "x[k] - h = sum(r, xi2[r]/(x[k] - y[r]))",
)
STATEMENTS.add(
    "xi-product",
    "Lemma 5, equation (15), and Appendix B, equation (B.1)",
    SQUARE_STEP,
    "sum(k, Cinv[r,k]*(x[k] - h)) = xi2[r]"
    " = -(y[r] - last)*prod(k, y[r] - x[k])/prod(k != r, y[r] - y[k])",
)
STATEMENTS.add(
    "xi-is-projection",
    "Lemma 5, towards equation (15)",
    SPECTRA_AND_POINT,
    "p(lambda)/q(lambda) = lambda - h - sum(r, xi2[r]/(lambda - y[r]))",
)


def with_overlaps(setting: Setting) -> Setting:
    """A setting with y, h and the overlaps c, and now the characteristic polynomial of A(n+1)."""
    body = "(t - h)*q(t) - sum(r, c[r]^2*prod(k != r, t - y[k]))"
    return with_more(setting, DETERMINANT._replace(value=None, body=body))


EIGENBASIS = Setting(
    ("y",),
    "y_1..y_n, the eigenvalues of A(n), are distinct; q is monic with these roots; h is the last "
    "diagonal entry of A(n+1), and c_r the overlap of its last column with eigenvector r of A(n)",
    with_words(NODES, Define("h", lambda w: w.parameter("h"))),
    parameters=("h",),
)
STATEMENTS.add(
    "xi-is-overlap",
    "Lemma 5, equation (15)",
    with_overlaps(with_more(replace(EIGENBASIS, lists={"c": ("y",)}), Define("c[r:y]"))),
    "c[r]^2 = -detA(y[r])/prod(k != r, y[r] - y[k])",
)
STATEMENTS.add(
    "eigenvector-last-entry",
    "Lemma 5, equation (16)",
    SPECTRA,
    "1 + sum(r, xi2[r]/(x[k] - y[r])^2) = 1/b2[k] = prod(r != k, x[k] - x[r])/prod(r, x[k] - y[r])",
    Misprint(
        "1/(1 + sum(r, xi2[r]/(x[k] - y[r])^2)) = q(x[k])/prod(r != k != n+1, x[k] - x[r])",
        "the product in the denominator runs to n+1",
        {"x": [-1, 4], "y": [0]},
    ),
)
STATEMENTS.add(
    "secular-consistency",
    "Lemma 5, equation (17)",
    SQUARE_STEP,
    "last - h = sum(r, sum(k, Cinv[r,k]*(x[k] - h))/(last - y[r]))",
)
STATEMENTS.add(
    "cauchy-inverse-main",
    "Lemma 5, equation (18)",
    CAUCHY,
    "sum(r, C[i,r]*p(y[r])*q(x[k])/((y[r] - x[k])*p'(x[k])*q'(y[r]))) = delta[i,k]",
    Misprint(
        "Cinv[r,k] = p(y[r])*q(x[k])/((x[r] - y[k])*p'(x[k])*q'(y[r]))",
        "the factor x_r - y_k should be y_r - x_k",
        {"x": [0, 2], "y": [1, 4]},
    ),
)

"""The hypotheses that several statements share, and the words of Appendices A and B."""

from dataclasses import replace
from functools import lru_cache

from flint import fmpq

from exactinv import formulas
from exactinv._identities import linear
from exactinv._identities.language import words
from exactinv._identities.language.defining import Define, with_words
from exactinv._identities.linear import Matrix
from exactinv._identities.statement import Setting
from exactinv._identities.world import World
from exactinv.formulas._arithmetic import Scalar

ROOT = Define("root(a)", lambda w, a: w.sqrt(a), latex=r"\sqrt{#1}")


def _inverse_vandermonde(w: World, name: str) -> Matrix:
    nodes = tuple(getattr(w, name))
    is_rational = all(isinstance(node, fmpq) for node in nodes)
    return (_inverted if is_rational else _inverted.__wrapped__)(nodes)


@lru_cache(maxsize=32)  # Many statements are tried at the same numbers.
def _inverted(nodes: tuple[Scalar, ...]) -> Matrix:
    return linear.inverse(linear.vandermonde(nodes))


def _minor(w: World, j: int) -> Scalar:
    return linear.determinant([[y**k for k in range(1, w.n)] for y in linear.omit(w.y, j)])


_APPENDIX = with_words(
    words.CAUCHY,
    *(
        Define(
            f"W{z}[i:{z},m:#]",
            lambda w, i, m, z=z: w.once(_inverse_vandermonde, z)[i][m - 1],
            f"(-1)^(n-m)*esym(n-m, {z}, i)/{slope}({z}[i])",
            f"an entry of the inverse of V_{z}",
            "vandermonde-inverse",
            f"(V_{z}^{{-1}})_{{#1,#2}}",
        )
        for z, slope in (("x", "p'"), ("y", "q'"))
    ),
    Define("a[l:#]", None, "(-1)^(n+1-l)*esym(n+1-l, x)"),
    Define("phix[m:#]", None, "sum(k, x[k]^(m-1)/(p'(x[k])*x[k]))", latex=r"(\phi_x)_{#1}"),
    Define("phi1[m:#]", None, "-sum(i, p(y[i])*Wy[i,m])", latex=r"(\phi_1)_{#1}"),
    Define("phiy[m:#]", None, "-sum(i, y[i]*p(y[i])*Wy[i,m])", latex=r"(\phi_y)_{#1}"),
    Define(
        "detV",
        lambda w: linear.determinant(linear.vandermonde(w.y)),
        "det(k, m, y[k]^(m-1))",
        latex=r"\det V_y",
    ),
    Define("M[j:y]", lambda w, j: w.once(_minor, j), "det(k != j, m != 1, y[k]^(m-1))"),
)

X_NODES = Setting(("x",), "x_1..x_n are distinct; p is monic with these roots", _APPENDIX)
NONZERO_X = replace(X_NODES, hypotheses=X_NODES.hypotheses.replace(";", " and not zero;"))
Y_NODES = Setting(("y",), "y_1..y_n are distinct; q is monic with these roots", _APPENDIX)
CAUCHY = Setting(
    ("x", "y"),
    "x_1..x_n and y_1..y_n are all distinct, and not zero where they divide; "
    "p and q are monic with roots x and y; C_ij = 1/(x_i - y_j); V_x and V_y are the Vandermonde "
    "matrices, with a column of powers for each node",
    _APPENDIX,
)
_SPECTRA = (
    "x_1..x_(n+1) and y_1..y_n, the spectra of A(n+1) and A(n), are all distinct; "
    "p and q are monic with roots x and y"
)
SPECTRA = Setting(("x", "y"), _SPECTRA, words.STEP, extra_x=1)
SPECTRA_AND_POINT = Setting(
    ("x", "y", "point"), f"{_SPECTRA}; lambda, the point, is none of the y", words.STEP, extra_x=1
)
# C is square here, so p has the first n of the x as its roots.
SQUARE_STEP = replace(
    SPECTRA,
    hypotheses=_SPECTRA.replace("roots x and y", "roots x_1..x_n and y; C has the same nodes"),
    views=lambda w: [("", w.but(x=w.outer[:-1]))],
    vocabulary=with_words(
        words.CAUCHY,
        Define("last", lambda w: w.outer[-1], about="x_(n+1)", latex="x_{n+1}"),
        Define("h", None, "sum(j, x[j]) + last - sum(i, y[i])"),
        Define(
            "xi2[i:y]",
            lambda w, i: w.once(words.of_spectra, formulas.xi_squared)[i],
            "-p(y[i])*(y[i] - last)/q'(y[i])",
            latex=r"\xi_{#1}^2",
        ),
    ),
)


def with_more(setting: Setting, *definitions: Define) -> Setting:
    return replace(setting, vocabulary=with_words(setting.vocabulary, *definitions))

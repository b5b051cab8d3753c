"""The hypotheses that several statements share, and the words of Appendices A and B."""

from dataclasses import replace
from functools import lru_cache
from itertools import combinations
from math import prod

from flint import fmpq

from exactinv import formulas
from exactinv._identities.catalogue import linear
from exactinv._identities.language import words
from exactinv._identities.language.reading import Define, with_words
from exactinv._identities.statement import Setting
from exactinv._identities.world import Matrix, World
from exactinv.formulas._arithmetic import Scalar

ROOT = Define("root(a)", lambda w, a: w.sqrt(a))


def _inverse_vandermonde(w: World, name: str) -> Matrix:
    nodes = tuple(getattr(w, name))
    is_rational = all(isinstance(node, fmpq) for node in nodes)
    return (_inverted if is_rational else _inverted.__wrapped__)(nodes)


@lru_cache(maxsize=32)  # Many statements are tried at the same numbers.
def _inverted(nodes: tuple[Scalar, ...]) -> Matrix:
    return linear.inverse(linear.vandermonde(nodes))


def _minor(w: World, j: int) -> Scalar:
    return linear.determinant([[y**k for k in range(1, w.n)] for y in linear.omit(w.y, j)])


def _gaps(nodes: list[Scalar]) -> Scalar:
    return prod(later - earlier for earlier, later in combinations(nodes, 2))


_VIETE = "the Viete sum of degree d"
_APPENDIX = with_words(
    words.CAUCHY,
    Define("e[d:#]", lambda w, d: linear.elementary(w.x, d), about=f"{_VIETE} of the x"),
    *(
        definition
        for z, slope in (("x", "p'"), ("y", "q'"))
        for definition in (
            Define(
                f"e{z}[d:#,i:{z}]",
                lambda w, d, i, z=z: linear.elementary(linear.omit(getattr(w, z), i), d),
                about=f"{_VIETE} of the {z} other than {z}_i",
            ),
            Define(
                f"W{z}[i:{z},m:#]",
                lambda w, i, m, z=z: w.once(_inverse_vandermonde, z)[i][m - 1],
                f"(-1)^(n-m)*e{z}[n-m,i]/{slope}({z}[i])",
                f"an entry of the inverse of V_{z}",
                "vandermonde-inverse",
            ),
        )
    ),
    Define("a[l:#]", None, "(-1)^(n+1-l)*e[n+1-l]"),
    Define("phix[m:#]", None, "sum(k, x[k]^(m-1)/(p'(x[k])*x[k]))"),
    Define("phi1[m:#]", None, "-sum(i, p(y[i])*Wy[i,m])"),
    Define("phiy[m:#]", None, "-sum(i, y[i]*p(y[i])*Wy[i,m])"),
    Define("detV", lambda w: linear.determinant(linear.vandermonde(w.y)), about="det V_y"),
    Define(
        "M[j:y]",
        lambda w, j: w.once(_minor, j),
        "(-1)^(j+1)*Wy[j,1]*detV",
        "the minor of V_y without row 1 and column j",
        "fact 6, as the rows of V_y times row j of its inverse add up to a unit row",
    ),
    Define(
        "gaps[j:y]",
        lambda w, j: _gaps(linear.omit(w.y, j)),
        "(-1)^(n-j)*detV/q'(y[j])",
        "the product of y_l - y_k over k < l, both other than j",
        "vandermonde-determinant",
    ),
)

X_NODES = Setting(("x",), "x_1..x_n are distinct; p is monic with these roots", _APPENDIX)
NONZERO_X = replace(X_NODES, hypotheses=X_NODES.hypotheses.replace(";", " and not zero;"))
Y_NODES = Setting(("y",), "y_1..y_n are distinct; q is monic with these roots", _APPENDIX)
CAUCHY = Setting(
    ("x", "y"),
    "x_1..x_n and y_1..y_n are all distinct, and not zero where they divide; "
    "p and q are monic with roots x and y; C_ij = 1/(x_i - y_j)",
    _APPENDIX,
)
_SPECTRA = (
    "x_1..x_(n+1) and y_1..y_n, the spectra of A(n+1) and A(n), are all distinct; "
    "h = sum(x) - sum(y)"
)
SPECTRA = Setting(("x", "y"), _SPECTRA, words.STEP, extra_x=1)
SPECTRA_AND_POINT = Setting(
    ("x", "y", "point"), f"{_SPECTRA}; lambda, the point, is none of the y", words.STEP, extra_x=1
)
# C is square here, so p has the first n of the x as its roots.
SQUARE_STEP = replace(
    SPECTRA,
    views=lambda w: [("", w.but(x=w.outer[:-1]))],
    vocabulary=with_words(
        words.CAUCHY,
        Define("last", lambda w: w.outer[-1], about="x_(n+1); p has the other x as its roots"),
        Define("h", None, "sum(j, x[j]) + last - sum(i, y[i])"),
        Define(
            "xi2[i:y]",
            lambda w, i: w.once(words.of_spectra, formulas.xi_squared)[i],
            "-p(y[i])*(y[i] - last)/q'(y[i])",
        ),
    ),
)


def with_more(setting: Setting, *definitions: Define) -> Setting:
    return replace(setting, vocabulary=with_words(setting.vocabulary, *definitions))

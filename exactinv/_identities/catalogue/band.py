"""Section 3: the circle, the conics and the sphere of a band step."""

from dataclasses import replace
from typing import Any

from exactinv import formulas
from exactinv._identities.catalogue import linear
from exactinv._identities.catalogue.settings import with_more
from exactinv._identities.catalogue.telescopic import from_traces
from exactinv._identities.language.reading import Define
from exactinv._identities.language.words import NODES
from exactinv._identities.statement import Chapter, Misprint, Setting, Views
from exactinv._identities.world import Equations, Matrix, World, entrywise

STATEMENTS = Chapter()


def _conics(w: World) -> tuple[formulas.Conic, ...]:
    block = linear.split(w.rows)[0]
    corners = [row[-2:] for row in block[-2:]], linear.adjugate_corner(block)
    return formulas.conics(*corners, *linear.step_invariants(w.rows))


def _forms(w: World) -> list[Matrix]:
    return [conic.form for conic in w.once(_conics)[1:]]


def _conic(k: int, form: str, about: str, basis: str) -> list[Define]:
    """The form of conic k, named I, F or G; and its value, from the identity for any column."""
    name = "IFG"[k]

    def entry(i: int, j: int) -> Define:
        upper, lower = (form.format(f"n-{2 - a}", f"n-{2 - b}") for a, b in ((i, j), (j, i)))
        body = upper if i == j else f"({upper} + {lower})/2"
        return Define(
            f"{name}{i}{j}", lambda w: w.once(_conics)[k].form[i - 1][j - 1], body.replace("-0", "")
        )

    whole = f"sum(i, sum(k, a[i]*({form.format('i', 'k')})*a[k]))"
    value = Define(f"value{name}", lambda w: w.once(_conics)[k].value, whole, about, basis)
    return [entry(1, 1), entry(1, 2), entry(2, 2), value]


_RIGHT = "the right side"
_PENTADIAGONAL = with_more(
    Setting(
        ("matrix",),
        "A(n+1) is the pentadiagonal part of the symmetric matrix; v = (a_(n-1), a_n) ends its "
        "last column a; F is the last 2 x 2 block of A(n) + h, and G that of the adjugate of A(n)",
        NODES,
        smallest=2,
        views=lambda w: [("", w.but(rows=linear.banded(w.rows, 2)))],
    ),
    Define("h", lambda w: w.rows[-1][-1]),
    Define("v1", lambda w: w.rows[-3][-1]),
    Define("v2", lambda w: w.rows[-2][-1]),
    Define("a[i:y]", lambda w, i: w.rows[i][-1], "delta[i,n-1]*v1 + delta[i,n]*v2"),
    Define("B[i:y,k:y]", about="an entry of A(n)"),
    Define("adj[i:y,k:y]", about="an entry of the adjugate of A(n)"),
    Define("R2", from_traces("column_norm_squared"), "sum(i, a[i]^2)", _RIGHT, "column-norm"),
    *_conic(0, "delta[{0},{1}]", _RIGHT, "column-norm"),
    *_conic(1, "B[{0},{1}] + h*delta[{0},{1}]", _RIGHT, "cubic-trace"),
    *_conic(2, "adj[{0},{1}]", _RIGHT, "column-equation"),
    Define(
        "commutator",
        lambda w: formulas.commutator(*_forms(w)),
        "F11*G12 - G11*F12 + G22*F12 - F22*G12",
        "formulas.commutator",
    ),
)
_SQUARES = r"\operatorname{tr} (A^{(n+1)})^2 - \operatorname{tr} (A^{(n)})^2"
_RADIUS = rf"\tfrac12 \left( {_SQUARES} - h^2 \right)"
_ON_CONIC = "M11*v1^2 + 2*M12*v1*v2 + M22*v2^2 = valueM"

STATEMENTS.add(
    "penta-radius-bracket",
    "Section 3.2.1, before equation (24)",
    _PENTADIAGONAL,
    "v1^2 + v2^2 = R2",
    f"a_{{n-1}}^2 + a_n^2 = {_RADIUS}",
    Misprint(
        "v1^2 + v2^2 = R2 - h^2/2",
        rf"a_{{n-1}}^2 + a_n^2 = \tfrac12 \left( {_SQUARES} \right) - h^2",
        "h^2 belongs inside the bracket that is halved",
        {"matrix": [[0, 1, 0], [1, 0, 1], [0, 1, 1]]},
    ),
)


def lengths(w: World, last: int) -> Any:
    """Those from 1 that a list may have; or, in a search for errors, three of them."""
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
            "y_r for r in I, and -y_r/alpha for r in J, the others; alpha is the point; S_I and "
            "S_J are the sums of y_r^2 over I and over J",
            replace(NODES, has_block=True),
            views=_subsets,
        ),
        Define("yI[r:D]", lambda w, r: w.x[r], about="y_r for r in I; y[r] is that for r in J"),
        Define("SI", None, "sum(r, yI[r]^2)"),
        Define("SJ", None, "sum(r, y[r]^2)"),
        Define("uy(a)", None, "sum(r, a*yI[r]*yI[r]) + sum(r, -y[r]/a*y[r])", "u.y"),
    ),
    """alpha^2*SI = SJ + alpha*uy(alpha)
    (alpha^2 + 1)*SI = SI + SJ + alpha*uy(alpha)""",
    r"\alpha^2 = \frac{S_J}{S_I} = \frac{1}{S_I} - 1",
    argument="The matrix of eigenvectors is orthogonal (fact 5), so u.y = 0 and S_I + S_J = 1",
)
STATEMENTS.add(
    "conic-circle",
    "Section 3.2.2, equation (28)",
    _PENTADIAGONAL,
    _ON_CONIC.replace("M", "I"),
    rf"v \cdot v = {_RADIUS}",
)
STATEMENTS.add(
    "conic-cubic",
    "Section 3.2.2, equation (29)",
    _PENTADIAGONAL,
    _ON_CONIC.replace("M", "F"),
    r"v \cdot F v = \tfrac13 \left( \operatorname{tr} (A^{(n+1)})^3"
    r" - \operatorname{tr} (A^{(n)})^3 - h^3 \right)",
)
STATEMENTS.add(
    "conic-inverse",
    "Section 3.2.2, equation (30), times det A(n)",
    _PENTADIAGONAL,
    _ON_CONIC.replace("M", "G"),
    r"v \cdot G v = h \det A^{(n)} - \det A^{(n+1)}",
)
STATEMENTS.add(
    "commutator-formula",
    "Section 3.2.2, equation (31)",
    _PENTADIAGONAL,
    "(F11*G12 + F12*G22) - (G11*F12 + G12*F22) = commutator",
    r"F G - G F = (F_{11} G_{12} - G_{11} F_{12} + G_{22} F_{12} - F_{22} G_{12})"
    r" \begin{pmatrix} 0 & 1 \\ -1 & 0 \end{pmatrix}",
    argument="G F is the transpose of F G, so their difference is fixed by its upper right entry",
)


def _commute(w: World) -> Equations:
    return entrywise(linear.product(*_forms(w)), linear.product(*_forms(w)[::-1]))


STATEMENTS.add(
    "commute-at-n-two",
    "Section 3.2.2, after equation (31)",
    replace(_PENTADIAGONAL, largest=2),
    _commute,
    r"n = 2 \implies F G = G F",
)


def _bands(w: World) -> Views:
    for d in lengths(w, w.n):
        yield f"d = {d}", w.but(block=d, n=w.n - d, rows=linear.banded(w.rows, d))


STATEMENTS.add(
    "sphere-limits",
    "Section 3.3, equation (33)",
    with_more(
        Setting(
            ("matrix",),
            "A(n+1) is the part of the symmetric matrix within bandwidth d, for any d from 1 to "
            "n; a is its last column above the diagonal",
            replace(NODES, has_block=True),
            views=_bands,
        ),
        Define("above[i:y]", lambda w, i: w.rows[i][-1], "0", "a_i for i <= n-d"),
        Define("inside[k:D]", lambda w, k: w.rows[w.n + k][-1], about="a_(n-d+k), for k = 1..d"),
        Define("early[k:D]", lambda w, k: w.rows[w.n + k - 1][-1] * int(w.n + k > 0)),
        Define(
            "R2",
            from_traces("column_norm_squared"),
            "sum(i, above[i]^2) + sum(k, inside[k]^2)",
            _RIGHT,
            "column-norm",
        ),
    ),
    "sum(k, inside[k]^2) = R2",
    rf"\sum_{{k=n-d+1}}^{{n}} a_k^2 = {_RADIUS}",
    Misprint(
        "sum(k, early[k]^2) = R2",
        rf"\sum_{{k=n-d}}^{{n-1}} a_k^2 = {_RADIUS}",
        "k runs from n-d+1 to n, as it does in Algorithm 1",
        {"matrix": [[0, 1, 0], [1, 0, 1], [0, 1, 0]]},
    ),
)

"""Sections 3 and 4: the circle, the conics and the sphere of a band step."""

from collections.abc import Sequence
from dataclasses import replace

from exactinv import formulas
from exactinv._identities import linear
from exactinv._identities.catalogue.settings import with_more
from exactinv._identities.catalogue.telescopic import INTERLACING, with_overlaps
from exactinv._identities.catalogue.traces import ENTRIES, IN_EIGENBASIS, TRACES, by_entries
from exactinv._identities.language.defining import Define
from exactinv._identities.language.words import NODES
from exactinv._identities.statement import Chapter, Misprint, Setting
from exactinv._identities.world import World

STATEMENTS = Chapter()


def _conics(w: World) -> tuple[formulas.Conic, ...]:
    block = linear.split(w.rows)[0]
    corners = [row[-2:] for row in block[-2:]], linear.adjugate_corner(block)
    return formulas.conics(*corners, *linear.step_invariants(w.rows))


def _conic(k: int, entries: Sequence[str | None] = (None, None, None)) -> list[Define]:
    """Conic k of ``formulas.conics``: the entries of its form, named I, F or G, and its value."""
    name = "IFG"[k]
    words = [
        Define(
            f"{name}{i}{j}",
            lambda w, i=i, j=j: w.once(_conics)[k].form[i - 1][j - 1],
            body,
            basis="fact 5",
            latex=f"{name}_{{{i}{j}}}",
        )
        for (i, j), body in zip(((1, 1), (1, 2), (2, 2)), entries)
    ]
    return [*words, Define(f"value{name}", lambda w: w.once(_conics)[k].value)]


_RADIUS = "(trA2 - trB2 - h^2)/2"
_CUBIC = "(trA3 - trB3 - h^3)/3"
_INVERSE = "h*detB - detA"
_OTHERS = "prod(k != r != n+1, lambda[k])"


def _corner(eigenvalue: str) -> tuple[str, ...]:
    """The last 2 x 2 block of the matrix with A(n)'s eigenvectors and these eigenvalues."""
    return tuple(f"sum(r != n+1, {a}[r]*{b}[r]*{eigenvalue})" for a, b in ("uu", "uw", "ww"))


_PENTADIAGONAL = with_more(
    by_entries(
        Setting(
            ("matrix",),
            "A(n+1) is the pentadiagonal part of the symmetric matrix, with leading block A(n), "
            "last column a above the diagonal, and last diagonal entry h",
            smallest=2,
            views=lambda w: [("", w.but(rows=linear.banded(w.rows, 2)))],
        ),
        "delta[j,n-1]*v1 + delta[j,n]*v2",
    ),
    *_conic(0),
)
_CONICS = with_more(
    replace(
        _PENTADIAGONAL,
        hypotheses=f"{_PENTADIAGONAL.hypotheses}; F is the last 2 x 2 block of A(n) + h, and G "
        "that of the adjugate of A(n)",
    ),
    Define("lambda[r:x]", about="an eigenvalue of A(n), for r <= n"),
    Define("u[r:x]", about="entry n-1 of its unit eigenvector"),
    Define("w[r:x]", about="entry n of that eigenvector"),
    Define("c[r:x]", None, "v1*u[r] + v2*w[r]", "the overlap of a with that eigenvector"),
    *IN_EIGENBASIS,
    *TRACES,
    Define(
        "detB",
        lambda w: linear.step_invariants(w.rows)[0].determinant,
        "prod(r != n+1, lambda[r])",
        "det A(n)",
        "fact 5",
        r"\det A^{(n)}",
    ),
    Define(
        "detA",
        lambda w: linear.step_invariants(w.rows)[1].determinant,
        "det(j, k, A[j,k])",
        "det A(n+1)",
        "fact 5",
        r"\det A^{(n+1)}",
    ),
    *_conic(1, _corner("(lambda[r] + h)")),
    *_conic(2, _corner(_OTHERS)),
    Define(
        "K",
        lambda w: formulas.commutator(*(conic.form for conic in w.once(_conics)[1:])),
        "F11*G12 - G11*F12 + G22*F12 - F22*G12",
    ),
)


def _form(name: str) -> str:
    return f"{name}11*v1^2 + 2*{name}12*v1*v2 + {name}22*v2^2"


STATEMENTS.add(
    "penta-radius-bracket",
    "Section 3.2.1, before equation (24)",
    _PENTADIAGONAL,
    f"v1^2 + v2^2 = {_RADIUS}",
    Misprint(
        "v1^2 + v2^2 = (trA2 - trB2)/2 - h^2",
        "h^2 belongs inside the bracket that is halved",
        {"matrix": [[0, 1, 0], [1, 0, 1], [0, 1, 1]]},
    ),
)
STATEMENTS.add(
    "conic-circle",
    "Section 3.2.2, equation (28)",
    _PENTADIAGONAL,
    f"v1^2 + v2^2 = {_RADIUS}\ncode: {_form('I')} = valueI",
)
STATEMENTS.add(
    "conic-cubic",
    "Section 3.2.2, equation (29)",
    _CONICS,
    f"{_form('F')} = {_CUBIC}\ncode: {_form('F')} = valueF",
)
STATEMENTS.add(
    "conic-inverse",
    "Section 3.2.2, equation (30), times det A(n)",
    _CONICS,
    f"{_form('G')} = {_INVERSE}\ncode: {_form('G')} = valueG",
)
STATEMENTS.add(
    "commutator-formula",
    "Section 3.2.2, equation (31)",
    replace(_CONICS, hypotheses=f"{_CONICS.hypotheses}; these are the entries of F G - G F"),
    """F11*G11 + F12*G12 - (G11*F11 + G12*F12) = 0
    F11*G12 + F12*G22 - (G11*F12 + G12*F22) = K
    F12*G11 + F22*G12 - (G12*F11 + G22*F12) = -K
    F12*G12 + F22*G22 - (G12*F12 + G22*F22) = 0""",
)
STATEMENTS.add(
    "commute-at-n-two",
    "Section 3.2.2, after equation (31)",
    replace(_CONICS, largest=2),
    "F11*G12 - G11*F12 + G22*F12 - F22*G12 = 0",
)
STATEMENTS.add(
    "every-sign-fits",
    "Section 3.3, equation (32)",
    with_overlaps(
        replace(
            INTERLACING,
            hypotheses=f"{INTERLACING.hypotheses}; A(n+1) has the last column sum(c_r v_r), for "
            "the unit eigenvectors v_r of A(n); t is any number",
            parameters=("t",),
        )
    ),
    "detA(t) = prod(k, t - x[k])",
)
STATEMENTS.add(
    "sphere-limits",
    "Section 3.3, equation (33)",
    with_more(
        replace(
            ENTRIES,
            hypotheses=f"{ENTRIES.hypotheses}; m = n-d+1 for the bandwidth d, so that the premise "
            "says that the entries of a outside the band are zero",
        ),
        Define(
            "early[m:x]",
            lambda w, m: sum(row[-1] ** 2 for row in w.rows[m - 1 : -2]),
            latex=r"\sum_{k=#1-1}^{n-1} a_k^2",
        ),
    ),
    f"""given sum(k < m != n+1, a[k]^2) = 0
    sum(k >= m != n+1, a[k]^2) = {_RADIUS} because -sum(k < m != n+1, a[k]^2)""",
    Misprint(
        f"""given sum(k < m, a[k]^2) = 0 for 2 <= m <= n
        early[m] = {_RADIUS} for 2 <= m <= n""",
        "k runs from n-d+1 to n, as it does in Algorithm 1",
        {"matrix": [[0, 1, 0], [1, 0, 1], [0, 1, 0]]},
    ),
)
STATEMENTS.add(
    "band-entry-count",
    "Section 4, equation (34)",
    with_more(
        Setting(
            ("matrix",),
            "N is the order of the matrix, and d < N its bandwidth; the diagonal k places above "
            "the main one has N - k entries",
            NODES,
        ),
        Define("N", None, "n + 1"),
    ),
    "N + sum(k <= d, N - k) = (2*N - d)*(d + 1)/2",
)

"""Section 2.1: the explicit 2 x 2 and 3 x 3 solutions, for every choice of signs."""

from itertools import product

from exactinv._identities.catalogue.settings import ROOT, with_more
from exactinv._identities.language.defining import Define
from exactinv._identities.language.words import STEP
from exactinv._identities.linear import Matrix
from exactinv._identities.statement import Chapter, Misprint, Setting, Views
from exactinv._identities.world import World
from exactinv.formulas import _small
from exactinv.formulas._arithmetic import Scalar

STATEMENTS = Chapter()


def _two_solutions(w: World) -> Views:
    for s in (1, -1):
        yield f"s = {s}", w.but(signs=(s,), rows=_small.second_block(w.y, w.x, s, w.sqrt))


def _eight_solutions(w: World) -> Views:
    for s, first, second in product((1, -1), repeat=3):
        rows = _small.third_block([[w.point], w.y, w.x], (s, first, second), w.sqrt)
        signs = s, first, -s * second  # the paper's v_2 is -s times the one of `formulas`
        yield "s = {}, s_1 = {}, s_2 = {}".format(*signs), w.but(signs=signs, rows=rows)


def _steepness(w: World) -> Scalar:
    lowest = w.x[0] if w.n == 1 else w.y[0]
    return _small.slope(w.rows, lowest, w.signs[0])


def _eigenvectors(w: World) -> Matrix:
    """The eigenvectors of A(2), with the paper's sign for the second."""
    first, second = _small.block_eigenvectors(w.signs[0], w.once(_steepness), w.sqrt)
    return [first, [-w.signs[0] * entry for entry in second]]


def _sign_arguments(w: World) -> list[Scalar]:
    return _small.sign_arguments(w.signs[0], w.once(_steepness), [row[2] for row in w.rows[:2]])


_ENTRY = Define("A[j:x,k:x]", lambda w, j, k: w.rows[j][k])
_SOLUTION = (
    ROOT,
    _ENTRY,
    Define("s", lambda w: w.signs[0]),
    Define("alpha", lambda w: -w.signs[0] * w.once(_steepness)),
)
_TWO = with_more(
    Setting(
        ("x", "y"),
        "x_1 < y_1 < x_2 are the spectra of A(2) and A(1); A is the solution with the sign s, "
        "1 or -1; t is any number",
        STEP,
        extra_x=1,
        largest=1,
        views=_two_solutions,
        parameters=("t",),
    ),
    *_SOLUTION,
    Define("v[r:x,i:x]", lambda w, r, i: w.once(_eigenvectors)[r][i], latex="(v_{#1})_{#2}"),
)
_THREE = with_more(
    Setting(
        ("x", "y", "point"),
        "x, y and the point are the ascending spectra of A(3), A(2) and A(1), and interlace "
        "strictly, so that each xi_r^2 is positive; A is the solution with the signs s, s_1 and "
        "s_2; alpha and the eigenvectors v_r of A(2) are those of equation (21); t is any number",
        STEP,
        extra_x=1,
        smallest=2,
        largest=2,
        views=_eight_solutions,
        parameters=("t",),
    ),
    *_SOLUTION,
    Define("v[r:y,i:y]", lambda w, r, i: w.once(_eigenvectors)[r][i], latex="(v_{#1})_{#2}"),
    Define("a[i:y]", lambda w, i: w.rows[i][2], latex="A_{#1,3}"),
    Define("sign[r:y]", lambda w, r: w.signs[r + 1], latex="s_{#1}"),
    Define("steepness", lambda w: w.once(_steepness), latex=r"|\alpha|"),
    Define("argument[r:y]", lambda w, r: w.once(_sign_arguments)[r]),
    Define("Sign(a)", lambda w, a: _small.sign_of(a), latex=r"\operatorname{Sign}(#1)"),
)
_NORM = "root(1 + alpha^2)"

STATEMENTS.add(
    "two-by-two-matrix",
    "Section 2.1, equation (19)",
    _TWO,
    """A[1,1] = y[1]
    A[2,2] = x[1] + x[2] - y[1]
    A[1,2] = A[2,1] = s*root((y[1] - x[1])*(x[2] - y[1]))
    det(j, k, t*delta[j,k] - A[j,k]) = (t - x[1])*(t - x[2])""",
)
STATEMENTS.add(
    "two-by-two-eigenvectors",
    "Section 2.1, equations (20) and (21)",
    _TWO,
    f"""alpha = -s*root((y[1] - x[1])*(x[2] - y[1]))/(y[1] - x[1])
    alpha^2 = (x[2] - y[1])/(y[1] - x[1])
    v[1,1] = v[2,2] = alpha/{_NORM}
    v[1,2] = -v[2,1] = 1/{_NORM}
    A[j,k] = sum(r, x[r]*v[r,j]*v[r,k])
    sum(i, v[j,i]*v[k,i]) = delta[j,k]""",
)
_GAP = "root((A[1,1] - A[2,2])^2 + 4*A[1,2]^2)"
_EIGENVALUES = f"""lambda[1] = (A[1,1] + A[2,2] {{}} {_GAP})/2
    lambda[2] = (A[1,1] + A[2,2] {{}} {_GAP})/2
    (t - lambda[1])*(t - lambda[2]) = (t - A[1,1])*(t - A[2,2]) - A[1,2]^2
    lambda[1] <= lambda[2] because {_GAP}"""
STATEMENTS.add(
    "two-by-two-eigenvalue-order",
    "Section 2.1.1, before equation (21)",
    with_more(
        Setting(
            ("matrix",),
            "A, the matrix, is symmetric, 2 x 2, with eigenvalues lambda; t is any number",
            STEP,
            largest=1,
            parameters=("t",),
        ),
        ROOT,
        _ENTRY,
        Define("lambda[k:x]", lambda w, k: _small.block_eigenvalues(w.rows, w.sqrt)[k]),
    ),
    _EIGENVALUES.format("-", "+"),
    Misprint(
        _EIGENVALUES.format("+", "-"),
        "the lower eigenvalue takes the minus sign",
        {"matrix": [[0, 1], [1, 0]]},
    ),
)
STATEMENTS.add(
    "three-by-three-column",
    "Section 2.1.1, equation (22)",
    _THREE,
    """a[i] = sum(r, sign[r]*root(xi2[r])*v[r,i])
    det(j != 3, k != 3, t*delta[j,k] - A[j,k]) = (t - y[1])*(t - y[2])
    det(j, k, t*delta[j,k] - A[j,k]) = (t - x[1])*(t - x[2])*(t - x[3])""",
)
STATEMENTS.add(
    "three-by-three-sign-quotients",
    "Section 2.1.1, before equation (23)",
    _THREE,
    f"""sign[1] = (alpha*a[1] + a[2])/({_NORM}*root(xi2[1]))
    sign[2] = (alpha*a[2] - a[1])/({_NORM}*root(xi2[2]))""",
)
STATEMENTS.add(
    "first-sign-3x3",
    "Section 2.1.1, equation (23)",
    _THREE,
    f"""sign[1]*root(xi2[1])*{_NORM} = -s*a[1]*steepness + a[2]
    code: argument[1] = -s*a[1]*steepness + a[2]""",
)
STATEMENTS.add(
    "second-sign-3x3",
    "Section 2.1.1, equation (23)",
    _THREE,
    f"""sign[2]*root(xi2[2])*{_NORM} = -(s*a[2]*steepness + a[1])
    code: s*argument[2] = s*a[2]*steepness + a[1]""",
    Misprint(
        "sign[2] = -Sign(-s*a[2]*steepness + a[1])",
        "the first term inside Sign has no minus",
        {"x": ["-sqrt(2)", 0, "sqrt(2)"], "y": [-1, 1], "point": 0},  # the path on three vertices
    ),
)

"""Appendix C: the reduced equations of a step that is not regular."""

from dataclasses import replace
from typing import Any

from exactinv import formulas
from exactinv._identities import linear
from exactinv._identities.catalogue.blocks import BLOCK, ORTHOGONAL, given, reduced_polynomial
from exactinv._identities.catalogue.settings import SPECTRA_AND_POINT, with_more
from exactinv._identities.catalogue.telescopic import EIGENVECTOR, INTERLACING
from exactinv._identities.language.defining import Define
from exactinv._identities.statement import Chapter, Misprint
from exactinv._identities.world import World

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
        latex=r"\tilde h",
    ),
    Define(
        "fullxi2[r:y]",
        lambda w, r: w.once(_with_shared, formulas.xi_squared)[r],
        "-p(y[r])*(y[r] - lambda)/(q'(y[r])*(y[r] - lambda))",
        latex=r"\tilde\xi_{#1}^2",
    ),
    Define(
        "sharedxi2",
        lambda w: w.once(_with_shared, formulas.xi_squared)[-1],
        "-p(lambda)*(lambda - lambda)/q(lambda)",
        latex=r"\tilde\xi_\lambda^2",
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
)
STATEMENTS.add(
    "lambda-cond-reduction",
    "Appendix C, equation (C.3)",
    _REDUCED,
    "lambda - h - sum(r, xi2[r]/(lambda - y[r])) = prod(k, lambda - x[k])/prod(r, lambda - y[r])",
)

_P = Define(
    "P(t)",
    lambda w, t: linear.at(w.once(reduced_polynomial, 0), t),
    "g(t)",
    "det(t - A(n+1)) over (t - lambda)^m",
    "reduced-secular-block",
)
_WITH_P = with_more(
    replace(BLOCK, hypotheses=f"{BLOCK.hypotheses}; P(t) is det(t - A(n+1)) over (t - lambda)^m"),
    _P,
)
_ROWS = """given ED[r](lambda) = 0
    given E[r](lambda) = 0
    given Elast(lambda) = 0"""

STATEMENTS.add(
    "lemma-last-entry-zero",
    "Appendix C, Lemma 12",
    replace(
        given(BLOCK, "x", "point"),
        hypotheses=given(BLOCK, "x", "point").hypotheses
        + "; the conclusion is that lambda is an (m+2)-fold root, which is case I",
    ),
    f"""{_ROWS}
    given z != 0
    sum(r, cD[r]^2) = 0 because sum(r, cD[r]*ED[r](lambda))/z
    detA(t) = prod(r, t - yD[r])*f(t) because -prod(r, t - yD[r])*q(t)*sum(r, cD[r]^2)/(t - lambda)
    f(lambda) = 0 because q(lambda)*(sum(r, bD[r]*ED[r](lambda)) - z*Elast(lambda)"""
    " + z*sum(r, c[r]*E[r](lambda)/(y[r] - lambda)))/z^2",
)
STATEMENTS.add(
    "reduced-secular-block",
    "Appendix C, equation (C.4), which is this at an eigenvalue t of A(n+1)",
    given(BLOCK, "point"),
    "detA(t)/(prod(r, t - yD[r])*q(t))"
    " = t - h - sum(r, cD[r]^2)/(t - lambda) - sum(r, c[r]^2/(t - y[r]))",
)
STATEMENTS.add(
    "projection-norm-product",
    "Appendix C, equation (C.5), case IV",
    _WITH_P,
    "sum(r, cD[r]^2) = -P(lambda)/prod(k, lambda - y[k])",
)
STATEMENTS.add(
    "xi-reduced-product",
    "Appendix C, equations (C.2) and (C.6), cases II and III",
    with_more(
        replace(
            ORTHOGONAL,
            hypotheses=f"{ORTHOGONAL.hypotheses}; P(t) is det(t - A(n+1)) over (t - lambda)^(m+1)",
            smallest=2,
        ),
        _P._replace(
            value=lambda w, t: linear.at(w.once(reduced_polynomial, 1), t),
            body="f(t)",
            about="det(t - A(n+1)) over (t - lambda)^(m+1)",
        ),
    ),
    "c[r]^2 = -P(y[r])/prod(k != r, y[r] - y[k])",
)
STATEMENTS.add(
    "degenerate-basis",
    "Appendix C, equation (C.7)",
    replace(given(BLOCK, "x"), smallest=2),
    """given E[r](lambda) = 0
    given z = 0
    b[r] = 0 because (E[r](lambda) - c[r]*z)/(y[r] - lambda)""",
)
STATEMENTS.add(
    "column-orthogonal-block",
    "Theorem 6, and Appendix C, before equation (C.8)",
    given(BLOCK, "x"),
    """given Elast(lambda) = 0
    given z = 0
    sum(r, bD[r]*cD[r]) + sum(r, b[r]*c[r]) = 0 because Elast(lambda) - (h - lambda)*z""",
)
STATEMENTS.add(
    "appc-unsigned-xi",
    "Appendix C, the proof of Lemma 12, and equation (C.8)",
    given(BLOCK, "x", "point"),
    """given E[r](t) = 0
    b[r] = c[r]*z/(t - y[r]) because -E[r](t)/(t - y[r])
    given E[r](lambda) = 0
    given Elast(lambda) = 0
    given z = 0
    sum(r, bD[r]*cD[r]) = 0 because Elast(lambda) - (h - lambda)*z"""
    " - sum(r, c[r]*(E[r](lambda) - c[r]*z)/(y[r] - lambda))",
    Misprint(
        """given E[r](t) = 0
        b[r] = root(c[r]^2)*z/(t - y[r])
        given E[r](lambda) = 0
        given Elast(lambda) = 0
        given z = 0
        sum(r, bD[r]*root(cD[r]^2)) = 0""",
        "xi_r, which is not negative, should be the overlap c_r = s_r xi_r",
        {"matrix": [[0, 0, 0], [0, 1, -2], [0, -2, 1]], "x": [0, -1, 1], "point": 3},
    ),
)
STATEMENTS.add(
    "no-overlap-in-block",
    "Theorem 6, cases I to III, and Appendix C, after equation (C.8)",
    replace(
        _WITH_P,
        hypotheses=f"{_WITH_P.hypotheses}; the premise is that lambda is at least an (m+1)-fold "
        "root, as it is in these cases",
    ),
    """given P(lambda) = 0
    sum(r, cD[r]^2) = 0 because -P(lambda)/q(lambda)
    cD[r] = 0 because squares""",
)
STATEMENTS.add(
    "truncated-step",
    "Theorem 6, cases I to III, and Appendix C, after equation (C.8)",
    given(ORTHOGONAL, "x", "point"),
    """detA(t) = prod(r, t - yD[r])*f(t)
    given ED[r](t) = 0
    bD[r] = 0 because ED[r](t)/(lambda - t)""",
    left_to_reader="f is the characteristic polynomial of the truncated matrix, to which Theorem 4 "
    "applies only if the spectra share no eigenvalue but lambda, which the paper does not assume",
)
STATEMENTS.add(
    "block-eigenvectors",
    "Theorem 6, cases II to IV, and Appendix C, after equation (C.8)",
    given(BLOCK, "x"),
    """given b[r] = 0
    given z = 0
    given sum(r, cD[r]*bD[r]) = 0
    ED[r](lambda) = 0 because cD[r]*z
    E[r](lambda) = 0 because (y[r] - lambda)*b[r] + c[r]*z
    Elast(lambda) = 0 because sum(r, cD[r]*bD[r]) + sum(r, c[r]*b[r]) + (h - lambda)*z""",
)
STATEMENTS.add(
    "case-four-other-eigenvectors",
    "Theorem 6, case IV, and Appendix C, after equation (C.8)",
    given(BLOCK, "x", "point"),
    """given ED[r](t) = 0
    bD[r] = cD[r]*z/(t - lambda) because -ED[r](t)/(t - lambda)""",
)
STATEMENTS.add(
    "case-one-coefficients",
    "Theorem 6, case I, and the end of Appendix C",
    with_more(
        replace(
            INTERLACING,
            variables=("x", "y", "point"),
            hypotheses="x_1..x_(n+1) and y_1..y_n are the reduced spectra, and interlace strictly; "
            "c_r is either root of xi_r^2; x_k is also an eigenvalue of A(n), with the overlap "
            "c_D, and b_D, the point, is the coefficient on its eigenvector; these are the rows of "
            "A(n+1) b_k = x_k b_k",
        ),
        Define("bD", lambda w: w.point, latex="b_D"),
        Define("cD", None, "0", latex="c_D"),
    ),
    f"{EIGENVECTOR.replace('h*z[k]', 'cD*bD + h*z[k]')}\nx[k]*bD + cD*z[k] = x[k]*bD",
)
_FIXED = "b[r] - c[r]*z/(lambda - y[r])"
_CASE_ONE = replace(
    ORTHOGONAL,
    hypotheses=f"{ORTHOGONAL.hypotheses}; f(t) is det(t - A(n+1)) over (t - lambda)^(m+1), so that "
    "f(lambda) = 0 is case I",
)
_IS_EIGENVECTOR = f"""given f(lambda) = 0
    given b[r] = c[r]*z/(lambda - y[r])
    ED[r](lambda) = 0
    E[r](lambda) = 0 because (y[r] - lambda)*({_FIXED})
    Elast(lambda) = 0 because sum(r, c[r]*({_FIXED})) - z*f(lambda)/q(lambda)"""
STATEMENTS.add(
    "case-one-block",
    "Theorem 6, case I for a block of any size, and the end of Appendix C",
    given(_CASE_ONE, "x", "point"),
    f"detA(t) = prod(r, t - yD[r])*f(t)\n{_IS_EIGENVECTOR}",
)
STATEMENTS.add(
    "case-one-free-coefficients",
    "Theorem 6, case I, and the end of Appendix C",
    replace(given(_CASE_ONE, "x"), smallest=2),
    f"""{_IS_EIGENVECTOR}
    given E[r](lambda) = 0
    b[r] = c[r]*z/(lambda - y[r]) because -E[r](lambda)/(lambda - y[r])""",
    Misprint(
        "given f(lambda) = 0\nE[r](lambda) = 0",
        "the free b_r are those with r in D; the others are fixed by b_(n+1)",
        {"matrix": [[0, 0, 0], [0, 1, 1], [0, 1, 1]], "x": [0, 0, 1]},
    ),
)

"""The hypotheses that several statements share."""

from exactinv._identities.statement import Setting

X_NODES = Setting(("x",), "x_1..x_n are distinct; p is monic with these roots")
NONZERO_X = Setting(("x",), "x_1..x_n are distinct and not zero; p is monic with these roots")
Y_NODES = Setting(("y",), "y_1..y_n are distinct; q is monic with these roots")
CAUCHY = Setting(
    ("x", "y"),
    "x_1..x_n and y_1..y_n are all distinct, and not zero where they divide; "
    "p and q are monic with roots x and y; C_ij = 1/(x_i - y_j)",
)
_SPECTRA = (
    "x_1..x_(n+1) and y_1..y_n, the spectra of A(n+1) and A(n), are all distinct; "
    "h = sum(x) - sum(y)"
)
SPECTRA = Setting(("x", "y"), _SPECTRA, extra_x=1)
SPECTRA_AND_POINT = Setting(
    ("x", "y", "point"), f"{_SPECTRA}; lambda, the point, is none of the y", extra_x=1
)

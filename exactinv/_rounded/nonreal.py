"""Polynomials with rounded coefficients, whose repeated roots may have left the real line."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import cast

from flint import acb, fmpq, fmpq_poly

from exactinv._base.errors import NoSolution, Undecided
from exactinv._data.spectrum import Spectrum
from exactinv._matrix.exact import ExactMatrix
from exactinv._numbers.algebraic import ZERO
from exactinv._numbers.balls import magnitude, midpoint, working_precision
from exactinv._rounded.problem import binary_size
from exactinv._rounded.proof import shortened
from exactinv._rounded.result import Fit, matrix_of

Method = Callable[[Sequence[Spectrum], fmpq], Fit]


def _roots(polynomial: fmpq_poly) -> list[acb]:
    pairs = cast("list[tuple[acb, int]]", polynomial.complex_roots())
    return [root for root, count in pairs for _ in range(count)]


def made_real(spectrum: Spectrum, tolerance: fmpq) -> tuple[Spectrum, fmpq]:
    """The real parts of the roots, and a bound on how far the roots lie from them."""
    try:
        _ = spectrum.roots
    except NoSolution as error:
        if (polynomial := spectrum.polynomial.rational) is None:
            raise Undecided(f"{error}; give the eigenvalues in its place") from None
        with working_precision(64):
            size = max(magnitude(abs(root)) for root in _roots(polynomial))
        with working_precision(64 + max(0, size - binary_size(tolerance))):
            roots = _roots(polynomial)
            if any(abs(root.imag) > tolerance for root in roots):
                raise NoSolution(
                    f"{error}, and a root is further than the tolerance from the real line"
                ) from None
            moved = max(midpoint(abs(root - root.real.mid()).abs_upper()) for root in roots)
        return Spectrum.from_values(midpoint(root.real) for root in roots), moved
    return spectrum, ZERO


def on_real_parts(method: Method, spectra: Sequence[Spectrum], tolerance: fmpq) -> ExactMatrix:
    """Apply a method, with the tolerance that is left once all roots are made real."""
    real, distances = zip(*(made_real(spectrum, tolerance) for spectrum in spectra))
    if (moved := max(distances)) == 0:
        return matrix_of(method(spectra, tolerance), tolerance)
    if moved < tolerance:
        with suppress(NoSolution):  # it was proved for a smaller tolerance only
            fit = method(real, tolerance - moved)
            distance = shortened(fit.distance + moved, tolerance)
            return matrix_of(fit._replace(distance=distance), tolerance)
    raise Undecided(
        "a polynomial has roots that are not real, and no matrix was found within the tolerance "
        "that this leaves; try a larger one"
    )

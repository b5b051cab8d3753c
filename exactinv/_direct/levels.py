"""The interlacing of two given spectra, with a refusal that names them."""

from exactinv._base.errors import NoSolution
from exactinv._data.spectrum import Spectrum
from exactinv._matrix.advice import suggested_tolerance
from exactinv._steps.interlacing import Level, NotInterlaced, interlace


def levels_of(inner: Spectrum, outer: Spectrum, row: int | None = None) -> list[Level]:
    """The levels from A(n) to A(n+1); or from the minor without this row, counted from 1."""
    n = inner.size
    place, step = (f"step {n}", n) if row is None else (f"minor {row}", None)
    names = (f"A({n})", f"A({n + 1})") if row is None else ("the minor", "the matrix")
    try:
        return interlace(inner.roots, outer.roots)
    except NotInterlaced as error:
        advice = ""
        if suggested_tolerance([inner, outer]) is not None:
            advice = (
                ". The eigenvalues were read as exact numbers, but they look rounded: if rounding "
                "has made these two cross, give them the same value"
            )
        raise NoSolution(f"{place}: {error.explain(*names)}{advice}", step) from None
    except NoSolution as error:
        raise NoSolution(f"{place}: {error}", step) from None

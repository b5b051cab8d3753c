"""Reading the file that a command names, and telling the user what was assumed about it."""

from exactinv._cli.options import Content
from exactinv._data import SpectralData
from exactinv._errors import located
from exactinv._files import reading
from exactinv._matrix.exact import ExactMatrix
from exactinv._spectrum import Spectrum


def load_matrix(path: str, symmetrize: bool) -> ExactMatrix:
    return reading.warned(path, reading.matrix_in(path, symmetrize=symmetrize))


def load_spectra(
    path: str, *, bandwidth: int | None = None, signs: str | None = None, ignore_signs: bool = False
) -> SpectralData:
    """The data of a file, as the flags amend them."""
    data = reading.warned(path, reading.spectra_in(path, is_band=bandwidth is not None))
    if bandwidth is not None:
        with located("--bandwidth"):
            data = data._replace(bandwidth=bandwidth)
    if signs is not None:
        with located("--signs"):
            data = data._replace(signs=signs)
    if ignore_signs:
        data = data._replace(signs=None, column_signs=None, directions=None)
    return data


def load_jacobi_spectra(path: str) -> list[Spectrum]:
    return reading.warned(path, reading.jacobi_spectra_in(path))


def load_matrix_or_spectra(
    path: str, read_as: Content | None, symmetrize: bool, *shape: int | None
) -> ExactMatrix | SpectralData:
    """``shape`` is what the flags say of the bandwidth and the window."""
    is_band = any(size is not None for size in shape)
    if read_as is Content.MATRIX:
        return load_matrix(path, symmetrize)
    if read_as is Content.SPECTRA:
        return reading.warned(path, reading.spectra_in(path, is_band=is_band))
    found = reading.matrix_or_spectra_in(path, symmetrize=symmetrize, is_band=is_band)
    return reading.warned(path, found)

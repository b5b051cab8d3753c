"""Reading the file that a command names, and telling the user what was assumed about it."""

import re
from typing import Any, TypeVar, cast

from exactinv._base.errors import InputError, located, warn
from exactinv._base.limits import to_count
from exactinv._cli.options import Content
from exactinv._data.spectra import Spectra
from exactinv._data.spectral_data import SpectralData, amended
from exactinv._data.spectrum import Spectrum
from exactinv._files import reading
from exactinv._files.measures import Measure
from exactinv._matrix.exact import ExactMatrix

_Loaded = TypeVar("_Loaded", bound=ExactMatrix | SpectralData)


def load_matrix(path: str, symmetrize: bool, parameters: str | None = None) -> ExactMatrix:
    return reading.warned(
        path, reading.matrix_in(path, symmetrize=symmetrize, parameters=parameters)
    )


def load_spectra(
    path: str,
    *,
    bandwidth: int | None = None,
    signs: str | None = None,
    ignore_signs: bool = False,
    parameters: str | None = None,
    at: str | None = None,
) -> SpectralData:
    """The data of a file, as the flags amend them."""
    data = reading.warned(
        path, reading.spectra_in(path, is_band=bandwidth is not None, parameters=parameters)
    )
    if bandwidth is not None:
        with located("--bandwidth"):
            data = amended(data, bandwidth=bandwidth)
    if signs is not None:
        with located("--signs"):
            data = amended(data, signs=signs)
    if ignore_signs:
        data = amended(data, signs=None, column_signs=None, directions=None)
    return _with_values(data, at)


def load_jacobi_spectra(path: str, parameters: str | None) -> Spectra:
    """One or two spectra."""
    return reading.warned(path, reading.jacobi_spectra_in(path, parameters))


def _with_values(given: _Loaded, at: str | None) -> _Loaded:
    """The matrix or the data, with the values that ``--at t=2,s=1/3`` gives."""
    if at is None:
        return given
    with located("--at"):
        pairs = [part.split("=") for part in re.split(r",(?=\s*+\w++\s*+=)", at)]
        if any(len(pair) != 2 for pair in pairs):
            raise InputError("expected values such as t=2,s=1/3")
        if (found := given.subs({name.strip(): value for name, value in pairs})) is given:
            raise InputError("the file has no parameters")
    return cast(_Loaded, found)


def load_weights(path: str, parameters: str | None) -> Measure:
    return reading.warned(path, reading.weights_in(path, parameters))


def load_moments(path: str, parameters: str | None) -> Measure:
    return reading.warned(path, reading.moments_in(path, parameters))


def load_band_spectra(path: str, bandwidth: int | None) -> tuple[list[Spectrum], Any]:
    """The last d + 1 spectra of a file, and its signs."""
    fields = reading.warned(path, reading.band_spectra_in(path))
    spectra, signs = fields["spectra"], fields.get("signs")
    if bandwidth is None and fields.get("bandwidth") is not None:
        with located(path):
            bandwidth = to_count(fields["bandwidth"], "the bandwidth", 0)
    if bandwidth is not None and bandwidth >= len(spectra):
        raise InputError(
            f"bandwidth {bandwidth:,} takes {bandwidth + 1:,} spectra, but there are only "
            f"{len(spectra):,}"
        )
    if bandwidth is not None and bandwidth + 1 < len(spectra):
        warn(f"of the {len(spectra):,} spectra, only the last {bandwidth + 1:,} are used")
        spectra = (spectra if spectra[0].size <= spectra[-1].size else spectra[::-1])[~bandwidth:]
    for key in ("column_signs", "directions"):
        if fields.get(key) is not None:
            warn(f"the {key} of the data are not used")
    return spectra, signs


def load_matrix_or_spectra(
    path: str,
    read_as: Content | None,
    symmetrize: bool,
    *shape: int | None,
    parameters: str | None = None,
    at: str | None = None,
) -> ExactMatrix | SpectralData:
    """What the file holds. ``shape`` is what the flags say of the bandwidth and the window."""
    is_band = any(size is not None for size in shape)
    given: ExactMatrix | SpectralData
    if read_as is Content.MATRIX:
        given = load_matrix(path, symmetrize, parameters)
    elif read_as is Content.SPECTRA:
        data = reading.spectra_in(path, is_band=is_band, parameters=parameters)
        given = reading.warned(path, data)
    else:
        either = reading.matrix_or_spectra_in(
            path, symmetrize=symmetrize, is_band=is_band, parameters=parameters
        )
        given = reading.warned(path, either)
    return _with_values(given, at)

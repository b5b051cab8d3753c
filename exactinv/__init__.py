"""Rebuild a real symmetric matrix from the spectra of its nested blocks, exactly.

>>> import exactinv as ei
>>> data = ei.spectral_data([[2, 1], [1, 0]])
>>> ei.reconstruct(data).to_sympy()
Matrix([
[2, 1],
[1, 0]])
"""

from importlib import import_module
from typing import TYPE_CHECKING

from exactinv import formulas
from exactinv._data import SpectralData
from exactinv._errors import ExactinvError, InputError, NoSolution, Undecided
from exactinv._forward import spectral_data
from exactinv._inverse import Solutions, algorithm_one, jacobi, reconstruct, solve
from exactinv._matrix import ExactMatrix
from exactinv._version import __version__

if TYPE_CHECKING:
    from exactinv._degeneracy.census import census
    from exactinv._degeneracy.conditions import alpha_condition, conic_method, conics_commute
    from exactinv._degeneracy.families import parameter_values
    from exactinv._degeneracy.report import classify
    from exactinv._files import read_matrix, read_spectra
    from exactinv._identities import cauchy_sum, verify
    from exactinv._plots import plot

# Loaded on first use, so that a small reconstruction does not wait for them.
_ON_DEMAND = {
    "alpha_condition": "_degeneracy.conditions",
    "cauchy_sum": "_identities",
    "census": "_degeneracy.census",
    "classify": "_degeneracy.report",
    "conic_method": "_degeneracy.conditions",
    "conics_commute": "_degeneracy.conditions",
    "parameter_values": "_degeneracy.families",
    "plot": "_plots",
    "read_matrix": "_files",
    "read_spectra": "_files",
    "verify": "_identities",
}

__all__ = [
    "ExactMatrix",
    "ExactinvError",
    "InputError",
    "NoSolution",
    "Solutions",
    "SpectralData",
    "Undecided",
    "__version__",
    "algorithm_one",
    "alpha_condition",
    "cauchy_sum",
    "census",
    "classify",
    "conic_method",
    "conics_commute",
    "formulas",
    "jacobi",
    "parameter_values",
    "plot",
    "read_matrix",
    "read_spectra",
    "reconstruct",
    "solve",
    "spectral_data",
    "verify",
]

if not TYPE_CHECKING:

    def __getattr__(name):
        if name not in _ON_DEMAND:
            raise AttributeError(f"module 'exactinv' has no attribute {name!r}")
        return getattr(import_module(f"exactinv.{_ON_DEMAND[name]}"), name)


def __dir__() -> list[str]:
    return __all__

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

from exactinv._base.errors import ExactinvError, ExactinvWarning, InputError, NoSolution, Undecided
from exactinv._base.released import serve_old_names as _serve_old_names
from exactinv._base.version import __version__

if TYPE_CHECKING:
    from exactinv import formulas
    from exactinv._api.classify import alpha_condition, classify, conic_method, conics_commute
    from exactinv._api.explain import explain
    from exactinv._api.forward import fits, spectral_data
    from exactinv._api.inverse import reconstruct, solve
    from exactinv._api.jacobi import jacobi
    from exactinv._api.solutions import Solutions
    from exactinv._classify.alpha import AlphaWitness
    from exactinv._classify.cases import SharedEigenvalue
    from exactinv._classify.census import Census, census
    from exactinv._classify.conics import ConicMethod
    from exactinv._classify.report import Classification, StepReport
    from exactinv._completion.completions import Completions, complete
    from exactinv._data.spectral_data import SpectralData
    from exactinv._direct.band.construction import band
    from exactinv._direct.border import border
    from exactinv._direct.diagonal import with_diagonal
    from exactinv._direct.exhaustive import algorithm_one
    from exactinv._direct.minors import eigenvector_squares
    from exactinv._explain.explanation import Explanation, WorkedStep
    from exactinv._files import read_matrix, read_spectra
    from exactinv._identities.own import prove
    from exactinv._identities.results import Counterexample, ProofStep, Result, Verification
    from exactinv._identities.sums import CauchySum, cauchy_sum
    from exactinv._identities.verdicts import verify
    from exactinv._matrix.exact import ExactMatrix
    from exactinv._parameters.classify.equations import parameter_values
    from exactinv._parameters.classify.family import Family, FamilyStep
    from exactinv._plots import plot
    from exactinv._symbols.real_root import RealRoot

# Each is loaded on first use, so that a command waits only for what it needs.
_HOMES = {
    "_api.classify": ["alpha_condition", "classify", "conic_method", "conics_commute"],
    "_api.explain": ["explain"],
    "_api.forward": ["fits", "spectral_data"],
    "_api.inverse": ["reconstruct", "solve"],
    "_api.jacobi": ["jacobi"],
    "_api.solutions": ["Solutions"],
    "_classify.alpha": ["AlphaWitness"],
    "_classify.cases": ["SharedEigenvalue"],
    "_classify.census": ["Census", "census"],
    "_classify.conics": ["ConicMethod"],
    "_classify.report": ["Classification", "StepReport"],
    "_completion.completions": ["Completions", "complete"],
    "_data.spectral_data": ["SpectralData"],
    "_direct.band.construction": ["band"],
    "_direct.border": ["border"],
    "_direct.diagonal": ["with_diagonal"],
    "_direct.exhaustive": ["algorithm_one"],
    "_direct.minors": ["eigenvector_squares"],
    "_explain.explanation": ["Explanation", "WorkedStep"],
    "_files": ["read_matrix", "read_spectra"],
    "_identities.own": ["prove"],
    "_identities.results": ["Counterexample", "ProofStep", "Result", "Verification"],
    "_identities.sums": ["CauchySum", "cauchy_sum"],
    "_identities.verdicts": ["verify"],
    "_matrix.exact": ["ExactMatrix"],
    "_parameters.classify.equations": ["parameter_values"],
    "_parameters.classify.family": ["Family", "FamilyStep"],
    "_plots": ["plot"],
    "_symbols.real_root": ["RealRoot"],
}

__all__ = [
    "AlphaWitness",
    "CauchySum",
    "Census",
    "Classification",
    "Completions",
    "ConicMethod",
    "Counterexample",
    "ExactMatrix",
    "ExactinvError",
    "ExactinvWarning",
    "Explanation",
    "Family",
    "FamilyStep",
    "InputError",
    "NoSolution",
    "ProofStep",
    "RealRoot",
    "Result",
    "SharedEigenvalue",
    "Solutions",
    "SpectralData",
    "StepReport",
    "Undecided",
    "Verification",
    "WorkedStep",
    "__version__",
    "algorithm_one",
    "alpha_condition",
    "band",
    "border",
    "cauchy_sum",
    "census",
    "classify",
    "complete",
    "conic_method",
    "conics_commute",
    "eigenvector_squares",
    "explain",
    "fits",
    "formulas",
    "jacobi",
    "parameter_values",
    "plot",
    "prove",
    "read_matrix",
    "read_spectra",
    "reconstruct",
    "solve",
    "spectral_data",
    "verify",
    "with_diagonal",
]

_serve_old_names()

if not TYPE_CHECKING:

    def __getattr__(name):
        if name == "formulas":
            return import_module("exactinv.formulas")
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"exactinv.{home}"), name)
        raise AttributeError(f"module 'exactinv' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__

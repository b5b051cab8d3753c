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
from exactinv._base.version import __version__

if TYPE_CHECKING:
    from exactinv import formulas
    from exactinv._api.classify import classify
    from exactinv._api.conditions import alpha_condition, conic_method, conics_commute
    from exactinv._api.inverse import Solutions, algorithm_one, reconstruct, solve
    from exactinv._api.jacobi import jacobi
    from exactinv._classify.alpha import AlphaWitness
    from exactinv._classify.cases import SharedEigenvalue
    from exactinv._classify.census import Census, census
    from exactinv._classify.conics import ConicMethod
    from exactinv._classify.report import Classification
    from exactinv._classify.step_report import StepReport
    from exactinv._data.spectral_data import SpectralData
    from exactinv._direct.band.construction import band
    from exactinv._direct.border import border
    from exactinv._direct.diagonal import with_diagonal
    from exactinv._direct.minors import eigenvector_squares
    from exactinv._explain.explanation import Explanation, WorkedStep, explain
    from exactinv._files import read_matrix, read_spectra
    from exactinv._forward.fitting import fits
    from exactinv._forward.spectra import spectral_data
    from exactinv._identities.own import prove
    from exactinv._identities.results import Counterexample, ProofStep, Result, Verification
    from exactinv._identities.sums import CauchySum, cauchy_sum
    from exactinv._identities.verdicts import verify
    from exactinv._matrix.exact import ExactMatrix
    from exactinv._parameters.classify.equations import parameter_values
    from exactinv._parameters.classify.family import Family
    from exactinv._parameters.classify.step import FamilyStep
    from exactinv._plots import plot

# Each is loaded on first use, so that a command waits only for what it needs.
_HOMES = {
    "_data.spectral_data": ["SpectralData"],
    "_classify.alpha": ["AlphaWitness"],
    "_classify.cases": ["SharedEigenvalue"],
    "_classify.census": ["Census", "census"],
    "_api.classify": ["classify"],
    "_api.conditions": ["alpha_condition", "conic_method", "conics_commute"],
    "_classify.conics": ["ConicMethod"],
    "_parameters.classify.equations": ["parameter_values"],
    "_parameters.classify.family": ["Family"],
    "_parameters.classify.step": ["FamilyStep"],
    "_classify.report": ["Classification"],
    "_classify.step_report": ["StepReport"],
    "_files": ["read_matrix", "read_spectra"],
    "_forward.spectra": ["spectral_data"],
    "_identities.own": ["prove"],
    "_identities.results": ["Counterexample", "ProofStep", "Result", "Verification"],
    "_identities.sums": ["CauchySum", "cauchy_sum"],
    "_identities.verdicts": ["verify"],
    "_api.inverse": ["Solutions", "algorithm_one", "reconstruct", "solve"],
    "_matrix.exact": ["ExactMatrix"],
    "_direct.band.construction": ["band"],
    "_direct.border": ["border"],
    "_direct.diagonal": ["with_diagonal"],
    "_api.jacobi": ["jacobi"],
    "_direct.minors": ["eigenvector_squares"],
    "_plots": ["plot"],
    "_explain.explanation": ["Explanation", "WorkedStep", "explain"],
    "_forward.fitting": ["fits"],
}

__all__ = [
    "AlphaWitness",
    "CauchySum",
    "Census",
    "Classification",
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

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

from exactinv._errors import ExactinvError, ExactinvWarning, InputError, NoSolution, Undecided
from exactinv._version import __version__

if TYPE_CHECKING:
    from exactinv import formulas
    from exactinv._completion.completions import Completions, complete
    from exactinv._data import SpectralData
    from exactinv._degeneracy.alpha import AlphaWitness
    from exactinv._degeneracy.cases import SharedEigenvalue
    from exactinv._degeneracy.census import Census, census
    from exactinv._degeneracy.classify import classify
    from exactinv._degeneracy.conditions import alpha_condition, conic_method, conics_commute
    from exactinv._degeneracy.conics import ConicMethod
    from exactinv._degeneracy.families import parameter_values
    from exactinv._degeneracy.family import Family
    from exactinv._degeneracy.family_step import FamilyStep
    from exactinv._degeneracy.report import Classification
    from exactinv._degeneracy.step_report import StepReport
    from exactinv._files import read_matrix, read_spectra
    from exactinv._forward import spectral_data
    from exactinv._identities.own import prove
    from exactinv._identities.results import Counterexample, ProofStep, Result, Verification
    from exactinv._identities.sums import CauchySum, cauchy_sum
    from exactinv._identities.verdicts import verify
    from exactinv._inverse import Solutions, algorithm_one, reconstruct, solve
    from exactinv._matrix.exact import ExactMatrix
    from exactinv._other.band import band
    from exactinv._other.border import border
    from exactinv._other.diagonal import with_diagonal
    from exactinv._other.jacobi import jacobi
    from exactinv._other.minors import eigenvector_squares
    from exactinv._plots import plot
    from exactinv._working.explanation import Explanation, WorkedStep, explain
    from exactinv._working.fitting import fits

# Each is loaded on first use, so that a command waits only for what it needs.
_HOMES = {
    "_completion.completions": ["Completions", "complete"],
    "_data": ["SpectralData"],
    "_degeneracy.alpha": ["AlphaWitness"],
    "_degeneracy.cases": ["SharedEigenvalue"],
    "_degeneracy.census": ["Census", "census"],
    "_degeneracy.classify": ["classify"],
    "_degeneracy.conditions": ["alpha_condition", "conic_method", "conics_commute"],
    "_degeneracy.conics": ["ConicMethod"],
    "_degeneracy.families": ["parameter_values"],
    "_degeneracy.family": ["Family"],
    "_degeneracy.family_step": ["FamilyStep"],
    "_degeneracy.report": ["Classification"],
    "_degeneracy.step_report": ["StepReport"],
    "_files": ["read_matrix", "read_spectra"],
    "_forward": ["spectral_data"],
    "_identities.own": ["prove"],
    "_identities.results": ["Counterexample", "ProofStep", "Result", "Verification"],
    "_identities.sums": ["CauchySum", "cauchy_sum"],
    "_identities.verdicts": ["verify"],
    "_inverse": ["Solutions", "algorithm_one", "reconstruct", "solve"],
    "_matrix.exact": ["ExactMatrix"],
    "_other.band": ["band"],
    "_other.border": ["border"],
    "_other.diagonal": ["with_diagonal"],
    "_other.jacobi": ["jacobi"],
    "_other.minors": ["eigenvector_squares"],
    "_plots": ["plot"],
    "_working.explanation": ["Explanation", "WorkedStep", "explain"],
    "_working.fitting": ["fits"],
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

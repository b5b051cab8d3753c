"""The paper's identities: the catalogue, its provers, and new Cauchy sums. Imports SymPy."""

from exactinv._identities.sums import cauchy_sum
from exactinv._identities.verdicts import verify

__all__ = ["cauchy_sum", "verify"]

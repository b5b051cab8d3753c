"""Rebuild a real symmetric matrix from the spectra of its nested blocks, exactly."""

from exactinv._errors import ExactinvError, InputError, NoSolution, Undecided
from exactinv._version import __version__

__all__ = ["ExactinvError", "InputError", "NoSolution", "Undecided", "__version__"]

"""The private names in released pickles, and where each of them is now.

Pickle imports a module and takes a name from it. A finder answers for the modules that have gone.
An object that nothing reads any more arrives as a ``Relic``.
"""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

_RELIC = "_base.released.Relic"
# An old module, and the one that now has its names.
_MODULES = {
    "_errors": "_base.errors",
    "_spectrum": "_data.spectrum",
    "_degeneracy.alpha": "_classify.alpha",
    "_degeneracy.cases": "_classify.cases",
    "_degeneracy.census": "_classify.census",
    "_degeneracy.conics": "_classify.conics",
    "_degeneracy.population": "_classify.population",
    "_degeneracy.report": "_classify.report",
    "_degeneracy.step_report": "_classify.report",
    "_degeneracy.subject": "_classify.subject",
    "_degeneracy.verdict": "_classify.verdict",
    "_inverse.rounded.result": "_rounded.entries",
    "_inverse.tridiagonal": "_jacobi.tridiagonal",
    "_matrix.symbolic": "_parameters.symbolic",
    "_numbers.sympy_root": "_text.sympy_root",
    "_other.band.entries": "_direct.band.entries",
    "_other.border": "_direct.border",
    "_other.moments": "_jacobi.moments",
    "_other.weights": "_jacobi.weights",
    "_steps.telescope": "_steps.recursion",
    "_working.explanation": "_explain.explanation",
}
# An old name that has changed too, and its new place.
_NAMES = {
    "_degeneracy.family_step.SimpleOverlap": _RELIC,
    "_degeneracy.pieces.KnownReport": "_parameters.classify.family.ReleasedPiece",
    "_degeneracy.pieces._KnownStep": _RELIC,
    "_inverse.rounded.result.DecimalMatrix": "_matrix.exact.ExactMatrix",
    "_steps.question.Demand": _RELIC,
    "_steps.settling.Effort": _RELIC,
    "_steps.stage.Stage": "_base.released.OldPartialMatrix",
    "_steps.telescope.Move": "_steps.recursion.ImplicitColumn",
}


class Relic:
    """An object of an old pickle that is no longer read. It takes any arguments and state."""

    def __new__(cls, *arguments: object) -> "Relic":
        return super().__new__(cls)

    def __setstate__(self, state: object) -> None:
        pass


class OldPartialMatrix:
    """A partial matrix from a pickle without a version, in either of its two released forms."""

    def __setstate__(self, state: Any) -> None:
        if isinstance(state, list):
            self.reach, self.bandwidth, self.order, self.before, above, implicit = state[:6]
            diagonal, spectrum = state[6:8]
        else:
            slots = state[1]
            self.reach, self.bandwidth = slots["reach"], slots["bandwidth"]
            self.order, self.before = slots["order"], slots["parent"]
            above, implicit = slots["above"], slots["_move"]
            diagonal, spectrum = slots["diagonal"], slots["_spectrum"]
        self.link = implicit if above is None else above, diagonal, spectrum

    def recipe(self) -> tuple[int, int, list[Any]]:
        """The arguments of ``from_recipe``."""
        links, partial = [], self
        while partial.order:
            links.append(partial.link)
            partial = partial.before
        return self.reach, self.bandwidth, links[::-1]


def _found(old: str) -> Any:
    module, _, name = old.rpartition(".")
    if old in _NAMES:
        module, _, name = _NAMES[old].rpartition(".")
    elif module in _MODULES and not name.startswith("__"):
        module = _MODULES[module]
    else:
        raise AttributeError(name)
    return getattr(import_module(f"exactinv.{module}"), name)


class _Finder:
    """The importer of old modules. It comes last, so it is asked only for those that are gone."""

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        prefix = name.removeprefix("exactinv.") + "."
        is_old = any(f"{old}.".startswith(prefix) for old in (*_MODULES, *_NAMES))
        if not name.startswith("exactinv.") or not is_old:
            return None
        return ModuleSpec(name, self, is_package=True)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        prefix = module.__name__.removeprefix("exactinv.")
        vars(module)["__getattr__"] = lambda name: _found(f"{prefix}.{name}")


def serve_old_names() -> None:
    sys.meta_path.append(_Finder())

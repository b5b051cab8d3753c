"""explain: the paper's quantities at each step of a matrix."""

from typing import Any

from exactinv._base import pickles
from exactinv._base.cached import cached_property
from exactinv._classify.subject import Subject
from exactinv._data.fields import check_step
from exactinv._explain.numeric import NumericStep, NumericWorking
from exactinv._explain.protocols import StepWorking, Working
from exactinv._explain.writing import SHOWN_STEPS
from exactinv._matrix.exact import ExactMatrix


class WorkedStep:
    """Step ``n``, from A(n) to A(n+1), in SymPy numbers. Each is computed on first use.

    Of a repeated eigenvalue, the first copy carries the sum over its eigenspace, and the others 0.
    With windows, read A(n+1) as the window that ends at row n + 1, and A(n) as its known corner.
    With parameters they are expressions, and the eigenvalues have the order of ``eigenvalues()``.
    """

    __module__ = "exactinv"

    def __init__(self, working: StepWorking) -> None:
        self._working = working
        self.n: int = working.n

    def __getstate__(self) -> object:
        return pickles.packed(self._working.recipe())

    def __setstate__(self, state: Any) -> None:
        if pickles.is_unversioned(state):
            source, place = state["_matrix"], state["_stage"].recipe()
        else:
            source, place = pickles.unpacked(state)
        if isinstance(source, ExactMatrix):
            WorkedStep.__init__(self, NumericStep.from_recipe(source, place))
        else:
            WorkedStep.__init__(self, _restored(source).steps[place - 1])

    @property
    def inner(self) -> list[Any]:
        """The eigenvalues of A(n): ascending, with multiplicity."""
        return self._working.inner()

    @property
    def outer(self) -> list[Any]:
        """The eigenvalues of A(n+1): ascending, with multiplicity."""
        return self._working.outer()

    @property
    def h(self) -> Any:
        """The new diagonal entry."""
        return self._working.h()

    @property
    def column(self) -> list[Any]:
        """The n entries above it."""
        return self._working.column()

    @property
    def signs(self) -> str | None:
        """The sign of a . v for each item of ``inner``, as the data file has them.

        None with parameters, as they vary with those.
        """
        return self._working.signs()

    @property
    def xi_squared(self) -> list[Any]:
        """(a . v)^2 for each item of ``inner``."""
        return self._working.xi_squared()

    @property
    def last_entry_squared(self) -> list[Any]:
        """The squared last entry of the unit eigenvector, for each item of ``outer``."""
        return self._working.last_entry_squared()

    @property
    def conditions(self) -> Any:
        """The SymPy condition under which the squares of a family hold; otherwise True.

        It says that the matrix is defined, and that no two different eigenvalues of a block meet.
        """
        return self._working.conditions()

    @cached_property
    def eigenvectors(self) -> ExactMatrix:
        """The unit eigenvectors of A(n+1), by ascending eigenvalue, ending in positive entries."""
        return self._working.eigenvectors()

    def __repr__(self) -> str:
        return self._working.text()

    def _repr_latex_(self) -> str:
        return self._working.latex()


class Explanation:
    """The working of every step. Printing gives a worked example.

    ``steps[n - 1]``, or ``step(n)``, is step n.
    """

    __module__ = "exactinv"

    def __init__(self, working: Working) -> None:
        self._working = working
        self.steps: tuple[WorkedStep, ...] = tuple(map(WorkedStep, working.steps))

    def __getstate__(self) -> object:
        if isinstance(self._working, NumericWorking) and self._working.source is None:
            return {"steps": self.steps, "_corner": self._working.corner}
        return pickles.packed(self._working.source)

    def __setstate__(self, state: Any) -> None:
        if pickles.is_unversioned(state):
            self.steps = state["steps"]
            steps = [step._working for step in state["steps"]]
            self._working = NumericWorking(steps, state["_corner"], None)
        else:
            Explanation.__init__(self, _restored(pickles.unpacked(state)))

    def step(self, n: int) -> WorkedStep:
        """The step from A(n) to A(n+1)."""
        return self.steps[check_step(n, len(self.steps) + 1) - 1]

    def to_dict(self) -> dict[str, Any]:
        """The document that ``exactinv explain --format json`` writes."""
        return self._working.document()

    def __str__(self) -> str:
        return self._working.text()

    def __repr__(self) -> str:
        if len(self.steps) > SHOWN_STEPS:
            return f"<Explanation of {len(self.steps):,} steps: print it, or take step(n)>"
        return str(self)

    def _repr_latex_(self) -> str | None:
        return self._working.latex() if len(self.steps) <= SHOWN_STEPS else None


def _restored(source: Any) -> Working:
    """The working whose ``source`` a pickle held."""
    if isinstance(source, Subject):
        return NumericWorking.of(source)
    from exactinv._explain.family import FamilyWorking

    return FamilyWorking(source)


def working_of(explanation: Explanation) -> Working:
    return explanation._working

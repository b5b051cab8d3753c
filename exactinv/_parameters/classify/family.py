"""The reports that ``classify`` returns for a matrix with parameters."""

from typing import Any

from exactinv._base import pickles
from exactinv._base.cached import cached_property
from exactinv._base.errors import InputError
from exactinv._classify.analysis import Analysis
from exactinv._classify.report import Classification, StepReport
from exactinv._classify.subject import Subject
from exactinv._data.fields import check_step
from exactinv._numbers.algebraic import Number
from exactinv._parameters.classify.analysis import FamilyAnalysis
from exactinv._parameters.classify.values import AnalysisAt
from exactinv._symbols.printers import sympy_text
from exactinv._symbols.values import assignment
from exactinv._text.convert import to_number


class FamilyStep:
    """Step ``n`` of a matrix with parameters.

    ``regular``, ``alpha_condition`` and ``conics_commute`` are SymPy Booleans, true for exactly the
    real values at which the matrix is defined and the ordinary report says True. The last two are
    None where that has None.
    """

    __module__ = "exactinv"

    def __init__(self, family: FamilyAnalysis, n: int) -> None:
        self._family, self._step = family, family.steps[n - 1]
        self.n: int = n

    def __getstate__(self) -> object:
        return pickles.packed([self._family, self.n])

    def __setstate__(self, state: Any) -> None:
        FamilyStep.__init__(self, *pickles.unpacked(state))

    @property
    def regular(self) -> Any:
        return self._step.regular

    @property
    def alpha_condition(self) -> Any:
        return self._step.alpha_condition

    @property
    def conics_commute(self) -> Any:
        return self._step.conics_commute

    @property
    def ambiguous(self) -> Any:
        """Where the step is regular, and more than two columns fit. None if it is not decided."""
        return self._step.ambiguous

    def __repr__(self) -> str:
        return f"<Step {self.n} of a family, regular: {sympy_text(self.regular)}>"


class Family:
    """Where the steps of a matrix with parameters are degenerate. Printing gives a short table.

    ``regular`` and ``conditions`` are SymPy Booleans: true for exactly the real values at which
    every step is regular, and at which the matrix is defined.

    >>> from sympy.abc import t
    >>> from exactinv import classify
    >>> family = classify([[0, 1, t], [1, 0, 2], [t, 2, 0]])
    >>> family.regular, family.at({t: 2}).step(2).shared[0].case
    (Ne((t - 2)*(t + 2), 0), 'II')
    """

    __module__ = "exactinv"

    def __init__(
        self, given: Any, bandwidth: int | None, window: int | None, budget: int | None
    ) -> None:
        self._analysis = analysis = FamilyAnalysis(given, bandwidth, window, budget)
        self.order: int = analysis.order
        self.bandwidth: int = analysis.bandwidth
        self.window: int = analysis.window
        self.parameters: tuple[Any, ...] = analysis.parameters
        self.conditions: Any = analysis.conditions
        self.steps = tuple(FamilyStep(analysis, n) for n in range(1, self.order))

    def __reduce__(self) -> tuple[Any, ...]:
        return Family, self._analysis.__reduce__()[1]

    def step(self, n: int) -> FamilyStep:
        """The step from A(n) to A(n+1)."""
        return self.steps[check_step(n, self.order) - 1]

    @property
    def regular(self) -> Any:
        return self._analysis.regular

    @property
    def fixed_by_spectra(self) -> Any:
        """Where the matrix is regular, and no other class of its bandwidth has its spectra.

        None if that is not decided; ``at`` then still decides single values.
        """
        return self._analysis.fixed_by_spectra

    def at(self, *values: Any) -> Classification:
        """The ordinary report, as in ``at({t: 2})``. InputError where the matrix is undefined."""
        family, given = self._analysis, assignment(values, self.parameters)
        if missing := [str(t) for t in self.parameters if t not in given or given[t].free_symbols]:
            raise InputError(f"the report needs a number for {', '.join(missing)}")
        if len(given) == 1 and (value := to_number(*given.values())) in family.region:
            return Classification(AnalysisAt(family, value))
        subject = Subject(family.written.subs(given), self.bandwidth, self.window, family.budget)
        return Classification(Analysis(subject))

    @cached_property
    def pieces(self) -> list[tuple[Any, Classification]]:
        """The points and open intervals of the one parameter, as SymPy sets, each with its report.

        They ascend, and partition the values at which the matrix is defined. On each, every step
        keeps its cases with their multiplicities and its conditions, and ``fixed_by_spectra`` its
        truth. An interval's report is that of a rational point in it. No point is listed at which
        nothing changes.
        """
        family = self._analysis
        return [
            (piece.to_sympy(), Classification(AnalysisAt(family, piece.value, piece.facts)))
            for piece in family.pieces
        ]

    def _subject_at(self, value: Number) -> Subject:
        """Pickles without a version name this method."""
        return self._analysis.subject_at(value)

    def to_dict(self) -> dict[str, Any]:
        """The document that ``exactinv classify --format json`` writes."""
        return self._analysis.document()

    def __repr__(self) -> str:
        return self._analysis.text()

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {self._analysis.latex()}$"


def analysis_of(family: Family) -> FamilyAnalysis:
    return family._analysis


class ReleasedPiece(Classification):
    """The report on a piece, as it arrives from a pickle without a version."""

    def __setstate__(self, state: Any) -> None:
        family = analysis_of(state["_make_subject"].func.__self__)
        analysis = AnalysisAt(family, state["_value"])
        self.__class__ = Classification  # type: ignore[assignment]
        Classification.__init__(self, analysis)
        # The pickle may hold these steps by themselves too.
        for step, own in zip(state["steps"], analysis.steps):
            step.__class__ = StepReport
            StepReport.__init__(step, own)

"""The reports that ``classify`` returns for numbers: on one step, and on the whole."""

from typing import Any

from exactinv._base import pickles
from exactinv._base.cached import cached_property
from exactinv._classify import alpha
from exactinv._classify.analysis import Analysis
from exactinv._classify.cases import SharedEigenvalue
from exactinv._classify.conics import ConicMethod
from exactinv._classify.rendering import in_sympy
from exactinv._classify.step import StepAnalysis, last_analysis
from exactinv._classify.subject import Subject
from exactinv._data.fields import check_step


class StepReport:
    """Step ``n``, from A(n) to A(n+1).

    None stands for not decided or not applicable. A column is given by its entries within the band.
    """

    __module__ = "exactinv"

    def __init__(self, analysis: StepAnalysis) -> None:
        self._analysis = analysis

    def __getstate__(self) -> object:
        return pickles.packed(self._analysis)

    def __setstate__(self, state: Any) -> None:
        if pickles.is_unversioned(state):
            self._released = state["_stage"]
        else:
            self._analysis = pickles.unpacked(state)

    @cached_property
    def _analysis(self) -> StepAnalysis:
        """The step of a pickle without a version. It waits, as a whole report does not need it."""
        return last_analysis(*self._released.recipe())

    @property
    def n(self) -> int:
        """The order of the known block."""
        return self._analysis.n

    @property
    def regular(self) -> bool:
        """Whether A(n) and A(n+1) share no eigenvalue."""
        return self._analysis.regular

    @property
    def columns(self) -> int | float | None:
        """How many columns within the band give A(n+1) its spectrum, or ``math.inf``."""
        return self._analysis.columns

    @property
    def ambiguous(self) -> bool | None:
        """Whether a column other than a and -a fits."""
        return self._analysis.ambiguous

    @property
    def alpha_condition(self) -> bool | None:
        """Whether A(n) meets the alpha-condition. None unless the bandwidth is 2."""
        return self._analysis.alpha_condition

    @property
    def conics_commute(self) -> bool | None:
        """Whether the two conics of A(n) have the same axes. None unless the bandwidth is 2."""
        return self._analysis.conics_commute

    @property
    def shared(self) -> list[SharedEigenvalue]:
        """The eigenvalues of both A(n) and A(n+1), ascending."""
        return in_sympy(self._analysis.overlap.shared)

    @property
    def alpha_witness(self) -> alpha.AlphaWitness | None:
        """alpha, I, J and S_I, where the alpha-condition holds."""
        return in_sympy(self._analysis.alpha_witness)

    @property
    def column(self) -> list[Any] | None:
        """The matrix's own column, if it has a closed form."""
        return in_sympy(self._analysis.column)

    @property
    def second_column(self) -> list[Any] | None:
        """Where the step is ambiguous: a column that fits, other than ``column`` up to sign."""
        return in_sympy(self._analysis.second_column)

    @property
    def fitting_columns(self) -> list[list[Any]] | None:
        """All columns that fit a band step or a step from order 2, if they are finitely many."""
        return in_sympy(self._analysis.fitting_columns)

    @property
    def conics(self) -> ConicMethod | None:
        """The conic method at this step, for bandwidth 2."""
        return in_sympy(self._analysis.conics)

    def __repr__(self) -> str:
        kind = "regular" if self.regular else "not regular"
        return f"<Step {self.n}: {kind}, columns: {self._analysis.columns_text or 'not decided'}>"


class Classification:
    """The report on a matrix or on spectral data. Printing gives it for people.

    ``steps[n - 1]``, or ``step(n)``, describes step n.
    """

    __module__ = "exactinv"

    def __init__(self, analysis: Analysis) -> None:
        self._analysis = analysis
        self.order: int = analysis.order
        self.bandwidth: int = analysis.bandwidth
        self.window: int = analysis.window
        self.steps: tuple[StepReport, ...] = tuple(map(StepReport, analysis.steps))
        self.regular: bool = analysis.regular

    def __getstate__(self) -> object:
        return pickles.packed(self._analysis)

    def __setstate__(self, state: Any) -> None:
        if pickles.is_unversioned(state):
            old = state["_subject"]
            subject = Subject(old.data or old.matrix, old.bandwidth, old.window, old.budget)
            Classification.__init__(self, Analysis(subject))
        else:
            Classification.__init__(self, pickles.unpacked(state))

    def step(self, n: int) -> StepReport:
        """The step from A(n) to A(n+1)."""
        return self.steps[check_step(n, self.order) - 1]

    @property
    def fixed_by_spectra(self) -> bool | None:
        """Whether all matrices with these spectra and this bandwidth are equivalent.

        None if that was not decided within the budget.
        """
        return self._analysis.finding.is_fixed

    @property
    def unique(self) -> bool | None:
        """Whether the spectra fix the matrix, with the help of any signs that the data have."""
        return self._analysis.unique

    def to_dict(self) -> dict[str, Any]:
        """The document that ``exactinv classify --format json`` writes."""
        return self._analysis.document()

    def __repr__(self) -> str:
        return self._analysis.text()

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {self._analysis.latex()}$"

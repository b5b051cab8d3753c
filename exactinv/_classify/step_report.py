"""What is known of one step. Counts and verdicts are found at once, witnesses on demand."""

import math
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

from flint import fmpz

from exactinv._base.cached import cached_property
from exactinv._base.errors import Undecided
from exactinv._classify import alpha, columns
from exactinv._classify.cases import Overlap, SharedEigenvalue
from exactinv._classify.conics import ConicMethod, intersect
from exactinv._classify.rendering import in_json, in_sympy
from exactinv._numbers.algebraic import ZERO, Number
from exactinv._steps.derived import enclose
from exactinv._steps.exactness import CLOSED_FORM, exact_step, made_exact
from exactinv._steps.partial_matrix import PartialMatrix
from exactinv._steps.proposers.band import band_points
from exactinv._steps.step import Step

Witness = TypeVar("Witness")


class StepReport:
    """Step ``n``, from A(n) to A(n+1).

    ``regular``: the two share no eigenvalue. ``columns``: how many columns within the band give
    A(n+1) its spectrum, or ``math.inf``. ``alpha_condition`` and ``conics_commute`` are about A(n),
    for bandwidth 2. None stands for not decided or not applicable. A column is given by its
    entries within the band.
    """

    def __init__(self, step: Step, partial: PartialMatrix) -> None:
        self._step_data, self._partial, self._overlap = step.step_data, partial, Overlap.of(step)
        self._is_dense, self._has_conics = (
            step.is_dense,
            step.partial.bandwidth == step.support == 2,
        )
        self.n: int = step.partial.order
        self.regular: bool = self._overlap.count == 0
        found = _conditions(step) if self._has_conics else alpha.Conditions()
        self.alpha_condition: bool | None = found.alpha_condition
        self.conics_commute: bool | None = found.conics_commute
        self.columns: int | float | None
        if self.regular and self.alpha_condition is not None:
            self.columns = 4 if self.alpha_condition else 2  # the paper's pentadiagonal theorem
        else:
            self.columns = columns.count_columns(step, self._overlap, partial.above)

    @property
    def ambiguous(self) -> bool | None:
        """Whether a column other than a and -a fits."""
        return None if self.columns is None else self.columns > 2

    @property
    def shared(self) -> list[SharedEigenvalue]:
        """The eigenvalues of both A(n) and A(n+1), ascending."""
        return in_sympy(self._overlap.shared)

    @property
    def alpha_witness(self) -> alpha.AlphaWitness | None:
        """alpha, I, J and S_I, where the alpha-condition holds."""
        return in_sympy(self._alpha_witness)

    @property
    def column(self) -> list[Any] | None:
        """The matrix's own column, if it has a closed form."""
        return in_sympy(self._column)

    @property
    def second_column(self) -> list[Any] | None:
        """Where the step is ambiguous: a column that fits, other than ``column`` up to sign."""
        return in_sympy(self._second_column)

    @property
    def fitting_columns(self) -> list[list[Any]] | None:
        """All columns that fit a band step or a step from order 2, if they are finitely many."""
        return in_sympy(self._fitting_columns)

    @property
    def conics(self) -> ConicMethod | None:
        """The conic method at this step, for bandwidth 2."""
        return in_sympy(self._conics)

    def _exactly(self, applies: object, find: Callable[[Step], Witness]) -> Witness | None:
        """A witness, if one applies and the block has a closed form to write it in."""
        with suppress(Undecided):
            if applies and (step := exact_step(Step(self._partial.parent, self._step_data))):
                return find(step)
        return None

    @cached_property
    def _alpha_witness(self) -> alpha.AlphaWitness | None:
        return self._exactly(self.alpha_condition, lambda s: alpha.witness(s.block, s.roots))

    @property
    def _column(self) -> list[Number] | None:
        partial = self._partial
        if partial.above is None and partial.is_nested:
            partial = made_exact(partial, CLOSED_FORM) or partial
        support = min(partial.parent.size, partial.bandwidth)
        if partial.above is None:
            return None
        return [*[ZERO] * (support - len(partial.above)), *partial.column.clipped(support).above]

    @cached_property
    def _second_column(self) -> list[Number] | None:
        if not self.ambiguous or (column := self._column) is None:
            return None
        return self._exactly(True, lambda step: columns.second_column(step, column))

    @cached_property
    def _fitting_columns(self) -> list[list[Number]] | None:
        if self.ambiguous is False and (column := self._column) is not None:
            return sorted([column, [-x for x in column]]) if any(column) else [column]
        is_few = not self._is_dense or self._partial.parent.size <= 2
        applies = is_few and isinstance(self.columns, int)
        return self._exactly(applies, lambda step: columns.ordered(band_points(step)))

    @cached_property
    def _conics(self) -> ConicMethod | None:
        return self._exactly(self._has_conics, intersect)

    @property
    def _is_remarkable(self) -> bool:
        """Whether there is a witness that a generic matrix would not have at this step."""
        return not self._is_dense and bool(self.ambiguous or self.alpha_condition)

    def _document(self, in_full: bool = False) -> dict[str, Any]:
        document = {
            "n": self.n,
            "regular": self.regular,
            "shared": in_json(self._overlap.shared),
            "alpha_condition": self.alpha_condition,
            "conics_commute": self.conics_commute,
            "columns": self._columns_text,
        }
        if in_full or self._is_remarkable or (self.n == 2 and self._has_conics):
            witnesses = {
                "alpha_witness": self._alpha_witness,
                "column": self._column,
                "second_column": self._second_column,
                "fitting_columns": self._fitting_columns,
                "conics": self._conics if in_full else None,
            }
            document |= {key: in_json(x) for key, x in witnesses.items() if x is not None}
        return document

    @property
    def _columns_text(self) -> str | None:
        if self.columns is None or self.columns == math.inf:
            return None if self.columns is None else "infinite"
        return str(fmpz(int(self.columns)))

    def __repr__(self) -> str:
        kind = "regular" if self.regular else "not regular"
        return f"<Step {self.n}: {kind}, columns: {self._columns_text or 'not decided'}>"


def _conditions(step: Step) -> alpha.Conditions:
    if step.size == 2:
        return alpha.Conditions(True, True)  # two eigenvectors in a plane are perpendicular
    if step.known is None:
        found = alpha.refuted(lambda: enclose(step.partial, step.size))
        exact = exact_step(step) if None in found else None
        return alpha.conditions(exact.block) if exact else found
    return alpha.conditions(step.block)

"""What is known of one step. Counts and verdicts are found at once, witnesses on demand."""

import math
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any, TypeVar

from flint import fmpz

from exactinv._base.cached import cached_property
from exactinv._base.errors import Undecided
from exactinv._classify import alpha, columns
from exactinv._classify.cases import Overlap
from exactinv._classify.conics import ConicMethod, intersect
from exactinv._classify.rendering import in_json
from exactinv._data.problem import StepData
from exactinv._numbers.algebraic import ZERO, Number
from exactinv._steps.derived import enclose, spectrum_of
from exactinv._steps.exactness import CLOSED_FORM, exact_step, made_exact
from exactinv._steps.partial_matrix import PartialMatrix
from exactinv._steps.proposers.band import band_points
from exactinv._steps.step import Step
from exactinv._steps.walking import Link, from_recipe, last_step, recipe_of

Witness = TypeVar("Witness")


class StepAnalysis:
    """One step of a known matrix, in the kernel's numbers. ``StepReport`` shows it to users.

    ``partial`` is the partial matrix that the step leads to.
    """

    def __init__(self, step: Step, partial: PartialMatrix) -> None:
        self.partial, self.overlap = partial, Overlap.of(step)
        self.has_conics = step.partial.bandwidth == step.support == 2
        self.n: int = step.partial.order
        self.regular: bool = self.overlap.count == 0
        found = _conditions(step) if self.has_conics else alpha.Conditions()
        self.alpha_condition: bool | None = found.alpha_condition
        self.conics_commute: bool | None = found.conics_commute
        self.columns: int | float | None
        if self.regular and self.alpha_condition is not None:
            self.columns = 4 if self.alpha_condition else 2  # the paper's pentadiagonal theorem
        else:
            self.columns = columns.count_columns(step, self.overlap, partial.above)

    def __reduce__(self) -> tuple[Any, ...]:
        return last_analysis, recipe_of(self.partial)

    @property
    def is_dense(self) -> bool:
        """Whether every entry of the column lies within the band."""
        return self.partial.parent.size <= self.partial.bandwidth

    @property
    def ambiguous(self) -> bool | None:
        """Whether a column other than a and -a fits."""
        return None if self.columns is None else self.columns > 2

    def _exactly(self, applies: object, find: Callable[[Step], Witness]) -> Witness | None:
        """A witness, if one applies and the block has a closed form to write it in."""
        with suppress(Undecided):
            if applies and (
                step := exact_step(Step(self.partial.parent, StepData(spectrum_of(self.partial))))
            ):
                return find(step)
        return None

    @cached_property
    def alpha_witness(self) -> alpha.AlphaWitness | None:
        return self._exactly(self.alpha_condition, lambda s: alpha.witness(s.block, s.roots))

    @property
    def column(self) -> list[Number] | None:
        partial = self.partial
        if partial.above is None and partial.is_nested:
            partial = made_exact(partial, CLOSED_FORM) or partial
        support = min(partial.parent.size, partial.bandwidth)
        if partial.above is None:
            return None
        return [*[ZERO] * (support - len(partial.above)), *partial.column.clipped(support).above]

    @cached_property
    def second_column(self) -> list[Number] | None:
        if not self.ambiguous or (column := self.column) is None:
            return None
        return self._exactly(True, lambda step: columns.second_column(step, column))

    @cached_property
    def fitting_columns(self) -> list[list[Number]] | None:
        if self.ambiguous is False and (column := self.column) is not None:
            return sorted([column, [-x for x in column]]) if any(column) else [column]
        is_few = not self.is_dense or self.partial.parent.size <= 2
        applies = is_few and isinstance(self.columns, int)
        return self._exactly(applies, lambda step: columns.ordered(band_points(step)))

    @cached_property
    def conics(self) -> ConicMethod | None:
        return self._exactly(self.has_conics, intersect)

    @property
    def is_remarkable(self) -> bool:
        """Whether there is a witness that a generic matrix would not have at this step."""
        return not self.is_dense and bool(self.ambiguous or self.alpha_condition)

    def document(self, in_full: bool = False) -> dict[str, Any]:
        document = {
            "n": self.n,
            "regular": self.regular,
            "shared": in_json(self.overlap.shared),
            "alpha_condition": self.alpha_condition,
            "conics_commute": self.conics_commute,
            "columns": self.columns_text,
        }
        if in_full or self.is_remarkable or (self.n == 2 and self.has_conics):
            witnesses = {
                "alpha_witness": self.alpha_witness,
                "column": self.column,
                "second_column": self.second_column,
                "fitting_columns": self.fitting_columns,
                "conics": self.conics if in_full else None,
            }
            document |= {key: in_json(x) for key, x in witnesses.items() if x is not None}
        return document

    @property
    def columns_text(self) -> str | None:
        if self.columns is None or self.columns == math.inf:
            return None if self.columns is None else "infinite"
        return str(fmpz(int(self.columns)))


def last_analysis(reach: int, bandwidth: int, links: Iterable[Link]) -> StepAnalysis:
    """The last step of the partial matrix with this recipe."""
    partial = from_recipe(reach, bandwidth, links)
    return StepAnalysis(last_step(partial), partial)


def _conditions(step: Step) -> alpha.Conditions:
    if step.size == 2:
        return alpha.Conditions(True, True)  # two eigenvectors in a plane are perpendicular
    if step.known is None:
        found = alpha.refuted(lambda: enclose(step.partial, step.size))
        exact = exact_step(step) if None in found else None
        return alpha.conditions(exact.block) if exact else found
    return alpha.conditions(step.block)

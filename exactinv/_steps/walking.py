"""The steps of a partial matrix that is known already, and the plain data that define it."""

from collections.abc import Iterable, Iterator
from typing import Any

from exactinv._data.problem import StepData
from exactinv._data.spectrum import Spectrum
from exactinv._numbers.algebraic import Number
from exactinv._numbers.linear import Vector
from exactinv._steps.derived import spectrum_of
from exactinv._steps.exactness import step_from
from exactinv._steps.partial_matrix import PartialMatrix
from exactinv._steps.recursion import ImplicitColumn
from exactinv._steps.step import Step

Link = tuple[Any, Number, Spectrum]  # a column, its diagonal entry, and the spectrum that it gives
Recipe = tuple[int, int, list[Link]]  # after the reach and the bandwidth


def recipe_of(partial: PartialMatrix) -> Recipe:
    """What a pickle holds of a partial matrix: nothing that was computed from it."""
    links = [(s.definition, s.diagonal, spectrum_of(s)) for s in partial.chain()]
    return partial.reach, partial.bandwidth, links


def from_recipe(reach: int, bandwidth: int, links: Iterable[Link]) -> PartialMatrix:
    partial = PartialMatrix(reach, bandwidth)
    for link in links:
        partial = partial.child(*link)
    return partial


def last_step(partial: PartialMatrix) -> Step:
    """The step that leads to this partial matrix, without its signs."""
    return step_from(partial.parent, StepData(spectrum_of(partial)))


def steps_along(
    columns: Iterable[tuple[Vector | ImplicitColumn, Spectrum]], reach: int, bandwidth: int
) -> Iterator[tuple[Step, PartialMatrix]]:
    """The steps of a matrix whose columns come with the spectra that they are known to give."""
    partial = PartialMatrix(reach, bandwidth)
    for column, spectrum in columns:
        step = step_from(partial, StepData(spectrum))
        partial = step.child(column)
        yield step, partial

"""The answer to one step. Proposers yield candidates, and the checker accepts or drops each."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice, product
from typing import NamedTuple

from exactinv._base.errors import Undecided
from exactinv._numbers.balls import Imprecise
from exactinv._numbers.linear import Vector, all_rational, simplicity
from exactinv._steps import check
from exactinv._steps.block import NARROW
from exactinv._steps.equivalence import is_representative
from exactinv._steps.exactness import decide
from exactinv._steps.interlacing import known_levels
from exactinv._steps.partial_matrix import PartialMatrix
from exactinv._steps.proposers import dense
from exactinv._steps.proposers.band import band_points
from exactinv._steps.proposers.cyclic import cyclic_columns
from exactinv._steps.proposers.dense import Free
from exactinv._steps.proposers.hyperplanes import columns_at_most, intersections
from exactinv._steps.proposers.quadrics import Point
from exactinv._steps.recursion import ImplicitColumn
from exactinv._steps.step import Step


class Columns(NamedTuple):
    """The columns that fit ``step``, which is the one asked about or the same with exact entries.

    ``first`` are the simplest, and ``later`` the rest. Together they are all, unless
    ``why_incomplete`` says what is missing, or the columns form a continuum of a positive
    ``dimension``. Then they are samples of it.
    """

    step: Step
    first: Iterable[Vector | ImplicitColumn]
    later: Iterable[Vector | ImplicitColumn] | None = None
    dimension: int = 0
    why_incomplete: str | None = None


def columns(step: Step, free: Free | None = None, *, rational: bool = False) -> Columns:
    """All columns, or all rational ones, up to the signs of the ``free`` components.

    Raises NoSolution if the spectra do not interlace, and may raise Undecided.
    """
    free = free or [None] * step.size
    if rational and not step.is_rational:
        if all_rational(step.direction or ()) is None:
            raise Undecided("rational columns are searched only along rational directions")
        return Columns(step, ())
    found = _dense(step, free, rational) if step.is_dense else _band(step, free, rational)
    if not rational:
        return found
    exact = (
        c for c in found.first if not isinstance(c, ImplicitColumn) and all_rational(c) is not None
    )
    return found._replace(first=exact, later=None)


def columns_like(step: Step, free: Free, column: Vector) -> Columns:
    """The columns that differ from this one, which is exact, only by the signs of entries."""
    candidates = product(*((x, -x) if x else (x,) for x in column))
    return Columns(step, _accepted(step, (c for c in candidates if is_representative(c, free))))


def _accepted(step: Step, candidates: Iterable[Vector]) -> Iterator[Vector]:
    return (column for column in candidates if check.accepts(step, column))


def _dense(step: Step, free: Free, rational: bool) -> Columns:
    if (entries := dense.single_entries(step, free)) is not None:
        return Columns(step, list(_accepted(step, entries)))
    is_single = step.is_rational and step.signs and not step.dimension
    if is_single and (found := list(islice(_accepted(step, _guesses(step)), 1))):
        return Columns(step, found)
    if step.is_rational and (parts := dense.rational_parts(step, anywhere=rational)) is not None:
        sums = dense.Sums(step, parts)
        exact = _accepted(step, sums.columns(free))
        if found := list(islice(exact, 1)):
            others = None if step.signs else _irrational(sums, free)
            return Columns(step, chain(found, exact), others, step.dimension)
    return Columns(
        step, () if rational else dense.implicit_columns(step, free), None, step.dimension
    )


def _guesses(step: Step) -> Iterator[Vector]:
    """Rational columns that the signs of a rational step may define, the cheapest guess first."""
    if len(set(step.signs or "")) == 1:
        yield from dense.chain_column(step)
    if step.eigenpairs:
        from exactinv._steps.proposers.rounding import rounded_columns

        yield from rounded_columns(step, step.eigenpairs)
        yield from cyclic_columns(step)


def _irrational(sums: dense.Sums, free: Free) -> Iterator[ImplicitColumn]:
    """A generator, so that no eigenvalue is computed until the first of these is wanted."""
    yield from (
        implicit
        for implicit in dense.implicit_columns(sums.step, free)
        if not sums.includes(implicit)
    )


def _band(step: Step, free: Free, rational: bool) -> Columns:
    if not step.is_exact:
        levels = known_levels(step.levels)
        if not any(level.is_lost for level in levels):
            return Columns(step, [step.implicit([0] * len(levels))])
        exact = decide(
            step.partial, lambda: _refute(step), "whether the column vanishes off the band"
        )
        if not isinstance(exact, PartialMatrix):
            return Columns(step, ())
        step = Step(exact, step.step_data)
    if step.signs and step.support > NARROW and (found := _rational_in_band(step)):
        return Columns(step, found)
    is_single = step.signs and step.is_rational and not step.dimension
    if is_single and 1 < step.support < step.size <= NARROW:
        # Only an ambiguous step needs signs, and a guess in balls is quicker than its quadrics.
        for column in _accepted(step, cyclic_columns(step)):
            return Columns(step, [column[-step.support :]])
    try:
        points = _alone(step) or band_points(step)
    except Undecided as undecided:
        why_incomplete = None if rational and not step.dimension else str(undecided)
        found = [c for c in _rational_in_band(step) if is_representative(c, free)]
        return Columns(step, sorted(found, key=simplicity), why_incomplete=why_incomplete)
    dimension = max((point.dimension for point in points), default=0)
    accepted = _accepted(step, (c for c, _ in points if is_representative(c, free)))
    found = list(islice(accepted, 1 if step.signs and not step.dimension else None))
    return Columns(step, sorted(found, key=simplicity) if found[1:] else found, None, dimension)


def _alone(step: Step) -> list[Point]:
    """The columns a and -a of a wide step, if doubles guess them and prove that no other fits."""
    if step.support <= NARROW or not step.is_rational or not step.eigenpairs:
        return []
    from exactinv._steps.proposers.rounding import rounded_band_columns

    guesses = rounded_band_columns(step, step.eigenpairs)
    column = next((c for c in guesses if check.has_spectrum(step, c)), None)
    if column is None or columns_at_most(step, column) != 2:
        return []
    return [Point([*column]), Point([-x for x in column])]


def _refute(step: Step) -> None:
    if intersections(step):
        raise Imprecise


def _rational_in_band(step: Step) -> list[Vector]:
    """What the dense method finds among rational columns, without any patterns of signs."""
    if not step.is_rational or step.dimension:
        return []
    found = _dense(step, [None] * step.size, True).first
    return [c[step.size - step.support :] for c in found if not isinstance(c, ImplicitColumn)]

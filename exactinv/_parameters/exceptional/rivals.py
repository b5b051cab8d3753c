"""Where a second matrix of the same bandwidth has the nested spectra of a family."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from exactinv._base import progress
from exactinv._base.errors import Undecided
from exactinv._numbers.algebraic import Number
from exactinv._numbers.roots import real_roots
from exactinv._parameters.exceptional.heptadiagonal import first_rivals, may_have_rival
from exactinv._parameters.exceptional.loci import ClosedSet, Equations, Stratum, zeros_of
from exactinv._parameters.exceptional.pentadiagonal import KnownStep, pentadiagonal_rivals
from exactinv._parameters.matrix import ParametricMatrix
from exactinv._symbols.line import Region

_BALL_ORDER = 14  # each step of a candidate tries 2^n signs


class KnownFamily(NamedTuple):
    """A family as ``rival_set`` needs it. ``ambiguous`` has the set of each step, from step 1."""

    matrix: ParametricMatrix
    bandwidth: int
    window: int
    steps: Sequence[KnownStep]
    ambiguous: Sequence[ClosedSet | None]
    excluded: Equations


def rival_set(family: KnownFamily, is_fixed_at: Callable[[Number], bool | None]) -> ClosedSet:
    """The regular values at which the spectra do not fix the matrix.

    Undecided says why they were not found. ``is_fixed_at`` decides a single value, if it can.
    """
    matrix, sets = family.matrix, family.ambiguous
    if not all(family.excluded) or all(x is not None and not x.strata for x in sets):
        return ClosedSet()
    if sets[-1] is not None and sets[-1].is_everything:
        return sets[-1]
    if family.window < matrix.order:
        raise Undecided("the corners of another matrix's windows have other spectra")
    if family.bandwidth == 2:
        return pentadiagonal_rivals(family.steps[1:], family.excluded)
    if family.bandwidth > 3:
        raise Undecided("the branches of the first block are too many above bandwidth 3")
    later = [x for x in sets[3:] if x is not None]
    if len(later) < len(sets[3:]):
        raise Undecided("it is not known where each step is ambiguous")
    # These also vanish, at complex values, where A(2) or A(3) has a repeated eigenvalue.
    blocks = (step.block.polynomial for step in family.steps[1:3])
    excluded = [*family.excluded, *(p.resultant(p.derivative()) for p in blocks)]
    first = zeros_of(first_rivals(family.steps[1:]), excluded)
    if matrix.order == 5:
        return _union([first, *later])
    if len(matrix.field.symbols) > 1 or matrix.order > _BALL_ORDER:
        raise Undecided(
            "for bandwidth 3 above order 5, that needs one parameter and a short matrix"
        )
    candidates = _union([first, *later[:-1]])
    if candidates.is_everything:
        raise Undecided("a second branch passes a step for all values, and was not followed")
    region = Region(matrix.condition, matrix.field.symbols[0])
    found = []
    for k, stratum in enumerate(candidates.strata):
        progress.report("trying the exceptional values", k, len(candidates.strata))
        # A second matrix exists at all roots of an irreducible polynomial, or at none.
        roots = (y for y, _ in real_roots(stratum.locus.equations[0].in_variable(1)) if y in region)
        value = next(roots, None)
        if value is None or later[-1].has(value) or not may_have_rival(matrix, 3, value):
            continue
        if (is_fixed := is_fixed_at(value)) is None:
            raise Undecided("a second matrix seems to fit at a root of high degree")
        if not is_fixed:
            found.append(stratum)
    return _union([ClosedSet(found), later[-1]])


def _union(sets: Sequence[ClosedSet]) -> ClosedSet:
    strata: list[Stratum] = []
    for stratum in (x for each in sets for x in each.strata):
        if all(stratum.locus.equations != other.locus.equations for other in strata):
            strata.append(stratum)
    return ClosedSet(strata)

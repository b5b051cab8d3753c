"""The proof of one family in a sweep, by the algebra of continua, steered by a guess."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice

from flint import arb, fmpq

from exactinv._algebra.real_points import BOUNDED, free_unknowns, plain_locus
from exactinv._algebra.ring import enclosed, variables_of
from exactinv._base.errors import Undecided
from exactinv._continua import samples
from exactinv._continua.equations import ColumnEquations, Place, Relation, name_of
from exactinv._continua.following import RealFamily
from exactinv._continua.sweep.batches import Batches, Mask
from exactinv._continua.sweep.chart import Chart
from exactinv._continua.sweep.exact import GUARD, band_entries, recognised
from exactinv._continua.sweep.guesses import SAME, Guess, entries_of, neighbours
from exactinv._continua.sweep.relations import guess_relations
from exactinv._numbers.algebraic import Number, ball
from exactinv._numbers.balls import may_vanish, simplest_between, working_precision
from exactinv._numbers.terms import allowance
from exactinv._steps.branches import Branch
from exactinv._steps.equivalence import SignFreedom
from exactinv._steps.partial_matrix import PartialMatrix
from exactinv._steps.proposers.recognition import guess_numbers, guess_surds
from exactinv._steps.step import Step

_LOOKED_AT, _TRIED = 24, 4  # guesses, and families
_BITS = 1024


def family_through(batches: Batches, zeros: Iterable[Guess], products: int) -> Branch | None:
    """A branch on a family that is proved: a large one, in which few entries move, if it can be."""
    distinct = {(tuple(zero.signs), zero.nullity): zero for zero in zeros if zero.nullity}.values()
    largest = sorted(distinct, key=lambda zero: -zero.nullity)
    kinds: dict[bytes, tuple[Guess, Mask]] = {}
    for zero in islice(
        chain.from_iterable(neighbours(batches, x)[:1] for x in largest), _LOOKED_AT
    ):
        # A neighbour is less likely than the guess itself to lie where families cross.
        entries = entries_of(batches.chart, zero)
        others = (entries_of(batches.chart, other) for other in neighbours(batches, zero)[-2:])
        moves = sum((abs(other - entries) for other in others), 0 * entries)
        if (is_moving := moves > SAME * abs(entries).max()).any():
            kinds.setdefault(is_moving.tobytes(), (zero, is_moving))
    ranked = sorted(kinds.values(), key=lambda kind: (-kind[0].nullity, kind[1].sum()))
    for zero, is_moving in ranked[:_TRIED]:
        with suppress(Undecided), allowance(products):
            if (branch := _proved(batches.chart, zero, is_moving, products)) is not None:
                return branch
    return None


def _proved(chart: Chart, guess: Guess, is_moving: Mask, products: int) -> Branch | None:
    """A branch routed to a family that seems to hold the guess.

    Guessed equations join those of the spectra, which leaves little algebra. A wrong one can lose
    the family, but cannot make one.
    """
    problem = chart.problem
    first = next(n for n in range(chart.order) if is_moving[:n, n].any())
    with working_precision(_BITS + GUARD):
        entries = band_entries(chart, guess, _BITS)
        block = recognised(chart, entries, first)
        guessed = {place: _number(x) for place, x in entries.items() if not is_moving[place]}
        fixed = {place: value for place, value in guessed.items() if value is not None}
        entries = {place: x for place, x in entries.items() if place[1] >= block.order}
        relations = guess_relations(entries, fixed)
    point = {name_of(place): x for place, x in entries.items()}
    start = ColumnEquations.before(problem, Step(block, problem.step_data(block.order)))
    for equations in _components(start, fixed, relations, point):
        if (family := _real_family(equations, point, products)) is not None:
            branch = Branch(block, _freedom(block), may_repeat=True)
            branch = next(samples.on_family(branch, family, [samples.simplest(family)], False))
            continuum = branch.continua[0]._replace(last=_last_moving(family.equations))
            return branch._replace(continua=(continuum,))
    return None


def _real_family(
    equations: ColumnEquations, point: dict[str, arb], products: int
) -> RealFamily | None:
    """All the real zeros near the point; or a curve of them, if their dimension is too dear."""
    ring, near = equations.ring, _fractions_near(point)
    locus = None
    with suppress(Undecided), allowance(products // 4):
        locus = plain_locus(ring, equations.ideal, BOUNDED, near)
    if locus is None and (cut := free_unknowns(ring, equations.ideal)[1:]):
        planes = [ring.variable(name) - near[1][name] for name in cut]
        for ideal in equations.ideal.components(planes):
            locus = plain_locus(ring, ideal, BOUNDED, near)
            if locus is not None and locus.sheets is not None:
                equations = replace(equations, ideal=ideal)
                break
    if locus is None or locus.sheets is None:
        return None
    return RealFamily(equations, locus.dimension, locus.points[0].values, locus.sheets)


def _last_moving(equations: ColumnEquations) -> int:
    """The last step whose column is not visibly the same for all members."""
    ring = equations.ring
    return max(
        n
        for n, names in enumerate(equations.columns, equations.first)
        for name in names
        if set(variables_of(equations.ideal.reduce(ring.variable(name)))) & set(ring.unknowns)
    )


def _freedom(block: PartialMatrix) -> SignFreedom:
    freedom = SignFreedom()
    for partial in block.chain():
        freedom = freedom.after(partial)
    return freedom


def _number(value: arb) -> Number | None:
    found = guess_surds([value]) or guess_numbers([value], [], 4)
    return found[0] if found else None


def _components(
    equations: ColumnEquations,
    fixed: Mapping[Place, Number],
    relations: Sequence[Relation],
    point: dict[str, arb],
) -> Iterator[ColumnEquations]:
    """The ways to take all further steps that may pass through the point."""
    if equations.order == equations.problem.order:
        yield equations
        return
    for child in equations.extended(fixed, relations):
        with working_precision(128):
            balls = point | {name: ball(x) for name, x in child.ring.constants.items()}
            may_pass = all(may_vanish(enclosed(f, balls)) for f in child.ideal.basis)
        if may_pass:
            yield from _components(child, fixed, relations, point)


def _fractions_near(point: dict[str, arb]) -> list[dict[str, fmpq]]:
    centres = {name: fmpq(round(float(x) * 2**20), 2**20) for name, x in point.items()}
    return [
        {name: simplest_between(x - gap, x + gap) for name, x in centres.items()}
        for gap in (fmpq(1, 8), fmpq(1, 32), fmpq(1, 256))
    ]

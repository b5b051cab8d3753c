"""Where a sweep of all dense solutions goes before the search through the steps."""

from collections.abc import Callable, Iterator
from itertools import pairwise

from flint import fmpq

from exactinv._base.errors import NoSolution, Undecided
from exactinv._continua.branching import Searcher
from exactinv._data.problem import Problem
from exactinv._numbers.algebraic import absolute
from exactinv._steps.branches import Branch
from exactinv._steps.interlacing import interlace

# Narrower bands have easy algebra. Wider or longer ones have too many signs, and the sieve's
# bound on rounding errors counts on the last two limits.
_NARROWEST, _WIDEST, _MAX_ORDER, _MAX_ANGLES = 3, 6, 12, 20
_MAX_SCALE = 2**64  # of the eigenvalues, up or down, as guesses hold entries in doubles


def is_swept(problem: Problem) -> bool:
    """Whether the data are just the nested spectra of a small band, and are degenerate."""
    if not problem.is_nested or problem.is_dense_nested or problem.order > _MAX_ORDER:
        return False
    if problem.last_signed or problem.last_directed or problem.column_signs:
        return False
    if not _NARROWEST <= problem.bandwidth <= _WIDEST:
        return False
    if any(x.tractable is None for x in problem.spectra):
        return False
    try:
        levels = [x for p, q in pairwise(problem.spectra) for x in interlace(p.roots, q.roots)]
    except (NoSolution, Undecided):
        return False  # the search says where
    largest = max(absolute(value) for value, _ in problem.spectra[-1].roots)
    if not fmpq(1, _MAX_SCALE) < largest < _MAX_SCALE:
        return False
    angles = sum(level.before - 1 for level in levels if level.is_sphere)
    is_shared = any(level.before and level.after for level in levels)
    return angles <= _MAX_ANGLES and (angles > 0 or (is_shared and problem.bandwidth > _NARROWEST))


def swept(
    root: Branch, search: Searcher, by_steps: Callable[[Branch], Iterator[Branch]]
) -> list[Iterator[Branch]]:
    """Batches of branches that hold every class. What the sweep leaves, ``by_steps`` searches."""
    from exactinv._continua.sweep.sweep import Sweep

    sweep = Sweep(search)
    return [sweep.guessed(), sweep.sifted(), sweep.rest(root, by_steps)]


def band_cuts_spheres(problem: Problem, budget: int) -> bool:
    """True proves that no family has as many dimensions as all spheres together."""
    if not is_swept(problem):
        return False
    from exactinv._continua.sweep.sweep import has_no_whole_pattern

    return has_no_whole_pattern(problem, budget)

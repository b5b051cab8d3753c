"""Runs of steps that leave no choice, taken without the machinery of a search."""

from collections.abc import Iterator
from itertools import islice

from exactinv._base import progress
from exactinv._base.second_core import has_second_core
from exactinv._data.problem import Problem
from exactinv._numbers.algebraic import shared
from exactinv._numbers.linear import leading
from exactinv._steps import ahead, check, derived
from exactinv._steps.branches import Branch
from exactinv._steps.step import Step
from exactinv._steps.window import Window, can_slide

_STRIDE = 32  # a run of guesses is tried at each multiple of this order


def after_forced_steps(branch: Branch, problem: Problem, jobs: int | None) -> Branch:
    """The branch, with some next columns that are rational, and proved to fit and to be alone."""
    order = branch.partial.order
    if branch.route.columns:
        return branch
    if not problem.is_nested and order >= problem.reach:
        return _after_windows(branch, problem)
    is_large = problem.is_dense_nested and problem.order >= max(ahead.LEAST_ORDER, order + _STRIDE)
    if is_large and order % _STRIDE == 0 and has_second_core(jobs):
        return _after_guesses(branch, problem)
    return branch


def _after_windows(branch: Branch, problem: Problem) -> Branch:
    """The steps without signs that a Window decides. Each is proved by its whole polynomial."""
    partial, freedom = branch.partial, branch.sign_freedom
    if not can_slide(problem.reach, problem.bandwidth) or not _is_open(problem, partial.order):
        return branch
    block = derived.block_of(partial)
    window = block and Window.after(block.columns, problem.bandwidth)
    while window and _is_open(problem, n := partial.order):
        progress.report("reconstructing", n, problem.order)
        spectrum = problem.spectra[n]
        polynomial = spectrum.rational_polynomial
        if polynomial is None or (proposal := window.proposed(polynomial)) is None:
            break
        above, diagonal = proposal
        tied = []
        if problem.column_signs:
            tied.append(leading(above) - len(above))
            if problem.column_signs[n - 1] == "-":
                above = [-x for x in above]
        if window.slide(above, diagonal) != polynomial:
            break
        partial = partial.child([*map(shared, above)], shared(diagonal), spectrum)
        freedom = freedom.after(partial, tied)
    return branch._replace(partial=partial, sign_freedom=freedom)


def _is_open(problem: Problem, n: int) -> bool:
    """Whether there is a step n, of which the data ask only a spectrum and a column sign."""
    return n < problem.order and problem.signs[n - 1] is None and problem.directions[n - 1] is None


def _after_guesses(branch: Branch, problem: Problem) -> Branch:
    """The regular dense steps with signs. This core guesses them, and another finds their spectra.

    A guess counts only once that spectrum, and all before it, have proved to be those of the data.
    """
    guesses = _guessed(branch, problem)
    if not (guessed := list(islice(guesses, 2))):
        return branch
    with ahead.polynomials_ahead() as other:
        for partial in guessed[-1].partial.chain():
            other.send(partial.column)
        for later in guesses:
            other.send(later.partial.column)
            guessed.append(later)
        if not other.order:
            return branch  # the run is too short to wait for
        for later in guessed:
            order = later.partial.order
            if other.polynomial(order) != problem.spectra[order - 1].polynomial:
                break
            branch = later
    return branch


def _guessed(branch: Branch, problem: Problem) -> Iterator[Branch]:
    """Branches whose last columns have the data's signs, if they have its spectra."""
    from exactinv._steps.proposers.rounding import rounded_columns

    partial, freedom = branch.partial, branch.sign_freedom
    while partial.order < problem.order and freedom.ties == freedom.components:
        progress.report("reconstructing", partial.order, problem.order)
        step = Step(partial, problem.step_data(partial.order))
        if not (step.signs and step.is_rational and (pairs := step.eigenpairs)):
            return
        if len(pairs.starts) < step.size or not pairs.are_parted:
            return
        column = next(rounded_columns(step, pairs), None)
        if column is None or check.regular_signs(step, column) != step.signs:
            return
        partial = step.child(column)
        freedom = freedom.after(partial, (), step)
        yield branch._replace(partial=partial, sign_freedom=freedom)

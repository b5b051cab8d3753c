"""Runs of sliding steps that leave no choice, taken without the machinery of a search."""

from exactinv._base import progress
from exactinv._data.problem import Problem
from exactinv._steps import derived
from exactinv._steps.branches import Branch
from exactinv._steps.window import Window, can_slide


def after_forced_steps(branch: Branch, problem: Problem) -> Branch:
    """The branch, with each next column that is rational and proved to be alone up to sign.

    A column is proved by the polynomial of its whole window. It stops at the first step that has
    signs or a direction, or needs more than that.
    """
    partial, freedom, order = branch.partial, branch.sign_freedom, problem.order
    if problem.is_nested or partial.order < problem.reach or branch.route.columns:
        return branch
    if not can_slide(problem.reach, problem.bandwidth) or not _is_open(problem, partial.order):
        return branch
    block = derived.block_of(partial)
    window = block and Window.after(block.columns, problem.bandwidth)
    while window and _is_open(problem, n := partial.order):
        progress.report("reconstructing", n, order)
        spectrum = problem.spectra[n]
        polynomial = spectrum.rational_polynomial
        if polynomial is None or (proposal := window.proposed(polynomial)) is None:
            break
        above, diagonal = proposal
        tied = []
        if problem.column_signs:
            tied.append(next(row for row, x in enumerate(above, -len(above)) if x))
            if problem.column_signs[n - 1] == "-":
                above = [-x for x in above]
        if window.slide(above, diagonal) != polynomial:
            break
        partial = partial.child(above, diagonal, spectrum)
        freedom = freedom.after(partial, tied)
    return branch._replace(partial=partial, sign_freedom=freedom)


def _is_open(problem: Problem, n: int) -> bool:
    """Whether there is a step n, of which the data ask only a spectrum and a column sign."""
    return n < problem.order and problem.signs[n - 1] is None and problem.directions[n - 1] is None

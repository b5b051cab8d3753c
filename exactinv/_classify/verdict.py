"""Whether the spectra alone fix a matrix, up to equivalence.

The steps settle it without a search if none is ambiguous; if an inequivalent column fits where
nothing can fail afterwards; or if the later columns can be moved by a symmetry of a block, so that
the band stays and an entry changes its size. Sparse matrices often have such a symmetry.
"""

import math
from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from exactinv._classify.reflections import has_reflected_rival
from exactinv._classify.step import StepAnalysis
from exactinv._classify.subject import Subject
from exactinv._continua.proofs import can_turn
from exactinv._data.spectral_data import SpectralData, problem_of
from exactinv._numbers.algebraic import ZERO
from exactinv._search.classes import Classes
from exactinv._steps.block import NARROW
from exactinv._steps.derived import block_of, spectrum_of
from exactinv._steps.equivalence import SignFreedom

# The first block leaves up to 2^(d(d-1)/2) branches. Beyond this bandwidth, and this many open
# signs in it, the search runs only if a budget is given.
_SEARCHED_BANDWIDTH, _SEARCHED_SIGNS = 5, 10
_SEARCHED_ORDER = 8  # up to which that search costs less than loading NumPy


class Finding(NamedTuple):
    """Whether the spectra fix the matrix; if that is None, whether more budget might decide it."""

    is_fixed: bool | None
    wants_budget: bool = False


def fixed_by_spectra(subject: Subject, steps: Sequence[StepAnalysis]) -> Finding:
    """The verdict: from the steps of the known matrix if they decide it, else from a search."""
    ambiguous = [step.n for step in steps if step.ambiguous is not False]
    if not ambiguous:
        return Finding(True)
    if _has_a_rival(subject, steps) or any(_moves(subject, steps, n) for n in ambiguous[::-1]):
        return Finding(False)
    if subject.budget is None and _is_out_of_reach(subject, steps):
        return Finding(None, wants_budget=True)
    # Past the last ambiguous step, a matrix that is fixed stays fixed. Rivals mostly die at once.
    soon = ambiguous[-1] + 3
    if soon < subject.order and _search(subject, steps[: soon - 1]).is_fixed:
        return Finding(True)
    return _search(subject, steps)


def _moves(subject: Subject, steps: Sequence[StepAnalysis], n: int) -> bool:
    """Whether a reflection, a mirror or a rotation of A(n) is found that gives a second matrix."""
    later = [step.partial for step in steps[n - 1 : n - 1 + subject.bandwidth]]
    if subject.window < subject.order or not later[-1].is_exact:
        return False
    parts = [
        [*[ZERO] * (n + k), *partial.column.above][-min(n + k, subject.bandwidth) :][: -k or None]
        for k, partial in enumerate(later)
    ]
    block = block_of(later[0].parent)
    if block is None or not block.is_rational:
        return False
    if has_reflected_rival(block, parts):
        return True
    if subject.bandwidth <= NARROW and steps[n - 1].columns == math.inf and can_turn(later):
        return True
    if subject.bandwidth <= _SEARCHED_BANDWIDTH and subject.order <= _SEARCHED_ORDER:
        return False
    from exactinv._classify.symmetries import has_mirrored_rival

    return has_mirrored_rival(block, parts)


def _has_a_rival(subject: Subject, steps: Sequence[StepAnalysis]) -> bool:
    """Whether an inequivalent column fits at a step after which nothing can fail."""
    sign_freedom = SignFreedom().after(steps[0].partial.parent)
    for step in steps:
        # Only the signs of whole components can be changed without changing the block.
        is_final = step is steps[-1] or subject.bandwidth == subject.order - 1
        if is_final and (step.columns or 0) > 2 ** len(
            set(sign_freedom.components[-subject.bandwidth :])
        ):
            return True
        if step.partial.implicit and step.partial.implicit.direction:
            break  # it blurs which components are joined
        sign_freedom = sign_freedom.after(step.partial)
    return False


def _is_out_of_reach(subject: Subject, steps: Sequence[StepAnalysis]) -> bool:
    """Whether the first block of a band has more branches than a search could close."""
    if subject.bandwidth == subject.order - 1:
        return False  # dense data are counted, not searched
    counts = (step.columns or math.inf for step in steps if step.is_dense and step.ambiguous)
    signs = sum(math.log2(count) - 1 for count in islice(counts, subject.bandwidth))
    return subject.bandwidth > _SEARCHED_BANDWIDTH and signs > _SEARCHED_SIGNS


def _search(subject: Subject, steps: Sequence[StepAnalysis]) -> Finding:
    spectra = [spectrum_of(partial) for partial in steps[-1].partial.chain()]
    data = SpectralData(spectra, bandwidth=min(subject.bandwidth, len(steps)))
    classes = Classes(problem_of(data), False, subject.budget)
    return Finding(classes.verdict()[0], classes.search.wants_budget)

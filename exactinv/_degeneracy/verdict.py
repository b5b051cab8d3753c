"""Whether the spectra alone fix a matrix, up to equivalence."""

import math
from collections.abc import Sequence
from itertools import pairwise

from exactinv._data import SpectralData
from exactinv._degeneracy.step_report import StepReport
from exactinv._degeneracy.subject import Subject
from exactinv._inverse import solve


def fixed_by_spectra(subject: Subject, steps: Sequence[StepReport]) -> bool | None:
    """The steps of the known matrix often settle it; otherwise the other branches are searched."""
    if subject.window == subject.order and _has_a_rival(subject, steps):
        return False
    ambiguous = [step.n for step in steps if step.ambiguous is not False]
    if not ambiguous:
        return True
    # Past the last ambiguous step, a matrix that is fixed stays fixed. Rivals mostly die at once.
    soon = ambiguous[-1] + 3
    if soon < subject.order and _search(subject, steps[: soon - 1]):
        return True
    return _search(subject, steps)


def _has_a_rival(subject: Subject, steps: Sequence[StepReport]) -> bool:
    """Whether an inequivalent column fits at a step after which nothing can fail."""
    is_dense = subject.bandwidth == subject.order - 1
    # After a regular step the block is connected, so only a and -a are equivalent.
    return any(
        step.columns == math.inf or (step.ambiguous and before.regular)
        for before, step in pairwise(steps if is_dense else steps[-2:])
    )


def _search(subject: Subject, steps: Sequence[StepReport]) -> bool | None:
    spectra = [steps[0]._stage.parent.spectrum, *(step._stage.spectrum for step in steps)]
    data = SpectralData(spectra, bandwidth=min(subject.bandwidth, len(steps)))
    return solve(data, budget=subject.budget)._verdict()[0]

"""Whether the spectra alone fix a matrix, up to equivalence."""

import math
from collections.abc import Sequence
from itertools import islice

from exactinv._data import SpectralData
from exactinv._degeneracy.step_report import StepReport
from exactinv._degeneracy.subject import Subject
from exactinv._inverse import solve
from exactinv._steps.derived import spectrum_of
from exactinv._steps.equivalence import Gauge

_SEARCHED_BANDWIDTH, _SEARCHED_SIGNS = 5, 10


def fixed_by_spectra(subject: Subject, steps: Sequence[StepReport]) -> bool | None:
    """The steps of the known matrix often settle it; otherwise the other branches are searched."""
    if _has_a_rival(subject, steps):
        return False
    ambiguous = [step.n for step in steps if step.ambiguous is not False]
    if not ambiguous:
        return True
    if subject.budget is None and _is_out_of_reach(subject, steps):
        return None
    # Past the last ambiguous step, a matrix that is fixed stays fixed. Rivals mostly die at once.
    soon = ambiguous[-1] + 3
    if soon < subject.order and _search(subject, steps[: soon - 1]):
        return True
    return _search(subject, steps)


def _has_a_rival(subject: Subject, steps: Sequence[StepReport]) -> bool:
    """Whether an inequivalent column fits at a step after which nothing can fail."""
    if not steps:
        return False
    gauge = Gauge().after(steps[0]._stage.parent)
    for step in steps:
        # Only the signs of whole components can be changed without changing the block.
        is_final = step is steps[-1] or subject.bandwidth == subject.order - 1
        if is_final and (step.columns or 0) > 2 ** len(set(gauge.components[-subject.bandwidth :])):
            return True
        if step._stage.move and step._stage.move.direction:
            break  # it blurs which components are joined
        gauge = gauge.after(step._stage)
    return False


def _is_out_of_reach(subject: Subject, steps: Sequence[StepReport]) -> bool:
    """Whether the first block of a band has more branches than a search could close."""
    if subject.bandwidth == subject.order - 1:
        return False  # dense data are counted, not searched
    counts = (step.columns or math.inf for step in steps if step._is_dense and step.ambiguous)
    signs = sum(math.log2(count) - 1 for count in islice(counts, subject.bandwidth))
    return subject.bandwidth > _SEARCHED_BANDWIDTH and signs > _SEARCHED_SIGNS


def _search(subject: Subject, steps: Sequence[StepReport]) -> bool | None:
    spectra = [spectrum_of(stage) for stage in steps[-1]._stage.chain()]
    data = SpectralData(spectra, bandwidth=min(subject.bandwidth, len(steps)))
    return solve(data, budget=subject.budget)._verdict()[0]

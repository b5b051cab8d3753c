"""The picture of one step: a circle for a column with two entries, and a sphere for three."""

from matplotlib.axes import Axes

from exactinv._base.errors import InputError, Undecided
from exactinv._classify.subject import Subject
from exactinv._plots import circle, sphere
from exactinv._steps.exactness import exact_step


def draw(subject: Subject, n: int, ax: Axes | None) -> Axes:
    width = subject.bandwidth
    if width not in (2, 3):
        hint = "; pass --bandwidth 2" if width < 2 or subject.data else ""
        raise InputError(f"a step is drawn for bandwidth 2 or 3, not {width}{hint}")
    if n < 2:
        raise InputError("the column of step 1 has a single entry; steps are drawn from 2 on")
    step, partial = next(pair for pair in subject.steps() if pair[0].partial.order == n)
    if step.support == 3 and step.is_dense:
        return sphere.draw(step, partial, ax)  # its columns are its signs, in any block
    if (exact := exact_step(step)) is None:
        curves = "conics" if step.support == 2 else "quadrics"
        raise Undecided(f"the block at step {n} has no closed form in which to meet the {curves}")
    return circle.draw(exact, ax) if step.support == 2 else sphere.draw(exact, partial, ax)

"""Reasons why no matrix at all has the given spectra, which need no algebra."""

from itertools import combinations

from exactinv._base.errors import NoSolution
from exactinv._completion.problem import Problem
from exactinv._numbers.algebraic import Number
from exactinv._text.printing import describe


def plain_obstacle(problem: Problem) -> str | None:
    """A root that is not real, or two blocks that break Cauchy's interlacing; None for neither."""
    values = {}
    for order, spectrum in sorted(problem.spectra.items()):
        try:
            values[order] = spectrum.values
        except NoSolution as refusal:
            return f"the spectrum of A({order}): {refusal}"
    for inner, outer in combinations(values, 2):
        are_whole = len(values[inner]) == inner and len(values[outer]) == outer
        if are_whole and (reason := _not_interlacing(values[inner], values[outer])):
            return f"the spectra do not interlace: {reason}"
    return None


def _not_interlacing(inner: list[Number], outer: list[Number]) -> str | None:
    """Eigenvalue k of the inner block must lie between eigenvalues k and k + N - n of the outer."""
    gap = len(outer) - len(inner)
    for k, value in enumerate(inner):
        if value < outer[k]:
            side, other = "below", k
        elif value > outer[k + gap]:
            side, other = "above", k + gap
        else:
            continue
        return (
            f"eigenvalue {k + 1} of A({len(inner)}) is {describe(value)}, {side} "
            f"eigenvalue {other + 1} of A({len(outer)}), which is {describe(outer[other])}"
        )
    return None

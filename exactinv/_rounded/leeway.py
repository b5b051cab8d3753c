"""What ``fits`` lets pass when the eigenvalues are rounded."""

from flint import fmpq

from exactinv._base.errors import NoSolution, Undecided
from exactinv._data.spectrum import Spectrum
from exactinv._forward.fitting import Leeway
from exactinv._numbers.algebraic import absolute
from exactinv._numbers.linear import Vector
from exactinv._rounded.nonreal import made_real
from exactinv._rounded.proof import nearly_has_signs
from exactinv._steps.step import Step
from exactinv._text.printing import describe


class RoundedLeeway(Leeway):
    tolerance: fmpq

    def complex_fault(
        self, own: Spectrum, given: Spectrum, name: str, error: NoSolution
    ) -> str | None:
        """Rounded coefficients can move a repeated root off the real line."""
        try:
            real, moved = made_real(given, self.tolerance)
        except NoSolution as too_far:
            return f"for {name}, {too_far}"
        gap = max(absolute(x - y) for x, y in zip(own.values, real.values))
        if gap + moved <= self.tolerance:
            return None
        if gap - moved > self.tolerance:
            return f"an eigenvalue of {name} is {describe(gap, 3)} from the data's"
        raise Undecided(
            f"the polynomial of {name} has roots that are not real; try a larger tolerance"
        )

    def excuses_signs(self, step: Step, column: Vector) -> bool:
        return nearly_has_signs(step, column, 4 * self.tolerance)

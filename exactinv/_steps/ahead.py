"""The polynomials of a rational matrix's leading blocks, computed on a second core."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from flint import fmpq, fmpq_poly

from exactinv._base.second_core import Stream, second_core
from exactinv._numbers.linear import all_rational
from exactinv._numbers.polynomial import Polynomial, in_flint
from exactinv._steps.block import Block, Column
from exactinv._steps.integral import over_denominator

LEAST_ORDER = 160  # below it, the work ends about when another interpreter has started
Fractions = tuple[list[int], int]  # numerators over one denominator


class Ahead:
    """A matrix that is sent column by column, and the polynomials that have come back."""

    def __init__(self, stream: Stream) -> None:
        self._stream = stream

    @property
    def order(self) -> int:
        """The order of the largest block whose polynomial has come."""
        return len(self._stream.results)

    def send(self, column: Column) -> None:
        entries = all_rational((*column.above, column.diagonal))
        assert entries is not None
        integers, denominator = over_denominator(entries)
        self._stream.send(([*map(int, integers)], int(denominator)))

    def polynomial(self, order: int) -> Polynomial | None:
        """The polynomial of a block that was sent, once it comes. None if it never will."""
        self._stream.wait_for(order)
        if self.order < order:
            return None
        return Polynomial(fmpq_poly(*self._stream.results[order - 1]))


@contextmanager
def polynomials_ahead() -> Iterator[Ahead]:
    with second_core(_polynomials) as stream:
        yield Ahead(stream)


def _polynomials(columns: Iterator[Fractions]) -> Iterator[Fractions]:
    block = Block((), sys.maxsize)
    for integers, denominator in columns:
        *above, diagonal = (fmpq(x, denominator) for x in integers)
        polynomial = block.next_polynomial(column := Column(tuple(above), diagonal))
        block, rational = block.extended(column, polynomial), in_flint(polynomial)
        yield [*map(int, rational.numer().coeffs())], int(rational.denom())

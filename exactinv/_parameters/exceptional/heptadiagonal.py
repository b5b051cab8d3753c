"""Where a second matrix of bandwidth 3 has the nested spectra of a regular one.

Every dense matrix with these spectra is Q A Q', where Q = Q_2 Q_3 ..., and Q_n negates some
eigenvectors of A(n). Its column 5 lies in the band if the first entry of Q_2 Q_3 Q_4 a vanishes.
The product of these entries over all choices is a function of the parameters. That decides order
5. For one parameter it leaves a few values of a longer matrix, which are then tried one by one.
"""

from collections.abc import Sequence
from contextlib import suppress
from itertools import product
from operator import mul
from typing import NamedTuple

from flint import arb, arb_mat

from exactinv._numbers.algebraic import Number, ball
from exactinv._numbers.balls import Imprecise, may_vanish, working_precision
from exactinv._parameters.exceptional.pentadiagonal import KnownStep
from exactinv._parameters.exceptional.subsets import mixed_sums, times_column, whole_adjugate
from exactinv._parameters.matrix import ParametricMatrix
from exactinv._steps.enclosures import simple_eigenbasis
from exactinv._steps.recursion import Eigenbasis
from exactinv._symbols import work
from exactinv._symbols.functions import RationalFunction


def first_rivals(steps: Sequence[KnownStep]) -> list[RationalFunction]:
    """Functions of which one vanishes exactly where a branch of the first block survives step 4.

    ``steps`` are those from step 2 on.
    """
    (a, b), (_, c) = ([steps[0].block.entry(i, j) for j in range(2)] for i in range(2))
    field, third, fourth = a.field, steps[1].block, steps[2].block
    # The first row of Q_2, at any scale, and of Q_3 with its one eigenvalue as the spare variable.
    starts = [[field.one, field.zero, field.zero], [a - c, b * 2, field.zero]]
    adjugate = [[_in_spare(x) for x in row] for row in whole_adjugate(third)]
    p, slope = _in_spare(third.polynomial), _in_spare(third.polynomial.derivative())
    image = [times_column(row, steps[2].column) for row in whole_adjugate(fourth)][:3]

    def sums(row: Sequence[RationalFunction]) -> list[RationalFunction]:
        entry = times_column(row, image)
        return [entry[3], *mixed_sums(fourth.polynomial, entry)]

    found = sums(starts[1])
    for start in starts:
        reflected = [x * slope - times_column(row, start) * 2 for x, row in zip(start, adjugate)]
        found += [_over_roots(p, value) for value in sums(reflected)]
    return found


def _in_spare(polynomial: RationalFunction) -> RationalFunction:
    """The polynomial with the spare variable in the place of x."""
    field = polynomial.field
    images = [x.top for x in (field.spare, *field.parameters, field.spare, field.theta)]
    return RationalFunction(
        field, polynomial.top.compose(*images), polynomial.bottom, polynomial.roots
    )


def _over_roots(p: RationalFunction, value: RationalFunction) -> RationalFunction:
    """The product of the value over the roots of the monic cubic p, in the spare variable."""
    field, index = p.field, len(p.field.symbols) + 1
    if not value:
        return value
    top = field.fraction(work.resultant(p.top, value.top, index))
    bottom = p.denominator ** int(value.top.degrees()[index]) * value.denominator**3
    return top / bottom * value.radical


def may_have_rival(matrix: ParametricMatrix, bandwidth: int, value: Number) -> bool:
    """Whether balls leave a second matrix possible at this regular value. False is proved."""
    every = range(matrix.order)
    for bits in (256, 2048):
        with working_precision(bits), suppress(Imprecise):
            rows = [[_enclosed(row.get(j), value) for j in every] for row in matrix.rows]
            bases = [simple_eigenbasis([row[:n] for row in rows[:n]]) for n in every[1:]]
            if not _Branches(rows, bases, bandwidth).reach_the_end([[arb(1)]], is_own=True):
                return False
    return True


def _enclosed(entry: RationalFunction | None, value: Number) -> arb:
    if entry is None:
        return arb(0)
    top, bottom = (p.enclose()(ball(value)) for p in entry.in_lowest_terms())
    found = top / bottom
    for k in entry.roots:
        found *= _enclosed(entry.field.radicands[k], value).nonnegative_part().sqrt()
    return found


class _Branches(NamedTuple):
    """All the matrices Q A Q', in balls. ``bases`` are the eigenvectors of A(1), A(2), ..."""

    rows: list[list[arb]]
    bases: list[Eigenbasis]
    bandwidth: int

    def reach_the_end(self, turn: list[list[arb]], *, is_own: bool) -> bool:
        """Whether a branch other than the matrix's own may go on to the end from this Q."""
        n = len(turn)
        if n == len(self.rows):
            return not is_own
        vectors = arb_mat([space.basis[0] for space in self.bases[n - 1]])
        column, turned = (
            arb_mat([[x] for x in self.rows[n][:n]]),
            arb_mat(turn) * vectors.transpose(),
        )
        overlaps, tops = (vectors * column).entries(), turned.tolist()
        parts = [
            [x * y for x, y in zip(row, overlaps)] for row in tops[: max(0, n - self.bandwidth)]
        ]
        for others in product((1, -1), repeat=n - 1):
            signs = (1, *others)
            if all(may_vanish(sum(map(mul, row, signs), arb(0))) for row in parts):
                following = (arb_mat([[*map(mul, row, signs)] for row in tops]) * vectors).tolist()
                wider = [*([*row, arb(0)] for row in following), [*[arb(0)] * n, arb(1)]]
                if self.reach_the_end(wider, is_own=is_own and -1 not in signs):
                    return True
        return False

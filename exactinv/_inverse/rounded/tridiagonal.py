"""Jacobi matrices from two rounded spectra, or mirror-symmetric ones from one."""

from collections.abc import Iterable, Iterator
from itertools import islice

import numpy
from flint import fmpq

from exactinv._entries import Explicit
from exactinv._errors import Undecided
from exactinv._inverse.rounded import refutation
from exactinv._inverse.rounded.draft import Draft
from exactinv._inverse.rounded.envelope import Envelope
from exactinv._inverse.rounded.floating import Array, Doubles, LeastSquares, arithmetics
from exactinv._inverse.rounded.problem import Problem, Window
from exactinv._inverse.rounded.proof import proved_distance
from exactinv._inverse.rounded.result import decimal_result, exact_result, roundings
from exactinv._inverse.rounded.simple import Family, integers, is_beyond_doubt, points, surds
from exactinv._inverse.tridiagonal import JacobiEntries
from exactinv._matrix import ExactMatrix
from exactinv._numbers.algebraic import Number, sign
from exactinv._numbers.balls import midpoint
from exactinv._spectrum import Spectrum
from exactinv._steps.block import Column, rows_of

_TRIES = 500
_MOST_SEARCHED = 200  # entries


def jacobi_within(outer: Spectrum, inner: Spectrum | None, tolerance: fmpq) -> ExactMatrix:
    windows = [Window(spectrum.size, spectrum) for spectrum in (inner, outer) if spectrum]
    problem = Problem(windows, min(1, outer.size - 1), tolerance)
    envelope = Envelope(problem)
    refutation.check_interlacing(problem, envelope)
    if (spectra := envelope.separated(tolerance)) is not None:
        *minor, whole = map(Spectrum.from_values, spectra)
        nearby = JacobiEntries(whole, minor[0] if minor else None)
        for using in arithmetics(problem):
            with using.active():
                for family in (integers, surds):
                    if found := _proved(problem, _Recognition(nearby, using, family)):
                        return exact_result(Explicit(rows_of(found[0])), found[1])
        if found := _proved(problem, roundings(problem, nearby)):
            return decimal_result(*found, is_cut_short=False)
    raise Undecided(
        "the spectra interlace within the tolerance, but hardly strictly, as those of a Jacobi "
        "matrix must; try a larger tolerance"
    )


def _proved(
    problem: Problem, proposals: Iterable[list[Column]]
) -> tuple[list[Column], fmpq] | None:
    for columns in proposals:
        diagonal = [column.diagonal for column in columns]
        beside = [column.above[0] for column in columns[1:]]
        is_shaped = len(problem.windows) == 2 or (diagonal, beside) == (
            diagonal[::-1],
            beside[::-1],
        )
        is_jacobi = is_shaped and all(sign(x) > 0 for x in beside)
        if is_jacobi and (distance := proved_distance(problem, columns)) is not None:
            return columns, distance
    return None


class _Recognition:
    """Simple matrices near one that has the data's spectra.

    The data may fix some entries far better than others. Those are made exact first, and the rest
    are fitted again, now to more eigenvalues than there are unknowns.
    """

    def __init__(self, nearby: JacobiEntries, using: Doubles, family: Family) -> None:
        self.using, self.family, self.draft = using, family, Draft(using)
        order, self.windows = nearby.order, range(len(using.spectra))
        for j, row in enumerate(nearby.precise(using.bits)):
            entries = [midpoint(row[i]) for i in (j, j - 1) if i in row]
            self.draft.band[j, : len(entries)] = using.array(entries)
        self.labels = self.draft.labels(0, order)
        if nearby.inner is None:
            for k in range(self.labels.shape[1]):
                self.labels[k:, k] = numpy.minimum(self.labels[k:, k], self.labels[k:, k][::-1])
        self.known: dict[int, Number] = {}

    def __iter__(self) -> Iterator[list[Column]]:
        while unknown := sorted({*self.labels.flat} - {-1, *self.known}):
            moving = numpy.full(self.labels.shape, -1)
            for k, label in enumerate(unknown):
                moving[self.labels == label] = k
            if self.known and self._is_astray(moving):
                return
            # No entry is larger than the eigenvalues, which bounds those that the data leave free.
            bound = numpy.eye(len(unknown)) * max(float(self.using.margin), 1e-15)
            slopes = numpy.vstack([self.draft.slopes(self.windows, moving), bound])
            centres = numpy.array([self.draft.band[moving == k][0] for k in range(len(unknown))])
            widths = numpy.linalg.norm(numpy.linalg.inv(numpy.linalg.qr(slopes, "r")), axis=1)
            if not self._has_fixed(unknown, centres, widths):
                yield from self._searched(unknown, centres, slopes)
                return
        yield from self._completed({})

    def _is_astray(self, moving: Array) -> bool:
        errors = self.draft.fit(self.windows, moving) / self.using.margin
        return bool((errors * errors).mean() > 4)

    def _has_fixed(self, unknown: list[int], centres: Array, widths: Array) -> bool:
        """Make the entries exact that leave no doubt; says whether there were any."""
        before, margin = len(self.known), self.using.exact(self.using.margin)
        for label, centre, factor in zip(unknown, centres, widths):
            width = margin * fmpq(*factor.as_integer_ratio())
            for guess in self.family(self.using.exact(centre), width)[:1]:
                if is_beyond_doubt(guess, width):
                    self.known[label] = guess.value
                    self.draft.band[self.labels == label] = self.using.scalar(guess.value)
        return len(self.known) > before

    def _searched(
        self, unknown: list[int], centres: Array, slopes: Array
    ) -> Iterator[list[Column]]:
        if len(unknown) > _MOST_SEARCHED:
            return
        fit = LeastSquares(slopes)
        fit.triangle = fit.triangle.astype(self.using.dtype) / self.using.margin
        tries = points(centres, fit, self.family, self.using, 2.0 * len(slopes), 0.0)
        for point in islice(tries, _TRIES):
            if point is not None and point.doubt <= 0:
                yield from self._completed(dict(zip(unknown, point.values)))

    def _completed(self, rest: dict[int, Number]) -> Iterator[list[Column]]:
        """The matrix with these last entries, if it seems to fit."""
        values = self.known | rest
        for label, value in rest.items():
            self.draft.band[self.labels == label] = self.using.scalar(value)
        if self.draft.distance(self.windows) <= self.using.margin:
            yield [
                Column(tuple(values[k] for k in row[1:] if k >= 0), values[row[0]])
                for row in self.labels
            ]

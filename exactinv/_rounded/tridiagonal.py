"""Jacobi matrices from two rounded spectra, or mirror-symmetric ones from one."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy
from flint import fmpq

from exactinv._base.errors import Undecided
from exactinv._data.spectrum import Spectrum
from exactinv._jacobi.tridiagonal import JacobiEntries
from exactinv._matrix.exact import ExactMatrix
from exactinv._numbers.algebraic import Number, sign
from exactinv._numbers.balls import midpoint
from exactinv._rounded import refutation
from exactinv._rounded.draft import Draft
from exactinv._rounded.envelope import Envelope
from exactinv._rounded.floating import Array, Doubles, arithmetics
from exactinv._rounded.nonreal import on_real_parts
from exactinv._rounded.problem import RoundedProblem, Window
from exactinv._rounded.proof import proved_distance
from exactinv._rounded.result import Fit, roundings
from exactinv._rounded.simple import FAMILIES, LONG_SHOT, Guess, NumberKind, is_beyond_doubt
from exactinv._steps.block import Column

_TRIES = 400
_BRANCHES = 6
_ASTRAY = 2  # times the tolerance


class _State(NamedTuple):
    """The entries that are exact, by label, and where the others stood when those were chosen."""

    known: dict[int, Number]
    band: Array
    doubt: float


def jacobi_within(spectra: Sequence[Spectrum], tolerance: fmpq) -> ExactMatrix:
    """A Jacobi matrix near the spectra of A(N-1) and A(N), or near the latter alone."""
    return on_real_parts(_from_real_spectra, spectra, tolerance)


def _from_real_spectra(given: Sequence[Spectrum], tolerance: fmpq) -> Fit:
    windows = [Window(spectrum.size, spectrum) for spectrum in given]
    problem = RoundedProblem(windows, min(1, given[-1].size - 1), tolerance)
    envelope = Envelope(problem)
    refutation.check_interlacing(problem, envelope, strict=True)
    if (spectra := envelope.separated(tolerance)) is not None:
        *minor, whole = map(Spectrum.from_values, spectra)
        nearby = JacobiEntries(whole, minor[0] if minor else None)
        for using in arithmetics(problem):
            with using.active():
                for family in FAMILIES:
                    if found := _proved(problem, _Recognition(nearby, using, family)):
                        return Fit(problem, *found, is_simple=True)
        if found := _proved(problem, roundings(problem, nearby)):
            return Fit(problem, *found, is_simple=False)
    raise Undecided(
        "the spectra interlace within the tolerance, but hardly strictly, as those of a Jacobi "
        "matrix must; try a larger tolerance"
    )


def _proved(
    problem: RoundedProblem, proposals: Iterable[list[Column]]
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

    def __init__(self, nearby: JacobiEntries, using: Doubles, family: NumberKind) -> None:
        self.using, self.family, self.draft = using, family, Draft(using)
        order, self.windows = nearby.order, range(len(using.spectra))
        for j, row in enumerate(nearby.precise(using.bits)):
            entries = [midpoint(row[i]) for i in (j, j - 1) if i in row]
            self.draft.band[j, : len(entries)] = using.array(entries)
        is_mirrored = nearby.inner is None
        self.labels = self.draft.mirrored_labels() if is_mirrored else self.draft.labels(0, order)
        self.left = _TRIES if using.dtype is float else _TRIES // 10

    def __iter__(self) -> Iterator[list[Column]]:
        stack = [iter([_State({}, self.draft.band, 0.0)])]
        while stack and self.left > 0:
            if (state := next(stack[-1], None)) is None:
                stack.pop()
                continue
            self.draft.band = state.band.copy()
            for label, value in state.known.items():
                self.draft.band[self.labels == label] = self.using.scalar(value)
            if unknown := sorted({*self.labels.flat} - {-1, *state.known}):
                stack.append(iter(self._following(state, unknown)))
            elif state.doubt <= 0 and self.draft.distance(self.windows) <= self.using.margin:
                rows = ([state.known[k] for k in row if k >= 0] for row in self.labels)
                yield [Column(tuple(above), diagonal) for diagonal, *above in rows]
                self.left -= _TRIES // 10  # it was not proved, and proofs are dear
            self.left -= 1

    def _following(self, state: _State, unknown: list[int]) -> list[_State]:
        """The next states: every sure entry made exact, or else each guess at the best known."""
        using, moving = self.using, numpy.full(self.labels.shape, -1)
        for k, label in enumerate(unknown):
            moving[self.labels == label] = k
        if state.known:
            errors = self.draft.fit(self.windows, moving) / using.margin
            if (errors * errors).mean() > _ASTRAY**2:
                return []
        # No entry is larger than the eigenvalues, which bounds those that the data leave free.
        bound = numpy.eye(len(unknown)) * max(float(using.margin), 1e-15)
        triangle = numpy.linalg.qr(
            numpy.vstack([self.draft.slopes(self.windows, moving), bound]), "r"
        )
        factors = numpy.linalg.norm(numpy.linalg.inv(triangle), axis=1)
        certain: dict[int, Guess] = {}
        for k in numpy.argsort(factors):
            width = using.exact(using.margin * factors[k])
            guesses = self.family(using.exact(self.draft.band[moving == k][0]), width)
            if not guesses or not is_beyond_doubt(guesses[0], width):
                break
            certain[unknown[k]] = guesses[0]
        if certain:
            known = state.known | {label: guess.value for label, guess in certain.items()}
            doubt = state.doubt + sum(guess.doubt for guess in certain.values())
            return [_State(known, self.draft.band, doubt)]
        return [
            _State(
                state.known | {unknown[k]: guess.value}, self.draft.band, state.doubt + guess.doubt
            )
            for guess in guesses[:_BRANCHES]
            if state.doubt + guess.doubt <= LONG_SHOT
        ]

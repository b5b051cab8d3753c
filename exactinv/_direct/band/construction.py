"""A band matrix from the spectra of its last d + 1 blocks (Boley and Golub; Biegler-Konig).

Any basis of A(N-d) will do for the d dense steps that follow. Lanczos's basis from the last d rows
then gives the band, and keeps all d + 1 spectra.
"""

import random
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from flint import fmpq

from exactinv._base import limits
from exactinv._base.errors import InputError, NoSolution, Undecided, each, located, warn
from exactinv._base.limits import to_count
from exactinv._data.fields import counted, listed, sign_groups, to_sign_text, to_spectrum
from exactinv._data.rows import Rows
from exactinv._data.spectral_data import SpectralData
from exactinv._data.spectrum import Spectrum
from exactinv._direct.band.entries import (
    BandEntries,
    exact_matrix,
    exact_rows,
    proved_positions,
    telescopes,
    with_top,
)
from exactinv._direct.band.lanczos import lanczos
from exactinv._direct.band.pattern import Pattern
from exactinv._direct.band.rational import RationalCorners
from exactinv._matrix.entries import Entries, Explicit
from exactinv._matrix.exact import ExactMatrix, Verdict, result_of
from exactinv._numbers.algebraic import rational_sqrt, sign
from exactinv._numbers.balls import Imprecise, ball_sign, refined
from exactinv._numbers.linear import simplicity
from exactinv._numbers.polynomial import Polynomial
from exactinv._numbers.terms import TooLarge, allowance
from exactinv._search.search import DEFAULT_BUDGET
from exactinv._steps.exactness import CLOSED_FORM, PROOF
from exactinv._steps.interlacing import each_copy
from exactinv._steps.recursion import BALLS

Signs = list[str | None]
_DRAWS = 3  # choices of the open signs to try


class _Found(NamedTuple):
    entries: Entries
    positions: list[int]


def band(spectra: Any, *, signs: Any = None, budget: int | None = None) -> ExactMatrix:
    """A matrix of bandwidth d whose last blocks A(N-d), ..., A(N) have these d + 1 spectra.

    One exists exactly when they interlace. ``signs`` are those of the last d steps, or of the last
    d - 1, which decide the other. Where they are open, a rational matrix is preferred. One is found
    if it exists with no zero on its outermost diagonal, unless a repeated eigenvalue loses a copy
    or ``budget`` choices of signs run out. Undecided means that an entry on that diagonal seems to
    vanish, but could not be proved to.

    >>> band(["x^2 - 3x + 1", "x^3 - 3x^2 - 4x + 13", "x^4 - 4x^3 - 11x^2 + 51x - 36"])
    1   1   2  0
    1   2  -1  1
    2  -1   0  3
    0   1   3  1
    """
    given = _to_spectra(spectra)
    wanted = _to_signs(signs, given)
    work = DEFAULT_BUDGET if budget is None else to_count(budget, "the budget", 1)
    pattern = Pattern(given)
    found, gap = _rational(pattern, wanted, work)
    entries, positions = found or _irrational(pattern, wanted)
    if isinstance(entries, Explicit):
        entries = Explicit(_oriented(entries.rows) if not any(wanted) else entries.rows)
    if wanted and wanted[0]:
        entries = _with_first_signs(entries, pattern, [text or "" for text in wanted])
    entries.spectrum = given[-1]
    unique, remarks = _verdict(pattern, wanted, positions)
    is_rational = isinstance(entries, Explicit) and all(
        isinstance(x, fmpq) for row in entries.rows for x in row.values()
    )
    # Rational data may have rational points on a continuum, of which one point was tried.
    could_be = found is not None or (pattern.sphere is not None and _are_rational(given))
    if could_be and not is_rational and _continuum(pattern, positions):
        gap = gap or "only one of infinitely many was tried"
    notes = [] if gap is None else [f"a rational matrix is not excluded: {gap}"]
    return result_of(entries, (unique, (*notes, *remarks)))


def _to_spectra(spectra: Any) -> list[Spectrum]:
    if isinstance(spectra, SpectralData):
        raise InputError(
            "band takes a list of the last d + 1 spectra, such as data.polynomials[-3:] for d = 2; "
            "reconstruct takes all the data"
        )
    with limits.one_input():
        given = each(to_spectrum, listed(spectra, "the spectra"), "spectrum")
    if not given:
        raise InputError("there are no spectra")
    step = 1 if given[0].size <= given[-1].size else -1
    for k, (before, spectrum) in enumerate(pairwise(given), 2):
        if spectrum.size != before.size + step:
            raise InputError(
                f"spectrum {k} has {counted(spectrum.size, 'eigenvalue')}, and the one before it "
                f"has {before.size:,}, but the sizes must be N-d, ..., N, or the reverse"
            )
    return given[::step]


def _are_rational(spectra: Sequence[Spectrum]) -> bool:
    return all(s.tractable is not None and s.tractable.rational is not None for s in spectra)


def _to_signs(signs: Any, spectra: Sequence[Spectrum]) -> Signs:
    """An item for each of the d steps, with a warning if signs are left over."""
    width, first, order = len(spectra) - 1, spectra[0].size, spectra[-1].size
    groups = [None] * width if signs is None else listed(sign_groups(signs), "signs")
    if len(groups) not in (width - 1, width, order - 1):
        raise InputError(
            f"signs has {counted(len(groups), 'item')}, but these spectra span "
            f"{counted(width, 'step')}: give one for each, or for each but the first"
        )
    wanted = [None, *groups][len(groups) + 1 - width :]
    if len(groups) > width:  # those of all steps, as a data file has them
        skipped = int(None in wanted)
        wanted[:skipped] = [None] * skipped
        if any(item is not None for item in groups[: first - 1 + skipped]):
            warn(f"the signs before step {first + skipped} are not used")
    for k, item in enumerate(wanted):
        if item is not None:
            with located(f"signs, step {first + k}"):
                because = f"the known block has {counted(first + k, 'eigenvalue')}"
                wanted[k] = to_sign_text(item, first + k, because)
    if wanted and wanted[0] and None in wanted:
        raise InputError(
            f"the signs of step {first} follow from those of the later steps: give these too, or "
            "leave it open with ?"
        )
    return wanted


def _rational(pattern: Pattern, signs: Signs, budget: int) -> tuple[_Found | None, str | None]:
    """The simplest matrix with a rational corner, and why a rational one may have been missed."""
    best, least, gap = None, (0.0, 0), None
    try:
        for corner in RationalCorners(pattern.spectra, signs, budget):
            exact = [[Polynomial(entry) for entry in row] for row in corner]
            with allowance(CLOSED_FORM.products + 100 * pattern.width * pattern.order**2):
                rows = [*lanczos(exact, pattern.spectra[-1].polynomial, lambda _, norm: norm != 0)]
            if best and any(rational_sqrt(row.norm) is None for row in rows):
                continue
            matrix = exact_matrix(rows, pattern)
            key = simplicity([x for row in matrix for x in row.values()])[0], -len(rows)
            if best is None or key < least:
                best, least = _Found(Explicit(matrix), [row.position for row in rows]), key
            if least[0] == 1:
                break
    except TooLarge:
        gap = "its entries would be too long to expand"
    except Undecided as undecided:
        gap = str(undecided)
    return best, None if best and least[0] < float("inf") else gap


def _irrational(pattern: Pattern, signs: Signs) -> _Found:
    """Open signs are +, unless balls then cannot tell an outermost entry from zero."""
    spectra, draw = list(pattern.spectra), random.Random(0)
    if not pattern.width:
        return _Found(Explicit(exact_matrix([], pattern)), [])
    choices = [
        [
            "".join(draw.choices("+-" if attempt and k else "+", k=spectrum.size))
            if text is None or k == 0
            else text
            for k, (text, spectrum) in enumerate(zip(signs, spectra))
        ]
        for attempt in range(_DRAWS if pattern.open_signs(signs) else 1)
    ]
    bits = 128 + 16 * pattern.order
    for effort in (None, None, CLOSED_FORM, None, PROOF, None):
        for choice in choices:
            positions = proved_positions(pattern, choice, bits)
            if positions is None and effort and (rows := exact_rows(pattern, choice, effort)):
                positions = [row.position for row in rows]
            if positions is not None:
                return _Found(BandEntries(spectra, choice, positions), positions)
        bits *= 3
    raise Undecided(
        f"an entry of the outermost diagonal is zero to about {bits // 4:,} bits, but of too high "
        "a degree to prove that it is zero" + (". Try other signs" if any(signs) else "")
    )


def _oriented(rows: Rows) -> Rows:
    """The equivalent matrix in which the top entry of each column is positive."""
    sides: list[int] = []
    for j, row in enumerate(rows):
        top = min(row, default=j)
        sides.append(sides[top] * sign(row[top]) if top < j else 1)
    return [{j: x * (sides[i] * sides[j]) for j, x in row.items()} for i, row in enumerate(rows)]


def _with_first_signs(entries: Entries, pattern: Pattern, signs: list[str]) -> Entries:
    """The later signs leave only one choice: to negate all rows of A(N-d), or none.

    In Lanczos's basis, the last row of A(N-d) lies along the last column. So an eigenvector of
    A(N-d) that meets that column ends in the sign of its overlap with it.
    """
    first = pattern.spectra[0].size
    if pattern.sphere is not None:
        return entries

    def overlaps() -> list[int | None]:
        column = telescopes(pattern, ["+" * first, *signs[1:]], BALLS)[-1].column()
        if not all(x.is_finite() for x in column):
            raise Imprecise
        return [*map(ball_sign, column[:first])]

    is_signed = [level.is_signed for level in each_copy(pattern.steps[0])]
    found = refined(overlaps, 512 + 16 * pattern.order)
    sides = {x * int(f"{y}1") for x, y, counts in zip(found, signs[0], is_signed) if x and counts}
    if len(sides) > 1:
        raise NoSolution(
            f"step {first}: in a band matrix, the later signs decide those of this step, and "
            "give others. Leave it open with ?",
            first,
        )
    if sides != {-1}:
        return entries
    if isinstance(entries, BandEntries):
        return BandEntries(entries.spectra, entries.signs, entries.positions, -1)
    assert isinstance(entries, Explicit)
    return Explicit(with_top(entries.rows, first, -1))


def _continuum(pattern: Pattern, positions: list[int]) -> str | None:
    """Why infinitely many fit. After a breakdown, any unit vector left may be the next row."""
    if pattern.sphere is not None:
        return f"a repeated eigenvalue loses a copy at step {pattern.sphere}"
    steady = sum(k == position for k, position in enumerate(positions))
    is_scalar = steady == len(positions) and all(
        x == pattern.uncoupled[0] for x in pattern.uncoupled
    )
    if pattern.order - steady > 1 and not is_scalar and pattern.width:
        return f"a zero on the outermost diagonal lets the first {pattern.order - steady} rows turn"
    return None


def _verdict(pattern: Pattern, signs: Signs, positions: list[int]) -> Verdict:
    if cause := _continuum(pattern, positions):
        return False, (f"infinitely many matrices fit: {cause}",)
    if not pattern.width and len(pattern.spectra[0].roots) > 1:
        return False, ("the eigenvalues fit in any order",)
    if pattern.open_signs(signs):
        return False, ("other matrices, not equivalent to this one, fit too; signs choose one",)
    return True, ()

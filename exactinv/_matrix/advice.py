"""Advice for data that were read as exact numbers but look rounded."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from flint import fmpq

from exactinv._base.errors import ExactinvError, NoSolution, RoundingWarning, Undecided, warn
from exactinv._base.limits import digits_of
from exactinv._data.spectrum import Spectrum
from exactinv._matrix.entries import Entries, Explicit, ImplicitEntries
from exactinv._text.printing import decimal_exponent, terminating_decimal, to_text

_FEWEST_DIGITS = 3  # shorter decimals are taken as meant
_DOUBLE_DIGITS = 17
_HALVINGS = 2**10  # a denominator that divides this is no accident of decimal rounding
_TIDY = 12  # characters of an entry that does not call for advice
_FIRST_BLOCKS = 5


def _last_place(values: Sequence[fmpq]) -> tuple[int, int] | None:
    """The exponent of the last digit of the largest value, and the most significant digits."""
    digits = 0
    for value in values:
        if (text := terminating_decimal(abs(value))) is None:
            return None
        count = len(text.partition("e")[0].replace(".", "").strip("0"))
        if value.q > _HALVINGS and value.q & (value.q - 1) == 0:  # a binary float, such as an mpf
            count = min(count, digits_of(value.p.bit_length()) + 1)
        digits = max(digits, count)
    return decimal_exponent(max(map(abs, values))) + 1 - digits, digits


def suggested_tolerance(spectra: Sequence[Spectrum]) -> str | None:
    """A unit in the last place, if the eigenvalues are decimals that look cut short.

    >>> suggested_tolerance([Spectrum.from_values([fmpq(-14142, 10000), fmpq(14142, 10000)])])
    '1e-4'
    """
    lists = [spectrum.given for spectrum in spectra if isinstance(spectrum.given, tuple)]
    values = [x for given in lists for x in given if isinstance(x, fmpq)]
    if len(values) < sum(map(len, lists)):
        return None
    # The eigenvalue of a block of order 1 is an entry, which nobody had to compute.
    computed = (x for given in lists if len(given) > 1 for x in given if isinstance(x, fmpq))
    if all(_HALVINGS % x.q == 0 and abs(x) < 2**53 for x in computed):
        return None
    if (whole := _last_place(values)) is None or whole[1] < _FEWEST_DIGITS:
        return None
    place, digits = whole
    if all(x.q == 1 for x in values) and digits > _DOUBLE_DIGITS:
        return None
    # Tables often give fewer digits as the spectra grow.
    last = values[-len(lists[-1]) :]
    if any(last) and (own := _last_place(last)) and 2 * own[1] > digits:
        place = max(place, own[0])
    if digits <= _DOUBLE_DIGITS:
        # An eigenvalue solver in doubles errs by more than the last digit that it prints.
        error = max(map(abs, values)) * (4 + len(last)) / 2**52
        place = max(place, decimal_exponent(error) + 1)
    return f"1e{place}"


def _advice(spectra: Sequence[Spectrum], command: str = "") -> str | None:
    if (tolerance := suggested_tolerance(spectra)) is None:
        return None
    return (
        "the eigenvalues were read as exact numbers, but they look rounded: if so, try "
        f"{command}--tolerance {tolerance} (in Python, tolerance={tolerance})"
    )


def advised(error: ExactinvError, spectra: Sequence[Spectrum], command: str = "") -> ExactinvError:
    """The error, with the advice if there is any."""
    if not isinstance(error, NoSolution | Undecided) or (text := _advice(spectra, command)) is None:
        return error
    message = f"{error}. {text[0].upper()}{text[1:]}"
    return NoSolution(message, error.step) if isinstance(error, NoSolution) else Undecided(message)


@contextmanager
def advising(spectra: Sequence[Spectrum]) -> Iterator[None]:
    """Add the advice to a refusal raised inside."""
    try:
        yield
    except (NoSolution, Undecided) as error:
        raise advised(error, spectra) from None


def warn_unless_tidy(entries: Entries, spectra: Sequence[Spectrum]) -> None:
    """Give the advice, if reading the data exactly has given entries that nobody wanted."""
    if (text := _advice(spectra)) is not None and not _is_tidy(entries):
        warn(text, RoundingWarning)


def _is_tidy(entries: Entries) -> bool:
    """Whether all entries are short. Closed forms are costly, so small blocks come first."""
    if isinstance(entries, ImplicitEntries):
        blocks: list[Entries] = [
            *map(ImplicitEntries, entries.partial.chain()[:_FIRST_BLOCKS]),
            entries,
        ]
    elif isinstance(entries, Explicit):
        blocks = [entries]
    else:
        return False
    return all(
        rows and all(len(to_text(x)) <= _TIDY for row in rows for x in row.values())
        for rows in (block.closed_form for block in blocks)
    )


def warn_of_misfit(spectra: Sequence[Spectrum]) -> None:
    """Give the advice, for a matrix that does not have exactly these spectra."""
    if (text := _advice(spectra)) is not None:
        warn(text)


def warn_of_cases(spectra: Sequence[Spectrum]) -> None:
    """Give the advice, for a question whose answer depends on which eigenvalues are equal."""
    if (text := _advice(spectra, "reconstruct with ")) is not None:
        warn(
            f"{text}, and go on from that matrix. "
            "Rounding parts equal eigenvalues, and so changes the cases and the count",
            RoundingWarning,
        )

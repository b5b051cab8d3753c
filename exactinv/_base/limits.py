"""The limits on input. Sizes are bounded before the work, as FLINT aborts when out of memory."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from exactinv._base.errors import InputError

MAX_FILE_BYTES = 2**30  # after unpacking, as a file is read whole into memory
MAX_ORDER = 2_000_000  # of a matrix stored as a band
MAX_DEGREE = 10_000  # of a polynomial or a root, hence also the order of a dense block
MAX_ROOT_DEGREE = 1_000  # of a CRootOf or a cosine, whose conjugates are all isolated
MAX_DIGITS = 10_000_000  # of one integer
MAX_EXPONENT = 1_000_000  # after `e` or `^`
MAX_DECIMALS = 100_000  # asked for with --digits
MAX_NESTING = 100  # of brackets, functions and powers
MAX_PRODUCTS = 300_000  # of two terms with radicals, to evaluate one expression
MAX_POLYNOMIAL_DIGITS = 1_000_000_000  # number of coefficients times the longest
MAX_EXPANSION_DIGITS = 100_000_000  # made by all the long powers of one input together
MAX_PARAMETER_TERMS = 20_000  # of a polynomial in the parameters of weights or moments

# Identities: an expansion grows exponentially with n, and with the nesting of the text.
MAX_EXPANDED_ORDER = 12  # n, in a proof by expansion
MAX_CHECKED_ORDER = 60  # n, in a spot check of an identity
MAX_WEIGHT_DEGREE = 40  # of u and of w, in a Cauchy sum
MAX_WEIGHT_DIGITS = 1_000  # of their coefficients
MAX_TERMS = 2_000_000  # of a polynomial in a proof by expansion
MAX_IDENTITY_LENGTH = 10_000  # characters of the text given to `prove`
MAX_IDENTITY_NESTING = 30  # of its brackets, sums and powers
MAX_IDENTITY_INDICES = 6  # in use at one place of it, the free ones included
MAX_IDENTITY_INTEGER = 100  # in an exponent or a subscript; also the primes on p or q
MAX_IDENTITY_SIZE = 20_000  # factors and terms at n = 1, once its powers are written out

# Parameters: polynomials swell, so sizes are estimated first, and checked again as they grow.
# With a symbol for every eigenvalue of two spectra, these let `jacobi` reach order 4.
MAX_PARAMETERS = 100
MAX_FAMILY_ORDER = 100  # of a block with parameters
MAX_FAMILY_TERMS = 2_000_000  # of one polynomial in x and the parameters
MAX_FAMILY_PRODUCTS = 2_000_000_000  # of two terms, in one product of such polynomials
MAX_STEP_PRODUCTS = 10_000_000_000  # the same in one step, as estimated beforehand
MAX_FIELD_DEGREE = 16  # of the number field of a family's coefficients
MAX_CONDITION_TERMS = 30_000  # of the condition for a regular step, as estimated
MAX_CUT_DEGREE = 400  # of a polynomial whose roots cut a family into pieces
MAX_COMPLETED_ORDER = 500  # of a matrix with unknown entries

MAX_CENSUS_ORDER = 200  # matrices are tested in batches, which must fit in memory
MAX_CENSUS_ENTRY = 10**15  # in absolute value, as entries are drawn as 64-bit integers
MAX_CENSUS = 10**10  # matrices in an exhaustive census; a hundred times as many on a cluster

_SHORT_POWER_DIGITS = 1_000  # longer than any double, so tables of floats are never charged
_expanded: ContextVar[list[int] | None] = ContextVar("expanded", default=None)


def check(what: str, size: int, limit: int) -> None:
    """Refuse ``size`` if it is above ``limit``.

    >>> check("the order", 2_000_000_000, MAX_ORDER)
    Traceback (most recent call last):
    exactinv.InputError: the order is 2,000,000,000, above the limit of 2,000,000
    """
    if size > limit:
        shown = f"{size:,}" if size < 10**18 else "over 10^18"
        raise InputError(f"{what} is {shown}, above the limit of {limit:,}")


def to_count(value: Any, name: str, least: int) -> int:
    """A whole number of any integer type, or its digits as text."""
    if isinstance(value, str) and re.fullmatch(r"\s*[0-9]{1,18}\s*", value):
        value = int(value)
    if isinstance(value, bool) or not hasattr(value, "__index__") or value < least:
        raise InputError(f"{name} must be a whole number, {least} or more")
    return int(value)


def digits_of(bits: int) -> int:
    """About how many decimal digits that many binary ones make."""
    return bits * 30103 // 100000


@contextmanager
def one_input() -> Iterator[None]:
    """Count the powers that are expanded inside against a single allowance."""
    token = _expanded.set(_expanded.get() or [0])
    try:
        yield
    finally:
        _expanded.reset(token)


def expand(digits: int) -> None:
    """Account for a power of ``digits`` digits: a small file of `1e999999` could fill memory."""
    if digits > _SHORT_POWER_DIGITS:
        total = _expanded.get() or [0]
        total[0] += digits
        check("the number of digits in the input's powers", total[0], MAX_EXPANSION_DIGITS)

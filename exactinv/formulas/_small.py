"""The explicit 2 x 2 and 3 x 3 solutions.

Signs mean what they mean in a data file: every eigenvector has a positive last entry. The paper's
second eigenvector of A(2) is -s times that one, s the sign of A_12, and so is its second sign.
"""

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise

from exactinv._base.errors import InputError, NoSolution, Undecided
from exactinv.formulas._arithmetic import Scalar, in_one_field, is_sympy, quotient, require_length
from exactinv.formulas._step import xi_squared
from exactinv.formulas._traces import diagonal_entry

SquareRoot = Callable[[Scalar], Scalar]


def two_by_two(spectra: Sequence[Sequence[Scalar]], sign: Scalar = 1) -> list[list[Scalar]]:
    """The rows of A(2), from the spectra of A(1) and A(2) and the sign (1 or -1) of A_12.

    Fractions have no square roots of their own, so they give SymPy numbers.

    >>> two_by_two([[0], [-1, 2]], -1)
    [[0, -sqrt(2)], [-sqrt(2), 1]]
    """
    first, second = _checked_spectra(spectra, 2)
    return second_block(first, second, _checked_signs([sign], 1)[0], _square_root)


def three_by_three(
    spectra: Sequence[Sequence[Scalar]], signs: Sequence[Scalar] = (1, 1, 1)
) -> list[list[Scalar]]:
    """The rows of A(3), from its three ascending spectra and three signs (1 or -1).

    The signs are those of A_12, and of the last column on each eigenvector of A(2).

    >>> three_by_three([[0], [-1, 1], [-2, 0, 2]], [1, -1, 1])
    [[0, 1, sqrt(3)], [1, 0, 0], [sqrt(3), 0, 0]]
    """
    return third_block(_checked_spectra(spectra, 3), _checked_signs(signs, 3), _square_root)


def three_by_three_signs(matrix: Sequence[Sequence[Scalar]]) -> list[Scalar]:
    """The signs with which ``three_by_three`` returns this symmetric matrix, from its entries.

    With s the sign of A_12 they are s, Sign(A_23 - s |alpha| A_13) and Sign(|alpha| A_23 + s A_13),
    where |alpha|^2 = (l_2 - A_11) / (A_11 - l_1) for the eigenvalues l_1 < l_2 of A(2).

    >>> three_by_three_signs([[0, 1, 3], [1, 0, 0], [3, 0, 0]])
    [1, -1, 1]
    """
    rows = _with_square_roots(matrix.tolist() if hasattr(matrix, "tolist") else matrix)
    require_length(rows, 3, "the matrix")
    for row in rows:
        require_length(row, 3, "a row of the matrix")
    sign = sign_of(rows[0][1])
    steepness = slope(rows, block_eigenvalues(rows, _square_root)[0], sign)
    return [sign, *map(sign_of, sign_arguments(sign, steepness, [rows[0][2], rows[1][2]]))]


def second_block(
    first: Sequence[Scalar], second: Sequence[Scalar], sign: Scalar, sqrt: SquareRoot
) -> list[list[Scalar]]:
    beside = sign * sqrt(xi_squared(first, second)[0])
    return [[first[0], beside], [beside, diagonal_entry(first, second)]]


def third_block(
    spectra: Sequence[Sequence[Scalar]], signs: Sequence[Scalar], sqrt: SquareRoot
) -> list[list[Scalar]]:
    first, second, third = spectra
    overlaps = [sign * sqrt(xi) for sign, xi in zip(signs[1:], xi_squared(second, third))]
    block = second_block(first, second, signs[0], sqrt)
    vectors = block_eigenvectors(signs[0], slope(block, second[0], signs[0]), sqrt)
    column = [overlaps[0] * one + overlaps[1] * other for one, other in zip(*vectors)]
    return [
        *([*row, entry] for row, entry in zip(block, column)),
        [*column, diagonal_entry(second, third)],
    ]


def block_eigenvalues(rows: Sequence[Sequence[Scalar]], sqrt: SquareRoot) -> list[Scalar]:
    """The eigenvalues of the leading 2 x 2 block, ascending."""
    trace, gap = rows[0][0] + rows[1][1], rows[0][0] - rows[1][1]
    root = sqrt(gap**2 + 4 * rows[0][1] ** 2)
    return [(trace - root) / 2, (trace + root) / 2]


def slope(rows: Sequence[Sequence[Scalar]], lowest: Scalar, sign: Scalar) -> Scalar:
    """The paper's |alpha|, from A(2), its lower eigenvalue and the sign of A_12."""
    cause = "A(1) and A(2) share an eigenvalue (A_12 is zero), so the matrix is not regular"
    return quotient(sign * rows[0][1], rows[0][0] - lowest, cause)


def block_eigenvectors(sign: Scalar, steepness: Scalar, sqrt: SquareRoot) -> list[list[Scalar]]:
    """The unit eigenvectors of A(2), from the sign of A_12 and |alpha|."""
    norm = sqrt(1 + steepness**2)
    return [[-sign * steepness / norm, 1 / norm], [sign / norm, steepness / norm]]


def sign_arguments(sign: Scalar, steepness: Scalar, column: Sequence[Scalar]) -> list[Scalar]:
    """A positive multiple of the column's overlap with each eigenvector of A(2)."""
    return [column[1] - sign * steepness * column[0], steepness * column[1] + sign * column[0]]


def _checked_spectra(spectra: Sequence[Sequence[Scalar]], order: int) -> list[list[Scalar]]:
    require_length(spectra, order, "the list of spectra")
    lists = _with_square_roots(spectra)
    for size, spectrum in enumerate(lists, 1):
        require_length(spectrum, size, f"spectrum {size}")
        if any(_is_negative(high - low) for low, high in pairwise(spectrum)):
            raise InputError(f"spectrum {size} is not in ascending order")
    for n, (inner, outer) in enumerate(pairwise(lists), 1):
        for y, (low, high) in zip(inner, pairwise(outer)):
            if _is_negative(y - low) or _is_negative(high - y):
                raise NoSolution(
                    f"the spectra do not interlace: the eigenvalue {y} of A({n}) is not between "
                    f"the eigenvalues {low} and {high} of A({n + 1})",
                    n,
                )
    return lists


def _checked_signs(signs: Sequence[Scalar], count: int) -> Sequence[Scalar]:
    require_length(signs, count, "the list of signs")
    for sign in signs:
        if sign not in (1, -1) and not getattr(sign, "free_symbols", None):
            raise InputError(f"a sign is 1, -1 or a symbol, not {sign!r}")
    return signs


def _with_square_roots(lists: Iterable[Iterable[Scalar]]) -> list[list[Scalar]]:
    """The lists in an arithmetic that has square roots: fractions become SymPy numbers."""
    moved = in_one_field(*lists)
    if not all(is_sympy(v) or hasattr(v, "denominator") for values in moved for v in values):
        return moved
    from sympy import Rational

    return [
        [v if is_sympy(v) else Rational(int(v.numerator), int(v.denominator)) for v in values]
        for values in moved
    ]


def _square_root(value: Scalar) -> Scalar:
    if is_sympy(value):
        from sympy import radsimp, sqrt

        return sqrt(radsimp(value).expand() if value.is_number else value)
    return value.sqrt() if hasattr(value, "sqrt") else value**0.5


def _is_negative(value: Scalar) -> bool:
    """Whether the value is known to be negative; for symbols and wide balls it may not be."""
    return bool(value.is_negative if is_sympy(value) else value < 0)


def sign_of(value: Scalar) -> Scalar:
    """The paper's Sign, which is +1 at zero."""
    if is_sympy(value):
        from sympy import Piecewise

        return Piecewise((1, value >= 0), (-1, True))
    if value >= 0:
        return 1
    if value < 0:
        return -1
    raise Undecided(f"the sign of {value} is not known at this precision")

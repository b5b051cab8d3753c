"""ExactMatrix: the result of a reconstruction."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any

from flint import fmpq

from exactinv import _limits, _pickles
from exactinv._errors import InputError, Undecided
from exactinv._fields import to_count
from exactinv._matrix.display import matrix_latex, matrix_text
from exactinv._matrix.eigenvectors import Eigenvectors
from exactinv._matrix.entries import Entries, Explicit
from exactinv._numbers import printing
from exactinv._numbers.algebraic import ZERO, Algebraic, accurate_ball
from exactinv._numbers.balls import may_vanish, midpoint
from exactinv._numbers.convert import is_from, is_sequence, is_symbolic
from exactinv._numbers.rows import Rows, square_rows, to_rows

_NOTEBOOK_ORDER = 24
Verdict = tuple[bool | None, tuple[str, ...]]


def _bits(digits: int) -> int:
    digits = to_count(digits, "digits", 1)
    _limits.check("the number of digits", digits, _limits.MAX_DECIMALS)
    return math.ceil(digits * math.log2(10))


class ExactMatrix:
    """A square matrix of real algebraic numbers, known exactly even where no formula is short.

    It is immutable, it pickles, and ``==`` is proved. Indices start at 0.

    >>> A = ExactMatrix([[0, "sqrt(2)"], ["sqrt(2)", 1]])
    >>> A[0, 1], A.to_numpy()[0, 1].item()
    (sqrt(2), 1.4142135623730951)
    >>> A.eigenvectors()
    -sqrt(6)/3  sqrt(3)/3
     sqrt(3)/3  sqrt(6)/3
    """

    __module__ = "exactinv"

    def __init__(self, matrix: Any) -> None:
        self._entries = matrix if isinstance(matrix, Entries) else Explicit(to_rows(matrix))
        self._verdict: Verdict | Callable[[], Verdict] = None, ()
        self._distance: Fraction | None = None

    @classmethod
    def _found(
        cls,
        entries: Entries,
        verdict: Verdict | Callable[[], Verdict],
        distance: Fraction | None = None,
    ) -> ExactMatrix:
        """A result, with whether it is unique and the notes on it, or a way to find these out."""
        matrix = cls(entries)
        matrix._verdict, matrix._distance = verdict, distance
        return matrix

    def _judged(self) -> Verdict:
        if callable(self._verdict):
            self._verdict = self._verdict()
        return self._verdict

    def __reduce__(self) -> tuple[Any, ...]:
        self._judged()
        fields = {name.lstrip("_"): value for name, value in vars(self).items()}
        return object.__new__, (ExactMatrix,), _pickles.packed([type(self), fields])

    def __setstate__(self, state: Any) -> None:
        if not _pickles.is_unversioned(state):
            self.__class__, fields = _pickles.unpacked(state)
            state = {f"_{name}": value for name, value in fields.items()}
        self.__dict__ = state

    @property
    def order(self) -> int:
        return self._entries.order

    @property
    def shape(self) -> tuple[int, int]:
        return self.order, self.order

    @property
    def bandwidth(self) -> int:
        """Every entry further than this from the diagonal is zero."""
        return self._entries.bandwidth

    @property
    def unique(self) -> bool | None:
        """Whether every matrix that fits the data is equivalent to this one; None if undecided."""
        return self._judged()[0]

    @property
    def _notes(self) -> tuple[str, ...]:
        return self._judged()[1]

    @property
    def distance(self) -> Fraction | None:
        """After a tolerance: a proved bound on how far the spectra lie from the data."""
        return self._distance

    @property
    def conditions(self) -> Any:
        """The SymPy condition under which entries with symbols are valid; otherwise True."""
        return True

    @property
    def has_closed_form(self) -> bool:
        """Whether every entry has a formula of readable size."""
        return self._closed_form() is not None

    def _closed_form(self) -> Rows | None:
        return self._entries.closed_form

    def _exact_rows(self) -> Rows:
        if (rows := self._entries.exact) is None:
            raise Undecided(
                "this needs the entries in closed form, and they have none that is short"
            )
        return rows

    def _approximations(self, bits: int) -> list[dict[int, fmpq]]:
        """Within 2^-bits of the largest entry; of each entry itself, where they are explicit."""
        if isinstance(self._entries, Explicit):
            return [
                {j: x if isinstance(x, fmpq) else midpoint(accurate_ball(x, bits)) for j, x in row}
                for row in map(dict.items, self._entries.rows)
            ]
        rows = self._entries.precise(bits + 32)
        return [{j: midpoint(x) for j, x in row.items() if not may_vanish(x)} for row in rows]

    def _decimals(self, digits: int) -> list[dict[int, str]]:
        """Each within 10^-digits times the largest entry, and so the largest |eigenvalue|."""
        rows = self._approximations(_bits(digits) + 32)
        if isinstance(self._entries, Explicit):
            return [{j: printing.to_decimal(x, digits + 1) for j, x in r.items()} for r in rows]
        largest = max((abs(x) for row in rows for x in row.values()), default=fmpq(1))
        places = digits - printing.decimal_exponent(largest)
        return [{j: printing.round_to_places(x, places) for j, x in row.items()} for row in rows]

    def _value(self, i: int, j: int) -> Any:
        """A number of the kernel; without a closed form, a SymPy number."""
        if (rows := self._closed_form()) is not None:
            return rows[i].get(j, ZERO)
        if (known := self._entries.known_entry(i, j)) is not None:
            return known
        from exactinv._matrix.entry_symbol import Entry

        is_symmetric = not isinstance(self._entries, Eigenvectors)
        return Entry(self._entries, (j, i) if is_symmetric and j < i else (i, j))

    def _entry(self, i: int, j: int) -> Any:
        value = self._value(i, j)
        return printing.to_sympy(value) if isinstance(value, fmpq | Algebraic) else value

    def __getitem__(self, key: tuple[int | slice, int | slice]) -> Any:
        """A SymPy number; with a slice, a SymPy matrix."""
        if not isinstance(key, tuple) or len(key) != 2:
            raise TypeError("an entry is indexed by its row and its column, as in A[0, 1]")
        if isinstance(key[0], slice) or isinstance(key[1], slice):
            return self.to_sympy()[key]
        i, j = operator.index(key[0]), operator.index(key[1])
        if not (-self.order <= i < self.order and -self.order <= j < self.order):
            raise IndexError(f"({i}, {j}) lies outside a matrix of order {self.order}")
        return self._entry(i % self.order, j % self.order)

    def __len__(self) -> int:
        return self.order

    def __iter__(self) -> Iterator[list[Any]]:
        """The rows, as lists of SymPy numbers."""
        return ([self._entry(i, j) for j in range(self.order)] for i in range(self.order))

    def to_sympy(self) -> Any:
        """A SymPy matrix of exact numbers. Those without a closed form still have ``evalf``."""
        import sympy

        if (rows := self._closed_form()) is None:
            return sympy.Matrix(list(self))
        return printing.to_sympy_matrix(rows)

    def to_mpmath(self, *, digits: int = 50) -> Any:
        """An mpmath matrix, each entry within 10^-digits times the largest |eigenvalue|."""
        import mpmath

        bits = _bits(digits) + 16
        matrix = mpmath.matrix(self.order)
        for i, row in enumerate(self._approximations(bits)):
            for j, x in row.items():
                value = mpmath.libmp.from_rational(int(x.p), int(x.q), bits, "n")
                matrix[i, j] = mpmath.mp.make_mpf(value)
        return matrix

    def to_numpy(self) -> Any:
        """An array of the nearest doubles."""
        import numpy

        _limits.check("the order of a dense array", self.order, 5 * _limits.MAX_DEGREE)
        array = numpy.zeros(self.shape)
        for i, row in enumerate(self._approximations(96)):
            for j, x in row.items():
                try:
                    array[i, j] = int(x.p) / int(x.q)
                except OverflowError:
                    raise InputError(
                        f"entry ({i + 1}, {j + 1}) is too large for a double; use to_mpmath"
                    ) from None
        return array

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        """Exact objects unless a type is asked for: ``sympy.Matrix(A)`` comes through here."""
        import numpy

        if dtype is None or numpy.dtype(dtype) == object:
            return numpy.array(list(self), dtype=object)
        return self.to_numpy().astype(dtype)

    def _sympy_(self) -> Any:
        return self.to_sympy().as_immutable()

    def eigenvectors(self) -> ExactMatrix:
        """Unit eigenvectors as columns, by ascending eigenvalue, by the paper's recursion.

        The last non-zero entry of each is positive.
        """
        return ExactMatrix(Eigenvectors(self._entries))

    def __eq__(self, other: object) -> bool:
        if is_symbolic(other):
            return False
        if not isinstance(other, ExactMatrix):
            if not (is_sequence(other) or hasattr(other, "tolist")):
                return NotImplemented
            try:
                other = ExactMatrix(Explicit(square_rows(other)))
            except InputError:
                return is_from(other, "sympy", "MatrixBase") and bool(self.to_sympy() == other)
        return self._entries.equals(other._entries)

    def __hash__(self) -> int:
        return hash(self.order)

    def __str__(self) -> str:
        return matrix_text(self)

    def __repr__(self) -> str:
        if self.order > 4 * _NOTEBOOK_ORDER:
            return f"<ExactMatrix of order {self.order:,}, bandwidth {self.bandwidth:,}>"
        return str(self) if self.has_closed_form else matrix_text(self, 12)

    def _repr_latex_(self) -> str | None:
        if self.order > _NOTEBOOK_ORDER:
            return None
        if self.has_closed_form:
            return f"$\\displaystyle {matrix_latex(self)}$"
        return f"$\\displaystyle \\approx {matrix_latex(self, 8)}$"

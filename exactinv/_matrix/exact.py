"""ExactMatrix: the result of a reconstruction."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from importlib import import_module
from typing import Any

from exactinv._base import pickles
from exactinv._base.errors import InputError
from exactinv._data.graphs import adjacency, is_graph
from exactinv._data.rows import OwnMatrix, Rows, square_rows, to_rows
from exactinv._matrix import products
from exactinv._matrix.digits import mpmath_matrix, numpy_array, zeros
from exactinv._matrix.display import matrix_latex, matrix_text, terminal_width
from exactinv._matrix.eigenvalues import Eigenvalues
from exactinv._matrix.eigenvectors import Eigenvectors
from exactinv._matrix.entries import Entries, Explicit
from exactinv._steps.block import Block, columns_of
from exactinv._text import printing
from exactinv._text.convert import holds_symbols, is_from, is_sequence, is_symbolic

_NOTEBOOK_ORDER = 24  # a larger matrix is unreadable as LaTeX, and four times that as text
# Whether the matrix is unique, or None if that is undecided; and notes for the user.
Verdict = tuple[bool | None, tuple[str, ...]]


class ExactMatrix(OwnMatrix):
    """A square matrix of real algebraic numbers, known exactly even where no formula is short.

    It is immutable, it pickles, and ``==`` is proved. Indices start at 0. Entries may hold
    SymPy symbols.

    >>> A = ExactMatrix([[0, "sqrt(2)"], ["sqrt(2)", 1]])
    >>> A[0, 1], A.to_numpy()[0, 1].item()
    (sqrt(2), 1.4142135623730951)
    >>> A.eigenvectors()
    -sqrt(6)/3  sqrt(3)/3
     sqrt(3)/3  sqrt(6)/3
    """

    __module__ = "exactinv"
    _has_symbols = False

    def __new__(cls, matrix: Any = None, *others: Any, **named: Any) -> ExactMatrix:
        kind = cls
        if cls is ExactMatrix and has_symbols(matrix):
            # The subclass lies on a higher floor, so it is reached by name, as from a pickle.
            kind = import_module("exactinv._parameters.symbolic").SymbolicMatrix
        return object.__new__(kind)

    def __init__(self, matrix: Any) -> None:
        self._entries = matrix if isinstance(matrix, Entries) else Explicit(to_rows(matrix))
        self._verdict: Verdict | Callable[[], Verdict] = None, ()
        self._distance: Fraction | None = None

    def _judged(self) -> Verdict:
        if callable(self._verdict):
            self._verdict = self._verdict()
        return self._verdict

    def __reduce__(self) -> tuple[Any, ...]:
        self._judged()
        fields = {name.lstrip("_"): value for name, value in vars(self).items()}
        return object.__new__, (ExactMatrix,), pickles.packed([type(self), fields])

    def __setstate__(self, state: Any) -> None:
        if not pickles.is_unversioned(state):
            self.__class__, fields = pickles.unpacked(state)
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
    def distance(self) -> Fraction | None:
        """A proved bound on how far the spectra lie from data that were given a tolerance."""
        return self._distance

    @property
    def uncertainty(self) -> Any:
        """How far each entry can move while the spectra stay within the tolerance.

        A NumPy array, estimated to first order, with inf where that gives no bound. None for a
        matrix from exact data.
        """
        if self._has_symbols or (rows := self._entries.uncertainty()) is None:
            return None
        array = zeros(self.order)
        for i, row in enumerate(rows):
            array[i, list(row)] = list(row.values())
        return array

    @property
    def parameters(self) -> tuple[Any, ...]:
        """The SymPy symbols in the entries and the conditions."""
        return ()

    @property
    def conditions(self) -> Any:
        """The SymPy condition under which entries with symbols are valid; otherwise True."""
        return True

    def subs(self, *values: Any) -> ExactMatrix:
        """The matrix at values, as in ``subs({t: 2})``. InputError if ``conditions`` fail."""
        return self

    @property
    def has_closed_form(self) -> bool:
        """Whether every entry has a formula of readable size."""
        return self._entries.closed_form is not None

    def _exact_rows(self) -> Rows:
        return self._entries.exact_rows()

    def _entry(self, i: int, j: int) -> Any:
        if (value := self._entries.value(i, j)) is not None:
            return printing.to_sympy(value)
        from exactinv._matrix.entry_symbol import enclosed_entry

        return enclosed_entry(self._entries, i, j)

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

        if (rows := self._entries.closed_form) is None:
            return sympy.Matrix(list(self))
        return printing.to_sympy_matrix(rows)

    def to_mpmath(self, *, digits: int = 50) -> Any:
        """An mpmath matrix, each entry within 10^-digits times the largest |eigenvalue|."""
        return mpmath_matrix(self._entries, digits)

    def to_numpy(self) -> Any:
        """An array of the nearest doubles."""
        return numpy_array(self._entries)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        """Exact objects unless a type is asked for: ``sympy.Matrix(A)`` comes through here."""
        import numpy

        from exactinv._matrix.arrays import ExactArray

        if dtype is None or numpy.dtype(dtype) == object:
            return numpy.array(list(self), dtype=object).view(ExactArray)
        return self.to_numpy().astype(dtype)

    def __array_function__(self, function: Any, types: Any, args: Any, kwargs: Any) -> Any:
        from exactinv._matrix.arrays import applied

        return applied(function, args, kwargs)

    def __array_ufunc__(self, function: Any, method: str, *args: Any, **kwargs: Any) -> Any:
        return self.__array_function__(getattr(function, method), (), args, kwargs)

    def _sympy_(self) -> Any:
        return self.to_sympy().as_immutable()

    def _latex(self, printer: Any) -> Any:
        return printer._print(self.to_sympy())

    @property
    def T(self) -> Any:
        """The transpose. With symbols, that of a matrix that is not symmetric is SymPy's."""
        if self._entries.is_symmetric:
            return self
        return ExactMatrix(products.transpose(self._entries))

    def __matmul__(self, other: Any) -> Any:
        """An ExactMatrix from two, or from one and a list of rows; otherwise a SymPy matrix.

        >>> A = ExactMatrix([[1, 1], [1, 0]])
        >>> V = A.eigenvectors()
        >>> V.T @ V == [[1, 0], [0, 1]], A @ [2, "1/2"]
        (True, Matrix([[5/2], [2]]))
        """
        return _product(self, other)

    def __rmatmul__(self, other: Any) -> Any:
        return _product(other, self)

    def charpoly(self, x: Any = "x") -> Any:
        """det(xI - A), as a SymPy polynomial in the given symbol or name.

        >>> ExactMatrix([[0, "sqrt(2)"], ["sqrt(2)", 1]]).charpoly().as_expr()
        x**2 - x - 2
        """
        import sympy

        symbol = sympy.Symbol(x) if isinstance(x, str) else x
        if not isinstance(symbol, sympy.Symbol):
            raise InputError("the variable of the polynomial must be a SymPy symbol, or a name")
        return self._charpoly(symbol)

    def _charpoly(self, symbol: Any) -> Any:
        import sympy

        if self._entries.is_symmetric and (spectrum := self._entries.spectrum) is not None:
            polynomial = spectrum.polynomial
        elif self._entries.is_symmetric:
            columns = columns_of(self._entries.exact_rows(), self.bandwidth)
            polynomial = Block(columns, self.bandwidth).polynomial
        else:
            matrix = printing.to_sympy_matrix(self._entries.exact_rows())
            return sympy.Poly(matrix.charpoly().all_coeffs(), symbol)
        coefficients = [printing.to_sympy(c) for c in polynomial.coefficients()[::-1]]
        return sympy.Poly(coefficients, symbol)

    def eigenvalues(self, *, budget: int | None = None) -> list[Any]:
        """SymPy numbers, ascending, with multiplicity. Their ``evalf`` gives proved digits.

        With parameters: real closed forms or RealRoots, within the ``budget``, ascending if they
        keep one order.

        >>> ExactMatrix([[0, "sqrt(2)"], ["sqrt(2)", 1]]).eigenvalues()
        [-1, 2]
        """
        if (spectrum := self._entries.spectrum) is not None:
            return [printing.to_sympy(x) for x in spectrum.values]
        diagonal = ExactMatrix(Eigenvalues(self._entries))
        return [diagonal[k, k] for k in range(self.order)]

    def eigenvectors(self) -> ExactMatrix:
        """Unit eigenvectors as columns, by ascending eigenvalue.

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
                other = ExactMatrix(products.explicit(square_rows(other)))
            except InputError:
                return is_from(other, "sympy", "MatrixBase") and bool(self.to_sympy() == other)
        return self._entries.equals(other._entries)

    def __hash__(self) -> int:
        return hash(self.order)

    def __str__(self) -> str:
        return matrix_text(self._entries, width=terminal_width())

    def __repr__(self) -> str:
        if self.order > 4 * _NOTEBOOK_ORDER:
            return f"<ExactMatrix of order {self.order:,}, bandwidth {self.bandwidth:,}>"
        if self.has_closed_form or self._entries.supported_decimals():
            return str(self)
        return matrix_text(self._entries, 12, terminal_width())

    def _repr_latex_(self) -> str | None:
        if self.order > _NOTEBOOK_ORDER:
            return None
        if self._entries.supported_decimals():
            return f"$\\displaystyle \\approx {matrix_latex(self._entries)}$"
        if self.has_closed_form:
            return f"$\\displaystyle {matrix_latex(self._entries)}$"
        return f"$\\displaystyle \\approx {matrix_latex(self._entries, 8)}$"


def result_of(
    entries: Entries, verdict: Verdict | Callable[[], Verdict], distance: Fraction | None = None
) -> ExactMatrix:
    """A matrix that was found, with whether it is unique, or a way to find that out."""
    matrix = ExactMatrix(entries)
    matrix._verdict, matrix._distance = verdict, distance
    return matrix


def entries_in(matrix: Any) -> Entries:
    """The entries of an ExactMatrix, or of any symmetric matrix of numbers."""
    return (matrix if isinstance(matrix, ExactMatrix) else ExactMatrix(matrix))._entries


def notes_on(matrix: ExactMatrix) -> tuple[str, ...]:
    """What a user should know besides the entries, such as that other matrices fit."""
    return matrix._judged()[1]


def has_symbols(matrix: Any) -> bool:
    """Whether a matrix, in any of the forms that users give, has parameters."""
    if isinstance(matrix, ExactMatrix):
        return matrix._has_symbols
    if is_graph(matrix):
        return any(is_symbolic(weight) for _, _, weight in adjacency(matrix))
    return holds_symbols(matrix)


def _product(left: Any, right: Any) -> Any:
    factors = [_factor(left, is_left=True), _factor(right, is_left=False)]
    if any(factor is None for factor in factors):
        return NotImplemented
    if all(isinstance(factor, ExactMatrix) and not factor._has_symbols for factor in factors):
        return ExactMatrix(products.product(factors[0]._entries, factors[1]._entries))
    first, second = (x.to_sympy() if isinstance(x, ExactMatrix) else x for x in factors)
    if first.cols != second.rows:
        raise InputError(f"cannot multiply matrices of shapes {first.shape} and {second.shape}")
    return first @ second


def _factor(given: Any, *, is_left: bool) -> Any:
    """An ExactMatrix or a SymPy matrix; None for a type that may multiply in its own way."""
    if isinstance(given, ExactMatrix) or is_from(given, "sympy", "MatrixBase"):
        return given
    if not isinstance(given, list | tuple):
        return None
    with suppress(InputError):
        return ExactMatrix(products.explicit(square_rows(given)))
    return products.sympy_factor(given, is_left=is_left)

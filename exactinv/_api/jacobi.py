"""``jacobi``: which of its kinds of data was given, and in which numbers."""

from numbers import Real
from typing import Any

from exactinv._api import inverse
from exactinv._base import limits
from exactinv._base.errors import InputError, NoSolution, each, located
from exactinv._data.fields import counted, listed, to_spectrum, to_tolerance
from exactinv._data.spectrum import Spectrum
from exactinv._jacobi.moments import from_moments
from exactinv._jacobi.rounded_moments import warn_of_spoilt_rows
from exactinv._jacobi.weights import from_weights
from exactinv._matrix.advice import suggested_tolerance
from exactinv._matrix.exact import ExactMatrix
from exactinv._text.convert import is_from, is_sequence, is_symbolic, to_number
from exactinv._text.printing import to_sympy


def jacobi(
    spectrum: Any = None,
    minor_spectrum: Any = None,
    *,
    weights: Any = None,
    moments: Any = None,
    tolerance: Any = None,
    budget: int | None = None,
) -> ExactMatrix:
    """The tridiagonal matrix with positive off-diagonal entries that has the given data.

    - The spectra of A(N) and A(N-1), in either order. From a single spectrum, the matrix is the
      mirror-symmetric one. A ``tolerance`` is as for ``reconstruct``.
    - Nodes and ``weights``: the eigenvalues, and the squared first entries of their eigenvectors
      at any scale. Equal nodes merge, and zero weights drop.
    - The ``moments`` m_0, ..., m_(2N-1): (J^k)[0, 0] = m_k / m_0. Those of a measure of fewer than
      N points give the smaller matrix.

    At most one matrix fits; NoSolution proves that none does. An ExactinvWarning tells of nodes
    that merge or drop, of moments that are not needed, and of the row from which the rounding of
    decimal moments spoils the matrix. ``budget`` limits the algebra in parameters.

    >>> jacobi([-2, 0, 2])
          0  sqrt(2)        0
    sqrt(2)        0  sqrt(2)
          0  sqrt(2)        0
    >>> _ == jacobi([-2, 0, 2], weights=[1, 2, 1]) == jacobi(moments=[1, 0, 2, 0, 8, 0])
    True
    """
    if spectrum is None and moments is None:
        raise InputError("jacobi needs one or two spectra, nodes with their weights, or moments")
    if weights is None and moments is None:
        return inverse.jacobi(spectrum, minor_spectrum, tolerance=tolerance, budget=budget)
    if moments is not None and not (spectrum is minor_spectrum is weights is None):
        raise InputError("moments fix the matrix alone: give no spectrum or weights with them")
    if minor_spectrum is not None:
        raise InputError("give weights or a second spectrum, not both")
    if to_tolerance(tolerance):
        raise InputError(
            "a tolerance is for spectra. Weights and moments are taken as exact: for decimals, "
            "pass --digits (in Python, call to_numpy or to_mpmath)"
        )
    return (
        _of_weights(spectrum, weights, budget) if moments is None else _of_moments(moments, budget)
    )


def _of_weights(nodes: Any, weights: Any, budget: int | None) -> ExactMatrix:
    with limits.one_input():
        if is_polynomial(nodes):
            with located("nodes"):
                nodes = to_spectrum(nodes).values
        nodes, weights = listed(nodes, "the nodes"), _without_unit(listed(weights, "the weights"))
        limits.check("the number of nodes", len(nodes), limits.MAX_DEGREE)
        if len(nodes) != len(weights) or not nodes:
            raise InputError(
                f"found {counted(len(nodes), 'node')} and {counted(len(weights), 'weight')}, but "
                "there must be a node, and a weight for each"
            )
        if any(map(is_symbolic, (*nodes, *weights))):
            from exactinv._parameters.measures import with_weights

            return with_weights(nodes, weights, budget)
        nodes, weights = each(to_number, nodes, "node"), each(to_number, weights, "weight")
    return ExactMatrix._found(from_weights(nodes, weights), (True, ()))


def _of_moments(moments: Any, budget: int | None) -> ExactMatrix:
    moments = _without_unit(listed(moments, "the moments"))
    limits.check("the number of moments", len(moments), 2 * limits.MAX_DEGREE)
    if len(moments) < 2:
        raise InputError(f"found {counted(len(moments), 'moment')}, but order 1 takes m_0 and m_1")
    if any(map(is_symbolic, moments)):
        from exactinv._parameters.measures import with_moments

        return with_moments(moments, budget)
    with limits.one_input():
        given, moments = moments, each(to_number, moments, "moment")
    try:
        entries = from_moments(moments)
    except NoSolution as error:
        if suggested_tolerance([Spectrum(tuple(moments))]) is None:
            raise
        raise NoSolution(
            f"{error}. The moments were read as exact numbers, but they look rounded: every row "
            "uses up digits, so give fractions, or more digits"
        ) from None
    warn_of_spoilt_rows(given, moments, entries)
    return ExactMatrix._found(entries, (True, ()))


def is_polynomial(spectrum: Any) -> bool:
    """Whether a spectrum is given in some other way than as a list of eigenvalues."""
    module = type(spectrum).__module__
    return not is_sequence(spectrum) or module.startswith(("flint", "numpy.polynomial"))


def _without_unit(values: list[Any]) -> list[Any]:
    """Only ratios matter, so a positive factor such as sqrt(pi) or gamma(a + 1) may be dropped."""
    first: Any = next((x for x in values if not isinstance(x, Real) or x != 0), 0)
    if not is_from(first, "sympy", "Expr") or first.is_Rational:
        return values
    from sympy import Mul, expand_func

    def plain(value: Any) -> Any:
        """The first pass turns beta(a + 1, b) into gammas, and the second shifts those."""
        exact = value if is_from(value, "sympy", "Expr") else to_sympy(to_number(value))
        return expand_func(expand_func(exact))

    unit = Mul(*filter(_is_unit, Mul.make_args(plain(first))))
    if unit == 1:
        return values
    scaled = [(plain(x) / unit).cancel() for x in values]
    return values if any(map(_is_foreign, scaled)) else scaled


def _is_foreign(value: Any) -> bool:
    return bool(
        value.is_algebraic is False if value.is_number else not value.is_rational_function()
    )


def _is_unit(factor: Any) -> bool:
    is_foreign = not factor.is_algebraic if factor.is_number else not factor.is_rational_function()
    return bool(is_foreign and factor.is_positive and not factor.is_Float)

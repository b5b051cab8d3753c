"""``jacobi``: which of its kinds of data was given."""

from typing import Any

from exactinv._api.methods import method_for
from exactinv._base import limits
from exactinv._base.errors import InputError, located
from exactinv._data.fields import counted, listed, to_spectrum, to_tolerance
from exactinv._data.spectra import to_spectra
from exactinv._jacobi.units import without_unit
from exactinv._matrix.exact import ExactMatrix
from exactinv._text.convert import is_polynomial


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
        given = [spectrum] if minor_spectrum is None else [spectrum, minor_spectrum]
        with limits.one_input():
            spectra = to_spectra(given, labels=["spectrum", "minor spectrum"])
        return method_for(spectra, tolerance=tolerance, budget=budget).jacobi(spectra)
    if moments is not None and not (spectrum is minor_spectrum is weights is None):
        raise InputError("moments fix the matrix alone: give no spectrum or weights with them")
    if minor_spectrum is not None:
        raise InputError("give weights or a second spectrum, not both")
    if to_tolerance(tolerance):
        raise InputError(
            "a tolerance is for spectra. Weights and moments are taken as exact: for decimals, "
            "pass --digits (in Python, call to_numpy or to_mpmath)"
        )
    if moments is None:
        return _of_weights(spectrum, weights, budget)
    return _of_moments(moments, budget)


def _of_weights(nodes: Any, weights: Any, budget: int | None) -> ExactMatrix:
    with limits.one_input():
        if is_polynomial(nodes):
            with located("nodes"):
                nodes = to_spectrum(nodes).values
        nodes, weights = listed(nodes, "the nodes"), without_unit(listed(weights, "the weights"))
        limits.check("the number of nodes", len(nodes), limits.MAX_DEGREE)
        if len(nodes) != len(weights) or not nodes:
            raise InputError(
                f"found {counted(len(nodes), 'node')} and {counted(len(weights), 'weight')}, but "
                "there must be a node, and a weight for each"
            )
        return method_for([nodes, weights], budget=budget).jacobi_of_weights(nodes, weights)


def _of_moments(moments: Any, budget: int | None) -> ExactMatrix:
    moments = without_unit(listed(moments, "the moments"))
    limits.check("the number of moments", len(moments), 2 * limits.MAX_DEGREE)
    if len(moments) < 2:
        raise InputError(f"found {counted(len(moments), 'moment')}, but order 1 takes m_0 and m_1")
    return method_for([moments], budget=budget).jacobi_of_moments(moments)

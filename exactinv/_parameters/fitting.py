"""Whether a matrix with parameters fits data identically."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import Any

import sympy

from exactinv._base.errors import ExactinvError, InputError, Undecided
from exactinv._data.spectral_data import SpectralData
from exactinv._forward.fitting import Leeway, Misfit, check_order, first_misfit
from exactinv._matrix.exact import ExactMatrix
from exactinv._parameters.data import is_signed, parametric_spectra
from exactinv._parameters.listed import solve_symbolically
from exactinv._parameters.matrix import ParametricMatrix, written_entries
from exactinv._parameters.step import parametric_steps
from exactinv._parameters.symbolic import SymbolicMatrix
from exactinv._steps.block import Column
from exactinv._symbols import work
from exactinv._symbols.conditions import joined
from exactinv._symbols.expressions import in_order
from exactinv._symbols.formal import FormalExpressions, are_identical
from exactinv._symbols.functions import NotRational
from exactinv._symbols.printers import shown
from exactinv._symbols.room import allowed_values
from exactinv._symbols.spectra import ParametricSpectra

_WITNESSES = 3  # values at which a misfit is sought


def parametric_misfit(matrix: Any, data: SpectralData, budget: int | None) -> Misfit | None:
    """A step that fails, and why; it may still hold at special values. None proves the fit."""
    check_order(len(written_entries(matrix)), data.order)
    wanted = parametric_spectra(data)
    has_signs = is_signed(data)
    if has_signs and not wanted.are_listed:
        raise InputError("signs vary with the parameters: give these values, or drop the signs")
    with work.budgeted(budget):
        if not has_signs and (family := _as_family(matrix, wanted)):
            with suppress(NotRational):
                return _misfit_in_one_field(family, data, wanted)
        return _misfit_of_expressions(matrix, data, wanted, has_signs)


def _as_family(matrix: Any, wanted: ParametricSpectra) -> ParametricMatrix | None:
    """The matrix over a field of rational functions, if it and the data can be read so."""
    try:
        return ParametricMatrix(matrix) if wanted.polynomials else None
    except InputError:
        return None


def _misfit_in_one_field(
    matrix: ParametricMatrix, data: SpectralData, wanted: ParametricSpectra
) -> Misfit | None:
    for j, row in enumerate(matrix.rows):
        if (i := min(row, default=j)) < j - data.bandwidth:
            entry = f"entry ({i + 1}, {j + 1}) is {shown(matrix.written[i][j])}"
            return Misfit(j, f"{entry}, outside bandwidth {data.bandwidth}")
    if wanted.symbols:
        steps: Any = matrix.steps(data.window, data.bandwidth)
        own = ParametricSpectra([step.spectrum.polynomial for step, _ in steps])
    else:
        own = ParametricSpectra(list(_while_constant(matrix, data.window)))
    if (n := own.first_difference(wanted)) is None:
        return None
    return Misfit(n, f"polynomial {n + 1} of the matrix is not identically that of the data")


def _while_constant(matrix: ParametricMatrix, window: int) -> Iterator[Any]:
    """The polynomials, up to the first that holds a parameter.

    The estimate that refuses a large family does not apply: it expects the polynomials to grow.
    """
    width = matrix.bandwidth
    steps: Any = parametric_steps(matrix.columns(width), window - 1, width, matrix.field)
    for step, _ in steps:
        yield (polynomial := step.spectrum.polynomial)
        if polynomial.total_degree or not polynomial.bottom.is_one():
            return


def _misfit_of_expressions(
    given: Any,
    data: SpectralData,
    wanted: ParametricSpectra,
    has_signs: bool,
) -> Misfit | None:
    """The misfit where there are sums of roots, functions such as cos(t), or signs."""
    entries = sympy.ImmutableMatrix(written_entries(given))
    stated = given.conditions if isinstance(given, SymbolicMatrix) else sympy.true
    own = {str(symbol): symbol for symbol in wanted.symbols}
    names = {x: own.get(str(x), x) for x in sympy.Tuple(entries, stated).free_symbols}
    entries, stated = entries.xreplace(names), stated.xreplace(names)
    if wanted.are_listed and _is_the_recursion(entries, data):
        return None
    matrix = ExactMatrix(SymbolicMatrix(entries, stated))
    symbols = in_order([*names.values(), *wanted.symbols])
    points = allowed_values(joined(matrix.conditions, wanted.stated), symbols)
    for values in islice(points, _WITNESSES):
        with suppress(ExactinvError):
            if fault := first_misfit(matrix.subs(values), data.subs(values), Leeway()):
                place = ", ".join(f"{t} = {shown(x)}" for t, x in values.items())
                return Misfit(fault.step, f"at {place}, {fault.reason}")
    if not has_signs and _fits_formally(entries, data):
        return None
    raise Undecided(
        "no values were found at which the matrix fails, and no proof that it fits for all of "
        "them; give the parameters values"
    )


def _is_the_recursion(entries: Any, data: SpectralData) -> bool:
    """Whether these are the entries of the paper's theorem, which fit wherever the order holds."""
    if data.bandwidth < data.order - 1:
        return False
    with work.attempt(0.3), suppress(ExactinvError):
        return are_identical(list(entries), list(solve_symbolically(data).to_sympy()))
    return False


def _fits_formally(entries: Any, data: SpectralData) -> bool:
    """Whether the polynomials and the bandwidth are proved from the squares of the roots alone."""
    order, width = data.order, data.bandwidth
    polynomials = [polynomial.all_coeffs()[::-1] for polynomial in data.polynomials]
    formal = FormalExpressions([*entries, *(c for row in polynomials for c in row)])
    values: Any = iter(formal.values)
    rows = [list(islice(values, order)) for _ in range(order)]
    if not all(formal.is_zero(x) for j, row in enumerate(rows) for x in row[: max(0, j - width)]):
        return False
    columns = [Column(tuple(row[max(0, j - width) : j]), row[j]) for j, row in enumerate(rows)]
    steps: Any = parametric_steps(columns, data.window - 1, width, formal.field)
    for (step, _), row in zip(steps, polynomials):
        wanted = sum(c * formal.field.x**k for k, c in enumerate(islice(values, len(row))))
        if not formal.is_zero(step.spectrum.polynomial - wanted):
            return False
    return True

"""The proof of a proposed formula: its spectra, its dimension, and where it has the signs."""

from collections.abc import Iterator, Mapping, Sequence
from random import Random
from typing import Any

import sympy

from exactinv._base.errors import InputError, Undecided
from exactinv._data.spectral_data import SpectralData, amended, problem_of
from exactinv._forward.fitting import Leeway, first_misfit
from exactinv._numbers.terms import spend
from exactinv._parameters.continuum.rank import independent
from exactinv._parameters.continuum.signs import SignDemands
from exactinv._parameters.data import is_signed
from exactinv._parameters.fitting import parametric_misfit
from exactinv._parameters.symbolic import SymbolicMatrix
from exactinv._symbols import conditions
from exactinv._symbols.room import allowed_values

_POINTS = 60  # tried for one at which the conditions hold
_PART_COST = 100  # SymPy's share of the work, for each part of an expression
Point = dict[Any, Any]  # a SymPy fraction for each symbol


def points(symbols: Sequence[Any]) -> Iterator[Point]:
    """Values of the parameters: small positive ones first, then others of every sign and size."""
    yield {u: sympy.Rational(k + 1, 5 * k + 7) for k, u in enumerate(symbols)}
    draw = Random(0)
    for k in range(_POINTS):
        size = (30, 10, 1000)[k % 3]
        yield {
            u: sympy.Rational(draw.choice((-1, 1)) * draw.randint(1, 40), size + 1) for u in symbols
        }


def proved_formula(entries: Any, condition: Any, data: SpectralData) -> SymbolicMatrix:
    """The SymPy matrix as a formula that fits the data. Undecided says why it is none.

    The condition must keep the entries real and finite. It gains what the signs ask, and holds
    all around a point at which the Jacobian has full rank.
    """
    for entry in entries:
        spend(_PART_COST * sum(1 for _ in sympy.preorder_traversal(entry)))
    symbols = sorted(entries.free_symbols, key=lambda u: (len(u.name), u.name))
    demands = SignDemands(problem_of(data), entries) if is_signed(data) else None
    why = "no values were found at which its parameters are proved independent"
    for values in _allowed(condition, symbols):
        # Derivatives in balls are finite only away from poles and from the zeros of radicands.
        if independent(entries, values) != symbols:
            continue
        if demands is None:
            return _with_spectra(entries, condition, data)
        if (negated := demands.negated_rows(values)) is not None:
            signed = conditions.joined(condition, demands.condition(negated))
            formula = _with_spectra(_with_negated(entries, negated), signed, data)
            _check_signs(formula, values, data)
            return formula
        why = "no values were found at which it has the data's signs"
    raise Undecided(why)


def _allowed(condition: Any, symbols: Sequence[Any]) -> Iterator[Point]:
    yield from (values for values in points(symbols) if conditions.holds(condition, values))
    yield from allowed_values(condition, symbols)


def _with_negated(entries: Any, rows: set[int]) -> Any:
    def entry(i: int, j: int) -> Any:
        return entries[i, j] if (i in rows) == (j in rows) else -entries[i, j]

    return sympy.Matrix(*entries.shape, entry)


def _with_spectra(entries: Any, condition: Any, data: SpectralData) -> SymbolicMatrix:
    entries = sympy.ImmutableMatrix(entries)
    bare = amended(data, signs=None, column_signs=None, directions=None)
    try:
        misfit = parametric_misfit(SymbolicMatrix(entries, condition, False, None), bare, None)
    except InputError as error:
        raise Undecided(f"it is beyond the checker: {error}") from None
    if misfit is not None:
        raise Undecided(f"it leaves the spectra at step {misfit.step}")
    return SymbolicMatrix(entries, condition, False, None)


def _check_signs(formula: SymbolicMatrix, values: Mapping[Any, Any], data: SpectralData) -> None:
    """Let the checker confirm the signs at one point, and the directions, which do not move."""
    if misfit := first_misfit(formula.subs(values), data, Leeway()):
        raise Undecided(f"at step {misfit.step}, {misfit.reason}")

"""The paper's recursion on eigenvalues that hold symbols."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cmp_to_key
from itertools import combinations, groupby, islice, pairwise
from typing import Any

import sympy

from exactinv import formulas
from exactinv._base.errors import InputError, NoSolution, Undecided
from exactinv._data.spectral_data import SpectralData
from exactinv._parameters.data import parametric_spectra
from exactinv._parameters.symbolic import SymbolicMatrix
from exactinv._search.counting import dense_classes
from exactinv._steps.interlacing import Level, characters, known_levels
from exactinv._steps.recursion import Arithmetic, Eigenbasis, ImplicitColumn, Telescope
from exactinv._symbols.cells import cells, is_never_positive
from exactinv._symbols.expressions import definedness, read_opaquely
from exactinv._symbols.factoring import root_of_product
from exactinv._symbols.functions import RationalFunction
from exactinv._symbols.printers import shown
from exactinv._symbols.room import positive_sides
from exactinv._text.printing import to_sympy

MAX_LISTED_ORDER = 7  # an entry has up to (N-1)! terms
_MAX_DIGITS = 1000  # SymPy tests each integer under a root for being prime
_Value = tuple[Any, RationalFunction]  # an eigenvalue as it is written, and as a function
_TRANSCENDENTAL = (sympy.exp, sympy.log, sympy.sin, sympy.cos, sympy.tan, sympy.tanh)
_SYMPY = Arithmetic(lambda x: x if isinstance(x, sympy.Basic) else to_sympy(x), root_of_product)


def is_within_reach(data: SpectralData) -> bool:
    """Whether SymPy can write out the entries for these lists of eigenvalues."""
    numbers = sympy.Tuple(*map(tuple, data.spectra)).atoms(sympy.Rational)
    longest = max((max(abs(x.p), x.q) for x in numbers), default=0)
    return bool(data.order <= MAX_LISTED_ORDER and longest < 10**_MAX_DIGITS)


def solve_symbolically(data: SpectralData) -> SymbolicMatrix:
    """The matrix for listed eigenvalues, valid where they keep one order.

    NoSolution proves that they interlace on no open set of values.
    """
    if data.column_signs is not None:
        raise InputError("spectra with symbols take no column signs")
    if not is_within_reach(data):
        raise InputError(
            f"eigenvalues with symbols and signs go up to order {MAX_LISTED_ORDER}, as an entry "
            f"has up to (N-1)! terms, and hold integers of up to {_MAX_DIGITS:,} digits"
        )
    if any(data.directions):
        raise InputError("spectra with symbols take no directions")
    stated = parametric_spectra(data).stated
    spectra = _ascending(data.spectra, stated)
    matrix = sympy.zeros(data.order)
    eigenbasis: Eigenbasis = []
    conditions, steps = [], []
    for n, (inner, outer, text) in enumerate(zip([[], *spectra], spectra, ["", *data.signs])):
        values, levels = _levels(inner, outer)
        conditions += [low < high for low, high in pairwise(values)]
        steps.append(levels)
        sides = zip(characters(text or "+" * n, levels), known_levels(levels))
        implicit = ImplicitColumn(
            levels, [-1 if s == "-" and not level.is_sphere else 1 for s, level in sides]
        )
        later = [value for value, level in zip(values, levels) if level.after]
        telescope = Telescope(eigenbasis, implicit, later, _SYMPY)
        for i, entry in enumerate([*telescope.column(), formulas.diagonal_entry(inner, outer)]):
            matrix[i, n] = matrix[n, i] = _flattened(sympy.S(entry))
        eigenbasis = telescope.next_eigenbasis()
    conditions += [stated, *definedness(sympy.Tuple(*map(tuple, data.spectra)))]
    vectors = sympy.Matrix([vector for space in eigenbasis for vector in space.basis]).T
    unique = dense_classes(data.signs, steps[1:]) == 1
    return SymbolicMatrix(
        matrix.as_immutable(), sympy.And(*conditions), unique, vectors.as_immutable(), spectra
    )


def _flattened(entry: Any) -> Any:
    """The entry without products inside products, which SymPy may leave, but not in a pickle."""
    return entry.replace(
        lambda part: part.is_Mul and any(factor.is_Mul for factor in part.args),
        lambda part: sympy.Mul(*part.args),
    )


def _ascending(spectra: Sequence[Sequence[Any]], stated: Any) -> list[list[Any]]:
    """The spectra in an order in which they can interlace: as given, if possible.

    Values that are the same function are written alike.
    """
    given = [value for spectrum in spectra for value in spectrum]
    functions, known = read_opaquely([*given, *positive_sides(stated, on_open_sets=True)])
    known += functions[len(given) :]
    alike = iter((given[functions.index(f)], f) for f in functions[: len(given)])
    lists = [sorted(islice(alike, len(x)), key=cmp_to_key(_known_order)) for x in spectra]
    if (n := _impossible_step(lists, known)) is not None:
        if (others := _another_order(lists, known)) is None:
            needed = " <= ".join(shown(value) for value, _ in _chain(lists[n - 1], lists[n]))
            if not _are_independent(functions[0].field.symbols) and not _descends(lists, n):
                raise Undecided(
                    f"step {n}: the spectra interlace only if different expressions in {needed} "
                    "are equal; write equal eigenvalues alike"
                )
            raise NoSolution(
                f"step {n}: the spectra of A({n}) and A({n + 1}) do not interlace on any open set "
                f"of values of the parameters. As listed they need {needed}, and no other order "
                "helps",
                n,
            )
        lists = others
    return [[value for value, _ in spectrum] for spectrum in lists]


def _are_independent(parts: Sequence[Any]) -> bool:
    """Whether it is proved that no polynomial in these parts is zero on an open set."""
    others = [part for part in parts if not part.is_Symbol]
    return len(others) <= 1 and all(
        part in (sympy.pi, sympy.E)
        or (isinstance(part, _TRANSCENDENTAL) and part.args[0].is_Symbol)
        for part in others
    )


def _descends(lists: Sequence[Sequence[_Value]], n: int) -> bool:
    """Whether SymPy shows that the order of step n is broken for all values."""
    pairs = pairwise(_chain(lists[n - 1], lists[n]))
    return any(_known_order(low, high) > 0 for low, high in pairs)


def _known_order(first: _Value, second: _Value) -> int:
    """Where the symbols' assumptions leave the order open, it stays as given."""
    gap = sympy.expand(first[0] - second[0])
    return -1 if gap.is_negative else 1 if gap.is_positive else 0


def _chain(inner: Sequence[Any], outer: Sequence[Any]) -> list[Any]:
    """The values of two spectra, in the order that interlacing demands."""
    return [outer[0], *(x for pair in zip(inner, outer[1:]) for x in pair)]


def _gaps(inner: Sequence[_Value], outer: Sequence[_Value]) -> list[RationalFunction]:
    pairs = pairwise(function for _, function in _chain(inner, outer))
    return [high - low for low, high in pairs if high != low]


def _impossible_step(
    lists: Sequence[Sequence[_Value]], known: list[RationalFunction]
) -> int | None:
    """The first step by which the order of the lists is proved to hold on no open set."""
    steps = [_gaps(*pair) for pair in pairwise(lists)]

    def is_impossible(n: int) -> bool:
        return is_never_positive([*known, *(gap for gaps in steps[:n] for gap in gaps)])

    for n, pair in enumerate(pairwise(lists), 1):
        distinct = [key for key, _ in groupby(value for value, _ in _chain(*pair))]
        if _descends(lists, n) or len(set(distinct)) < len(distinct):
            return n
    if not steps or not is_impossible(len(steps)):
        return None
    return next(n for n in range(1, len(steps) + 1) if n == len(steps) or is_impossible(n))


def _another_order(
    lists: Sequence[Sequence[_Value]], known: list[RationalFunction]
) -> list[list[_Value]] | None:
    """An order in which the lists interlace on an open set. None proves that there is none.

    The order is the same throughout a cell in which no two different values meet.
    """
    pairs = (combinations([*inner, *outer], 2) for inner, outer in pairwise(lists))
    walls = [x - y for step in pairs for (_, x), (_, y) in step if x != y]
    for point in cells(lists[0][0][1].field, known, walls):
        ordered = [sorted(spectrum, key=lambda x: x[1].value(point)) for spectrum in lists]
        if all(gap.value(point) > 0 for pair in pairwise(ordered) for gap in _gaps(*pair)):
            return ordered
    return None


def _levels(inner: Sequence[Any], outer: Sequence[Any]) -> tuple[list[Any], list[Level]]:
    """The distinct values in the order that interlacing demands, and their multiplicities."""
    values = list(dict.fromkeys(_chain(inner, outer)))
    return values, [Level(inner.count(value), outer.count(value)) for value in values]

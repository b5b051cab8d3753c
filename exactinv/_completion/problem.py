"""What `complete` is asked: a matrix with unknowns, and eigenvalues of its leading blocks."""

from collections.abc import Mapping
from itertools import combinations
from typing import Any, NamedTuple

import sympy

from exactinv._base import limits
from exactinv._base.errors import InputError, each, located
from exactinv._completion.translation import Translation, check_expression
from exactinv._data.fields import counted, to_spectrum
from exactinv._data.spectra import is_parametric
from exactinv._data.spectrum import Spectrum
from exactinv._parameters.matrix import written_entries
from exactinv._symbols.conditions import relations
from exactinv._symbols.expressions import exact, in_order
from exactinv._symbols.formal import are_identical
from exactinv._symbols.printers import shown
from exactinv._symbols.text import Parser, to_names
from exactinv._text.convert import is_sequence, is_symbolic, items_of, to_number


class Problem(NamedTuple):
    """The checked input. Entries and ``conditions`` are SymPy's.

    ``spectra`` holds the eigenvalues that are numbers, and ``varying`` those that hold unknowns,
    both by the order of their block. ``conditions`` are relations such as t != 0, from a file.
    Pickles hold these fields, in this order.
    """

    rows: list[list[Any]]
    unknowns: list[Any]
    spectra: dict[int, Spectrum]
    varying: dict[int, list[Any]]
    conditions: list[Any]

    @property
    def orders(self) -> list[int]:
        """The orders of the blocks that have eigenvalues given, ascending."""
        return sorted({*self.spectra, *self.varying})

    def translation(self) -> Translation:
        """A ring that holds all the expressions and numbers of the problem."""
        lists = [*self.rows, *self.varying.values()]
        expressions = [value for values in lists for value in values]
        polynomials = [spectrum.polynomial for spectrum in self.spectra.values()]
        return Translation(self.unknowns, expressions, self.conditions, polynomials)


def to_problem(matrix: Any, spectrum: Any, unknowns: Any) -> Problem:
    """The arguments of `complete`, checked."""
    with located("unknowns"):
        names = None if unknowns is None else _names(unknowns)
    parser = Parser(names or {})
    rows = _rows(matrix, parser)
    spectra, varying = {}, {}
    for order, given in _blocks(spectrum, len(rows)).items():
        place = "the spectrum" if order == len(rows) else f"the spectrum of A({order})"
        with located(place):
            fixed, moving = _eigenvalues(given, parser)
        if (size := len(moving) + (fixed.size if fixed else 0)) > order:
            block = "the matrix" if order == len(rows) else "that block"
            raise InputError(
                f"{place} has {counted(size, 'eigenvalue')}, but {block} has order {order}"
            )
        if fixed is not None:
            spectra[order] = fixed
        if moving:
            varying[order] = moving
    conditions = relations(sympy.sympify(getattr(matrix, "conditions", True)))
    conditions += [sympy.Ne(divisor, 0, evaluate=False) for divisor in parser.divisors]
    problem = Problem(rows, [], spectra, varying, conditions)
    return problem._replace(unknowns=_unknowns(problem, names))


def _names(unknowns: Any) -> dict[str, Any]:
    """The symbol of each name. SymPy's symbols are taken whatever they are called."""
    if isinstance(unknowns, set | frozenset):
        unknowns = sorted(unknowns, key=str)
    names: dict[str, Any] = {}
    for item in unknowns if is_sequence(unknowns) else [unknowns]:
        names |= {str(item): item} if isinstance(item, sympy.Symbol) else to_names(item)
    return names


def _parsed(value: Any, parser: Parser) -> Any:
    return parser.parse(value) if isinstance(value, str) and parser.names else value


def _rows(matrix: Any, parser: Parser) -> list[list[Any]]:
    """The entries of a square, symmetric matrix."""
    if not hasattr(matrix, "to_sympy"):
        matrix = matrix.tolist() if hasattr(matrix, "tolist") else matrix
        if not is_sequence(matrix) or not all(map(is_sequence, matrix := list(matrix))):
            raise InputError("the matrix must be a SymPy matrix, an array, or a list of rows")
        matrix = [list(row) for row in matrix]
        for i, row in enumerate(matrix):
            for j, cell in enumerate(row):
                with located(f"row {i + 1}, column {j + 1}"):
                    row[j] = _parsed(cell, parser)
    limits.check("the order of a matrix with unknowns", len(matrix), limits.MAX_COMPLETED_ORDER)
    try:
        rows = written_entries(matrix)
    except InputError as error:
        if "unknown name" in str(error):
            raise InputError(f"{error}. Name the unknowns, as in unknowns='a,b'") from None
        raise
    if not rows:
        raise InputError("the matrix is empty")
    for i, row in enumerate(rows):
        for j, entry in enumerate(row):
            with located(f"row {i + 1}, column {j + 1}"):
                check_expression(entry)
    for i, j in combinations(range(len(rows)), 2):
        upper, lower = rows[i][j], rows[j][i]
        if not _are_equal(upper, lower):
            raise InputError(
                f"the matrix is not symmetric: entry ({i + 1}, {j + 1}) is {shown(upper)} "
                f"but entry ({j + 1}, {i + 1}) is {shown(lower)}"
            )
    return rows


def _are_equal(upper: Any, lower: Any) -> bool:
    if upper == lower:
        return True
    if not upper.free_symbols and not lower.free_symbols:
        return to_number(upper) == to_number(lower)
    return are_identical([upper], [lower]) or bool(sympy.expand(upper - lower) == 0)


def _blocks(spectrum: Any, size: int) -> dict[int, Any]:
    """The spectra by order. A mapping to numbers is one spectrum, as from ``eigenvals()``."""
    if not isinstance(spectrum, Mapping) or "polynomial" in spectrum:
        return {size: spectrum}
    if not spectrum:
        raise InputError("there are no spectra")
    if all(isinstance(count, int | sympy.Integer) for count in spectrum.values()):
        return {size: spectrum}
    blocks = {}
    for key, given in spectrum.items():
        if (order := limits.to_count(key, "the order of a block", 1)) > size:
            raise InputError(f"there is no block of order {order}: the matrix has order {size}")
        if order in blocks:
            raise InputError(f"the block of order {order} is given twice")
        blocks[order] = given
    return blocks


def _eigenvalues(given: Any, parser: Parser) -> tuple[Spectrum | None, list[Any]]:
    """The eigenvalues that are numbers, and those that hold symbols."""
    is_list = isinstance(given, list | tuple)
    if not is_list and not is_parametric(given):
        return to_spectrum(given), []
    if not is_sequence(given):
        raise InputError("with symbols in it, it must be a list of eigenvalues")

    def eigenvalue(item: Any) -> Any:
        if not is_symbolic(value := _parsed(item, parser)):
            return to_number(value)
        check_expression(value := exact(value))
        return value

    values = each(eigenvalue, items_of(given), "eigenvalue")
    moving = [value for value in values if is_symbolic(value)]
    fixed = [value for value in values if not is_symbolic(value)]
    return (Spectrum.from_values(fixed) if fixed or not moving else None), moving


def _unknowns(problem: Problem, names: dict[str, Any] | None) -> list[Any]:
    """The symbols to solve for: in the order of ``names``, or else those of the matrix."""
    places: dict[Any, str] = {}
    for i, row in enumerate(problem.rows):
        for j, entry in enumerate(row):
            for symbol in in_order(entry.free_symbols):
                places.setdefault(symbol, f"row {i + 1}, column {j + 1}")
    for relation in problem.conditions:
        for symbol in in_order(relation.free_symbols):
            places.setdefault(symbol, "the conditions")
    if names is None:
        names = {str(symbol): symbol for symbol in in_order(places)}
    for values in problem.varying.values():
        for symbol in in_order(sympy.Tuple(*values).free_symbols):
            places.setdefault(symbol, "the spectrum")
    limits.check("the number of unknowns", len(places), limits.MAX_PARAMETERS)
    found: dict[str, Any] = {}
    for symbol, place in places.items():
        if str(symbol) not in names:
            listed = ", ".join(names) or "none"
            raise InputError(f"{place}: {symbol} is not an unknown; the unknowns are: {listed}")
        if found.setdefault(str(symbol), symbol) != symbol:
            raise InputError(f"two symbols with different assumptions are both named {symbol}")
    for name, symbol in names.items():
        if name not in found:
            raise InputError(f"the unknown {name} does not occur in the matrix")
        if symbol != found[name] and symbol != sympy.Symbol(name, real=True):
            raise InputError(f"two symbols with different assumptions are both named {name}")
    return [found[name] for name in names]

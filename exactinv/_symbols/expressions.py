"""SymPy expressions as functions of a field, with all that they divide by as written."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import sympy
from flint import fmpq
from sympy.polys.rings import PolyElement

from exactinv._base import limits
from exactinv._base.errors import InputError
from exactinv._numbers.algebraic import Number, absolute
from exactinv._numbers.linear import in_pairs
from exactinv._symbols.conditions import nonzero, zeros
from exactinv._symbols.constants import NumberField
from exactinv._symbols.functions import Field, NotRational, RationalFunction, UnlikeRoots
from exactinv._symbols.printers import sympy_text
from exactinv._text.convert import is_symbolic, to_number
from exactinv._text.numerals import quoted
from exactinv._text.printing import to_sympy

_WITHIN_ONE = (sympy.sin, sympy.cos, sympy.tanh)


def exact(value: Any) -> Any:
    """A SymPy expression with symbols as it is, and any number as an exact one."""
    if not is_symbolic(value):
        return value if isinstance(value, PolyElement) else to_sympy(to_number(value))
    if not isinstance(value, sympy.Expr) or value.is_Matrix:
        raise InputError(f"expected an expression, found a SymPy {type(value).__name__}")
    return value


def in_order(symbols: Iterable[Any]) -> list[Any]:
    return sorted(set(symbols), key=sympy.default_sort_key)


def check_names(symbols: Iterable[Any]) -> None:
    names = sorted(map(str, symbols))
    if twice := [name for name in names if names.count(name) > 1]:
        raise InputError(f"two symbols with different assumptions are both named {twice[0]}")


class Reader:
    """A reader of SymPy's expressions into one ``field``.

    ``see`` every expression, then ``finish``, and then ``read`` each.

    With ``roots``, an entry may have a square root as a factor. With ``opaque``, any part that is
    no rational function stands as a parameter of its own.

    >>> from sympy.abc import t
    >>> from exactinv._symbols.factoring import factored
    >>> reader = Reader()
    >>> reader.see(1 / (1 + 1 / t))
    >>> reader.finish()
    >>> factored(reader.read(1 / (1 + 1 / t))), [factored(f) for f in reader.divisors]
    (t/(t + 1), [t, (t + 1)/t])
    """

    def __init__(self, *, roots: bool = False, opaque: bool = False) -> None:
        self._roots, self._opaque = roots, opaque
        self._symbols: set[Any] = set()
        self._numbers: dict[Any, Number] = {}
        self._known: dict[Any, RationalFunction] = {}
        self.divisors: list[RationalFunction] = []

    def _is_power(self, value: Any) -> bool:
        if not (value.is_Pow and value.exp.is_Rational):
            return False
        return value.exp.q == 1 or (self._roots and value.exp.q == 2 and bool(value.free_symbols))

    def see(self, value: Any) -> None:
        """Refuse what is no rational function, and note its parameters and irrational numbers."""
        if isinstance(value, PolyElement):
            for symbol in value.ring.symbols:
                self.see(symbol)
        elif value.is_Add or value.is_Mul:
            for part in value.args:
                self.see(part)
        elif self._is_power(value):
            limits.check("the degree", abs(int(value.exp.p)), limits.MAX_DEGREE)
            self.see(value.base)
        elif self._roots and isinstance(value, sympy.Abs) and value.free_symbols:
            self.see(value.args[0])
        elif not (value.is_Rational or value in self._symbols or value in self._numbers):
            self._see_leaf(value)

    def _see_leaf(self, value: Any) -> None:
        if value.is_real is False or value.has(sympy.I, sympy.nan, sympy.zoo, sympy.oo):
            raise InputError(f"{quoted(sympy_text(value))} is not a real expression")
        if value.is_Symbol or (self._opaque and not (value.is_Float or _is_algebraic(value))):
            self._symbols.add(value)
        elif not value.free_symbols:
            self._numbers[value] = to_number(value)
        else:
            raise NotRational(
                f"{quoted(sympy_text(value))} is not a rational function of the parameters; "
                "let a new parameter stand for it"
            )

    def finish(self, variable: Any = None) -> None:
        """Make the field. ``variable`` stands for x, if the expressions are polynomials."""
        try:
            numbers = NumberField(self._numbers.values())
        except InputError:
            if not self._opaque:
                raise
            self._symbols |= {x for x in self._numbers if not x.is_Float}
            self._numbers = {x: y for x, y in self._numbers.items() if x.is_Float}
            numbers = NumberField(())
        symbols = in_order(self._symbols - {variable})
        limits.check("the number of parameters", len(symbols), limits.MAX_PARAMETERS)
        if not self._opaque:
            check_names(symbols)
        self.field = Field(symbols, numbers)
        self._known = dict(zip([variable, *symbols], [self.field.x, *self.field.parameters]))
        self._known |= {value: self.field.of(x) for value, x in self._numbers.items()}

    def define(self, symbol: Any, value: RationalFunction) -> None:
        """Read this symbol as that function from now on."""
        self._known[symbol] = value

    def read(self, value: Any) -> RationalFunction:
        try:
            return self._read(value)
        except UnlikeRoots:
            raise NotRational(
                f"{quoted(sympy_text(value))} is neither a rational function of the parameters nor "
                "the square root of one; let a new parameter stand for the root"
            ) from None

    def _read(self, value: Any) -> RationalFunction:
        if isinstance(value, PolyElement):
            return self._polynomial(value)
        if value.is_Rational:
            return self.field.of(fmpq(int(value.p), int(value.q)))
        if value.is_Add or value.is_Mul:
            operation = RationalFunction.__add__ if value.is_Add else RationalFunction.__mul__
            return in_pairs(operation, [self._read(part) for part in value.args])
        if value not in self._known:
            self._known[value] = self._power(value) if value.is_Pow else self._size(value)
        return self._known[value]

    def _size(self, value: Any) -> RationalFunction:
        inside = self._read(value.args[0])
        return inside and self.field.radical(inside * inside)

    def _power(self, value: Any) -> RationalFunction:
        base, exponent = self._read(value.base), int(value.exp.p)
        if exponent < 0 and not base:
            raise InputError(
                f"{quoted(sympy_text(value))} divides by zero, whatever the parameters are"
            )
        if exponent < 0 and base.degree > 0:
            raise InputError("it divides by its variable x, so it is no polynomial")
        if exponent < 0 and not base.is_constant:
            self.divisors.append(base * base if base.roots else base)
        if value.exp.q == 2 and base:
            if base.roots:
                raise UnlikeRoots
            base = self.field.radical(base)
        degree = max(base.top.total_degree(), base.bottom.total_degree())
        limits.check("the degree", int(degree) * abs(exponent), limits.MAX_DEGREE)
        return base**exponent

    def _polynomial(self, value: Any) -> RationalFunction:
        """An element of one of SymPy's rational polynomial rings, without its expression."""
        places = [1 + self.field.symbols.index(symbol) for symbol in value.ring.symbols]
        terms, exponents = {}, [0] * self.field.context.nvars()
        for monomial, c in value.items():
            for place, exponent in zip(places, monomial):
                exponents[place] = exponent
            terms[tuple(exponents)] = fmpq(int(c.numerator), int(c.denominator))
        return self.field.fraction(self.field.context.from_dict(terms))


def read_opaquely(values: Sequence[Any]) -> tuple[list[RationalFunction], list[RationalFunction]]:
    """Any real expressions in one field, and what is known to be positive of its opaque parts."""
    reader = Reader(opaque=True)
    values = [x if x.is_rational_function() else sympy.expand(x) for x in values]
    for value in values:
        reader.see(value)
    reader.finish()
    bounds = []
    for part, u in zip(reader.field.symbols, reader.field.parameters):
        if part.is_number and part.is_comparable:
            # SymPy's evalf keeps track of its error, which is far below this margin.
            near = to_number(part.evalf(50, strict=True))
            margin = absolute(near) / 10**40
            bounds += [u - (near - margin), near + margin - u]
        elif isinstance(part, _WITHIN_ONE):
            bounds.append(1 - u * u)
    return [reader.read(value) for value in values], bounds


def _is_algebraic(value: Any) -> bool:
    try:
        to_number(value)
    except InputError:
        return False
    return True


def undivided(divisors: Sequence[Any]) -> Any:
    """The condition, in factors, that none of these expressions is zero."""
    reader = Reader(roots=True)
    for value in divisors:
        reader.see(value)
    reader.finish()
    values = [reader.read(value) for value in divisors]
    if not all(values):
        raise InputError("an expression divides by zero, whatever the parameters are")
    return nonzero(zeros([*(x * x if x.roots else x for x in values), *reader.divisors]))


def definedness(value: Any) -> Iterator[Any]:
    """The SymPy conditions under which any expression is defined and real, as it is written."""
    for part in sympy.postorder_traversal(value):
        if not (part.args and part.free_symbols):
            continue
        inside = part.args[0]
        if part.is_Pow and inside.free_symbols:
            if part.exp.is_Rational and part.exp.q > 1:
                yield inside >= 0
            if part.exp.is_negative:
                yield sympy.Ne(sympy.factor(sympy.numer(sympy.together(inside))), 0)
        elif isinstance(part, sympy.log):
            yield inside > 0
        elif isinstance(part, sympy.tan | sympy.sec):
            yield sympy.Ne(sympy.cos(inside), 0)
        elif isinstance(part, sympy.cot | sympy.csc):
            yield sympy.Ne(sympy.sin(inside), 0)
        elif isinstance(part, sympy.asin | sympy.acos):
            yield inside**2 <= 1

"""Spectra with parameters: each a list of eigenvalues, or a polynomial in x."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import reduce
from typing import Any

import sympy

from exactinv._base import limits
from exactinv._base.cached import cached_property
from exactinv._base.errors import InputError, each, located
from exactinv._symbols import conditions
from exactinv._symbols.eigenvalues import eigenvalues_of
from exactinv._symbols.expressions import Reader, definedness, exact, in_order
from exactinv._symbols.factoring import expression
from exactinv._symbols.functions import Field, RationalFunction
from exactinv._symbols.text import Parser, condition_list, function_text, name_of, to_names, written
from exactinv._symbols.values import assignment, remaining
from exactinv._symbols.work import budgeted
from exactinv._text.convert import is_sequence, is_symbolic, to_polynomial
from exactinv._text.printing import to_sympy

_MANY_TERMS = 300
Eigenvalues = tuple[Any, ...]  # SymPy expressions, in the order given
Coefficients = list[Any]  # the highest first


class ParametricSpectra:
    """Spectra with parameters. ``stated`` is a condition that came with them."""

    def __init__(
        self,
        items: Sequence[Eigenvalues | Coefficients | RationalFunction],
        condition: Any = sympy.true,
        labels: Sequence[str] | None = None,
    ) -> None:
        self.items, self.stated = list(items), condition
        self._labels = labels or [f"spectrum {k}" for k in range(1, len(self.items) + 1)]
        self.are_listed = all(isinstance(item, tuple) for item in self.items)
        # Listed eigenvalues may be any expressions, as long as nothing needs their polynomials.
        self.sizes: list[int] = (
            [len(item) for item in self.items if isinstance(item, tuple)]
            if self.are_listed
            else [p.degree for p in self.polynomials]
        )

    def reversed(self) -> ParametricSpectra:
        return ParametricSpectra(self.items[::-1], self.stated, self._labels[::-1])

    def read(self, reader: Reader) -> tuple[list[list[RationalFunction]], list[RationalFunction]]:
        """The eigenvalues where they are listed, and the polynomials. This finishes the reader."""
        items = [_coefficients(x) if isinstance(x, RationalFunction) else x for x in self.items]
        for label, item in zip(self._labels, items):
            with located(label):
                each(reader.see, item, "eigenvalue" if isinstance(item, tuple) else "coefficient")
        reader.finish()
        listed, polynomials = [], []
        for label, item in zip(self._labels, items):
            with located(label):
                limits.check("the size of a spectrum", len(item) - 1, limits.MAX_FAMILY_ORDER)
                values = [reader.read(value) for value in item]
                is_listed = isinstance(item, tuple)
                listed.append(values if is_listed else [])
                polynomials.append((_with_roots if is_listed else _monic)(values, reader))
        return listed, polynomials

    @cached_property
    def _functions(
        self,
    ) -> tuple[list[list[RationalFunction]], list[RationalFunction], list[RationalFunction]]:
        if given := [item for item in self.items if isinstance(item, RationalFunction)]:
            return [[] for _ in given], given, []
        reader = Reader()
        return *self.read(reader), reader.divisors

    @property
    def polynomials(self) -> list[RationalFunction]:
        """Monic in x."""
        return self._functions[1]

    @property
    def roots(self) -> list[list[RationalFunction]]:
        """The eigenvalues of the spectra that were given by them."""
        return self._functions[0]

    @property
    def field(self) -> Field:
        return self.polynomials[0].field

    @property
    def condition(self) -> Any:
        """The stated condition, and that nothing which the spectra divide by is zero."""
        divisors = conditions.zeros(self._functions[2])
        return conditions.joined(self.stated, conditions.nonzero(divisors))

    @cached_property
    def symbols(self) -> list[Any]:
        if not self.are_listed:
            return in_order([*self.field.symbols, *self.stated.free_symbols])
        return in_order(sympy.Tuple(*self.items, self.stated).free_symbols)

    def eigenvalues(self) -> list[list[Any]]:
        """The eigenvalues as given, or the roots of a polynomial."""
        found = []
        with budgeted():
            for k, item in enumerate(self.items):
                if isinstance(item, tuple):
                    found.append(list(item))
                else:
                    with located(self._labels[k]):
                        found.append(eigenvalues_of(self.polynomials[k], self.condition).values())
        return found

    def in_sympy(self) -> list[Any]:
        is_taken = "x" in map(str, self.symbols)
        x = sympy.Dummy("x") if is_taken else sympy.Symbol("x")
        if self.are_listed:
            return [
                sympy.Poly(sympy.prod(x - y for y in values), x) for values in self.eigenvalues()
            ]
        return [_poly(p, x) for p in self.polynomials]

    def plain(self) -> tuple[list[Any], dict[str, Any]]:
        """What a pickle holds: the spectra, and the other arguments of SpectralData for them."""
        items = [_coefficients(x) if isinstance(x, RationalFunction) else x for x in self.items]
        given = [
            x if isinstance(x, tuple) else {"polynomial": [c.as_expr() for c in x]} for x in items
        ]
        return given, {"parameters": [], "conditions": conditions.relations(self.stated)}

    def document(self) -> dict[str, Any]:
        """The keys of a data file."""
        spectra: list[Any] = []
        for k, item in enumerate(self.items):
            if isinstance(item, tuple):
                with located(self._labels[k]):
                    each(Reader(roots=True).see, item, "eigenvalue")
                spectra.append([*map(written, item)])
            elif (p := self.polynomials[k]).degree == 1:
                spectra.append([function_text(-p[0])])
            else:
                if len(p.top) > _MANY_TERMS and self.field.numbers.degree == 1:
                    p = p.numerator  # long fractions are slow to write and to read
                spectra.append({"polynomial": [*map(function_text, p.coefficients()[::-1])]})
        extra = self.stated if self.are_listed else self.condition
        if not self.are_listed and extra == conditions.real_and_finite(self.polynomials):
            extra = sympy.true  # the coefficients say it
        return {
            "parameters": [*map(name_of, self.symbols)],
            "spectra": spectra,
            "conditions": condition_list(extra, self.symbols),
        }

    def __eq__(self, other: object) -> bool:
        """Whether the eigenvalues as written agree, or the polynomials. Parameters go by name."""
        if not isinstance(other, ParametricSpectra):
            return NotImplemented
        if self.sizes != other.sizes:
            return False
        if self.are_listed and other.are_listed:
            renamed = sympy.Tuple(*other.items).xreplace(self._namesakes(other))
            return bool(sympy.Tuple(*self.items) == renamed)
        return self.first_difference(other) is None

    def _namesakes(self, other: ParametricSpectra) -> dict[Any, Any]:
        own = {str(symbol): symbol for symbol in self.symbols}
        return {x: own.get(str(x), x) for x in other.symbols}

    def first_difference(self, other: ParametricSpectra) -> int | None:
        """The index of the first polynomial that is not identically the other's."""
        if self.field.is_like(other.field):
            mine, theirs = self.polynomials, [self.field.adopted(p) for p in other.polynomials]
        else:
            first, second = ([*map(_coefficients, x.polynomials)] for x in (self, other))
            names = self._namesakes(other)
            both = ParametricSpectra(
                [*first, *([c.xreplace(names) for c in item] for item in second)]
            )
            mine, theirs = both.polynomials[: len(first)], both.polynomials[len(first) :]
        return next((k for k, (p, q) in enumerate(zip(mine, theirs)) if p != q), None)

    def specialised(self, arguments: Sequence[Any]) -> tuple[list[Any], Any]:
        """The spectra at the values given to ``subs``, and the condition that is left, or None."""
        given = assignment(arguments, self.symbols)
        if self.are_listed:
            needed = sympy.And(self.stated, *definedness(sympy.Tuple(*self.items)))
        else:
            needed = conditions.joined(self.condition, conditions.real_and_finite(self.polynomials))
        left = remaining(needed, given)

        def at(values: Sequence[Any]) -> list[Any]:
            return [value.xreplace(given) for value in values]

        items = self.plain()[0]
        spectra = [
            at(x) if isinstance(x, tuple) else {"polynomial": at(x["polynomial"])} for x in items
        ]
        return spectra, left if left.free_symbols else None


def to_parametric_spectra(
    items: Sequence[Any],
    parameters: Any,
    given_conditions: Any = None,
    labels: Sequence[str] | None = None,
) -> ParametricSpectra:
    """Spectra from tuples of eigenvalues, or any form of polynomials. Text may hold the names."""
    parser = Parser({} if parameters is None else to_names(parameters))
    labels = labels or [f"spectrum {k}" for k in range(1, len(items) + 1)]
    converted = []
    for label, item in zip(labels, items):
        with located(label):
            converted.append(_item(item, parser))
    with located("conditions"):
        extra = [_relation(x, parser) for x in _parts(given_conditions)]
    return ParametricSpectra(converted, conditions.joined(*extra, parser.condition), labels)


def _parts(given: Any) -> list[Any]:
    return [] if given is None else list(given) if is_sequence(given) else [given]


def _relation(given: Any, parser: Parser) -> Any:
    found = parser.relation(given) if isinstance(given, str) else given
    if not isinstance(found, sympy.logic.boolalg.Boolean) or not all(
        part.is_Relational and part.rel_op != "==" for part in conditions.relations(found)
    ):
        raise InputError("each must be an inequality that can hold, such as t != 0 or s < t")
    return found


def _item(item: Any, parser: Parser) -> Eigenvalues | Coefficients | RationalFunction:
    if isinstance(item, RationalFunction):
        return item
    if isinstance(item, tuple):
        if not item:
            raise InputError("the spectrum is empty")
        return tuple(each(lambda x: _value(x, parser.parse), item, "eigenvalue"))
    if isinstance(item, Mapping):
        item = item["polynomial"]
    if isinstance(item, list | tuple):
        return each(lambda x: _value(x, parser.coefficient), item, "coefficient")
    if isinstance(item, str) and parser.names:
        if "x" in parser.names:
            raise InputError("x is a parameter here, so give the polynomial by its coefficients")
        item = parser.parse(item, sympy.Symbol("x"))
    elif not has_parameters(item):
        return [to_sympy(c) for c in to_polynomial(item).coefficients()[::-1]]
    return _expanded_in_x(item, parser)


def _value(value: Any, parse: Any) -> Any:
    return parse(value) if isinstance(value, str) else exact(value)


def has_parameters(polynomial: Any) -> bool:
    """Whether it is a SymPy polynomial with a symbol besides its variable."""
    if isinstance(polynomial, sympy.Poly):
        return bool(polynomial.free_symbols_in_domain) or not polynomial.is_univariate
    return is_symbolic(polynomial) and len(polynomial.free_symbols) > 1


def _expanded_in_x(item: Any, parser: Parser) -> Coefficients:
    if isinstance(item, sympy.Poly) and item.is_univariate:
        ring = item.domain
        is_plain = ring.is_PolynomialRing and all(x.is_Symbol for x in ring.symbols)
        if is_plain and (ring.dom.is_ZZ or ring.dom.is_QQ):
            return list(item.rep.to_list())
        return [*map(exact, item.all_coeffs())]
    given = exact(item.as_expr() if isinstance(item, sympy.Poly) else item)
    if not (named := [symbol for symbol in given.free_symbols if str(symbol) == "x"]):
        raise InputError("a polynomial with parameters must be in x, or be a SymPy Poly")
    reader = Reader()
    reader.see(given)
    reader.finish(variable=named[0])
    found = _coefficients(reader.read(given))
    parser.divisors += map(expression, reader.divisors)
    return found


def _monic(values: Sequence[RationalFunction], reader: Reader) -> RationalFunction:
    x = reader.field.x
    polynomial = reduce(lambda total, c: total * x + c, values, reader.field.zero)
    if polynomial.degree < 1:
        raise InputError("a characteristic polynomial must have degree 1 or more")
    if not (lead := polynomial[polynomial.degree]).is_constant:
        reader.divisors.append(lead)
    return polynomial.monic()


def _with_roots(values: Sequence[RationalFunction], reader: Reader) -> RationalFunction:
    return reduce(RationalFunction.__mul__, (reader.field.x - y for y in values))


def _coefficients(polynomial: RationalFunction) -> Coefficients:
    return [expression(c) for c in polynomial.coefficients()[::-1]]


def _poly(polynomial: RationalFunction, x: Any) -> Any:
    field = polynomial.field
    if field.numbers.degree > 1 or not polynomial.bottom.is_one() or not field.symbols:
        return sympy.Poly(_coefficients(polynomial), x)
    terms = {(*map(int, m[:-2]),): to_sympy(c) for m, c in polynomial.top.terms()}
    return sympy.Poly.from_dict(terms, x, *field.symbols).eject(*field.symbols)

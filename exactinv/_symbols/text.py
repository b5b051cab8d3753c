"""Text with declared parameters as SymPy expressions, and back. Nothing is run as code."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import sympy
from flint import fmpq

from exactinv._base import limits
from exactinv._base.errors import InputError, Undecided
from exactinv._numbers.algebraic import as_rational, terms_of
from exactinv._numbers.terms import allowance, height
from exactinv._symbols.conditions import assumed, relations
from exactinv._symbols.expressions import undivided
from exactinv._symbols.factoring import expanded, factored
from exactinv._symbols.functions import RationalFunction
from exactinv._symbols.printers import shown
from exactinv._text import syntax
from exactinv._text.convert import is_sequence, to_number
from exactinv._text.numerals import plain_number, quoted
from exactinv._text.parse import tree_number
from exactinv._text.printing import to_sympy, to_text
from exactinv._text.syntax import Call, Name, Node, Power, Product, Sum

_LONG = 200  # characters of a polynomial that is worth reading without SymPy's expressions
_TERM = re.compile(r"([-+]?)([0-9]++)?(?:/([1-9][0-9]*+))?((?:\*?[^\W\d]\w*+(?:\^[0-9]{1,4})?)*+)")
_RELATION = re.compile(r"(!=|==|>=|<=|>|<)")

Names = Mapping[str, Any]  # each parameter's SymPy symbol


def to_names(parameters: Any) -> dict[str, Any]:
    """The symbol for each name, from "t,s" or from a list of names or symbols.

    >>> to_names("t, s")
    {'t': t, 's': s}
    """
    if isinstance(parameters, str):
        parameters = re.findall(r"[^\s,]+", parameters)
    items = list(parameters) if is_sequence(parameters) else [parameters]
    limits.check("the number of parameters", len(items), limits.MAX_PARAMETERS)
    for item in items:
        if not isinstance(item, str | sympy.Symbol) or not is_a_name(str(item)):
            raise InputError(
                f"{quoted(str(item))} cannot name a parameter: a name starts with a letter, "
                "and is no function or constant"
            )
    return {str(x): sympy.Symbol(x, real=True) if isinstance(x, str) else x for x in items}


def is_a_name(text: str) -> bool:
    try:
        return text != "pi" and syntax.parse(text) == Name(text)
    except InputError:
        return False


class Parser:
    """A parser of text with parameters.

    It notes the ``divisors``, as SymPy would turn t/t into 1 and forget t = 0.

    >>> parser = Parser(to_names("t"))
    >>> parser.parse("2t^2/t + sqrt(8)"), parser.divisors
    (2*t + 2*sqrt(2), [t])
    """

    def __init__(self, names: Names) -> None:
        self.names = dict(names)
        self.divisors: list[Any] = []

    def parse(self, text: str, variable: Any = None) -> Any:
        """The SymPy expression. ``variable`` is the symbol that x stands for, in a polynomial."""
        if (plain := plain_number(text)) is not None:
            return to_sympy(plain)
        names = self.names if variable is None else self.names | {"x": variable}
        try:
            with limits.one_input(), allowance(limits.MAX_PRODUCTS + len(text)):
                return self._value(syntax.parse(text), names, 1)
        except (InputError, Undecided, ZeroDivisionError) as error:
            cause = "division by zero" if isinstance(error, ZeroDivisionError) else error
            raise InputError(f"cannot read {quoted(text)}: {cause}") from None

    def coefficient(self, text: str) -> Any:
        """The expression; but a long sum of monomials as an element of a SymPy polynomial ring."""
        if len(text) < _LONG or not self.names or re.search(r"\w\s+\w", text):
            return self.parse(text)
        places = {name: k for k, name in enumerate(self.names)}
        terms: dict[tuple[int, ...], Any] = {}
        for term in re.findall(r"[-+][^-+]*+|[^-+]++", text.replace(" ", "")):
            match = _TERM.fullmatch(term)
            # Only `3/4*s*t^2` and `s*t^2`: whatever else there is, the grammar decides.
            if not match or len(term) > 4000 or not _is_plain(*match.groups()[1:]):
                return self.parse(text)
            exponents = [0] * len(places)
            for name, _, power in (x.partition("^") for x in match[4].split("*") if x):
                if name not in places or not (power or "1").isdecimal():
                    return self.parse(text)
                exponents[places[name]] += int(power or 1)
            limits.check("the degree", max(exponents), limits.MAX_DEGREE)
            c = sympy.QQ(int(match[1] + (match[2] or "1")), int(match[3] or 1))
            terms[tuple(exponents)] = terms.get(tuple(exponents), 0) + c
        ring = sympy.ring(list(self.names.values()), sympy.QQ)[0]
        return ring.from_dict(terms)

    def relation(self, text: str) -> Any:
        """The relation in text such as "t != 0" or "s < t"."""
        if len(parts := _RELATION.split(text)) != 3:
            raise InputError(f"cannot read {quoted(text)} as a condition such as t != 0 or s < t")
        return sympy.Rel(self.parse(parts[0]) - self.parse(parts[2]), 0, parts[1])

    @property
    def condition(self) -> Any:
        """The condition that nothing read so far divides by zero."""
        return undivided(list(dict.fromkeys(self.divisors)))

    def _value(self, node: Node, names: Names, power: int) -> Any:
        """The expression for a node. ``power`` is the product of the exponents around it."""
        if isinstance(node, Name) and node.name != "pi":
            if node.name not in names:
                declared = ", ".join(self.names) or "none"
                raise InputError(
                    f"unknown name {quoted(node.name)}; the parameters are: {declared}"
                )
            return names[node.name]
        if next(_names_in(node), None) is None:
            number = tree_number(node)
            digits = limits.digits_of(height(terms_of(number))) * power
            limits.check("the number of digits in a power", digits, limits.MAX_DIGITS)
            return to_sympy(number)
        match node:
            case Sum(added, subtracted):
                terms = [self._value(term, names, power) for term in added]
                return sympy.Add(*terms, *(-self._value(x, names, power) for x in subtracted))
            case Product(factors, divisors):
                below = [self._divisor(self._value(x, names, power)) ** -1 for x in divisors]
                return sympy.Mul(*(self._value(x, names, power) for x in factors), *below)
            case Power(base, exponent) if next(_names_in(exponent), None) is None:
                return self._power(base, as_rational(tree_number(exponent)), names, power)
        what = node.function if isinstance(node, Call) else "a power with an exponent"
        name = next(_names_in(node.exponent if isinstance(node, Power) else node))
        self._value(Name(name), names, 1)
        raise InputError(
            f"{what} of {name} is not a rational function; let a new parameter stand for it"
        )

    def _power(self, base: Node, exponent: fmpq | None, names: Names, power: int) -> Any:
        if exponent is None:
            raise InputError("an exponent must be rational")
        power *= max(1, abs(int(exponent.p)))
        limits.check("the degree", power, limits.MAX_DEGREE)
        value = self._value(base, names, power)
        return (self._divisor(value) if exponent < 0 else value) ** to_sympy(exponent)

    def _divisor(self, value: Any) -> Any:
        if value.free_symbols:
            self.divisors.append(value)
        elif not to_number(value):
            raise ZeroDivisionError
        return value


def _is_plain(top: str | None, bottom: str | None, monomial: str) -> bool:
    return monomial[:1] in ("", "*") if top else not bottom and monomial[:1].isalpha()


def _names_in(node: Node) -> Iterator[str]:
    children: Iterable[Node] = ()
    match node:
        case Name(name) if name != "pi":
            yield name
        case Sum(first, second) | Product(first, second):
            children = (*first, *second)
        case Power(base, exponent):
            children = (base, exponent)
        case Call(function, arguments) if function != "CRootOf":
            children = arguments
    for child in children:
        yield from _names_in(child)


def name_of(symbol: Any) -> str:
    if not is_a_name(str(symbol)):
        raise InputError(f"a file cannot hold the parameter {quoted(str(symbol))}: rename it")
    return str(symbol)


def written(value: Any) -> str:
    """Text that a Parser reads back to the same expression or relation, with its numbers exact."""
    if value.is_Relational:
        return f"{written(value.lhs)} {value.rel_op} {written(value.rhs)}"
    if not value.free_symbols:
        return to_text(to_number(value))
    # The grammar has no absolute value. Inside a product, SymPy would turn sqrt(t^2) back into one.
    value = value.replace(sympy.Abs, lambda x: sympy.Symbol(f"sqrt(({written(x)})^2)"))
    odd = value.atoms(sympy.Float, sympy.NumberSymbol, sympy.AlgebraicNumber) - {sympy.pi}
    return shown(value.xreplace({x: to_sympy(to_number(x)) for x in odd}))


def condition_list(condition: Any, symbols: Iterable[Any]) -> list[str]:
    """The relations for a file, with what the symbols assume of their signs."""
    signs = [relation for symbol in symbols for relation in assumed(symbol)]
    return [written(relation) for relation in (*relations(condition), *signs)]


def condition_text(condition: Any) -> str:
    """The condition for people, as in "t != 0 and (s = 0 or t = 1)"."""
    if isinstance(condition, sympy.And | sympy.Or):
        parts = sorted(condition.args, key=sympy.default_sort_key)
        texts = (condition_text(x) if x.is_Relational else f"({condition_text(x)})" for x in parts)
        return (" and " if isinstance(condition, sympy.And) else " or ").join(texts)
    if not getattr(condition, "is_Relational", False):
        return "always" if condition else "never"
    return f" {condition.rel_op.replace('==', '=')} ".join(map(shown, condition.args))


def function_text(value: RationalFunction) -> str:
    """The text of a function free of x and of roots. SymPy would be slow over a long one."""
    field = value.field
    if field.numbers.degree > 1 and not value.bottom.is_one():
        return written(factored(value))  # a rational denominator would add the conjugate poles
    if field.numbers.degree > 1 or not value.bottom.is_one():
        return written(expanded(value) / expanded(value.denominator))
    names, text = [name_of(symbol) for symbol in field.symbols], []
    for exponents, c in value.top.terms():
        powers = [x if e == 1 else f"{x}^{e}" for x, e in zip(names, exponents[1:]) if e]
        size = [] if powers and abs(c) == 1 else [str(abs(c))]
        text += ["-" if c < 0 else "+", "*".join(size + powers)]
    return (text[0].strip("+") + " ".join(text[1:])) if text else "0"

"""Any real expressions as rational functions, in which each square root is one more variable.

Its square is known, and nothing else. So an identity that is found holds wherever the expressions
are defined, but one may be missed.
"""

from collections.abc import Sequence
from typing import Any

import sympy
from flint import fmpz

from exactinv._algebra.ring import coefficients
from exactinv._symbols.expressions import Reader
from exactinv._symbols.functions import RationalFunction
from exactinv._text.sympy_radical import sympy_radical

_SMOOTH_BITS = 24  # larger primes are too dear to find


class FormalExpressions:
    """Any real expressions as functions of one ``field``, which are their ``values``.

    >>> from sympy.abc import t
    >>> root = sympy.sqrt(2 * t + 2)
    >>> formal = FormalExpressions([(1 + root) ** 2, 2 * t + 3 + sympy.sqrt(8 * t + 8)])
    >>> formal.is_zero(formal.values[0] - formal.values[1])
    True
    """

    def __init__(self, expressions: Sequence[Any]) -> None:
        self._variables: dict[Any, Any] = {}  # by radicand, the inner ones first
        self._replacements: dict[Any, Any] = {}
        replaced = [self._without_roots(value) for value in expressions]
        reader = Reader(opaque=True)
        for value in (*replaced, *self._variables, *self._variables.values()):
            reader.see(value)
        reader.finish()
        self.field = reader.field
        self._squares: list[tuple[int, RationalFunction]] = []
        for radicand, variable in self._variables.items():
            square = reader.read(radicand)
            same = [k for k, known in self._squares if known == square]
            if same:
                reader.define(variable, self.field.parameters[same[0]])
            else:
                self._squares.append((self.field.symbols.index(variable), square))
        self.values = [reader.read(value) for value in replaced]

    def _without_roots(self, value: Any) -> Any:
        if value not in self._replacements:
            self._replacements[value] = self._replacement(value)
        return self._replacements[value]

    def _replacement(self, value: Any) -> Any:
        if value.is_Add or value.is_Mul:
            return value.func(*map(self._without_roots, value.args))
        if isinstance(value, sympy.Abs):
            return self._root(self._without_roots(value.args[0]) ** 2)
        if value.is_Pow and value.exp.is_Rational and value.exp.q <= 2:
            base = self._without_roots(value.base)
            return (base if value.exp.q == 1 else self._root(base)) ** value.exp.p
        return value

    def _root(self, radicand: Any) -> Any:
        """The square root, with that of each prime in its rational factor apart."""
        content, rest = radicand.as_content_primitive()
        pieces = fmpz(int(content.p * content.q)).factor_smooth(_SMOOTH_BITS)
        powers = [(sympy.Integer(int(prime)), int(count)) for prime, count in pieces]
        if rest != 1:
            powers.append((rest, 1))
        root = sympy.Rational(1, content.q)
        for base, count in powers:
            root *= base ** (count // 2)
            if count % 2:
                root *= self._variables.setdefault(base, sympy.Dummy())
        return root

    @property
    def meaning(self) -> dict[Any, Any]:
        """The square root for which each added variable stands."""
        roots: dict[Any, Any] = {}
        for radicand, variable in self._variables.items():
            roots[variable] = sympy_radical(radicand.xreplace(roots))
        return roots

    def is_zero(self, value: RationalFunction) -> bool:
        """Whether a function of this field is proved to be zero wherever it is defined."""
        return not self._without_squares(value.numerator)

    def reduced(self, value: RationalFunction) -> RationalFunction:
        """The same function, with the square of each root replaced by its radicand."""
        return self._without_squares(value.numerator) / self._without_squares(value.denominator)

    def _without_squares(self, polynomial: RationalFunction) -> RationalFunction:
        field, rest = self.field, polynomial
        for k, square in reversed(self._squares):
            if rest.top.degrees()[k + 1] < 2:
                continue
            parts = [*map(field.fraction, coefficients(rest.top, field.context.names()[k + 1]))]
            total = field.zero
            for power, part in enumerate(parts):
                total += part * square ** (power // 2) * field.parameters[k] ** (power % 2)
            rest = total / rest.denominator
        return rest


def are_identical(first: Sequence[Any], second: Sequence[Any]) -> bool:
    """Whether each expression is proved equal to its partner wherever both are defined."""
    pairs = [pair for pair in zip(first, second, strict=True) if pair[0] != pair[1]]
    if not pairs:
        return True
    formal = FormalExpressions([x for pair in pairs for x in pair])
    return all(formal.is_zero(x - y) for x, y in zip(formal.values[::2], formal.values[1::2]))

"""Changes of parameter that make a square root rational, as sqrt(1 - u^2) is on a circle."""

from collections.abc import Sequence

from exactinv._algebra.ring import coefficients
from exactinv._numbers.algebraic import Number
from exactinv._symbols.factoring import radicands, square_root
from exactinv._symbols.functions import RationalFunction

Change = tuple[int, RationalFunction]  # a parameter's number, from 0, and what takes its place


class NeedsRoot(Exception):
    """The field of the coefficients lacks the square root of this positive number."""

    def __init__(self, square: Number) -> None:
        self.square = square


def root_in_field(value: RationalFunction) -> RationalFunction:
    """A square root, with no number under a radical of its own. May raise NeedsRoot."""
    root = square_root(value)
    for square in (value.field.radicands[k] for k in sorted(root.roots)):
        if square.is_constant and square.number() > 0:
            raise NeedsRoot(square.number())
    return root


def squaring(value: RationalFunction) -> list[Change] | None:
    """Changes after which the function is a square. None proves nothing."""
    if not (under := radicands([square_root(value)])):
        return []
    (radicand,) = under
    for k in reversed(range(len(value.field.symbols))):
        parts = _coefficients(radicand, k)
        if len(parts) == 2:
            return [(k, (value.field.parameters[k] ** 2 - parts[0]) / parts[1])]
        if len(parts) == 3 and (changes := _on_ellipse(parts, k)) is not None:
            return changes
    return None


def _on_ellipse(parts: Sequence[RationalFunction], k: int) -> list[Change] | None:
    """For r^2 - b (u - c)^2, put u = c + 2 r t / (1 + b t^2), once r is rational."""
    b = -parts[2]
    centre = parts[1] / (2 * b)
    r_square = parts[0] + b * centre * centre
    if (changes := squaring(r_square)) is None:
        return None
    b, centre, r_square = (changed(x, changes) for x in (b, centre, r_square))
    root = square_root(b)
    if not radicands([root]):
        root = root_in_field(b)
    t = b.field.parameters[k] * root.radical / root  # takes the square factors out of b
    return [*changes, (k, centre + 2 * root_in_field(r_square) * t / (1 + b * t * t))]


def changed(value: RationalFunction, changes: Sequence[Change]) -> RationalFunction:
    """The function, which has no roots, after each of the changes in turn."""
    for k, image in changes:
        top, bottom = (_horner(part, k, image) for part in (value.numerator, value.denominator))
        value = top / bottom
    return value


def _horner(polynomial: RationalFunction, k: int, image: RationalFunction) -> RationalFunction:
    total = polynomial.field.zero
    for c in reversed(_coefficients(polynomial, k)):
        total = total * image + c
    return total


def _coefficients(polynomial: RationalFunction, k: int) -> list[RationalFunction]:
    field = polynomial.field
    return list(map(field.fraction, coefficients(polynomial.top, field.context.names()[k + 1])))

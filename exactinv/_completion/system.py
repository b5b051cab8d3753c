"""The equations in as small a ring as they allow.

An entry beside the diagonal often counts only by its square, as in a tridiagonal matrix. Each such
variable doubles the number of zeros, and so does each square root among the coefficients. So a
variable that every equation has only in even, or only in odd powers, gives way to its square.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product

from flint import fmpq, fmpq_mpoly

from exactinv._algebra.finite import Point
from exactinv._algebra.metering import pay
from exactinv._algebra.real_points import Domain
from exactinv._algebra.ring import Ring, variables_of
from exactinv._completion.translation import ANY_SIGN, Translation
from exactinv._numbers.algebraic import terms_of

Powers = tuple[tuple[str, int], ...]


class System:
    """The ``equations`` in a smaller ``ring``, and the ``domain`` of their zeros.

    The unknowns keep their names, but those in ``squared`` stand for their squares here. Constants
    that no equation needs are left out.
    """

    def __init__(self, translation: Translation, equations: Sequence[fmpq_mpoly]) -> None:
        self.source, self._signs = translation.ring, translation.signs
        self.squared, equations = _made_even(self.source, _with_reciprocals(translation, equations))
        used = {name for equation in equations for name in variables_of(equation)}
        constants = [value for name, value in self.source.constants.items() if name in used]
        monomials = [monomial for value in constants for monomial in terms_of(value)]
        self.ring = Ring().extended(self.source.unknowns, monomials)
        self._renamed = {name: name for name in self.source.unknowns}
        for atom in self.ring.atoms:
            self._renamed[self.source.name_of(atom)] = self.ring.name_of(atom)
        self.equations = [self.parts(equation)[()] for equation in equations if equation]
        signs = {
            name: frozenset(map(abs, allowed)) if name in self.squared else allowed
            for name, allowed in self._signs.items()
        }
        restricted = {name: allowed for name, allowed in signs.items() if allowed != ANY_SIGN}
        self.domain = Domain(restricted, is_bounded=False)

    def parts(self, polynomial: fmpq_mpoly) -> dict[Powers, fmpq_mpoly]:
        """A polynomial of the ``source`` ring, by its monomials in what this ring lacks.

        Those are the constants that were left out, and the first powers of the squared variables.
        """
        names, context = self.source.context.names(), self.ring.context
        places = {name: context.variable_to_index(new) for name, new in self._renamed.items()}
        tables: dict[Powers, dict[tuple[int, ...], fmpq]] = {}
        for exponents, coefficient in polynomial.terms():
            inside, outside = [0] * context.nvars(), []
            for name, power in zip(names, map(int, exponents)):
                left = power
                if name in self.squared:
                    inside[places[name]], left = divmod(power, 2)
                elif name in places:
                    inside[places[name]], left = power, 0
                if left:
                    outside.append((name, left))
            tables.setdefault(tuple(outside), {})[tuple(inside)] = coefficient
        return {powers: context.from_dict(table) for powers, table in tables.items()}

    def sign_choices(self, point: Point) -> dict[str, list[int]]:
        """The signs that each squared variable can take at a zero."""
        choices = {}
        for name in self.squared:
            is_zero = point.sign(self.ring.variable(name)) == 0
            choices[name] = [0] if is_zero else sorted(self._signs[name] - {0})
        return choices


def signings(choices: Mapping[str, Sequence[int]]) -> Iterator[dict[str, int]]:
    """Every way to give each variable one of its signs."""
    return (dict(zip(choices, signs)) for signs in product(*choices.values()))


def _parities(equation: fmpq_mpoly, name: str) -> set[int]:
    """The remainders by 2 of the powers of a variable."""
    pay(1 + len(equation) // 4)
    place = equation.context().variable_to_index(name)
    return {int(monomial[place]) % 2 for monomial in equation.monoms()}


def _with_reciprocals(
    translation: Translation, equations: Sequence[fmpq_mpoly]
) -> list[fmpq_mpoly]:
    """The equations, with (v w)^2 = 1 for v w = 1 where only this one keeps v and w from squaring.

    Both have one and the same sign, so the two say the same.
    """
    ring, equations = translation.ring, list(equations)
    for pair in translation.reciprocals:
        both = ring.variable(pair[0]) * ring.variable(pair[1])
        others = [equation for equation in equations if equation != both - 1]
        if all(len(_parities(equation, name)) == 1 for equation in others for name in pair):
            equations = [*others, both**2 - 1]
    return equations


def _made_even(ring: Ring, equations: list[fmpq_mpoly]) -> tuple[list[str], list[fmpq_mpoly]]:
    """The unknowns that can be squared, and equations that have only even powers of them.

    An equation that is odd in v is multiplied by v, which keeps its zeros. If v is the square root
    of an integer, it then drops out.
    """
    radicands = {ring.name_of(atom): atom for atom in ring.atoms if isinstance(atom, int)}
    squared = []
    for name in (*radicands, *reversed(ring.unknowns)):
        parities = [_parities(equation, name) for equation in equations]
        if any(len(parity) > 1 for parity in parities):
            continue
        variable = ring.variable(name)
        if name not in radicands and all((f // variable**2).is_zero() for f in equations):
            continue  # it has no square to gain from
        equations = [f * variable if odd == {1} else f for f, odd in zip(equations, parities)]
        if name in radicands:
            equations = [f % (variable**2 - radicands[name]) for f in equations]
        else:
            squared.append(name)
    return squared, equations

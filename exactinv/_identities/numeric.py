"""Statements at particular numbers: exactly, or in balls."""

from collections.abc import Callable, Collection, Mapping
from typing import Any

from flint import arb, fmpq

from exactinv._base import limits
from exactinv._base.errors import InputError, Undecided, located
from exactinv._data.rows import to_rows
from exactinv._identities.results import Counterexample
from exactinv._identities.statement import Setting
from exactinv._identities.world import Equation, Equations, Values, World
from exactinv._numbers import radicals
from exactinv._numbers.algebraic import Number, ball
from exactinv._numbers.balls import may_vanish, working_precision
from exactinv._text.convert import is_sequence, to_number
from exactinv._text.printing import to_text
from exactinv.formulas._arithmetic import Scalar

VARIABLES = ("x", "y", "matrix", "point")
_DOUBLINGS = 7  # of the precision, before balls that stay wide are given up

Claim = Callable[[World], Equations]
Numbers = dict[str, Any]  # exact values of some of the VARIABLES


class Pole(InputError):
    """A statement divides by zero. The cause says where."""


def read_numbers(given: Mapping[str, Any], parameters: Collection[str] = ()) -> Numbers:
    """Exact values for some of the VARIABLES, and of these further parameters."""
    if not isinstance(given, Mapping) or not given:
        raise InputError("the numbers are a dictionary, such as {'x': [0, 2], 'y': [1, 4]}")
    numbers: Numbers = {}
    for name, value in given.items():
        if name not in VARIABLES and name not in parameters:
            raise InputError(f"unknown variable {name!r}; the variables are {', '.join(VARIABLES)}")
        is_list = name in ("x", "y", "matrix")
        with located(name):
            numbers[name] = _read_list(name, value) if is_list else to_number(value)
    return numbers


def _read_list(name: str, value: Any) -> list[Any]:
    if name != "matrix" and not is_sequence(value):
        raise InputError("expected a list of numbers")
    items = to_rows(value) if name == "matrix" else list(value)
    limits.check("the length", len(items), limits.MAX_CHECKED_ORDER + 1)
    if name == "matrix":
        return [[row.get(j, fmpq(0)) for j in range(len(items))] for row in items]
    return [to_number(item) for item in items]


def values_for(setting: Setting, numbers: Numbers) -> Values:
    """The numbers that the statement uses: of n+1 nodes x, the first n if it has no more."""
    if missing := [name for name in setting.variables if name not in numbers]:
        raise InputError(f"it needs numbers for {' and '.join(missing)}")
    used = {name: numbers[name] for name in setting.variables}
    n = len(used["matrix"]) - 1 if "matrix" in used else len(used["y" if "y" in used else "x"])
    if n not in setting.orders(n):
        wanted = f"n {'=' if setting.largest else '>='} {setting.smallest}"
        raise InputError(f"it is stated for {wanted}, and these numbers have n = {n}")
    if "x" in used:
        if not n + setting.extra_x <= len(used["x"]) <= n + 1:
            raise InputError(
                f"with {n} numbers y it needs {n + setting.extra_x} numbers x, not {len(used['x'])}"
            )
        used["x"] = used["x"][: n + setting.extra_x]
    values = setting.values(n, _arbitrary)
    parameters = {name: numbers.get(name, value) for name, value in values.parameters.items()}
    return values._replace(parameters=parameters, **used)


def _arbitrary(name: str, k: int, _: int) -> fmpq:
    """A value for a variable that need not be given, such as the t of a polynomial identity."""
    return fmpq((k + 2) ** 3 + len(name), 101)


def check_exactly(claim: Claim, values: Values, *, some: bool = False) -> Counterexample | None:
    """The first equation that fails at these numbers, if there is one."""
    for equation in _equations(claim, World(values, fmpq(1), _exact_root, is_sampling=some)):
        left, right = (fmpq(0) + _rational(side) for side in equation[:2])
        if left != right:
            return _counterexample(values, equation.where, to_text(left), to_text(right))
    return None


def check_in_balls(claim: Claim, values: Values, digits: int) -> Counterexample | None:
    """An equation whose sides are proved to differ, or None if all agree to that many digits."""
    for doubling in range(_DOUBLINGS):
        with working_precision((4 * digits + 64) << doubling):
            equations = _equations(claim, World(values.map(ball), arb(1), _ball_root))
            sides = [(arb(_rational(a)), arb(_rational(b)), where) for a, b, where in equations]
            for left, right, where in sides:
                if not may_vanish(left - right):
                    return _counterexample(values, where, left.str(digits), right.str(digits))
            unit = arb(10) ** -digits
            if all(abs(left - right) < unit * abs(left).max(arb(1)) for left, right, _ in sides):
                return None
    raise Undecided(
        f"the balls stay wider than {digits} digits, so a denominator is zero or very nearly so; "
        "the exact check can tell which"
    )


def _equations(claim: Claim, world: World) -> list[Equation]:
    try:
        equations = list(claim(world))
    except ZeroDivisionError as zero:
        raise Pole("these numbers make a denominator zero") from zero
    if not equations and not world.is_sampling:
        raise InputError("it says nothing here, as these numbers do not meet its premises")
    return equations


def _rational(side: Scalar) -> Scalar:
    """A side without variables is an int or a Fraction, which FLINT does not mix with."""
    return to_number(side) if hasattr(side, "as_integer_ratio") else side


def _require_real(radicand: Scalar) -> None:
    if radicand < 0:
        raise InputError("these numbers do not interlace, so a square root is not real")


def _exact_root(value: Number) -> Number:
    _require_real(value)
    return radicals.sqrt(value)


def _ball_root(value: arb) -> arb:
    _require_real(value)
    return value.sqrt()


def _counterexample(values: Values, where: str, left: str, right: str) -> Counterexample:
    shown = values.map(to_text)._asdict()
    numbers = {name: shown[name] for name in VARIABLES if shown[name]}
    numbers |= shown["parameters"] | {name: str(k) for name, k in values.wholes.items()}
    for name, items in shown["lists"].items():
        numbers[f"{name}[]" if name in numbers else name] = items
    return Counterexample(values.n, numbers, where, left, right)

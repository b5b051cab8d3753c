"""Numbers at which to try a statement. Nothing is proved by them, unless one refutes it."""

from collections.abc import Sequence
from contextlib import suppress
from random import Random

from flint import fmpq

from exactinv._base.errors import InputError
from exactinv._identities.language.evaluation import meets_real_conditions
from exactinv._identities.language.tree import Condition
from exactinv._identities.numeric import check_exactly
from exactinv._identities.region import Region
from exactinv._identities.results import Counterexample
from exactinv._identities.statement import Statement
from exactinv._identities.world import Values

_SPREADS = 2, 3, 6, 11, 40, 100  # of the numbers in a counterexample, small ones first
# Spreads at which a false equation is unlikely to hold by chance. The last is tried first, and the
# others after a pole. At a large order there are enough numbers for short ones to do.
_WIDE, _SMALL_ORDER = (2**24, 2**20, 2**16, 2**5), 8
_DRAWS = 200  # of the parameters, to meet the conditions on them
_FAR = 37  # A whole number is also tried this far above its least value.
_LARGEST_WHOLE = 1000  # whole numbers are exponents, and must stay cheap
_MOST_POINTS = 40  # choices of whole numbers in the search for a counterexample


class NoSample(Exception):
    """No parameters were found that meet the conditions."""


def search(statement: Statement, n: int, wholes: dict[str, int]) -> Counterexample | None:
    """Numbers of order n, small if that can be, at which the statement fails.

    None proves nothing. Raises InputError if the statement had no value at any of the numbers.
    """
    draw = Random(n)

    def attempt(spread: int) -> Counterexample | None:
        values = _sample(statement, n, draw, spread)._replace(wholes=wholes)
        return check_exactly(statement.equations, _admitted(statement, values, draw), some=True)

    for wide in reversed(_WIDE if n > _SMALL_ORDER else _WIDE[:-1]):
        try:
            found = attempt(wide)
        except InputError as error:
            refusal = error
            continue
        for spread in _SPREADS if found else ():
            with suppress(InputError, NoSample):
                if small := attempt(spread):
                    return small
        return found
    raise refusal


def _sample(statement: Statement, n: int, draw: Random, spread: int) -> Values:
    """Integers with x_1 < y_1 < point < x_2 < y_2 < ..., which meet most hypotheses."""
    line = [fmpq(0)]
    for _ in range(2 * n + 2):
        line.append(line[-1] + draw.randint(1, spread))
    point = line.pop(3)
    nodes = {"x": line[1::2], "y": line[2::2], "point": [point]}
    return statement.setting.values(
        n,
        lambda name, k, _: nodes[name][k] if name in nodes else fmpq(draw.randint(-spread, spread)),
    )


def _admitted(statement: Statement, values: Values, draw: Random) -> Values:
    """The values, with parameters that are moved until they meet the conditions."""
    chain = statement.chains[0]
    conditions = [each for each in chain.conditions if each.is_real]
    for _ in range(_DRAWS):
        if not conditions or meets_real_conditions(chain, values):
            return values
        values = _near_boundary(draw.choice(conditions), values, draw)
    raise NoSample


def _near_boundary(condition: Condition, values: Values, draw: Random) -> Values:
    known = {"n": values.n, **values.wholes, **values.parameters}
    multiples = dict(condition.difference.multiples)
    name = draw.choice([name for name in multiples if name in values.parameters])
    difference = condition.difference.constant + sum(
        times * known.get(other, 1) for other, times in multiples.items()
    )
    step = fmpq(draw.choice([-1, 1]) * draw.randint(1, 9), draw.choice([1, 2, 11, 101]))
    moved = known[name] - difference / multiples[name] + (0 if condition.relation == "=" else step)
    return values._replace(parameters={**values.parameters, name: moved})


def whole_numbers(region: Region, names: Sequence[str], n: int) -> list[dict[str, int]]:
    """Values for those names at this n: small ones first, then near n, at the end, and far off."""
    points: list[tuple[dict[str, int], Region]] = [({}, region.fixing("n", n))]
    for name in names:
        points = [
            ({**point, name: k}, part.fixing(name, k))
            for point, part in points
            if not part.is_empty
            for k in _telling_values(part, name, n)
        ]
        if len(points) > _MOST_POINTS:
            half = _MOST_POINTS // 2
            points.sort(key=lambda item: sum(item[0].values()))
            points = points[:half] + Random(n).sample(points[half:], half)
    return [point for point, part in points if not part.is_empty]


def _telling_values(region: Region, name: str, n: int) -> list[int]:
    least, largest = int(region.least({name: 1})), min(region.largest({name: 1}), _LARGEST_WHOLE)
    values = {least, least + 1, n - 1, n}
    if n <= _SMALL_ORDER:
        values |= {*range(least, least + 6), n - 2, n + 1, least + _FAR}
    if largest < _LARGEST_WHOLE:
        values.add(int(largest))
    return sorted(k for k in values if least <= k <= largest)

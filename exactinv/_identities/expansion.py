"""The proof for one n: put a free symbol for every variable, and expand."""

from itertools import count

from exactinv._identities.general.one_order import holds_throughout
from exactinv._identities.general.proof import region_for
from exactinv._identities.quotients import Effort, Field
from exactinv._identities.statement import Statement
from exactinv._identities.world import World

_MORE_ROOTS = 3  # a statement takes one square root for each y_r, and a few of its own


def expands_to_zero(statement: Statement, n: int, effort: Effort | None = None) -> bool:
    """Whether left minus right is the zero rational function in every equation at order n."""
    numbers = count()
    positions = statement.setting.values(n, lambda *_: next(numbers))
    if any(chain.wholes for chain in statement.chains):
        (chain,) = statement.chains
        region = region_for(chain, statement.setting.vocabulary).fixing("n", n)
        return holds_throughout(statement.equations, positions, region, effort or Effort())
    field = Field(next(numbers), n + _MORE_ROOTS, effort)
    world = World(positions.map(field.symbols.__getitem__), field.constant(1), field.sqrt)
    return all(field.vanishes(left - right) for left, right, _ in statement.equations(world))

"""Which prover is asked what, and how their answers become one verdict."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from exactinv import _limits
from exactinv._errors import InputError, Undecided, located
from exactinv._identities import numeric
from exactinv._identities.catalogue import CATALOGUE, find
from exactinv._identities.expansion import expands_to_zero
from exactinv._identities.generic import derive
from exactinv._identities.residues import OutOfReach
from exactinv._identities.results import Result, Verification
from exactinv._identities.statement import Statement
from exactinv._progress import report

DEFAULT_ORDER = 4
_COUNTEREXAMPLE_ORDER = 8  # how far to look when a proof for every n leaves a remainder


def verify(
    *ids: str | Iterable[str],
    as_printed: bool = False,
    up_to: int = DEFAULT_ORDER,
    method: str | None = None,
    at: Mapping[str, Any] | None = None,
    digits: int | None = None,
) -> Verification:
    """Prove the paper's identities: those with the given ids, or all.

    Each is expanded in free symbols for n up to ``up_to``, and proved for every n by residues
    where that applies. ``method`` ("expansion" or "residues") asks one prover alone.
    ``as_printed`` takes the misprinted forms, and refutes them.

    ``at`` gives numbers for ``x``, ``y``, ``matrix`` or ``point``, for a spot check in place of a
    proof: exact, or in balls of ``digits`` digits.

    >>> verify("xi-product", "cubic-trace")
    xi-product   proved for every n, by residues
    cubic-trace  proved for n = 1..4, by expansion
    2 statements: 1 proved for every n, 1 proved for the n shown.
    """
    _check_options(up_to, method, at, digits)
    named = _flattened(ids)
    statements = selected(named, as_printed)
    judge: Callable[[Statement], Result]
    if at is None:
        judge = partial(prove, up_to=up_to, method=method)
    else:
        judge = partial(spot_check, numbers=numeric.read_numbers(at), digits=digits)
    results, refusals = [], []
    for done, statement in enumerate(statements):
        report("verifying", done, len(statements))
        try:
            with located(statement.id):
                printed = as_printed and statement.misprint
                results.append(_misprint(statement, judge, at) if printed else judge(statement))
        except InputError as error:  # Unless it was asked for by name, it just does not apply.
            if named:
                raise
            refusals.append(str(error))
    if not results:
        cause = next((r for r in refusals if "needs numbers for" not in r), refusals[0])
        raise InputError(f"no statement applies; for example, {cause}")
    return Verification(results)


def selected(ids: Iterable[str], as_printed: bool) -> list[Statement]:
    named = [find(id) for id in ids]
    return named or [each for each in CATALOGUE.values() if each.misprint or not as_printed]


def prove(statement: Statement, up_to: int = DEFAULT_ORDER, method: str | None = None) -> Result:
    """Both provers, where no method is named: each guards the other."""
    if method == "residues":
        try:
            return by_residues(statement)
        except OutOfReach as reason:
            raise InputError(f"residues do not apply, as {reason}") from None
    expanded = by_expansion(statement, up_to)
    if method == "expansion" or expanded.holds is False:
        return expanded
    try:
        derived = by_residues(statement)
    except OutOfReach:
        return expanded
    return expanded if derived.holds is None else derived


def by_residues(statement: Statement) -> Result:
    steps, closes = derive(statement)
    result = replace(_open(statement, "residues"), steps=tuple(steps))
    if closes:
        return replace(result, holds=True, orders="all")
    return _refuted(result, statement, statement.setting.orders(_COUNTEREXAMPLE_ORDER))


def by_expansion(statement: Statement, up_to: int) -> Result:
    result, proved = _open(statement, "expansion"), list[int]()
    for n in statement.setting.orders(up_to):
        try:
            if not expands_to_zero(statement, n):
                return _refuted(result, statement, [n])
        except Undecided as reason:
            result = replace(result, undecided=True, note=f"not expanded at n = {n}: {reason}")
            break
        proved.append(n)
    return replace(result, holds=True if proved else None, orders=proved)


def spot_check(statement: Statement, numbers: numeric.Numbers, digits: int | None = None) -> Result:
    result, values = _open(statement, "spot-check"), numeric.values_for(statement.setting, numbers)
    try:
        if digits is None:
            found = numeric.check_exactly(statement.claim, values)
        else:
            found = numeric.check_in_balls(statement.claim, values, digits)
    except Undecided as reason:
        return replace(result, undecided=True, note=str(reason))
    return replace(result, holds=False if found else None, agrees=not found, counterexample=found)


def _misprint(
    statement: Statement, judge: Callable[[Statement], Result], at: Mapping[str, Any] | None
) -> Result:
    """The printed form at its counterexample or at the user's numbers, beside the corrected one."""
    misprint = statement.misprint
    assert misprint is not None
    printed = replace(statement, latex=misprint.latex, claim=misprint.claim)
    if at is None:
        result = spot_check(printed, numeric.read_numbers(misprint.example))
        result = replace(
            result, method="counterexample", agrees=None, undecided=bool(result.agrees)
        )
    else:
        result = judge(printed)
    return replace(result, note=result.note or misprint.correction, corrected=judge(statement))


def _open(statement: Statement, method: Any) -> Result:
    hypotheses = statement.setting.hypotheses
    return Result(statement.id, statement.place, statement.latex, hypotheses, None, method)


def _refuted(result: Result, statement: Statement, orders: Iterable[int]) -> Result:
    """A remainder that does not cancel counts as a refutation only with numbers that show it."""
    try:
        found = numeric.find_counterexample(statement.claim, statement.setting, orders)
    except Undecided as reason:
        return replace(result, undecided=True, note=str(reason))
    return replace(result, holds=False, counterexample=found)


def _flattened(ids: Iterable[Any]) -> list[Any]:
    groups = (id if isinstance(id, Iterable) and not isinstance(id, str) else [id] for id in ids)
    return [id for group in groups for id in group]


def _check_options(up_to: int, method: str | None, at: object, digits: int | None) -> None:
    _check_count("the highest order", up_to, _limits.MAX_EXPANDED_ORDER)
    if method not in (None, "residues", "expansion"):
        raise InputError(f"the method is 'residues' or 'expansion', not {method!r}")
    if at is not None and method is not None:
        raise InputError("a spot check at given numbers uses no method of proof: give one of them")
    if digits is not None:
        _check_count("the number of digits", digits, _limits.MAX_DECIMALS)
        if at is None:
            raise InputError("digits are for a spot check: give numbers too")


def _check_count(what: str, value: object, limit: int) -> None:
    if not isinstance(value, int) or value < 1:
        raise InputError(f"{what} must be a positive integer, not {value!r}")
    _limits.check(what, value, limit)

"""`verify`: which of the paper's statements are judged, and how."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from exactinv._base import limits
from exactinv._base.errors import InputError, Undecided, located
from exactinv._base.progress import report
from exactinv._identities import numeric
from exactinv._identities.catalogue import CATALOGUE, find, remark
from exactinv._identities.judging import DEFAULT_ORDER, Trial, check_count, unjudged
from exactinv._identities.results import Result, Verification
from exactinv._identities.statement import Statement


def verify(
    *ids: str | Iterable[str],
    as_printed: bool = False,
    up_to: int = DEFAULT_ORDER,
    method: str | None = None,
    at: Mapping[str, Any] | None = None,
    digits: int | None = None,
) -> Verification:
    """Prove the paper's identities: all, or those with these ids or places ("16", "A", "Lemma 8").

    Each is expanded in free symbols for n up to ``up_to``, and proved for every n unless it is
    about one size. ``method`` ("expansion", or "residues" for every n) asks one prover alone.
    ``as_printed`` takes the misprinted forms, and refutes them.

    ``at`` gives numbers for ``x``, ``y``, ``matrix`` or ``point``, for a spot check in place of a
    proof: exact, or in balls of ``digits`` digits.

    >>> verify("cubic-trace", "16")
    cubic-trace             proved for every n, by algebra
    eigenvector-last-entry  proved for every n, by residues, in corrected form
    2 statements: 2 proved for every n; 1 corrected from the paper.
    """
    _check_options(up_to, method, at, digits)
    names = _flattened(ids)
    statements = selected(names, as_printed)
    parameters = {name for each in statements for name in each.setting.parameters}
    numbers = None if at is None else numeric.read_numbers(at, parameters)

    def judge(statement: Statement) -> Result:
        if numbers is not None:
            return spot_check(statement, numbers, digits)
        return Trial(statement, tell).verdict(up_to, method)

    results, refusals = [], []
    for done, statement in enumerate(statements):
        tell = partial(_report, statement.id, done, len(statements))
        tell("")
        try:
            with located(statement.id):
                printed = as_printed and statement.misprint
                results.append(_misprint(statement, judge, at) if printed else judge(statement))
        except InputError as error:  # Unless it was asked for by its id, it just does not apply.
            if statement.id in names:
                raise
            refusals.append(str(error))
    if refusals and not results:
        cause = next((r for r in refusals if "needs numbers for" not in r), refusals[0])
        raise InputError(f"no statement applies; for example, {cause}")
    return Verification(results, remarks(names))


def _report(id: str, done: int, total: int, task: str) -> None:
    report(f"{id}: {task}" if task else id, done, total)


def selected(names: Iterable[str], as_printed: bool) -> list[Statement]:
    """The statements with these ids and places, once each; with ``as_printed``, the misprinted."""
    groups = [find(name) for name in names] or [list(CATALOGUE.values())]
    if as_printed:
        groups = [[each for each in group if each.misprint] or group for group in groups]
    return list({each.id: each for group in groups for each in group}.values())


def remarks(names: Iterable[str]) -> list[str]:
    """The remark on each of these places that has no statement."""
    return list(dict.fromkeys(filter(None, map(remark, names))))


def spot_check(statement: Statement, numbers: numeric.Numbers, digits: int | None = None) -> Result:
    result = unjudged(statement, "spot-check")
    values = numeric.values_for(statement.setting, numbers)
    try:
        if digits is None:
            found = numeric.check_exactly(statement.equations, values)
        else:
            found = numeric.check_in_balls(statement.equations, values, digits)
    except Undecided as reason:
        return replace(result, undecided=True, note=str(reason))
    return replace(result, holds=False if found else None, agrees=not found, counterexample=found)


def _misprint(
    statement: Statement, judge: Callable[[Statement], Result], at: Mapping[str, Any] | None
) -> Result:
    """The printed form at its counterexample or at the user's numbers, beside the corrected one."""
    misprint, printed = statement.misprint, statement.as_printed()
    assert misprint is not None
    if at is None:
        result = spot_check(printed, numeric.read_numbers(misprint.example))
        result = replace(
            result, method="counterexample", agrees=None, undecided=bool(result.agrees)
        )
    else:
        result = judge(printed)
    return replace(result, note=result.note or misprint.correction, corrected=judge(statement))


def _flattened(ids: Iterable[Any]) -> list[Any]:
    groups = (id if isinstance(id, Iterable) and not isinstance(id, str) else [id] for id in ids)
    return [id for group in groups for id in group]


def _check_options(up_to: int, method: str | None, at: object, digits: int | None) -> None:
    check_count("the highest order", up_to, limits.MAX_EXPANDED_ORDER)
    if method not in (None, "residues", "expansion"):
        raise InputError(f"the method is 'residues' or 'expansion', not {method!r}")
    if at is not None and method is not None:
        raise InputError("a spot check at given numbers uses no method of proof: give one of them")
    if digits is not None:
        check_count("the number of digits", digits, limits.MAX_DECIMALS)
        if at is None:
            raise InputError("digits are for a spot check: give numbers too")

"""`prove`: an identity of the user's own, or the closed form of an expression."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from exactinv._base import limits
from exactinv._base.errors import InputError, Undecided
from exactinv._base.progress import report
from exactinv._identities.general.display import in_language
from exactinv._identities.general.prover import Case, Prover, closings
from exactinv._identities.judging import DEFAULT_ORDER, Trial, check_count, unjudged
from exactinv._identities.language import tree as t
from exactinv._identities.language.evaluation import ZeroDivisor
from exactinv._identities.language.reading import error_at, read
from exactinv._identities.language.words import for_users
from exactinv._identities.numeric import Pole
from exactinv._identities.quotients import Effort
from exactinv._identities.results import Result
from exactinv._identities.statement import Setting, Statement

_ALLOWANCE = 60_000_000  # products of two terms, for each piece of algebra: some seconds
_LISTS = {"x": "x", "p": "x", "y": "y", "q": "y"}


def prove(text: str, *, step: bool = False, up_to: int = DEFAULT_ORDER) -> Result:
    """Prove an identity in sums and products over the nodes x and y, for every n >= 1.

    The result ``holds`` if the sides are equal wherever they are defined. If it does not, exact
    numbers refute it. If ``holds`` is None it is undecided, and proved for its ``orders`` alone,
    which go up to ``up_to``. Text without ``=`` gets a ``closed_form``, proved likewise.
    With ``step``, x has n+1 nodes, and ``h``, ``xi2[i]`` and ``b2[j]`` are those of that step.

    >>> prove("sum(i, sum(j, Cinv[i,j])) = sum(j, x[j]) - sum(i, y[i])").verdict
    'proved for every n, by residues'
    >>> prove("sum(j, 1/((a - x[j])*p'(x[j])))").closed_form
    '1/p(a)'
    """
    if not isinstance(text, str):
        raise InputError(f"an identity is text, such as 'sum(j, 1) = n', not {type(text).__name__}")
    check_count("the highest order", up_to, limits.MAX_EXPANDED_ORDER)
    chain = read(text, for_users(step))
    statement = _statement(chain, step)
    try:
        result = (_judged if chain.sides[1:] else _closed)(statement, up_to)
        return replace(result, _text=" ".join(chain.text.split()))
    except Pole as pole:
        zero = pole.__cause__
        if not isinstance(zero, ZeroDivisor):
            raise
        where = ", ".join(f"{name} = {k}" for name, k in {"n": zero.n, **zero.names}.items())
        raise error_at(chain.text, zero.start, f"this divides by zero when {where}") from None


def _statement(chain: t.Chain, step: bool) -> Statement:
    words = {part.word.name for side in chain.sides for part in t.walk(side) if type(part) is t.Use}
    lists = sorted({_LISTS[name] for name in words & _LISTS.keys()})
    nodes = [f"{z}_1..{z}_{'(n+1)' if step and z == 'x' else 'n'}" for z in lists]
    hypotheses = [f"{' and '.join(nodes)} are distinct"] if nodes else []
    hypotheses += [f"{f} is monic with roots {_LISTS[f]}" for f in "pq" if f in words]
    if chain.parameters:
        hypotheses.append(f"for any {', '.join(chain.parameters)}")
    setting = Setting(
        tuple(lists),
        "; ".join([*hypotheses, "no divisor is zero"]),
        for_users(step),
        extra_x=int(step),
        parameters=chain.parameters,
    )
    return Statement("identity", "", setting, chain.text.replace("\n", " "))


def _tell(task: str) -> None:
    report(task, 0, 1)


def _judged(statement: Statement, up_to: int) -> Result:
    result = Trial(statement, _tell, _ALLOWANCE).verdict(up_to)
    return replace(result, holds=None) if result.undecided else result


def _closed(statement: Statement, up_to: int) -> Result:
    """The rules propose a closed form. It is then read back, and proved like any other claim."""
    chain, setting = statement.chains[0], statement.setting
    Trial(statement, _tell).search(range(1, DEFAULT_ORDER + 1))  # Is it defined?
    effort = Effort(_ALLOWANCE, lambda: _tell("closing"))
    try:
        for prover in closings(chain, setting.vocabulary, effort):
            try:
                return _first_proved(statement, _forms(prover), up_to)
            except Undecided as error:
                reason = str(error)
    except Undecided as error:
        reason = str(error)
    note = f"no closed form was found, as {reason}"
    return replace(unjudged(statement, "residues"), undecided=True, note=note)


def _first_proved(statement: Statement, forms: Iterator[str], up_to: int) -> Result:
    for form in forms:
        if len(claim := f"{statement.claim} = {form}") > limits.MAX_IDENTITY_LENGTH:
            raise Undecided("the form that the rules give is too long to be read back")
        with suppress(InputError):  # It may have no value at some small n.
            if result := _judged(replace(statement, claim=claim), up_to):
                return replace(result, closed_form=form)
    raise Undecided("the form that the rules give is not proved for every n")


def _forms(prover: Prover) -> Iterator[str]:
    """Formulas for all the cases of the free indices, the simplest first."""
    algebra, cases = prover.algebra, prover.cases
    general = cases[-1]
    yield in_language(algebra, general.sides[0])
    if cases[1:]:
        terms = [(case, in_language(algebra, case.sides[0])) for case in cases]
        yield " + ".join(
            "*".join([*_deltas(case, cases), *([] if form == "1" else [f"({form})"])]) or "1"
            for case, form in terms
            if form != "0"
        )


def _deltas(case: Case, cases: list[Case]) -> Iterator[str]:
    """Factors that are all 1 exactly in this case."""
    for name, position in case.positions.items():
        if position.name != name:
            yield f"delta[{name},{position.name}]"
            continue
        others = {each.positions[name].name: each.positions[name] for each in cases}
        for other, place in others.items():
            if other != name and (place.fixed or place in case.positions.values()):
                yield f"(1 - delta[{name},{other}])"

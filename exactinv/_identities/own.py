"""`prove`: an identity of the user's own, or the closed form of an expression."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

from exactinv._base import limits
from exactinv._base.errors import InputError, Undecided
from exactinv._base.progress import report
from exactinv._identities import understanding
from exactinv._identities.general.bounds import Split
from exactinv._identities.general.display import in_language
from exactinv._identities.general.proof import region_for
from exactinv._identities.general.prover import Case, Prover, Task, arrangements, closed
from exactinv._identities.judging import DEFAULT_ORDER, Trial, check_count, unjudged
from exactinv._identities.language.evaluation import ZeroDivisor
from exactinv._identities.language.from_sympy import as_text
from exactinv._identities.language.parsing import error_at
from exactinv._identities.language.reading import read
from exactinv._identities.language.tree import Chain
from exactinv._identities.language.words import for_users
from exactinv._identities.language.writing import conditions_in_text, in_text, to_text
from exactinv._identities.numeric import Pole
from exactinv._identities.quotients import Effort
from exactinv._identities.results import Result
from exactinv._identities.statement import Setting, Statement

_ALLOWANCE = 60_000_000  # products of two terms, for each piece of algebra: some seconds


def prove(text: Any, *, step: bool = False, up_to: int = DEFAULT_ORDER) -> Result:
    """Prove an identity in sums and products over the nodes x and y, for every n >= 1.

    It is text, or a SymPy equation. The result ``holds`` if the sides are equal wherever they are
    defined. If it does not, exact numbers refute it. If ``holds`` is None it is undecided, and
    proved for its ``orders`` alone, which go up to ``up_to``. An expression without ``=`` gets a
    ``closed_form``, proved likewise.
    With ``step``, x has n+1 nodes, and ``h``, ``xi2[i]`` and ``b2[j]`` are those of that step.

    >>> prove("sum(i, sum(j, Cinv[i,j])) = sum(j, x[j]) - sum(i, y[i])").verdict
    'proved for every n, by residues'
    >>> prove("sum(j, x_j^(n-1+r)/p'(x_j))").closed_form
    'hsym(r, x)'
    """
    check_count("the highest order", up_to, limits.MAX_EXPANDED_ORDER)
    chain = read(text if isinstance(text, str) else as_text(text), for_users(step))
    statement = _statement(chain, step)
    try:
        result = _judged(statement, up_to) if chain.sides[1:] else _closed(statement, up_to)
    except Pole as pole:
        zero = pole.__cause__
        if not isinstance(zero, ZeroDivisor):
            raise
        where = ", ".join(f"{name} = {k}" for name, k in {"n": zero.n, **zero.names}.items())
        raise error_at(chain.text, zero.start, f"this divides by zero when {where}") from None
    return replace(
        result,
        _text=to_text(chain),
        names=understanding.names(chain, step),
        cautions=understanding.cautions(chain, step, result.holds is True),
    )


def _statement(chain: Chain, step: bool) -> Statement:
    lists = {name: word for name, word in chain.words.items() if word.is_list}
    setting = Setting(
        understanding.node_lists(chain),
        understanding.hypotheses(chain, step),
        for_users(step),
        extra_x=int(step),
        smallest=chain.smallest,
        parameters=chain.parameters,
        lists={name: tuple(word.subscripts.values()) for name, word in lists.items()},
    )
    return Statement("identity", "", setting, chain.text)


def _tell(task: str) -> None:
    report(task, 0, 1)


def _judged(statement: Statement, up_to: int) -> Result:
    result = Trial(statement, _tell, _ALLOWANCE).verdict(up_to)
    return replace(result, holds=None) if result.undecided else result


def _closed(statement: Statement, up_to: int) -> Result:
    """The rules propose a closed form. It is then read back, and proved like any other claim."""
    chain, setting = statement.chains[0], statement.setting
    Trial(statement, _tell).search(setting.orders(DEFAULT_ORDER))  # Is it defined?
    region = region_for(chain, setting.vocabulary)
    task = Task(chain, setting.vocabulary, region, Effort(_ALLOWANCE, lambda: _tell("closing")))
    for each in arrangements(task):
        try:
            return _first_proved(statement, _forms(closed(each), chain), up_to)
        except Split:
            reason = "it depends on the size of an exponent; add a condition such as 'for r < n'"
        except Undecided as error:
            reason = str(error)
    note = f"no closed form was found, as {reason}"
    return replace(unjudged(statement, "residues"), undecided=True, note=note)


def _first_proved(statement: Statement, forms: Iterator[str], up_to: int) -> Result:
    (chain,) = statement.chains
    conditions = f" for {conditions_in_text(chain)}" if chain.conditions else ""
    for form in forms:
        claim = f"{in_text(chain.sides[0])} = {form}{conditions}"
        if len(claim) > limits.MAX_IDENTITY_LENGTH:
            raise Undecided("the form that the rules give is too long to be read back")
        with suppress(InputError):  # It may have no value at some small n.
            if result := _judged(replace(statement, claim=claim), up_to):
                return replace(result, closed_form=form)
    raise Undecided("the form that the rules give is not proved for every n")


def _forms(prover: Prover, chain: Chain) -> Iterator[str]:
    """Formulas for all the cases of the free indices, the simplest first."""
    algebra, cases = prover.algebra, prover.cases
    if cases:
        yield in_language(algebra, cases[-1].sides[0], chain)
    if cases[1:]:
        terms = [(case, in_language(algebra, case.sides[0], chain)) for case in cases]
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

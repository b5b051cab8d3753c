"""Which prover is asked what, and how their answers become one verdict."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from math import inf

from exactinv._base import limits
from exactinv._base.errors import InputError, Undecided
from exactinv._identities import numeric
from exactinv._identities.expansion import expands_to_zero
from exactinv._identities.general.prover import derive
from exactinv._identities.language.latex import to_latex
from exactinv._identities.quotients import Effort
from exactinv._identities.results import Counterexample, Method, ProofStep, Result, Written
from exactinv._identities.statement import Statement

DEFAULT_ORDER = 4
# A proof for every n reads formulas, not the code in `formulas`. These orders compare the two.
_COMPARED_ORDERS = *range(1, 9), 13, 30
_SEARCHED_ORDERS = range(1, 31)  # for a counterexample, when there is no such proof
_LARGEST_SAMPLE = 3_000_000  # operations at one order
_LARGEST_EXCEPTION = 200  # an n that the general proof leaves out, and that is tried on its own


def check_count(what: str, value: object, limit: int) -> None:
    if not isinstance(value, int) or value < 1:
        raise InputError(f"{what} must be a positive integer, not {value!r}")
    limits.check(what, value, limit)


def unjudged(statement: Statement, method: Method) -> Result:
    return Result(
        *(statement.id, statement.place, statement.latex, statement.hypotheses, None, method),
        misprint=statement.misprint.correction if statement.misprint else None,
        _has_one_size=statement.setting.smallest == statement.setting.largest,
    )


class _Refuted(Exception):
    def __init__(self, counterexample: Counterexample, method: Method) -> None:
        self.counterexample, self.method = counterexample, method


class Trial:
    """One statement before the provers. Each piece of algebra may cost the ``allowance``.

    A statement is false only by exact numbers: a remainder that does not cancel proves nothing.
    """

    def __init__(
        self,
        statement: Statement,
        tell: Callable[[str], None] = lambda task: None,
        allowance: float = inf,
    ) -> None:
        self._statement, self._tell, self._allowance = statement, tell, allowance
        self._steps: list[ProofStep] = []
        self._searched: set[int] = set()

    def verdict(self, up_to: int = DEFAULT_ORDER, method: str | None = None) -> Result:
        """By both provers, where no method is named: each guards the other."""
        try:
            result = self._verdict(up_to, method)
        except _Refuted as end:
            result = unjudged(self._statement, end.method)
            result = replace(result, holds=False, counterexample=end.counterexample)
        return replace(result, steps=tuple(self._steps))

    def _verdict(self, up_to: int, method: str | None) -> Result:
        statement = self._statement
        if method == "residues" and not statement.chains:
            raise InputError("residues do not apply, as it is about one size only")
        expanded = unjudged(statement, "residues") if method == "residues" else self._expand(up_to)
        reason = ""
        if method != "expansion":
            self.search(_COMPARED_ORDERS)
            try:
                if statement.chains:
                    result = unjudged(statement, self._for_every_n())
                    return replace(result, holds=True, orders="all", note=expanded.note)
            except Undecided as error:
                self.search(_SEARCHED_ORDERS)
                reason = f"not proved for every n, as {error}"
        if expanded.orders:
            orders = ", ".join(map(str, expanded.orders))
            words = "with a free symbol for each variable, left minus right expands to zero"
            self._steps.append(ProofStep(f"for n = {orders}, {words}"))
        note = "; ".join(filter(None, [reason, expanded.note]))
        return replace(expanded, note=note, undecided=bool(note))

    def _effort(self, task: str) -> Effort:
        return Effort(self._allowance, partial(self._tell, task))

    def search(self, orders: Iterable[int], method: Method = "counterexample") -> None:
        """Try numbers at these orders, where that is not too costly."""
        statement = self._statement
        for n in orders:
            is_new = n in statement.setting.orders(n) and n not in self._searched
            if is_new and statement.size(n) <= _LARGEST_SAMPLE:
                self._searched.add(n)
                self._tell(f"trying numbers, n = {n}")
                if found := numeric.search(statement, n):
                    raise _Refuted(found, method)

    def _require(self, n: int) -> None:
        """Prove the statement at this order, or else raise."""
        try:
            cancels = expands_to_zero(self._statement, n, self._effort(f"expanding, n = {n}"))
        except ZeroDivisionError as zero:
            raise numeric.Pole(f"it divides by zero when n = {n}") from zero
        if not cancels:
            self.search([n], "expansion")
            raise Undecided(
                "the sides do not cancel, yet no numbers were found at which they differ"
            )
        self._searched.add(n)

    def _expand(self, up_to: int) -> Result:
        proved, note = list[int](), ""
        for n in self._statement.setting.orders(up_to):
            try:
                self._require(n)
            except Undecided as reason:
                note = f"not expanded at n = {n}: {reason}"
                break
            proved.append(n)
        result = unjudged(self._statement, "expansion")
        return replace(result, holds=True if proved else None, orders=proved, note=note)

    def _for_every_n(self) -> Method:
        """Prove that, and say how; or else raise."""
        statement, proofs = self._statement, []
        for number, chain in enumerate(statement.chains, 1):
            proofs.append(derive(chain, statement.setting.vocabulary, self._effort("for every n")))
            words = f"part {number} is to show" if statement.chains[1:] else "to show:"
            self._steps += [
                ProofStep(words, Written(chain.text, to_latex(chain))),
                *proofs[-1].steps,
            ]
        exceptions = sorted({n for proof in proofs for n in proof.exceptions})
        exceptions = [n for n in exceptions if n in statement.setting.orders(n)]
        self.search(n for n in exceptions if n <= _LARGEST_EXCEPTION)
        if exceptions and exceptions[-1] > _LARGEST_EXCEPTION:
            raise Undecided(f"a divisor may be zero at some n above {_LARGEST_EXCEPTION}")
        if not all(proof.closes for proof in proofs):
            self.search(n + 1 for n in exceptions)  # where a position such as 40 first exists
            raise Undecided("the closed forms of its sides do not cancel")
        for n in exceptions:
            try:
                self._require(n)
            except Undecided as reason:
                raise Undecided(f"n = {n} needs a proof of its own, and {reason}") from None
            self._steps.append(ProofStep(f"this leaves out n = {n}, which is proved by expansion"))
        if statement.argument:
            self._steps.append(ProofStep(statement.argument))
        return "residues" if any(proof.has_residues for proof in proofs) else "algebra"

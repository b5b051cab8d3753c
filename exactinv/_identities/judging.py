"""Which prover is asked what, and how their answers become one verdict."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import count, groupby
from math import inf

from exactinv._base import limits
from exactinv._base.errors import InputError, Undecided
from exactinv._identities import sampling
from exactinv._identities.expansion import expands_to_zero
from exactinv._identities.general.proof import Proof, derive, region_for
from exactinv._identities.implication import deductions
from exactinv._identities.language.latex import Typesetter
from exactinv._identities.language.tree import Chain
from exactinv._identities.language.writing import to_text
from exactinv._identities.numeric import Pole
from exactinv._identities.proof_steps import ProofStep, Written
from exactinv._identities.quotients import Effort
from exactinv._identities.region import Region
from exactinv._identities.results import Counterexample, Method, Result
from exactinv._identities.statement import Statement

DEFAULT_ORDER = 4
# A proof for every n reads formulas, not the code in `formulas`. These orders compare the two.
_COMPARED_ORDERS = *range(1, 9), 13, 30
_SEARCHED_ORDERS = range(1, 31)  # for a counterexample, when there is no such proof
_LARGEST_SAMPLE = 3_000_000  # operations at one order
_LARGEST_EXCEPTION = 200  # an n that the general proof leaves out, and that is tried on its own
_EXPANDED = "with a free symbol for each variable, left minus right expands to zero"


def check_count(what: str, value: object, limit: int) -> None:
    if not isinstance(value, int) or value < 1:
        raise InputError(f"{what} must be a positive integer, not {value!r}")
    limits.check(what, value, limit)


def unjudged(statement: Statement, method: Method) -> Result:
    return Result(
        *(statement.id, statement.place, statement.latex, statement.hypotheses, None, method),
        misprint=statement.misprint.correction if statement.misprint else None,
        left_to_reader=statement.left_to_reader,
        _has_one_size=statement.setting.smallest == statement.setting.largest,
    )


def _runs(orders: Iterable[int]) -> str:
    """
    >>> _runs([1, 2, 3, 5, 6, 9])
    '1..3, 5, 6, 9'
    """
    runs = groupby(enumerate(sorted(orders)), lambda pair: pair[1] - pair[0])
    lists = [[str(n) for _, n in run] for _, run in runs]
    return ", ".join(f"{run[0]}..{run[-1]}" if run[2:] else ", ".join(run) for run in lists)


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
        self._checked: set[int] = set()  # the orders that were expanded, or tried at numbers

    def verdict(self, up_to: int = DEFAULT_ORDER, method: str | None = None) -> Result:
        """The verdict of the named prover, or else of both, so that each guards the other."""
        try:
            result = self._verdict(up_to, method)
        except _Refuted as end:
            result = unjudged(self._statement, end.method)
            return replace(result, holds=False, counterexample=end.counterexample)
        return replace(result, steps=tuple(self._steps))

    def _verdict(self, up_to: int, method: str | None) -> Result:
        statement, setting = self._statement, self._statement.setting
        if method == "residues" and setting.largest:
            raise InputError("residues do not apply, as it is about one size only")
        try:
            deduced = [
                words
                for each in statement.implications
                for words in deductions(each, setting.nonzero)
            ]
        except Undecided as error:
            return replace(unjudged(statement, "algebra"), note=str(error), undecided=True)
        expanded = unjudged(statement, "residues") if method == "residues" else self._expand(up_to)
        reason = ""
        if method != "expansion":
            self.search([*_COMPARED_ORDERS, setting.smallest, setting.smallest + 1])
        if method != "expansion" and not setting.largest:
            try:
                result = unjudged(statement, self._for_every_n(deduced))
                return replace(result, holds=True, orders="all", note=expanded.note)
            except Undecided as error:
                self.search(setting.smallest - 1 + n for n in _SEARCHED_ORDERS)
                reason = f"not proved for every n, as {error}"
                if self._checked:
                    reason += f"; no counterexample was found for n = {_runs(self._checked)}"
        if expanded.orders != "all" and expanded.orders:
            if not reason:
                self._steps += self._outline(deduced, iter(()))
            self._steps.append(ProofStep(f"for n = {_runs(expanded.orders)}, {_EXPANDED}"))
        note = "; ".join(filter(None, [reason, expanded.note]))
        return replace(expanded, note=note, undecided=bool(note))

    def _effort(self, task: str) -> Effort:
        return Effort(self._allowance, partial(self._tell, task))

    def search(
        self, orders: Iterable[int], method: Method = "counterexample", region: Region | None = None
    ) -> None:
        """Try numbers at these orders, where that is not too costly."""
        statement, chain = self._statement, self._statement.chains[0]
        for n in orders:
            is_new = region is not None or n not in self._checked
            if not is_new or n not in statement.setting.orders(n):
                continue
            if statement.size(n) > _LARGEST_SAMPLE:
                continue
            self._tell(f"trying numbers, n = {n}")
            within = region or region_for(chain, statement.setting.vocabulary)
            for wholes in sampling.whole_numbers(within, chain.wholes, n):
                with suppress(sampling.NoSample):
                    if found := sampling.search(statement, n, wholes):
                        raise _Refuted(found, method)
                    self._checked.add(n)

    def _require(self, n: int) -> None:
        """Prove the statement at this order, or else raise."""
        try:
            cancels = expands_to_zero(self._statement, n, self._effort(f"expanding, n = {n}"))
        except ZeroDivisionError as zero:
            raise Pole(f"it divides by zero when n = {n}") from zero
        if not cancels:
            self.search([n], "expansion")
            raise Undecided(
                "the sides do not cancel, yet no numbers were found at which they differ"
            )
        if not self._statement.chains[0].wholes:
            self._checked.add(n)

    def _expand(self, up_to: int) -> Result:
        proved, note = list[int](), ""
        for n in self._statement.setting.orders(up_to):
            if n > limits.MAX_EXPANDED_ORDER:  # The conditions allow no smaller one.
                break
            try:
                self._require(n)
            except Undecided as reason:
                note = f"not expanded at n = {n}: {reason}"
                break
            proved.append(n)
        result = unjudged(self._statement, "expansion")
        return replace(result, holds=True if proved else None, orders=proved, note=note)

    def _outline(self, deduced: list[str | None], proofs: Iterator[Proof]) -> Iterator[ProofStep]:
        """The premises; and each identity, with its proof and with what follows from it."""
        statement, numbers, sequels = self._statement, count(1), iter(deduced)
        typesetter, said = Typesetter(statement.setting.vocabulary), set[ProofStep]()

        def written(chain: Chain) -> Written:
            return Written(to_text(chain), typesetter.chain(chain))

        for premises, conclusions in statement.implications:
            yield from (ProofStep("suppose that", written(each)) for each in premises)
            for conclusion, sequel in zip(conclusions, sequels):
                if conclusion.identity and conclusion.is_shown:
                    words = (
                        f"part {next(numbers)} is to show"
                        if statement.identities[1:]
                        else "to show:"
                    )
                    yield ProofStep(words, written(conclusion.identity))
                    proof = next(proofs, Proof([], True))
                    yield from (each for each in proof.notation if each not in said)
                    said.update(proof.notation)
                    yield from proof.steps
                if sequel:
                    yield ProofStep(sequel, written(conclusion.claim))

    def _for_every_n(self, deduced: list[str | None]) -> Method:
        """Prove that, and say how; or else raise."""
        statement, vocabulary = self._statement, self._statement.setting.vocabulary
        proofs = [
            derive(each, vocabulary, self._effort("for every n")) for each in statement.identities
        ]
        self._steps += self._outline(deduced, iter(proofs))
        exceptions = sorted({n for proof in proofs for n in proof.exceptions})
        exceptions = [n for n in exceptions if n in statement.setting.orders(n)]
        self.search(n for n in exceptions if n <= _LARGEST_EXCEPTION)
        if exceptions and exceptions[-1] > _LARGEST_EXCEPTION:
            raise Undecided(f"a divisor may be zero at some n above {_LARGEST_EXCEPTION}")
        for proof in proofs:
            if not proof.closes:
                self.search(n + 1 for n in exceptions)  # where a position such as 40 first exists
                for region in proof.doubts:
                    least = int(region.least({"n": 1}))
                    self.search(range(least, min(least + 3, _LARGEST_EXCEPTION)), region=region)
                raise Undecided(proof.reason)
        for n in exceptions:
            try:
                self._require(n)
            except Undecided as reason:
                raise Undecided(f"n = {n} needs a proof of its own, and {reason}") from None
        if exceptions:
            self._steps.append(
                ProofStep(f"this leaves n = {_runs(exceptions)}; there, {_EXPANDED}")
            )
        return "residues" if any(proof.has_residues for proof in proofs) else "algebra"

"""The proof of a chain of equations for every n: its cases, and the orders that it leaves out."""

from typing import NamedTuple

from exactinv._base.errors import Undecided
from exactinv._identities.general import sparse
from exactinv._identities.general.bounds import Split, by_cases
from exactinv._identities.general.derivation import heading
from exactinv._identities.general.divisors import doubtful_orders
from exactinv._identities.general.prover import Task, arrangements, closed
from exactinv._identities.language.integers import region_of
from exactinv._identities.language.tree import Chain, Vocabulary
from exactinv._identities.proof_steps import ProofStep
from exactinv._identities.quotients import Effort
from exactinv._identities.region import Region

_FEW_VALUES = 12  # of n or of a whole number, which can then be taken one by one


class Proof(NamedTuple):
    """If it ``closes``, and the claim holds at the ``exceptions``, then it holds for every n."""

    steps: list[ProofStep]
    closes: bool
    has_residues: bool = False
    exceptions: frozenset[int] = frozenset()
    doubts: tuple[Region, ...] = ()  # where it does not close
    reason: str = "the closed forms of its sides do not cancel"
    notation: tuple[ProofStep, ...] = ()  # what the words and symbols of the steps stand for


def region_for(chain: Chain, vocabulary: Vocabulary) -> Region:
    """The values of n and of the whole numbers that the conditions without indices allow."""
    conditions = [
        condition
        for condition in chain.conditions
        if not any(name in chain.indices for name, _ in condition.difference.multiples)
    ]
    return region_of(conditions, chain.wholes, {}, 0 if vocabulary.has_block else chain.smallest)


def derive(chain: Chain, vocabulary: Vocabulary, effort: Effort) -> Proof:
    """A proof, or an attempt that does not close. Raises Undecided if it has too many cases."""

    def attempt(region: Region) -> Proof:
        return _in_region(Task(chain, vocabulary, region, effort))

    whole, steps, proofs = region_for(chain, vocabulary), [], []
    for region, proof in by_cases(whole, attempt):
        if region != whole:
            steps.append(heading(region, whole))
        steps += proof.steps
        proofs.append(proof)
    failed = [proof for proof in proofs if not proof.closes]
    exceptions = frozenset(n for proof in proofs for n in proof.exceptions)
    if exceptions and vocabulary.has_block:
        reason = "some orders are left over, and each has blocks of every size"
        return Proof(steps, False, reason=reason)
    has_residues = any(proof.has_residues for proof in proofs)
    doubts = tuple(region for proof in failed for region in proof.doubts)
    notation = tuple(dict.fromkeys(step for proof in proofs for step in proof.notation))
    reason = (failed or proofs)[0].reason
    return Proof(steps, not failed, has_residues, exceptions, doubts, reason, notation)


def _in_region(task: Task) -> Proof:
    region, tasks, failures = task.region, arrangements(task), []
    if support := sparse.support(task.chain):
        tasks.append(task._replace(support=support))
    for each in tasks:
        try:
            proof = _by_rules(each)
        except Undecided as refusal:
            proof = Proof([], False, reason=str(refusal))
        if proof.closes:
            return proof
        failures.append(proof)
    least, largest = region.least({"n": 1}), region.largest({"n": 1})
    if largest - least < _FEW_VALUES:
        return Proof([], True, exceptions=frozenset(range(int(least), int(largest) + 1)))
    for name in task.chain.wholes:
        least, largest = region.least({name: 1}), region.largest({name: 1})
        if 0 < largest - least < _FEW_VALUES:
            raise Split({name: 1, "": -int(least)})
    return failures[0]._replace(doubts=(region,))


def _by_rules(task: Task) -> Proof:
    prover = closed(task)
    algebra, derivation = prover.algebra, prover.derivation
    exceptions = set(algebra.exceptions)
    if prover.closes:
        exceptions |= doubtful_orders(algebra, prover.bounds)
    if prover.closes and prover.starting_orders:
        start = max([algebra.smallest, *(n + 1 for n in exceptions)])
        exceptions.update(range(start, start + prover.starting_orders))
        # The orders before the start are covered by no step of the induction.
        exceptions.update(range(algebra.smallest, start))
    largest = task.region.largest({"n": 1})
    left_out = frozenset(n for n in exceptions if algebra.smallest <= n <= largest)
    proof = Proof(derivation.steps(), prover.closes, derivation.has_residues, left_out)
    return proof._replace(notation=derivation.notation())

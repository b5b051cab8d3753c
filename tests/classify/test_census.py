import logging
import os
import random
import signal
import socket
import subprocess
import sys
import time
from functools import partial
from itertools import pairwise, product

import numpy as np
import oracle
import psutil
import pytest
from command import exactinv
from flint import fmpz_mat
from known_bands import ALPHA, SPURIOUS
from oracle import random_matrix

import exactinv as ei
from exactinv._base import workers
from exactinv._base.progress import listening
from exactinv._classify import screening

SAMPLED = {"order": 10, "bandwidth": 2, "entries": (-1, 1), "samples": 100_000, "seed": 3}


def screen(matrices, bandwidth):
    order = len(matrices[0])
    batch = np.zeros((bandwidth + 1, order, len(matrices)), np.int64)
    for k in range(bandwidth + 1):
        batch[k, k:] = np.diagonal(np.array(matrices), k, 1, 2).T
    return [tuple(pair) for pair in zip(*(mask.tolist() for mask in screening.screen(batch)))]


def one_by_one(matrix, bandwidth):
    blocks = [[row[:n] for row in matrix[:n]] for n in range(1, len(matrix) + 1)]
    polynomials = [fmpz_mat(block).charpoly() for block in blocks]
    regular = all(p.gcd(q).degree() == 0 for p, q in pairwise(polynomials))
    return regular, regular and bandwidth == 2 and any(map(ei.alpha_condition, blocks[2:-1]))


def test_the_exhaustive_census():
    arguments = ["--order", 4, "--bandwidth", 2, "--entries=-1..1"]
    document = exactinv("census", *arguments, "--format", "json").document
    examples = document.pop("examples")
    assert document.pop("not_fixed") is None
    assert document == {"matrices": 19683, "regular": 6888, "alpha_condition": 1008}
    integers = {kind: [[*map(int, row)] for row in rows] for kind, rows in examples.items()}
    assert {kind: one_by_one(matrix, 2) for kind, matrix in integers.items()} == {
        "generic": (True, False),
        "alpha_condition": (True, True),
        "not_regular": (False, False),
    }
    assert "1,008" in exactinv("census", *arguments).out


def test_a_tridiagonal_matrix_is_regular_unless_it_splits():
    found = ei.census(order=6, bandwidth=1, entries="0..2")
    assert (found.matrices, found.regular, found.alpha_condition) == (3**11, 3**6 * 2**5, None)


@pytest.mark.parametrize(("order", "bandwidth"), [(2, 0), (5, 2), (9, 2), (7, 3), (6, 5)])
@pytest.mark.parametrize("scale", [1, 10**15])
def test_screening_agrees_with_gcds(order, bandwidth, scale):
    draw = random.Random(order)
    entries = [-scale, -scale, 0, scale, scale]
    matrices = [random_matrix(draw, order, entries, bandwidth) for _ in range(150)]
    assert screen(matrices, bandwidth) == [one_by_one(matrix, bandwidth) for matrix in matrices]


def test_an_unlucky_prime_decides_nothing():
    prime = next(screening._primes())
    near = [[x + prime * (i == j == 3) for j, x in enumerate(row)] for i, row in enumerate(ALPHA)]
    near[0][2] = near[2][0] = 2 + prime
    multiple = [[x * prime for x in row] for row in SPURIOUS]
    assert screen([near, multiple], 2) == [(True, False), (True, True)]


def test_the_seed_alone_fixes_the_result():
    alone = ei.census(**SAMPLED, jobs=1)
    assert alone.matrices == 100_000
    assert alone == ei.census(**SAMPLED, jobs=3)
    assert alone.regular != ei.census(**SAMPLED | {"seed": 4}, jobs=1).regular


def test_samples_are_uniform():
    found = ei.census(order=4, bandwidth=2, entries=(-1, 1), samples=300_000, jobs=1)
    assert found.regular / found.matrices == pytest.approx(6888 / 19683, abs=0.005)


def die_once(marker, number):
    if number == 5 and not os.path.exists(marker):
        open(marker, "w").close()
        os._exit(1)
    return number


def test_a_lost_process_costs_nothing(tmp_path):
    task = partial(die_once, tmp_path / "died")
    assert list(workers.results(task, 20, 2, None)) == list(range(20))
    assert (tmp_path / "died").exists()


def test_workers_end_with_the_command():
    arguments = "census --order 10 --bandwidth 2 --entries=-9..9 --samples 1000000000 --jobs 2"
    command = psutil.Popen(
        [sys.executable, "-m", "exactinv", *arguments.split()],
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    try:
        while len(command.children(recursive=True)) < 2:
            assert command.poll() is None
            time.sleep(0.05)
        command.send_signal(signal.SIGINT)
        # The workers hold the pipe too, so it closes only when they have all ended.
        assert command.communicate(timeout=60)[1] == b""
    finally:
        if command.poll() is None:
            command.kill()


def test_a_cluster_that_loses_a_worker():
    from distributed import LocalCluster

    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "protocol": "tcp://"}
    with LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        scheduler_port=0,
        silence_logs=logging.CRITICAL,
        **options,
    ) as cluster:
        victims = [cluster.workers[0].pid]

        def kill_one(*_):
            while victims:
                os.kill(victims.pop(), signal.SIGKILL)

        job = SAMPLED | {"samples": 130_000}
        with listening(kill_one):
            found = ei.census(**job, scheduler=cluster.scheduler_address)
    assert not victims and found == ei.census(**job, jobs=1)


def test_an_unreachable_scheduler(monkeypatch):
    monkeypatch.setattr(workers, "_CONNECT_SECONDS", 0.5)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))  # and never listens
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        arguments = ["--order", 3, "--bandwidth", 2, "--entries", "0..1", "--scheduler", address]
        outcome = exactinv("census", *arguments)
    assert outcome.status == 2
    assert f"cannot reach a Dask scheduler at {address}" in outcome.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--order 10 --entries=-9..9", "19^27 = 33,600,614,943,460,448,322,716,069,311,260,139"),
        ("--order 200 --entries=-9..9", "--samples"),
        ("--order 2000000000 --entries=0..1", "above the limit"),
        ("--order 4 --entries=1..-1", "empty range"),
        ("--order 4 --entries=0.5..1", "two integers"),
        ("--order 4 --entries=0..99999999999999999999 --samples 1", "above the limit"),
        ("--order 4 --entries=0..1 --seed 1", "--samples"),
    ],
)
def test_refusals(arguments, message):
    outcome = exactinv("census", "--bandwidth", 2, *arguments.split())
    assert outcome.status == 2 and message in outcome.err


def test_verdicts_count_the_regular_matrices_that_are_not_fixed():
    found = ei.census(order=4, bandwidth=2, entries=(0, 1), jobs=1, verdicts=True)
    places = [(i, j) for j in range(4) for i in range(max(0, j - 2), j + 1)]
    twins = 0
    for values in product((0, 1), repeat=len(places)):
        entries = dict(zip(places, values))
        rows = [[entries.get((min(i, j), max(i, j)), 0) for j in range(4)] for i in range(4)]
        if ei.classify(rows, bandwidth=2).regular:
            twins += len(oracle.classes(oracle.spectra(oracle.numeric(rows)), 2)) > 1
    assert found.not_fixed == found.to_dict()["not_fixed"] == twins > found.alpha_condition
    assert ei.classify(found.examples["not_fixed"], bandwidth=2).fixed_by_spectra is False
    assert ei.census(order=4, bandwidth=2, entries=(0, 1), jobs=1).not_fixed is None


def test_the_command_counts_verdicts_on_any_number_of_workers():
    shape = ("census", "--order", 4, "--bandwidth", 2, "--entries=-1..1", "--verdicts")
    assert exactinv(*shape, "--jobs", 2, "--format", "json").document["not_fixed"] == 2808
    found = ei.census(order=3, bandwidth=2, entries=(-2, 2), samples=2500, jobs=1, verdicts=True)
    assert found.not_fixed == found.regular > 2048 // 2  # a dense step always has other columns

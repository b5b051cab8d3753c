"""Runs of forced steps give what the search gives step by step; a second core changes nothing."""

import math
import os
import random
import signal
import subprocess
import sys
import threading
import time
from fractions import Fraction

import oracle
import psutil
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import exactinv as ei
from exactinv._base.progress import listening
from exactinv._data.rows import to_rows
from exactinv._data.spectral_data import file_text, problem_of
from exactinv._forward import spectra as forward
from exactinv._search.search import Search
from exactinv._steps import ahead, check, runs
from exactinv._steps.block import columns_of
from exactinv._steps.step import steps_of

seeds = st.integers(0, 10**6).map(random.Random)
SHAPES = st.sampled_from([(1, 3), (1, 5), (2, 4), (2, 4), (2, 6), (3, 7)])
ENTRIES = st.sampled_from([range(-9, 10), range(-2, 3), [Fraction(1, 2), Fraction(-2, 3), 0, 1, 5]])


def step_by_step(work):
    with pytest.MonkeyPatch.context() as patch:
        for module in (runs, forward):
            patch.setattr(module, "can_slide", lambda *_: False)
        return work()


def outcome(data):
    try:
        found = ei.solve(data, budget=300)
        return found.count, [str(x) for x in found] if found.count < math.inf else found.reason
    except ei.Undecided:
        return None


@given(seeds, SHAPES, ENTRIES)
@settings(max_examples=60)
def test_windows_give_the_same_data_and_the_same_matrix(draw, shape, entries):
    bandwidth, window = shape
    rows = oracle.random_matrix(draw, window + 12, entries, bandwidth)
    data = ei.spectral_data(rows, bandwidth=bandwidth, window=window)
    assert data == step_by_step(lambda: ei.spectral_data(rows, bandwidth=bandwidth, window=window))
    assert ei.reconstruct(data) == rows


def test_windows_give_the_same_solutions_with_few_signs_or_wrong_data():
    decided = 0
    for seed in range(60):
        draw = random.Random(seed)
        rows = oracle.random_matrix(draw, 9, [-3, -2, -1, 1, 2, 3, 4, 0], 2)
        full = ei.spectral_data(rows, bandwidth=2, window=4)
        polynomials, signs = full.polynomials, [*full.signs[:2], *[None] * 6]
        if seed % 3 == 0:
            polynomials[draw.randrange(4, 9)] += draw.choice([1, sympy.Symbol("x"), -4])
        if seed % 4 == 0:
            signs[-1] = "".join(draw.choices("+-", k=3))
        columns = full.column_signs if seed % 2 or seed % 8 == 0 else None
        data = ei.SpectralData(polynomials, bandwidth=2, signs=signs, column_signs=columns)
        found = outcome(data)
        assert found == step_by_step(lambda data=data: outcome(data))
        decided += found is not None
    assert decided >= 55


def test_a_run_ties_the_rows_of_its_column_signs():
    rows = oracle.random_matrix(random.Random(4), 12, [-5, -3, 1, 2, 4, 7], 2)
    problem = problem_of(ei.spectral_data(rows, bandwidth=2, window=4))

    def freedom():
        search = Search(problem, False, problem.order)
        assert search.advance(100)
        return search.found[0].sign_freedom

    assert freedom() == step_by_step(freedom)


def test_signs_are_regular_only_if_each_eigenvector_reaches_the_last_row():
    def last_signs(corner):
        rows = to_rows([[1, corner, 1], [corner, 2, 1], [1, 1, 0]])
        *_, (step, partial) = steps_of(columns_of(rows, 2), 8, 2)
        return check.regular_signs(step, partial.column.above)

    assert (last_signs(1), last_signs(0)) == ("-+", None)


def test_the_whole_polynomial_of_a_long_window_is_checked():
    rows = oracle.random_matrix(random.Random(1), 12, range(1, 9), 2)
    data = ei.spectral_data(rows, bandwidth=2, window=6)
    polynomials = data.polynomials
    polynomials[-1] += sympy.Rational(1, 1000)
    with pytest.raises(ei.NoSolution, match="step 11"):
        ei.reconstruct(ei.SpectralData(polynomials, bandwidth=2, signs=data.signs))


def test_a_surd_in_a_long_band():
    rows = oracle.random_matrix(random.Random(2), 20, range(1, 9), 2)
    rows[9][10] = rows[10][9] = "sqrt(2)"
    assert ei.reconstruct(ei.spectral_data(rows, bandwidth=2, window=4)) == rows


@pytest.mark.parametrize("far", [7, "1/2", sympy.Symbol("t"), None, "", [], sympy.zeros(2)])
def test_an_item_far_from_the_diagonal_of_a_long_row_is_seen(far):
    rows = [[int(i == j) for j in range(90)] for i in range(90)]
    rows[0][89] = rows[89][0] = far
    cause = "bandwidth 89" if far in (7, "1/2", sympy.Symbol("t")) else "row 1, column 90"
    with pytest.raises(ei.InputError, match=cause):
        ei.spectral_data(rows, bandwidth=2, window=4)


@pytest.fixture
def started(monkeypatch):
    """The processes that are started. Order 70 counts as large, and each is waited for."""
    processes, start, send = [], subprocess.Popen, ahead.Ahead.send

    def recorded(*arguments, **options):
        processes.append(start(*arguments, **options))
        return processes[-1]

    def patient(other, column):
        send(other, column)
        other.polynomial(1)

    monkeypatch.setattr(subprocess, "Popen", recorded)
    monkeypatch.setattr(ahead.Ahead, "send", patient)
    monkeypatch.setattr(ahead, "LEAST_ORDER", 70)
    monkeypatch.setattr(forward, "LEAST_ORDER", 70)
    threads = threading.active_count()
    yield processes
    assert all(process.poll() is not None for process in processes)
    assert threading.active_count() == threads


def dense(entries=range(-9, 10), order=70):
    return oracle.random_matrix(random.Random(3), order, entries)


@pytest.mark.parametrize("entries", [range(-9, 10), [Fraction(k, 6) for k in range(-9, 10)]])
def test_a_second_core_changes_no_answer(entries, started):
    rows = dense(entries)
    data = ei.spectral_data(rows, jobs=1)
    assert ei.reconstruct(data, jobs=1) == rows
    assert ei.spectral_data(dense(order=69), jobs=2).order == 69
    assert not started
    assert file_text(ei.spectral_data(rows, jobs=2)) == file_text(data)
    matrix = ei.reconstruct(data, jobs=2)
    assert (matrix == rows, matrix.unique, ei.solve(data, jobs=2).count) == (True, True, 1)
    assert len(started) == 3


def test_a_guess_counts_only_with_the_right_spectrum(started):
    data = ei.spectral_data(dense(), jobs=1)
    polynomials = data.polynomials
    polynomials[-1] += 1  # doubles cannot see it, but no rational column fits now
    wrong = ei.SpectralData(polynomials, signs=data.signs)
    assert ei.solve(wrong, rational=True, jobs=2).count == 0
    assert started


def test_a_guess_counts_only_with_the_right_signs(started, monkeypatch):
    from exactinv._steps.proposers import rounding

    rows, guesses = dense(), rounding.rounded_columns

    def negated_first(step, pairs):
        for column in guesses(step, pairs):
            yield from ([[-x for x in column]] if step.size == 69 else []) + [column]

    monkeypatch.setattr(rounding, "rounded_columns", negated_first)
    assert ei.reconstruct(ei.spectral_data(rows, jobs=1), jobs=2) == rows
    assert started


@pytest.mark.parametrize("fault", ["killed", "missing"])
def test_the_work_goes_on_without_the_other_process(fault, started, monkeypatch):
    def kill(task, done, total):
        for process in started if done == 40 else ():
            process.kill()

    if fault == "missing":
        monkeypatch.setattr(sys, "executable", os.devnull)
    with listening(kill):
        assert ei.reconstruct(ei.spectral_data(dense(), jobs=2), jobs=2) == dense()


def test_an_interruption_leaves_nothing_running(started):
    def interrupt(task, done, total):
        if done == 50:
            raise KeyboardInterrupt

    data = ei.spectral_data(dense(), jobs=1)
    for work in (lambda: ei.spectral_data(dense(), jobs=2), lambda: ei.reconstruct(data, jobs=2)):
        with listening(interrupt), pytest.raises(KeyboardInterrupt):
            work()
    assert len(started) == 2


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
def test_the_other_process_ends_when_its_parent_is_killed(tmp_path):
    path = tmp_path / "matrix.txt"
    path.write_text("\n".join(" ".join(map(str, row)) for row in dense(order=400)))
    command = [sys.executable, "-m", "exactinv", "spectra", str(path), "--jobs", "2"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as parent:
        while not (children := psutil.Process(parent.pid).children()):
            assert parent.poll() is None
            time.sleep(0.02)
        parent.send_signal(signal.SIGKILL)

    def is_running():
        try:
            return children[0].status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    deadline = time.monotonic() + 60
    while is_running() and time.monotonic() < deadline:
        time.sleep(0.05)
    assert not is_running()


@pytest.mark.parametrize("jobs", [0, -1, 1.5, "two"])
def test_a_bad_number_of_jobs(jobs):
    for work in (ei.reconstruct, ei.solve, ei.spectral_data):
        with pytest.raises(ei.InputError, match="the number of jobs must be a whole number"):
            work([[1]], jobs=jobs)

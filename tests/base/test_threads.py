"""Calls from several threads. Each case has its own process, so that a deadlock ends with it."""

import importlib
import multiprocessing
import os
import pkgutil
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import permutations

import pytest

import exactinv as ei
from exactinv._base.cached import cached_property
from exactinv._data.spectrum import Spectrum
from exactinv._numbers.balls import working_precision
from exactinv._numbers.limbs import single_threaded
from exactinv._text.convert import to_polynomial

SPECTRA = [[0], [-1, 1], "x^3-4x+1", [-3, 0, 1, 3], [-4, -1, "1/2", 2, 4]]


def crossed(outer, inner, other):
    """Run ``inner`` inside ``outer``, once a second thread has had the time to start ``other``."""
    thread = threading.Thread(target=other)
    with outer():
        thread.start()
        thread.join(0.1)
        inner()
    thread.join()


def precision_and_blas_in_both_orders():
    for first, second in permutations([lambda: working_precision(64), single_threaded]):

        def both(first=first, second=second):
            with second(), first():
                pass

        crossed(first, both, both)


def precision_and_a_cached_property_in_both_orders():
    def count_roots(constant):
        assert len(Spectrum(to_polynomial([1, 0, -9, constant])).roots) == 3

    crossed(lambda: working_precision(64), lambda: count_roots(1), lambda: count_roots(2))


def one_matrix_for_all_threads():
    jobs = [
        str,
        lambda matrix: matrix.to_numpy().tolist(),
        lambda matrix: str(ei.explain(matrix)),
        lambda matrix: str(ei.classify(matrix)),
        lambda matrix: ei.fits(matrix, SPECTRA),
        lambda matrix: matrix.eigenvectors().to_numpy().tolist(),
        lambda _: str(ei.reconstruct([[0], [-1.01, 1], [-2, 0, 2.01]], tolerance=0.01)),
    ]
    expected = [job(ei.reconstruct(SPECTRA)) for job in jobs]
    shared = ei.reconstruct(SPECTRA)
    sys.setswitchinterval(1e-5)
    with ThreadPoolExecutor(2 * len(jobs)) as pool:
        assert list(pool.map(lambda job: job(shared), 2 * jobs)) == 2 * expected


def one_search_for_all_threads():
    jobs = [
        lambda found: [str(matrix) for matrix in found],
        lambda found: found.count,
        lambda found: found.dimension,
        lambda found: found.reason,
        lambda found: next(iter(found)).unique,
    ]
    band = [[1, 1, 2, 0], [1, 0, -1, 1], [2, -1, 3, 1], [0, 1, 1, -2]]
    searches = [
        partial(ei.solve, ei.spectral_data(band).polynomials, bandwidth=2),
        partial(ei.solve, [[0], [0, 0], [-1, 0, 1]]),
    ]
    sys.setswitchinterval(1e-5)
    for search in searches:
        expected = [job(search()) for job in jobs]
        for _ in range(20):
            shared = search()
            with ThreadPoolExecutor(len(jobs)) as pool:
                futures = [pool.submit(job, shared) for job in jobs]
            assert [future.result() for future in futures] == expected


def while_another_thread_has_its_turn(job):
    with working_precision(64):
        thread = threading.Thread(target=job)
        thread.start()
        thread.join()


def no_import_waits_for_a_turn():
    """Python locks a module while it imports it, and we import modules during a turn."""

    def import_all():
        for module in pkgutil.walk_packages(ei.__path__, "exactinv."):
            if not module.name.endswith("__main__"):
                importlib.import_module(module.name)

    while_another_thread_has_its_turn(import_all)


def a_forked_process_waits_for_no_thread():
    child = multiprocessing.get_context("fork").Process(target=ei.reconstruct, args=[SPECTRA])
    while_another_thread_has_its_turn(child.start)
    child.join(30)
    status = child.exitcode
    child.kill()
    assert status == 0


@pytest.mark.parametrize(
    "case",
    [
        precision_and_blas_in_both_orders,
        precision_and_a_cached_property_in_both_orders,
        one_matrix_for_all_threads,
        one_search_for_all_threads,
        no_import_waits_for_a_turn,
        pytest.param(
            a_forked_process_waits_for_no_thread,
            marks=pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks by default"),
        ),
    ],
)
def test_threads_finish_with_the_right_values(case):
    command = [sys.executable, __file__, case.__name__]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    done = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stderr) == (0, "")


def test_threads_compute_a_property_once():
    calls = []

    class Owner:
        @cached_property
        def value(self):
            calls.append(self)
            if len(calls) == 1:
                second.start()
                second.join(0.1)
            return len(calls)

    owner, seen = Owner(), []
    second = threading.Thread(target=lambda: seen.append(owner.value))
    assert owner.value == 1
    second.join()
    assert seen == [1]


if __name__ == "__main__":
    globals()[sys.argv[1]]()

"""Calls from several threads. Each case has its own process, so that a deadlock ends with it."""

import os
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from itertools import permutations

import pytest

import exactinv as ei
from exactinv._cached import cached_property
from exactinv._numbers.balls import working_precision
from exactinv._numbers.convert import to_polynomial
from exactinv._numbers.limbs import single_threaded
from exactinv._spectrum import Spectrum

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


@pytest.mark.parametrize(
    "case",
    [
        precision_and_blas_in_both_orders,
        precision_and_a_cached_property_in_both_orders,
        one_matrix_for_all_threads,
    ],
)
def test_threads_finish_with_the_right_values(case):
    command = [sys.executable, __file__, case.__name__]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    done = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=60)
    assert (done.returncode, done.stderr) == (0, "")


def test_threads_that_compute_a_property_at_once_get_one_value():
    both_inside = threading.Barrier(2, timeout=30)

    class Owner:
        @cached_property
        def value(self):
            both_inside.wait()
            return object()

    owner = Owner()
    with ThreadPoolExecutor(2) as pool:
        first, second = pool.map(lambda _: owner.value, range(2))
    assert first is second is owner.value


if __name__ == "__main__":
    globals()[sys.argv[1]]()

"""What only a real process shows: signals, pipes, terminals, imports and a cap on memory."""

import os
import signal
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from exactinv import __version__

pty = pytest.importorskip("pty")
resource = pytest.importorskip("resource")

DATA = str(Path(__file__).parents[2] / "examples" / "spectra.json")
MTX = "%%MatrixMarket matrix {} real symmetric\n"


def start(*arguments, before="", **options):
    """The command, after some lines of Python that set the scene."""
    script = f"import os, sys, exactinv._cli\n{before}\nexactinv._cli.main()"
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True} | options
    # A test runner in the background ignores SIGINT, and its children would inherit that.
    options.setdefault("preexec_fn", lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    return subprocess.Popen([sys.executable, "-c", script, *map(str, arguments)], **options)


def instead_of_reconstructing(*lines):
    body = "\n    ".join(lines)
    return (
        f"from exactinv._api import inverse\ndef other(*_, **__):\n    {body}\n"
        "inverse.reconstruct = other"
    )


def test_python_dash_m():
    command = [sys.executable, "-m", "exactinv", "--version"]
    assert subprocess.check_output(command, text=True) == f"exactinv {__version__}\n"


def test_a_small_run_imports_no_large_library():
    report = "import atexit; atexit.register(lambda: print(*sys.modules, file=sys.stderr))"
    out, loaded = start("reconstruct", DATA, before=report).communicate(timeout=60)
    assert out.split()[:3] == ["1", "1", "-1"]
    assert not {"sympy", "numpy", "mpmath", "rich", "matplotlib"} & set(loaded.split())


def test_threadpoolctl_is_recent_enough_to_find_the_blas_of_numpy_2():
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text())["project"]
    (wanted,) = (name for name in project["dependencies"] if name.startswith("threadpoolctl"))
    assert tuple(map(int, wanted.partition(">=")[2].split("."))) >= (3, 5)


def test_ctrl_c_stops_a_flint_call():
    endless = instead_of_reconstructing(
        "import flint",
        "print(flush=True)",
        "flint.fmpz((2**521 - 1) * (2**607 - 1)).factor()",
    )
    with start("reconstruct", DATA, before=endless) as process:
        try:
            process.stdout.readline()
            process.send_signal(signal.SIGINT)
            assert process.communicate(timeout=30) == ("", "")
        finally:
            process.kill()
    assert process.returncode == -signal.SIGINT


@pytest.mark.parametrize("fatal", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_while_writing_leaves_the_old_file_and_no_other(tmp_path, fatal):
    (old := tmp_path / "A.txt").write_text("old")
    scene = f"import signal; os.fsync = lambda _: signal.raise_signal({int(fatal)})"
    process = start("reconstruct", DATA, "-o", old, before=scene)
    assert (process.communicate(timeout=60), process.returncode) == (("", ""), 130)
    assert (old.read_text(), list(tmp_path.iterdir())) == ("old", [old])


@pytest.mark.parametrize("name", ["/dev/stderr", "/dev/fd/2"])
def test_a_log_behind_standard_error_is_added_to(name, tmp_path):
    (log := tmp_path / "log").write_text("old\n")
    with log.open("a") as stream:
        start("reconstruct", DATA, "--format=csv", "-o", name, stderr=stream).communicate()
    assert log.read_text() == "old\n1,1,-1\n1,3,1\n-1,1,3\n"


@pytest.mark.parametrize("arguments", [["reconstruct", DATA], ["--help"], ["solve", "--help"]])
def test_a_closed_pipe_is_quiet(arguments):
    reader, writer = os.pipe()
    os.close(reader)
    process = start(*arguments, stdout=writer)
    os.close(writer)
    assert (process.communicate(timeout=60)[1], process.returncode) == ("", 141)


def test_a_fault_of_ours_is_neither_a_traceback_nor_a_no():
    process = start("reconstruct", DATA, before=instead_of_reconstructing("1 / 0"))
    message = process.communicate(timeout=60)[1]
    assert (process.returncode, "Traceback" in message) == (70, False)


def test_the_progress_bar_is_for_long_runs_in_a_terminal():
    def shown(patience, terminal):
        scene = f"from exactinv._cli import progress; progress._PATIENCE = {patience}"
        reader, writer = pty.openpty() if terminal else os.pipe()
        environment = os.environ | {"TERM": "xterm"}
        start("reconstruct", DATA, before=scene, stderr=writer, env=environment).communicate()
        os.write(writer, b"end")
        text = b""
        while not text.endswith(b"end"):
            text += os.read(reader, 2**16)
        os.close(reader)
        os.close(writer)
        return text.removesuffix(b"end")

    assert b"/" in shown(0, terminal=True)
    assert shown(0, terminal=False) == shown(999, terminal=True) == b""


NPY = "{'descr': '<f8', 'fortran_order': False, 'shape': (2000000000, 2000000000)}"
BOMBS = {
    "tower": ("spectra", "9^9^9^9"),
    "exponent": ("reconstruct", '{"spectra": [[1e999999999999]]}'),
    "degree": ("reconstruct", '{"spectra": [{"polynomial": "(x+1)^99999999"}]}'),
    "many powers": ("jacobi", "1e999999 " * 9000),
    "json": ("reconstruct", '{"spectra":' + "[" * 100_000 + "]" * 100_000 + "}"),
    "lines": ("reconstruct", "1\n" + "0 2\n" * 2_000_000),
    "list": ("spectra", "[" * 100_000),
    "brackets": ("spectra", "(" * 100_000 + "1" + ")" * 100_000),
    "sparse header": ("spectra", MTX.format("coordinate") + "2000000000 2000000000 1\n1 1 1"),
    "dense header": ("spectra", MTX.format("array") + "2000000000 2000000000\n1"),
    "dense block": ("spectra", MTX.format("coordinate") + "100000 100000 1\n100000 1 1"),
    "npy header": ("spectra", f"\x93NUMPY\1\0{chr(len(NPY))}\0{NPY}"),
}


@pytest.mark.parametrize("name", BOMBS)
def test_oversized_input_is_refused_under_a_memory_cap(name, tmp_path):
    def cap():
        resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
        if sys.platform == "linux":
            resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9, 2 * 10**9))

    command, content = BOMBS[name]
    (path := tmp_path / "input").write_text(content, encoding="latin-1")
    process = start(command, path, preexec_fn=cap, env=os.environ | {"OPENBLAS_NUM_THREADS": "1"})
    out, message = process.communicate(timeout=60)
    assert (process.returncode, out) == (2, "")
    assert "limit" in message and len(message) < 500


def test_a_file_above_the_limit_is_not_read(tmp_path):
    with open(tmp_path / "sparse", "wb") as file:
        file.truncate(2**31)
    process = start("spectra", file.name)
    assert "size in bytes is 2,147,483,648" in process.communicate(timeout=60)[1]

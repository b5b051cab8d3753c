"""What the command says about where its result goes."""

import errno
import io
import sys
from unittest import mock

import pytest
from command import exactinv

from exactinv._base import workers
from exactinv._cli.app import run


@pytest.mark.parametrize("command", ["jacobi", "spectra", "classify"])
def test_text_under_the_name_of_a_workbook_gets_a_note(command, tmp_path):
    result = exactinv(command, "-", "-o", tmp_path / "r.XLSX", stdin="5")
    assert result.status == 0
    assert "r.XLSX holds plain text" in result.err


@pytest.mark.parametrize("command", ["reconstruct", "solve"])
def test_a_saved_csv_warns_of_dates(command, tmp_path):
    def notes(spectra, *flags):
        saved = ["--format", "csv", "-o", tmp_path / "r.csv"]
        return exactinv(command, "-", *saved, *flags, stdin=spectra).err

    assert "like 1/3 into a date; --digits" in notes("1/3")
    assert notes("1/3", "--digits", 5) == notes("sqrt(2)/3") == ""


@pytest.mark.parametrize("arguments", [["--version"], ["--help"]])
def test_a_closed_pipe_on_windows(arguments, monkeypatch):
    class Closed(io.BytesIO):
        def write(self, content):
            if len(content):
                raise OSError(errno.EINVAL, "Invalid argument")
            return super().write(content)

        def fileno(self):
            return 1

    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(Closed(), "utf-8", write_through=True))
    windows = mock.Mock(platform="win32", stdout=sys.stdout)
    with mock.patch("os.dup2"), mock.patch("exactinv._cli.output.sys", windows):
        assert run(arguments) == 141


@pytest.mark.parametrize(("platform", "jobs"), [("win32", 61), ("linux", 64)])
def test_windows_gets_no_more_workers_than_it_takes(platform, jobs):
    with (
        mock.patch.object(workers, "sys", mock.Mock(platform=platform)),
        mock.patch.object(workers, "ProcessPoolExecutor") as pool,
    ):
        assert len([*workers.results(abs, 100, 64, None)]) == 100
    assert pool.call_args.args == (jobs,)

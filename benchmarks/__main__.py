"""Run every ``bench_*`` module, or those named, and print each figure beside its target."""

import argparse
import importlib
import multiprocessing
import platform
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from benchmarks.harness import Figure


def line(figure: Figure) -> str:
    target = ""
    if figure.at_most is not None:
        target = f"<= {figure.at_most:g}"
    elif figure.at_least is not None:
        target = f">= {figure.at_least:g}"
    verdict = "" if not target else "met" if figure.met else "MISSED"
    value = f"{figure.value:.{3 if figure.value < 1000 else 6}g} {figure.unit}"
    return f"  {figure.name:<64} {value:>12}  {target:<8} {verdict:<6}  {figure.detail}".rstrip()


def measure(name: str) -> None:
    for figure in importlib.import_module(f"benchmarks.bench_{name}").figures():
        print(line(figure), flush=True)


def main() -> None:
    known = sorted(p.stem.removeprefix("bench_") for p in Path(__file__).parent.glob("bench_*.py"))
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(known))
    names = parser.parse_args().names or known
    if unknown := set(names) - set(known):
        parser.error(f"no benchmark named {', '.join(sorted(unknown))}")
    print(f"Python {platform.python_version()}, {platform.machine()}")
    # The worker must be importable by name, which a function of __main__ is not.
    worker = importlib.import_module("benchmarks.__main__").measure
    for name in names:
        print(name, flush=True)
        # A fresh process each, so that peak memory is this benchmark's own.
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
            pool.submit(worker, name).result()


if __name__ == "__main__":
    main()

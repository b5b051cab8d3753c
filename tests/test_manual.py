"""Every example in the README and the manual runs, and prints what the page says."""

import doctest
import os
import pkgutil
import re
import shutil
import subprocess
import sysconfig
from pathlib import Path

import pytest

import exactinv

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def pages_with(language):
    pages = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


@pages_with("pycon")
def test_python_examples(page, scratch):
    text = "\n".join(blocks(page, "pycon"))
    test = doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0)
    failed, attempted = doctest.DocTestRunner(optionflags=FLAGS).run(test)
    assert (failed, attempted > 0) == (0, True)


@pages_with("console")
def test_shell_examples(page, scratch):
    path = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
    environment = {**os.environ, "PATH": path, "PYTHONPATH": str(ROOT)}
    for block in blocks(page, "console"):
        for example in re.split(r"^\$ ", block, flags=re.M)[1:]:
            command, expected = re.fullmatch(r"((?:.*\\\n)*.*\n)((?s:.*))", example).groups()
            output = subprocess.run(
                ["bash", "-c", command],
                env=environment,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                encoding="utf-8",
                timeout=120,
            ).stdout
            assert doctest.OutputChecker().check_output(expected, output, FLAGS), command + output


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = r'(?:\]\(|src=")(?!http)([^)#"]*)#?([^)"]*)'
    for name, anchor in re.findall(links, page.read_text("utf-8")):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_every_public_name_is_in_the_manual():
    manual = (ROOT / "docs" / "library.md").read_text("utf-8")
    for module in (exactinv, exactinv.formulas):
        for name in module.__all__:
            assert hasattr(module, name)
            assert f"`{name}" in manual


def test_the_limits_outside_the_limits_module_are_stated_rightly():
    page = (ROOT / "docs" / "limits.md").read_text("utf-8")
    stated = re.findall(r"([\d,]+) \| `(_\w+\.[\w.]+)`", page)
    assert len(stated) == page.count("| `_") > 0
    for number, name in stated:
        module, constant = re.split(r"\.(?=_?[A-Z])", name)
        assert pkgutil.resolve_name(f"exactinv.{module}:{constant}") == int(number.replace(",", ""))


@pytest.mark.parametrize(
    "picture", sorted(ROOT.glob("docs/pictures/*")), ids=lambda path: path.name
)
def test_a_picture_is_small_and_has_its_command(picture):
    commands = "".join(block for page in PAGES for block in blocks(page, "console"))
    assert re.search(rf"exactinv plot .* -o {picture.name}", commands)
    assert picture.stat().st_size < 50_000

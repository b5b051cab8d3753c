"""Every example in the README and the manual runs, and prints what the page says."""

import doctest
import os
import pkgutil
import re
import shutil
import subprocess
import sys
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


def test_the_files_named_for_the_results_of_the_paper_exist():
    page = (ROOT / "docs" / "mathematics.md").read_text("utf-8")
    rows = page.partition("| Implemented in |\n")[2].splitlines()[1:]
    assert rows
    for row in rows:
        paths = re.findall(r"`(.*?)`", row.split("|")[-2])
        assert paths and all((ROOT / "exactinv" / path).exists() for path in paths), row


LIMITS = {
    "unpacked | {}": "_base.limits:MAX_FILE_BYTES",
    "band matrix | {}": "_base.limits:MAX_ORDER",
    "LaTeX output | {}": "_base.limits:MAX_DEGREE",
    "a cosine | {}": "_base.limits:MAX_ROOT_DEGREE",
    "`algorithm_one` | {}": "_direct.exhaustive:_MAX_ORDER",
    "one machine | {}": "_base.limits:MAX_CENSUS",
    "expansion reaches n = {}": "_base.limits:MAX_EXPANDED_ORDER",
    "and {} terms": "_base.limits:MAX_TERMS",
    "which reaches n = {}": "_base.limits:MAX_CHECKED_ORDER",
    "have {} characters": "_base.limits:MAX_IDENTITY_LENGTH",
    "and {} indices": "_base.limits:MAX_IDENTITY_INDICES",
    "sum may have degree {}": "_base.limits:MAX_WEIGHT_DEGREE",
    "block may have order {}": "_base.limits:MAX_FAMILY_ORDER",
    "polynomial {} terms": "_base.limits:MAX_FAMILY_TERMS",
    "step may have degree {}": "_base.limits:MAX_CUT_DEGREE",
    "signs reach order {}": "_parameters.listed:MAX_LISTED_ORDER",
    "each row | {}": "_search.search:DEFAULT_BUDGET",
    "`unique` | {}": "_search.classes:_UNIQUENESS_BUDGET",
    "with parameters | {}": "_symbols.work:DEFAULT_BUDGET",
    "`classify` | {}": "_classify.verdict:_SEARCHED_BANDWIDTH",
    "the-sweep) | {}": "_continua.sweeping:_MAX_ORDER",
    "Its bandwidth | {}": "_continua.sweeping:_WIDEST",
    "swept matrix | {}": "_continua.sweep.fields:_MAX_DEGREE",
    "hyperplanes | {}": "_steps.proposers.hyperplanes:MAX_OPEN_SIGNS",
    "rounded data | {}": "_rounded.planes:MAX_OPEN_SIGNS",
    "algebraic number | {}": "_numbers.algebraic:MAX_DIMENSION",
    "over {} square roots": "_steps.exactness:CLOSED_FORM.terms",
    "a degree above {}": "_steps.exactness:CLOSED_FORM.dimension",
    "`band` above order {}": "_direct.band.entries:_EXACT_ORDER",
    "LaTeX up to order {}": "_matrix.exact:_NOTEBOOK_ORDER",
}
NOT_LIMITS = ["order 5,000 is admitted", "exit status 2", "n(n+1)/2"]


def test_each_number_on_the_page_of_limits_is_its_constant():
    page = " ".join((ROOT / "docs" / "limits.md").read_text("utf-8").split())
    values = {phrase: pkgutil.resolve_name(f"exactinv.{name}") for phrase, name in LIMITS.items()}
    values["up to {} digits"] = sys.int_info.default_max_str_digits
    for phrase in [*(phrase.format(f"{n:,}") for phrase, n in values.items()), *NOT_LIMITS]:
        assert page.count(phrase) == 1, phrase
        page = page.replace(phrase, "")
    assert not re.findall(r"\d+", page)


@pytest.mark.parametrize(
    "picture", sorted(ROOT.glob("docs/pictures/*")), ids=lambda path: path.name
)
def test_a_picture_is_small_and_has_its_command(picture):
    commands = "".join(block for page in PAGES for block in blocks(page, "console"))
    assert re.search(rf"exactinv plot .* -o {picture.name}", commands)
    assert picture.stat().st_size < 50_000

"""Results as a LaTeX document, which needs no package but amsmath."""

import re
from collections.abc import Iterator, Sequence

from exactinv._identities.language.latex import name_in_latex
from exactinv._identities.proof_steps import ProofStep, formula_in_latex
from exactinv._identities.results import Result, derivation, findings, outcome, reading, summary

_PREAMBLE = r"""\documentclass{article}
\usepackage{amsmath}
\addtolength{\textwidth}{5cm} \addtolength{\oddsidemargin}{-2.5cm}
\setlength{\parindent}{0pt} \setlength{\parskip}{0.7ex} \setlength{\lineskip}{0.8ex}
% Formulas are set within a line, so that long ones break.
\newcommand{\formula}[1]{\begin{center} $\displaystyle #1$ \end{center}}
\newcommand{\step}[2]{{\setlength{\leftskip}{#1em} \hangindent=2em #2\par}}
\begin{document}
\raggedright"""
# Within words: a name with a subscript or an exponent, such as x_(n+1) or xi_r^2; or one character.
_SPECIAL = re.compile(
    r"([A-Za-z]+|\)(?=\^))((?:_(?:\([\w+-]+\)|[A-Za-z0-9]+))?(?:\^(?:\([\w+-]+\)|\w))?)|!=|[<>]=|\.\.|.",
    re.A | re.S,
)
_MARKS = {
    "!=": r"$\ne$",
    ">=": r"$\ge$",
    "<=": r"$\le$",
    "..": r",\dots,",
    "^": r"\^{}",
    "~": r"\~{}",
}
_MARKS |= {mark: f"${mark}$" for mark in "<>|"} | {mark: f"\\{mark}" for mark in "_#$%&{}"}


def article(results: Sequence[Result], remarks: Sequence[str] = ()) -> str:
    paragraphs = [*map(_words, remarks)]
    paragraphs += [paragraph for result in results for paragraph in _section(result)]
    if len(results) > 1:
        paragraphs.append(r"\bigskip " + _words(summary(results)))
    return "\n\n".join([_PREAMBLE, *paragraphs, r"\end{document}"])


def _section(result: Result) -> Iterator[str]:
    def labelled(label: str, text: str) -> str:
        return rf"\textbf{{{label.capitalize()}.}} {_words(text)}."

    yield rf"\subsection*{{{_words(result.id)}}}"
    if result.place:
        yield labelled("place", result.place)
    yield _formula(result.statement)
    for row in [*reading(result), ("verdict", result.verdict), *findings(result)]:
        yield labelled(*row)
    if result.corrected is not None:
        yield labelled("corrected", outcome(result.corrected))
        yield _formula(result.corrected.statement)
    if derivation(result):
        yield "\n".join([r"\textbf{Derivation.}\par", *map(_step, derivation(result))])


def _breakable(latex: str) -> str:
    """TeX breaks no line between \\left and \\right, nor of itself after a comma."""
    latex = latex.replace(r"\quad", r"\quad\allowbreak")
    return latex.replace(r"\left(", r"\bigl(").replace(r"\right)", r"\bigr)")


def _formula(latex: str) -> str:
    return rf"\formula{{{_breakable(latex)}}}"


def _step(step: ProofStep) -> str:
    words = step.words.lstrip()
    depth = 1 + len(step.words) - len(words)
    formula = ""
    if step.formula is not None:
        formula = rf" $\displaystyle {_breakable(formula_in_latex(step.formula))}$"
    return rf"\step{{{depth}}}{{{_words(words)}{formula}}}"


def _words(text: str) -> str:
    def escaped(match: re.Match[str]) -> str:
        name, scripts = match.groups()
        if scripts:
            scripts = re.sub(r"([_^])\(?([^_^)]+)\)?", r"\1{\2}", scripts)
            return f"${name if name == ')' else name_in_latex(name)}{scripts}$"
        if match[0].isascii():
            return _MARKS.get(match[0], match[0])
        return f"${name_in_latex(match[0])}$"

    return _SPECIAL.sub(escaped, text)

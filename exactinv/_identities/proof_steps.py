"""One line of a derivation, and its formula as LaTeX."""

import re
from typing import Any, NamedTuple

import sympy

from exactinv._identities.language.latex import name_in_latex


class Written(NamedTuple):
    """A formula in the language of ``prove``, which ``str`` and ``sympy.latex`` can both show."""

    text: str
    latex: str

    def __str__(self) -> str:
        return self.text

    def _latex(self, printer: object) -> str:
        return self.latex


class ProofStep(NamedTuple):
    """One line of a derivation: words, and the formula that they lead up to, as a rule SymPy's."""

    words: str
    formula: Any = None

    def __str__(self) -> str:
        return self.words if self.formula is None else f"{self.words} {self.formula}"


def formula_in_latex(formula: Any) -> str:
    symbols = getattr(formula, "free_symbols", ())
    latex = sympy.latex(formula, symbol_names={s: name_in_latex(s.name) for s in symbols})
    return re.sub(r"\\operatorname\{([pq]'+)\}", r"{\1}", latex)

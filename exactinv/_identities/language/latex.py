"""A tree as LaTeX."""

import re
import unicodedata

import sympy

from exactinv._identities.language import tree as t
from exactinv._identities.language.tree import Chain, Tree

_WORDS = {
    "Cinv": "(C^{-1})_{%s}",
    "delta": r"\delta_{%s}",
    "xi2": r"\xi_{%s}^2",
    "b2": "b_{%s,n+1}^2",
}


def to_latex(chain: Chain) -> str:
    return " = ".join(map(in_latex, chain.sides))


def name_in_latex(name: str) -> str:
    """Greek letters by name or as they are, subscripts, and nothing that TeX would not take."""
    if name == "...":
        return r"\dots"
    spelled = "".join(_spelled(character) for character in name)
    if re.fullmatch(r"[A-Za-z0-9]+(_[A-Za-z0-9]+|_\([\w+-]+\))?'*|\|D\|", spelled):
        return str(sympy.latex(sympy.Symbol(re.sub("[()]", "", spelled))))
    return r"\mathit{" + re.sub("[^A-Za-z0-9']", r"\\_", spelled) + "}"


def _spelled(character: str) -> str:
    match unicodedata.name(character, "").split():
        case ["GREEK", size, "LETTER", *_, letter]:
            letter = letter.lower().replace("lamda", "lambda")
            return letter if size == "SMALL" else letter.capitalize()
    return character if character.isascii() else f"u{ord(character):x}"


def in_latex(tree: Tree) -> str:
    match tree:
        case t.Number(value):
            return str(value) if value.q == 1 else rf"\frac{{{value.p}}}{{{value.q}}}"
        case t.Parameter(name):
            return name_in_latex(name)
        case t.Integer(constant, multiples):
            terms = [(k, name_in_latex(name)) for name, k in multiples] + [(constant, "")]
            signed = (
                f"{k:+}"[: 1 if abs(k) == 1 and name else None] + name for k, name in terms if k
            )
            return "".join(signed).removeprefix("+") or "0"
        case t.Sum(added, subtracted):
            return " - ".join([" + ".join(map(in_latex, added)), *map(_factor, subtracted)]).strip()
        case t.Product(factors, ()):
            return _factors(factors)
        case t.Product(factors, divisors):
            return rf"\frac{{{_factors(factors)}}}{{{_factors(divisors)}}}"
        case t.Power(base, exponent):
            text = in_latex(base)
            is_plain = not t.parts(_inside(base)) and not {"^", "\\"} & set(text)
            return f"{text if is_plain else _bracketed(text)}^{{{in_latex(exponent)}}}"
        case t.Divisor(inside, _):
            return in_latex(inside)
        case t.Loop(operation, name, _, excluded, term, _):
            below = r" \ne ".join([name_in_latex(name), *map(in_latex, excluded)])
            return rf"\{operation}_{{{below}}} {_factor(term)}"
    word, primes, subscripts, arguments, _ = tree
    if subscripts:
        return _WORDS.get(word.name, word.name + "_{%s}") % ",".join(map(in_latex, subscripts))
    return word.name + "'" * primes + "".join(_bracketed(in_latex(each)) for each in arguments)


def _inside(tree: Tree) -> Tree:
    return tree.inside if isinstance(tree, t.Divisor) else tree


def _bracketed(text: str) -> str:
    return rf"\left({text}\right)"


def _factor(tree: Tree) -> str:
    return _bracketed(in_latex(tree)) if isinstance(_inside(tree), t.Sum) else in_latex(tree)


def _factors(factors: tuple[Tree, ...]) -> str:
    if len(factors) == 1:
        return in_latex(factors[0])
    text = ""
    for position, factor in enumerate(factors, 1):
        shown = _factor(factor)
        if position < len(factors) and isinstance(_inside(factor), t.Loop | t.Product):
            shown = _bracketed(shown)  # or a sum would seem to take in the next factor
        text += (text and (r" \cdot " if shown[0].isdigit() else r" \, ")) + shown
    return text

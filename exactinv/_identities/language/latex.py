"""A tree as LaTeX."""

import re
import unicodedata
from collections.abc import Sequence
from functools import cache

import sympy

from exactinv._identities.language import tree as t
from exactinv._identities.language.tree import Chain, Tree, Vocabulary, Word
from exactinv._identities.language.writing import bare, is_sum, signed_terms

RELATIONS = {"<": "<", "<=": r"\le", "=": "=", "!=": r"\ne", ">=": r"\ge", ">": ">"}
_SYMBOL = re.compile(
    r"\d+|\\?[A-Za-z]+(_\w|_\{([^{}]|\{[^{}]*\})*\})?|\\mathit\{[^{}]*\}|\|[^|]*\|"
)


@cache
def name_in_latex(name: str) -> str:
    """Greek letters by name or as they are, subscripts, and nothing that TeX would not take."""
    if name == "...":
        return r"\dots"
    if match := re.fullmatch(r"(\S+) ([<>]) (\S+)", name):  # the range of an index
        return f"{name_in_latex(match[1])} {match[2]} {name_in_latex(match[3])}"
    spelled = "".join(_spelled(character) for character in name)
    if match := re.fullmatch(r"([A-Za-z]+)_\(([\w']+),([\w'+-]+)\)", spelled):
        return "{}_{{{},{}}}".format(*map(name_in_latex, match.groups()))
    if re.fullmatch(r"n[+-]\d+", spelled):
        return spelled
    if re.fullmatch(r"[A-Za-z0-9]+(_[A-Za-z0-9]+|_\([\w+,'-]+\))?'*|\|D\|", spelled):
        return str(sympy.latex(sympy.Symbol(re.sub("[()]", "", spelled))))
    return r"\mathit{" + re.sub("[^A-Za-z0-9']", r"\\_", spelled) + "}"


def _spelled(character: str) -> str:
    match unicodedata.name(character, "").split():
        case ["GREEK", size, "LETTER", *_, letter]:
            letter = letter.lower().replace("lamda", "lambda")
            return letter if size == "SMALL" else letter.capitalize()
    return character if character.isascii() else f"u{ord(character):x}"


def _bracketed(text: str) -> str:
    return rf"\left({text}\right)"


class Typesetter:
    """Writes the trees of one vocabulary, which says how long its lists are."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary

    def chain(self, chain: Chain) -> str:
        claim = f" {RELATIONS[chain.relation]} ".join(map(self.tree, chain.sides))
        conditions = r", \; ".join(
            f"{self.tree(left)} {RELATIONS[relation]} {self.tree(right)}"
            for left, relation, right, *_ in chain.conditions
        )
        if self._vocabulary.has_block and chain.indices:
            ranges = (self._membership(name, over) for name, over in chain.indices.items())
            claim += rf" \; ({', '.join(ranges)})"
        return rf"{claim} \quad \text{{for }} {conditions}" if conditions else claim

    def definitions(self, chains: Sequence[Chain]) -> str:
        """A last clause for the words that only abbreviate a formula, or else ""."""
        if self._vocabulary.is_open:  # The manual has them.
            return ""
        pending, found = [side for chain in chains for side in chain.sides], {}
        while pending:
            tree = pending.pop(0)
            pending += t.parts(tree)
            if not isinstance(tree, t.Use) or (word := tree.word).name in found:
                continue
            if word.body is not None and not word.about and not word.basis:
                formal = [name_in_latex(name) for name in (*word.subscripts, *word.arguments)]
                found[word.name] = f"{self._word(word, 0, formal)} = {self.tree(word.body)}"
                pending.append(word.body)
        return r", \quad \text{where } " + r", \quad ".join(found.values()) if found else ""

    def _membership(self, name: str, over: str) -> str:
        return name_in_latex(name) + (r" \in D" if over == "D" else r" \notin D")

    def tree(self, tree: Tree) -> str:
        match tree:
            case t.Number(value):
                return str(value) if value.q == 1 else rf"\frac{{{value.p}}}{{{value.q}}}"
            case t.Parameter(name):
                return name_in_latex(name)
            case t.Integer():
                return "".join(_multiple(*term) for term in signed_terms(tree)).removeprefix("+")
            case t.Sum(added, subtracted):
                first = " + ".join([*map(self.tree, added[:1]), *map(self._factor, added[1:])])
                return " - ".join([first, *map(self._factor, subtracted)]).strip()
            case t.Product((t.Sum((), (negated,)), *others), divisors):
                return "- " + self._factor(t.Product((negated, *others), divisors))
            case t.Product(factors, ()):
                return self._factors(factors, is_enclosed=False)
            case t.Product(factors, divisors):
                return rf"\frac{{{self._factors(factors)}}}{{{self._factors(divisors)}}}"
            case t.Power(base, exponent) | t.QuadraticPower(_, base, exponent):
                text = self.tree(base)
                text = text if _SYMBOL.fullmatch(text) else _bracketed(text)
                return f"{text}^{{{self.tree(exponent)}}}"
            case t.Divisor(inside, _):
                return self.tree(inside)
            case t.Loop(operation, over, term, _):
                return rf"\{operation}{self._range(over)} {self._factor(term)}"
            case t.Determinant(rows, columns, entry, _):
                below = r", \, ".join(self._restrictions(each) for each in (rows, columns))
                return rf"\det{_bracketed(self.tree(entry))}_{{{below}}}"
            case t.Symmetric(kind, degree, word, omitted):
                name = name_in_latex(word.name)
                items = name + "".join(
                    rf" \setminus {{{name}}}_{{{self.tree(k)}}}" for k in omitted
                )
                return f"{kind[0]}_{{{self.tree(degree)}}}({items})"
        return self._word(
            tree.word, tree.primes, [*map(self.tree, tree.subscripts + tree.arguments)]
        )

    def _word(self, word: Word, primes: int, given: Sequence[str]) -> str:
        if word.latex:
            return re.sub(r"#(\d)", lambda number: given[int(number[1]) - 1], word.latex)
        count, text = len(word.subscripts), name_in_latex(word.name) + "'" * primes
        if count:
            text = f"{{{text}}}" if "_" in text else text
            text += f"_{{{','.join(given[:count])}}}"
        return text + _bracketed(", ".join(given[count:])) if word.arguments else text

    def _restrictions(self, over: t.Range) -> str:
        name = name_in_latex(over.name)
        relations = [*filter(None, [over.limit]), *(("!=", each) for each in over.excluded)]
        written = (f"{name} {RELATIONS[relation]} {self.tree(k)}" for relation, k in relations)
        return r", \, ".join(written) or name

    def _range(self, over: t.Range) -> str:
        name = name_in_latex(over.name)
        is_restricted = over.limit or over.excluded
        more = rf", \, {self._restrictions(over)}" if is_restricted else ""
        if self._vocabulary.has_block:
            return f"_{{{self._membership(over.name, over.over)}{more}}}"
        if over.limit:
            return f"_{{{self._restrictions(over)}}}"
        is_longer = over.over == "x" and self._vocabulary.extra_x
        if is_longer and over.excluded[-1:] == (t.Integer(1, (("n", 1),)),):
            return self._range(over._replace(over="y", excluded=over.excluded[:-1]))
        return f"_{{{name}=1{more}}}^{{{'n+1' if is_longer else 'n'}}}"

    def _factor(self, tree: Tree) -> str:
        text = self.tree(tree)
        return _bracketed(text) if is_sum(tree) or text.startswith("-") else text

    def _factors(self, factors: tuple[Tree, ...], *, is_enclosed: bool = True) -> str:
        if len(factors) == 1:
            return self.tree(factors[0]) if is_enclosed else self._factor(factors[0])
        text = ""
        for position, factor in enumerate(factors, 1):
            shown = self._factor(factor)
            is_open = isinstance(bare(factor), t.Loop | t.Product) and not shown.startswith(
                r"\frac"
            )
            if position < len(factors) and is_open:
                shown = _bracketed(shown)  # or a sum would seem to take in the next factor
            if text:
                text += r" \cdot " if re.match(r"\d|\\frac\{\d", shown) else r" \, "
            text += shown
        return text


def _multiple(times: int, name: str) -> str:
    if name and abs(times) == 1:
        return ("+" if times > 0 else "-") + name_in_latex(name)
    return f"{times:+}{name_in_latex(name)}" if name else f"{times:+}"

"""A derivation for the reader, and a closed form in the language. No proof depends on this."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import sympy
from flint import fmpq_mpoly

from exactinv._identities.general.atoms import Algebra, Atom, OutOfReach, Position
from exactinv._identities.language.latex import in_latex
from exactinv._identities.language.tree import Word
from exactinv._identities.quotients import Quotient
from exactinv._identities.results import Expr, ProofStep, Written

_NOTATION = {
    "power_sum": "write s_k and u_k for the sums of x^k and of y^k, and d_k = s_k - u_k",
    "elementary": "write e_x(d, j) for the Viete sum of degree d of the x without x_j; e_y alike",
    "sum": "write sum(nu, term) for a sum over a whole list that is left as it is",
    "prod": "write prod(nu, term) for a product over a whole list that is left as it is",
}
_LONGEST = 60  # terms of a formula that is shown in a derivation
_LONGEST_FORM = 300  # and of a closed form
_MOST_BITS = 10_000  # Python refuses to print much longer integers
_POLYNOMIAL = {"x": "p", "y": "q"}


class _Writer:
    """Values as SymPy expressions."""

    def __init__(self, algebra: Algebra, renamed: dict[Atom, Expr] | None = None) -> None:
        self._algebra, self.known = algebra, renamed or {}
        self._factors: dict[int, Expr] = {}

    def expression(self, value: Quotient) -> Expr:
        value, field = value.reduced(), self._algebra.field
        if not value.polynomial.is_constant():
            value = field.factored(value.polynomial, value.exponents)
        for k in value.exponents.keys() - self._factors.keys():
            self._factors[k] = self._polynomial(field.factors[k])
        powers = [self._factors[k] ** times for k, times in value.exponents.items()]
        return sympy.Mul(self._polynomial(value.polynomial), *powers)

    def _polynomial(self, polynomial: fmpq_mpoly) -> Expr:
        """With the differences d_k of the power sums, where that is shorter."""
        plain, algebra = self._terms(polynomial), self._algebra
        atoms = algebra.atoms(Quotient(algebra.field, polynomial, {}))
        images = {
            self._atom(atom): self._power_sum("x", k) - self._power_sum("d", k)
            for atom in atoms
            if atom.kind == "power_sum" and atom.parts[0] == "y"
            for k in atom.parts[1:]
        }
        if not images:
            return plain
        other = sympy.Add(*(term.expand() for term in sympy.Add.make_args(plain.xreplace(images))))
        return other if len(sympy.Add.make_args(other)) < len(polynomial) else plain

    def _power_sum(self, over: str, k: int) -> Expr:
        return sympy.Symbol(f"{'sud'['xyd'.index(over)]}_{k}")

    def _terms(self, polynomial: fmpq_mpoly) -> Expr:
        if any(number.height_bits() > _MOST_BITS for number in polynomial.coeffs()):
            raise OutOfReach("it has numbers that are too long to be written")
        atoms = self._algebra.atoms(Quotient(self._algebra.field, polynomial, {}))
        return sympy.Add(
            *(
                sympy.Mul(
                    sympy.Rational(int(number.p), int(number.q)),
                    *(self._atom(a) ** int(powers[a.column]) for a in atoms if powers[a.column]),
                )
                for powers, number in polynomial.terms()
            )
        )

    def _atom(self, atom: Atom) -> Expr:
        if atom not in self.known:
            parts = [self.expression(p) if isinstance(p, Quotient) else p for p in atom.parts]
            self.known[atom] = self._written(atom.kind, parts)
        return self.known[atom]

    def _written(self, kind: str, parts: list[Any]) -> Expr:
        parts = [(p.name or "nu") if isinstance(p, Position) else p for p in parts]
        match kind, parts:
            case "node" | "entry", [name, position]:
                return sympy.Symbol(f"{name}_{position if position.isalnum() else f'({position})'}")
            case "value", [over, order, point]:
                return sympy.Function(_POLYNOMIAL[over] + "'" * order)(point)
            case "power_sum", [over, k]:
                return self._power_sum(over, k)
            case "power", [base, exponent]:
                return sympy.Pow(base, exponent)
            case "root", [radicand]:
                return sympy.Function("sqrt")(radicand)
            case "delta", [n]:
                return sympy.Function("delta")(sympy.Symbol("n"), n)
            case "elementary", [over, degree, *omitted]:
                return sympy.Function(f"e_{over}")(degree, *map(sympy.Symbol, omitted))
            case "sum" | "prod", [position, term]:
                return sympy.Function(kind)(sympy.Symbol(position), term)
        return sympy.Symbol(parts[0])


class _LanguageWriter(_Writer):
    def _power_sum(self, over: str, k: int) -> Expr:
        power = f"^{k}" * (k > 1)
        x, y = f"sum(j, x[j]{power})", f"sum(i, y[i]{power})"
        return sympy.Symbol({"x": x, "y": y, "d": f"({x} - {y})"}[over])

    def _written(self, kind: str, parts: list[Any]) -> Expr:
        match kind, parts:
            case "node", [over, position]:
                return sympy.Symbol(f"{over}[{position.name}]")
            case "delta", [n]:
                return sympy.Symbol(f"delta[n, {n}]")
            case "sum" | "prod", _:
                raise OutOfReach("one of its sums or products has no rule")
        return super()._written(kind, parts)


def _length(algebra: Algebra, value: Quotient) -> int:
    return len(value.polynomial) + sum(len(algebra.field.factors[k]) - 1 for k in value.exponents)


def in_language(algebra: Algebra, value: Quotient) -> str:
    if (terms := _length(algebra, value)) > _LONGEST_FORM:
        raise OutOfReach(f"the form that the rules give is too long, with {terms:,} terms")
    expression = sympy.powsimp(_LanguageWriter(algebra).expression(value), combine="exp")
    text = str(expression).replace("**", "^")
    return text[1:-1] if expression.is_Symbol and text.startswith("(") else text


class Derivation:
    """Collects steps, and writes them only when they are asked for."""

    def __init__(self, algebra: Algebra, parameters: Sequence[str] = ()) -> None:
        self._algebra, self._writer = algebra, _Writer(algebra)
        self._variable = next((name for name in "tzw" if name not in parameters), "zeta")
        self._lines: list[ProofStep | tuple[str, Quotient | None, _Writer]] = []
        self._prefix = ""
        self._cited: set[str] = set()
        self.has_residues = False

    def say(self, words: str, value: Quotient | None = None, writer: _Writer | None = None) -> None:
        is_heading = self._prefix and not words.startswith(" ")
        self._lines.append((self._prefix * bool(is_heading) + words, value, writer or self._writer))

    @contextmanager
    def aside(self, condition: str) -> Iterator[None]:
        before, self._prefix = self._prefix, f"{self._prefix}{condition}, "
        try:
            yield
        finally:
            self._prefix = before

    def cite(self, word: Word) -> None:
        """Say once what a word stands for, and why, unless it is one of the language's own."""
        if word.name in self._cited or not (word.about or word.text):
            return
        self._cited.add(word.name)
        words = f"{word.usage} is {word.about}" if word.about else word.usage
        if word.body is None:
            self._lines.append(ProofStep(words))
        else:
            words += ", which" * bool(word.about) + f", by {word.basis}," * bool(word.basis)
            self._lines.append(ProofStep(f"{words} is", Written(word.text, in_latex(word.body))))

    def residues(
        self,
        polynomial: str,
        variable: Atom,
        integrand: Quotient,
        places: Sequence[Quotient | None],
        residues: Sequence[Quotient],
    ) -> None:
        self.has_residues = True
        in_t = _Writer(self._algebra, {variable: sympy.Symbol(self._variable)})
        self.say(f"  at those roots of {polynomial} this gives the residues of", integrand, in_t)
        for place, residue in zip(places, residues):
            name = "infinity" if place is None else f"{self._variable} = {self._shown(place)}"
            self.say(f"  whose residue at {name} is", residue)

    def compare(self, left: Quotient, right: Quotient, rest: Quotient) -> None:
        self.say("the left side is", left)
        self.say("the right side is", right)
        if not rest.is_zero():
            self.say("their difference does not cancel:", rest)
        elif self._algebra.normal(left - right).is_zero():
            self.say("their difference cancels")
        else:
            self.say("their difference cancels, except where a delta is 1")

    def _shown(self, value: Quotient, writer: _Writer | None = None) -> Expr:
        try:
            if _length(self._algebra, value) <= _LONGEST:
                return (writer or self._writer).expression(value)
        except OutOfReach:
            pass
        return sympy.Symbol("...")

    def steps(self) -> list[ProofStep]:
        steps = [
            line
            if isinstance(line, ProofStep)
            else ProofStep(line[0], None if line[1] is None else self._shown(line[1], line[2]))
            for line in self._lines
        ]
        kinds = {atom.kind for atom in self._writer.known}
        return [ProofStep(words) for kind, words in _NOTATION.items() if kind in kinds] + steps

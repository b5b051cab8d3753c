"""Values as formulas: for a derivation, and in the language. No proof depends on this."""

from collections.abc import Collection
from typing import Any

import sympy
from flint import fmpq_mpoly

from exactinv._identities.general.atoms import Algebra, Atom, OutOfReach, Position
from exactinv._identities.language.tree import Chain, Determinant
from exactinv._identities.quotients import Quotient
from exactinv._identities.results import Expr

_BOUND = "nu", "mu", "kappa", "rho", "sigma", "tau", "eta", "theta", "omega", "psi", "chi"
_LONGEST_FORM = 300  # terms of a closed form
_MOST_BITS = 10_000  # Python refuses to print much longer integers
_POLYNOMIAL = {"x": "p", "y": "q"}


class Writer:
    """Values as SymPy expressions, whose own symbols avoid the ``taken`` names."""

    def __init__(
        self, algebra: Algebra, taken: Collection[str] = (), renamed: dict[Atom, Expr] | None = None
    ) -> None:
        self._algebra, self.known = algebra, renamed or {}
        self._factors: dict[int, Expr] = {}
        self._values: dict[object, Expr] = {}
        self._bound = [name for name in _BOUND if name not in taken]
        self.has_short_sums = not any(name.partition("_")[0] in ("s", "u", "d") for name in taken)

    def _name(self, position: Position) -> str:
        if not position.name.startswith("#"):
            return position.name
        depth = int(position.name[1:])
        return self._bound[depth - 1] if depth <= len(self._bound) else f"nu{depth}"

    def expression(self, value: Quotient) -> Expr:
        key = str(value.polynomial), frozenset(value.exponents.items())
        if key not in self._values:
            self._values[key] = self._product(value)
        return self._values[key]

    def _product(self, value: Quotient) -> Expr:
        value, field = value.reduced(), self._algebra.field
        if not value.polynomial.is_constant():
            value = field.factored(value.polynomial, value.exponents)
        for k in value.exponents.keys() - self._factors.keys():
            self._factors[k] = self._polynomial(field.factors[k])
        powers = [self._factors[k] ** times for k, times in value.exponents.items()]
        product = sympy.Mul(self._polynomial(value.polynomial), *powers)
        has_powers = any(
            atom.kind == "power" or atom.is_sign for atom in self._algebra.atoms(value)
        )
        return sympy.powsimp(product, combine="exp") if has_powers else product

    def _polynomial(self, polynomial: fmpq_mpoly) -> Expr:
        """The polynomial, in the differences d_k of the power sums where that is shorter."""
        atoms = self._algebra.atoms(Quotient(self._algebra.field, polynomial, {}))
        plain = self._terms(polynomial, atoms)
        images = {
            self._atom(atom): self._power_sum("x", k) - self._power_sum("d", k)
            for atom in atoms
            if atom.kind == "power_sum" and atom.parts[0] == "y"
            for k in atom.parts[1:]
        }
        if not images or not self.has_short_sums:
            return plain
        other = sympy.Add(*(term.expand() for term in sympy.Add.make_args(plain.xreplace(images))))
        return other if len(sympy.Add.make_args(other)) < len(polynomial) else plain

    def _power_sum(self, over: str, k: int) -> Expr:
        if self.has_short_sums:
            return sympy.Symbol(f"{'sud'['xyd'.index(over)]}_{k}")
        index = self._name(Position(over, "#1"))
        return sympy.Function("sum")(sympy.Symbol(index), sympy.Symbol(f"{over}_{index}") ** k)

    def _terms(self, polynomial: fmpq_mpoly, atoms: list[Atom]) -> Expr:
        if any(number.height_bits() > _MOST_BITS for number in polynomial.coeffs()):
            raise OutOfReach("it has numbers that are too long to be written")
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
            is_alternating = atom.kind == "prod" and parts[1] == (-1) ** self._index(parts[0])
            if is_alternating and not parts[2:]:
                size = self.expression(self._algebra.size(parts[0].kind))
                self.known[atom] = (-1) ** (size * (size + 1) / 2)
            else:
                self.known[atom] = self._written(atom.kind, parts)
        return self.known[atom]

    def _index(self, position: Position) -> Expr:
        return sympy.Symbol(self._name(position))

    def _written(self, kind: str, parts: list[Any]) -> Expr:
        parts = [self._name(p) if isinstance(p, Position) else p for p in parts]
        match kind, parts:
            case "node" | "entry", [name, *positions]:
                subscript = ",".join(map(str, positions))
                is_plain = subscript.isalnum()
                return sympy.Symbol(f"{name}_{subscript}" if is_plain else f"{name}_({subscript})")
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
            case "before", positions:
                return sympy.Function("before")(*map(sympy.Symbol, positions))
            case "esym" | "hsym", [name, _, degree, *omitted]:
                return sympy.Function(kind)(degree, *map(sympy.Symbol, [name, *omitted]))
            case "sum" | "prod", [position, term]:
                return sympy.Function(kind)(sympy.Symbol(position), term)
            case "sum" | "prod", [position, term, relation, end]:
                return sympy.Function(kind)(sympy.Symbol(f"{position} {relation} {end}"), term)
        return sympy.Symbol(parts[0])


class _LanguageWriter(Writer):
    has_products = False  # whether a product with no rule may be part of the form

    def _power_sum(self, over: str, k: int) -> Expr:
        power = f"^{k}" if k > 1 else ""
        x, y = f"sum(j, x[j]{power})", f"sum(i, y[i]{power})"
        return sympy.Symbol({"x": x, "y": y, "d": f"({x} - {y})"}[over])

    def _written(self, kind: str, parts: list[Any]) -> Expr:
        match kind, parts:
            case "node" | "entry", [name, *positions]:
                return sympy.Symbol(f"{name}[{','.join(map(self._name, positions))}]")
            case "delta", [n]:
                return sympy.Symbol(f"delta[n, {n}]")
            case "prod", [position, term, *limit] if self.has_products:
                end = f" {limit[0]} {self._name(limit[1])}" if limit else ""
                return sympy.Symbol(f"prod({self._name(position)}{end}, {term})")
            case "sum" | "prod" | "before", _:
                raise OutOfReach("one of its sums or products has no rule")
        return super()._written(kind, parts)


def length(algebra: Algebra, value: Quotient) -> int:
    """How many terms it takes to write the value."""
    return len(value.polynomial) + sum(len(algebra.field.factors[k]) - 1 for k in value.exponents)


def in_language(algebra: Algebra, value: Quotient, chain: Chain) -> str:
    """The value as a closed form for the chain. Only that of a determinant may keep products."""
    writer = _LanguageWriter(algebra, {*chain.parameters, *chain.wholes, *chain.indices})
    writer.has_products = any(isinstance(part, Determinant) for part in chain.parts)
    if (terms := length(algebra, value)) > _LONGEST_FORM:
        raise OutOfReach(f"the form that the rules give is too long, with {terms:,} terms")
    expression = writer.expression(value)
    text = str(expression).replace("**", "^")
    return text[1:-1] if expression.is_Symbol and text.startswith("(") else text

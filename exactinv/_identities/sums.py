"""Cauchy sums with any rational weights: identities that the paper does not have."""

import sys
from collections.abc import Sequence
from functools import partial
from typing import Any

import sympy
from sympy.core.function import AppliedUndef
from sympy.printing.latex import LatexPrinter
from sympy.printing.str import StrPrinter

from exactinv._base import limits
from exactinv._base.cached import cached_property
from exactinv._base.errors import InputError
from exactinv._base.progress import report
from exactinv._identities.closed_form import ClosedForm, closed_form
from exactinv._identities.evaluation import evaluate
from exactinv._identities.results import Expr
from exactinv._identities.weights import Weight, read_weights
from exactinv._text.convert import to_number
from exactinv._text.printing import to_decimal, to_latex, to_text

_latex = partial(sympy.latex, imaginary_unit="ri")  # an italic i is the row index

# How each name of a closed form is explained, as text and in LaTeX.
_LEGEND = {
    "p": (
        "p(t) = prod(t - x_j), q(t) = prod(t - y_i)",
        r"p(t) = \prod_j (t - x_j), \; q(t) = \prod_i (t - y_i)",
    ),
    "d": ("d_k = sum(x_j^k) - sum(y_i^k)", r"d_k = \sum_j x_j^k - \sum_i y_i^k"),
    "g": ("q(t)/p(t) = 1 + g_1/t + g_2/t^2 + ...", r"q(t)/p(t) = 1 + \sum_{k \ge 1} g_k t^{-k}"),
    "h": ("p(t)/q(t) = 1 + h_1/t + h_2/t^2 + ...", r"p(t)/q(t) = 1 + \sum_{k \ge 1} h_k t^{-k}"),
}


class CauchySum:
    """The sum of u(y_i) (C^-1)_ij w(x_j) over i and j, in closed form for every n."""

    __module__ = "exactinv"

    def __init__(self, u: Weight, w: Weight) -> None:
        self._u, self._w = u, w

    def __setstate__(self, state: dict[str, Any]) -> None:
        # SymPy's pickles forget the field of a polynomial, and u and w must share theirs.
        self._u, self._w = read_weights(state["_u"].expression(), state["_w"].expression())

    @cached_property
    def _closed_form(self) -> ClosedForm:
        form = closed_form(self._u, self._w)
        # Python refuses to print longer integers, and SymPy prints through it.
        numbers = form.expression.atoms(sympy.Rational)
        bits = max((max(abs(r.p), r.q).bit_length() for r in numbers), default=0)
        most = sys.int_info.default_max_str_digits - 1
        limits.check("the number of digits in the closed form", limits.digits_of(bits), most)
        return form

    @property
    def u(self) -> Expr:
        return self._u.expression()

    @property
    def w(self) -> Expr:
        return self._w.expression()

    @property
    def expression(self) -> Expr:
        """The closed form in SymPy. Printing the sum explains the names in it."""
        return self._closed_form.expression

    @cached_property
    def _inequations(self) -> list[Expr]:
        """Both sides are continuous, so the closed form holds unless it divides by zero."""
        if not self._own:
            return []
        roots = self._closed_form.roots
        varying = self._own.union(
            *(names for names, f in roots.items() if f.free_symbols_in_domain)
        )
        parts = [self.expression, *(factor.as_expr() for factor in roots.values())]
        bases = {
            power.base for part in parts for power in part.atoms(sympy.Pow) if power.exp.is_negative
        }
        factors = {
            factor.as_base_exp()[0]
            for base in bases
            if base.free_symbols & varying and not base.has(AppliedUndef)
            for factor in sympy.Mul.make_args(sympy.numer(sympy.factor(base)))
            if factor.free_symbols & varying
        }
        return sorted({_unequal(factor) for factor in factors}, key=str)

    @property
    def conditions(self) -> Expr:
        """What the closed form needs of the parameters, such as ``Ne(a, b)``; otherwise True."""
        return sympy.And(*self._inequations)

    @property
    def _text(self) -> str:
        return _printed(StrPrinter(), self.expression)

    @property
    def _in_latex(self) -> str:
        return _printed(LatexPrinter({"imaginary_unit": "ri"}), self.expression)

    def _needs(self) -> list[str]:
        return [f"{each.lhs} != {each.rhs}" for each in self._inequations]

    def evaluate(self, x: Sequence[Any], y: Sequence[Any]) -> Any:
        """The value at these nodes, from the closed form.

        It is exact: a Fraction, or a SymPy expression if it is irrational or the nodes are SymPy's.
        Nodes from mpmath or python-flint give a number of their kind, at its current precision.
        """
        return evaluate(self._u, self._w, x, y)

    def _legend(self) -> list[tuple[str, str]]:
        names = {
            symbol.name.partition("_")[0] for symbol in self.expression.free_symbols - self._own
        }
        if self.expression.has(AppliedUndef) or names & {"g", "h"}:
            names.add("p")
        legend = [forms for name, forms in _LEGEND.items() if name in names]
        for roots, factor in self._closed_form.roots.items():
            polynomial = factor.as_expr()
            text, latex = (", ".join(map(show, roots)) for show in (str, _latex))
            legend.append(
                (
                    f"{text} are the roots of {polynomial}",
                    rf"{latex} \text{{ are the roots of }} {_latex(polynomial)}",
                )
            )
        return legend

    @property
    def _own(self) -> set[Expr]:
        """The parameters of u and w."""
        return {*self.u.free_symbols, *self.w.free_symbols}

    def __repr__(self) -> str:
        heading = f"For u = {self.u}, w = {self.w}, C_ij = 1/(x_i - y_j) and every n:"
        lines = [heading, f"  sum_ij u(y_i) (C^-1)_ij w(x_j) = {self._text}"]
        if legend := self._legend():
            lines += ["where", *(f"  {text}" for text, _ in legend)]
        if self._inequations:
            lines.append(f"This needs {' and '.join(self._needs())}.")
        return "\n".join(lines)

    def _latex_source(self) -> str:
        u, w = (_factor_latex(f, node) for f, node in ((self.u, "y_i"), (self.w, "x_j")))
        lines = [rf"\sum_{{i,j=1}}^n {u} (C^{{-1}})_{{ij}} {w} = {self._in_latex}"]
        if legend := r", \quad ".join(latex for _, latex in self._legend()):
            lines.append(rf"\text{{where }} {legend}")
        if needs := r", \; ".join(map(_latex, self._inequations)):
            lines.append(rf"\text{{provided that }} {needs}")
        return r"\begin{gathered} " + r" \\ ".join(lines) + r" \end{gathered}"

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {self._latex_source()}$"


def as_document(total: CauchySum) -> dict[str, Any]:
    """The sum as JSON."""
    return {
        "u": str(total.u),
        "w": str(total.w),
        "closed_form": total._text,
        "where": [text for text, _ in total._legend()],
        "conditions": total._needs(),
        "latex": as_latex(total),
    }


def as_latex(total: CauchySum) -> str:
    return total._latex_source()


def _printed(printer: Any, expression: Expr) -> str:
    """The expression as printed, with reports of progress: a closed form can have megabytes."""
    terms, print_product, done = set(sympy.Add.make_args(expression)), printer._print_Mul, set()

    def reporting(product: Expr) -> Any:
        done.update(terms & {product, -product})
        report("writing", len(done), len(terms))
        return print_product(product)

    printer._print_Mul = reporting
    return str(printer.doprint(expression))


def _unequal(difference: Expr) -> Expr:
    """The condition that it is not zero, with constants and negative terms on the right."""
    constant, rest = difference.as_independent(*difference.free_symbols, as_Add=True)
    terms = sympy.Add.make_args(rest)
    left = sympy.Add(*(term for term in terms if not term.could_extract_minus_sign())) or rest
    return sympy.Ne(left, left - rest - constant, evaluate=False)


def _factor_latex(weight: Expr, node: str) -> str:
    latex = _latex(weight, symbol_names={sympy.Symbol("t"): node})
    if weight == 1:
        return ""
    return rf"\left( {latex} \right)" if weight.is_Add or latex.startswith("-") else f"{latex}"


def written(value: Any, digits: int | None) -> tuple[str, str]:
    """What ``evaluate`` returned, as text and in LaTeX; with ``digits``, as a decimal."""
    try:
        number = to_number(value)
    except InputError:  # It has a parameter, or is complex.
        shown = sympy.expand(value) if value.is_number else value
        shown = shown if digits is None else shown.evalf(digits)
        return str(shown), _latex(shown)
    if digits is None:
        return to_text(number), to_latex(number)
    return to_decimal(number, digits), to_decimal(number, digits)


def cauchy_sum(u: Any, w: Any) -> CauchySum:
    """The sum of u(y_i) (C^-1)_ij w(x_j) with C_ij = 1/(x_i - y_j), in closed form for every n.

    ``u`` and ``w`` are rational functions of t, as text or SymPy expressions. Their poles may be
    repeated or complex, and their coefficients may hold parameters.

    >>> total = cauchy_sum("t", "1/t")
    >>> total.expression
    d_1*q(0)/p(0)
    >>> total.evaluate([2, 6], [1, 3])
    Fraction(1, 1)
    >>> cauchy_sum("1/(t - a)", "1/(t - b)").conditions
    Ne(a, b)
    """
    return CauchySum(*read_weights(u, w))

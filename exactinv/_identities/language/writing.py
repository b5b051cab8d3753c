"""A tree as text in the language, with every product and bracket written out."""

from exactinv._identities.language import tree as t
from exactinv._identities.language.tree import Chain, Integer, Tree


def to_text(chain: Chain) -> str:
    """
    >>> from exactinv._identities.language.reading import read
    >>> from exactinv._identities.language.words import for_users
    >>> to_text(read("sum(k, 1/2 t_k^r-1) = -a^2 for r<n", for_users(False)))
    'sum(k, t[k]^r/2 - 1) = -a^2 for r < n'
    """
    claim = f" {chain.relation} ".join(map(in_text, chain.sides))
    return f"{claim} for {conditions_in_text(chain)}" if chain.conditions else claim


def conditions_in_text(chain: Chain) -> str:
    text, last = "", None
    for left, relation, right, *_ in chain.conditions:
        if in_text(left) != last:
            text += f", {in_text(left)}"
        last = in_text(right)
        text += f" {relation} {last}"
    return text.removeprefix(", ")


def bare(tree: Tree) -> Tree:
    """The tree without the mark of a divisor."""
    return tree.inside if isinstance(tree, t.Divisor) else tree


def is_sum(tree: Tree) -> bool:
    """Whether it is written with a + or a -."""
    tree = bare(tree)
    if isinstance(tree, Integer):
        numbers = [k for k in tree.form.values() if k]
        return len(numbers) > 1 or any(k < 0 for k in numbers)
    return isinstance(tree, t.Sum)


def signed_terms(integer: Integer) -> list[tuple[int, str]]:
    """The multiples and the constant of an integer, with a positive one first if there is any."""
    terms = [(k, name) for name, k in integer.multiples]
    if integer.constant or not terms:
        terms.append((integer.constant, ""))
    return sorted(terms, key=lambda term: term[0] < 0) if terms[0][0] < 0 else terms


def in_text(tree: Tree) -> str:
    match tree:
        case t.Number(value):
            return str(value)
        case t.Parameter(name):
            return name
        case Integer():
            terms = (f"{k:+}*{name}".removesuffix("*") for k, name in signed_terms(tree))
            return "".join(terms).replace("+1*", "+").replace("-1*", "-").removeprefix("+")
        case t.Sum((), subtracted):
            return "-" + " - ".join(map(_factor, subtracted))
        case t.Sum(added, subtracted):
            positive = " + ".join([in_text(added[0]), *map(_factor, added[1:])])
            return " - ".join([positive, *map(_factor, subtracted)])
        case t.Product(factors, divisors):
            kept = [each for each in factors if in_text(each) != "1"] or factors[:1]
            first, *others = kept
            is_negated = isinstance(first, t.Sum) and not first.added
            above = "*".join([in_text(first) if is_negated else _part(first), *map(_part, others)])
            return "/".join([above, *map(_part, divisors)])
        case t.Power(base, exponent) | t.QuadraticPower(_, base, exponent):
            return f"{_unit(base)}^{_unit(exponent)}"
        case t.Divisor(inside, _):
            return in_text(inside)
        case t.Loop(operation, over, term, _):
            return f"{operation}({_range(over)}, {in_text(term)})"
        case t.Determinant(rows, columns, entry, _):
            return f"det({_range(rows)}, {_range(columns)}, {in_text(entry)})"
        case t.Symmetric(kind, degree, word, omitted):
            return f"{kind}({', '.join([in_text(degree), word.name, *map(in_text, omitted)])})"
    text = tree.word.name + "'" * tree.primes
    if tree.subscripts:
        text += f"[{','.join(map(in_text, tree.subscripts))}]"
    if tree.arguments:
        text += f"({', '.join(map(in_text, tree.arguments))})"
    return text


def _range(over: t.Range) -> str:
    relations = [("!=", each) for each in over.excluded]
    if over.limit:
        relations.insert(0, over.limit)
    return over.name + "".join(f" {relation} {in_text(each)}" for relation, each in relations)


def _factor(tree: Tree) -> str:
    text = in_text(tree)
    return f"({text})" if is_sum(tree) or text.startswith("-") else text


def _part(tree: Tree) -> str:
    """A factor or a divisor."""
    return in_text(tree) if isinstance(bare(tree), t.Power | t.QuadraticPower) else _unit(tree)


def _unit(tree: Tree) -> str:
    """A base or an exponent."""
    text, tree = in_text(tree), bare(tree)
    is_closed = isinstance(tree, t.Use | t.Loop | t.Determinant | t.Symmetric | t.Parameter)
    return text if is_closed or text.isidentifier() or text.isdigit() else f"({text})"

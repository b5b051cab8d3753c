"""What a user's claim was taken to mean, in words, and what else it may have meant."""

import re
from collections.abc import Iterator

from exactinv._identities.language import tree as t
from exactinv._identities.language.tree import Chain
from exactinv._identities.language.writing import conditions_in_text

_ROOTS = {"x": "x", "p": "x", "y": "y", "q": "y"}
_CONSTANTS = {
    **dict.fromkeys(["I", "i", "im"], "the imaginary unit"),
    **dict.fromkeys(["pi", "Pi"], "the number 3.14159..."),
    **dict.fromkeys(["e", "E"], "the number 2.71828..."),
    "N": "the number of nodes, which is n",
}
_WORDS = {
    "C": "C[j,i] is 1/(x[j] - y[i])",
    "Cinv": "Cinv is the inverse of C",
    "h": "h is the new diagonal entry",
    "xi2": "xi2[i] is a squared overlap",
    "b2": "b2[j] is a squared last entry",
}


def node_lists(chain: Chain) -> tuple[str, ...]:
    """Which of x and y the claim is about."""
    return tuple(sorted({_ROOTS[name] for name in chain.words.keys() & _ROOTS.keys()}))


def _length(over: str, step: bool) -> str:
    return "n+1" if step and over == "x" else "n"


def hypotheses(chain: Chain, step: bool) -> str:
    lists = node_lists(chain)
    nodes = [f"{z}_1..{z}_{'(n+1)' if step and z == 'x' else 'n'}" for z in lists]
    told = [f"{' and '.join(nodes)} are distinct"] if nodes else []
    told += [f"{f} is monic with roots {_ROOTS[f]}" for f in "pq" if f in chain.words]
    if chain.conditions:
        told.append(conditions_in_text(chain))
    return "; ".join([*told, "no divisor is zero"])


def _ranges(chain: Chain) -> list[t.Range]:
    """The ranges of the indices that its own text binds."""
    found = []
    for part in _written(chain):
        if isinstance(part, t.Loop):
            found.append(part.range)
        elif isinstance(part, t.Determinant):
            found += [part.rows, part.columns]
    return [each for each in found if each.name != "#"]


def _written(chain: Chain) -> Iterator[t.Tree]:
    pending = list(chain.sides)
    while pending:
        yield (tree := pending.pop(0))
        pending += t.parts(tree)


def names(chain: Chain, step: bool) -> tuple[str, ...]:
    """The kind of each name."""
    kinds: dict[str, list[str]] = {"any whole number from 1": ["n"]}

    def add(name: str, kind: str) -> None:
        if name not in kinds.setdefault(kind, []):
            kinds[kind].append(name)

    for name in node_lists(chain):
        add(name, f"a list of {_length(name, step)} nodes")
    for name, word in chain.words.items():
        if word.is_list:
            shape = " by ".join(_length(over, step) for over in word.subscripts.values())
            noun = "matrix" if len(word.subscripts) > 1 else "list"
            add(name, f"a {noun} of {shape} arbitrary real numbers")
    for name in chain.parameters:
        add(name, "one arbitrary real number")
    for name in chain.wholes:
        add(name, "any whole number from 0")
    for name, over in chain.indices.items():
        add(name, f"a free index, any of 1..{_length(over, step)}")
    for each in _ranges(chain):
        add(each.name, f"a bound index, within 1..{_length(each.over, step)}")
    told = [
        f"{', '.join(group)}: each {kind}" if group[1:] else f"{group[0]}: {kind}"
        for kind, group in kinds.items()
    ]
    known = (name for name, word in chain.words.items() if not word.is_list)
    return (*told, *(_WORDS[name] for name in known if name in _WORDS))


def cautions(chain: Chain, step: bool, is_proved: bool) -> tuple[str, ...]:
    """Likely other readings under which the verdict may be another."""
    found = list(_wider_readings(chain))
    if not is_proved:
        found += _narrower_readings(chain, step)
    return tuple(dict.fromkeys(found))


def _wider_readings(chain: Chain) -> Iterator[str]:
    """Readings that a proof of this one does not cover."""
    bound = {each.name for each in _ranges(chain)}
    for name in (*chain.parameters, *chain.wholes):
        if name in bound:
            yield f"{name} also occurs outside its sum or product, and is another quantity there"
        elif name[1:] and name[-1] in bound and _is_constant_in(chain, name):
            item = f"{name[:-1].rstrip('_')}[{name[-1]}]"
            yield f"{name} was read as one number; an item of a list is written {item}"
    powers = (part.exponent for part in _written(chain) if isinstance(part, t.Power))
    for name in {name: None for exponent in powers for name, _ in exponent.multiples}:
        if name in chain.indices and not _is_position(chain, name):
            yield (
                f"{name} subscripts delta, so it was read as an index in 1..n; "
                f"for any whole number, end the claim with 'for {name} >= 0'"
            )


def _is_position(chain: Chain, name: str) -> bool:
    """Whether the name subscripts a list, or restricts an index."""
    found: list[t.Integer] = []
    for part in _written(chain):
        if isinstance(part, t.Use) and part.word.name != "delta":
            found += part.subscripts
        elif isinstance(part, t.Symmetric):
            found += part.omitted
    for each in _ranges(chain):
        found += [*each.excluded, each.limit[1]] if each.limit else each.excluded
    return any(position.alone == name for position in found)


def _is_constant_in(chain: Chain, name: str) -> bool:
    """Whether a name such as tk or t_2k stands in a sum over its last letter, and is no word."""
    if len(name) > 2 and name.isalpha():
        return False
    loops = (part for part in _written(chain) if isinstance(part, t.Loop))
    inside = (t.walk(loop.term) for loop in loops if loop.range.name == name[-1])
    return any(isinstance(p, t.Parameter) and p.name == name for parts in inside for p in parts)


def _narrower_readings(chain: Chain, step: bool) -> Iterator[str]:
    """Special cases of this reading, which may be true where it is not."""
    lists = {"x", "y", *(name for name, word in chain.words.items() if word.is_list)}
    bound = {each.name for each in _ranges(chain)}
    for name in (*chain.parameters, *chain.wholes):
        kind = "a whole number" if name in chain.wholes else "a real parameter"
        item = re.fullmatch(r"(.+?)_?(\d+|(?<=_)\w)", name)
        if name in _CONSTANTS and name not in bound:
            yield f"{name} was read as {kind}, not as {_CONSTANTS[name]}"
        elif name == "h" and node_lists(chain) and not step:
            yield "h was read as a real parameter; for the diagonal entry pass --step (step=True)"
        elif name in lists:
            yield f"{name} without a subscript was read as {kind}, apart from the list {name}"
        elif item and item[1] in lists:
            yield f"{name} was read as {kind}, not as {item[1]}[{item[2]}]"
    for each in _ranges(chain):
        end = each.limit[1].alone if each.limit else None
        if each.limit and end in chain.indices:
            pair = f"{each.name} {each.limit[0]} {end}"
            nested = f"sum({end}, sum({pair}, ...))"
            yield f"{pair} runs over {each.name} alone, for each {end}; all pairs are {nested}"
        elif each.name in chain.indices:
            yield f"{each.name} also occurs outside its sum or product, as a free index"
    for name, word in chain.words.items():
        if word.is_list and len(word.subscripts) == 2 and name in ("V", "W", "C", "I"):
            yield f"{name} was read as a matrix of arbitrary numbers"
        elif word.is_list and name in ("e", "h", "s") and node_lists(chain):
            yield f"{name} was read as an arbitrary list; symmetric functions are esym and hsym"

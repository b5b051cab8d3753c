"""Pickles hold plain data with a version, so that they name nothing private.

An object of the package is written as ``{"kind": name, "of": arguments}``, where the arguments are
those of its ``__reduce__``. A name in ``_KINDS``, and the meaning of its arguments, must stay; the
place that it points to may change.

The fields of a dataclass or a named tuple in ``_KINDS`` keep their order, for the same reason.
Pickles without a version hold the attributes of the public classes; ``released`` finds their names.
"""

from dataclasses import fields, is_dataclass
from importlib import import_module
from typing import Any

from flint import fmpq

from exactinv._base.errors import InputError

_VERSION = 2
_KINDS = {
    "algebraic": "_numbers.algebraic.Algebraic",
    "monomial": "_numbers.terms.Monomial",
    "root": "_numbers.terms._generator",
    "polynomial": "_numbers.polynomial.Polynomial",
    "spectrum": "_data.spectrum.Spectrum",
    "level": "_steps.interlacing.Level",
    "move": "_steps.recursion.ImplicitColumn",
    "explicit": "_matrix.entries.Explicit",
    "staged": "_matrix.entries._implicit_entries",
    "submatrix": "_matrix.entries.Submatrix",
    "eigenvectors": "_matrix.eigenvectors.Eigenvectors",
    "asymmetric": "_matrix.products.Asymmetric",
    "transpose": "_matrix.products.Transpose",
    "product": "_matrix.products.Product",
    "eigenvalues": "_matrix.eigenvalues.Eigenvalues",
    "jacobi": "_jacobi.tridiagonal.JacobiEntries",
    "weights": "_jacobi.weights.WeightEntries",
    "moments": "_jacobi.moments.MomentEntries",
    "bordered": "_direct.border.Bordered",
    "band": "_direct.band.entries.BandEntries",
    "completed": "_completion.entries.Completed",
    "uncertain": "_rounded.entries.UncertainEntries",
    "decimals": "_rounded.entries.Decimals",
    "decimal matrix": "_matrix.exact.ExactMatrix",
    "subject": "_classify.subject.Subject",
    "analysis": "_classify.analysis.Analysis",
    "step analysis": "_classify.step.last_analysis",
    "family analysis": "_parameters.classify.analysis.FamilyAnalysis",
    "analysis at a value": "_parameters.classify.values.AnalysisAt",
    "step at a value": "_parameters.classify.values.step_at",
    "family blocks": "_parameters.blocks.FamilyBlocks",
    "symbolic matrix": "_parameters.symbolic.SymbolicMatrix",
}
_NAMES = {f"exactinv.{place}": name for name, place in _KINDS.items()}


def is_unversioned(state: Any) -> bool:
    return "version" not in state


def packed(value: Any) -> dict[str, Any]:
    return {"version": _VERSION, "value": _plain(value, {})}


def unpacked(state: dict[str, Any]) -> Any:
    if state["version"] > _VERSION:
        raise InputError("this pickle was made by a newer release: upgrade exactinv")
    return _restored(state["value"], {})


def _name(maker: Any) -> str:
    return _NAMES[f"{maker.__module__}.{maker.__qualname__}"]


def _plain(value: Any, seen: dict[int, tuple[Any, Any]]) -> Any:
    """The value as plain data. ``seen`` lets a root that many numbers share be written once."""
    kind = type(value)
    if kind is fmpq:
        return {"kind": "fraction", "of": (int(value.p), int(value.q))}
    if kind in (list, tuple, frozenset):
        items = [_plain(item, seen) for item in value]
        return {"kind": "set", "of": items} if kind is frozenset else kind(items)
    if kind is dict:
        return {"kind": "table", "of": _plain(list(value.items()), seen)}
    if not (value if kind is type else kind).__module__.startswith("exactinv."):
        return value  # Python's own, SymPy's, or public
    if any(base.__module__ == "exactinv" for base in kind.__mro__):
        return value  # it pickles as its public base does
    if kind is type:
        return {"kind": _name(value)}
    if id(value) not in seen:
        if isinstance(value, tuple):
            maker, arguments = kind, tuple(value)
        elif is_dataclass(value):
            maker, arguments = kind, tuple(getattr(value, field.name) for field in fields(value))
        else:
            maker, arguments = value.__reduce__()
        seen[id(value)] = value, {"kind": _name(maker), "of": _plain(arguments, seen)}
    return seen[id(value)][1]


def _restored(value: Any, seen: dict[int, Any]) -> Any:
    if type(value) in (list, tuple):
        return type(value)([_restored(item, seen) for item in value])
    if type(value) is not dict:
        return value
    if value["kind"] == "fraction":
        return fmpq(*value["of"])
    if value["kind"] in ("set", "table"):
        return (frozenset if value["kind"] == "set" else dict)(_restored(value["of"], seen))
    if id(value) not in seen:
        module, _, name = _KINDS[value["kind"]].rpartition(".")
        maker = getattr(import_module(f"exactinv.{module}"), name)
        seen[id(value)] = maker(*_restored(value["of"], seen)) if "of" in value else maker
    return seen[id(value)]

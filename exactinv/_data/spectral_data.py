"""Spectral data: the spectra, whatever is known of signs and directions, and their file."""

from __future__ import annotations

import difflib
import json
import os
import re
from collections.abc import Mapping, Sequence
from typing import Any

from exactinv._base import limits, pickles
from exactinv._base.atomic import write_atomically
from exactinv._base.errors import InputError, located, warn
from exactinv._data import fields
from exactinv._data.fields import Direction, counted
from exactinv._data.problem import Problem
from exactinv._data.spectra import NumericSpectra, Spectra, to_spectra
from exactinv._text.convert import is_from, is_sequence
from exactinv._text.printing import to_sympy, to_text

FORMAT, WITH_PARAMETERS = "exactinv/1", "exactinv/2"
_KEYS = ("format", "spectra", "signs", "bandwidth", "column_signs", "directions")


class SpectralData:
    """The spectra of the nested blocks, or sliding windows, of a real symmetric matrix.

    The arguments are the keys of the data file. Their shapes are checked here; whether a matrix
    fits is for ``reconstruct`` and ``solve`` to decide.

    >>> data = SpectralData([[0], [-1, 4]], signs=["-"])
    >>> data.order, data.signs, data.spectra
    (2, ('-',), [[0], [-1, 4]])
    """

    __module__ = "exactinv"

    def __init__(
        self,
        spectra: Any,
        *,
        signs: Any = None,
        bandwidth: int | None = None,
        window: int | None = None,
        column_signs: Any = None,
        directions: Any = None,
        parameters: Any = None,
        conditions: Any = None,
    ) -> None:
        items = fields.listed(spectra, "spectra")
        limits.check("the order", len(items), limits.MAX_ORDER)
        with limits.one_input():
            self._spectra = to_spectra(items, parameters, conditions)
            sizes = self._spectra.sizes
            if signs is None and directions is None and sizes == [*range(len(sizes), 0, -1)]:
                # A Gelfand-Tsetlin pattern, longest row first.
                self._spectra, sizes = self._spectra.reversed(), sizes[::-1]
            self._order, self._window = len(sizes), fields.window_of(sizes, window)
            self._places: Sequence[str] | None = None
            self._assign(
                signs=signs, bandwidth=bandwidth, column_signs=column_signs, directions=directions
            )
        doubt = fields.window_doubt(self._order, self._window)
        if doubt and window is None and bandwidth is None:
            warn(doubt)

    def _assign(self, **changes: Any) -> None:
        order, window = self._order, self._window
        if "signs" in changes:
            self._signs = fields.to_signs(changes.pop("signs"), order, window)
        if "directions" in changes:
            self._directions = fields.to_directions(changes.pop("directions"), order, window)
        if "bandwidth" in changes:
            self._bandwidth = fields.to_bandwidth(changes.pop("bandwidth"), order, window)
        if "column_signs" in changes:
            self._column_signs: str | None = None
            if (given := changes.pop("column_signs")) is not None:
                with located("column_signs"):
                    because = f"a matrix of order {order:,} has {counted(order - 1, 'step')}"
                    self._column_signs = fields.to_sign_text(given, order - 1, because)
        if "spectra" in changes:
            self._spectra = NumericSpectra(changes.pop("spectra"))
        self._places = changes.pop("places", self._places)
        assert not changes
        self._problem: Problem | None = None

    def _options(self) -> dict[str, Any]:
        return {key: getattr(self, f"_{key}") for key in _KEYS[2:]}

    def __getstate__(self) -> object:
        spectra, options = self._spectra.plain()
        places = self._places and list(self._places)
        return pickles.packed([spectra, self._options() | options, places])

    def __setstate__(self, state: Any) -> None:
        if pickles.is_unversioned(state):
            options = {key: state[f"_{key}"] for key in _KEYS[2:]}
            spectra, places = state["_symbolic"] or state["_spectra"], state["_places"]
        else:
            spectra, options, places = pickles.unpacked(state)
        SpectralData.__init__(self, spectra, **options)
        self._places = places

    @property
    def order(self) -> int:
        """N, the order of the matrix."""
        return self._order

    @property
    def window(self) -> int:
        """W, the size of the largest spectrum. It is N for nested data."""
        return self._window

    @property
    def bandwidth(self) -> int:
        """d, the number of diagonals above the main one that may be non-zero."""
        return self._bandwidth

    @property
    def signs(self) -> tuple[str | None, ...]:
        """The signs of each step, or None where they are open."""
        return self._signs

    @property
    def column_signs(self) -> str | None:
        """The sign of the topmost non-zero entry of each step's column, if given."""
        return self._column_signs

    @property
    def parameters(self) -> tuple[Any, ...]:
        """The SymPy symbols in the spectra."""
        return tuple(self._spectra.symbols)

    def subs(self, *values: Any) -> SpectralData:
        """The data at values, as in ``subs({t: 2})``. InputError where they are undefined."""
        if isinstance(self._spectra, NumericSpectra):
            return self
        spectra, conditions = self._spectra.specialised(values)
        return SpectralData(spectra, window=self._window, conditions=conditions, **self._options())

    @property
    def directions(self) -> list[list[Any] | None]:
        """The direction of each step, as SymPy numbers, or None."""
        return [None if d is None else [to_sympy(x) for x in d] for d in self._directions]

    @property
    def spectra(self) -> list[list[Any]]:
        """The eigenvalues of each block: ascending SymPy numbers, or functions of parameters."""
        return self._spectra.eigenvalues()

    @property
    def polynomials(self) -> list[Any]:
        """The monic characteristic polynomials, as SymPy polynomials in x."""
        return self._spectra.in_sympy()

    def _key(self) -> tuple[object, ...]:
        return self._order, self._window, self._bandwidth, self._signs, self._column_signs

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, SpectralData):
            return NotImplemented
        return (
            self._key() == other._key()
            and self._directions == other._directions
            and self._spectra == other._spectra
        )

    def __hash__(self) -> int:
        return hash(self._key())

    def __repr__(self) -> str:
        facts = [f"order {self._order}"]
        if self._window < self._order:
            facts.append(f"window {self._window}")
        if self._bandwidth < self._order - 1:
            facts.append(f"bandwidth {self._bandwidth}")
        if self.parameters and not any(self._signs):
            return f"<SpectralData: {', '.join(facts)}, in {', '.join(map(str, self.parameters))}>"
        given = sum(signs is not None for signs in self._signs)
        facts.append(f"signs at {given} of {counted(self._order - 1, 'step')}")
        return f"<SpectralData: {', '.join(facts)}>"

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the data file. An existing file is replaced whole, or not at all."""
        write_atomically(path, file_text(self))


def given_spectra(data: SpectralData) -> Spectra:
    """The spectra as they were given, with or without parameters."""
    return data._spectra


def problem_of(data: SpectralData) -> Problem:
    """Data without parameters, in the form that the solvers take."""
    assert isinstance(data._spectra, NumericSpectra)
    if data._problem is None:
        given = data.signs, data._directions, data.column_signs
        shape = data.window, data.bandwidth
        data._problem = Problem(data._spectra.items, *given, *shape, data._places)
    return data._problem


def places_of(data: SpectralData) -> Sequence[str] | None:
    """Where each spectrum stands in its file, if the data came from one."""
    return data._places


def amended(data: SpectralData, **changes: Any) -> SpectralData:
    """A copy with other signs, bandwidth, column_signs, directions, places or numeric spectra."""
    changed = object.__new__(SpectralData)
    vars(changed).update(vars(data))
    changed._assign(**changes)
    return changed


def file_text(data: SpectralData) -> str:
    """The data file: JSON, with a line for each spectrum."""
    document = data._spectra.document()
    lines = ",\n".join(f"    {json.dumps(spectrum)}" for spectrum in document.pop("spectra"))
    keys = {"format": json.dumps(WITH_PARAMETERS if document else FORMAT)}
    keys |= {key: json.dumps(x) for key, x in document.items() if x or key == "parameters"}
    keys["spectra"] = f"[\n{lines}\n  ]"
    if any(signs is not None for signs in data.signs):
        keys["signs"] = json.dumps(data.signs)
    if data.bandwidth < data.order - 1:
        keys["bandwidth"] = str(data.bandwidth)
    if data.column_signs is not None:
        keys["column_signs"] = json.dumps(data.column_signs)
    if any(direction is not None for direction in data._directions):
        keys["directions"] = json.dumps([_texts(d) for d in data._directions])
    return "{\n" + ",\n".join(f'  "{key}": {text}' for key, text in keys.items()) + "\n}\n"


def from_document(document: Mapping[str, Any]) -> SpectralData:
    """The data in a data file that has been read as JSON."""
    check_document(document)
    return SpectralData(**{key: value for key, value in document.items() if key != "format"})


def check_document(document: Mapping[str, Any]) -> None:
    """Refuse a data file of another format, or with keys that are unknown or missing."""
    if (name := document.get("format", FORMAT)) not in (FORMAT, WITH_PARAMETERS):
        if isinstance(name, str) and re.fullmatch(r"exactinv/([3-9]|[1-9][0-9]{1,8})", name):
            raise InputError(
                f"the format {name!r} is newer than {WITH_PARAMETERS!r}: upgrade exactinv"
            )
        raise InputError(f"unknown format {str(name)[:40]!r}; expected {FORMAT!r}")
    if name == WITH_PARAMETERS and "parameters" not in document:
        raise InputError(f"the key 'parameters' is missing, which the format {name!r} has")
    for key in document:
        if key not in (*_KEYS, "window", "parameters", "conditions"):
            near = difflib.get_close_matches(key[:40].lower(), _KEYS, n=1)
            hint = f"did you mean {near[0]!r}?" if near else f"the keys are {', '.join(_KEYS)}"
            raise InputError(f"unknown key {key[:40]!r}; {hint}")
    if "spectra" not in document:
        raise InputError("the key 'spectra' is missing")


def as_data(
    data: Any, *, signs: Any = None, bandwidth: int | None = None, window: int | None = None
) -> SpectralData:
    """Spectral data from itself, from a data file's content, or from bare spectra.

    The signs and the bandwidth replace those of the data. The window must agree with them.
    """
    if isinstance(data, str | os.PathLike):
        raise InputError("expected spectral data, found text; read_spectra reads a file")
    if not isinstance(data, SpectralData):
        document = dict(data) if isinstance(data, Mapping) else {"spectra": data}
        for key, value in (("bandwidth", bandwidth), ("window", window)):
            if value is not None:
                document[key] = value
        data = from_document(document)
    if window is not None and fields.to_window(window, data.order) != data.window:
        raise InputError(f"the sizes of the spectra say that the window is {data.window}")
    changes = {"signs": signs, "bandwidth": bandwidth}
    changes = {key: value for key, value in changes.items() if value is not None}
    return amended(data, **changes) if changes else data


def is_spectra(given: Any) -> bool:
    """Whether a user means spectra or a matrix. As in files, a triangle is spectra."""
    if isinstance(given, SpectralData | Mapping):
        return True
    if not isinstance(given, list | tuple) or not given:
        return False
    if any(isinstance(item, str | Mapping) or is_from(item, "sympy", "Basic") for item in given):
        return True
    sizes = [len(item) for item in given if is_sequence(item) and hasattr(item, "__len__")]
    return len(sizes) > 1 and 1 in (sizes[0], sizes[-1]) and max(sizes) > 1


def _texts(numbers: Direction | None) -> list[str] | None:
    return None if numbers is None else [to_text(x) for x in numbers]

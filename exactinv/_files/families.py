"""Matrices and spectra with parameters, from a table or a document.

A name may be an entry here, so no word is taken for a title or a label: a slip stays an error.
"""

import re
from typing import Any

import sympy

from exactinv._base.errors import InputError, each, located
from exactinv._data.fields import listed
from exactinv._data.rows import Rows, to_rows
from exactinv._data.spectra import Spectra, to_spectra
from exactinv._data.spectral_data import SpectralData, amended, check_document, from_document
from exactinv._files.documents import Document
from exactinv._files.spectra import not_spectra
from exactinv._files.table import Table, check_cell
from exactinv._matrix.entries import Explicit
from exactinv._matrix.exact import ExactMatrix
from exactinv._parameters.symbolic import SymbolicMatrix
from exactinv._symbols.conditions import joined
from exactinv._symbols.expressions import Reader
from exactinv._symbols.text import Parser, to_names

_SUBSCRIPT = re.compile(r"(?<![^\W\d])([^\W\d_]++)_\{(\w++)\}")


class Declared:
    """The parameters of one file, and what its cells have divided by."""

    def __init__(self, *lists: Any) -> None:
        """Declare the names in these lists. Of two symbols with one name, the later is taken."""
        with located("parameters"):
            pairs = (pair for x in lists if x is not None for pair in to_names(x).items())
            self._parser = Parser(dict(pairs))
        self.symbols = list(self._parser.names.values())

    def cell(self, text: str) -> Any:
        check_cell(text)
        Reader(roots=True).see(value := self._parser.parse(_SUBSCRIPT.sub(self._name, text)))
        return value

    def _name(self, match: re.Match[str]) -> str:
        """LaTeX writes both t1 and t_1 as t_{1}."""
        joint = "_" if f"{match[1]}_{match[2]}" in self._parser.names else ""
        return match[1] + joint + match[2]

    def matrix(self, rows: Rows, stated: Any, symmetrize: bool) -> ExactMatrix:
        """The matrix with these rows. ``stated`` are the conditions of a result document."""
        with located("conditions"):
            texts = [] if stated is None else listed(stated, "they")
            relations = each(lambda text: self._parser.relation(str(text)), texts, "item")
        condition = joined(*relations, self._parser.condition)
        matrix = sympy.ImmutableMatrix([[row.get(j, 0) for j in range(len(rows))] for row in rows])
        if not (matrix.free_symbols or condition.free_symbols):
            return ExactMatrix(Explicit(to_rows(matrix, symmetrize=symmetrize)))
        matrix = (matrix + matrix.T) / 2 if symmetrize else matrix
        return ExactMatrix(SymbolicMatrix(matrix, condition))

    def data(self, content: Table | Document) -> SpectralData:
        """A table has one spectrum a line."""
        if isinstance(content, Document):
            if "spectra" not in content.fields and "matrix" in content.fields:
                raise not_spectra()
            fields = {key: value for key, value in content.fields.items() if value is not None}
            data = from_document(fields | {"parameters": self.symbols})
            return data if data.parameters else data.subs({})
        spectra = [content.numbers(line.trimmed) for line in content.lines]
        data = SpectralData(spectra, conditions=self.stated)
        places = [f"line {line.number}" for line in content.lines]
        return amended(data, places=places if len(spectra[0]) == 1 else places[::-1])

    @property
    def stated(self) -> Any:
        """The condition that no cell divides by zero; None if none can."""
        return None if (condition := self._parser.condition) is sympy.true else condition

    def jacobi_spectra(self, content: Table | Document) -> Spectra:
        """One or two spectra, as lines or as columns."""
        items: list[Any]
        if isinstance(content, Document):
            check_document(content.fields)
            items, stated = (
                listed(content.fields["spectra"], "spectra"),
                content.fields.get("conditions"),
            )
            if all(isinstance(x, str | int) and not self._has_variable(str(x)) for x in items):
                items = [items]
        else:
            items, stated = [content.numbers(line.trimmed) for line in content.lines], self.stated
            if (width := max(map(len, items))) == 1 or (width == 2 < len(items)):
                items = [[row[k] for row in items if k < len(row)] for k in range(width)]
        if len(items) > 2:
            raise InputError(f"it has {len(items):,} spectra, but jacobi takes one or two")
        return to_spectra(items, self.symbols, stated)

    def _has_variable(self, text: str) -> bool:
        x = sympy.Dummy()
        return "x" not in self._parser.names and Parser(self._parser.names).parse(text, x).has(x)

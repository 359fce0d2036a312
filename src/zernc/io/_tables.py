"""Plain tables: one series in each row, or one in each column."""

import re
import reprlib

import numpy as np

from zernc._arrays import Floats, Integers
from zernc._warn import warn
from zernc.conventions import Convention
from zernc.io import _cells, _facts, _headings, _numbering, _units
from zernc.io._facts import Facts, Request
from zernc.io._headings import Heading, Key
from zernc.io._numbers import is_damaged, is_number
from zernc.io._outline import outline
from zernc.io._records import Record

_WHICH_WAY = (
    'if each row is a series pass layout="rows", and if each column is, pass layout="columns"'
)


def parse(lines: list[str], request: Request) -> Record:
    return _Table(lines, request).record()


class _Table:
    """The columns of a table by their index, sorted into numbers, texts and facts."""

    def __init__(self, lines: list[str], request: Request) -> None:
        found = outline(lines, request.decimal)
        self.request, self.headings, self.heading_line = request, found.headings, found.heading_line
        self.stated = _headings.stated_in_titles(found.titles)
        roles = [heading.role for heading in self.headings]
        numbered_rows = {"n", "m"} <= set(roles) or any(
            heading.text.lower() in ("j", "mode", "term") for heading in self.headings
        )
        if request.layout == "columns" or (numbered_rows and request.layout is None):
            roles = [None if role == "term" else role for role in roles]  # subjects C1, C2, ...
        self.terms = [i for i, role in enumerate(roles) if role == "term"]
        about = {
            i: name for i, each in enumerate(self.headings) if (name := _headings.fact_name(each))
        }
        sizes = [i for i in about if about[i] in ("radius", "diameter")]

        numeric: list[int] = []
        text: list[int] = []
        for i, heading in enumerate(self.headings):
            cells = [row.cells[i] for row in found.sample if row.cells[i]]
            if i in about:
                is_numeric = i in sizes
            elif self.terms:
                is_numeric = heading.role == "term"
            elif len(found.sample) == 1 and not heading.text:
                is_numeric = any(map(is_number, cells)) or any(map(is_damaged, cells))
            else:
                is_numeric = any(map(is_number, cells)) or (heading.role == "value" and bool(cells))
            (numeric if is_numeric else text).append(i)
        body = _cells.columns(
            found.rows, len(roles), numeric, text, request.decimal, padded=found.padded
        )
        self.lines = body.lines
        self.numbers = dict(zip(numeric, body.numbers.T, strict=True))
        self.texts = {
            i: column
            for i, column in zip(text, body.texts, strict=True)
            if self.headings[i].text or any(column)
        }
        self._take_facts(about, [_facts.radii(body, numeric.index(i), about[i]) for i in sizes])
        if not self.numbers:
            raise ValueError("it has no column of coefficients")

    def _take_facts(self, about: dict[int, str], radii: list[Floats]) -> None:
        """Move the columns of pupil sizes, units and the like into what the file states."""
        if "radius" in self.stated and radii:
            radii.append(self.stated["radius"])
        if any(not np.allclose(each, radii[0], rtol=1e-12, atol=0) for each in radii):
            raise ValueError("it states the size of the pupil twice, in different ways")
        for i, name in about.items():
            unit = self.headings[i].unit
            if i in self.numbers:
                del self.numbers[i]
                self.stated["radius"] = radii[0]
                if unit:
                    self.stated["radius_unit"] = _units.checked(
                        f"the {name}'s unit", unit, length=True
                    )
                continue
            first_rows = {cell: row for row, cell in reversed([*enumerate(self.texts[i])]) if cell}
            if name == "wavelength" and len(first_rows) > 1:
                warn("the rows differ in wavelength, so it is kept as a label and not used")
                continue
            for cell, row in reversed(first_rows.items()):
                _facts.state(self.stated, name, cell, self.lines[row], unit)
            del self.texts[i]

    def record(self) -> Record:
        convention = _facts.convention_of(self.request.facts | self.stated)
        if self.terms:
            keys = [self.headings[i].key or 0 for i in self.terms]
            positions = _numbering.of_keys(keys, self._heading_place, convention, self.request)
            self._refuse_first_term()
            self._warn_of_lookalikes()
            return self._by_rows(positions)
        if self.request.layout != "rows" and (found := self._row_modes(convention)) is not None:
            self._refuse_first_term()
            return self._by_columns(found)
        if (self.request.layout or self._guess_layout(convention)) == "columns":
            return self._by_columns(_numbering.in_order(len(self.lines), convention, self.request))
        return self._by_rows(self._column_modes(convention))

    def _heading_place(self, term: int) -> str:
        return f"line {self.heading_line}, column {self.terms[term] + 1}"

    def _row_place(self, row: int) -> str:
        return f"line {self.lines[row]}"

    def _refuse_first_term(self) -> None:
        if self.request.first_term is not None:
            raise ValueError("it numbers its own terms, so it takes no first term")

    def _warn_of_lookalikes(self) -> None:
        prefix = self.headings[self.terms[0]].prefix
        for i in self.texts:
            if prefix and re.match(rf"{prefix}[\W_]*\d", self.headings[i].text, re.IGNORECASE):
                warn(f"the column {reprlib.repr(self.headings[i].text)} is read as a label")

    def _take(self, role: str) -> Floats | None:
        """Take out the columns with a role, and give the last: a row number may come before it."""
        found = [self.numbers.pop(i) for i in [*self.numbers] if self.headings[i].role == role]
        return found[-1] if found else None

    def _take_unnamed(
        self, convention: Convention
    ) -> tuple[Floats | None, Floats | None, Floats | None]:
        """Take out leading columns that can only be j, or n and m, or all three."""
        j = n = m = None
        while len(self.numbers) > 1 and len(self.lines) > 1 and n is None:
            (i, first), (k, second) = list(self.numbers.items())[:2]
            if self.headings[i].role == "value" or (first % 1).any() or first.min() < 0:
                break
            distinct = len(np.unique(first + 1j * second))
            is_pair = 2 * distinct > len(first) and _mostly(_numbering.are_modes(first, second))
            if len(self.numbers) > 2 and is_pair and first.any() and (first != second).any():
                n, m = self.numbers.pop(i), self.numbers.pop(k)
            elif _mostly(first[1:] > first[:-1]) and (
                j is None or (first - j == first[0] - j[0]).all()
            ):
                j = self.numbers.pop(i)
                if self.heading_line and not self.headings[i].text and _is_row_number(j):
                    j = None
                count = len(self.numbers)
                if self.request.layout is None and j is not None and count > 5:
                    whole = [_numbering.is_whole_set(convention, c) for c in (count, len(first))]
                    if whole == [True, False]:
                        raise ValueError(
                            f"its first column could number terms or series; {_WHICH_WAY}"
                        )
            else:
                break
        return j, n, m

    def _row_modes(self, convention: Convention) -> Integers | None:
        """Give the position of each row's term, if the rows name their terms."""
        place, request = self._row_place, self.request
        roles = [self.headings[i].role for i in self.numbers]
        self._take_index_called_coefficient(roles)
        j = self._take("index")
        n, m = (self._take("n"), self._take("m")) if {"n", "m"} <= set(roles) else (None, None)
        if j is None and n is None:
            for i, column in self.texts.items():
                if keys := _keys(column, place):
                    self._drop_row_numbers(before=i)
                    return _numbering.of_keys(keys, place, convention, request)
            j, n, m = self._take_unnamed(convention)
        else:
            self._drop_row_numbers(before=min(self.numbers, default=0) + 1)
        if n is not None and m is not None:
            positions = _numbering.of_modes(n, m, place, convention)
            if j is not None:
                _numbering.check_indices(j, positions, place, convention, request)
            return positions
        if j is None:
            return None
        positions = _numbering.of_indices(j, place, convention, request)
        _numbering.warn_of_gaps(positions, place)
        return positions

    def _take_index_called_coefficient(self, roles: list[str | None]) -> None:
        """Under "coefficient, value", the first is the index."""
        named = [i for i in self.numbers if self.headings[i].role == "value"]
        if len(named) == 2 and "index" not in roles and not (self.numbers[named[0]] % 1).any():
            self.headings[named[0]] = Heading(self.headings[named[0]].text, "index")

    def _drop_row_numbers(self, before: int) -> None:
        for i in [i for i in self.numbers if i < before]:
            unnamed = self.headings[i].text.lower() in ("", "#", "unnamed: 0", "row")
            if unnamed and len(self.numbers) > 1 and (np.diff(self.numbers[i]) == 1).all():
                del self.numbers[i]

    def _guess_layout(self, convention: Convention) -> str:
        """Without names of terms, only the shape can tell, and often it cannot."""
        rows, columns = len(self.lines), len(self.numbers)
        down, across = (_numbering.is_whole_set(convention, count) for count in (rows, columns))
        if self.texts:
            if across and columns > 5 and not down:
                return "rows"
        elif rows == 1 or columns == 1:
            return "columns" if columns == 1 else "rows"
        elif down and (not across or columns < 6 <= rows):
            return "columns"
        elif across and (not down or rows < 6 <= columns):
            return "rows"
        raise ValueError(
            f"nothing tells which way its {rows} × {columns} numbers run; {_WHICH_WAY}"
        )

    def _column_modes(self, convention: Convention) -> Integers:
        """Give the positions of columns that are at most numbered."""
        first, *rest = self.numbers
        ids = self.numbers[first]
        if rest and len(ids) > 1 and not (ids % 1).any() and (ids[1:] > ids[:-1]).all():
            raise ValueError(
                "its first column seems to number the rows; put headings such as Z4 over the terms"
            )
        names = [self.headings[i].text for i in self.numbers]
        if all(re.fullmatch("[0-9]{1,9}", name) for name in names):
            self.terms = [*self.numbers]
            j = np.array(names, np.float64)
            return _numbering.of_indices(j, self._heading_place, convention, self.request)
        if any(names) and self.request.layout is None:
            raise ValueError(
                f"line {self.heading_line}: no heading is like Z4 or Z(2,0); {_WHICH_WAY}"
            )
        return _numbering.in_order(len(names), convention, self.request)

    def _by_rows(self, positions: Integers) -> Record:
        values = np.stack([*self.numbers.values()], axis=-1)
        labels: dict[str, list[str]] = {}
        for i, column in self.texts.items():
            name = self.headings[i].text or "label"
            labels[name if name not in labels else f"{name} {i + 1}"] = column
        if len(values) == 1 and not labels and not self.heading_line:
            return self._finish(values[0], positions, {})
        return self._finish(values, positions, {"labels": labels})

    def _by_columns(self, positions: Integers) -> Record:
        if not self.numbers:
            raise ValueError("it has no column of coefficients")
        if np.ndim(radius := self.stated.get("radius", 1)):
            for row in np.flatnonzero(radius != np.ravel(radius)[0])[:1]:
                raise ValueError(
                    f"line {self.lines[row]}: the pupil's size differs from the first row's"
                )
            self.stated["radius"] = np.ravel(radius)[0]
        values = np.stack([*self.numbers.values()])
        if len(values) == 1:
            return self._finish(values[0], positions, {})
        names = [self.headings[i].text for i in self.numbers]
        return self._finish(values, positions, {"labels": {"label": names}} if any(names) else {})

    def _finish(self, values: Floats, positions: Integers, more: Facts) -> Record:
        for unit in dict.fromkeys(self.headings[i].unit for i in self.numbers):
            if unit:
                _facts.state(self.stated, "unit", unit, self.heading_line)
        return _facts.record(
            values, _facts.agreed(self.stated | more, self.request.facts), positions
        )


def _mostly(truths: np.typing.NDArray[np.bool_]) -> bool:
    """A column with a slip in it is still what it is, and the slip is reported later."""
    return bool(truths.mean() >= 0.7)


def _is_row_number(column: Floats) -> bool:
    return bool((column == np.arange(len(column))).all())


def _keys(column: list[str], place: _numbering.Place) -> list[Key]:
    """Give the terms that a column of text names, such as Z4 or "defocus", if it does."""
    if sum(_headings.heading(cell).key is not None for cell in column[:20]) <= len(column[:20]) / 2:
        return []
    keys = []
    for row, cell in enumerate(column):
        if (key := _headings.heading(cell).key) is None:
            raise ValueError(f"{place(row)}: {reprlib.repr(cell)} names no term")
        keys.append(key)
    return keys

"""A table of numbers, and how a caller gets the column that it means in SI units."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from hop_analysis.tables.units import Quantity, look_up
from hop_model.errors import InputError

_LISTED_COLUMNS = 12


@dataclass(frozen=True, eq=False)
class Column:
    """One column of numbers."""

    source: str  # the file
    number: int  # its place in the file, from 1
    name: str  # empty where the file gives none
    unit: str  # as written; empty where the file gives none
    heading: str  # name and unit, for people
    values: NDArray[np.float64]  # as written; NaN where a cell holds no number

    def __str__(self) -> str:
        return f"column {self.number}" + (f" {self.heading[:40]!r}" if self.heading else "")

    @property
    def quantity(self) -> Quantity | None:
        """What the unit measures, if it is a known one."""
        known = look_up(self.unit)
        return known[0] if known else None

    def mentions(self, keywords: Iterable[str]) -> bool:
        """Return whether the name has a keyword: a short one as a word, a long one anywhere."""
        words = _words(self.name)
        keys = ("".join(_words(keyword)) for keyword in keywords)
        return any(key in words or (len(key) > 3 and key in "".join(words)) for key in keys)

    def in_si(
        self, quantity: Quantity, unit: str | None = None, *, option: str
    ) -> NDArray[np.float64]:
        """Return the values in SI units. ``unit``, the value of ``option``, overrides the file."""
        known = look_up(unit or self.unit)
        if known and known[0] is quantity:
            return self.values * known[1]
        kind = quantity.name.lower()
        if unit:
            raise InputError(f"{option} is {unit!r}, but a unit of {kind} is {quantity.value}")
        problem = f"is in {self.unit!r}, no known unit of {kind}" if self.unit else "has no unit"
        raise InputError(f"{self.source}: {self} {problem}. Give {option} ({quantity.value})")


@dataclass(frozen=True, eq=False)
class Table:
    """The columns of a file that hold numbers. They all have the same length."""

    source: str
    columns: tuple[Column, ...]
    warnings: tuple[str, ...] = ()  # about lines among the numbers that could not be read
    title: str = ""  # the file's first line

    def choose(
        self,
        quantity: Quantity | None,
        keywords: Sequence[str],
        choice: str | None = None,
        *,
        option: str,
        besides: Sequence[Column] = (),
    ) -> Column:
        """Return the column that the user chose, or else the only one that fits.

        Args:
            quantity: What the column measures.
            keywords: Words of which its name may have one. The first says what is looked for.
            choice: The value of ``option``: a column's name, or its number from 1.
            option: The option that settles the matter, for messages.
            besides: Columns that are taken.
        """
        found = self.named(choice) if choice else self.candidates(quantity, keywords, besides)
        if len(found) == 1 and found[0] not in besides:
            return found[0]
        if not choice:
            problem = f"it is not clear which column holds the {keywords[0]}"
        elif len(found) == 1:
            problem = f"{found[0]} cannot hold two things"
        else:
            problem = f"{'more than one' if found else 'no'} column of numbers is {choice!r}"
        listed = found if len(found) > 1 else self.columns
        raise InputError(
            f"{self.source}: {problem}. Give {option} with the name or number of one of: "
            + ", ".join(map(str, listed[:_LISTED_COLUMNS]))
        )

    def named(self, choice: str) -> list[Column]:
        """Return the columns with this number, or else heading, or else name."""
        words = _words(choice)
        return (
            [column for column in self.columns if str(column.number) == choice.strip()]
            or [column for column in self.columns if _words(column.heading) == words]
            or [column for column in self.columns if _words(column.name) == words]
        )

    def candidates(
        self, quantity: Quantity | None, keywords: Sequence[str], besides: Sequence[Column] = ()
    ) -> list[Column]:
        """Return the columns that fit best: by name and unit, or else by name, or else by unit."""
        free = [column for column in self.columns if column not in besides]
        by_unit = [column for column in free if quantity and column.quantity is quantity]
        by_name = [column for column in free if column.mentions(keywords)]
        return (
            [column for column in by_name if column in by_unit]
            or [column for column in by_name if column.quantity is None and "/" not in column.unit]
            or by_unit
        )


def _words(name: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)
    letters = unicodedata.normalize("NFKD", spaced.casefold())
    return re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c)))

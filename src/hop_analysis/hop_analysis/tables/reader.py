"""Finds the block of numbers in a file, among its titles, headings and footers."""

import re
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from hop_analysis.tables.heading import read_headings
from hop_analysis.tables.numbers import decimal_marks, is_ambiguous, split_number, to_float
from hop_analysis.tables.table import Column, Table
from hop_analysis.tables.text import find_separator, read_lines, split_cells
from hop_model.errors import InputError

_SUMMARY = re.compile(
    r"\W*(total|sum|summe|mean|average|avg|mittelwert|max|maximum|min|minimum|std)\b", re.IGNORECASE
)
_LONGEST_PREAMBLE = 100  # lines


@dataclass(frozen=True, slots=True)
class _Row:
    line: int  # from 1
    width: int  # cells, up to the last that is filled
    numbers: dict[int, tuple[str, str]]  # by cell: the number as text, and its unit


def read_table(path: Path, decimal: str | None = None, *, option: str | None = None) -> Table:
    """Return the columns of numbers in a text file of at most 16 MiB.

    Args:
        path: The file.
        decimal: The decimal mark, "." or ",". It is needed only where no number shows it.
        option: The caller's option for ``decimal``, for messages.
    """
    lines = read_lines(path)
    separator = find_separator(lines)
    rows = [_row(number, line, separator) for number, line in enumerate(lines, 1)]
    rows = [row for row in rows if row.width]
    numeric = [row for row in rows if len(row.numbers) >= 2]
    counts = Counter(index for row in numeric for index in row.numbers)
    wanted = sorted(index for index, count in counts.items() if 2 * count > len(numeric))
    if len(wanted) < 2:
        raise InputError(f"{path} holds no table: it needs two or more columns of numbers")
    block = _block(rows, wanted, lines)
    if not block:
        raise InputError(f"{path} holds no table: no line has a number in every column")
    width = max(Counter(row.width for row in block).most_common(1)[0][0], wanted[-1] + 1)
    # A row with a cell too many has its numbers in the wrong columns.
    kept = [row for row in block if len(row.numbers) >= 2 and not _shifted(row, width, counts)]
    headings = read_headings(lines[: block[0].line - 1], separator, width, wanted)
    cells = {index: [row.numbers.get(index, ("", "")) for row in kept] for index in wanted}
    numbers = {index: [number for number, _ in cells[index]] for index in wanted}
    marks = _marks(numbers, separator, decimal, str(path), option)
    columns = []
    for index in wanted:
        name, unit = headings[index]
        units = {unit for _, unit in cells[index] if unit}
        if len(units) > 1:
            raise InputError(f"{path}: column {index + 1} mixes {' and '.join(sorted(units))}")
        unit = units.pop() if units else unit
        values = np.array([to_float(number, marks[index]) for number in numbers[index]])
        heading = f"{name} ({unit})".strip() if unit else name
        columns.append(Column(str(path), index + 1, name, unit, heading, values))
    return Table(str(path), tuple(columns), _warnings(block, kept, lines), lines[0])


def _row(number: int, line: str, separator: str) -> _Row:
    cells = split_cells(line, separator)
    while cells and not cells[-1]:
        cells.pop()
    numbers = {index: found for index, cell in enumerate(cells) if (found := split_number(cell))}
    return _Row(number, len(cells), numbers)


def _block(rows: list[_Row], wanted: list[int], lines: list[str]) -> list[_Row]:
    """Return the rows from the first of the table to its last."""
    full = [at for at, row in enumerate(rows) if all(index in row.numbers for index in wanted)]
    while full and _SUMMARY.match(lines[rows[full[-1]].line - 1]):
        full.pop()
    if not full:
        return []
    first, last = full[0], full[-1]
    # Settings above the heading can look like rows of the table.
    for at in range(first, min(first + _LONGEST_PREAMBLE, last)):
        is_heading = not rows[at].numbers and rows[at].width > wanted[-1]
        if (
            is_heading
            and sum(earlier < at for earlier in full[:4]) < 4
            and not _headed(rows, first)
        ):
            first = next(later for later in full if later > at)
    while first and len(rows[first - 1].numbers) >= 2 and rows[first - 1].width >= wanted[-1]:
        first -= 1
    while last + 1 < len(rows) and len(rows[last + 1].numbers) >= 2:
        if _SUMMARY.match(lines[rows[last + 1].line - 1]):
            break
        last += 1
    return rows[first : last + 1]


def _headed(rows: list[_Row], at: int) -> bool:
    return at > 0 and not rows[at - 1].numbers and rows[at - 1].width >= rows[at].width


def _shifted(row: _Row, width: int, counts: Counter[int]) -> bool:
    return any(index >= width and counts[index] < 3 for index in row.numbers)


def _marks(
    numbers: dict[int, list[str]], separator: str, given: str | None, path: str, option: str | None
) -> dict[int, str]:
    """Return each column's decimal mark: the one it proves, or else the one the others prove."""
    if given not in (None, ".", ","):
        raise InputError(f"{option or 'the decimal mark'} is {given!r}, but should be . or ,")
    proven = {index: decimal_marks(column) for index, column in numbers.items()}
    in_file = {mark for marks in proven.values() for mark in marks}
    chosen = {}
    for index, marks in proven.items():
        if len(marks) > 1:
            raise InputError(
                f"{path}: column {index + 1} mixes decimal marks, as in {marks['.']} and "
                f"{marks[',']}. Save it with one kind"
            )
        doubtful = next(filter(is_ambiguous, numbers[index]), "")
        if marks or given or len(in_file) == 1:
            chosen[index] = next(iter(marks or given or in_file))
        elif not doubtful or ("." in doubtful and separator != ";"):
            chosen[index] = "."
        else:
            remedy = f"Give {option} . or {option} ," if option else "Save it with decimal points"
            raise InputError(
                f"{path}: nothing shows whether the mark in {doubtful} (column {index + 1}) is "
                f"for decimals or for thousands. {remedy}"
            )
    return chosen


def _warnings(block: list[_Row], kept: list[_Row], lines: list[str]) -> tuple[str, ...]:
    skipped = sorted({row.line for row in block} - {row.line for row in kept})
    if not skipped:
        return ()
    others = f", and {len(skipped) - 1} more like it" if len(skipped) > 1 else ""
    text = lines[skipped[0] - 1][:40]
    return (f"Left out line {skipped[0]} ({text!r}), which is no row of the table{others}.",)

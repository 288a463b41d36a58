"""Finds the names and units of the columns among the lines above the numbers."""

import re

from hop_analysis.tables.numbers import split_number
from hop_analysis.tables.text import SPACES, split_cells
from hop_analysis.tables.units import bare, look_up, split_heading

_SEARCHED_LINES = 6
_RULE = re.compile(r"[\W_]*")
_NAME_AND_UNIT = re.compile(r'"([^"]*)"|(\S+(?:\s+[(\[][^)\]]*[)\]])?)')


def read_headings(
    above: list[str], separator: str, width: int, wanted: list[int]
) -> dict[int, tuple[str, str]]:
    """Return the name and the unit of each ``wanted`` column, empty where the file has none."""
    lines = [line.lstrip("#% ") for line in above if not _RULE.fullmatch(line)]
    rows = [_cells(line, separator, width) for line in reversed(lines[-_SEARCHED_LINES:])]
    names = units = [""] * width
    for row in rows:
        cells = [row[index] for index in wanted if row[index]]
        if _are_units(cells):
            units = row
        elif sum(split_number(cell) is None for cell in cells) >= max(2, len(wanted) - 1):
            names = row
            break
    headings = {}
    for index in wanted:
        name, unit = split_heading(names[index])
        headings[index] = (name, bare(units[index]).strip("-") or unit)
    return headings


def _cells(line: str, separator: str, width: int) -> list[str]:
    cells = split_cells(line, separator)
    if separator == SPACES and len(cells) != width:  # a heading may have spaces of its own
        ways = (
            re.split(r"\s{2,}|\t", line.strip()),
            [quoted or plain for quoted, plain in _NAME_AND_UNIT.findall(line)],
            re.split(r"(?<=[)\]])\s+", line.strip()),
            split_cells(line, ","),
        )
        cells = next((way for way in ways if len(way) == width), [])
    elif separator == "," and any(cells[width:]):  # as in "Force, N"
        cells = _join_units(cells)
    return (cells + [""] * width)[:width]


def _join_units(cells: list[str]) -> list[str]:
    joined: list[str] = []
    for cell in cells:
        if joined and look_up(cell):
            joined[-1] += f" ({bare(cell)})"
        else:
            joined.append(cell)
    return joined


def _are_units(cells: list[str]) -> bool:
    units = sum(look_up(cell) is not None or cell[0] in "([" for cell in cells)
    return units > 0 and 2 * units >= len(cells)

"""Turns cells into numbers, whichever marks they use for decimals and thousands."""

import math
import re
from collections.abc import Iterable

from hop_analysis.tables.units import look_up

_PLAIN = re.compile(r"[+-]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][+-]?\d+)?")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([,. '])(?:\d{2,3}\1)*\d{3}(?:(?!\1)[.,]\d*)?")
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_WITH_UNIT = re.compile(r"(.*\d) ?([^\W\d]+)")
_SIGNS = str.maketrans("−–’", "--'")  # noqa: RUF001
_LONGEST = 64  # characters


def split_number(cell: str) -> tuple[str, str] | None:
    """Return the number in a cell, still as text, and the unit after it; None for other text."""
    if len(cell) > _LONGEST:
        return None
    if _PLAIN.fullmatch(cell):
        return cell, ""
    text, unit = cell.translate(_SIGNS).strip("='\""), ""
    if (match := _WITH_UNIT.fullmatch(text)) and look_up(match[2]):
        text, unit = match.groups()
    if text.startswith("(") and text.endswith(")"):  # a spreadsheet's ways to write a negative
        text = "-" + text[1:-1]
    elif text.endswith("-"):
        text = "-" + text[:-1]
    return (text, unit) if _PLAIN.fullmatch(text) or _GROUPED.fullmatch(text) else None


def is_ambiguous(number: str) -> bool:
    """Return whether a number's mark may be either kind, as in ``1,234``."""
    return _EITHER.fullmatch(number) is not None


def decimal_marks(numbers: Iterable[str]) -> dict[str, str]:
    """Return each decimal mark that the numbers prove to be in use, with one that proves it."""
    marks: dict[str, str] = {}
    for number in numbers:
        last = max(number.rfind("."), number.rfind(","))
        if last >= 0 and not is_ambiguous(number):
            mark = number[last]
            marks.setdefault(mark if number.count(mark) == 1 else _other(mark), number)
    return marks


def to_float(number: str, mark: str) -> float:
    """Return the value of a number from `split_number`, or NaN for none."""
    for separator in (_other(mark), " ", "'"):
        number = number.replace(separator, "")
    value = float(number.replace(mark, ".") or "nan")
    return value if math.isfinite(value) else math.nan


def _other(mark: str) -> str:
    return "," if mark == "." else "."

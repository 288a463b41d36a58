"""Gets the lines of a table's file, and cuts them into cells."""

import csv
import re
import unicodedata
from pathlib import Path

from hop_analysis.tables.numbers import split_number
from hop_model.errors import InputError
from hop_model.settings_file import decode

MAX_BYTES = 16 * 1024 * 1024
MAX_LINES = 500_000
MAX_LINE_LENGTH = 10_000
SPACES = " "

_SEPARATORS = ("\t", ";", "|", ",", SPACES)
_SAMPLED_LINES = 200
_SPREADSHEETS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # .xlsx and .ods; .xls
_CONTROL = re.compile("[\x00-\x08\x0e-\x19]")
_INVISIBLE = re.compile("[\ufeff\u200b-\u200f\u2060\x1a]|\x1b\\[[0-9;]*m")  # and terminal colours
_OPEN_QUOTE = re.compile(r'(?:^|[,;\t])"[^"]*$')
_CLOSING_QUOTE = re.compile(r'[^",;\t]+"(?:[,;\t]|$)')
_WORD = re.compile(r'"([^"]*)"|(\S+)')


def read_lines(path: Path) -> list[str]:
    """Return the lines of a text file, whatever its encoding and its line endings."""
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error
    if data.startswith(_SPREADSHEETS):
        raise InputError(f"{path} is a spreadsheet or an archive: save the table as CSV")
    if len(data) > MAX_BYTES:
        raise InputError(f"{path} is larger than {MAX_BYTES >> 20} MiB, the limit for a table")
    text, encoding = decode(data)
    if encoding == "latin-1":  # Windows keeps its dashes and quotes where Latin-1 has none
        text = data.decode("cp1252", errors="replace")
    text = text.rstrip("\0")  # what a logger's card holds after a power cut
    if _CONTROL.search(text):
        raise InputError(f"{path} is not a text file: save the table as CSV")
    text = unicodedata.normalize("NFKC", _INVISIBLE.sub("", text))
    lines = re.split(r"\r*\n|\r", text, maxsplit=MAX_LINES)
    if len(lines) > MAX_LINES or max(map(len, lines)) > MAX_LINE_LENGTH:
        raise InputError(
            f"{path} has more than {MAX_LINES} lines, or a line of more than {MAX_LINE_LENGTH} "
            "characters: those are the limits for a table"
        )
    for at in range(min(len(lines) - 1, _SAMPLED_LINES)):  # a heading may have line breaks in it
        is_open = lines[at].count('"') % 2 and _OPEN_QUOTE.search(lines[at])
        if is_open and _CLOSING_QUOTE.match(lines[at + 1]) and len(lines[at]) < MAX_LINE_LENGTH:
            lines[at : at + 2] = "", f"{lines[at]} {lines[at + 1]}"
    return lines


def find_separator(lines: list[str]) -> str:
    """Return the separator that gives the most rows of numbers, and the least debris in them."""
    filled = [line for line in lines if line.strip()]
    sample = filled[:: max(1, len(filled) // _SAMPLED_LINES)]

    def merit(separator: str) -> tuple[int, int]:
        rows = debris = 0
        for line in sample:
            cells = [cell for cell in split_cells(line, separator) if cell]
            numbers = sum(split_number(cell) is not None for cell in cells)
            if numbers >= 2:
                rows += 1
                debris += len(cells) - numbers
        return rows, -debris

    merits = {separator: merit(separator) for separator in _SEPARATORS}
    most = max(rows for rows, _ in merits.values())
    # A title may happen to split into numbers, so a few rows more decide nothing.
    good = [separator for separator in _SEPARATORS if merits[separator][0] >= 0.7 * most]
    if good[0] not in (",", SPACES):  # nothing else puts tabs or semicolons between numbers
        return good[0]
    return max(good, key=lambda separator: merits[separator][1])


def split_cells(line: str, separator: str) -> list[str]:
    """Return the cells of a line, without their quotes and padding."""
    if separator == SPACES:
        return [quoted.strip() or word for quoted, word in _WORD.findall(line)]
    if '"' not in line:
        return [cell.strip() for cell in line.split(separator)]
    cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    return [cell.strip() for cell in cells]
